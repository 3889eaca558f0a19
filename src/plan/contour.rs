//! One closed curve, prepared for drawing row by row.
//!
//! Row `y` owns the strip between the lines `2y - 1` and `2y + 1`, counted in half
//! pixels; line `2y` runs through its pixel centres. Each side of the curve lights, in
//! that row, the pixel nearest to its crossing of line `2y` and every column that it
//! passes within the strip. A side only turns round at its tip, so those three crossings
//! and the tip give the whole run.

use super::{Span, intersect};
use crate::snap::Conic;
use crate::snap::quarter::{self, HALF, Offset};

/// The switch point of a side: where it stops moving outwards and turns back.
#[derive(Clone, Debug)]
pub(crate) struct Tip {
    /// The outermost column that the side reaches.
    pub column: i32,
    /// The rows that reach it without crossing a line there.
    pub rows: Span,
}

/// What an interior's rows need comes first, to be fetched alone.
#[derive(Clone, Debug)]
#[repr(C)]
pub(crate) struct Contour {
    pub chords: Chords,
    /// The lines that the curve crosses or touches.
    pub lines: Span,
    /// The rows in which the two sides light separate runs.
    pub hollow_rows: Span,
    /// Whether a row is only the pixel centres between its own two crossings.
    pub is_interior: bool,
    /// The centre's quarters, as [x, y].
    pub centre: [i32; 2],
    /// The left tip and the right one.
    pub tips: [Tip; 2],
    /// The rows and columns that may be lit.
    pub rows: Span,
    pub columns: Span,
    pub conic: Conic,
}

impl Contour {
    /// The contour of an outline or fill, or with `interior` that of the centres within.
    #[inline(always)]
    pub fn new(conic: Conic, interior: bool) -> Self {
        let Some(outline) = Self::block_of(&conic) else { return Self::curved(conic, interior) };
        let [columns, rows] = if interior { conic.bounds().map(quarter::within) } else { outline };
        Self::block(conic, columns, rows)
    }

    /// The contour of the samples within a curve, which may reach any pixel that it crosses.
    #[inline(always)]
    pub fn sampled(conic: Conic) -> Self {
        if conic.sxx != 0 && conic.syy != 0 {
            return Self::curved(conic, false);
        }
        let [columns, rows] = Self::sampled_extent(&conic);
        Self::block(conic, columns, rows)
    }

    /// The columns and rows that have samples within the bounding box of a curve.
    #[inline]
    pub fn sampled_extent(conic: &Conic) -> [Span; 2] {
        conic.samples().each_ref().map(quarter::pixels_of)
    }

    #[inline(always)]
    fn curved(conic: Conic, interior: bool) -> Self {
        let centre = [quarter::of(conic.x), quarter::of(conic.y)];
        let [across, down] = conic.bounds();
        let (crossed_columns, crossed_rows) = (quarter::within(across), quarter::within(down));
        let rows = if interior { crossed_rows } else { quarter::nearest(down, centre[1]) };
        let heights = Offset::over_sqrt(conic.sxy, conic.sxx).around(conic.y);
        let [left, right] = heights.map(|height| quarter::nearest([height; 2], centre[1]));
        Self {
            conic,
            chords: Chords::new(&conic),
            columns: quarter::nearest(across, centre[0]),
            lines: (down[0] + 1) >> 1..(down[1] >> 1) + 1,
            hollow_rows: rows.start + 1..rows.end - 1,
            rows,
            tips: [
                Tip { column: crossed_columns.start, rows: left },
                Tip { column: crossed_columns.end - 1, rows: right },
            ],
            centre,
            is_interior: interior,
        }
    }

    /// The columns and rows of the rectangle that a degenerate outline lights: that of a
    /// point, a segment along an axis, or a curve between the pixels.
    #[inline(always)]
    pub fn block_of(conic: &Conic) -> Option<[Span; 2]> {
        if conic.sxx.min(conic.syy) >= HALF * HALF {
            return None;
        }
        let [across, down] = conic.bounds();
        let is_tiny = quarter::within(across).is_empty() && quarter::within(down).is_empty();
        (conic.sxx == 0 || conic.syy == 0 || is_tiny).then(|| {
            [
                block_side(across, down, quarter::of(conic.x)),
                block_side(down, across, quarter::of(conic.y)),
            ]
        })
    }

    /// A rectangle is a contour that crosses no line and is all tip.
    #[cold]
    fn block(conic: Conic, columns: Span, rows: Span) -> Self {
        let tips =
            [columns.start, columns.end - 1].map(|column| Tip { column, rows: rows.clone() });
        let chords = Chords::default();
        Self {
            conic,
            chords,
            rows,
            columns,
            lines: 0..0,
            hollow_rows: 0..0,
            tips,
            centre: [quarter::of(conic.x), quarter::of(conic.y)],
            is_interior: false,
        }
    }

    /// Bounds for a band of rows: the columns that it may light, and those that are
    /// inside the curve and off its outline in every one of its rows.
    #[inline]
    pub fn reach_and_core(&self, band: &Span) -> (Span, Span) {
        let strip = 2 * band.start - 1..2 * band.end;
        let crossed = intersect(&strip, &self.lines);
        if crossed.is_empty() {
            return (self.columns.clone(), 0..0);
        }
        let column = |half_pixels: f64| (half_pixels as i32) >> 1;
        let [top, bottom] = [crossed.start, crossed.end - 1].map(|line| self.chords.at(line));
        // Away from its tip, a side is furthest out at one end of the band.
        let holds = |tip: &Tip| !intersect(&tip.rows, band).is_empty();
        let (mut start, mut end) = (self.columns.start, self.columns.end);
        if !holds(&self.tips[0]) {
            start = start.max(column(top[0].min(bottom[0])) - 1);
        }
        if !holds(&self.tips[1]) {
            end = end.min(column(top[1].max(bottom[1])) + 2);
        }
        let core = column(top[0].max(bottom[0])) + 2..column(top[1].min(bottom[1])) - 1;
        (start..end, if crossed == strip { core } else { 0..0 })
    }
}

/// One side of the rectangle that a degenerate curve lights, from its extent along
/// that axis and across it.
fn block_side(along: [i32; 2], across: [i32; 2], centre: i32) -> Span {
    let crossed = quarter::within(along);
    if !quarter::within(across).is_empty() {
        // It runs along a row or column, and touches it everywhere.
        quarter::nearest(along, centre)
    } else if !crossed.is_empty() {
        crossed
    } else {
        quarter::nearest([centre; 2], centre)
    }
}

/// Estimates where the curve crosses a line: a first guess, for integer tests to settle.
///
/// `syy - y²` is exact in an `f64`, no term exceeds 2^21 half pixels, and each takes
/// a handful of roundings, so an estimate is off by less than 2^-28 half pixels.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Chords {
    /// The centre, in half pixels.
    pub x: f64,
    pub y: f64,
    /// How far a chord's middle moves from one line to the next.
    pub shear: f64,
    /// A chord's squared half length is `aspect_squared * (height_squared - y²)`.
    pub aspect_squared: f64,
    pub height_squared: f64,
}

impl Chords {
    #[inline]
    pub fn new(conic: &Conic) -> Self {
        let (syy, half) = (conic.syy as f64, HALF as f64);
        Self {
            x: conic.x as f64 / half,
            y: conic.y as f64 / half,
            shear: conic.sxy as f64 / syy,
            aspect_squared: conic.rounded_determinant() / (syy * syy),
            height_squared: syy / (half * half),
        }
    }

    /// The left and right crossing, in half pixels, of a line that the curve meets.
    #[inline]
    pub fn at(&self, line: i32) -> [f64; 2] {
        let y = f64::from(line) - self.y;
        let middle = self.x + self.shear * y;
        let half_length = (self.aspect_squared * (self.height_squared - y * y)).sqrt();
        [middle - half_length, middle + half_length]
    }
}
