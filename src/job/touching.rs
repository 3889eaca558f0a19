//! Which ellipses touch a rectangle of pixels, without walking them.

use std::ops::RangeInclusive;

use rayon::prelude::*;

use super::Job;
use crate::scene::{Area, Ellipse, Paint};

impl Job<'_> {
    /// The indices, in order, of the ellipses that are needed to draw `size` pixels from `origin` on.
    /// It is for handing the parts of a large image to workers, and leaves out outlines that only
    /// surround the part. The size may be over a canvas's limits.
    pub fn touching(&self, origin: (i64, i64), size: (u64, u64)) -> Vec<u32> {
        let window = [(origin.0, size.0), (origin.1, size.1)]
            .map(|(first, side)| first as f64..=(i128::from(first) + i128::from(side) - 1) as f64);
        let near = self.source.near(&Area::of_pixels(window.clone())).into_par_iter();
        near.filter(|&index| touches(&self.source.ellipse(index), &window)).collect()
    }
}

/// True if `ellipse` lights a pixel of `window`, plain or smooth, and false if all that it paints
/// is more than a few pixels away.
fn touches(ellipse: &Ellipse, [across, down]: &[RangeInclusive<f64>; 2]) -> bool {
    let ((x, y), (rx, ry)) = (ellipse.center(), ellipse.radii());
    // A lit pixel is at most half a pixel from the curve. Far out, the window's ends were rounded.
    let margin = 1.0 + x.abs().max(y.abs()) * f64::EPSILON;
    let (left, right) = (across.start() - x - margin, across.end() - x + margin);
    let (top, bottom) = (down.start() - y - margin, down.end() - y + margin);
    let reach = rx.max(ry);
    if left <= -reach && right >= reach && top <= -reach && bottom >= reach {
        return true;
    }
    // The corners, in the frame where the ellipse with these radii is the unit circle.
    let (sine, cosine) = (ellipse.angle() % 180.0).to_radians().sin_cos();
    let corners = |a: f64, b: f64| {
        [(left, top), (right, top), (right, bottom), (left, bottom)]
            .map(|(x, y)| ((x * cosine + y * sine) / a, (y * cosine - x * sine) / b))
    };
    let outer = corners(rx + 1.0, ry + 1.0);
    let meets_curve = (0..4).any(|side| distance(outer[side], outer[(side + 1) % 4]) <= 1.0);
    let holds_centre = left <= 0.0 && right >= 0.0 && top <= 0.0 && bottom >= 0.0;
    let band = f64::from(ellipse.width()) + 1.0;
    let is_in_hole = ellipse.paint() == Paint::Outline
        && rx.min(ry) > band
        && corners(rx - band, ry - band).iter().all(|(x, y)| x.hypot(*y) < 1.0);
    (meets_curve || holds_centre) && !is_in_hole
}

/// From the origin to the segment between two different points.
fn distance(from: (f64, f64), to: (f64, f64)) -> f64 {
    let (dx, dy) = (to.0 - from.0, to.1 - from.1);
    let along = (-(from.0 * dx + from.1 * dy) / (dx * dx + dy * dy)).clamp(0.0, 1.0);
    (from.0 + along * dx).hypot(from.1 + along * dy)
}
