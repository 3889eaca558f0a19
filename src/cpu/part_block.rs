//! The runs of an arc or a sector in one block of rows.

use fearless_simd::{i32x16, mask32x16, prelude::*};

use super::routes::Route;
use super::rows::{self, FAR, RowRuns, contains, lanes, one_where};
use super::run_list::MOST_RUNS;
use super::wedge;
use crate::plan::{Arc, Contour, Part, Pass, Shape, Span, Wedge};
use crate::snap::Stroke;
use crate::snap::quarter::Offset;

/// Row `i` lights `starts[k][i]..ends[k][i]` for each `k` below `len`. Those runs are in order, and
/// do not overlap.
#[derive(Default)]
pub(super) struct PartBlock {
    starts: [[i32; 16]; MOST_RUNS],
    ends: [[i32; 16]; MOST_RUNS],
    len: usize,
}

impl PartBlock {
    /// The starts and the ends of a run in each row, some of which are empty.
    #[inline(always)]
    pub fn runs(&self) -> impl Iterator<Item = (&[i32; 16], &[i32; 16])> {
        self.starts.iter().zip(&self.ends).take(self.len)
    }

    /// Replaces the block's runs by those that `part` of `shape` has from `first_row` down.
    #[inline(always)]
    pub fn fill<S: Simd>(
        &mut self,
        simd: S,
        shape: &Shape,
        part: &Part,
        first_row: i32,
        columns: &Span,
    ) {
        Route::Parts.note();
        self.len = 0;
        let (contour, rows) = (&shape.outer, lanes(simd) + first_row);
        let middles = rows::crossings(simd, contour, rows * 2);
        if let Some(arc) = &part.arc {
            self.add_arc(simd, contour, arc, rows, middles, columns);
        }
        if let Some(wedge) = &part.wedge {
            let cuts = wedge::intervals(simd, wedge, first_row);
            if let Stroke::Ring(_) = shape.stroke {
                let [start, end] = rows::sides(simd, contour, rows).hole;
                let end = contains(&contour.hollow_rows, rows).select(end, start);
                let mut hole = [end; 2];
                if let Some(inner) = &shape.inner {
                    hole = rows::sides(simd, inner, rows).fill;
                }
                self.add_in_wedge([start, end.min(hole[0])], wedge, cuts, columns);
                self.add_in_wedge([start.max(hole[1].max(hole[0])), end], wedge, cuts, columns);
            } else {
                self.add_in_wedge(rows::interior(middles), wedge, cuts, columns);
            }
        }
        self.separate(simd);
    }

    /// Puts each row's runs in order, and moves them off each other.
    #[inline(always)]
    fn separate<S: Simd>(&mut self, simd: S) {
        // Sorting starts and ends on their own keeps the pixels that are in some run.
        for list in [&mut self.starts, &mut self.ends] {
            for last in 1..self.len {
                for at in (0..last).rev() {
                    let one = i32x16::load_array_ref(simd, &list[at]);
                    let next = i32x16::load_array_ref(simd, &list[at + 1]);
                    (list[at], list[at + 1]) = (one.min(next).into(), one.max(next).into());
                }
            }
        }
        for at in 1..self.len {
            let earlier_end = i32x16::load_array_ref(simd, &self.ends[at - 1]);
            self.starts[at] =
                earlier_end.max(i32x16::load_array_ref(simd, &self.starts[at])).into();
        }
    }

    #[inline(always)]
    fn add<S: Simd>(&mut self, [start, end]: RowRuns<S>, columns: &Span) {
        let start = start.max(columns.start).min(columns.end);
        let end = end.min(columns.end).max(start);
        (self.starts[self.len], self.ends[self.len]) = (start.into(), end.into());
        self.len += usize::from(start.simd_lt(end).any_true());
    }

    #[inline(always)]
    fn add_in_wedge<S: Simd>(
        &mut self,
        [start, end]: RowRuns<S>,
        wedge: &Wedge,
        cuts: RowRuns<S>,
        columns: &Span,
    ) {
        if wedge.is_inverted {
            self.add([start, end.min(cuts[0])], columns);
            self.add([start.max(cuts[1]), end], columns);
        } else {
            self.add([start.max(cuts[0]), end.min(cuts[1])], columns);
        }
    }

    #[inline(always)]
    fn add_arc<S: Simd>(
        &mut self,
        simd: S,
        contour: &Contour,
        arc: &Arc,
        rows: i32x16<S>,
        middles: [i32x16<S>; 2],
        columns: &Span,
    ) {
        let (far, tops) = (i32x16::splat(simd, FAR), rows::crossings(simd, contour, rows * 2 - 1));
        let is_near = |pass: &&Pass| pass.rows.start < rows[0] + 16 && pass.rows.end > rows[0];
        for (side, passes) in arc.passes.iter().enumerate() {
            if !passes.iter().any(|pass| is_near(&pass)) {
                continue;
            }
            let crossings = [tops[side], middles[side], tops[side].slide::<1>(FAR)];
            let quadrants = if arc.is_block {
                [[-far, far]; 2]
            } else {
                quadrant_runs(simd, contour, arc, side, rows, crossings)
            };
            for pass in passes.iter().filter(is_near) {
                let mut run = [far, -far];
                for ([start, end], within) in quadrants.into_iter().zip([&pass.upper, &pass.lower])
                {
                    let own = [start.max(within.start), end.min(within.end)];
                    run = joined(run, own, own[0].simd_lt(own[1]) & contains(&pass.rows, rows));
                }
                self.add(run, columns);
            }
        }
    }
}

#[inline(always)]
fn joined<S: Simd>(run: RowRuns<S>, more: RowRuns<S>, counts: mask32x16<S>) -> RowRuns<S> {
    [counts.select(run[0].min(more[0]), run[0]), counts.select(run[1].max(more[1]), run[1])]
}

/// The columns passed on the way to a quarter. One exactly there is left out where `open` is 1.
#[inline(always)]
fn passed<S: Simd>(quarters: i32x16<S>, open: i32x16<S>) -> RowRuns<S> {
    [(quarters + open + 3) >> 2, ((quarters - open) >> 2) + 1]
}

/// What a side lights above its tip, and what below it, from its crossings of the line above,
/// through and below each row.
#[inline(always)]
fn quadrant_runs<S: Simd>(
    simd: S,
    contour: &Contour,
    arc: &Arc,
    side: usize,
    rows: i32x16<S>,
    [top, middle, bottom]: [i32x16<S>; 3],
) -> [RowRuns<S>; 2] {
    let ([centre_x, centre_y], conic) = (contour.centre, &contour.conic);
    let [[tip_x, tip_y], [crest_x, _]] =
        arc.extremes.map(|point| point.map(Offset::from_half_units));
    let (tip_x, tip_y) = (tip_x.around(conic.x)[side], tip_y.around(conic.y)[side]);
    let (closed, far) = (i32x16::splat(simd, 0), i32x16::splat(simd, FAR));
    let tip = passed(i32x16::splat(simd, tip_x), closed);
    let tip = joined([far, -far], tip, contains(&contour.tips[side].rows, rows));
    let nearest = [
        (middle + 1 + one_where(middle.simd_lt(centre_x))) >> 2,
        ((middle + 2 - one_where(middle.simd_gt(centre_x))) >> 2) + 1,
    ];
    let lines = [
        (rows * 2 - 1, passed(top, one_where((rows * 4 - 2).simd_gt(centre_y)))),
        (rows * 2, nearest),
        (rows * 2 + 1, passed(bottom, one_where((rows * 4 + 2).simd_lt(centre_y)))),
    ];
    let met = &contour.lines;
    let quadrants = [
        (met.start..met.end.min((tip_y >> 1) + 1), contour.rows.start),
        (met.start.max((tip_y + 1) >> 1)..met.end, contour.rows.end - 1),
    ];
    let mut runs = [tip; 2];
    for ((run, (own_lines, last_row)), crest) in
        runs.iter_mut().zip(quadrants).zip(crest_x.around(conic.x))
    {
        *run = joined(*run, passed(i32x16::splat(simd, crest), closed), rows.simd_eq(last_row));
        for (line, lit) in lines {
            *run = joined(*run, lit, contains(&own_lines, line));
        }
    }
    runs
}
