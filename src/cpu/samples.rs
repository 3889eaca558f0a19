//! Where the sixteen lines of samples in a row of pixels enter and leave a curve.
//!
//! As in `rows`, each lane estimates a crossing. Where an `f32` is too close to call an `f64` is
//! tried, and where that is too, the integer decision variable settles it.

use fearless_simd::{f32x16, f64x8, i16x16, i32x8, i32x16, prelude::*, u16x32, u32x16};

use super::routes::Route;
use super::rows;
use crate::plan::{Chords, Contour};
use crate::snap::{Conic, SAMPLE_OFFSET, SAMPLE_STEP};

/// Up to this many units from its centre, few of a curve's crossings are too close for an `f32`.
const SINGLE_PRECISION_REACH: i64 = 1024 * 256;
/// One sample, in the fixed point of an estimate.
const ONE: f32 = 65536.0;

/// For each line of a row, a first sample and the one after a last, counted from an origin.
/// A sample more than [`EXACT_SAMPLES`] away may be given as nearer, but never as within that.
pub(super) type SampleRuns<S> = [i16x16<S>; 2];

pub(super) const EXACT_SAMPLES: i32 = 16_000;

/// The most rows that are taken at a time.
pub(super) const MOST_ROWS: usize = 32;

/// Fills `runs` with the samples inside or on a curve, for the rows from `first_row`, and counted
/// from the sample `origin`. A line that misses the curve has an empty run, which may lie anywhere.
#[inline(always)]
pub(super) fn find<S: Simd>(
    simd: S,
    contour: &Contour,
    origin: i32,
    first_row: i32,
    runs: &mut [SampleRuns<S>],
) {
    let unsure_rows = match SmallChords::new(contour, origin) {
        Some(chords) => chords.estimate(simd, 16 * first_row, runs),
        None => (1 << runs.len()) - 1,
    };
    if unsure_rows != 0 {
        find_carefully(simd, contour, origin, first_row, runs, unsure_rows);
    }
}

/// [`Chords`] about the sample nearest to the centre, where an `f32` is precise.
struct SmallChords {
    /// That sample.
    column: i16,
    line: i32,
    /// In lines. The squared half height is `top² + rest`, with an exact `top`, so that nothing
    /// cancels.
    y: f32,
    top: f32,
    rest: f32,
    /// In fixed point. `x` lies `error` to the right, so that an estimate errs only that way.
    x: f32,
    shear: f32,
    aspect: f32,
    error: i32,
}

impl SmallChords {
    /// `None` for a large curve, and for a segment along an axis.
    #[inline(always)]
    fn new(Contour { conic, chords, .. }: &Contour, origin: i32) -> Option<Self> {
        if conic.sxx.min(conic.syy) == 0 || conic.sxx.max(conic.syy) > SINGLE_PRECISION_REACH.pow(2)
        {
            return None;
        }
        let (step, top) = (SAMPLE_STEP as f32, conic.reach[1].floor());
        let [x, y] = [conic.x, conic.y].map(|centre| centre + SAMPLE_OFFSET);
        // The roundings lose at most 5 * 2^-24 of the reach, and the conversion one more bit.
        let reach = (conic.sxx as f32).sqrt() / step + 2.0;
        let error = (reach * 3.0 * f32::EPSILON * ONE) as i32 + 2;
        let column = x.div_euclid(SAMPLE_STEP) + 1 - i64::from(origin);
        Some(Self {
            column: column.clamp(i16::MIN.into(), i16::MAX.into()) as i16,
            line: y.div_euclid(SAMPLE_STEP) as i32,
            y: y.rem_euclid(SAMPLE_STEP) as f32 / step,
            top: top as f32 / step,
            rest: (conic.syy - top * top) as f32 / (step * step),
            x: x.rem_euclid(SAMPLE_STEP) as f32 / step * ONE + error as f32,
            shear: chords.shear as f32 * ONE,
            aspect: chords.aspect_squared.sqrt() as f32 * ONE,
            error,
        })
    }

    /// Fills `runs`, and returns a bit for each row with a crossing that is too close to call.
    #[inline(always)]
    fn estimate<S: Simd>(&self, simd: S, first_line: i32, runs: &mut [SampleRuns<S>]) -> u64 {
        // The even lines, then the odd ones, which `whole_parts` puts in order.
        let lines = f32x16::from_fn(simd, |lane| (lane % 8 * 2 + lane / 8) as f32);
        let (mut y, mut unsure_rows) = (lines + ((first_line - self.line) as f32 - self.y), 0);
        for (row, runs) in runs.iter_mut().enumerate() {
            let middle = y.mul_add(self.shear, self.x);
            let root = (-y + self.top).mul_add(y + self.top, self.rest).max(0.0).sqrt();
            let left: i32x16<S> = root.mul_add(-self.aspect, middle).to_int();
            let right: i32x16<S> = root.mul_add(self.aspect, middle).to_int();
            *runs = [
                whole_parts(left).saturating_add(self.column),
                whole_parts(right).saturating_add(self.column),
            ];
            let (even, odd) = left.bitcast::<u16x32<S>>().min(right.bitcast::<u16x32<S>>()).split();
            let least_fractions = even.min(odd).bitcast::<i32x8<S>>() & 0xffff;
            unsure_rows |= u64::from(least_fractions.simd_le(2 * self.error).any_true()) << row;
            y += 16.0;
        }
        unsure_rows
    }
}

#[inline(always)]
fn whole_parts<S: Simd>(fixed_point: i32x16<S>) -> i16x16<S> {
    let (even, odd) = fixed_point.bitcast::<u32x16<S>>().split();
    (even >> 16 | odd & 0xffff_0000).bitcast()
}

/// [`find`] for a curve of any size, in the rows that have a bit in `chosen`.
#[inline(never)]
fn find_carefully<S: Simd>(
    simd: S,
    contour: &Contour,
    origin: i32,
    first_row: i32,
    runs: &mut [SampleRuns<S>],
    mut chosen: u64,
) {
    Route::DoublePrecision.note();
    let conic = &contour.conic;
    let [_, lines] = conic.samples();
    simd.vectorize(
        #[inline(always)]
        || {
            while chosen != 0 {
                let row = chosen.trailing_zeros() as usize;
                chosen &= chosen - 1;
                let first_line = 16 * (first_row + row as i32);
                let is_met = rows::contains(&lines, rows::lanes(simd) + first_line);
                let (mut found, close_calls) = estimates(simd, contour, first_line);
                let close_calls = close_calls & is_met.to_bitmask();
                if close_calls != 0 {
                    let [left, right] =
                        settle(conic, first_line, [found[0].into(), found[1].into()], close_calls);
                    found = [left.simd_into(simd), right.simd_into(simd)];
                }
                runs[row] = narrowed([found[0], is_met.select(found[1], found[0])], origin);
            }
        },
    );
}

/// Samples of the canvas as [`SampleRuns`] from `origin`.
#[inline(always)]
pub(super) fn narrowed<S: Simd>([start, end]: [i32x16<S>; 2], origin: i32) -> SampleRuns<S> {
    let (start, end) = ((start - origin).split(), (end - origin).split());
    [start.0.saturating_narrow(start.1), end.0.saturating_narrow(end.1)]
}

/// For a curve of any size, the sample after each crossing, and a bit for each line where one may
/// be wrong.
#[inline(always)]
fn estimates<S: Simd>(simd: S, contour: &Contour, first_line: i32) -> ([i32x16<S>; 2], u64) {
    let (conic, step) = (&contour.conic, SAMPLE_STEP as f64);
    if conic.sxx == 0 || conic.syy == 0 {
        // A segment along an axis has the same samples in each of its lines.
        let [run, _] = conic.samples();
        return ([i32x16::splat(simd, run.start), i32x16::splat(simd, run.end)], 0);
    }
    let chords = &Chords {
        x: (conic.x + SAMPLE_OFFSET) as f64 / step,
        y: (conic.y + SAMPLE_OFFSET) as f64 / step,
        height_squared: conic.syy as f64 / (step * step),
        ..contour.chords
    };
    let lines = f64x8::from_fn(simd, |lane| lane as f64) + f64::from(first_line);
    let (upper, lower) = (rows::estimates(chords, lines), rows::estimates(chords, lines + 8.0));
    let (left_fraction, left) = upper[0].deinterleave(lower[0]);
    let (right_fraction, right) = upper[1].deinterleave(lower[1]);
    // The highest bit is that of the fixed point's bias.
    let after = [(left ^ i32::MIN) + 1, (right ^ i32::MIN) + 1];
    (after, (left_fraction.simd_eq(0) | right_fraction.simd_eq(0)).to_bitmask())
}

/// Makes both boundaries exact in each of `lanes`, given that they are at most one off.
fn settle(
    conic: &Conic,
    first_line: i32,
    mut found: [[i32; 16]; 2],
    mut lanes: u64,
) -> [[i32; 16]; 2] {
    let units = |sample: i32| i64::from(sample) * SAMPLE_STEP - SAMPLE_OFFSET;
    while lanes != 0 {
        let lane = lanes.trailing_zeros() as usize;
        lanes &= lanes - 1;
        let y = units(first_line + lane as i32) - conic.y;
        // Left of the curve (-1), within it (0) or right of it (1).
        let side = |sample: i32| {
            let x = units(sample) - conic.x;
            if conic.decision(x, y) <= 0 { 0 } else { conic.slope_x(x, y).signum() }
        };
        for (least, boundaries) in (0..).zip(&mut found) {
            let guess = boundaries[lane];
            boundaries[lane] +=
                i32::from(side(guess) < least) - i32::from(side(guess - 1) >= least);
        }
    }
    found
}
