//! Planning a chunk of the scene, and sorting it into bands.

use std::ops::Range;

use super::band::InkedShape;
use super::outlines::{Arc, Outline};
use super::smooth_outlines;
use crate::plan::{Classic, Classifier, Kind, Shape, Span, cells_touched, intersect};
use crate::scene::{Canvas, Ink, Selection};

/// What touches one band, in input order.
#[derive(Default)]
pub(super) struct Bin {
    pub outlines: Vec<Outline>,
    pub arcs: Vec<Arc>,
    /// Each with the number of `outlines` that come before it.
    pub others: Vec<(Other, u32)>,
}

#[derive(Clone, Copy)]
pub(super) enum Other {
    /// An index into [`Bins::shapes`].
    Shape(u32),
    /// The first of some [`Bin::arcs`] that follow each other.
    Arcs(u32),
}

impl Bin {
    #[inline(always)]
    fn add_arc(&mut self, arc: Arc) {
        let outlines = self.outlines.len() as u32;
        if !matches!(self.others.last(), Some(&(Other::Arcs(_), before)) if before == outlines) {
            self.others.push((Other::Arcs(self.arcs.len() as u32), outlines));
        }
        self.arcs.push(arc);
    }
}

/// The plan of consecutive ellipses. Its allocations serve one chunk after another.
#[derive(Default)]
pub(super) struct Bins {
    pub shapes: Vec<InkedShape>,
    pub bands: Vec<Bin>,
    /// Whether any shape is an opaque fill large enough to hide part of a band.
    pub has_occluder: bool,
}

impl Bins {
    /// Plans `range` of `selection` for bands of `1 << band_shift` rows; false if one of them
    /// is invalid.
    #[inline(always)]
    pub fn plan(
        &mut self,
        selection: &Selection<'_>,
        range: Range<usize>,
        canvas: &Canvas,
        band_shift: u32,
    ) -> bool {
        let all_rows = 0..canvas.height() as i32;
        let bands_of = |rows: &Span| -> Range<usize> {
            (rows.start >> band_shift) as usize..((rows.end - 1) >> band_shift) as usize + 1
        };
        self.shapes.clear();
        self.bands.resize_with(cells_touched(&all_rows, 1 << band_shift).len(), Bin::default);
        for bin in &mut self.bands {
            bin.outlines.clear();
            bin.arcs.clear();
            bin.others.clear();
        }
        self.has_occluder = false;

        let classifier = Classifier::new(canvas);
        let is_sampled = canvas.is_sampled();
        selection.all(
            range,
            #[inline(always)]
            |ellipse, index| {
                let ink = Ink::new(ellipse, index, canvas.mode());
                let takes = |classic: &Classic| {
                    if is_sampled {
                        smooth_outlines::fits(classic, canvas.width())
                    } else {
                        ink.is_opaque()
                    }
                };
                let snapped = match classifier.kind(ellipse, takes) {
                    Kind::Absent => return true,
                    Kind::Outline(classic) => {
                        let straight = u32::from_le_bytes(ellipse.color().to_rgba());
                        let value = if is_sampled { straight } else { ink.value() };
                        let outline = Outline::new(classic, value);
                        let touched = bands_of(&intersect(&classic.rows(), &all_rows));
                        self.bands[touched.start].outlines.push(outline);
                        for bin in &mut self.bands[touched.start + 1..touched.end] {
                            bin.outlines.push(outline);
                        }
                        return true;
                    }
                    Kind::Arc(arc) => {
                        for bin in &mut self.bands[bands_of(&intersect(&arc.rows, &all_rows))] {
                            let outline = Outline::new(arc.whole, ink.value());
                            bin.add_arc(Arc {
                                outline,
                                progress: arc.progress,
                                rows: arc.rows.clone(),
                            });
                        }
                        return true;
                    }
                    Kind::Other(snapped) => snapped,
                };
                if let Some(shape) = Shape::new(&snapped, canvas) {
                    let is_large = shape.outer.rows.len().min(shape.outer.columns.len())
                        >= 32.max(1 << band_shift);
                    self.has_occluder |= ink.is_opaque() && shape.is_solid() && is_large;
                    let other = Other::Shape(self.shapes.len() as u32);
                    for bin in &mut self.bands[bands_of(&shape.rows)] {
                        bin.others.push((other, bin.outlines.len() as u32));
                    }
                    self.shapes.push(InkedShape { ink, color: ellipse.color(), shape });
                }
                true
            },
        )
    }

    /// The memory that the plan takes.
    pub fn bytes(&self) -> usize {
        let bin_bytes = |Bin { outlines, arcs, others }: &Bin| {
            size_of_val(&outlines[..]) + size_of_val(&arcs[..]) + size_of_val(&others[..])
        };
        size_of_val(&self.shapes[..]) + self.bands.iter().map(bin_bytes).sum::<usize>()
    }
}
