//! Planning a chunk of the scene, and sorting it into bands.

use std::ops::RangeInclusive;

use super::outlines::Outline;
use crate::plan::{Quadrant, Shape, Span, cells_touched, intersect};
use crate::scene::Ink;
use crate::snap::{Snapper, Stroke};
use crate::{Canvas, Ellipse};

/// What touches one band, in input order.
#[derive(Default)]
pub(super) struct Bin {
    pub outlines: Vec<Outline>,
    /// Indices into [`Bins::shapes`], each with the number of `outlines` that come before it.
    pub shapes: Vec<(u32, u32)>,
}

/// The plan of consecutive ellipses. Its allocations serve one chunk after another.
#[derive(Default)]
pub(super) struct Bins {
    pub shapes: Vec<(Shape, Ink)>,
    pub bands: Vec<Bin>,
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
        let (all_columns, all_rows) = (0..canvas.width() as i32, 0..canvas.height() as i32);
        let bands_of = |rows: &Span| -> RangeInclusive<usize> {
            (rows.start >> band_shift) as usize..=((rows.end - 1) >> band_shift) as usize
        };
        self.shapes.clear();
        self.bands.resize_with(cells_touched(&all_rows, 1 << band_shift).len(), Bin::default);
        for bin in &mut self.bands {
            bin.outlines.clear();
            bin.shapes.clear();
        }
        self.has_occluder = false;

        let snapper = Snapper::new(canvas);
        for (ellipse, index) in ellipses.iter().zip(first_index..) {
            let Some(snapped) = snapper.snap(ellipse) else { continue };
            let ink = Ink::new(ellipse, index, canvas.mode());
            if let Some(quadrant) = Quadrant::new(&snapped).filter(|_| ink.is_opaque()) {
                let rows = intersect(&quadrant.rows(), &all_rows);
                if !rows.is_empty() && !intersect(&quadrant.columns(), &all_columns).is_empty() {
                    for bin in &mut self.bands[bands_of(&rows)] {
                        bin.outlines.push(Outline::new(quadrant, ink.value));
                    }
                }
            } else if let Some(shape) = Shape::new(&snapped, canvas) {
                let is_solid = matches!(shape.stroke, Stroke::Fill | Stroke::Interior);
                let is_tall = shape.outer.rows.len() > 1 << band_shift;
                self.has_occluder |= ink.is_opaque() && is_solid && is_tall;
                for bin in &mut self.bands[bands_of(&shape.rows)] {
                    bin.shapes.push((self.shapes.len() as u32, bin.outlines.len() as u32));
                }
                self.shapes.push((shape, ink));
            }
        }
    }

    /// The memory that the plan takes.
    pub fn bytes(&self) -> usize {
        let bin_bytes = |bin: &Bin| size_of_val(&bin.outlines[..]) + size_of_val(&bin.shapes[..]);
        size_of_val(&self.shapes[..]) + self.bands.iter().map(bin_bytes).sum::<usize>()
    }
}
