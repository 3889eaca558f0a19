//! The start and the end of an arc, which an ellipse holds in millionths of a degree.

use super::sine::within;

/// Steps in a degree, and in a turn.
const DEGREE: f64 = 1e6;
pub(crate) const TURN: i32 = 360_000_000;

/// How much of its ellipse a pair of angles leaves. That is decided before they are rounded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Extent {
    /// No angles were given.
    Unset,
    Whole,
    /// If its angles round alike, it is a sliver: it has an end point, and no area.
    Part,
    Nothing,
    NotFinite,
}

/// A part of a turn, in steps. Both numbers are in `0..TURN`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Sweep {
    pub start: i32,
    pub length: i32,
}

/// Angles within four turns stay as they were given.
const fn to_steps(degrees: f64) -> i32 {
    let steps = within(1440.0, degrees) * DEGREE;
    // This is `round`, which is a library call on the oldest x86-64.
    (steps + 0.5_f64.next_down().copysign(steps)) as i32
}

/// `degrees % 360.0`, without a library call for the usual angles.
const fn remainder(degrees: f64) -> f64 {
    let degrees = within(720.0_f64.next_down(), degrees);
    degrees - if degrees.abs() < 360.0 { 0.0 } else { 360.0_f64.copysign(degrees) }
}

/// The extent, and the angles in steps.
#[expect(clippy::needless_bitwise_bool, reason = "no branch could foresee which arcs are long")]
pub(super) const fn rounded(start: f64, end: f64) -> (Extent, [i32; 2]) {
    if !(start.is_finite() && end.is_finite()) {
        return (Extent::NotFinite, [0; 2]);
    }
    let (first, last) = (to_steps(start), to_steps(end));
    let length = (last.rem_euclid(TURN) - first.rem_euclid(TURN)).rem_euclid(TURN);
    let difference = remainder(remainder(end) - remainder(start));
    let is_long = (difference > 180.0) | ((-180.0 < difference) & (difference < 0.0));
    if (end - start >= 360.0) | ((length == 0) & is_long) {
        (Extent::Whole, [first, first + TURN])
    } else if difference == 0.0 {
        (Extent::Nothing, [first; 2])
    } else if last.saturating_sub(first) >= TURN || length == 0 {
        (Extent::Part, [first, first + length])
    } else {
        (Extent::Part, [first, last])
    }
}

/// Angles for which [`rounded`] gives the same again.
pub(super) const fn to_degrees(extent: Extent, [start, end]: [i32; 2]) -> Option<(f64, f64)> {
    let sliver = if matches!(extent, Extent::Part) && start == end { 0.1 } else { 0.0 };
    match extent {
        Extent::Unset => None,
        Extent::NotFinite => Some((f64::NAN, f64::NAN)),
        _ => Some((start as f64 / DEGREE, (end as f64 + sliver) / DEGREE)),
    }
}

impl Sweep {
    #[inline]
    pub(super) fn new([start, end]: [i32; 2]) -> Self {
        let start = start.rem_euclid(TURN);
        Self { start, length: (end.rem_euclid(TURN) - start).rem_euclid(TURN) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_short_cuts_equal_the_library_s_calls() {
        let rng = &mut fastrand::Rng::with_seed(1);
        for _ in 0..200_000 {
            let tie = (f64::from(rng.i32(-4 * TURN..4 * TURN) >> rng.u32(..32)) + 0.5) / DEGREE;
            for near in [tie, 180.0 * f64::from(rng.i32(-7..=7))] {
                for degrees in [near.next_down(), near, near.next_up()] {
                    assert_eq!(to_steps(degrees), (degrees * DEGREE).round() as i32, "{degrees}");
                    assert!(remainder(degrees) == degrees % 360.0, "{degrees}");
                }
            }
        }
    }
}
