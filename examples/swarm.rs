//! Five thousand bodies around a sun. Drag and zoom, point at one to see its orbit, and hold the
//! space bar to pull them towards the pointer.

use ellipsograph::{Color, Ellipse, Paint, View, Window};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // The place and the velocity of each. Neighbouring orbits are turned a little, which makes arms.
    let launched = |index: f64| {
        let (radius, (sin, cos)) = (50.0 + 0.07 * index, (2.4 * index).sin_cos());
        let speed = (2e6 / radius).sqrt() * (0.95 + 0.07 * (4.8 * index - radius / 30.0).cos());
        [radius * cos, radius * sin, -speed * sin, speed * cos]
    };
    let mut bodies: Vec<_> = (0..5000).map(f64::from).map(launched).collect();
    let mut shapes = Vec::new();
    let view = View::new(1280, 800)?.with_center(0.0, 0.0).with_antialiasing(true);
    Ok(Window::new("swarm").with_view(view).run(|frame| {
        let (sun_x, sun_y) = frame.pointer().filter(|_| frame.is_down(' ')).unwrap_or_default();
        let step = frame.seconds_since_last();
        shapes.clear();
        shapes.extend(bodies.iter_mut().map(|[x, y, vx, vy]| {
            let pull = 2e6 * step / (sun_x - *x).hypot(sun_y - *y).hypot(20.0).powi(3);
            (*vx, *vy) = (*vx + (sun_x - *x) * pull, *vy + (sun_y - *y) * pull);
            (*x, *y) = (*x + *vx * step, *y + *vy * step);
            let (speed, heading) = (vx.hypot(*vy), vy.atan2(*vx).to_degrees());
            let color = Color::rgba((1.6 * speed) as u8, 170, (360.0 - 1.6 * speed) as u8, 170);
            Ellipse::new(*x, *y, speed / 22.0, 1.5)
                .with_angle(heading)
                .with_paint(Paint::Fill)
                .with_color(color)
        }));
        frame.draw(&shapes);
        if let Some((x, y)) = frame.hovered().map(|index| shapes[index].center()) {
            frame.draw(&[Ellipse::circle(x, y, 12.0), Ellipse::circle(0.0, 0.0, x.hypot(y))]);
        }
    })?)
}
