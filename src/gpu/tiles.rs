//! A batch of any ellipses: walked into runs, then combined tile by tile in input order.

use bytemuck::{Pod, Zeroable};
use rayon::prelude::*;
use wgpu::{BufferUsages, CommandEncoder};

use super::edges::{self, Edges, row_bits};
use super::halves;
use super::kernels::{Kernel, Scratch, Width};
use super::region::Region;
use crate::plan::{Occlusion, Shape, Span, cells_touched, cells_within, intersect};
use crate::scene::Ink;
use crate::snap::{Snapped, Snapper, Stroke, UNIT};
use crate::{Canvas, Ellipse, Error};

/// A tile's side, in pixels.
pub(super) const TILE: i32 = 32;
/// The most layers that one invocation applies; a deeper tile takes several rounds.
const ROUND_LAYERS: usize = 4096;
/// The most layers in a batch, which bounds the time that a submit takes.
const MAX_LAYERS: usize = 1 << 20;
pub(super) const RING: u32 = 256;

/// `Tile` in `shaders/combine_tiles.wgsl`.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Tile {
    pub position: u32,
    pub first_layer: u32,
    pub end_layer: u32,
}

/// `Layer` in `shaders/combine_tiles.wgsl`.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Layer {
    pub first_run: u32,
    pub rows: u32,
    pub value: u32,
    pub style: u32,
}

/// The plan of one row of tiles.
struct Band {
    edges: Edges,
    /// Per tile, in input order.
    layers: Vec<Vec<Layer>>,
    /// The pairs of words that its edges write.
    runs: u32,
}

pub(super) struct TileBatch {
    bands: Vec<Band>,
    /// How many ellipses it takes from the scene; at least one.
    pub len: usize,
}

impl TileBatch {
    /// Plans the scene from index `first`, for as long as its buffers fit `budget` bytes.
    pub fn plan(scene: &[Ellipse], first: usize, canvas: &Canvas, budget: usize) -> Self {
        let snapper = Snapper::new(canvas);
        let mut near = Vec::new();
        let (mut len, mut bytes, mut layers) = (0, 0, 0);
        for (ellipse, index) in scene[first..].iter().zip(first..) {
            if let Some(snapped) = snapper.snap(ellipse) {
                let (more_bytes, more_layers) = greatest_cost(&snapped, canvas);
                (bytes, layers) = (bytes + more_bytes, layers + more_layers);
                if len > 0
                    && (bytes > budget || layers > MAX_LAYERS.min(budget / size_of::<Layer>()))
                {
                    break;
                }
                near.push((snapped, Ink::new(ellipse, index, canvas.mode())));
            }
            len += 1;
        }
        let shapes: Vec<_> =
            near.par_iter().map(|(snapped, _)| Shape::new(snapped, canvas)).collect();

        let mut bins = vec![Vec::new(); cells_touched(&(0..canvas.height() as i32), TILE).len()];
        for (shape, &(_, ink)) in shapes.iter().zip(&near) {
            let Some(shape) = shape else { continue };
            for band in cells_touched(&shape.rows, TILE) {
                bins[band as usize].push((shape, ink));
            }
        }
        let bins = bins.into_par_iter().enumerate();
        let mut bands: Vec<_> =
            bins.map(|(number, bin)| Band::plan(&bin, number as i32, canvas)).collect();
        let mut runs_before = 0;
        for band in &mut bands {
            band.shift_runs(runs_before);
            runs_before += band.runs;
        }
        Self { bands, len }
    }

    pub fn record(
        &self,
        encoder: &mut CommandEncoder,
        region: &Region<'_>,
        scratch: &mut Scratch,
    ) -> Result<(), Error> {
        let run_bytes: u64 = self.bands.iter().map(|band| 8 * u64::from(band.runs)).sum();
        if run_bytes == 0 {
            return Ok(());
        }
        let kernels = region.kernels;
        let runs = scratch.at_least(&kernels.device, "ellipsograph runs", run_bytes);
        for width in Width::ALL {
            let walks = self.bands.iter().map(|band| &band.edges.0[width as usize][..]);
            region.walk(encoder, edges::kernel(width), walks, &runs)?;
        }

        let layers = self.bands.iter().flat_map(|band| &band.layers).map(Vec::as_slice);
        let layers = kernels.upload("ellipsograph layers", BufferUsages::STORAGE, layers)?;
        for round in self.rounds() {
            let tiles = kernels.upload(
                "ellipsograph tiles",
                BufferUsages::STORAGE,
                [&round[..]].into_iter(),
            )?;
            let buffers = [&tiles, &layers, &runs, &region.pixels];
            region.dispatch(encoder, Kernel::CombineTiles, &buffers, [round.len() as u32, 1]);
        }
        Ok(())
    }

    /// The tiles of each dispatch. Round `n` holds the `n`th [`ROUND_LAYERS`] of each tile.
    fn rounds(&self) -> Vec<Vec<Tile>> {
        let mut rounds: Vec<Vec<Tile>> = Vec::new();
        let mut first_layer = 0;
        for (row, band) in (0..).zip(&self.bands) {
            for (column, layers) in (0..).zip(&band.layers) {
                for (round, part) in layers.chunks(ROUND_LAYERS).enumerate() {
                    if round == rounds.len() {
                        rounds.push(Vec::new());
                    }
                    let end_layer = first_layer + part.len() as u32;
                    rounds[round].push(Tile {
                        position: halves(column, row),
                        first_layer,
                        end_layer,
                    });
                    first_layer = end_layer;
                }
            }
        }
        rounds
    }
}

/// Bounds on the bytes of an ellipse's runs, or of its edges if they usually take more,
/// and on its layers.
fn greatest_cost(ellipse: &Snapped, canvas: &Canvas) -> (usize, usize) {
    let diameter = (2 * ellipse.a.max(ellipse.b) / UNIT) as u32 + 3;
    let tiles =
        |side: u32| (diameter.div_ceil(TILE as u32) + 1).min(side.div_ceil(TILE as u32)) as usize;
    let contours = if matches!(ellipse.stroke, Stroke::Ring(_)) { 2 } else { 1 };
    let bands = tiles(canvas.height());
    let run_bytes = 8 * diameter.min(canvas.height()) as usize;
    (
        contours * run_bytes.max(2 * bands * 4 * edges::kernel(Width::Bits64).1),
        bands * tiles(canvas.width()),
    )
}

impl Band {
    fn plan(shapes: &[(&Shape, Ink)], number: i32, canvas: &Canvas) -> Self {
        let width = canvas.width() as i32;
        let rows = intersect(&(number * TILE..(number + 1) * TILE), &(0..canvas.height() as i32));
        let layers = vec![Vec::new(); cells_touched(&(0..width), TILE).len()];
        let mut band = Self { edges: Edges::default(), layers, runs: 0 };
        let mut occlusion = Occlusion::new(width, TILE);
        // Last to first, so that what is hidden is neither walked nor combined.
        for &(shape, ink) in shapes.iter().rev() {
            if occlusion.is_total() {
                break;
            }
            band.add(shape, ink, &rows, width, &mut occlusion);
        }
        band.layers.iter_mut().for_each(|layers| layers.reverse());
        band
    }

    fn add(
        &mut self,
        shape: &Shape,
        ink: Ink,
        band_rows: &Span,
        width: i32,
        occlusion: &mut Occlusion,
    ) {
        let rows = intersect(&shape.rows, band_rows);
        let is_ring = shape.inner.is_some();
        let runs_per_row = 1 + u32::from(is_ring);
        let layer = Layer {
            first_run: self.runs.wrapping_sub((rows.start - band_rows.start) as u32 * runs_per_row),
            rows: row_bits(&rows, band_rows.start),
            value: ink.value,
            style: u32::from(ink.keep) | if is_ring { RING } else { 0 },
        };
        let cover = shape.cover(band_rows);
        let hole = cells_within(&cover.hole, TILE, width);
        let mut shows = false;
        for tile in occlusion.open_cells(&cover.reach).filter(|tile| !hole.contains(tile)) {
            self.layers[tile as usize].push(layer);
            shows = true;
        }
        if !shows {
            return;
        }
        self.edges.push(&shape.outer, &rows, width, 2 * self.runs, is_ring);
        if let Some(inner) = &shape.inner {
            self.edges.push(inner, &rows, width, 2 * self.runs + 2, is_ring);
        }
        self.runs += rows.len() as u32 * runs_per_row;
        if ink.is_opaque() {
            occlusion.hide(&cover.solid);
        }
    }

    /// Bands are planned in parallel from run 0; this moves one to its place in the batch.
    fn shift_runs(&mut self, runs_before: u32) {
        self.edges.shift_runs(2 * runs_before);
        for layer in self.layers.iter_mut().flatten() {
            layer.first_run = layer.first_run.wrapping_add(runs_before);
        }
    }
}
