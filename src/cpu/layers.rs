//! What shows in one band, and drawing it in order.

use std::hint::black_box;
use std::mem::discriminant;

use fearless_simd::Level;

use super::band::{Band, InkedPart, InkedShape};
use super::bins::{Bins, Other};
use super::outlines::{self, Arc, Outline};
use super::{coverage, crowds, smooth_outlines};
use crate::plan::{self, Contour, Occlusion, Span, intersect};
use crate::scene::Canvas;

/// The width of the cells in which hidden work is found, in pixels.
const CELL_WIDTH: i32 = 16;
/// How many shapes are fetched at a time.
const READ_AHEAD: usize = 32;

/// What a frame has learnt about its small classic outlines.
pub(super) enum Stamps {
    Plain(crowds::Stamps),
    Smooth(smooth_outlines::Stamps),
}

impl Stamps {
    pub fn new(canvas: &Canvas) -> Self {
        if canvas.is_sampled() {
            Self::Smooth(smooth_outlines::Stamps::new())
        } else {
            Self::Plain(crowds::Stamps::new())
        }
    }
}

pub(super) enum Layer<'a> {
    Outlines(&'a [Outline]),
    Arcs(&'a [Arc]),
    /// With the columns in which it may show.
    Shape(&'a InkedShape, Span),
    Part(&'a InkedPart, Span),
}

impl<'a> Layer<'a> {
    fn part(&self) -> Option<(&'a InkedPart, &Span)> {
        if let Self::Part(part, columns) = self { Some((part, columns)) } else { None }
    }

    fn arcs(&self) -> &'a [Arc] {
        if let Self::Arcs(arcs) = self { arcs } else { &[] }
    }

    fn outlines(&self) -> &'a [Outline] {
        if let Self::Outlines(outlines) = self { outlines } else { &[] }
    }
}

/// The layers of band `number` from the last to the first, less those that fills hide.
pub(super) fn visible<'a>(chunks: &'a [Bins], number: usize, band: &Band<'_>) -> Vec<Layer<'a>> {
    let all_columns = 0..band.width as i32;
    let can_hide = chunks.iter().any(|bins| bins.has_occluder);
    let mut occlusion = can_hide.then(|| Occlusion::new(all_columns.end, CELL_WIDTH));
    let mut layers = Vec::new();
    for bins in chunks.iter().rev() {
        let bin = &bins.bands[number];
        let (mut outlines, mut arcs) = (&bin.outlines[..], &bin.arcs[..]);
        for &(other, outlines_before) in bin.others.iter().rev() {
            let (earlier, later) = outlines.split_at(outlines_before as usize);
            layers.extend((!later.is_empty()).then_some(Layer::Outlines(later)));
            outlines = earlier;

            let mut shown = |shape| match &mut occlusion {
                Some(occlusion) => open_columns(shape, &band.rows, occlusion)
                    .map(|it| intersect(&it, &all_columns)),
                None => Some(all_columns.clone()),
            };
            layers.extend(match other {
                Other::Shape(index) => {
                    let shape = &bins.shapes[index as usize];
                    shown(shape).map(|columns| Layer::Shape(shape, columns))
                }
                Other::Part(index) => {
                    let part = &bins.parts[index as usize];
                    shown(&part.0).map(|columns| Layer::Part(part, columns))
                }
                Other::Arcs(first) => arcs.split_off(first as usize..).map(Layer::Arcs),
            });
            if occlusion.as_ref().is_some_and(Occlusion::is_total) {
                return layers;
            }
        }
        layers.extend((!outlines.is_empty()).then_some(Layer::Outlines(outlines)));
    }
    layers
}

/// The columns in which `shape` may show. Then records what it hides.
fn open_columns(
    InkedShape { shape, ink, .. }: &InkedShape,
    rows: &Span,
    occlusion: &mut Occlusion,
) -> Option<Span> {
    occlusion.open_cells(&shape.columns).next()?;
    let cover = shape.cover(rows);
    let first = occlusion.open_cells(&cover.reach).next()?;
    let last = occlusion.open_cells(&cover.reach).next_back()?;
    if ink.is_opaque() {
        occlusion.hide(&cover.solid);
    }
    Some(first * CELL_WIDTH..(last + 1) * CELL_WIDTH)
}

/// Draws `layers`, which run from the last to the first.
pub(super) fn draw(level: Level, layers: &[Layer<'_>], stamps: &Stamps, band: &mut Band<'_>) {
    for group in layers.chunk_by(|one, next| discriminant(one) == discriminant(next)).rev() {
        let outlines = group.iter().map(Layer::outlines);
        match (&group[0], stamps) {
            (Layer::Shape(InkedShape { smooth_ink, .. }, _), _) => {
                for block in group.rchunks(READ_AHEAD) {
                    read_ahead(block);
                    if smooth_ink.is_some() {
                        coverage::draw(level, band, shapes(block));
                    } else {
                        band.draw(level, shapes(block));
                    }
                }
            }
            (Layer::Part(..), _) => {
                for block in group.rchunks(READ_AHEAD) {
                    read_ahead(block);
                    band.draw_parts(level, block.iter().rev().filter_map(Layer::part));
                }
            }
            (Layer::Arcs(_), _) => {
                let arcs = group.iter().rev().flat_map(Layer::arcs);
                outlines::draw(level, band, arcs.map(|arc| (&arc.outline, Some(arc))));
            }
            (_, Stamps::Smooth(stamps)) => {
                smooth_outlines::draw(level, band, outlines.rev(), stamps);
            }
            (_, Stamps::Plain(stamps)) if crowds::is_crowd(outlines.clone().flatten(), band) => {
                crowds::draw(level, band, outlines, stamps);
            }
            (_, Stamps::Plain(_)) => {
                outlines::draw(level, band, outlines.rev().flatten().map(|it| (it, None)));
            }
        }
    }
}

/// A band's shapes are scattered in memory. In a loop this short their cache misses overlap.
fn read_ahead(layers: &[Layer<'_>]) {
    let whole = |it: &Contour| (it.chords.x, it.lines.start, it.rows.start, it.conic.sxy);
    for (InkedShape { shape, ink, .. }, _) in shapes(layers) {
        black_box((ink.value, shape.outer.is_interior));
    }
    for (InkedShape { shape, .. }, _) in shapes(layers).filter(|it| !it.0.shape.outer.is_interior) {
        black_box((whole(&shape.outer), shape.inner.as_deref().map(whole)));
    }
    for ((inked, arc), _) in layers.iter().filter_map(Layer::part) {
        let rows = |arc: &plan::Arc| arc.passes.each_ref().map(|side| side[1].rows.start);
        black_box((
            inked.shape.wedge.is_some(),
            arc.as_ref().map(|it| (it.extremes[0][0], rows(it))),
        ));
    }
}

/// From the first to the last.
fn shapes<'a>(layers: &'a [Layer<'a>]) -> impl Iterator<Item = (&'a InkedShape, &'a Span)> {
    layers.iter().rev().filter_map(|layer| match layer {
        Layer::Shape(shape, columns) => Some((*shape, columns)),
        Layer::Part((shape, _), columns) => Some((shape, columns)),
        Layer::Outlines(_) | Layer::Arcs(_) => None,
    })
}
