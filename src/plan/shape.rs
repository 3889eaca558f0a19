//! Any ellipse with any paint, clipped to a canvas.

use super::{Contour, Span, intersect};
use crate::Canvas;
use crate::snap::{Snapped, Stroke};

/// A row of a shape is the outer contour's fill, less a hole. The hole of a hairline
/// lies between its two sides; a ring narrows that to the inner contour's fill.
#[derive(Clone, Debug)]
pub(crate) struct Shape {
    pub stroke: Stroke,
    pub outer: Contour,
    pub inner: Option<Box<Contour>>,
    /// The rows and columns of the canvas that may be lit; neither is empty.
    pub rows: Span,
    pub columns: Span,
}

/// What a shape does to a band of rows. Each span errs on the safe side.
pub(crate) struct Cover {
    /// No canvas column outside is lit.
    pub reach: Span,
    /// These columns are lit in every row.
    pub solid: Span,
    /// These columns are lit in no row.
    #[cfg_attr(not(feature = "gpu"), expect(dead_code, reason = "only tiles skip holes"))]
    pub hole: Span,
}

impl Shape {
    /// `None` if the ellipse's bounding box is off the canvas.
    #[inline]
    pub fn new(ellipse: &Snapped, canvas: &Canvas) -> Option<Self> {
        let stroke = ellipse.stroke;
        let mut outer = Contour::new(ellipse.conic(), stroke == Stroke::Interior);
        if matches!(stroke, Stroke::Fill | Stroke::Interior) {
            outer.hollow_rows = 0..0;
        }
        let rows = intersect(&outer.rows, &(0..canvas.height() as i32));
        let columns = intersect(&outer.columns, &(0..canvas.width() as i32));
        if rows.is_empty() || columns.is_empty() {
            return None;
        }
        let inner = match stroke {
            Stroke::Ring(inset) => Some(Box::new(Contour::new(ellipse.inset_conic(inset), false))),
            _ => None,
        };
        Some(Self { stroke, outer, inner, rows, columns })
    }

    #[inline]
    pub fn cover(&self, band: &Span) -> Cover {
        let (reach, core) = self.outer.reach_and_core(band);
        let reach = intersect(&reach, &self.columns);
        match (self.stroke, &self.inner) {
            (Stroke::Fill | Stroke::Interior, _) => Cover { reach, solid: core, hole: 0..0 },
            (_, None) => Cover { reach, solid: 0..0, hole: core },
            (_, Some(inner)) => {
                Cover { reach, solid: 0..0, hole: intersect(&core, &inner.reach_and_core(band).1) }
            }
        }
    }
}
