//! A batch as the GPU runs it: its uniforms, the size of each buffer, and the dispatches.

use bytemuck::{Pod, Zeroable};

use super::kernels::{Kernel, Shapes, Slot, WORKGROUP};
use super::layout::{self, MAX_BANDS, STAMP_SLOTS, STAMPS, TILE};
use super::load::{self, ITEM_BYTES, Load, Traits};
use super::planner::Batch;
use crate::scene::{Canvas, Mode};

/// As in `shaders/shared/tables.wgsl`: eight words of counters, and two words for each band.
pub(super) const FIRST_TILE: u32 = 8 + 2 * MAX_BANDS as u32;
/// As in `shaders/shared/leg.wgsl`: eight shares by two kinds by sixteen lengths.
const BUCKETS_IN_A_BAND: u32 = 256;
/// As in `shaders/shared/layer.wgsl`: the most invocations that go through layers or masks.
pub(super) const LANES: u32 = 1 << 16;
/// Outlines are a crowd once their radii add up to this many for each pixel, which is
/// about six layers deep.
const CROWD_RADII: u64 = 2;
/// A band of counts gets a slice for every so many pieces.
const SLICE_PIECES: u32 = 1024;

/// `Batch` in `shaders/shared/batch.wgsl`.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Uniforms {
    pub corner: [u32; 2],
    pub size: [u32; 2],
    pub stride: u32,
    pub blank: u32,
    pub is_blank: u32,
    pub cells: u32,
    pub pieces: u32,
    pub slices: u32,
    pub claim_width: u32,
    pub mask_slots: u32,
    pub stamp_slots: u32,
    pub buckets: u32,
    pub stamps: u32,
    pub band_bits: u32,
    pub strip_bits: u32,
    pub block_bits: u32,
    pub band_words: u32,
    pub strip_words: u32,
}

impl Uniforms {
    /// Places the sections of `tables` at whole fours of words, and returns its words.
    fn lay_out_tables(&mut self, load: &Load, is_sampled: bool) -> u32 {
        let [columns, bands] = layout::tiles(self.size);
        let when = |is_needed: bool, words: u32| u32::from(is_needed) * words;
        self.band_words = when(load.pieces > 0, load.cells.div_ceil(32));
        self.strip_words = load.pieces.div_ceil(32);
        let strips = columns * if is_sampled { 1 } else { 4 };
        let has_legs = load.small_legs + load.large_legs > 0;
        let mut end = (FIRST_TILE + 3 * bands * columns).next_multiple_of(4);
        for (start, words) in [
            (&mut self.buckets, when(has_legs, bands * BUCKETS_IN_A_BAND)),
            (&mut self.stamps, when(self.stamp_slots > 0, STAMPS)),
            (&mut self.band_bits, bands * self.band_words),
            (&mut self.strip_bits, strips * self.strip_words),
            (&mut self.block_bits, 64 * load.layers.div_ceil(32)),
        ] {
            (*start, end) = (end, end + words.next_multiple_of(4));
        }
        end
    }
}

pub(super) struct Schedule {
    pub uniforms: Uniforms,
    /// The bytes that it uses of each [`Slot`].
    pub sizes: [u64; Slot::ALL.len()],
    /// The buffers that must start with zeros, and how many bytes of them.
    pub cleared: Vec<(Slot, u64)>,
    pub dispatches: Vec<(Kernel, [u32; 3])>,
    pub is_sampled: bool,
    /// Whether it writes the target.
    pub stores: bool,
}

impl Schedule {
    /// For `region`, whose first pixel is at `corner` in the target.
    pub fn new(batch: &Batch<'_>, region: &Canvas, corner: [u32; 2]) -> Self {
        let (load, size) = (&batch.load, [region.width(), region.height()]);
        let stamp_slots = u32::from(load.traits.has(Traits::STAMPED)) * STAMP_SLOTS;
        let mut uniforms = Uniforms {
            corner,
            size,
            stride: layout::stride(size[0]),
            blank: region.blank(),
            is_blank: u32::from(batch.is_first && region.clear_value().is_some()),
            cells: load.cells,
            pieces: load.pieces,
            // A stamp's masks have a slot for their order, and another for themselves.
            mask_slots: 2 * stamp_slots + load.masks,
            stamp_slots,
            ..Uniforms::zeroed()
        };
        let table_words = uniforms.lay_out_tables(load, region.is_sampled());
        let legs = load.small_legs.max(load.large_legs);
        let has_claims = legs > 0 || load.traits.has(Traits::CLAIMS);
        let items = |count: u32| ITEM_BYTES * u64::from(count);
        let sizes = Slot::ALL.map(|slot| match slot {
            Slot::Batch => size_of::<Uniforms>() as u64,
            Slot::Records => items(load.cells),
            Slot::Tables => 4 * u64::from(table_words),
            Slot::Pieces => items(load.pieces + load.runs),
            Slot::Legs => items(legs),
            Slot::Winners if !has_claims => 0,
            Slot::Pixels | Slot::Winners => layout::padded_bytes(size),
            Slot::Layers => items(load.layers),
            Slot::Masks => items(uniforms.mask_slots),
        });
        let mut schedule = Self {
            uniforms,
            sizes,
            cleared: vec![(Slot::Tables, 4 * u64::from(uniforms.block_bits))],
            dispatches: Vec::new(),
            is_sampled: region.is_sampled(),
            stores: batch.is_last,
        };
        schedule.cleared.extend(has_claims.then_some((Slot::Winners, layout::padded_bytes(size))));
        if matches!(region.mode(), Mode::Count | Mode::Coverage) && uniforms.is_blank != 0 {
            schedule.cleared.push((Slot::Pixels, layout::padded_bytes(size)));
        }

        // Whether the result is still in `winners`.
        let is_unresolved = has_claims && !load.traits.has(Traits::OPAQUE | Traits::TRANSLUCENT);
        schedule.cut_pieces(load, region.is_sampled());
        if region.is_sampled() {
            schedule.sample_blocks(load, region.mode() == Mode::Coverage);
        } else {
            schedule.walk_outlines(load, region);
            schedule.walk_curves(load);
            if has_claims && !(is_unresolved && batch.is_last) {
                schedule.over_fours(Kernel::Resolve);
            }
            if !is_unresolved {
                schedule.combine_tiles(load, region, has_claims);
            }
        }
        if batch.is_last {
            let is_color = region.mode() == Mode::Color;
            schedule.over_fours(Kernel::Store { is_color, has_claims: is_unresolved });
        }
        schedule
    }

    /// Adds `kernel` with `count` invocations in each of `rows`, unless that is none.
    fn over(&mut self, kernel: Kernel, count: u32, rows: u32) {
        if count > 0 {
            self.dispatches.push((kernel, [count.div_ceil(WORKGROUP), rows, 1]));
        }
    }

    /// With an invocation for every four pixels.
    fn over_fours(&mut self, kernel: Kernel) {
        let Uniforms { stride, size, .. } = self.uniforms;
        self.dispatches.push((kernel, [stride / 64, size[1].div_ceil(4), 1]));
    }

    /// With a workgroup for each tile.
    fn over_tiles(&mut self, kernel: Kernel) {
        let [columns, bands] = layout::tiles(self.uniforms.size);
        self.dispatches.push((kernel, [columns, bands, 1]));
    }

    /// With a workgroup for each band.
    fn over_bands(&mut self, kernel: Kernel) {
        self.dispatches.push((kernel, [layout::tiles(self.uniforms.size)[1], 1, 1]));
    }

    fn cut_pieces(&mut self, load: &Load, is_sampled: bool) {
        if load.pieces > 0 {
            self.over(Kernel::BinBands { takes_outlines: is_sampled }, load.cells, 1);
            self.over_bands(Kernel::OrderPieces);
        }
        if load.traits.has(Traits::HIDES) {
            self.over(Kernel::Hide, load.pieces, 1);
        }
    }

    fn walk_outlines(&mut self, load: &Load, region: &Canvas) {
        let is_crowd = u64::from(load.work) >= CROWD_RADII * region.pixel_count();
        let has_arcs = load.traits.has(Traits::CLASSIC_ARC);
        for (is_small, legs) in [(false, load.large_legs), (true, load.small_legs)] {
            if legs > 0 {
                self.over(Kernel::CutOutlines { is_small, is_counting: true }, load.cells, 1);
                self.over_bands(Kernel::PlaceBuckets { is_small });
                self.over(Kernel::CutOutlines { is_small, is_counting: false }, load.cells, 1);
                self.over(Kernel::WalkOutlines { is_small, is_crowd, has_arcs }, legs, 1);
            }
        }
    }

    fn walk_curves(&mut self, load: &Load) {
        self.over(Kernel::BinStrips, load.pieces, 1);
        let has_parts = load.traits.has(Traits::PART);
        let curves = 1 + u32::from(load.traits.has(Traits::RING));
        for (is_wide, kind) in [(false, Traits::NARROW), (true, Traits::WIDE)] {
            if load.traits.has(kind) {
                self.over(Kernel::WalkEdges { is_wide, has_parts }, 2 * load.pieces, curves);
            }
        }
        if load.traits.has(Traits::CLAIMS) {
            let invocations = load.pieces * TILE;
            let rows = invocations.div_ceil(WORKGROUP << 15);
            self.uniforms.claim_width = invocations.div_ceil(rows).next_multiple_of(WORKGROUP);
            self.over(Kernel::ClaimRuns { has_parts }, self.uniforms.claim_width, rows);
        }
    }

    fn combine_tiles(&mut self, load: &Load, region: &Canvas, has_claims: bool) {
        let [columns, bands] = layout::tiles(self.uniforms.size);
        let [has_rings, has_parts, has_opaque, has_translucent] =
            [Traits::RING, Traits::PART, Traits::OPAQUE, Traits::TRANSLUCENT]
                .map(|it| load.traits.has(it));
        let shapes = match (has_parts, has_rings) {
            (true, _) => Shapes::Parts,
            (false, true) => Shapes::Rings,
            (false, false) => Shapes::Simple,
        };
        let slices = load.depth.div_ceil(SLICE_PIECES).clamp(1, load::most_slices(region));
        self.uniforms.slices = slices;
        let kernel = if region.mode() == Mode::Count {
            Kernel::SumTiles { shapes }
        } else {
            Kernel::CombineTiles { shapes, has_opaque, has_translucent, has_claims }
        };
        self.dispatches.push((kernel, [columns / 2, bands, slices]));
    }

    fn sample_blocks(&mut self, load: &Load, is_sum: bool) {
        if load.pieces > 0 {
            let has_parts = load.traits.has(Traits::PART);
            self.over(Kernel::BinTiles, load.pieces, 1);
            self.over_tiles(Kernel::OrderLayers);
            self.over(Kernel::BinBlocks { is_sum, has_parts }, load.layers.min(LANES), 1);
            self.over(Kernel::TransposeBits, 2 * load.layers.div_ceil(32), 1);
            let masks = load.masks + self.uniforms.stamp_slots;
            let is_wide = load.traits.has(Traits::WIDE);
            for (takes_cuts, count) in [(false, masks), (true, u32::from(has_parts) * masks)] {
                self.over(
                    Kernel::SampleBlocks { is_sum, is_wide, takes_cuts },
                    count.min(LANES),
                    1,
                );
            }
        }
        self.over_tiles(if is_sum { Kernel::SumBlocks } else { Kernel::BlendBlocks });
    }
}
