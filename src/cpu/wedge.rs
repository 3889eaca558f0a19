//! The interval of a wedge on each of sixteen lines.

use fearless_simd::{f64x8, i32x16, prelude::*};

use super::rows::lanes;
use crate::plan::{Ray, Wedge};

/// The first column of each, and the one after its last.
pub(super) type Intervals<S> = [i32x16<S>; 2];

/// Those from `first_line`.
#[inline(always)]
pub(super) fn intervals<S: Simd>(simd: S, wedge: &Wedge, first_line: i32) -> Intervals<S> {
    let first = first_line - wedge.line;
    let boundaries = [quotients(simd, wedge.rays[0], first), quotients(simd, wedge.rays[1], first)];
    between(wedge, lanes(simd) + first, boundaries)
}

/// Calls `take` with each of `rows`, and the intervals of its sixteen lines. Those follow each other
/// from `first_line`.
#[inline(always)]
pub(super) fn for_each_row<S: Simd, T>(
    simd: S,
    wedge: &Wedge,
    first_line: i32,
    rows: &mut [T],
    mut take: impl FnMut(&mut T, Intervals<S>),
) {
    let first = first_line - wedge.line;
    let reach = i64::from(first.abs()) + 16 * rows.len() as i64;
    let stays_near = |ray: &Ray| {
        i64::from(ray.offset.abs()) + reach * i64::from(ray.run.abs())
            < i64::from(Wedge::FAR) * i64::from(ray.rise.abs())
    };
    if !wedge.rays.iter().all(stays_near) {
        for (row, line) in rows.iter_mut().zip((first_line..).step_by(16)) {
            take(row, intervals(simd, wedge, line));
        }
        return;
    }
    let mut start = Walk::new(simd, wedge.rays[0], first);
    let mut end = Walk::new(simd, wedge.rays[1], first);
    let mut lines = lanes(simd) + first;
    for row in rows {
        take(row, between(wedge, lines, [start.step(), end.step()]));
        lines += 16;
    }
}

/// A ray's boundaries from row to row, found without a division as Bresenham finds a line's.
struct Walk<S: Simd> {
    quotients: i32x16<S>,
    /// From 1 - `rise` to 0.
    remainders: i32x16<S>,
    rise: i32,
    /// What sixteen lines add to each of those.
    steps: [i32; 2],
}

impl<S: Simd> Walk<S> {
    /// None of its quotients may reach [`Wedge::FAR`].
    #[inline(always)]
    fn new(simd: S, ray: Ray, first: i32) -> Self {
        let (quotients, rise) = (quotients(simd, ray, first), ray.rise.abs());
        // The terms may wrap around, but their difference is small.
        let remainders = (lanes(simd) + first) * ray.run + ray.offset - quotients * rise;
        let steps = [(16 * ray.run).div_euclid(rise), (16 * ray.run).rem_euclid(rise)];
        Self { quotients, remainders, rise, steps }
    }

    /// Returns the boundaries that it leaves.
    #[inline(always)]
    fn step(&mut self) -> i32x16<S> {
        let (quotients, remainders) = (self.quotients, self.remainders + self.steps[1]);
        let carries: i32x16<S> = remainders.simd_gt(0).to_vector();
        self.quotients = quotients + self.steps[0] - carries;
        self.remainders = remainders - (carries & self.rise);
        quotients
    }
}

/// `lines` count from the wedge's own.
#[inline(always)]
fn between<S: Simd>(
    wedge: &Wedge,
    lines: i32x16<S>,
    mut boundaries: [i32x16<S>; 2],
) -> Intervals<S> {
    for (boundaries, ray) in boundaries.iter_mut().zip(wedge.rays) {
        let is_missed = (lines ^ ray.rise).simd_lt(0);
        *boundaries = is_missed.select(i32x16::splat(lines.simd, -Wedge::FAR), *boundaries);
    }
    let [start, end] = boundaries;
    [start.min(end) + wedge.column, start.max(end) + wedge.column]
}

/// The boundaries on sixteen lines, as if the ray met them all. The dividend is below 2^53, so a
/// quotient rounds to a whole number only if it is one.
#[inline(always)]
fn quotients<S: Simd>(simd: S, ray: Ray, first: i32) -> i32x16<S> {
    /// Adding this leaves a whole number at the bottom of the mantissa.
    const WHOLE: f64 = (3u64 << 51) as f64;
    let (far, lines) =
        (f64::from(Wedge::FAR), f64x8::from_fn(simd, |lane| lane as f64) + f64::from(first));
    let mut halves = [lines, lines + 8.0];
    for half in &mut halves {
        let quotient =
            (*half * f64::from(ray.run) + f64::from(ray.offset)) / f64::from(ray.rise.abs());
        *half = quotient.max(-far).min(far).ceil() + WHOLE;
    }
    halves[0].bitcast::<i32x16<S>>().deinterleave(halves[1].bitcast::<i32x16<S>>()).0
}

#[cfg(test)]
mod tests {
    use fearless_simd::{Level, dispatch};

    use super::*;

    #[test]
    fn walking_finds_the_intervals_that_dividing_does() {
        let rng = &mut fastrand::Rng::with_seed(1);
        for _ in 0..20_000 {
            let rays = [(); 2].map(|()| {
                let [run, rise] = [(); 2].map(|()| rng.i32(-1 << 25..=1 << 25) >> rng.u32(..25));
                Ray { offset: rng.i32(-1 << 25..=1 << 25), run, rise: rise | i32::from(rise == 0) }
            });
            let wedge = Wedge { rays, column: rng.i32(-999..999), line: 0, is_inverted: false };
            let first = rng.i32(-1 << 22..1 << 22) >> rng.u32(..22);
            let mut lines: Vec<_> = (first..).step_by(16).take(32).collect();
            dispatch!(Level::new(), simd => for_each_row(simd, &wedge, first, &mut lines, |line, walked| {
                let divided = intervals(simd, &wedge, *line);
                assert_eq!(walked.map(<[i32; 16]>::from), divided.map(<[i32; 16]>::from), "{wedge:?}");
            }));
        }
    }
}
