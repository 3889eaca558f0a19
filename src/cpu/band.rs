//! One band of rows, and drawing plain shapes on it.

use fearless_simd::{Level, dispatch};

use super::brush::{fill_short_runs, ink_runs};
use super::run_finder::RunFinder;
use crate::plan::{Shape, Span, Style};
use crate::scene::Ink;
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
    pub style: Style,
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
        let mut finder = RunFinder::new(self.width);
        dispatch!(level, simd => for (InkedShape { style, shape }, columns) in shapes {
            let runs = finder.find(simd, shape, &self.rows, columns).iter();
            if let (Ink::Replace(value), Stroke::Hairline) = (style.ink, shape.stroke) {
                fill_short_runs(simd, self.pixels, runs, value);
            } else {
                ink_runs(simd, self.pixels, runs, style.ink);
            }
        });
    }
}
