//! Telling classic outlines and their arcs, which both tuned back ends draw in a faster way, from the rest.

use super::{Classic, ClassicArc, Span, intersect};
use crate::scene::{Canvas, Ellipse};
use crate::snap::{Snapped, Snapper};

pub(crate) enum Kind {
    /// It cannot light the canvas.
    Absent,
    /// A classic outline whose bounding box meets the canvas.
    Outline(Classic),
    /// An arc of a classic outline whose rows meet the canvas. A sampled canvas has none.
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
    pub fn kind(&self, ellipse: &Ellipse, takes: impl Fn(&Classic) -> bool) -> Kind {
        if let Some(classic) = Classic::quickly(ellipse, &self.snapper, self.size)
            && takes(&classic)
        {
            return Kind::Outline(classic);
        }
        let Some(snapped) = self.snapper.snap(ellipse) else { return Kind::Absent };
        let meets = |columns: &Span, rows: &Span| {
            let is_met = |span, side: u32| !intersect(span, &(0..side as i32)).is_empty();
            is_met(columns, self.size[0]) && is_met(rows, self.size[1])
        };
        match Classic::new(&snapped).filter(takes) {
            None => Kind::Other(snapped),
            Some(classic) if !meets(&classic.columns(), &classic.rows()) => Kind::Absent,
            Some(classic) if snapped.sweep.is_none() => Kind::Outline(classic),
            Some(classic) => match ClassicArc::new(classic, &snapped) {
                Some(arc) if meets(&classic.columns(), &arc.rows) => Kind::Arc(arc),
                Some(_) => Kind::Absent,
                None => Kind::Other(snapped),
            },
        }
    }
}
