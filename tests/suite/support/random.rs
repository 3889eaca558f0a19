//! Seeded ellipses that favour the awkward: ties, thin shapes and special angles.

use ellipsograph::{Canvas, Color, Ellipse, Mode, Paint};
use fastrand::Rng;

/// Radii on both sides of every change of walk or of integer width, and the greatest.
pub const RADII: [f64; 19] = [
    1.0,
    3.0,
    15.0,
    16.0,
    60.0,
    200.0,
    288.0,
    289.0,
    400.0,
    511.0,
    512.0,
    900.0,
    1024.0,
    2047.5,
    2049.0,
    3e3,
    9e3,
    7e4,
    Ellipse::MAX_RADIUS,
];

/// A number up to `limit`, on a grid of `1 / steps`.
fn on_grid(rng: &mut Rng, limit: f64, steps: f64) -> f64 {
    ((rng.f64() * limit * steps).round() / steps).min(limit)
}

/// An ellipse with radii up to `radius`, centred within `spread` of the origin's right and below.
pub fn geometry(rng: &mut Rng, radius: f64, spread: [f64; 2]) -> Ellipse {
    let steps = [1.0, 1.0, 2.0, 4.0, 256.0, 1e6][rng.usize(..6)];
    let long = if rng.u8(..4) == 0 { radius } else { on_grid(rng, radius, steps) };
    let short = match rng.u8(..8) {
        0 => 0.0,
        1 => long,
        2 | 3 => on_grid(rng, radius.min(2.0), steps),
        _ => on_grid(rng, radius, steps),
    };
    let angle = match rng.u8(..8) {
        0..3 => 0.0,
        3 => f64::from(rng.i32(-24..48)) * 15.0,
        4 => f64::from(rng.i32(0..4)) * 45.0 + (rng.f64() - 0.5) * 10f64.powi(-rng.i32(0..6)),
        _ => rng.f64() * 360.0,
    };
    let (rx, ry) = if rng.bool() { (long, short) } else { (short, long) };
    Ellipse::new(on_grid(rng, spread[0], steps), on_grid(rng, spread[1], steps), rx, ry)
        .with_angle(angle)
}

pub fn painted(rng: &mut Rng, ellipse: Ellipse) -> Ellipse {
    match rng.u8(..6) {
        0 => ellipse.with_paint(Paint::Fill),
        1 => ellipse.with_paint(Paint::Interior),
        2 => ellipse.with_width(rng.u32(2..6)),
        3 => ellipse.with_width(rng.u32(2..=2 + ellipse.radii().0.min(ellipse.radii().1) as u32)),
        _ => ellipse,
    }
}

pub fn color(rng: &mut Rng) -> Color {
    let alpha = if rng.bool() { 255 } else { rng.u8(..) };
    Color::rgba(rng.u8(..), rng.u8(..), rng.u8(..), alpha)
}

/// Ellipses of every paint and opacity, on `canvas` and across its edges.
pub fn scene(seed: u64, count: usize, radius: f64, canvas: &Canvas) -> Vec<Ellipse> {
    let rng = &mut Rng::with_seed(seed);
    let spread = [canvas.width(), canvas.height()].map(|side| f64::from(side) + 2.0 * radius);
    let (left, top) = (canvas.origin().0 as f64 - radius, canvas.origin().1 as f64 - radius);
    let next = |_| {
        let ellipse = geometry(rng, radius, spread);
        let (x, y) = ellipse.center();
        painted(rng, ellipse).with_center(left + x, top + y).with_color(color(rng))
    };
    (0..count).map(next).collect()
}

/// A counting canvas on the curve, often at a tip.
pub fn window_on(rng: &mut Rng, ellipse: &Ellipse, side: u32) -> Canvas {
    let turn = if rng.bool() { f64::from(rng.u8(..8)) / 8.0 } else { rng.f64() };
    window_at(rng, point_at(ellipse, 360.0 * turn), side)
}

/// A counting canvas on one end of an arc.
pub fn window_on_end(rng: &mut Rng, arc: &Ellipse, side: u32) -> Canvas {
    let (start, end) = arc.arc().unwrap();
    let point = point_at(arc, if rng.bool() { start } else { end });
    window_at(rng, point, side)
}

fn window_at(rng: &mut Rng, (x, y): (f64, f64), side: u32) -> Canvas {
    let mut corner = |centre: f64| centre as i64 - rng.i64(0..side.into());
    super::canvas(side, side, Mode::Count).with_origin(corner(x), corner(y))
}

/// The point of the true curve at an angle t, in degrees.
pub fn point_at(ellipse: &Ellipse, t: f64) -> (f64, f64) {
    let (sin, cos) = t.to_radians().sin_cos();
    let (along, across) = (ellipse.radii().0 * cos, ellipse.radii().1 * sin);
    let ((x, y), (sin, cos)) = (ellipse.center(), ellipse.angle().to_radians().sin_cos());
    (x + along * cos - across * sin, y + along * sin + across * cos)
}

/// Often on an axis or a diagonal, or a hair beside one.
pub fn arc_angle(rng: &mut Rng) -> f64 {
    let special = f64::from(rng.i32(-16..16)) * 45.0;
    match rng.u8(..4) {
        0 => special,
        1 => special + (rng.f64() - 0.5) * 10f64.powi(-rng.i32(-1..9)),
        _ => (rng.f64() - 0.5) * 1440.0,
    }
}

/// Any part but nothing, and often a sliver, a half, or all but a sliver.
pub fn part(rng: &mut Rng, ellipse: Ellipse) -> Ellipse {
    let (start, sliver) = (arc_angle(rng), 10f64.powi(-rng.i32(-1..10)));
    let length = match rng.u8(..8) {
        0 => sliver,
        1 => 360.0 - sliver,
        2 => 180.0 + sliver * f64::from(rng.i8(-1..=1)),
        3 | 4 => f64::from(rng.u8(1..8)) * 45.0,
        _ => 0.001 + rng.f64() * 359.9,
    };
    ellipse.with_arc(start, start + length - 360.0 * f64::from(rng.u8(..2)))
}

/// A part of any paint, with an end in the 96x96 pixels at the origin.
pub fn end_in_window(rng: &mut Rng, radius: f64) -> Ellipse {
    let ellipse = geometry(rng, radius, [2.0; 2]);
    let ellipse = painted(rng, ellipse);
    let arc = part(rng, ellipse);
    let ((x, y), (left, top)) = (arc.center(), window_on_end(rng, &arc, 96).origin());
    arc.with_center(x - left as f64, y - top as f64)
}

/// A counting canvas that holds all of `ellipse`, with a margin.
pub fn window_around(ellipse: &Ellipse) -> Canvas {
    let (rx, ry) = ellipse.radii();
    let reach = if ellipse.angle() == 0.0 { [rx, ry] } else { [rx.max(ry); 2] }
        .map(|radius| radius as u32 + 3);
    let (x, y) = ellipse.center();
    super::canvas(2 * reach[0] + 1, 2 * reach[1] + 1, Mode::Count)
        .with_origin(x as i64 - i64::from(reach[0]), y as i64 - i64::from(reach[1]))
}

/// An outline that passes through the 96x96 pixels at the origin.
pub fn through_window(rng: &mut Rng, radius: f64) -> Ellipse {
    let ellipse = geometry(rng, radius, [2.0; 2]);
    let ((x, y), (left, top)) = (ellipse.center(), window_on(rng, &ellipse, 96).origin());
    ellipse.with_center(x - left as f64, y - top as f64)
}
