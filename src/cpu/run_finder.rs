//! The runs of a plain shape, whole or a part, a block of rows at a time.

use fearless_simd::{i32x16, mask32x16, prelude::*};

use super::part_block::PartBlock;
use super::routes::Route;
use super::rows::{self, RowRuns, Sides, contains, lanes};
use super::run_list::RunList;
use crate::plan::{Shape, Span, intersect};

/// Rows in a block: sixteen lanes hold the lines above and below fifteen rows.
pub(super) const BLOCK_ROWS: i32 = 15;

/// Finds the runs of one shape after another, in buffers that it reuses.
pub(super) struct RunFinder {
    list: RunList,
    block: PartBlock,
    width: i32,
}

impl RunFinder {
    /// For rows of `width` pixels.
    #[inline(always)]
    pub fn new(width: usize) -> Self {
        Self { list: RunList::new(), block: PartBlock::default(), width: width as i32 }
    }

    /// The runs that `shape` has within `columns` and at most [`MOST_ROWS`] `rows`, as indices from the
    /// first pixel of the first of those rows. No run is empty, and no pixel comes twice.
    ///
    /// [`MOST_ROWS`]: super::run_list::MOST_ROWS
    #[inline(always)]
    pub fn find<S: Simd>(
        &mut self,
        simd: S,
        shape: &Shape,
        rows: &Span,
        columns: &Span,
    ) -> &RunList {
        let Self { list, block, width } = self;
        list.clear();
        let own_rows = intersect(rows, &shape.rows);
        for first_row in own_rows.clone().step_by(BLOCK_ROWS as usize) {
            let block_rows = lanes(simd) + first_row;
            let clip = Clip {
                has_row: block_rows.simd_lt(own_rows.end.min(first_row + BLOCK_ROWS)),
                columns,
                row_starts: (block_rows - rows.start) * *width,
            };
            if let Some(part) = &shape.part {
                block.fill(simd, shape, part, first_row, columns);
                for (&starts, &ends) in block.runs() {
                    clip.add(list, [starts.simd_into(simd), ends.simd_into(simd)]);
                }
            } else {
                add_whole(simd, shape, block_rows, &clip, list);
            }
        }
        list
    }
}

/// The rows and columns of a block that are drawn, and where each row starts among the pixels.
struct Clip<'a, S: Simd> {
    has_row: mask32x16<S>,
    columns: &'a Span,
    row_starts: i32x16<S>,
}

impl<S: Simd> Clip<'_, S> {
    /// Adds to `list` what is left of a run in each row.
    #[inline(always)]
    fn add(&self, list: &mut RunList, [start, end]: RowRuns<S>) {
        let start = start.max(self.columns.start);
        let end = end.min(self.columns.end);
        let is_lit = self.has_row & start.simd_lt(end);
        list.push([self.row_starts + start, self.row_starts + end], is_lit);
    }
}

#[inline(always)]
fn add_whole<S: Simd>(
    simd: S,
    shape: &Shape,
    rows: i32x16<S>,
    clip: &Clip<'_, S>,
    list: &mut RunList,
) {
    Route::Wholes.note();
    let contour = &shape.outer;
    if contour.is_interior {
        return clip.add(list, rows::interior(rows::crossings(simd, contour, rows * 2)));
    }
    let Sides { fill: [start, end], mut hole } = rows::sides(simd, contour, rows);
    if shape.stroke.is_solid() {
        return clip.add(list, [start, end]);
    }
    if let Some(inner) = &shape.inner {
        let inner_fill = rows::sides(simd, inner, rows).fill;
        hole = [hole[0].max(inner_fill[0]), hole[1].min(inner_fill[1])];
    }
    let (hole_start, hole_end) = (hole[0].max(start), hole[1].min(end));
    let is_hollow = contains(&contour.hollow_rows, rows) & hole_start.simd_lt(hole_end);
    clip.add(list, [start, is_hollow.select(hole_start, end)]);
    clip.add(list, [is_hollow.select(hole_end, end), end]);
}
