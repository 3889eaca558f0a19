//! A program's window, run without a display.

mod drawing;
mod input;
#[expect(dead_code, reason = "its `main` is for a display")]
#[path = "../../programs/probe.rs"]
pub mod probe;
#[expect(dead_code, reason = "its `main` is for a display")]
#[path = "../../../examples/toy.rs"]
mod toy;

use ellipsograph::window::{Button, Headless};
use ellipsograph::{Backend, Color, Image, View, Window};

use crate::support::gpu;

fn backends() -> Vec<Backend> {
    let mut backends = vec![Backend::Cpu, Backend::Reference];
    backends.extend((!gpu::is_skipped()).then_some(Backend::Gpu));
    backends
}

fn headless(view: View) -> Headless {
    Window::new("test").with_view(view).headless(60.0).unwrap()
}

fn view() -> View {
    View::new(200, 150).unwrap()
}

/// The mean position of the pixels of this colour.
fn middle_of(image: &Image, color: Color) -> Option<(f64, f64)> {
    let places = (0..image.height()).flat_map(|y| (0..image.width()).map(move |x| (x, y)));
    let own: Vec<_> =
        places.filter(|&(x, y)| image.pixel(x, y) == Some(color.to_pixel())).collect();
    let mean = |part: fn(&(u32, u32)) -> u32| {
        f64::from(own.iter().map(part).sum::<u32>()) / own.len() as f64 + 0.5
    };
    (!own.is_empty()).then(|| (mean(|place| place.0), mean(|place| place.1)))
}

#[test]
fn a_body_of_the_toy_is_thrown_and_another_deleted() {
    assert!(include_str!("../../../examples/toy.rs").lines().count() <= 80);
    let (mut window, mut draw) = (toy::window().unwrap().headless(60.0).unwrap(), toy::toy());
    let [first, second, last] =
        [0, 1, 8].map(|index| Color::rgb(255, 230 - 20 * index, 25 * index));
    let start = window.turn_wheel(-10.0).step(&mut draw).unwrap();
    let (x, y) = middle_of(&start, first).unwrap();
    assert!((x - 80.0).abs() < 0.1 && (y - 300.0).abs() < 0.1, "({x}, {y})");

    // The press and the first move fall into one frame, as they do in a quick throw.
    window.move_pointer((x, y)).press(Button::Left);
    for frame in 1..=5 {
        window
            .move_pointer((x + 30.0 * f64::from(frame), y - 20.0 * f64::from(frame)))
            .step(&mut draw)
            .unwrap();
    }
    let let_go = window.release(Button::Left).step(&mut draw).unwrap();
    let later = (0..20).map(|_| window.step(&mut draw).unwrap()).last().unwrap();
    let [from, to] = [&let_go, &later].map(|image| middle_of(image, first).unwrap());
    assert!(to.0 > from.0 + 200.0 && to.1 < from.1 - 130.0, "from {from:?} to {to:?}");
    // Neither the drag nor the wheel has moved the camera, and without gravity the others stay.
    assert_eq!(middle_of(&later, last), middle_of(&start, last));

    window.move_pointer(middle_of(&later, second).unwrap()).press(Button::Right);
    assert_eq!(middle_of(&window.step(&mut draw).unwrap(), second), None);
}
