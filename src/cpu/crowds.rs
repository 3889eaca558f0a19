//! Classic outlines so many that they hide each other, drawn from the last to the first with any
//! other opaque shapes among them.
//!
//! A bit per pixel records what is already drawn. It fits the nearest cache, so a hidden
//! outline costs a few vector operations and touches no pixel.

use std::sync::OnceLock;

use fearless_simd::{Level, dispatch, prelude::*, u32x16};

use super::band::Band;
use super::brush::ink_run;
use super::layer::Layer;
use super::outlines::Outline;
use super::routes::Route;
use super::run_finder::RunFinder;
use crate::plan::Span;
use crate::scene::Ink;

/// A crowd has at least one outline for this many pixels.
const PIXELS_PER_OUTLINE: usize = 64;
/// Outlines with smaller radii fit a [`Stamp`].
const STAMP_RADII: usize = 16;
/// Rows above and below the band, and one word left and right of it, count as drawn.
/// So a stamp needs no clipping.
const MARGIN: usize = 32;

/// Whether `outlines` are many, and nearly all small: a large one is faster drawn than tested.
pub(super) fn is_crowd<'a>(outlines: impl Iterator<Item = &'a Outline>, band: &Band<'_>) -> bool {
    let many = band.pixels.len().div_ceil(PIXELS_PER_OUTLINE);
    outlines.take(many).filter(|outline| fits_stamp(outline)).count() >= many - many / 16
}

#[inline(always)]
fn fits_stamp(outline: &Outline) -> bool {
    usize::from(outline.rx.max(outline.ry)) < STAMP_RADII
}

/// An outline's bounding box, a word to a row, with the first column in the lowest bit.
type Stamp = [[u32; 16]; 2];

/// A stamp for each pair of radii, walked when a frame first needs it.
pub(super) struct Stamps(Vec<OnceLock<Stamp>>);

impl Stamps {
    pub fn new() -> Self {
        Self(vec![OnceLock::new(); STAMP_RADII * STAMP_RADII])
    }

    #[inline(always)]
    fn get<S: Simd>(&self, simd: S, outline: &Outline) -> Option<&Stamp> {
        let (rx, ry) = (usize::from(outline.rx), usize::from(outline.ry));
        fits_stamp(outline).then(|| {
            self.0[rx * STAMP_RADII + ry].get_or_init(|| {
                let mut stamp = Stamp::default();
                let in_corner = Outline { x: rx as i32, y: ry as i32, ..*outline };
                in_corner.for_each_pixel(simd, &(0..32), 32, |index| {
                    stamp.as_flattened_mut()[index / 32] |= 1 << (index % 32);
                });
                stamp
            })
        })
    }
}

/// Draws `layers`, which run from the last to the first, each in input order.
pub(super) fn draw(level: Level, band: &mut Band<'_>, layers: &[Layer<'_>], stamps: &Stamps) {
    let mut finder = RunFinder::new(band.width);
    let mut crowd = Crowd::new(band);
    for layer in layers {
        if let Some((inked, columns)) = layer.shape() {
            Route::RunsInCrowds.note();
            dispatch!(level, simd => for run in finder.find(simd, &inked.shape, &crowd.band.rows, columns).iter() {
                crowd.draw_run_below(simd, &run, inked.style.ink);
            });
        }
        dispatch!(level, simd => for outline in layer.outlines().iter().rev() {
            crowd.draw_below(simd, outline, stamps);
        });
    }
}

struct Crowd<'band, 'pixels> {
    band: &'band mut Band<'pixels>,
    /// Words of 32 pixels, column by column, so that a vector holds sixteen rows.
    drawn: Vec<u32>,
    column_len: usize,
}

impl<'band, 'pixels> Crowd<'band, 'pixels> {
    fn new(band: &'band mut Band<'pixels>) -> Self {
        let column_len = band.rows.len() + 2 * MARGIN;
        let mut drawn = vec![u32::MAX; (band.width.div_ceil(32) + 3) * column_len];
        for (column, left) in drawn.chunks_mut(column_len).skip(1).zip((0..band.width).step_by(32))
        {
            let past_canvas = u32::MAX.checked_shl((band.width - left).min(32) as u32).unwrap_or(0);
            column[MARGIN..column_len - MARGIN].fill(past_canvas);
        }
        Self { band, drawn, column_len }
    }

    /// Draws `outline`, which must touch the band, below all that is drawn so far.
    #[inline(always)]
    fn draw_below<S: Simd>(&mut self, simd: S, outline: &Outline, stamps: &Stamps) {
        let Some(stamp) = stamps.get(simd, outline) else {
            return self.test_each_pixel(simd, outline);
        };
        let left = outline.x - i32::from(outline.rx);
        let top = outline.y - i32::from(outline.ry) - self.band.rows.start;
        let (column, shift) = (left >> 5, (left & 31) as u32);
        let first_word = (column + 1) as usize * self.column_len + (top + MARGIN as i32) as usize;
        let words = &mut self.drawn[first_word..][..self.column_len + 32];

        // Per row of the stamp, the pixels that show in the word that it starts in, and in the next.
        let (upper, lower) =
            (u32x16::load_array_ref(simd, &stamp[0]), u32x16::load_array_ref(simd, &stamp[1]));
        let places = [0, 16, self.column_len, self.column_len + 16];
        let mut parts = [
            upper << shift,
            lower << shift,
            upper >> 1 >> (31 - shift),
            lower >> 1 >> (31 - shift),
        ];
        for (part, place) in parts.iter_mut().zip(places) {
            *part &= !u32x16::from_slice(simd, &words[place..][..16]);
        }
        if (parts[0] | parts[1] | parts[2] | parts[3]).simd_eq(0).all_true() {
            return;
        }
        let mut fresh = [[0; 32]; 2];
        for (number, (part, place)) in parts.into_iter().zip(places).enumerate() {
            let drawn = &mut words[place..][..16];
            (part | u32x16::from_slice(simd, drawn)).store_slice(drawn);
            part.store_slice(&mut fresh.as_flattened_mut()[16 * number..][..16]);
        }
        let mut fresh_rows = (parts[0] | parts[2]).simd_ne(0).to_bitmask() as u32
            | ((parts[1] | parts[3]).simd_ne(0).to_bitmask() as u32) << 16;
        let (pixels, width, value) =
            (&mut *self.band.pixels, self.band.width as isize, outline.value);
        while fresh_rows != 0 {
            let row = fresh_rows.trailing_zeros() as usize;
            fresh_rows &= fresh_rows - 1;
            let start = (top as isize + row as isize) * width + 32 * column as isize;
            let mut bits = u64::from(fresh[0][row]) | u64::from(fresh[1][row]) << 32;
            while bits != 0 {
                // From both ends, as most rows have one or two pixels.
                let (first, last) = (bits.trailing_zeros(), bits.ilog2());
                pixels[(start + first as isize) as usize] = value;
                pixels[(start + last as isize) as usize] = value;
                bits &= !(1 << first | 1 << last);
            }
        }
    }

    /// Inks those pixels of a `run` of indices into the band that are not drawn yet.
    #[inline(always)]
    fn draw_run_below<S: Simd>(&mut self, simd: S, run: &Span, ink: Ink) {
        let row = run.start as usize / self.band.width;
        let row_start = (row * self.band.width) as i32;
        let run = run.start - row_start..run.end - row_start;
        for left in (run.start & !31..run.end).step_by(32) {
            let word = &mut self.drawn[(left as usize / 32 + 1) * self.column_len + MARGIN + row];
            let [start, end] = [run.start, run.end].map(|x| 1_u64 << (x - left).clamp(0, 32));
            let mut fresh = (end - start) & u64::from(!*word);
            *word |= fresh as u32;
            while fresh != 0 {
                let after = fresh + (fresh & fresh.wrapping_neg());
                let own =
                    left + fresh.trailing_zeros() as i32..left + after.trailing_zeros() as i32;
                ink_run(simd, &mut self.band.pixels[row * self.band.width..], own, ink);
                fresh &= after;
            }
        }
    }

    #[inline(always)]
    fn test_each_pixel<S: Simd>(&mut self, simd: S, outline: &Outline) {
        let Band { pixels, rows, width } = self.band;
        outline.for_each_pixel(simd, rows, *width as i32, |index| {
            let (x, row) = (index % *width, index / *width);
            let word = &mut self.drawn[(x / 32 + 1) * self.column_len + MARGIN + row];
            if *word & 1 << (x % 32) == 0 {
                *word |= 1 << (x % 32);
                pixels[index] = outline.value;
            }
        });
    }
}
