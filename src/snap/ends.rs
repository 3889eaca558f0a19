//! Snapping the two ends of an arc: to points on the curve, and to the rays through them.

use super::{Snapped, round_even};
use crate::scene::sine::{rotated, sin_cos, sin_cos_of_steps};
use crate::scene::sweep::{Sweep, TURN};

/// A ray's longer component. At the greatest radius a step of the other is one unit.
pub(crate) const RAY_LENGTH: i64 = 1 << 25;

#[derive(Clone, Copy, Debug)]
pub(crate) struct End {
    /// In units from the centre.
    pub point: [i64; 2],
    /// Whether the curve runs on towards +x there, and whether towards +y.
    pub is_rising: [bool; 2],
    /// The direction from the centre to the point.
    pub ray: [i64; 2],
}

/// The start and the end of an arc. Its wedge lies between their rays.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ends {
    pub both: [End; 2],
    /// Whether the arc is over half a turn.
    pub is_long: bool,
    /// Whether the wedge is. Rounding can make it differ from the arc in that.
    pub is_reflex: bool,
}

#[inline]
pub(crate) fn cross(from: [i64; 2], to: [i64; 2]) -> i128 {
    super::product(from[0], to[1]) - super::product(from[1], to[0])
}

impl Ends {
    /// Inlined, so that a caller that needs no rays does not pay for them.
    #[inline(always)]
    pub(super) fn new(ellipse: &Snapped, sweep: Sweep) -> Self {
        let radii = [ellipse.a, ellipse.b].map(|radius| (radius - ellipse.growth) as f64);
        let turn = sin_cos(ellipse.degrees);
        let start = End::new(radii, turn, sweep.start);
        let mut end = End::new(radii, turn, sweep.start + sweep.length);
        let is_long = sweep.length > TURN / 2;
        let are_near = start.ray[0] * end.ray[0] + start.ray[1] * end.ray[1] > 0;
        let mut order = cross(start.ray, end.ray);
        if are_near && (order < 0) != is_long {
            // Rounding must not turn a sliver into a whole turn, nor the reverse.
            (end.ray, order) = (start.ray, -i128::from(is_long));
        }
        Self { both: [start, end], is_long, is_reflex: order < 0 }
    }

    pub fn rays(&self) -> [[i64; 2]; 2] {
        self.both.map(|end| end.ray)
    }

    /// Whether the wedge holds a point, in units from the centre. Every tie is settled by moving
    /// the point by (e, e²), for an infinitely small e.
    pub fn holds(&self, point: [i64; 2]) -> bool {
        let [is_past_start, is_past_end] =
            self.rays().map(|ray| (cross(ray, point), -ray[1], ray[0]) > (0, 0, 0));
        if self.is_reflex { is_past_start || !is_past_end } else { is_past_start && !is_past_end }
    }
}

impl End {
    #[inline(always)]
    fn new([a, b]: [f64; 2], turn: (f64, f64), steps: i32) -> Self {
        let (sin, cos) = sin_cos_of_steps(steps, TURN);
        let point = rotated([a * cos, b * sin], turn);
        let velocity = rotated([-a * sin, b * cos], turn);
        // A radius of zero would put all rays on one line.
        let [a, b] =
            [a, b].map(|radius| if radius == 0.0 { a.max(b).max(1.0) / 65_536.0 } else { radius });
        let ray = rotated([a * cos, b * sin], turn);
        let longer = ray[0].abs().max(ray[1].abs());
        Self {
            point: point.map(round_even),
            is_rising: [0, 1].map(|axis| {
                if velocity[axis] == 0.0 { point[axis] < 0.0 } else { velocity[axis] > 0.0 }
            }),
            ray: ray.map(|component| round_even(component / longer * RAY_LENGTH as f64)),
        }
    }
}
