//! What a frame shows.

use ellipsograph::window::{Button, Frame, Headless, Key, WindowError};
use ellipsograph::{
    Backend, Color, Ellipse, Error, Image, InvalidEllipse, Mode, Paint, Scene, View, Window,
};
use fastrand::Rng;

use super::{backends, headless, middle_of, probe, view};
use crate::support::{assert_same, canvas, random, reference};

const BLACK: u32 = 0xff00_0000;

/// One random thing that a user can do, the same in each of the `windows`.
fn act(rng: &mut Rng, windows: &mut [Headless], keys: &str) {
    let (action, [x, y]) = (rng.u8(..6), [(); 2].map(|()| rng.f64() * 100.0));
    let key = keys.chars().nth(rng.usize(..keys.len())).unwrap();
    for window in windows {
        match action {
            0 | 1 => window
                .move_pointer((50.0, 50.0))
                .press(Button::Left)
                .move_pointer((x, y))
                .release(Button::Left),
            2 => window.move_pointer((x, y)).turn_wheel((x - y) / 20.0),
            3 => window
                .resize((100 + x as u32, 100 + y as u32), [1.0, 1.5, 2.0][x as usize % 3])
                .unwrap(),
            _ => window.press(key).release(key),
        };
    }
}

#[test]
fn every_frame_is_the_reference_s_whatever_came_before() {
    let (rng, area) = (&mut Rng::with_seed(1), canvas(200, 150, Mode::Color));
    let scenes = [1, 2].map(|seed| Scene::new(random::scene(seed, 300, 20.0, &area)).unwrap());
    let open = |backend| {
        Window::new("test").with_view(view()).with_backend(backend).headless(60.0).unwrap()
    };
    let mut windows: Vec<_> = backends().into_iter().map(open).collect();
    let (mut scene, mut slice, mut mode) = (None, Vec::new(), Mode::Color);
    for round in 0..250 {
        act(rng, &mut windows, "a1+-");
        match rng.u8(..12) {
            0 => scene = scenes.get(rng.usize(..3)),
            1 | 2 => slice = random::scene(round, rng.usize(..3) * 20, 30.0, &area),
            3 => mode = [Mode::Color, Mode::Label, Mode::Count, Mode::Coverage][rng.usize(..4)],
            _ => {}
        }
        let all = [scene.map_or(&[][..], Scene::ellipses), &slice].concat();
        let mut expected = None;
        for window in &mut windows {
            let mut seen = None;
            let image = window.step(|frame| {
                frame.set_view(frame.view().with_mode(mode));
                seen = Some(frame.view());
                frame.draw(&slice[..slice.len() / 2]);
                scene.inspect(|scene| frame.draw(*scene));
                frame.draw(&slice[slice.len() / 2..]);
            });
            let seen = seen.unwrap();
            // A window that has never drawn anything else shows one slice, and gives numbers their colours.
            let expected = expected.get_or_insert_with(|| {
                let mut ruler =
                    Window::new("fresh").with_backend(Backend::Reference).headless(1.0).unwrap();
                let logical = |side: u32| (f64::from(side) / seen.scale_factor()).round() as u32;
                ruler
                    .resize((logical(seen.size().0), logical(seen.size().1)), seen.scale_factor())
                    .unwrap();
                let fresh = ruler.step(|frame| {
                    frame.set_view(seen);
                    frame.draw(&all);
                });
                let fresh = fresh.unwrap().into_pixels();
                let drawn = reference(&all, &seen.canvas());
                let is_right = |(shown, own): (&u32, &u32)| {
                    if mode == Mode::Color {
                        *shown == own | BLACK
                    } else {
                        (*shown == BLACK) == (*own == 0)
                    }
                };
                assert!(fresh.iter().zip(drawn.pixels()).all(is_right), "round {round}");
                fresh
            });
            let size = canvas(seen.size().0, seen.size().1, Mode::Color);
            assert_same(
                &format!("round {round} in {window:?}"),
                &size,
                expected,
                image.unwrap().pixels(),
            );
        }
    }
}

#[test]
fn all_layers_and_the_grid_have_the_same_pixels_on_every_back_end() {
    let rng = &mut Rng::with_seed(2);
    for &(_, mode) in Mode::all() {
        let open = |backend| probe::window(backend, mode).headless(60.0).unwrap();
        let (mut windows, mut draw) =
            (backends().into_iter().map(open).collect::<Vec<_>>(), probe::probe());
        for round in 0..40 {
            act(rng, &mut windows, "]]][gaf1");
            let images: Vec<_> =
                windows.iter_mut().map(|window| window.step(&mut draw).unwrap()).collect();
            let size = canvas(images[0].width(), images[0].height(), Mode::Color);
            for (image, window) in images.iter().zip(&windows) {
                assert_same(
                    &format!("round {round} in {window:?}"),
                    &size,
                    images[0].pixels(),
                    image.pixels(),
                );
            }
        }
    }
}

#[test]
fn a_scene_and_slices_combine_as_two_slices_do() {
    let disc = |x| {
        Ellipse::circle(x, 50.0, 20.0)
            .with_paint(Paint::Fill)
            .with_color(Color::rgba(200, 99, 30, 77))
    };
    let scene = Scene::new(vec![disc(40.0)]).unwrap();
    for &(_, mode) in Mode::all() {
        let mut window = headless(view().with_mode(mode));
        let of_slices = window.step(|frame| frame.draw(&[disc(40.0), disc(60.0)])).unwrap();
        let with_scene = window.step(|frame| {
            frame.draw(&scene);
            frame.draw(&[disc(60.0)]);
        });
        assert!(with_scene.unwrap() == of_slices, "{mode}");
        let [left, both, right] = [30, 50, 70].map(|x| of_slices.pixel(x, 50));
        assert!(left != both && (left == right) == (mode != Mode::Label), "{mode}");
    }
}

#[test]
fn a_view_gives_the_same_picture_at_the_start_and_later_on_a_dense_screen() {
    let (ellipses, start) =
        ([Ellipse::circle(3.0, 4.0, 9.0)], view().with_zoom(5.0).with_center(0.0, 0.0));
    let mut window = headless(start);
    let first =
        window.resize((200, 150), 2.0).unwrap().step(|frame| frame.draw(&ellipses)).unwrap();
    let later = window.turn_wheel(3.0).step(|frame| {
        frame.set_view(start);
        frame.draw(&ellipses);
    });
    assert!(later.unwrap() == first);
    let (x, y) = middle_of(&first, Color::WHITE).unwrap();
    assert!((first.width(), x.round(), y.round()) == (400, 230.0, 190.0), "({x}, {y})");
}

#[test]
fn specks_are_kept_unless_the_view_says_otherwise() {
    let (speck, far) =
        ([Ellipse::circle(10.0, 10.0, 1.0).with_paint(Paint::Interior)], view().with_zoom(0.01));
    let shows = |view| {
        middle_of(&headless(view).step(|frame| frame.draw(&speck)).unwrap(), Color::WHITE).is_some()
    };
    assert_eq!(
        [far, far.with_specks_kept(true), far.with_specks_kept(false)].map(shows),
        [true, true, false]
    );
}

#[test]
fn a_picture_is_upright_below_the_ellipses_and_may_change_in_each_frame() {
    let square = View::new(40, 40).unwrap().with_background(Color::rgb(0, 0, 200));
    for view in [square, square.with_y_up()] {
        let mut window = headless(view.fitted_to(0.0..=4.0, 0.0..=4.0));
        for red in [10, 10, 250] {
            let rgba =
                [[red, 0, 0, 255], [0, 255, 0, 255], [9, 9, 9, 0], [255, 255, 255, 128]].concat();
            let image = window.step(|frame| {
                frame.draw(&[Ellipse::circle(2.0, 2.0, 0.2).with_paint(Paint::Fill)]);
                frame.draw_picture(&rgba, (2, 2), 1.0..=3.0, 1.0..=3.0);
            });
            let image = image.unwrap();
            let colors = [(10, 10), (29, 10), (10, 29), (29, 29), (9, 10), (20, 20)]
                .map(|(x, y)| Color::from_pixel(image.pixel(x, y).unwrap()).to_rgba());
            let [blue, white] = [[0, 0, 200, 255], [255; 4]];
            assert_eq!(
                colors,
                [[red, 0, 0, 255], [0, 255, 0, 255], blue, [128, 128, 228, 255], blue, white]
            );
        }
    }
}

#[test]
fn a_bad_picture_is_an_error_that_says_why() {
    let fault = |bytes: usize, right: f64| {
        let step = headless(view())
            .step(|frame| frame.draw_picture(&vec![0; bytes], (3, 2), 0.0..=right, 0.0..=1.0));
        step.err().map(|error| error.to_string()).unwrap_or_default()
    };
    assert_eq!(fault(18, 1.0), "cannot draw the picture: 3x2 pixels of RGBA are 24 bytes, not 18");
    assert!(fault(24, f64::NAN).contains("must be finite"));
    assert_eq!([fault(24, 0.0), fault(24, -1e300)], ["", ""]);
}

/// The box around all pixels that are white: left, top, width and height.
fn white_box(image: &Image) -> [u32; 4] {
    let places = (0..image.height()).flat_map(|y| (0..image.width()).map(move |x| (x, y)));
    let (xs, ys): (Vec<_>, Vec<_>) =
        places.filter(|&(x, y)| image.pixel(x, y) == Some(u32::MAX)).unzip();
    let [(left, right), (top, bottom)] =
        [xs, ys].map(|all| (*all.iter().min().unwrap(), *all.iter().max().unwrap()));
    [left, top, right - left + 1, bottom - top + 1]
}

#[test]
fn text_follows_its_point_at_one_size_and_the_overlay_stays_in_logical_pixels() {
    let mut window = headless(view());
    let caption = |frame: &mut Frame| frame.text((100.0, 70.0), "L");
    let overlay = |frame: &mut Frame| {
        frame.set_text_size(3);
        frame.overlay().text((10.0, 20.0), "L").text((f64::NAN, 0.0), "L");
    };
    let ring = |frame: &mut Frame| _ = frame.overlay().draw(&[Ellipse::circle(30.0, 40.0, 10.0)]);
    assert_eq!(white_box(&window.step(caption).unwrap()), [100, 72, 6, 9]);
    window.move_pointer((0.0, 0.0)).turn_wheel(-4.0);
    assert_eq!(white_box(&window.step(caption).unwrap()), [50, 37, 6, 9]);
    assert_eq!(white_box(&window.step(overlay).unwrap()), [10, 26, 18, 27]);
    assert_eq!(white_box(&window.step(ring).unwrap()), [20, 30, 21, 21]);
    window.resize((200, 150), 2.0).unwrap();
    assert_eq!(white_box(&window.step(overlay).unwrap()), [20, 52, 36, 54]);
    assert_eq!(white_box(&window.step(ring).unwrap()), [41, 61, 40, 40]);
    assert!(window.step(|_| {}).unwrap().pixels().iter().all(|pixel| *pixel == BLACK));
}

#[test]
fn an_invalid_ellipse_is_named_by_its_call_or_left_out() {
    let good = Ellipse::circle(50.0, 50.0, 9.0);
    let draw = |frame: &mut Frame| {
        frame.draw(&[good; 3]);
        frame.draw(&[good, good.with_center(f64::NAN, 0.0), good.with_center(90.0, 50.0)]);
        frame.overlay().draw(&[good.with_radii(-1.0, 1.0)]);
    };
    let mut strict = headless(view());
    let error = strict.step(draw).unwrap_err();
    assert!(matches!(
        error,
        WindowError::Drawing(Error::Ellipse { index: 1, cause: InvalidEllipse::NotFinite, .. })
    ));
    assert!(
        error.to_string().starts_with(&format!("ellipse at index 1 of draw call 1 ({}:", file!())),
        "{error}"
    );
    assert!(strict.step(|frame| frame.draw(&[good])).is_ok());

    let labels = view().with_mode(Mode::Label);
    let mut forgiving =
        Window::new("test").with_view(labels).skipping_invalid().headless(60.0).unwrap();
    let image = forgiving.step(|frame| {
        draw(frame);
        let place = |error: &Error| match error {
            Error::Ellipse { index, call: Some((call, _)), .. } => (*call, *index),
            _ => panic!("{error}"),
        };
        assert_eq!(frame.skipped().iter().map(place).collect::<Vec<_>>(), [(1, 1), (2, 0)]);
    });
    let kept = [good.with_label(4), good.with_center(90.0, 50.0).with_label(6)];
    assert!(image.unwrap() == headless(labels).step(|frame| frame.draw(&kept)).unwrap());
    forgiving.step(|frame| assert!(frame.skipped().is_empty())).unwrap();
}

#[test]
fn a_screenshot_has_what_is_drawn_so_far_and_a_closure_s_error_comes_back() {
    for backend in backends() {
        let (mut window, mut draw) =
            (probe::window(backend, Mode::Color).headless(60.0).unwrap(), probe::probe());
        let mut shots = Vec::new();
        let image = window.press(Key::Left).try_step::<WindowError>(|frame| {
            shots.push(frame.screenshot()?);
            draw(frame);
            shots.push(frame.screenshot()?);
            Ok(())
        });
        assert!(
            shots[0].pixels().iter().all(|pixel| *pixel == BLACK) && shots[1] == image.unwrap()
        );
        let failure = window.try_step::<Box<dyn std::error::Error>>(|frame| {
            frame.set_text_size("x".parse()?);
            Ok(())
        });
        assert!(failure.unwrap_err().is::<std::num::ParseIntError>());
    }
}

#[test]
fn a_screenshot_does_not_cut_the_fitting_short() {
    let (near, far) = ([Ellipse::circle(0.0, 0.0, 1.0)], [Ellipse::circle(90.0, 0.0, 1.0)]);
    let frame = |takes_screenshot: bool| {
        let mut window = Window::new("test").with_view(view()).fitted().headless(60.0).unwrap();
        let image = window.step(|frame| {
            frame.draw(&near);
            if takes_screenshot {
                assert!(middle_of(&frame.screenshot().unwrap(), Color::WHITE).is_some());
            }
            frame.draw(&far);
        });
        image.unwrap()
    };
    assert!(frame(true) == frame(false));
}
