//! What a frame tells of time and input, and who gets that input.

use ellipsograph::window::{Button, Frame, Headless, Key};
use ellipsograph::{Ellipse, View, Window};

use super::{headless, view};

/// What `look` sees in the next frame.
fn seen<T>(window: &mut Headless, mut look: impl FnMut(&mut Frame) -> T) -> T {
    let mut found = None;
    window.step(|frame| found = Some(look(frame))).unwrap();
    found.unwrap()
}

fn origin(frame: &mut Frame) -> (i64, i64) {
    frame.view().canvas().origin()
}

#[test]
fn time_goes_on_in_fixed_steps() {
    let mut window = Window::new("test").with_view(view()).headless(4.0).unwrap();
    let times =
        [(); 3].map(|()| seen(&mut window, |frame| (frame.seconds(), frame.seconds_since_last())));
    assert_eq!(times, [(0.0, 0.0), (0.25, 0.25), (0.5, 0.25)]);
}

#[test]
fn a_bad_rate_or_size_is_refused() {
    for rate in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        assert!(
            Window::new("test")
                .headless(rate)
                .unwrap_err()
                .to_string()
                .contains("frames per second")
        );
    }
    for (size, scale_factor) in
        [((0, 5), 1.0), ((5, 5), f64::NAN), ((5, 5), -1.0), ((99_999, 5), 1.0)]
    {
        assert!(
            headless(view())
                .resize(size, scale_factor)
                .unwrap_err()
                .to_string()
                .contains("pixels a side")
        );
    }
}

#[test]
fn each_button_and_key_is_pressed_down_and_released_on_its_own() {
    let all =
        [Button::Left.into(), Button::Middle.into(), Button::Right.into(), Key::Tab, 'x'.into()];
    for key in all {
        let mut window = headless(view());
        let state = |frame: &mut Frame| {
            assert!(all.iter().all(|other| *other == key || !frame.is_down(*other)));
            assert_eq!(frame.is_button_down(), frame.is_down(Button::Left));
            assert_eq!(frame.was_clicked(), frame.was_released(Button::Left));
            [frame.was_pressed(key), frame.is_down(key), frame.was_released(key)].map(u8::from)
        };
        assert_eq!(seen(window.move_pointer((5.0, 5.0)).press(key), state), [1, 1, 0]);
        assert_eq!(seen(&mut window, state), [0, 1, 0]);
        assert_eq!(seen(window.release(key), state), [0, 0, 1]);
        assert_eq!(seen(window.press(key).release(key), state), [1, 0, 1]);
        assert_eq!(seen(window.release(key), state), [0, 0, 0]);
    }
}

#[test]
fn the_left_and_the_middle_button_pan_and_the_right_does_not() {
    for (button, expected) in
        [(Button::Left, (-10, -3)), (Button::Middle, (-10, -3)), (Button::Right, (0, 0))]
    {
        let mut window = headless(view());
        window.move_pointer((5.0, 5.0)).press(button).move_pointer((15.0, 8.0));
        assert_eq!(seen(&mut window, origin), expected);
    }
}

#[test]
fn a_captured_drag_never_pans_and_the_next_one_does() {
    let (mut window, dot) = (headless(view()), [Ellipse::circle(50.0, 50.0, 0.0)]);
    // A whole drag, the press of another, and its first move all come before the frame.
    window
        .move_pointer((5.0, 5.0))
        .press(Button::Left)
        .move_pointer((15.0, 5.0))
        .release(Button::Left);
    window.move_pointer((60.5, 50.5)).press(Button::Left).move_pointer((90.5, 70.5));
    let (picked, pointer) = seen(&mut window, |frame| {
        frame.capture_pointer();
        (frame.pick(&dot), frame.pointer())
    });
    assert_eq!((picked, pointer), (Some(0), Some((80.0, 70.0))));
    assert_eq!(
        seen(window.move_pointer((500.0, 9.0)), |frame| (origin(frame), frame.pick(&dot))),
        ((-10, 0), None)
    );
    assert_eq!(seen(window.release(Button::Left), |frame| frame.pointer()), None);
    window.move_pointer((5.0, 5.0)).press(Button::Left).move_pointer((6.0, 5.0));
    assert_eq!(seen(&mut window, origin), (-11, 0));
}

#[test]
fn the_wheel_zooms_in_a_frame_that_does_not_capture_it() {
    let mut window = headless(view());
    assert_eq!(
        seen(window.turn_wheel(4.0), |frame| (frame.wheel(), frame.view().zoom())),
        (4.0, 2.0)
    );
    let before = seen(&mut window, |frame| frame.view());
    window.turn_wheel(1.5).press(Key::Left).turn_wheel(-4.0).turn_wheel(f64::NAN);
    let captured =
        seen(&mut window, |frame| (frame.capture_wheel(), frame.capture_wheel(), frame.view()));
    assert_eq!(captured, (-2.5, -2.5, before.panned(64.0, 0.0)));
    assert_eq!(seen(window.turn_wheel(-4.0), |frame| frame.view().zoom()), 1.0);
}

#[test]
fn without_a_camera_only_the_program_moves_the_view() {
    let mut window = Window::new("test").with_view(view()).without_camera().headless(60.0).unwrap();
    let moved = seen(&mut window, |frame| {
        frame.set_view(view().with_zoom(3.0));
        frame.view()
    });
    window.move_pointer((5.0, 5.0)).press(Button::Left).move_pointer((50.0, 9.0)).turn_wheel(3.0);
    for key in ['+', '-', '+', ']', '1', 'f'] {
        window
            .press(key)
            .press(Key::Up)
            .step(|frame| frame.draw(&[Ellipse::circle(0.0, 0.0, 1.0)]))
            .unwrap();
        assert_eq!(seen(&mut window, |frame| frame.view()), moved);
    }
    assert!(!window.is_closed() && window.press('q').is_closed());
}

#[test]
fn keys_with_control_and_all_keys_of_a_window_without_them_are_the_program_s() {
    let plain = Window::new("test").with_view(view());
    for (window, modifier) in [(plain.clone(), Key::Control), (plain.without_keys(), Key::Shift)] {
        let mut window = window.headless(60.0).unwrap();
        window.press(modifier).press('q').press(Key::Left);
        assert_eq!(
            seen(&mut window, |frame| (frame.was_pressed('Q'), origin(frame))),
            (true, (0, 0))
        );
        assert!(!window.is_closed());
    }
}

#[test]
fn there_is_no_pointer_until_it_is_in_the_window() {
    let mut window = headless(View::new(200, 150).unwrap().with_zoom(2.0));
    let look = |frame: &mut Frame| {
        frame.draw(&[Ellipse::circle(0.0, 0.0, 999.0)]);
        (frame.hovered(), frame.overlay().pointer())
    };
    window.resize((200, 150), 2.0).unwrap();
    assert_eq!(seen(&mut window, look), (None, None));
    assert_eq!(seen(window.move_pointer((320.0, 240.0)), look), (None, None));
    assert_eq!(seen(window.move_pointer((20.5, 40.5)), look), (Some(0), Some((20.0, 40.0))));
}

#[test]
fn a_program_sets_the_title_and_closes_its_window() {
    let mut window = headless(view());
    seen(&mut window, |frame| {
        frame.set_title("done");
        frame.close();
        frame.capture_wheel();
    });
    assert_eq!((window.title(), window.is_closed()), ("done", true));
}
