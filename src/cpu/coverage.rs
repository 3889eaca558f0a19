//! Covering one band with a sampled shape: eight pixels at a time along its edges, and in runs
//! of one strength between them.

use fearless_simd::{Level, dispatch, i16x16, prelude::*, u8x32, u16x16};

use super::band::{Band, InkedShape};
use super::brush::{Brush, ink_run};
use super::routes::Route;
use super::samples::{self, EXACT_SAMPLES, MOST_ROWS, SampleRuns, narrowed};
use super::wedge;
use crate::plan::{Shape, Span, Wedge, intersect};
use crate::scene::{Mode, SmoothInk};
use crate::snap::{Stroke, UNIT};

/// Draws the part of each shape that is in `band` and within its columns.
pub(super) fn draw<'a>(
    level: Level,
    band: &mut Band<'_>,
    mode: Mode,
    shapes: impl Iterator<Item = (&'a InkedShape, &'a Span)>,
) {
    dispatch!(level, simd => {
        let mut buffers = Buffers::new(simd);
        for (InkedShape { style, shape }, columns) in shapes {
            let brush = Brush::new(simd, SmoothInk::new(style.color, mode));
            for area in areas(intersect(columns, &shape.columns), intersect(&shape.rows, &band.rows)) {
                Patch::new(simd, shape, area, &mut buffers).draw(&brush, band);
            }
        }
    });
}

/// Whether any sample of the canvas is in the paint.
#[inline(always)]
pub(super) fn covers_any<S: Simd>(simd: S, shape: &Shape) -> bool {
    let mut buffers = Buffers::new(simd);
    for area in areas(shape.columns.clone(), shape.rows.clone()) {
        let patch = Patch::new(simd, shape, area, &mut buffers);
        for index in 0..patch.rows.len() {
            for [start, end] in patch.all_runs(index) {
                if start.simd_lt(end).any_true() {
                    return true;
                }
            }
        }
    }
    false
}

/// The columns and rows of each [`Patch`] of a rectangle.
#[inline(always)]
fn areas(columns: Span, rows: Span) -> impl Iterator<Item = [Span; 2]> {
    let (mut left, mut top) = (columns.start, rows.start);
    std::iter::from_fn(move || {
        let area = [
            left..columns.end.min(left + 2 * EXACT_SAMPLES / 16),
            top..rows.end.min(top + MOST_ROWS as i32),
        ];
        (left, top) = if area[0].end < columns.end {
            (area[0].end, top)
        } else {
            (columns.start, area[1].end)
        };
        area.iter().all(|span| !span.is_empty()).then_some(area)
    })
}

/// What a patch knows of each of its rows.
struct Buffers<S: Simd> {
    outer: [SampleRuns<S>; MOST_ROWS],
    inner: [SampleRuns<S>; MOST_ROWS],
    /// What a wedge leaves open. Only an inverted one has anything in the second window.
    windows: [[SampleRuns<S>; 2]; MOST_ROWS],
}

impl<S: Simd> Buffers<S> {
    #[inline(always)]
    fn new(simd: S) -> Self {
        let empty = [i16x16::splat(simd, 0); 2];
        Self {
            outer: [empty; MOST_ROWS],
            inner: [empty; MOST_ROWS],
            windows: [[empty; 2]; MOST_ROWS],
        }
    }
}

/// A shape within a few rows, and within so few columns that its samples can be counted in 16 bits.
///
/// All its runs are found before any row is drawn. A CPU overlaps the square roots of a loop
/// without branches, and need not wait for one to learn that it mispredicted a row's length.
struct Patch<'a, S: Simd> {
    shape: &'a Shape,
    runs: &'a Buffers<S>,
    wedge: Option<&'a Wedge>,
    rows: Span,
    /// The column from whose first sample all others are counted.
    origin: i32,
    /// The shape's own columns, which are the window of a whole ellipse.
    limits: SampleRuns<S>,
}

impl<'a, S: Simd> Patch<'a, S> {
    #[inline(always)]
    fn new(
        simd: S,
        shape: &'a Shape,
        [columns, rows]: [Span; 2],
        runs: &'a mut Buffers<S>,
    ) -> Self {
        let origin = columns.start.midpoint(columns.end);
        let [first, last] =
            [columns.start, columns.end].map(|column| 16 * (column - origin) as i16);
        let limits = [i16x16::splat(simd, first), i16x16::splat(simd, last)];
        let contours = [Some(&shape.outer), shape.inner.as_deref()].into_iter().flatten();
        for (contour, runs) in contours.zip([&mut runs.outer, &mut runs.inner]) {
            samples::find(simd, contour, 16 * origin, rows.start, &mut runs[..rows.len()]);
        }
        let wedge = shape.wedge();
        if let Some(wedge) = wedge {
            for (windows, row) in runs.windows.iter_mut().zip(rows.clone()) {
                let cuts = narrowed(wedge::intervals(simd, wedge, 16 * row), 16 * origin);
                let ([start, end], [first, last]) = (within(cuts, limits), limits);
                *windows = if wedge.is_inverted {
                    [[first, start], [end, last]]
                } else {
                    [[start, end], [last; 2]]
                };
            }
        }
        Self { shape, runs, wedge, rows, origin, limits }
    }

    /// The paint of row `index` in a `window`: left of the hole, and right of it.
    #[inline(always)]
    fn sides(&self, index: usize, window: SampleRuns<S>) -> [SampleRuns<S>; 2] {
        let [start, end] = within(self.runs.outer[index], window);
        if self.shape.inner.is_none() {
            return [[start, end], [end; 2]];
        }
        let hole = within(self.runs.inner[index], [start, end]);
        [[start, hole[0]], [hole[1], end]]
    }

    #[inline(always)]
    fn all_runs(&self, index: usize) -> [SampleRuns<S>; 4] {
        let whole = [self.limits, [self.limits[1]; 2]];
        let [first, second] = if self.wedge.is_some() { self.runs.windows[index] } else { whole };
        let ([a, b], [c, d]) = (self.sides(index, first), self.sides(index, second));
        [a, b, c, d]
    }

    #[inline(always)]
    fn draw(&self, brush: &Brush<S>, band: &mut Band<'_>) {
        let (pixels, width) = (&mut *band.pixels, band.width as i32);
        let first_origin = (self.rows.start - band.rows.start) * width + self.origin;
        let is_wide = matches!(self.shape.stroke, Stroke::Ring(width) if width > 6 * UNIT as i32);
        let origins =
            (0..self.rows.len()).map(|index| (index, first_origin + index as i32 * width));
        if self.wedge.is_none() && !is_wide {
            for (index, origin) in origins {
                self.draw_row(index, &self.limits, origin, brush, pixels);
            }
            return;
        }
        let count = 1 + usize::from(self.wedge.is_some_and(|wedge| wedge.is_inverted));
        // The sides of a window are straight, except in the row of the wedge's apex.
        let apex = self.wedge.map(|wedge| (wedge.line >> 4) - self.rows.start);
        for (index, origin) in origins {
            let windows = &self.runs.windows[index];
            let (first, second) = (pixels_met(&windows[0]), pixels_met(&windows[1]));
            let share_a_pixel = first.end > second.start && !first.is_empty() && !second.is_empty();
            if is_wide || apex == Some(index as i32) || share_a_pixel {
                draw_any_row(&self.all_runs(index)[..2 * count], origin, brush, pixels);
                continue;
            }
            for window in &windows[..count] {
                self.draw_row(index, window, origin, brush, pixels);
            }
        }
    }

    /// Draws a row of a fill or a thin ring, within a `window` whose sides are straight. `origin` is
    /// the index in `pixels` of its pixel in the column [`origin`](Self::origin).
    #[inline(always)]
    fn draw_row(
        &self,
        index: usize,
        window: &SampleRuns<S>,
        origin: i32,
        brush: &Brush<S>,
        pixels: &mut [u32],
    ) {
        Route::TwoEdgedRows.note();
        let (outer, is_fill) = (&self.runs.outer[index], self.shape.inner.is_none());
        let (mut reach, open) = (pixels_met(outer), pixels_met(window));
        // Away from its tip, a side is furthest out on the first line or the last.
        let ([left_tip, right_tip], row) = (&self.shape.outer.tips, self.rows.start + index as i32);
        reach.start =
            if left_tip.rows.contains(&row) { open.start } else { reach.start.max(open.start) };
        reach.end = if right_tip.rows.contains(&row) { open.end } else { reach.end.min(open.end) };
        if reach.is_empty() {
            return;
        }
        let core = if is_fill {
            intersect(&pixels_within(outer), &pixels_within(window))
        } else {
            pixels_within(&self.runs.inner[index])
        };
        let has_core = !core.is_empty();
        let middle = (reach.start + reach.end) >> 1;
        let [mut left, mut right] = if has_core {
            [core.start, core.end].map(|column| column.max(reach.start).min(reach.end))
        } else {
            [middle; 2]
        };
        if is_fill && left < right {
            ink_run(outer[0].simd, pixels, origin + left..origin + right, brush.solid);
        }
        let [one, mut other] = self.sides(index, *window);
        if is_fill {
            other = one;
        }
        // Outwards on both sides at once. The shorter one goes on with nothing to cover.
        while (left - reach.start).max(reach.end - right) > 0 {
            left -= 4;
            let mut lines = covered([one, other], [left, right]);
            if !has_core && !is_fill {
                lines += covered([other, one], [left, right]);
            }
            brush.ink_fours(pixels, [origin + left, origin + right], summed(lines));
            right += 4;
        }
    }
}

#[inline(always)]
fn within<S: Simd>([start, end]: SampleRuns<S>, [first, last]: SampleRuns<S>) -> SampleRuns<S> {
    [start.max(first).min(last), end.max(first).min(last)]
}

/// The pixels that the first line or the last has samples in.
#[inline(always)]
fn pixels_met<S: Simd>([start, end]: &SampleRuns<S>) -> Span {
    i32::from(start[0]).min(start[15].into()) >> 4
        ..(i32::from(end[0]).max(end[15].into()) + 15) >> 4
}

/// The pixels that both of those lines pass through, and so, in a convex shape, all between them.
#[inline(always)]
fn pixels_within<S: Simd>([start, end]: &SampleRuns<S>) -> Span {
    (i32::from(start[0]).max(start[15].into()) + 15) >> 4
        ..i32::from(end[0]).min(end[15].into()) >> 4
}

/// Draws a row with any number of edges, by going from each to the next.
#[inline(never)]
fn draw_any_row<S: Simd>(
    runs: &[SampleRuns<S>],
    origin: i32,
    brush: &Brush<S>,
    pixels: &mut [u32],
) {
    Route::AnyRows.note();
    let simd = runs[0][0].simd;
    simd.vectorize(
        #[inline(always)]
        || {
            let mut x = -EXACT_SAMPLES / 16 - 1;
            loop {
                // A boundary that has been passed wraps around to a huge distance.
                let mut distances = u16x16::splat(simd, u16::MAX);
                let mut in_paint = 0;
                for [start, end] in runs {
                    let [start, end] = [*start - (16 * x + 1) as i16, *end - (16 * x + 1) as i16];
                    distances =
                        distances.min(start.bitcast::<u16x16<S>>()).min(end.bitcast::<u16x16<S>>());
                    in_paint += (start ^ end).simd_lt(0).to_bitmask().count_ones();
                }
                let distance = i32::from(distances.reduce_min() as i16);
                if distance < 0 {
                    return;
                }
                let edge = x + (distance + 1) / 16;
                if in_paint != 0 && edge > x {
                    ink_run(simd, pixels, origin + x..origin + edge, brush.ink.at(16 * in_paint));
                }
                let mut lines = u8x32::splat(simd, 0);
                for &run in runs {
                    lines += covered([run; 2], [edge, edge + 4]);
                }
                brush.ink_fours(pixels, [origin + edge, origin + edge + 4], summed(lines));
                x = edge + 8;
            }
        },
    );
}

/// How many samples each of two `runs` has in the four pixels from its own of `columns`. A pixel's
/// count is spread over its four bytes.
#[inline(always)]
fn covered<S: Simd>(runs: [SampleRuns<S>; 2], columns: [i32; 2]) -> u8x32<S> {
    let (simd, [left, right]) = (runs[0][0].simd, columns.map(|column| (16 * column) as i16));
    // From here on a byte is a line, and a half of a vector is a side.
    let starts =
        runs[0][0].saturating_sub(left).saturating_narrow(runs[1][0].saturating_sub(right));
    let ends = runs[0][1].saturating_sub(left).saturating_narrow(runs[1][1].saturating_sub(right));
    let (starts, ends): (u8x32<S>, u8x32<S>) = (starts.max(0).bitcast(), ends.max(0).bitcast());
    let mut sum = u8x32::splat(simd, 0);
    // In each turn every four lines visit another pixel, and the counts are moved to its place.
    for turn in 0..4 {
        let first_samples = u8x32::from_fn(simd, |byte| ((byte / 4 + turn) % 4 * 16) as u8);
        let counts = ends.min(first_samples + 16).saturating_sub(starts.max(first_samples));
        let places = u8x32::from_fn(simd, |byte| ((byte + 16 - 4 * turn) % 16) as u8);
        sum += counts.swizzle_dyn_within_blocks(places);
    }
    sum
}

/// The sum of each pixel's four bytes, in both of its halves.
#[inline(always)]
fn summed<S: Simd>(bytes: u8x32<S>) -> u16x16<S> {
    let pairs: u16x16<S> = bytes.pairwise_widening_add();
    pairs
        + pairs
            .swizzle_dyn_within_blocks(u8x32::from_fn(bytes.simd, |byte| ((byte % 16) ^ 2) as u8))
}
