//! Sines and cosines from a table and a short series. They are the same on every platform, and exact
//! on the axes. `libm` takes several times as long, because a CPU cannot predict its branches.

use std::f64::consts::TAU;
use std::sync::LazyLock;

/// The table's entries in a turn: one for each half degree.
const ENTRIES: i32 = 720;

/// The sines and cosines of `libm` for the first quarter, which is then turned.
static TABLE: LazyLock<[(f64, f64); ENTRIES as usize]> = LazyLock::new(|| {
    std::array::from_fn(|entry| {
        let (sin, cos) = libm::sincos(((entry % 180) as f64 / 2.0).to_radians());
        [(sin, cos), (cos, -sin), (-sin, -cos), (-cos, sin)][entry / 180]
    })
});

/// For a finite angle. Each is within 2^-50 of the truth.
#[inline(always)]
pub(crate) fn sin_cos(degrees: f64) -> (f64, f64) {
    let entries = 2.0 * within(1440.0, degrees);
    let nearest = (entries + 0.5_f64.copysign(entries)) as i32;
    beside_entry(nearest, entries - f64::from(nearest))
}

/// For `steps` from 0, of which a turn has `turn`. Those a quarter turn apart differ only in
/// order and sign.
#[inline(always)]
pub(crate) fn sin_cos_of_steps(steps: i32, turn: i32) -> (f64, f64) {
    let stride = turn / ENTRIES;
    let nearest = (steps + stride / 2) / stride;
    beside_entry(nearest, f64::from(steps - nearest * stride) * (1.0 / f64::from(stride)))
}

/// A point, rotated by the angle that has this sine and cosine.
#[inline(always)]
pub(crate) fn rotated([x, y]: [f64; 2], (sin, cos): (f64, f64)) -> [f64; 2] {
    [x * cos - y * sin, x * sin + y * cos]
}

/// An angle less whole turns, if it is over `most`.
#[inline(always)]
pub(super) const fn within(most: f64, degrees: f64) -> f64 {
    if degrees.abs() <= most { degrees } else { less_turns(degrees) }
}

/// A slow library call. If it were inlined, the compiler would make it even where it is not needed.
#[cold]
#[inline(never)]
const fn less_turns(degrees: f64) -> f64 {
    degrees % 360.0
}

/// `offset` is at most half of the way to the next entry.
#[inline(always)]
fn beside_entry(entry: i32, offset: f64) -> (f64, f64) {
    let (sin, cos) = TABLE[entry.rem_euclid(ENTRIES) as usize];
    let rest = offset * (TAU / f64::from(ENTRIES));
    let square = rest * rest;
    let rest_sin = rest + rest * square * (square * (1.0 / 120.0) - 1.0 / 6.0);
    let rest_cos = 1.0 + square * (square * (1.0 / 24.0) - 0.5);
    (sin * rest_cos + cos * rest_sin, cos * rest_cos - sin * rest_sin)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn they_are_near_libm_s_and_turn_exactly() {
        let rng = &mut fastrand::Rng::with_seed(1);
        for _ in 0..200_000 {
            // Sums with these are exact.
            let (steps, turn) = (rng.i32(0..90 << 20), 360 << 20);
            let degrees = f64::from(steps) / f64::from(1 << 20);
            let (mut sin, mut cos) = sin_cos_of_steps(steps, turn);
            let mut truth = libm::sincos(degrees.to_radians());
            for quarter in 0..4 {
                assert_eq!(sin_cos_of_steps(steps + quarter * (turn / 4), turn), (sin, cos));
                let turns = [0, -1, 3, -40_000][rng.usize(..4)];
                let far = sin_cos(degrees + f64::from(90 * quarter + 360 * turns));
                for error in [sin - truth.0, cos - truth.1, far.0 - truth.0, far.1 - truth.1] {
                    assert!(error.abs() < 2.0 * f64::EPSILON, "{degrees} is off by {error:e}");
                }
                (sin, cos, truth) = (cos, -sin, (truth.1, -truth.0));
            }
        }
        assert_eq!([-90.0, 180.0, 3600.0].map(sin_cos), [(-1.0, 0.0), (0.0, -1.0), (0.0, 1.0)]);
    }
}
