//! Turning an ellipse: from its squared radii and its angle to a conic's `[sxx, syy, sxy]`.
//!
//! [`defined`] is the rule. Its sine branches on the angle, which a CPU cannot predict, so an
//! estimate from a table stands in wherever it is sure to round alike.

use super::{WHOLE, round_even};
use crate::scene::sine::sin_cos;

/// Up to this angle, an estimate and the rule's own sum are each within 2^-45 (aa + bb) of the
/// true value.
const MOST_DEGREES: f64 = 720.0;
const MARGIN: f64 = 1.0 / (1u64 << 42) as f64;

#[inline(always)]
pub(super) fn turned(aa: f64, bb: f64, degrees: f64) -> [i64; 3] {
    estimated(aa, bb, degrees).unwrap_or_else(|| defined(aa, bb, degrees))
}

#[cold]
fn defined(aa: f64, bb: f64, degrees: f64) -> [i64; 3] {
    let (sin, cos) = libm::sincos(degrees.rem_euclid(180.0).to_radians());
    [aa * cos * cos + bb * sin * sin, aa * sin * sin + bb * cos * cos, (aa - bb) * cos * sin]
        .map(|value| value.round_ties_even() as i64)
}

/// `None` if a value is too near a tie, as all are for the largest radii.
#[inline(always)]
fn estimated(aa: f64, bb: f64, degrees: f64) -> Option<[i64; 3]> {
    let fraction = |value: f64| value - (value + WHOLE - WHOLE);
    let (sin, cos) = sin_cos(2.0 * degrees);
    let (mean, spread) = (0.5 * (aa + bb), 0.5 * (aa - bb));
    let (swing, sxy) = (spread * cos, spread * sin);
    let values = [mean + swing, mean - swing, sxy];
    let mut is_sure = degrees.abs() <= MOST_DEGREES;
    for value in values {
        is_sure &= fraction(value).abs() < 0.5 - MARGIN * (aa + bb);
    }
    is_sure.then(|| values.map(round_even))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sure_estimate_is_the_defined_value() {
        let rng = &mut fastrand::Rng::with_seed(1);
        let mut sure = 0;
        for round in 0..3_000_000 {
            // Around 2^20 units, the margin is a good part of a unit, and errors would show.
            let bits = [10, 14, 19, 20, 20, 26][round % 6];
            let [aa, bb] = [(); 2].map(|()| rng.i64(0..=1 << bits).pow(2) as f64);
            let degrees = match round % 5 {
                0 => f64::from(rng.i32(-60..=60)) * 15.0,
                1 => (f64::from(rng.i32(-2880..2880)) + 0.5) / 4.0,
                _ => (2.0 * rng.f64() - 1.0) * 800.0,
            };
            if let Some(estimate) = estimated(aa, bb, degrees) {
                assert_eq!(estimate, defined(aa, bb, degrees), "{aa}, {bb} at {degrees}");
                sure += 1;
            }
        }
        assert!(sure > 1_000_000, "only {sure} were sure");
    }
}
