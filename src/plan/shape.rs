//! Any ellipse with any paint, clipped to a canvas.

use super::{Contour, Part, Span, Wedge, intersect};
use crate::scene::Canvas;
use crate::snap::{Conic, Snapped, Stroke};

/// A row of a shape is the outer contour's fill, less a hole. The hole of a hairline
/// lies between its two sides; a ring narrows that to the inner contour's fill.
#[derive(Clone, Debug)]
#[repr(C)]
pub(crate) struct Shape {
    pub stroke: Stroke,
    pub inner: Option<Box<Contour>>,
    /// Only for an arc or a sector.
    pub part: Option<Box<Part>>,
    /// The rows and columns of the canvas that may be lit; neither is empty.
    pub rows: Span,
    pub columns: Span,
    pub outer: Contour,
}

/// What a shape does to a band of rows. Each span errs on the safe side.
pub(crate) struct Cover {
    /// No canvas column outside is lit.
    pub reach: Span,
    /// The columns that are lit in every row.
    pub solid: Span,
}

impl Shape {
    /// `None` if its bounding box is off the canvas.
    #[inline(always)]
    pub fn new(ellipse: &Snapped, canvas: &Canvas) -> Option<Self> {
        Self::with_conics(ellipse, &ellipse.conics(), canvas)
    }

    #[inline(always)]
    pub fn with_conics(
        ellipse: &Snapped,
        &(outer, inner): &(Conic, Option<Conic>),
        canvas: &Canvas,
    ) -> Option<Self> {
        let stroke = ellipse.stroke;
        let outer = contour(outer, stroke == Stroke::Interior, canvas);
        let mut rows = intersect(&outer.rows, &(0..canvas.height() as i32));
        let mut columns = intersect(&outer.columns, &(0..canvas.width() as i32));
        let mut part = None;
        if let Some(ends) = ellipse.ends() {
            let own = Part::new(&ends, stroke, &outer.conic, inner.as_ref(), canvas.is_sampled());
            (rows, columns) = (intersect(&rows, &own.rows), intersect(&columns, &own.columns));
            part = Some(Box::new(own));
        }
        if rows.is_empty() || columns.is_empty() {
            return None;
        }
        let inner = inner.map(|conic| Box::new(contour(conic, false, canvas)));
        Some(Self { stroke, inner, part, rows, columns, outer })
    }

    #[inline]
    pub fn wedge(&self) -> Option<&Wedge> {
        self.part.as_ref()?.wedge.as_ref()
    }

    /// Whether it lights all that is within its curve.
    #[inline]
    pub fn is_solid(&self) -> bool {
        self.stroke.is_solid() && self.part.is_none()
    }

    #[inline]
    pub fn cover(&self, band: &Span) -> Cover {
        let (reach, core) = self.outer.reach_and_core(band);
        let reach = intersect(&reach, &self.columns);
        Cover { reach, solid: if self.is_solid() { core } else { 0..0 } }
    }
}

#[inline(always)]
fn contour(conic: Conic, is_interior: bool, canvas: &Canvas) -> Contour {
    if canvas.is_sampled() { Contour::sampled(conic) } else { Contour::new(conic, is_interior) }
}
