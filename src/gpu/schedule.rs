//! A batch as the GPU runs it: its uniforms, the size of each buffer, and the dispatches.

use bytemuck::{Pod, Zeroable};

use super::kernels::{Kernel, Runs, Slot, WORKGROUP};
use super::layout::{self, MAX_BANDS, TILE};
use super::load::{self, PIECE_BYTES, Route, Traits};
use super::planner::Batch;
use super::records::{Curve, Outline};
use crate::scene::{Canvas, Mode};

/// As in `shaders/shared/tables.wgsl`: two counters, and two words for each band.
pub(super) const FIRST_FLOOR: u32 = 2 + 2 * MAX_BANDS as u32;
const STRIPS_IN_A_TILE: u32 = 4;
/// As in `shaders/shared/arc.wgsl`: eight shares by two kinds by sixteen lengths.
const BUCKETS_IN_A_BAND: u32 = 256;
/// Outlines are a crowd once their radii add up to this many for each pixel, which is
/// about six layers deep.
const CROWD_RADII: u64 = 2;
/// A band of a sum gets a slice for every so many pieces.
const SLICE_PIECES: u64 = 1024;

/// `Batch` in `shaders/shared/batch.wgsl`.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Uniforms {
    pub corner: [u32; 2],
    pub size: [u32; 2],
    pub stride: u32,
    pub blank: u32,
    pub is_blank: u32,
    pub records: u32,
    pub pieces: u32,
    pub slices: u32,
    pub band_bits: u32,
    pub band_words: u32,
    pub strip_bits: u32,
    pub strip_words: u32,
    pub claim_width: u32,
    pub record_words: u32,
}

pub(super) struct Schedule {
    pub uniforms: Uniforms,
    /// The bytes that it uses of each [`Slot`].
    pub sizes: [u64; Slot::ALL.len()],
    /// The buffers that must start as zeros.
    pub cleared: Vec<Slot>,
    pub dispatches: Vec<(Kernel, [u32; 3])>,
}

impl Schedule {
    /// For `region`, whose first pixel is at `corner` in the target.
    pub fn new(batch: &Batch<'_>, region: &Canvas, corner: [u32; 2]) -> Self {
        let (load, size) = (batch.load, [region.width(), region.height()]);
        let record_bytes = match batch.route {
            Route::Outlines => size_of::<Outline>(),
            Route::Curves => size_of::<Curve>(),
        };
        let uniforms = Uniforms {
            corner,
            size,
            stride: layout::stride(size[0]),
            blank: region.blank(),
            is_blank: u32::from(batch.is_first && region.clear_value().is_some()),
            records: load.record_bytes as u32 / record_bytes as u32,
            pieces: load.pieces as u32,
            record_words: record_bytes as u32 / 4,
            ..Uniforms::zeroed()
        };
        let has_claims =
            load.record_bytes > 0 && !load.traits.has(Traits::AREA | Traits::TRANSLUCENT);
        let sizes = Slot::ALL.map(|slot| match slot {
            Slot::Batch => size_of::<Uniforms>() as u64,
            Slot::Records => load.record_bytes,
            // Each route lays out tables of its own.
            Slot::Tables => 0,
            Slot::Pieces => PIECE_BYTES * load.pieces,
            Slot::Runs => load.run_bytes,
            Slot::Winners if !has_claims => 0,
            Slot::Pixels | Slot::Winners => layout::padded_bytes(size),
        });
        let mut schedule =
            Self { uniforms, sizes, cleared: vec![Slot::Tables], dispatches: Vec::new() };
        schedule.cleared.extend(has_claims.then_some(Slot::Winners));
        if batch.route == Route::Outlines {
            schedule.walk_outlines(batch, region);
        } else {
            schedule.walk_curves(batch, region);
            if has_claims { schedule.claim_runs() } else { schedule.combine_tiles(batch, region) }
        }
        let fours = [uniforms.stride / 64, size[1].div_ceil(4), 1];
        if batch.is_last {
            let is_color = region.mode() == Mode::Color;
            schedule.dispatches.push((Kernel::Store { is_color, has_claims }, fours));
        } else if has_claims {
            schedule.dispatches.push((Kernel::Resolve, fours));
        }
        schedule
    }

    /// Adds `kernel` with `count` invocations, in each of `rows`.
    fn over(&mut self, kernel: Kernel, count: u32, rows: u32) {
        self.dispatches.push((kernel, [count.div_ceil(WORKGROUP), rows, 1]));
    }

    fn walk_outlines(&mut self, batch: &Batch<'_>, region: &Canvas) {
        let Uniforms { records, pieces, size, .. } = self.uniforms;
        let is_crowd = batch.load.work >= CROWD_RADII * region.pixel_count();
        let bands = layout::tiles(size)[1];
        self.sizes[Slot::Tables as usize] = 4 * u64::from(2 + bands * BUCKETS_IN_A_BAND);
        for (is_small, kind) in [(false, Traits::LARGE), (true, Traits::SMALL)] {
            if batch.load.traits.has(kind) {
                self.over(Kernel::CutOutlines { is_small, is_counting: true }, records, 1);
                self.over(Kernel::PlaceBuckets { is_small }, bands * WORKGROUP, 1);
                self.over(Kernel::CutOutlines { is_small, is_counting: false }, records, 1);
                self.over(Kernel::WalkOutlines { is_small, is_crowd }, pieces, 1);
            }
        }
    }

    fn walk_curves(&mut self, batch: &Batch<'_>, region: &Canvas) {
        let Uniforms { records, pieces, size, .. } = self.uniforms;
        let [columns, bands] = layout::tiles(size);
        let (band_words, strip_words) = (records.div_ceil(32), pieces.div_ceil(32));
        let band_bits = FIRST_FLOOR + bands * columns;
        let strip_bits = band_bits + bands * band_words;
        self.uniforms =
            Uniforms { band_bits, band_words, strip_bits, strip_words, ..self.uniforms };
        self.sizes[Slot::Tables as usize] =
            4 * u64::from(strip_bits + STRIPS_IN_A_TILE * columns * strip_words);
        if records == 0 {
            return;
        }
        let (traits, is_sampled) = (batch.load.traits, region.is_sampled());
        self.over(Kernel::BinBands, records, 1);
        self.over(Kernel::OrderPieces, bands * WORKGROUP, 1);
        if traits.has(Traits::LARGE_FILL) && traits.has(Traits::OPAQUE) {
            self.over(Kernel::Hide, pieces, 1);
        }
        self.over(Kernel::BinTiles { is_sampled }, pieces, 1);
        let curves = 1 + u32::from(traits.has(Traits::RING));
        for (is_wide, kind) in [(false, Traits::SMALL), (true, Traits::LARGE)] {
            if traits.has(kind) {
                let is_mirrored = is_sampled && traits.are_mirrored();
                let sides = if is_mirrored { pieces } else { 2 * pieces };
                self.over(Kernel::Walk { is_sampled, is_wide, is_mirrored }, sides, curves);
            }
        }
    }

    fn claim_runs(&mut self) {
        let invocations = self.uniforms.pieces * TILE;
        let rows = invocations.div_ceil(WORKGROUP << 15);
        self.uniforms.claim_width = invocations.div_ceil(rows).next_multiple_of(WORKGROUP);
        self.over(Kernel::ClaimRuns, self.uniforms.claim_width, rows);
    }

    fn combine_tiles(&mut self, batch: &Batch<'_>, region: &Canvas) {
        let [columns, bands] = layout::tiles(self.uniforms.size);
        let [has_rings, has_opaque, has_translucent] =
            [Traits::RING, Traits::OPAQUE, Traits::TRANSLUCENT].map(|it| batch.load.traits.has(it));
        let runs = if region.is_sampled() {
            Runs::Samples {
                has_solid_tiles: batch.load.traits.has(Traits::LARGE_FILL),
                is_mirrored: batch.load.traits.are_mirrored(),
            }
        } else {
            Runs::Pixels { has_rings, has_opaque, has_translucent }
        };
        let slices =
            (batch.load.depth.div_ceil(SLICE_PIECES) as u32).clamp(1, load::most_slices(region));
        self.uniforms.slices = slices;
        let kernel = if load::is_sum(region) {
            self.cleared.extend((self.uniforms.is_blank != 0).then_some(Slot::Pixels));
            Kernel::SumTiles(runs)
        } else {
            Kernel::CombineTiles(runs)
        };
        self.dispatches.push((kernel, [columns / 2, bands, slices]));
    }
}
