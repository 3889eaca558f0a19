//! The `cpu` back end: the plan drawn on all cores.
//!
//! Ellipses are planned in parallel chunks and sorted into bands of rows. Each band is
//! then drawn by one thread, in input order, so no pixel is ever shared.

mod band;
mod bins;
pub(crate) mod rows;
mod stamps;

use fearless_simd::{Level, Simd, dispatch};
use rayon::prelude::*;

use self::band::Band;
use self::bins::{Bins, Item};
use self::stamps::Stamps;
use crate::plan::{Occlusion, Span, intersect};
use crate::{Canvas, Ellipse};

/// Ellipses planned at a time. With [`MAX_BANDS`], this bounds the plan's memory.
const BATCH: usize = 1 << 17;
const MAX_BANDS: u32 = 64;
/// The size to aim a band at: half of a typical core's L2 cache.
const BAND_BYTES: u32 = 512 << 10;
/// The width of the cells in which hidden work is found, in pixels.
const CELL_WIDTH: i32 = 16;

#[derive(Default)]
pub(crate) struct Cpu {
    chunks: Vec<Bins>,
}

impl Cpu {
    /// Draws valid `ellipses` into `pixels`, which has the size of `canvas`.
    pub fn draw(&mut self, ellipses: &[Ellipse], canvas: &Canvas, pixels: &mut [u32]) {
        let band_shift = band_shift(canvas);
        let strip_rows = MAX_BANDS << band_shift;
        let strips = pixels.chunks_mut(strip_rows as usize * canvas.width() as usize);
        let stamps = Stamps::new();
        for ((_, strip), pixels) in canvas.crops(canvas.width(), strip_rows).zip(strips) {
            let mut clear_value = canvas.clear_value();
            // An empty scene is one empty batch, which clears.
            for first in (0..ellipses.len().max(1)).step_by(BATCH) {
                let batch = &ellipses[first..ellipses.len().min(first + BATCH)];
                let chunks = self.plan(batch, first, &strip, band_shift);
                draw_bands(chunks, &stamps, &strip, band_shift, clear_value.take(), pixels);
            }
        }
    }

    fn plan(
        &mut self,
        batch: &[Ellipse],
        first: usize,
        canvas: &Canvas,
        band_shift: u32,
    ) -> &[Bins] {
        let chunk_len = batch.len().div_ceil(4 * rayon::current_num_threads()).max(1024);
        let chunk_count = batch.len().div_ceil(chunk_len);
        if self.chunks.len() < chunk_count {
            self.chunks.resize_with(chunk_count, Bins::default);
        }
        let level = Level::new();
        self.chunks.par_iter_mut().zip(batch.par_chunks(chunk_len)).enumerate().for_each(
            |(number, (bins, chunk))| {
                dispatch!(level, _ => bins.plan(chunk, first + number * chunk_len, canvas, band_shift));
            },
        );
        &self.chunks[..chunk_count]
    }
}

/// The log2 of a band's rows: as many as fit the cache and leave each thread some bands.
fn band_shift(canvas: &Canvas) -> u32 {
    let cached = BAND_BYTES / 4 / canvas.width();
    let shared = canvas.height() / (2 * rayon::current_num_threads() as u32);
    cached.min(shared).clamp(16, 64).ilog2()
}

fn draw_bands(
    chunks: &[Bins],
    stamps: &Stamps,
    canvas: &Canvas,
    band_shift: u32,
    clear_value: Option<u32>,
    pixels: &mut [u32],
) {
    let (level, width) = (Level::new(), canvas.width() as usize);
    let bands = pixels.par_chunks_mut(width << band_shift).with_max_len(1).enumerate();
    bands.for_each(|(number, pixels)| {
        let first_row = (number << band_shift) as i32;
        let rows = first_row..first_row + (pixels.len() / width) as i32;
        let band = Band { pixels, rows, width };
        dispatch!(level, simd => draw_band(simd, band, number, chunks, stamps, clear_value));
    });
}

#[inline(always)]
fn draw_band<S: Simd>(
    simd: S,
    mut band: Band<'_>,
    number: usize,
    chunks: &[Bins],
    stamps: &Stamps,
    clear_value: Option<u32>,
) {
    if let Some(value) = clear_value {
        band.pixels.fill(value);
    }
    let all_columns = 0..band.width as i32;
    if chunks.iter().any(|bins| bins.has_occluder) {
        for (bins, item, columns) in visible_items(&band, number, chunks).iter().rev() {
            draw_item(simd, &mut band, bins, item, columns, stamps);
        }
    } else {
        for bins in chunks {
            for item in &bins.bands[number] {
                draw_item(simd, &mut band, bins, item, &all_columns, stamps);
            }
        }
    }
}

#[inline(always)]
fn draw_item<S: Simd>(
    simd: S,
    band: &mut Band<'_>,
    bins: &Bins,
    item: &Item,
    columns: &Span,
    stamps: &Stamps,
) {
    match item {
        Item::Imprint(imprint) => stamps.draw(imprint, band),
        Item::Shape(index) => {
            let (shape, ink) = &bins.shapes[*index as usize];
            band.draw(simd, shape, columns, *ink);
        }
    }
}

/// The band's items from last to first, less those that later fills hide, each with
/// the columns in which it may show.
fn visible_items<'a>(
    band: &Band<'_>,
    number: usize,
    chunks: &'a [Bins],
) -> Vec<(&'a Bins, Item, Span)> {
    let all_columns = 0..band.width as i32;
    let mut occlusion = Occlusion::new(all_columns.end, CELL_WIDTH);
    let mut visible = Vec::new();
    for bins in chunks.iter().rev() {
        for &item in bins.bands[number].iter().rev() {
            if occlusion.is_total() {
                return visible;
            }
            let Item::Shape(index) = item else {
                visible.push((bins, item, all_columns.clone()));
                continue;
            };
            let (shape, ink) = &bins.shapes[index as usize];
            if occlusion.open_cells(&shape.columns).next().is_none() {
                continue;
            }
            let cover = shape.cover(&band.rows);
            let mut open = occlusion.open_cells(&cover.reach);
            let Some(first) = open.next() else { continue };
            let last = open.next_back().unwrap_or(first);
            drop(open);
            let columns = first * CELL_WIDTH..(last + 1) * CELL_WIDTH;
            visible.push((bins, item, intersect(&columns, &all_columns)));
            if ink.is_opaque() {
                occlusion.hide(&cover.solid);
            }
        }
    }
    visible
}
