//! A batch of opaque hairlines: their walks claim pixels, which are then resolved.
//!
//! Its cost follows the pixels lit, where that of tiles follows the area they cross.

use std::ops::Range;

use rayon::prelude::*;
use wgpu::{BufferUsages, CommandEncoder};

use super::kernels::{Kernel, Scratch, Width};
use super::region::{Claims, Region};
use super::{arcs, quadrants};
use crate::plan::Quadrant;
use crate::scene::Ink;
use crate::snap::{Snapper, Stroke, UNIT};
use crate::{Canvas, Ellipse, Error};

/// The most steps in one piece of a walk.
pub(super) const PIECE_STEPS: usize = 32;
/// Walks are sorted into bands of this many rows, so that neighbours share their cache.
const BAND_ROWS: i32 = 16;
/// Within a band they are sorted by length, so that a workgroup finishes together.
const LENGTHS: usize = 14;
/// Fewer hairlines among other shapes are not worth a pass over the whole region.
const MIN_BATCH: usize = 4096;
/// Ellipses off the canvas add no walks, but their chunks still take memory.
const MAX_BATCH: usize = 1 << 21;
/// Outlines are a crowd once their radii add up to this many for each pixel, which is
/// about six layers deep.
const CROWD_RADII: u64 = 2;
const CHUNK_LENS: Range<usize> = 1024..1 << 15;

/// The kernels for large and small quadrants, then those for arcs of each width.
fn kernels(is_crowd: bool) -> impl Iterator<Item = (Kernel, usize)> {
    [false, true]
        .map(|both_halves| quadrants::kernel(both_halves, is_crowd))
        .into_iter()
        .chain(Width::ALL.map(|width| arcs::kernel(width, is_crowd)))
}

/// The plan of consecutive ellipses.
#[derive(Default)]
pub(super) struct Walks {
    /// The words of the walks, by band, kernel and length.
    bands: Vec<[[Vec<u32>; LENGTHS]; 2 + Width::ALL.len()]>,
    /// Each ellipse's ink.
    values: Vec<u32>,
    /// The sum of both radii of all that may show, in units.
    radii: u64,
}

impl Walks {
    /// Where to put a piece of a quadrant that takes `steps` near `row`.
    #[inline(always)]
    pub fn quadrants(&mut self, both_halves: bool, row: i32, steps: usize) -> &mut Vec<u32> {
        self.bucket(both_halves.into(), row, steps)
    }

    /// The same for an arc.
    #[inline(always)]
    pub fn arcs(&mut self, width: Width, row: i32, steps: usize) -> &mut Vec<u32> {
        self.bucket(2 + width as usize, row, steps)
    }

    #[inline(always)]
    fn bucket(&mut self, kernel: usize, row: i32, steps: usize) -> &mut Vec<u32> {
        let band = ((row.max(0) / BAND_ROWS) as usize).min(self.bands.len() - 1);
        // Exact up to eight steps, and to the nearest four from there.
        &mut self.bands[band][kernel][(steps - 1).min(6 + (steps - 1) / 4)]
    }

    /// Plans the ellipses of `chunk`, within the batch that starts at `batch_start`.
    fn plan(
        &mut self,
        scene: &[Ellipse],
        chunk: Range<usize>,
        batch_start: usize,
        canvas: &Canvas,
    ) {
        self.bands
            .resize_with(canvas.height().div_ceil(BAND_ROWS as u32) as usize, Default::default);
        self.bands.as_flattened_mut().as_flattened_mut().iter_mut().for_each(Vec::clear);
        self.values.clear();
        self.radii = 0;
        let snapper = Snapper::new(canvas);
        for (ellipse, index) in scene[chunk.clone()].iter().zip(chunk) {
            self.values.push(Ink::new(ellipse, index, canvas.mode()).value);
            let Some(snapped) = snapper.snap(ellipse) else { continue };
            self.radii += (snapped.a + snapped.b) as u64;
            let order = (index - batch_start) as u32 + 1;
            match Quadrant::new(&snapped) {
                Some(outline) => quadrants::plan(&outline, order, canvas, self),
                None => arcs::plan(&snapped.conic(), order, canvas, self),
            }
        }
    }
}

/// The allocations that serve one batch after another.
#[derive(Default)]
pub(super) struct Hairlines {
    chunks: Vec<Walks>,
    winners: Scratch,
}

impl Hairlines {
    /// The ellipses from `first` of which all that may show are opaque hairlines, up to
    /// about `budget` bytes of walks; `None` if they are too few to be a batch.
    pub fn next_batch(
        scene: &[Ellipse],
        first: usize,
        canvas: &Canvas,
        budget: usize,
    ) -> Option<Range<usize>> {
        let snapper = Snapper::new(canvas);
        let longest_side = i64::from(canvas.width().max(canvas.height()));
        // One word of the inks is not used.
        let end = scene.len().min(first + MAX_BATCH.min(budget / 4 - 1));
        let mut bytes = 0;
        for (ellipse, index) in scene[first..end].iter().zip(first..) {
            let Some(snapped) = snapper.snap(ellipse) else { continue };
            if snapped.stroke != Stroke::Hairline
                || !Ink::new(ellipse, index, canvas.mode()).is_opaque()
            {
                return (index - first >= MIN_BATCH).then_some(first..index);
            }
            let radius = (snapped.a.max(snapped.b) / UNIT).min(longest_side) as usize;
            let (regions, (_, words)) = if snapped.is_whole() {
                (2, quadrants::kernel(true, false))
            } else {
                (4, arcs::kernel(Width::Bits64, false))
            };
            bytes += (regions + 4 * radius / PIECE_STEPS) * 4 * words;
            if bytes >= budget {
                return Some(first..index + 1);
            }
        }
        Some(first..end)
    }

    /// Plans `batch` and records its walks; `None` if nothing shows.
    pub fn record(
        &mut self,
        encoder: &mut CommandEncoder,
        region: &Region<'_>,
        scene: &[Ellipse],
        batch: Range<usize>,
    ) -> Result<Option<Claims>, Error> {
        let chunk_len = batch
            .len()
            .div_ceil(4 * rayon::current_num_threads())
            .clamp(CHUNK_LENS.start, CHUNK_LENS.end);
        self.chunks.resize_with(batch.len().div_ceil(chunk_len), Walks::default);
        let canvas = &region.canvas;
        self.chunks.par_iter_mut().enumerate().for_each(|(number, walks)| {
            let start = batch.start + number * chunk_len;
            walks.plan(scene, start..batch.end.min(start + chunk_len), batch.start, canvas);
        });
        let chunks = &self.chunks;
        if chunks
            .iter()
            .all(|walks| walks.bands.as_flattened().as_flattened().iter().all(Vec::is_empty))
        {
            return Ok(None);
        }

        let winners =
            self.winners.at_least(&region.kernels.device, "ellipsograph winners", region.bytes());
        let radii: u64 = chunks.iter().map(|walks| walks.radii).sum();
        let is_crowd = radii / UNIT as u64 >= CROWD_RADII * canvas.pixel_count();
        encoder.clear_buffer(&winners, 0, Some(region.bytes()));
        for (index, kernel) in kernels(is_crowd).enumerate() {
            let latest_first =
                |band: usize| chunks.iter().rev().flat_map(move |walks| &walks.bands[band][index]);
            region.walk(
                encoder,
                kernel,
                (0..chunks[0].bands.len()).flat_map(latest_first).map(Vec::as_slice),
                &winners,
            )?;
        }
        let values = [&[0][..]].into_iter().chain(chunks.iter().map(|walks| &walks.values[..]));
        let values = region.kernels.upload("ellipsograph values", BufferUsages::STORAGE, values)?;
        Ok(Some(Claims { winners, values }))
    }
}
