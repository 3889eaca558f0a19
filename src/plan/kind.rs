//! Telling classic outlines and their arcs, which both tuned back ends draw in a faster way, from the rest.

use super::{ClassicArc, Quadrant, Span, intersect};
use crate::scene::{Canvas, Ellipse};
use crate::snap::{Snapped, Snapper};

pub(crate) enum Kind {
    /// It cannot light the canvas.
    Absent,
    /// A classic outline whose bounding box meets the canvas.
    Outline(Quadrant),
    /// The same for an arc of one. A sampled canvas has none.
    Arc(ClassicArc),
    Other(Snapped),
}

/// Classifies valid ellipses for one canvas.
pub(crate) struct Classifier {
    snapper: Snapper,
    size: [u32; 2],
}

impl Classifier {
    #[inline(always)]
    pub fn new(canvas: &Canvas) -> Self {
        Self { snapper: Snapper::new(canvas), size: [canvas.width(), canvas.height()] }
    }

    /// A classic outline only counts as one if the back end `takes` it.
    #[inline(always)]
    pub fn kind(&self, ellipse: &Ellipse, takes: impl Fn(&Quadrant) -> bool) -> Kind {
        if let Some(quadrant) = Quadrant::quickly(ellipse, &self.snapper, self.size)
            && takes(&quadrant)
        {
            return Kind::Outline(quadrant);
        }
        let Some(snapped) = self.snapper.snap(ellipse) else { return Kind::Absent };
        let meets = |columns: &Span, rows: &Span| {
            let is_met = |span, side: u32| !intersect(span, &(0..side as i32)).is_empty();
            is_met(columns, self.size[0]) && is_met(rows, self.size[1])
        };
        match Quadrant::new(&snapped).filter(takes) {
            None => Kind::Other(snapped),
            Some(it) if !meets(&it.columns(), &it.rows()) => Kind::Absent,
            Some(it) if snapped.sweep.is_none() => Kind::Outline(it),
            Some(it) => match ClassicArc::new(it, &snapped) {
                Some(arc) if meets(&it.columns(), &arc.rows) => Kind::Arc(arc),
                Some(_) => Kind::Absent,
                None => Kind::Other(snapped),
            },
        }
    }
}
