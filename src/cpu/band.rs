//! Putting ink on one band of rows.

use fearless_simd::{Level, dispatch, i32x16, prelude::*, u16x32, u32x16};

use super::brush::by_255;
use super::block::PartBlock;
use super::rows::{BLOCK_ROWS, Block, lanes};
use crate::plan::{Arc, Shape, Span, intersect};
use crate::scene::{Ink, SmoothInk};
use crate::snap::Stroke;

const LANES: usize = 16;

/// Whole rows of the canvas, few enough to stay in one core's cache.
pub(super) struct Band<'a> {
    pub pixels: &'a mut [u32],
    pub rows: Span,
    pub width: usize,
}

/// In this order, an interior is drawn from its first two cache lines.
#[repr(C, align(64))]
pub(super) struct InkedShape {
    pub ink: Ink,
    /// On a sampled canvas this is drawn, and `ink` is what it does to a covered pixel.
    pub smooth_ink: Option<SmoothInk>,
    pub shape: Shape,
}

const _: () = assert!(size_of::<InkedShape>() <= 4 * 64);

/// An arc or a sector on a plain canvas.
pub(super) type InkedPart = (InkedShape, Option<Arc>);

impl Band<'_> {
    /// Draws the part of each shape that is in the band and within its columns.
    pub fn draw<'a>(
        &mut self,
        level: Level,
        shapes: impl Iterator<Item = (&'a InkedShape, &'a Span)>,
    ) {
        dispatch!(level, simd => for (InkedShape { shape, ink, .. }, columns) in shapes {
            self.draw_shape(simd, shape, columns, *ink);
        });
    }

    /// The same for arcs and sectors.
    pub fn draw_parts<'a>(
        &mut self,
        level: Level,
        parts: impl Iterator<Item = (&'a InkedPart, &'a Span)>,
    ) {
        let mut block = PartBlock::default();
        dispatch!(level, simd => for (part, columns) in parts {
            self.draw_part(simd, &mut block, part, columns);
        });
    }

    #[inline(always)]
    fn draw_part<S: Simd>(
        &mut self,
        simd: S,
        block: &mut PartBlock,
        (inked, arc): &InkedPart,
        columns: &Span,
    ) {
        let (shape, ink) = (&inked.shape, inked.ink);
        let rows = intersect(&shape.rows, &self.rows);
        for first_row in rows.clone().step_by(BLOCK_ROWS as usize) {
            block.fill(simd, shape, arc.as_ref(), first_row, columns);
            if !ink.is_opaque() {
                block.separate(simd);
            }
            let own_rows = (1 << (rows.end - first_row).min(BLOCK_ROWS)) - 1;
            let pixels = &mut self.pixels[(first_row - self.rows.start) as usize * self.width..];
            for (starts, ends) in block.starts.iter().zip(&block.ends).take(block.len) {
                let is_lit = i32x16::load_array_ref(simd, starts)
                    .simd_lt(i32x16::load_array_ref(simd, ends));
                let mut lit_rows = is_lit.to_bitmask() & own_rows;
                while lit_rows != 0 {
                    let row = lit_rows.trailing_zeros() as usize % 16;
                    lit_rows &= lit_rows - 1;
                    let (pixels, columns) =
                        (&mut pixels[row * self.width..], starts[row]..ends[row]);
                    if ink.is_opaque() && shape.stroke == Stroke::Hairline {
                        fill_short_run(simd, pixels, columns, ink.value);
                    } else {
                        ink_run(simd, pixels, columns, ink);
                    }
                }
            }
        }
    }

    #[inline(always)]
    fn draw_shape<S: Simd>(&mut self, simd: S, shape: &Shape, columns: &Span, ink: Ink) {
        let rows = intersect(&shape.rows, &self.rows);
        for first_row in rows.clone().step_by(BLOCK_ROWS as usize) {
            let block = Block::new(simd, shape, first_row, columns);
            let count = (rows.end - first_row).min(BLOCK_ROWS) as usize;
            let offset = (first_row - self.rows.start) as usize * self.width;
            let value = u32x16::splat(simd, ink.value);
            match ink.keep {
                0 if shape.stroke == Stroke::Hairline => {
                    self.hairline(simd, &block, count, offset, ink);
                }
                0 => self.runs(
                    simd,
                    &block,
                    count,
                    offset,
                    #[inline(always)]
                    |_| value,
                ),
                255 => self.runs(
                    simd,
                    &block,
                    count,
                    offset,
                    #[inline(always)]
                    |old| old + value,
                ),
                _ => self.runs(
                    simd,
                    &block,
                    count,
                    offset,
                    #[inline(always)]
                    |old| blended(old, ink),
                ),
            }
        }
    }

    /// Applies `combine`, which inks sixteen pixels, to the first `count` rows.
    #[inline(always)]
    fn runs<S: Simd>(
        &mut self,
        simd: S,
        block: &Block,
        count: usize,
        offset: usize,
        combine: impl Fn(u32x16<S>) -> u32x16<S> + Copy,
    ) {
        for row in 0..count {
            let pixels = &mut self.pixels[offset + row * self.width..];
            run(simd, pixels, block.start[row]..block.hole_start[row], combine);
            if block.hole_end[row] < block.end[row] {
                run(simd, pixels, block.hole_end[row]..block.end[row], combine);
            }
        }
    }

    #[inline(always)]
    fn hairline<S: Simd>(&mut self, simd: S, block: &Block, count: usize, offset: usize, ink: Ink) {
        for row in 0..count {
            let pixels = &mut self.pixels[offset + row * self.width..];
            let runs =
                [block.start[row]..block.hole_start[row], block.hole_end[row]..block.end[row]];
            for columns in runs {
                fill_short_run(simd, pixels, columns, ink.value);
            }
        }
    }
}

/// Most runs of a hairline are very short, and an opaque pixel may be stored twice. So four stores
/// draw a run of one to four pixels, with no branch on its length.
#[inline(always)]
fn fill_short_run<S: Simd>(simd: S, pixels: &mut [u32], columns: Span, value: u32) {
    let length = (columns.end - columns.start) as usize;
    if (1..=4).contains(&length) {
        let pixels = &mut pixels[columns.start as usize..][..length];
        let last = length - 1;
        for at in [0, last / 2, length / 2, last] {
            pixels[at] = value;
        }
    } else {
        fill_run(simd, pixels, columns, value);
    }
}

/// Inks `columns` of the row that `pixels` starts with.
#[inline(always)]
pub(super) fn ink_run<S: Simd>(simd: S, pixels: &mut [u32], columns: Span, ink: Ink) {
    if ink.is_opaque() {
        fill_run(simd, pixels, columns, ink.value);
    } else if ink.keep == u8::MAX {
        // A count is one number, whose bytes carry into each other.
        run(
            simd,
            pixels,
            columns,
            #[inline(always)]
            |old| old + ink.value,
        );
    } else {
        run(
            simd,
            pixels,
            columns,
            #[inline(always)]
            |old| blended(old, ink),
        );
    }
}

#[inline(always)]
fn fill_run<S: Simd>(simd: S, pixels: &mut [u32], columns: Span, value: u32) {
    let value = u32x16::splat(simd, value);
    run(
        simd,
        pixels,
        columns,
        #[inline(always)]
        |_| value,
    );
}

/// The same with `combine`, which inks sixteen pixels.
#[inline(always)]
pub(super) fn run<S: Simd>(
    simd: S,
    pixels: &mut [u32],
    columns: Span,
    combine: impl Fn(u32x16<S>) -> u32x16<S>,
) {
    let (start, end) = (columns.start as usize, columns.end as usize);
    if let Some(last) = pixels[start..end].last_chunk::<LANES>() {
        // It is read before the others are written, so it may overlap them.
        let last = combine(u32x16::load_array_ref(simd, last));
        for vector in pixels[start..end - 1].as_chunks_mut::<LANES>().0 {
            combine(u32x16::load_array_ref(simd, vector)).store_array(vector);
        }
        last.store_slice(&mut pixels[end - LANES..end]);
    } else if let Some(vector) = pixels[start..].first_chunk_mut::<LANES>() {
        let old = u32x16::load_array_ref(simd, vector);
        let is_lit = lanes(simd).simd_lt((end - start) as i32);
        is_lit.select(combine(old), old).store_array(vector);
    } else {
        let (run, mut padded) = (&mut pixels[start..end], [0; LANES]);
        padded[..run.len()].copy_from_slice(run);
        combine(padded.simd_into(simd)).store_array(&mut padded);
        run.copy_from_slice(&padded[..run.len()]);
    }
}

/// [`Ink::over`] for sixteen pixels, with a translucent ink.
#[inline(always)]
fn blended<S: Simd>(old: u32x16<S>, ink: Ink) -> u32x16<S> {
    let old: u16x32<S> = old.bitcast();
    // Added before the division, the value shares an addition with its rounding.
    let value: u16x32<S> = u32x16::splat(old.simd, ink.value).bitcast();
    let even = by_255((old & 0xff) * u16::from(ink.keep) + (value & 0xff) * 255);
    let odd = by_255((old >> 8) * u16::from(ink.keep) + (value >> 8) * 255);
    (even | odd << 8).bitcast()
}
