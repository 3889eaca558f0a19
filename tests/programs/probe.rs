//! A window for the tests to look at: `probe BACKEND MODE`. It draws a little of all that a frame
//! offers, tells its input in its title, and counts its frames on standard error.

use ellipsograph::window::{Button, Frame};
use ellipsograph::{Backend, Color, Ellipse, Mode, Paint, Scene, View, Window};

pub(crate) fn window(backend: Backend, mode: Mode) -> Window {
    let view = View::new(240, 160).unwrap().with_mode(mode).with_antialiasing(true);
    Window::new("probe\0").with_view(view.with_zoom(1.7)).with_backend(backend)
}

pub(crate) fn probe() -> impl FnMut(&mut Frame) {
    let disc = |index: u8| {
        Ellipse::new(70.0 + 9.0 * f64::from(index), 60.0 + 4.0 * f64::from(index), 21.5, 12.25)
            .with_angle(25.0 * f64::from(index))
            .with_paint(Paint::Fill)
            .with_color(Color::rgba(20 * index, 200, 255 - 20 * index, 40 + 15 * index))
    };
    let scene = Scene::new((0..6).map(disc).collect()).unwrap();
    let slice: Vec<_> = (6..12).map(disc).collect();
    let rgba: Vec<u8> = (0..4 * 30 * 20_u32).map(|at| (at * at / 7) as u8).collect();
    move |frame| {
        frame.draw_picture(&rgba, (30, 20), 60.0..=150.0, 40.0..=100.0);
        frame.draw(&scene);
        frame.draw(&slice);
        frame.text((100.0, 70.0), "17 µm");
        frame.overlay().draw(&[disc(3).with_center(200.0, 130.0)]).text((8.0, 8.0), "status\nline");
        let held = [Button::Left, Button::Middle, Button::Right]
            .map(|button| u8::from(frame.is_down(button)));
        let (has_pointer, is_f_down) = (frame.pointer().is_some(), frame.is_down('f'));
        frame.set_title(format!("probe\0pointer {has_pointer}, buttons {held:?}, f {is_f_down}"));
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<_> = std::env::args().collect();
    let (window, mut draw) = (window(arguments[1].parse()?, arguments[2].parse()?), probe());
    let outcome = window.clone().run(|frame| {
        eprint!(".");
        draw(frame);
    });
    eprintln!("\nfirst: {outcome:?}");
    eprintln!("second: {}", window.run(&mut draw).unwrap_err());
    Ok(())
}
