//! What shows in one band, and drawing it in order.

use fearless_simd::Simd;

use super::band::Band;
use super::bins::Bins;
use super::crowds::{self, Crowd, Stamps};
use super::outlines::{Offsets, Outline};
use crate::plan::{Occlusion, Shape, Span, intersect};
use crate::scene::Ink;

/// The width of the cells in which hidden work is found, in pixels.
const CELL_WIDTH: i32 = 16;

pub(super) enum Layer<'a> {
    Outlines(&'a [Outline]),
    /// With the columns in which it may show.
    Shape(&'a (Shape, Ink), Span),
}

impl<'a> Layer<'a> {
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
        let mut outlines = &bins.bands[number].outlines[..];
        for &(index, outlines_before) in bins.bands[number].shapes.iter().rev() {
            let (earlier, later) = outlines.split_at(outlines_before as usize);
            layers.extend((!later.is_empty()).then_some(Layer::Outlines(later)));
            outlines = earlier;

            let shape = &bins.shapes[index as usize];
            let Some(occlusion) = &mut occlusion else {
                layers.push(Layer::Shape(shape, all_columns.clone()));
                continue;
            };
            if let Some(columns) = open_columns(shape, &band.rows, occlusion) {
                layers.push(Layer::Shape(shape, intersect(&columns, &all_columns)));
            }
            if occlusion.is_total() {
                return layers;
            }
        }
        layers.extend((!outlines.is_empty()).then_some(Layer::Outlines(outlines)));
    }
    layers
}

/// The columns in which `shape` may show. Then records what it hides.
fn open_columns(
    (shape, ink): &(Shape, Ink),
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
#[inline(always)]
pub(super) fn draw<S: Simd>(simd: S, layers: &[Layer<'_>], stamps: &Stamps, band: &mut Band<'_>) {
    let offsets = &mut Offsets::new();
    for group in layers
        .chunk_by(|one, next| matches!((one, next), (Layer::Outlines(_), Layer::Outlines(_))))
        .rev()
    {
        if let [Layer::Shape((shape, ink), columns)] = group {
            band.draw(simd, shape, columns, *ink);
        } else if crowds::is_crowd(group.iter().flat_map(Layer::outlines), band) {
            let mut crowd = Crowd::new(band);
            for layer in group {
                for outline in layer.outlines().iter().rev() {
                    crowd.draw_below(simd, outline, stamps, offsets);
                }
            }
        } else {
            for layer in group.iter().rev() {
                for outline in layer.outlines() {
                    outline.draw(simd, band, offsets);
                }
            }
        }
    }
}
