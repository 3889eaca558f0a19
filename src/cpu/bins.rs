//! Planning a chunk of the scene, and sorting it into bands.

use std::ops::Range;

use super::band::InkedShape;
use super::outlines::{Arc, Outline};
use super::smooth_outlines;
use crate::plan::{
    Classic, ClassicArc, Plan, Shape, Span, Style, cells_touched, intersect, plan_all,
};
use crate::scene::{Canvas, Selection};
use crate::snap::{Conic, Snapped};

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
        self.shapes.clear();
        self.bands.resize_with(cells_touched(&all_rows, 1 << band_shift).len(), Bin::default);
        for bin in &mut self.bands {
            bin.outlines.clear();
            bin.arcs.clear();
            bin.others.clear();
        }
        self.has_occluder = false;
        plan_all(&mut Binner { bins: self, canvas: *canvas, band_shift }, selection, range, canvas)
    }

    /// The memory that the plan takes.
    pub fn bytes(&self) -> usize {
        let bin_bytes = |Bin { outlines, arcs, others }: &Bin| {
            size_of_val(&outlines[..]) + size_of_val(&arcs[..]) + size_of_val(&others[..])
        };
        size_of_val(&self.shapes[..]) + self.bands.iter().map(bin_bytes).sum::<usize>()
    }
}

struct Binner<'a> {
    bins: &'a mut Bins,
    canvas: Canvas,
    band_shift: u32,
}

impl Binner<'_> {
    /// The bins of `rows`, some of which are on the canvas.
    #[inline(always)]
    fn bins_of(&mut self, rows: &Span) -> &mut [Bin] {
        let rows = intersect(rows, &(0..self.canvas.height() as i32));
        let [first, last] = [rows.start, rows.end - 1].map(|row| (row >> self.band_shift) as usize);
        &mut self.bins.bands[first..last + 1]
    }
}

impl Plan for Binner<'_> {
    #[inline(always)]
    fn takes(&self, classic: &Classic, style: Style) -> bool {
        if self.canvas.is_sampled() {
            smooth_outlines::fits(classic, self.canvas.width())
        } else {
            style.ink.is_opaque()
        }
    }

    #[inline(always)]
    fn add_outline(&mut self, classic: &Classic, style: Style) {
        let outline = Outline::new(*classic, style.word(self.canvas.is_sampled()));
        let bins = self.bins_of(&classic.rows());
        bins[0].outlines.push(outline);
        for bin in &mut bins[1..] {
            bin.outlines.push(outline);
        }
    }

    #[inline(always)]
    fn add_arc(&mut self, arc: &ClassicArc, style: Style) {
        let outline = Outline::new(arc.whole, style.ink.value());
        for bin in self.bins_of(&arc.rows) {
            bin.add_arc(Arc { outline, progress: arc.progress, rows: arc.rows.clone() });
        }
    }

    #[inline(always)]
    fn add_other(&mut self, snapped: &Snapped, conics: &(Conic, Option<Conic>), style: Style) {
        let Some(shape) = Shape::with_conics(snapped, conics, &self.canvas) else { return };
        let side = shape.outer.rows.len().min(shape.outer.columns.len());
        self.bins.has_occluder |=
            style.ink.is_opaque() && shape.is_solid() && side >= 32.max(1 << self.band_shift);
        let other = Other::Shape(self.bins.shapes.len() as u32);
        for bin in self.bins_of(&shape.rows) {
            bin.others.push((other, bin.outlines.len() as u32));
        }
        self.bins.shapes.push(InkedShape { style, shape });
    }
}
