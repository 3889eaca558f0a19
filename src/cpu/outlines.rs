//! Classic outlines and their arcs in one band: both regions up to their switch points, eight
//! columns at a time.

use std::mem::replace;

use fearless_simd::{Level, dispatch, f32x4, f32x8, i32x4, i32x8, mask32x8, prelude::*};

use super::band::Band;
use crate::plan::{Classic, Progress, QUARTER_TURN, Span, intersect};

const LANES: usize = 8;

/// A [`Classic`], opaque unless it is smooth, and small enough to copy into each band that it touches.
#[derive(Clone, Copy)]
pub(super) struct Outline {
    pub x: i32,
    pub y: i32,
    pub rx: u16,
    pub ry: u16,
    pub value: u32,
}

/// An opaque arc of one.
pub(super) struct Arc {
    pub outline: Outline,
    pub progress: Progress,
    /// No other rows are lit.
    pub rows: Span,
}

/// Draws `outlines` in order, each whole or as an arc.
pub(super) fn draw<'a>(
    level: Level,
    band: &mut Band<'_>,
    outlines: impl Iterator<Item = (&'a Outline, Option<&'a Arc>)>,
) {
    let (pixels, width) = (&mut *band.pixels, band.width as i32);
    let (mut first_pixel, first_row) = (pixels[0], band.rows.start..band.rows.start + 1);
    dispatch!(level, simd => for (outline, arc) in outlines {
        let value = outline.value;
        // A lane that lights nothing stores to the first pixel, which is put right at the end. That
        // costs less than a branch that a CPU cannot predict.
        outline.locate(simd, arc, &band.rows, width, #[inline(always)] |indices, is_lit| {
            for &index in (indices & is_lit.to_vector()).as_slice() {
                pixels[index as u32 as usize] = value;
            }
        });
        if outline.x <= outline.rx.into() {
            outline.locate(simd, arc, &first_row, 1, #[inline(always)] |_, is_lit| {
                first_pixel = if is_lit.any_true() { value } else { first_pixel };
            });
        }
    });
    pixels[0] = first_pixel;
}

impl Outline {
    #[inline]
    pub fn new(Classic { x, y, rx, ry }: Classic, value: u32) -> Self {
        Self { x, y, rx: rx as u16, ry: ry as u16, value }
    }

    /// Calls `light` with the index of each lit pixel within a band of `rows` that is `width` wide.
    /// Some come more than once.
    #[inline(always)]
    pub fn for_each_pixel<S: Simd>(
        &self,
        simd: S,
        rows: &Span,
        width: i32,
        mut light: impl FnMut(usize),
    ) {
        self.locate(
            simd,
            None,
            rows,
            width,
            #[inline(always)]
            |indices, is_lit| {
                let mut lanes = is_lit.to_bitmask();
                while lanes != 0 {
                    light(indices[lanes.trailing_zeros() as usize] as usize);
                    lanes &= lanes - 1;
                }
            },
        );
    }

    /// Visits the lit pixels as vectors of indices, each with a mask of the lanes that count.
    #[inline(always)]
    fn locate<S: Simd>(
        &self,
        simd: S,
        arc: Option<&Arc>,
        rows: &Span,
        width: i32,
        mut light: impl FnMut(i32x8<S>, mask32x8<S>),
    ) {
        let (a, b) = (i32::from(self.rx), i32::from(self.ry));
        let [flat_switch, steep_switch] =
            Classic { x: 0, y: 0, rx: a as u32, ry: b as u32 }.switches().map(u32::cast_signed);
        let (flatness, steepness) = (b as f32 / a.max(1) as f32, a as f32 / b.max(1) as f32);
        let lanes = i32x8::from_fn(simd, |lane| lane as i32);
        let lit = arc.map_or(rows.clone(), |arc| intersect(rows, &arc.rows));
        let arc = arc.map(|arc| &arc.progress);
        // Above the centre and below it: those rows, as distances from the centre.
        let halves = [
            (-1, [3, 2], self.y + 1 - lit.end, self.y - lit.start),
            (1, [0, 1], lit.start - self.y, lit.end - 1 - self.y),
        ];
        for (down, quadrants, near, far) in halves {
            let (near, far) = (near.max(0), far.min(b));
            if near > far || arc.is_some_and(|arc| !arc.reaches(quadrants)) {
                continue;
            }
            let mirror = Mirror {
                x: self.x,
                row_start: (self.y - rows.start) * width,
                row_step: down * width,
                width,
                quadrants,
                arc,
            };
            // Where the curve is half a row outside of them, rounded outwards.
            let heights =
                f32x4::simd_from(simd, [far as f32 + 0.5, (near as f32 - 0.5).max(0.0), 0.0, 0.0]);
            let ends = ((-(heights * heights) + (b * b) as f32).max(0.0).sqrt() * steepness)
                .to_int::<i32x4<S>>();
            let columns = ends[0]..if near == 0 { a } else { ends[1] + 1 }.min(flat_switch) + 1;
            // Each vector is found a turn early, so that its stores need not wait for its root.
            let (mut x, mut y) = (lanes + columns.start, lanes + near);
            let mut next_y = nearest_rows(simd, a, b, flatness, x);
            let mut next_x = nearest_rows(simd, b, a, steepness, y);
            for _ in columns.clone().step_by(LANES) {
                let y = replace(&mut next_y, nearest_rows(simd, a, b, flatness, x + LANES as i32));
                let is_lit = x.simd_lt(columns.end) & y.simd_ge(near) & y.simd_le(far);
                mirror.light(x, y, is_lit, &mut light);
                x += LANES as i32;
            }
            let last = far.min(steep_switch);
            for _ in (near..last + 1).step_by(LANES) {
                let x = replace(&mut next_x, nearest_rows(simd, b, a, steepness, y + LANES as i32));
                mirror.light(x, y, y.simd_le(last), &mut light);
                y += LANES as i32;
            }
        }
    }
}

/// Where the rows of one half of an outline are in a band.
struct Mirror<'a> {
    x: i32,
    row_start: i32,
    row_step: i32,
    width: i32,
    /// The right one and the left.
    quadrants: [usize; 2],
    arc: Option<&'a Progress>,
}

impl Mirror<'_> {
    /// Lights the points that are `x` left and right of the centre, and `y` rows from it.
    #[inline(always)]
    fn light<S: Simd>(
        &self,
        x: i32x8<S>,
        y: i32x8<S>,
        is_lit: mask32x8<S>,
        light: &mut impl FnMut(i32x8<S>, mask32x8<S>),
    ) {
        let row_starts = y * self.row_step + self.row_start;
        for (columns, quadrant) in [x + self.x, -x + self.x].into_iter().zip(self.quadrants) {
            let mut shows = is_lit & columns.simd_gt(-1) & columns.simd_lt(self.width);
            if let Some(arc) = self.arc {
                shows &= is_on_arc(arc, quadrant, x, y);
            }
            light(row_starts + columns, shows);
        }
    }
}

/// Whether `arc` has the pixels of a `quadrant` that are at these distances from the centre.
#[inline(always)]
fn is_on_arc<S: Simd>(arc: &Progress, quadrant: usize, x: i32x8<S>, y: i32x8<S>) -> mask32x8<S> {
    let ([sign_x, sign_y], turned) = (Progress::signs(quadrant), QUARTER_TURN * quadrant as i32);
    let (x, y) = (x * sign_x + turned, y * sign_y + turned);
    let ([first_x, first_y], [last_x, last_y]) = (arc.first, arc.last);
    (x.simd_ge(first_x) & y.simd_ge(first_y) & x.simd_le(last_x) & y.simd_le(last_y))
        | (x.simd_le(last_x - 4 * QUARTER_TURN) & y.simd_le(last_y - 4 * QUARTER_TURN))
}

/// The row nearest to the curve in each column `x` up to `a`; `ratio` is b / a. A float finds the two
/// candidates, and the decision variable at their midpoint picks one.
#[inline(always)]
fn nearest_rows<S: Simd>(simd: S, a: i32, b: i32, ratio: f32, x: i32x8<S>) -> i32x8<S> {
    if a == 0 {
        return i32x8::splat(simd, b);
    }
    let rest = -(x * x) + a * a;
    let heights = rest.to_float::<f32x8<S>>().abs().sqrt() * ratio;
    let below: i32x8<S> = heights.to_int();
    let twice_midpoint = below * 2 + 1;
    // The terms may wrap around, but their difference is small.
    let decision = twice_midpoint * twice_midpoint * (a * a) - rest * (4 * b * b);
    below - decision.simd_lt(0).to_vector()
}
