//! One band of rows, and drawing plain shapes on it.

use fearless_simd::{Level, dispatch};

use super::block::Block;
use super::brush::{fill_short_run, ink_run};
use crate::plan::{Shape, Span, intersect};
use crate::scene::{Color, Ink};
use crate::snap::Stroke;

/// Whole rows of the canvas, few enough to stay in one core's cache.
pub(super) struct Band<'a> {
    pub pixels: &'a mut [u32],
    pub rows: Span,
    pub width: usize,
}

/// The fields are ordered so that drawing an interior reads only the first two cache lines.
#[repr(C, align(64))]
pub(super) struct InkedShape {
    /// What it does to a pixel that it covers whole.
    pub ink: Ink,
    /// With straight alpha, which smooth edges need.
    pub color: Color,
    pub shape: Shape,
}

const _: () = assert!(size_of::<InkedShape>() <= 4 * 64);

impl Band<'_> {
    /// Draws the part of each shape that is in the band and within its columns.
    pub fn draw<'a>(
        &mut self,
        level: Level,
        shapes: impl Iterator<Item = (&'a InkedShape, &'a Span)>,
    ) {
        let (Self { pixels, rows, width }, mut block) = (self, Block::default());
        dispatch!(level, simd => for (&InkedShape { ref shape, ink, .. }, columns) in shapes {
            let (own_rows, top, width) = (intersect(&shape.rows, rows), rows.start, *width);
            let pixels = &mut **pixels;
            if let (Ink::Replace(value), Stroke::Hairline) = (ink, shape.stroke) {
                block.for_each_run(simd, shape, own_rows, columns, #[inline(always)] |row, run| {
                    fill_short_run(simd, &mut pixels[(row - top) as usize * width..], run, value);
                });
            } else {
                block.for_each_run(simd, shape, own_rows, columns, #[inline(always)] |row, run| {
                    ink_run(simd, &mut pixels[(row - top) as usize * width..], run, ink);
                });
            }
        });
    }
}
