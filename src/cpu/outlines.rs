//! Classic outlines in one band: both regions up to their switch points, sixteen
//! columns at a time.

use fearless_simd::{f32x16, i32x16, mask32x16, prelude::*};

use super::band::Band;
use crate::plan::{Quadrant, Span, last_column};

/// An opaque [`Quadrant`], small enough to copy into each band that it touches.
#[derive(Clone, Copy)]
pub(super) struct Outline {
    pub x: i32,
    pub y: i32,
    pub rx: u16,
    pub ry: u16,
    pub value: u32,
}

impl Outline {
    #[inline]
    pub fn new(Quadrant { x, y, rx, ry }: Quadrant, value: u32) -> Self {
        Self { x, y, rx: rx as u16, ry: ry as u16, value }
    }

    #[inline(always)]
    pub fn draw<S: Simd>(&self, simd: S, band: &mut Band<'_>, offsets: &mut Offsets) {
        let (pixels, value) = (&mut *band.pixels, self.value);
        for &offset in self.locate(simd, &band.rows, band.width as i32, offsets) {
            pixels[offset as u32 as usize] = value;
        }
    }

    /// The index of each lit pixel within a band of `rows` that is `width` wide. Some come twice.
    #[inline(always)]
    pub fn locate<'a, S: Simd>(
        &self,
        simd: S,
        rows: &Span,
        width: i32,
        offsets: &'a mut Offsets,
    ) -> &'a [i32] {
        let (a, b) = (u32::from(self.rx), u32::from(self.ry));
        let (flat_switch, steep_switch) = (last_column(a, b) as i32, last_column(b, a) as i32);
        let (a, b) = (a as i32, b as i32);
        let lanes = i32x16::from_fn(simd, |lane| lane as i32);
        offsets.len = 0;
        // Above the centre and below it: the band's rows, as distances from the centre.
        let halves = [
            (-1, self.y + 1 - rows.end, self.y - rows.start),
            (1, rows.start - self.y, rows.end - 1 - self.y),
        ];
        for (down, near, far) in halves {
            let (near, far) = (near.max(0), far.min(b));
            if near > far {
                continue;
            }
            let mirror = Mirror {
                x: self.x,
                row_start: (self.y - rows.start) * width,
                row_step: down * width,
                width,
            };
            let columns =
                column_at(a, b, 2 * far + 1)..column_at(a, b, 2 * near - 1).min(flat_switch) + 1;
            for first in columns.clone().step_by(16) {
                let x = lanes + first;
                let y = nearest_rows(simd, a, b, x);
                offsets.push(
                    &mirror,
                    x,
                    y,
                    x.simd_lt(columns.end) & y.simd_ge(near) & y.simd_le(far),
                );
            }
            let last = far.min(steep_switch);
            for first in (near..last + 1).step_by(16) {
                let y = lanes + first;
                offsets.push(&mirror, nearest_rows(simd, b, a, y), y, y.simd_le(last));
            }
        }
        &offsets.items[..offsets.len]
    }
}

/// Where the rows of one half of an outline are in a band.
struct Mirror {
    x: i32,
    row_start: i32,
    row_step: i32,
    width: i32,
}

/// Room for one outline's pixels. Collecting them first leaves one long loop of stores
/// in place of many short ones, whose ends a CPU cannot predict.
pub(super) struct Offsets {
    items: Vec<i32>,
    len: usize,
}

impl Offsets {
    pub fn new() -> Self {
        // Four quadrants of two regions, and the unused lanes of the last vector.
        Self { items: vec![0; 8 * (Quadrant::MAX_RADIUS as usize + 1) + 16], len: 0 }
    }

    #[inline(always)]
    fn push<S: Simd>(&mut self, mirror: &Mirror, x: i32x16<S>, y: i32x16<S>, is_lit: mask32x16<S>) {
        let row_starts = y * mirror.row_step + mirror.row_start;
        for columns in [x + mirror.x, -x + mirror.x] {
            let shows = is_lit & columns.simd_ge(0) & columns.simd_lt(mirror.width);
            (row_starts + columns).compress(shows).store_slice(&mut self.items[self.len..][..16]);
            self.len += shows.to_bitmask().count_ones() as usize;
        }
    }
}

/// The column at or before which the curve crosses the height `twice_y / 2`.
#[inline(always)]
fn column_at(a: i32, b: i32, twice_y: i32) -> i32 {
    if twice_y < 0 {
        return a;
    }
    // Whole radii never put that crossing nearer a column than an `f64` can tell.
    let squared = f64::from((4 * b * b - twice_y * twice_y).max(0));
    (f64::from(a) * squared.sqrt() / f64::from((2 * b).max(1))) as i32
}

/// The row nearest to the curve in each column `x` up to `a`. A float finds the two
/// candidates, and the decision variable at their midpoint picks one.
#[inline(always)]
fn nearest_rows<S: Simd>(simd: S, a: i32, b: i32, x: i32x16<S>) -> i32x16<S> {
    if a == 0 {
        return i32x16::splat(simd, b);
    }
    let rest = -(x * x) + a * a;
    let heights = rest.to_float::<f32x16<S>>().abs().sqrt() * (b as f32 / a as f32);
    let below: i32x16<S> = heights.to_int();
    let twice_midpoint = below * 2 + 1;
    // The terms may wrap around, but their difference is small.
    let decision = twice_midpoint * twice_midpoint * (a * a) - rest * (4 * b * b);
    below - decision.simd_lt(0).to_vector()
}
