//! What limits an arc or a sector to a part of its ellipse.

use super::wedge::{self, Wedge};
use super::{Contour, Span, hull, intersect};
use crate::snap::ends::Ends;
use crate::snap::quadrants::{self, Point};
use crate::snap::quarter;
use crate::snap::{Conic, Stroke};

/// A part lights its arc, and those other pixels or samples of its paint that are in its wedge.
#[derive(Clone, Debug)]
pub(crate) struct Part {
    /// `None` for a hairline, and for a degenerate curve.
    pub wedge: Option<Wedge>,
    /// `None` for an interior, and on a sampled canvas.
    pub arc: Option<Arc>,
    /// No other columns and rows are lit.
    pub columns: Span,
    pub rows: Span,
}

#[derive(Clone, Debug)]
pub(crate) struct Arc {
    /// For the left side and the right. An arc that starts and ends on one side passes it twice.
    pub passes: [[Pass; 2]; 2],
    /// Whether the curve is degenerate. Each pass then lights all of its `upper` columns.
    pub is_block: bool,
    /// The curve's rightmost point and its lowest.
    pub extremes: [Point; 2],
}

/// Which pixels of one side belong to an arc, as it runs along that side once.
#[derive(Clone, Debug, Default)]
pub(crate) struct Pass {
    pub rows: Span,
    /// The columns, for the pixels of the quadrant above the side's tip and of the one below it.
    pub upper: Span,
    pub lower: Span,
}

impl Part {
    #[inline]
    pub fn new(
        ends: &Ends,
        stroke: Stroke,
        outer: &Conic,
        inner: Option<&Conic>,
        is_sampled: bool,
    ) -> Self {
        let mut part = Self { wedge: None, arc: None, columns: 0..0, rows: 0..0 };
        let block = Contour::block_of(outer).filter(|_| !is_sampled);
        if stroke != Stroke::Hairline && block.is_none() {
            part.wedge = Some(Wedge::new(outer, ends, is_sampled));
            [part.columns, part.rows] = wedge::bounds(outer, inner, ends, is_sampled);
        }
        if !is_sampled && (stroke != Stroke::Interior || block.is_some()) {
            let mut arc = Arc::new(outer, ends);
            if let Some(block) = block {
                arc.become_blocks(&block, outer, ends, stroke);
            }
            for pass in arc.passes.as_flattened() {
                part.columns = hull(&part.columns, &hull(&pass.upper, &pass.lower));
                part.rows = hull(&part.rows, &pass.rows);
            }
            part.arc = Some(arc);
        }
        part
    }
}

impl Arc {
    #[inline]
    fn new(conic: &Conic, ends: &Ends) -> Self {
        let extremes = quadrants::extremes(conic);
        let mut passes: [[Pass; 2]; 2] = Default::default();
        let (mut counts, mut last_side) = ([0; 2], None);
        for share in quadrants::shares(conic, &extremes, ends) {
            let side = usize::from(matches!(share.quadrant, 0 | 3));
            counts[side] += usize::from(last_side.replace(side) != Some(side));
            let pass = &mut passes[side][counts[side] - 1];
            pass.rows = hull(&pass.rows, &share.rows);
            *(if share.quadrant < 2 { &mut pass.lower } else { &mut pass.upper }) = share.columns;
        }
        Self { passes, is_block: false, extremes: [extremes[0], extremes[1]] }
    }

    /// A degenerate curve's outline is a `block`, of which the arc has a part. Its interior is on
    /// one line through the centre, so the wedge has all or none of each half of that.
    #[cold]
    fn become_blocks(&mut self, block: &[Span; 2], conic: &Conic, ends: &Ends, stroke: Stroke) {
        let mut of_arc = [0..0, 0..0];
        for pass in self.passes.as_flattened().iter().filter(|_| stroke != Stroke::Interior) {
            of_arc =
                [hull(&of_arc[0], &hull(&pass.upper, &pass.lower)), hull(&of_arc[1], &pass.rows)];
        }
        let of_arc = [0, 1].map(|axis| intersect(&of_arc[axis], &block[axis]));

        let (centre, axis) = ([conic.x, conic.y], usize::from(conic.syy > conic.sxx));
        let [before, after] = [-1, 1].map(|sign| {
            let mut half = conic.bounds().map(quarter::within);
            let middle = quarter::within([quarter::of(centre[axis]); 2]);
            let line = &mut half[axis];
            *line = if sign < 0 { line.start..middle.start } else { middle.end..line.end };
            (ends.holds([[sign, 0], [0, sign]][axis]) && stroke.is_solid()).then_some(half)
        });
        let middle = centre.map(|units| quarter::within([quarter::of(units); 2]));
        let middle = (ends.holds([0, 0]) && stroke.is_solid()).then_some(middle);

        let to_pass = |block: Option<[Span; 2]>| {
            let block = block.filter(|spans| spans.iter().all(|span| !span.is_empty()));
            block.map_or_else(Pass::default, |[upper, rows]| Pass { rows, upper, lower: 0..0 })
        };
        self.passes = [[Some(of_arc), before], [middle, after]].map(|side| side.map(to_pass));
        self.is_block = true;
    }
}
