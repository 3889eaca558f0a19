//! Where the two sides of a curve are, in sixteen rows at a time.
//!
//! A CPU gains more from SIMD across rows than from stepping, whose branches it cannot
//! predict. So each lane estimates one crossing, and the integer decision variable
//! settles those few that are too close to call.

use fearless_simd::{f64x8, i32x16, i64x8, mask32x16, prelude::*};

use crate::plan::{Chords, Contour, Span};
use crate::snap::Conic;
use crate::snap::quarter::HALF;

/// Further out than any column.
pub(super) const FAR: i32 = 1 << 24;

/// A run for each lane, as [start, end).
pub(super) type RowRuns<S> = [i32x16<S>; 2];

/// Per row, as [start, end): the columns from side to side, and those between the sides.
pub(super) struct Sides<S: Simd> {
    pub fill: [i32x16<S>; 2],
    pub hole: [i32x16<S>; 2],
}

#[inline(always)]
pub(super) fn contains<S: Simd>(span: &Span, values: i32x16<S>) -> mask32x16<S> {
    values.simd_ge(span.start) & values.simd_lt(span.end)
}

/// 0 to 15.
#[inline(always)]
pub(super) fn lanes<S: Simd>(simd: S) -> i32x16<S> {
    i32x16::from_fn(simd, |lane| lane as i32)
}

/// 1 in the lanes of `mask`, and 0 elsewhere.
#[inline(always)]
pub(super) fn one_where<S: Simd>(mask: mask32x16<S>) -> i32x16<S> {
    -mask.to_vector()
}

/// The columns of the tips, as [start, end), in the rows that hold them.
#[inline(always)]
fn tips<S: Simd>(simd: S, contour: &Contour, rows: i32x16<S>) -> [i32x16<S>; 2] {
    let [left, right] = &contour.tips;
    let far = i32x16::splat(simd, FAR);
    [
        contains(&left.rows, rows).select(i32x16::splat(simd, left.column), far),
        contains(&right.rows, rows).select(i32x16::splat(simd, right.column + 1), -far),
    ]
}

/// The columns, as [start, end), whose centres lie between two [`crossings`].
#[inline(always)]
pub(super) fn interior<S: Simd>([left, right]: [i32x16<S>; 2]) -> [i32x16<S>; 2] {
    [(left + 3) >> 2, (right >> 2) + 1]
}

#[inline(always)]
pub(super) fn sides<S: Simd>(simd: S, contour: &Contour, rows: i32x16<S>) -> Sides<S> {
    let [centre_x, centre_y] = contour.centre;
    // Both estimates come before either is settled, so that their square roots overlap.
    let tops = Estimate::new(simd, contour, rows * 2 - 1);
    let middles = Estimate::new(simd, contour, rows * 2);
    let [left_top, right_top] = tops.settled(simd, contour);
    let [left, right] = middles.settled(simd, contour);
    let (left_bottom, right_bottom) = (left_top.slide::<1>(FAR), right_top.slide::<1>(-FAR));
    // A crossing exactly on the line between two rows belongs to the one nearer the centre.
    let open_top = one_where((rows * 4 - 2).simd_gt(centre_y));
    let open_bottom = one_where((rows * 4 + 2).simd_lt(centre_y));

    let open = [open_top, open_bottom];
    let left = side_run([left_top, left, left_bottom], open, centre_x);
    let right = side_run([right_top, right, right_bottom], open, centre_x);
    let [start, end] = tips(simd, contour, rows);
    Sides { fill: [start.min(left[0]), end.max(right[1])], hole: [left[1], right[0]] }
}

/// The columns, as [start, end), that one side lights through its three crossings.
#[inline(always)]
fn side_run<S: Simd>(
    [top, middle, bottom]: [i32x16<S>; 3],
    [open_top, open_bottom]: [i32x16<S>; 2],
    centre: i32,
) -> [i32x16<S>; 2] {
    let nearest_first = middle + 1 + one_where(middle.simd_lt(centre));
    let nearest_last = middle + 2 - one_where(middle.simd_gt(centre));
    let passed_first = (top + open_top).min(bottom + open_bottom) + 3;
    let passed_last = (top - open_top).max(bottom - open_bottom);
    [nearest_first.min(passed_first) >> 2, (nearest_last.max(passed_last) >> 2) + 1]
}

/// The quarters of the left and right crossings of every second line from `lines[0]`.
/// A line that misses the curve gets a left one far right, and a right one far left.
#[inline(always)]
pub(super) fn crossings<S: Simd>(simd: S, contour: &Contour, lines: i32x16<S>) -> [i32x16<S>; 2] {
    Estimate::new(simd, contour, lines).settled(simd, contour)
}

/// The [`crossings`] of sixteen lines, of which those that are too close to call may be wrong.
struct Estimate<S: Simd> {
    first_line: i32,
    /// The left side, then the right one.
    quarters: [i32x16<S>; 2],
    is_close: [mask32x16<S>; 2],
}

impl<S: Simd> Estimate<S> {
    #[inline(always)]
    fn new(simd: S, contour: &Contour, lines: i32x16<S>) -> Self {
        let heights = f64x8::from_fn(simd, |lane| 2.0 * lane as f64) + f64::from(lines[0]);
        let upper = estimates(&contour.chords, heights);
        let lower = estimates(&contour.chords, heights + 16.0);
        let (left_fraction, left) = upper[0].deinterleave(lower[0]);
        let (right_fraction, right) = upper[1].deinterleave(lower[1]);
        let is_met = contains(&contour.lines, lines);
        let far = i32x16::splat(simd, FAR);
        Self {
            first_line: lines[0],
            quarters: [is_met.select((left << 1) | 1, far), is_met.select((right << 1) | 1, -far)],
            is_close: [left_fraction.simd_eq(0) & is_met, right_fraction.simd_eq(0) & is_met],
        }
    }

    /// The exact crossings.
    #[inline(always)]
    fn settled(self, simd: S, contour: &Contour) -> [i32x16<S>; 2] {
        let Self { first_line, mut quarters, is_close } = self;
        if (is_close[0] | is_close[1]).any_true() {
            for (side, outwards) in [-1, 1].into_iter().enumerate() {
                let (found, lanes) = (quarters[side].into(), is_close[side].to_bitmask());
                quarters[side] =
                    settle(&contour.conic, first_line, outwards, found, lanes).simd_into(simd);
            }
        }
        quarters
    }
}

/// [`Chords::at`] for eight lines, in fixed point: a fraction lane, then a lane of half pixels.
///
/// The fraction is rounded to 20 bits, far coarser than the estimate's error. So unless
/// it is zero, the crossing is strictly within that half pixel.
#[inline(always)]
pub(super) fn estimates<S: Simd>(chords: &Chords, lines: f64x8<S>) -> [i32x16<S>; 2] {
    // Adding this leaves 20 bits of fraction at the bottom of the mantissa.
    const FIXED_POINT: f64 = (3u64 << 31) as f64;
    let y = lines - chords.y;
    let middle = y * chords.shear + chords.x;
    let half_length = ((-(y * y) + chords.height_squared) * chords.aspect_squared).abs().sqrt();
    let left: i64x8<S> = (middle - half_length + FIXED_POINT).bitcast();
    let right: i64x8<S> = (middle + half_length + FIXED_POINT).bitcast();
    [(left << 12).bitcast(), (right << 12).bitcast()]
}

/// Decides exactly, in each of `lanes`, on which side of a half pixel the curve crosses.
fn settle(
    conic: &Conic,
    first_line: i32,
    outwards: i32,
    mut quarters: [i32; 16],
    mut lanes: u64,
) -> [i32; 16] {
    while lanes != 0 {
        let lane = lanes.trailing_zeros() as usize;
        lanes &= lanes - 1;
        let half_pixel = quarters[lane] >> 1;
        let x = i64::from(half_pixel) * HALF - conic.x;
        let y = i64::from(first_line + 2 * lane as i32) * HALF - conic.y;
        let is_own_side = conic.slope_x(x, y) * i128::from(outwards) >= 0;
        let beyond = if is_own_side { -conic.decision(x, y).signum() as i32 } else { 1 };
        quarters[lane] = 2 * half_pixel + outwards * beyond;
    }
    quarters
}
