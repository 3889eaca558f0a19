//! Bodies in a box. Throw one with the pointer, delete one with the right button, and change gravity
//! with the wheel. A drag beside the bodies pans.

use ellipsograph::window::{Button, Frame, WindowError};
use ellipsograph::{Color, Ellipse, Paint, View, Window};

/// The width and the height of the box.
const BOX: [f64; 2] = [40.0, 30.0];

struct Body {
    place: [f64; 2],
    velocity: [f64; 2],
    shape: Ellipse,
}

/// A window of 20 pixels for each unit, with y upwards.
pub(crate) fn window() -> Result<Window, WindowError> {
    let view = View::new(800, 600)?.with_y_up().fitted_to(0.0..=BOX[0], 0.0..=BOX[1]);
    Ok(Window::new("toy").with_view(view.with_antialiasing(true)))
}

/// The closure that makes each frame.
pub(crate) fn toy() -> impl FnMut(&mut Frame) {
    let body = |index: u8| {
        let disc =
            Ellipse::circle(0.0, 0.0, 1.0 + f64::from(index % 3) / 2.0).with_paint(Paint::Fill);
        let shape = disc.with_color(Color::rgb(255, 230 - 20 * index, 25 * index));
        Body { place: [4.0 + 4.0 * f64::from(index), 15.0], velocity: [0.0; 2], shape }
    };
    let mut bodies: Vec<_> = (0..9).map(body).collect();
    let sky: Vec<u8> = (0..120).flat_map(|row| [20 + row / 2, 40 + row, 90 + row, 255]).collect();
    let (mut shapes, mut held, mut gravity) = (Vec::<Ellipse>::new(), None, 10.0);
    move |frame| {
        gravity += frame.capture_wheel();
        if frame.was_pressed(Button::Left)
            && let Some(index) = frame.pick(&shapes)
        {
            frame.capture_pointer();
            held = Some(index);
        } else if frame.was_pressed(Button::Right)
            && let Some(index) = frame.pick(&shapes)
        {
            bodies.remove(index);
            held = None;
        }
        held = held.filter(|_| frame.is_down(Button::Left));

        let step = frame.seconds_since_last();
        for (index, body) in bodies.iter_mut().enumerate() {
            body.velocity[1] -= gravity * step;
            if let Some((x, y)) = frame.pointer().filter(|_| held == Some(index)) {
                // It follows the pointer, and flies on at that speed when it is let go.
                body.velocity = [10.0 * (x - body.place[0]), 10.0 * (y - body.place[1])];
            }
            let radius = body.shape.radii().0;
            for (axis, side) in BOX.into_iter().enumerate() {
                let free = body.place[axis] + body.velocity[axis] * step;
                body.place[axis] = free.clamp(radius, side - radius);
                body.velocity[axis] *= if body.place[axis] == free { 1.0 } else { -0.7 };
            }
        }
        shapes = bodies
            .iter()
            .map(|body| body.shape.with_center(body.place[0], body.place[1]))
            .collect();

        frame.draw_picture(&sky, (1, 120), 0.0..=BOX[0], 0.0..=BOX[1]);
        frame.draw(&shapes);
        frame.overlay().text((8.0, 8.0), &format!("{} bodies, gravity {gravity:.1}", bodies.len()));
    }
}

fn main() -> Result<(), WindowError> {
    window()?.run(toy())
}
