//! What shows in one band, and drawing it in order.

use std::hint::black_box;
use std::mem::discriminant;
use std::sync::LazyLock;

use fearless_simd::Level;

use super::band::{Band, InkedShape};
use super::bins::{Bins, Other};
use super::layer::Layer;
use super::outlines;
use super::routes::Route;
use super::{coverage, crowds, smooth_outlines};
use crate::plan::{Contour, Occlusion, Part, Span, intersect};
use crate::scene::{Canvas, Mode};

/// The width of the cells in which hidden work is found, in pixels.
const CELL_WIDTH: i32 = 16;
/// How many shapes are fetched at a time.
const READ_AHEAD: usize = 32;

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

            layers.extend(match other {
                Other::Shape(index) => {
                    let shape = &bins.shapes[index as usize];
                    let open = match &mut occlusion {
                        Some(occlusion) => open_columns(shape, &band.rows, occlusion),
                        None => Some(all_columns.clone()),
                    };
                    open.map(|columns| Layer::Shape(shape, intersect(&columns, &all_columns)))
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
    InkedShape { style, shape }: &InkedShape,
    rows: &Span,
    occlusion: &mut Occlusion,
) -> Option<Span> {
    Route::Hiding.note();
    occlusion.open_cells(&shape.columns).next()?;
    let cover = shape.cover(rows);
    let first = occlusion.open_cells(&cover.reach).next()?;
    let last = occlusion.open_cells(&cover.reach).next_back()?;
    if style.ink.is_opaque() {
        occlusion.hide(&cover.solid);
    }
    Some(first * CELL_WIDTH..(last + 1) * CELL_WIDTH)
}

/// What all bands of one frame share.
pub(super) struct Frame {
    pub level: Level,
    mode: Mode,
    stamps: Stamps,
}

/// What a frame has learnt about its small classic outlines. A frame that has none allocates nothing.
enum Stamps {
    Plain(LazyLock<crowds::Stamps>),
    Smooth(LazyLock<smooth_outlines::Stamps>),
}

impl Frame {
    pub fn new(level: Level, canvas: &Canvas) -> Self {
        let stamps = if canvas.is_sampled() {
            Stamps::Smooth(LazyLock::new(smooth_outlines::Stamps::new))
        } else {
            Stamps::Plain(LazyLock::new(crowds::Stamps::new))
        };
        Self { level, mode: canvas.mode(), stamps }
    }

    /// Draws `layers`, which run from the last to the first.
    pub fn draw(&self, layers: &[Layer<'_>], band: &mut Band<'_>) {
        for group in layers.chunk_by(|one, next| one.joins_crowd() == next.joins_crowd()).rev() {
            match &self.stamps {
                Stamps::Plain(stamps)
                    if crowds::is_crowd(group.iter().flat_map(Layer::outlines), band) =>
                {
                    Route::Crowds.note();
                    crowds::draw(self.level, band, group, stamps);
                }
                _ => self.draw_in_order(group, band),
            }
        }
    }

    fn draw_in_order(&self, layers: &[Layer<'_>], band: &mut Band<'_>) {
        let &Self { level, mode, ref stamps } = self;
        for group in layers.chunk_by(|one, next| discriminant(one) == discriminant(next)).rev() {
            let outlines = group.iter().map(Layer::outlines);
            match (&group[0], stamps) {
                (Layer::Shape(..), _) => {
                    for block in group.rchunks(READ_AHEAD) {
                        let shapes = block.iter().rev().filter_map(Layer::shape);
                        read_ahead(shapes.clone().map(|(inked, _)| inked), stamps);
                        match stamps {
                            Stamps::Plain(_) => band.draw(level, shapes),
                            Stamps::Smooth(_) => coverage::draw(level, band, mode, shapes),
                        }
                    }
                }
                (Layer::Arcs(_), _) => {
                    Route::ClassicArcs.note();
                    let arcs = group.iter().rev().flat_map(Layer::arcs);
                    outlines::draw(level, band, arcs.map(|arc| (&arc.outline, Some(arc))));
                }
                (_, Stamps::Smooth(stamps)) => {
                    Route::Stamps.note();
                    smooth_outlines::draw(level, band, mode, outlines.rev(), stamps);
                }
                (_, Stamps::Plain(_)) => {
                    Route::Outlines.note();
                    outlines::draw(
                        level,
                        band,
                        outlines.rev().flatten().map(|whole| (whole, None)),
                    );
                }
            }
        }
    }
}

/// Fetches the cache lines that drawing `shapes` will read. A band's shapes are scattered in memory,
/// and in a loop this short their cache misses overlap.
fn read_ahead<'a>(shapes: impl Iterator<Item = &'a InkedShape> + Clone, stamps: &Stamps) {
    let is_sampled = matches!(stamps, Stamps::Smooth(_));
    let curve = |of: &Contour| (of.chords.x, of.lines.start, of.rows.start, of.conic.sxy);
    let limits = |of: &Part| (of.wedge.is_some(), of.arc.as_ref().map(|arc| arc.extremes[0][0]));
    for InkedShape { style, shape } in shapes.clone() {
        black_box((style.ink, shape.outer.lines.start));
    }
    for InkedShape { shape, .. } in shapes.filter(|inked| !inked.shape.outer.is_interior) {
        black_box(shape.outer.rows.start);
        // A whole plain curve needs its conic only for a close call.
        if is_sampled || shape.part.is_some() {
            black_box(shape.outer.conic.sxy);
        }
        if let Some(inner) = &shape.inner {
            black_box(curve(inner));
        }
        if let Some(part) = &shape.part {
            black_box(limits(part));
        }
    }
}
