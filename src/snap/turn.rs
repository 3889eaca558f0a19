//! Turning an ellipse: from its squared radii and its angle to a conic's `[sxx, syy, sxy]`.
//!
//! [`defined`] is the rule. Its sine branches on the angle, which a CPU cannot predict, so an
//! estimate without branches stands in wherever it is sure to round alike.

use std::f64::consts::PI;

use super::{WHOLE, round_even};

/// Up to this angle, an estimate and the rule's own sum are each within 2^-45 (aa + bb) of the
/// true value.
const MOST_DEGREES: f64 = 720.0;
const MARGIN: f64 = 1.0 / (1u64 << 42) as f64;

/// The factors of x⁰ to x¹⁹ in the series of the cosine and the sine, which alternate. Up to a quarter
/// turn, the rest of each is under 2^-48.
const SERIES: [f64; 20] = {
    let (mut factors, mut power) = ([1.0; 20], 2);
    while power < factors.len() {
        factors[power] = -factors[power - 2] / (power * (power - 1)) as f64;
        power += 1;
    }
    factors
};

#[cold]
pub(super) fn defined(aa: f64, bb: f64, degrees: f64) -> [i64; 3] {
    let (sin, cos) = libm::sincos(degrees.rem_euclid(180.0).to_radians());
    [aa * cos * cos + bb * sin * sin, aa * sin * sin + bb * cos * cos, (aa - bb) * cos * sin]
        .map(|value| value.round_ties_even() as i64)
}

/// About the sine and the cosine of twice an angle, or NaN for an angle over [`MOST_DEGREES`].
#[derive(Clone, Copy, Default)]
pub(crate) struct Turn {
    sin: f64,
    cos: f64,
}

impl Turn {
    /// It has no branch and no table, so a loop of it is compiled to vector instructions.
    #[inline(always)]
    pub fn new(degrees: f64) -> Self {
        let quarters = degrees * (1.0 / 90.0) + WHOLE;
        let x = (degrees - 90.0 * (quarters - WHOLE)) * (PI / 90.0);
        let [mut cos, mut sin] = [0.0; 2];
        for factors in SERIES.as_chunks::<2>().0.iter().rev() {
            (cos, sin) = (cos * (x * x) + factors[0], sin * (x * x) + factors[1]);
        }
        let sign = if quarters.to_bits() & 1 == 0 { 1.0 } else { -1.0 };
        let sign = if degrees.abs() <= MOST_DEGREES { sign } else { f64::NAN };
        Self { sin: sign * x * sin, cos: sign * cos }
    }

    /// `None` if a value is too near a tie, as all are for the largest radii.
    #[inline(always)]
    pub(super) fn estimated(self, aa: f64, bb: f64) -> Option<[i64; 3]> {
        let is_sure =
            |value: f64| (value - (value + WHOLE - WHOLE)).abs() < 0.5 - MARGIN * (aa + bb);
        let (mean, spread) = (0.5 * (aa + bb), 0.5 * (aa - bb));
        let (sxx, sxy) = (mean + spread * self.cos, spread * self.sin);
        // The sum of `sxx` and `syy` is whole, so they round alike.
        (is_sure(sxx) && is_sure(sxy)).then(|| [sxx, aa + bb - sxx, sxy].map(round_even))
    }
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
            if let Some(estimate) = Turn::new(degrees).estimated(aa, bb) {
                assert_eq!(estimate, defined(aa, bb, degrees), "{aa}, {bb} at {degrees}");
                sure += 1;
            }
        }
        assert!(sure > 1_000_000, "only {sure} were sure");
    }
}
