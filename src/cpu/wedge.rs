//! The interval of a wedge on each of sixteen lines.

use fearless_simd::{f64x8, i32x16, prelude::*};

use super::rows::lanes;
use crate::plan::{Ray, Wedge};

/// For sixteen lines from `first_line`: the first column between the rays, and the one after the last.
#[inline(always)]
pub(super) fn intervals<S: Simd>(simd: S, wedge: &Wedge, first_line: i32) -> [i32x16<S>; 2] {
    let (first, missed) = (first_line - wedge.line, i32x16::splat(simd, -Wedge::FAR));
    let mut boundaries = [missed; 2];
    for (boundaries, ray) in boundaries.iter_mut().zip(wedge.rays) {
        let is_missed = ((lanes(simd) + first) ^ ray.rise).simd_lt(0);
        *boundaries = is_missed.select(missed, quotients(simd, ray, first));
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
