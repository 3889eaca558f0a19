//! What input does to the camera and the pointer.

use super::*;
use crate::Ellipse;

const LEFT: Key = Key::Button(Button::Left);

fn after(inputs: &[Input]) -> Controls {
    let policy = Policy { is_logical: false, has_keys: true, has_camera: true };
    let mut controls = Controls::new(View::new(400, 300).unwrap(), policy);
    for &input in inputs {
        controls.handle(input);
    }
    controls
}

fn origin(controls: &Controls) -> (i64, i64) {
    controls.camera.view.canvas().origin()
}

#[test]
fn only_a_held_button_pans_even_outside_the_window() {
    let controls = after(&[
        Input::Pointer(Some((0.0, 0.0))),
        Input::Pointer(Some((10.0, 10.0))),
        Input::Press(LEFT),
        Input::Pointer(None),
        Input::Pointer(Some((-5.0, 30.0))),
        Input::Release(LEFT),
        Input::Pointer(Some((99.0, 99.0))),
    ]);
    assert_eq!((origin(&controls), controls.pointer.was_clicked), ((15, -20), false));
}

#[test]
fn the_wheel_and_a_pinch_zoom_and_control_magnifies() {
    let Controls { camera, .. } = after(&[
        Input::Wheel(4.0),
        Input::Pinch(1.5),
        Input::Pinch(f64::NAN),
        Input::ControlWheel(0.6),
        Input::ControlWheel(0.6),
    ]);
    assert_eq!((camera.view.zoom(), camera.magnification), (6.0, 2));
}

#[test]
fn one_finger_pans_or_points_and_two_zoom_about_their_middle() {
    let finger = |number, x| Input::Finger(number, Some((x, 0.0)));
    let controls = after(&[
        finger(1, 50.0),
        finger(1, 20.0),
        Input::Finger(1, None),
        finger(2, 300.0),
        Input::Finger(2, None),
    ]);
    assert_eq!((origin(&controls), controls.camera.view.zoom()), ((30, 0), 1.0));
    assert_eq!(
        (controls.pointer.position, controls.pointer.is_pointing),
        (Some((300.0, 0.0)), true)
    );
    let controls = after(&[finger(1, 90.0), finger(2, 110.0), finger(1, 80.0), finger(2, 120.0)]);
    assert_eq!((origin(&controls), controls.camera.view.zoom()), ((100, 0), 2.0));
}

#[test]
fn an_arrow_pans_unless_it_is_a_shortcut_and_letters_have_no_case() {
    let controls = after(&[Input::Press(Key::Right), Input::Shortcut(Key::Down)]);
    assert_eq!((origin(&controls), Key::from('F')), ((64, 0), Key::Character('f')));
}

#[test]
fn a_click_may_travel_four_logical_pixels() {
    let is_click = |scale_factor| {
        let inputs = [
            Input::Resize { size: (400, 300), scale_factor },
            Input::Pointer(Some((10.0, 10.0))),
            Input::Press(LEFT),
            Input::Pointer(Some((17.0, 10.0))),
            Input::Release(LEFT),
        ];
        after(&inputs).pointer.was_clicked
    };
    assert_eq!([1.0, 2.0].map(is_click), [false, true]);
}

#[test]
fn a_finger_picks_a_near_ellipse_before_a_higher_one() {
    let dots = [106.0, 85.0].map(|x| Ellipse::circle(x, 100.0, 0.0));
    let controls = after(&[Input::Finger(1, Some((1.0, 1.0)))]);
    assert_eq!(controls.pick(&controls.camera, (&dots).into(), (100.5, 100.5)), Some(0));
}

#[test]
fn a_finger_reaches_further_than_a_mouse_and_both_in_logical_pixels() {
    let dot = [Ellipse::circle(100.0, 100.0, 0.0)];
    let reach = |scale_factor, input| {
        let controls = after(&[Input::Resize { size: (400, 300), scale_factor }, input]);
        let picks = |by: &u32| {
            controls
                .pick(&controls.camera, (&dot).into(), (100.5 + f64::from(*by), 100.5))
                .is_some()
        };
        (0..99).rfind(picks).unwrap()
    };
    let (mouse, finger) = (Input::Pointer(Some((1.0, 1.0))), Input::Finger(1, Some((1.0, 1.0))));
    assert_eq!([reach(1.0, mouse), reach(2.0, mouse), reach(3.0, finger)], [4, 8, 60]);
}
