//! Consecutive ellipses of one kind in a band.

use super::band::InkedShape;
use super::outlines::{Arc, Outline};
use crate::plan::Span;

pub(super) enum Layer<'a> {
    Outlines(&'a [Outline]),
    Arcs(&'a [Arc]),
    /// With the columns in which it may show.
    Shape(&'a InkedShape, Span),
}

impl<'a> Layer<'a> {
    /// Whether it can be drawn below what comes after it, in a plain frame. Arcs come in numbers, and
    /// are faster drawn than tested.
    pub fn joins_crowd(&self) -> bool {
        matches!(self, Self::Outlines(_))
            || self.shape().is_some_and(|(inked, _)| inked.style.ink.is_opaque())
    }

    pub fn shape(&self) -> Option<(&'a InkedShape, &Span)> {
        if let Self::Shape(shape, columns) = self { Some((shape, columns)) } else { None }
    }

    pub fn arcs(&self) -> &'a [Arc] {
        if let Self::Arcs(arcs) = self { arcs } else { &[] }
    }

    pub fn outlines(&self) -> &'a [Outline] {
        if let Self::Outlines(outlines) = self { outlines } else { &[] }
    }
}
