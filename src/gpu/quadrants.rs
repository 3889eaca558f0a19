//! A batch of classic outlines: planned for `walk_quadrants.wgsl`, then resolved.

use bytemuck::{Pod, Zeroable};
use rayon::prelude::*;
use wgpu::{BufferUsages, CommandEncoder};

use super::halves;
use super::kernels::{Kernel, Scratch, WORKGROUP};
use super::region::Region;
use crate::plan::{Quadrant, last_column};
use crate::scene::Ink;
use crate::snap::Snapper;
use crate::{Canvas, Ellipse, Error};

/// The most columns that one invocation walks.
const PIECE_COLUMNS: u32 = 32;
/// The most that one ellipse uploads.
const MAX_BYTES: usize =
    2 * (Quadrant::MAX_RADIUS / PIECE_COLUMNS + 1) as usize * size_of::<Piece>();
const MAX_CHUNK: usize = 4096;

/// `Piece` in `shaders/walk_quadrants.wgsl`.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Piece {
    pub centre: u32,
    pub radii: u32,
    pub course: u32,
    pub order: u32,
}

/// The plan of consecutive ellipses.
struct Chunk {
    /// By length, so that the invocations of a workgroup finish together.
    pieces: [Vec<Piece>; PIECE_COLUMNS as usize],
    /// Each ellipse's ink.
    values: Vec<u32>,
}

pub(super) struct QuadrantBatch {
    chunks: Vec<Chunk>,
    /// How many ellipses it takes from the scene.
    pub len: usize,
}

impl QuadrantBatch {
    /// Plans the scene from index `first`, for as long as all that shows is an opaque
    /// [`Quadrant`] and no buffer exceeds `budget` bytes. That may be no ellipse at all.
    pub fn plan(scene: &[Ellipse], first: usize, canvas: &Canvas, budget: usize) -> Self {
        let chunk_len = (budget / MAX_BYTES).min(MAX_CHUNK);
        let mut batch = Self { chunks: Vec::new(), len: 0 };
        let mut bytes = 0;
        // In waves, so that little is planned beyond the batch's end.
        for wave in scene[first..].chunks(8 * rayon::current_num_threads() * chunk_len) {
            let planned = batch.len;
            let chunks: Vec<_> = wave
                .par_chunks(chunk_len)
                .enumerate()
                .map(|(number, chunk)| {
                    Chunk::plan(chunk, first, planned + number * chunk_len, canvas)
                })
                .collect();
            for chunk in chunks {
                let Some(chunk) = chunk else { return batch };
                bytes += chunk.bytes();
                if bytes > budget {
                    return batch;
                }
                batch.len += chunk.values.len();
                batch.chunks.push(chunk);
            }
        }
        batch
    }

    pub fn record(
        &self,
        encoder: &mut CommandEncoder,
        region: &Region<'_>,
        scratch: &mut Scratch,
    ) -> Result<(), Error> {
        let latest_first =
            self.chunks.iter().rev().flat_map(|chunk| &chunk.pieces).map(Vec::as_slice);
        let count: usize = latest_first.clone().map(<[_]>::len).sum();
        if count == 0 {
            return Ok(());
        }
        let kernels = region.kernels;
        let pieces = kernels.upload("ellipsograph pieces", BufferUsages::STORAGE, latest_first)?;
        let values = self.chunks.iter().map(|chunk| &chunk.values[..]);
        let values = kernels.upload("ellipsograph values", BufferUsages::STORAGE, values)?;
        let winners = scratch.at_least(&kernels.device, "ellipsograph winners", region.bytes());

        encoder.clear_buffer(&winners, 0, Some(region.bytes()));
        let groups = [(count as u32).div_ceil(WORKGROUP), 1];
        region.dispatch(encoder, Kernel::WalkQuadrants, &[&pieces, &winners], groups);
        region.dispatch(
            encoder,
            Kernel::Resolve,
            &[&winners, &values, &region.pixels],
            region.pixel_groups(),
        );
        Ok(())
    }
}

impl Chunk {
    /// `None` if an ellipse of another kind may show. The batch starts at `batch_start`
    /// in the scene, and `ellipses` start `offset` into the batch.
    fn plan(
        ellipses: &[Ellipse],
        batch_start: usize,
        offset: usize,
        canvas: &Canvas,
    ) -> Option<Self> {
        let mut chunk =
            Self { pieces: Default::default(), values: Vec::with_capacity(ellipses.len()) };
        let snapper = Snapper::new(canvas);
        for (ellipse, position) in ellipses.iter().zip(offset..) {
            let ink = Ink::new(ellipse, batch_start + position, canvas.mode());
            chunk.values.push(ink.value);
            if let Some(snapped) = snapper.snap(ellipse) {
                let outline = Quadrant::new(&snapped).filter(|_| ink.is_opaque())?;
                chunk.cut(&outline, false, position as u32 + 1, canvas);
                chunk.cut(&outline, true, position as u32 + 1, canvas);
            }
        }
        Some(chunk)
    }

    /// The larger of its two uploads.
    fn bytes(&self) -> usize {
        let pieces: usize = self.pieces.iter().map(|pieces| size_of_val(&pieces[..])).sum();
        pieces.max(size_of_val(&self.values[..]))
    }

    /// Cuts one region into pieces, and keeps those with a mirror image on the canvas.
    #[inline]
    fn cut(&mut self, outline: &Quadrant, is_steep: bool, order: u32, canvas: &Canvas) {
        let mut axes =
            [(outline.x, outline.rx, canvas.width()), (outline.y, outline.ry, canvas.height())];
        if is_steep {
            axes.reverse();
        }
        let [(along, a, along_side), (across, b, across_side)] = axes;
        let switch = last_column(a, b);
        for x in (0..=switch).step_by(PIECE_COLUMNS as usize) {
            let (y, last_x) = (nearest_row(a, b, x), switch.min(x + PIECE_COLUMNS - 1));
            let lowest_y = y.saturating_sub(last_x - x);
            if shows(along, [x, last_x], along_side) && shows(across, [lowest_y, y], across_side) {
                self.pieces[(last_x - x) as usize].push(Piece {
                    centre: halves(outline.x, outline.y),
                    radii: halves(a as i32, b as i32),
                    course: x | y << 9 | last_x << 18 | u32::from(is_steep) << 27,
                    order,
                });
            }
        }
    }
}

/// Whether any pixel from `near` to `far` on either side of `centre` is within `0..side`.
#[inline]
fn shows(centre: i32, [near, far]: [u32; 2], side: u32) -> bool {
    let (near, far, side) = (near as i32, far as i32, side as i32);
    (centre + far >= 0 && centre + near < side) || (centre - near >= 0 && centre - far < side)
}

/// A walk's start value: the row nearest to the curve in column `x`, at most `a`.
///
/// Up to [`Quadrant::MAX_RADIUS`] the curve never passes within 10^-10 of a midpoint,
/// which is far more than these operations can be off by.
#[inline]
fn nearest_row(a: u32, b: u32, x: u32) -> u32 {
    if x == 0 {
        return b;
    }
    (f64::from(b) * f64::from(a * a - x * x).sqrt() / f64::from(a) + 0.5) as u32
}
