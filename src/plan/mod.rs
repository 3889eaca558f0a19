//! The planner: what the tuned back ends know about an ellipse before they draw it.
//!
//! An opaque hairline with whole numbers becomes a [`Classic`], the classic walk with
//! its two region switches, or a [`ClassicArc`] of that. Any ellipse can become a [`Shape`], which
//! is at most two runs of pixels in each row. An arc or a sector is a shape that a [`Part`] limits.

mod classic;
mod classic_arc;
mod contour;
mod fit;
mod occlusion;
mod part;
mod planner;
mod shape;
mod wedge;

pub(crate) use classic::{Classic, last_column};
pub(crate) use classic_arc::{ClassicArc, Progress, QUARTER_TURN};
pub(crate) use contour::{Chords, Contour};
pub(crate) use occlusion::Occlusion;
pub(crate) use part::{Arc, Part, Pass};
pub(crate) use planner::{Plan, Style, plan_all};
pub(crate) use shape::Shape;
pub(crate) use wedge::{Ray, Wedge};

pub(crate) use crate::snap::Span;

#[inline]
pub(crate) fn intersect(left: &Span, right: &Span) -> Span {
    left.start.max(right.start)..left.end.min(right.end)
}

/// The shortest span that holds both.
#[inline]
pub(crate) fn hull(left: &Span, right: &Span) -> Span {
    match (left.is_empty(), right.is_empty()) {
        (true, _) => right.clone(),
        (_, true) => left.clone(),
        _ => left.start.min(right.start)..left.end.max(right.end),
    }
}

/// The cells of `size` pixels that hold some of `span`, which must not start below zero.
#[inline]
pub(crate) fn cells_touched(span: &Span, size: i32) -> Span {
    if span.is_empty() { 0..0 } else { span.start / size..(span.end + size - 1) / size }
}

/// The cells of `size` pixels that lie within `span`, on an axis `side` pixels long.
#[inline]
pub(crate) fn cells_within(span: &Span, size: i32, side: i32) -> Span {
    let end = if span.end >= side { side + size - 1 } else { span.end.max(0) };
    (span.start.max(0) + size - 1) / size..end / size
}
