//! The `cpu` back end: the plan drawn on all cores.
//!
//! Ellipses are planned in parallel chunks and sorted into bands of rows. Each band is
//! then drawn by one thread, so no pixel is ever shared.

mod band;
mod bins;
mod brush;
mod coverage;
mod crowds;
mod layer;
mod layers;
pub(crate) mod lit;
pub(crate) mod mask;
mod outlines;
mod part_block;
pub(crate) mod picking;
mod routes;
mod rows;
mod run_finder;
mod run_list;
pub(crate) mod runs;
mod samples;
mod smooth_outlines;
mod wedge;

use std::sync::{Mutex, PoisonError};

use fearless_simd::{Level, dispatch};
use rayon::prelude::*;

use self::band::Band;
use self::bins::Bins;
use self::layers::Frame;
use crate::error::Error;
use crate::scene::{Canvas, Selection, Source};

/// Ellipses planned at a time, and the fewest that are worth another thread.
const WAVE: usize = 1 << 17;
const MIN_CHUNK: usize = 1024;
/// A batch is drawn once its plan has grown to this size, or to this many waves.
const BATCH_BYTES: usize = 20 << 20;
const BATCH_WAVES: usize = 16;
/// The most bands in a strip, which bounds what one tall ellipse adds to a plan.
const MAX_BANDS: u32 = 64;
/// The size to aim a band at: most of a typical core's L2 cache.
const BAND_BYTES: u32 = 768 << 10;

pub(crate) struct Cpu {
    level: Level,
    chunks: Vec<Bins>,
}

impl Cpu {
    /// With the best SIMD instructions that this machine has.
    pub fn new() -> Self {
        Self { level: Level::new(), chunks: Vec::new() }
    }

    /// Draws into `pixels`, which has the size of `canvas`.
    pub fn draw(
        &mut self,
        source: &Source<'_>,
        canvas: &Canvas,
        pixels: &mut [u32],
    ) -> Result<(), Error> {
        let band_shift = band_shift(canvas);
        let strip_rows = MAX_BANDS << band_shift;
        let strips = pixels.chunks_mut(strip_rows as usize * canvas.width() as usize);
        let source = source.for_crops(strips.len())?;
        let frame = Frame::new(self.level, canvas);
        for ((_, strip), pixels) in canvas.crops(canvas.width(), strip_rows).zip(strips) {
            let mut selection = source.select(&strip);
            let (mut first, mut clear_value) = (0, canvas.clear_value());
            while first < selection.len() || clear_value.is_some() {
                let batch = self.plan_batch(&selection, &mut first, &strip, band_shift);
                // Planning stops short of an invalid ellipse, which this then names.
                selection.check_from(first)?;
                draw_batch(&frame, batch, &strip, band_shift, clear_value.take(), pixels);
            }
        }
        Ok(())
    }

    /// Plans from position `first`, which it advances, until the selection ends, the batch
    /// is full or the next wave has an invalid ellipse.
    fn plan_batch(
        &mut self,
        selection: &Selection<'_>,
        first: &mut usize,
        canvas: &Canvas,
        band_shift: u32,
    ) -> &[Bins] {
        let (level, mut planned, mut bytes) = (self.level, 0, 0);
        for start in (*first..selection.len()).step_by(WAVE).take(BATCH_WAVES) {
            let wave = start..selection.len().min(start + WAVE);
            let chunk_len = wave.len().div_ceil(4 * rayon::current_num_threads()).max(MIN_CHUNK);
            let end = planned + wave.len().div_ceil(chunk_len);
            self.chunks.resize_with(end.max(self.chunks.len()), Bins::default);
            let plan = |(number, bins): (usize, &mut Bins)| {
                let start = start + number * chunk_len;
                let range = start..wave.end.min(start + chunk_len);
                dispatch!(level, _ => bins.plan(selection, range, canvas, band_shift))
                    .then(|| bins.bytes())
            };
            let chunks = self.chunks[planned..end].par_iter_mut().enumerate();
            let Some(more_bytes) = chunks.map(plan).sum::<Option<usize>>() else { break };
            (planned, *first, bytes) = (end, wave.end, bytes + more_bytes);
            if bytes >= BATCH_BYTES {
                break;
            }
        }
        &self.chunks[..planned]
    }
}

/// The log2 of a band's rows: as many as fit the cache and leave each thread some bands.
fn band_shift(canvas: &Canvas) -> u32 {
    let cached = BAND_BYTES / 4 / canvas.width();
    let shared = canvas.height() / (2 * rayon::current_num_threads() as u32);
    let most = if canvas.is_sampled() { samples::MOST_ROWS } else { run_list::MOST_ROWS };
    cached.min(shared).clamp(16, most as u32).ilog2()
}

fn draw_batch(
    frame: &Frame,
    batch: &[Bins],
    canvas: &Canvas,
    band_shift: u32,
    clear_value: Option<u32>,
    pixels: &mut [u32],
) {
    let width = canvas.width() as usize;
    let mut bands: Vec<_> = pixels.chunks_mut(width << band_shift).enumerate().collect();
    let (band_count, threads) = (bands.len(), rayon::current_num_threads());
    // Threads keep far apart. Side by side in new memory, each would clear the same huge pages.
    bands.sort_by_key(|(number, _)| number % band_count.div_ceil(threads));
    let bands = Mutex::new(bands.into_iter());
    let next_band = || bands.lock().unwrap_or_else(PoisonError::into_inner).next();
    let work = || {
        while let Some((number, pixels)) = next_band() {
            let first_row = (number << band_shift) as i32;
            let rows = first_row..first_row + (pixels.len() / width) as i32;
            let mut band = Band { pixels, rows, width };
            let layers = layers::visible(batch, number, &band);
            if let Some(value) = clear_value {
                dispatch!(frame.level, _ => band.pixels.fill(value));
            }
            frame.draw(&layers, &mut band);
        }
    };
    let share_work = || {
        rayon::in_place_scope(|scope| {
            for _ in 1..band_count.min(threads) {
                scope.spawn(|_| work());
            }
            work();
        });
    };
    // A small frame is half drawn before a sleeping thread wakes, so the caller draws too.
    // After parallel planning the pool is awake, and the caller would only crowd it.
    if batch.len() <= 1 { share_work() } else { rayon::scope(|_| share_work()) }
}
