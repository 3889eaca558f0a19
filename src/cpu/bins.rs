//! Planning a chunk of the scene, and sorting it into bands.

use super::stamps::{self, Imprint};
use crate::plan::{Quadrant, Shape, Span, cells_touched, intersect};
use crate::scene::Ink;
use crate::snap::{Snapper, Stroke};
use crate::{Canvas, Ellipse};

/// Something to draw in a band.
#[derive(Clone, Copy)]
pub(super) enum Item {
    Imprint(Imprint),
    /// An index into [`Bins::shapes`].
    Shape(u32),
}

/// The plan of consecutive ellipses. Its allocations serve one chunk after another.
#[derive(Default)]
pub(super) struct Bins {
    pub shapes: Vec<(Shape, Ink)>,
    /// Per band, what touches it, in input order.
    pub bands: Vec<Vec<Item>>,
    /// Whether any shape is an opaque fill tall enough to hide a band.
    pub has_occluder: bool,
}

impl Bins {
    /// Plans `ellipses`, the first of which has `first_index` in its scene, for bands
    /// of `1 << band_shift` rows.
    #[inline(always)]
    pub fn plan(
        &mut self,
        ellipses: &[Ellipse],
        first_index: usize,
        canvas: &Canvas,
        band_shift: u32,
    ) {
        let canvas_rows = 0..canvas.height() as i32;
        let band_rows = 1 << band_shift;
        self.shapes.clear();
        self.bands.iter_mut().for_each(Vec::clear);
        self.bands.resize_with(cells_touched(&canvas_rows, band_rows).len(), Vec::new);
        self.has_occluder = false;

        let snapper = Snapper::new(canvas);
        for (ellipse, index) in ellipses.iter().zip(first_index..) {
            let Some(snapped) = snapper.snap(ellipse) else { continue };
            let ink = Ink::new(ellipse, index, canvas.mode());
            if ink.is_opaque()
                && let Some(outline) = Quadrant::new(&snapped, stamps::MAX_RADIUS)
                && let Some(imprint) = Imprint::new(&outline, canvas.width(), ink.value)
            {
                let rows = outline.y - outline.ry as i32..outline.y + outline.ry as i32 + 1;
                self.push(Item::Imprint(imprint), &intersect(&rows, &canvas_rows), band_shift);
            } else if let Some(shape) = Shape::new(&snapped, canvas) {
                let is_solid = matches!(shape.stroke, Stroke::Fill | Stroke::Interior);
                let is_tall = shape.outer.rows.len() > band_rows as usize;
                self.has_occluder |= ink.is_opaque() && is_solid && is_tall;
                self.push(Item::Shape(self.shapes.len() as u32), &shape.rows, band_shift);
                self.shapes.push((shape, ink));
            }
        }
    }

    #[inline(always)]
    fn push(&mut self, item: Item, rows: &Span, band_shift: u32) {
        if !rows.is_empty() {
            for band in rows.start >> band_shift..=(rows.end - 1) >> band_shift {
                self.bands[band as usize].push(item);
            }
        }
    }
}
