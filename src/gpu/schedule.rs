//! A batch as the GPU runs it: its uniforms, the size of each buffer, and the dispatches.

use bytemuck::{Pod, Zeroable};

use super::kernels::{Kernel, Plot, Slot, WORKGROUP};
use super::layout::{self, MAX_BANDS, STAMP_SLOTS, STAMPS, TILE};
use super::load::{self, ITEM_BYTES, Load, Traits};
use super::planner::Batch;
use super::receipts::RECEIPT_BYTES;
use super::route::{Clearing, Route};
use crate::scene::{Canvas, Mode};

/// As in `shaders/shared/tables.wgsl`: nine words of counters, and two words for each band.
pub(super) const FIRST_TILE: u32 = 9 + 2 * MAX_BANDS as u32;
/// As in `shaders/shared/leg.wgsl`: eight shares by sixteen lengths.
const BUCKETS_IN_A_BAND: u32 = 128;
/// As in `shaders/shared/layer.wgsl`: the most invocations that go through layers or masks.
pub(super) const LANES: u32 = 1 << 16;
/// A band of counts gets a slice for every so many pieces.
const SLICE_PIECES: u32 = 1024;

/// The bits of [`Uniforms::flags`], which `shaders/shared/batch.wgsl` explains.
pub(super) mod flags {
    pub const BLANK: u32 = 1;
    pub const IN_COLOR: u32 = 2;
    pub const SAMPLED: u32 = 4;
    pub const CLAIMED: u32 = 8;
    pub const ONLY_CLAIMS: u32 = 16;
    pub const LAST: u32 = 32;
    pub const PROFILED: u32 = 64;
}

/// `Batch` in `shaders/shared/batch.wgsl`.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Uniforms {
    pub corner: [u32; 2],
    pub size: [u32; 2],
    pub stride: u32,
    pub blank: u32,
    pub flags: u32,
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
    pub orders: u32,
    pub band_words: u32,
    pub strip_words: u32,
    pub serial: u32,
}

impl Uniforms {
    /// Places the sections of `tables` at whole fours of words, and returns its words.
    fn lay_out_tables(&mut self, load: &Load, is_sampled: bool) -> u32 {
        let [columns, bands] = layout::tiles(self.size);
        let when = |is_needed: bool, words: u32| u32::from(is_needed) * words;
        self.band_words = when(load.pieces > 0, load.cells.div_ceil(32));
        self.strip_words = load.pieces.div_ceil(32);
        let strips = columns * if is_sampled { 1 } else { 4 };
        let mut end = (FIRST_TILE + 3 * bands * columns).next_multiple_of(4);
        for (start, words) in [
            (&mut self.buckets, when(load.legs > 0, bands * BUCKETS_IN_A_BAND)),
            (&mut self.stamps, when(self.stamp_slots > 0, STAMPS)),
            (&mut self.band_bits, bands * self.band_words),
            (&mut self.strip_bits, strips * self.strip_words),
            (&mut self.block_bits, 64 * load.layers.div_ceil(32)),
            (&mut self.orders, when(is_sampled, load.masks + self.stamp_slots)),
        ] {
            (*start, end) = (end, end + words.next_multiple_of(4));
        }
        end
    }
}

pub(super) struct Schedule {
    pub route: Route,
    /// Whether a render pass must clear the target before the dispatches.
    pub needs_clearing_pass: bool,
    pub uniforms: Uniforms,
    /// The bytes that it uses of each [`Slot`].
    pub sizes: [u64; Slot::ALL.len()],
    /// The buffers that must start with zeros, and how many bytes of them.
    pub cleared: Vec<(Slot, u64)>,
    pub dispatches: Vec<(Kernel, [u32; 3])>,
}

impl Schedule {
    /// For `crop`, whose first pixel is at `corner` in the target.
    pub fn new(batch: &Batch<'_>, crop: &Canvas, corner: [u32; 2], clearing: Clearing) -> Self {
        let route = Route::of(batch, crop);
        let (load, size) = (&batch.load, [crop.width(), crop.height()]);
        let stamp_slots = u32::from(load.traits.has(Traits::STAMPED)) * STAMP_SLOTS;
        let mut uniforms = Uniforms {
            corner,
            size,
            stride: layout::stride(size[0]),
            blank: crop.blank(),
            cells: load.cells,
            pieces: load.pieces,
            // A stamp's masks have a slot for their order, and another for themselves.
            mask_slots: 2 * stamp_slots + load.masks,
            stamp_slots,
            ..Uniforms::zeroed()
        };
        let table_words = uniforms.lay_out_tables(load, crop.is_sampled());
        let has_claims =
            route != Route::Direct && (load.legs > 0 || load.traits.has(Traits::CLAIMS));
        let items = |count: u32| ITEM_BYTES * u64::from(count);
        let sizes = Slot::ALL.map(|slot| match slot {
            Slot::Batch => size_of::<Uniforms>() as u64,
            Slot::Records => items(load.cells),
            Slot::Tables => 4 * u64::from(table_words),
            Slot::Pieces => items(load.pieces + load.runs),
            Slot::Legs => items(load.legs),
            Slot::Pixels if route != Route::Buffered => 0,
            Slot::Winners if !has_claims => 0,
            Slot::Pixels | Slot::Winners => layout::padded_bytes(size),
            Slot::Layers => items(load.layers),
            Slot::Masks => items(uniforms.mask_slots),
            Slot::Receipt => RECEIPT_BYTES,
        });
        let mut schedule = Self {
            route,
            needs_clearing_pass: false,
            uniforms,
            sizes,
            cleared: vec![(Slot::Tables, 4 * u64::from(uniforms.block_bits))],
            dispatches: Vec::new(),
        };
        // With nothing to combine, the claims are all that a batch draws.
        let only_claims = has_claims && !load.traits.has(Traits::OPAQUE | Traits::TRANSLUCENT);
        schedule.set(flags::BLANK, batch.is_first && crop.clear_value().is_some());
        schedule.set(flags::IN_COLOR, crop.mode() == Mode::Color);
        schedule.set(flags::SAMPLED, crop.is_sampled());
        schedule.set(flags::CLAIMED, has_claims);
        schedule.set(flags::ONLY_CLAIMS, only_claims);
        schedule.set(flags::LAST, batch.is_last);

        if route == Route::Buffered {
            schedule.draw_in_buffers(load, crop);
        } else {
            schedule.draw_directly(load, clearing);
        }
        schedule.dispatches.push((Kernel::SignReceipt, [1; 3]));
        schedule
    }

    fn draw_in_buffers(&mut self, load: &Load, crop: &Canvas) {
        if matches!(crop.mode(), Mode::Count | Mode::Coverage) && self.is(flags::BLANK) {
            self.cleared.push((Slot::Pixels, self.sizes[Slot::Pixels as usize]));
        }
        self.cut_pieces(load);
        if crop.is_sampled() {
            self.sample_blocks(load);
        } else {
            self.cut_outlines(load);
            self.walk_curves(load);
            self.plot(load, Plot::Claim);
            if self.is(flags::CLAIMED) && !(self.is(flags::ONLY_CLAIMS) && self.is(flags::LAST)) {
                self.over_fours(Kernel::Resolve);
            }
            if !self.is(flags::ONLY_CLAIMS) {
                self.combine_tiles(load, crop);
            }
        }
        if self.is(flags::LAST) && !self.dispatches.iter().any(|(kernel, _)| kernel.has_target()) {
            self.over_fours(Kernel::Store { is_color: self.is(flags::IN_COLOR) });
        }
    }

    fn draw_directly(&mut self, load: &Load, clearing: Clearing) {
        let is_color = self.is(flags::IN_COLOR);
        if self.is(flags::BLANK) {
            match clearing {
                Clearing::RenderPass => self.needs_clearing_pass = true,
                // It comes first, so that the barriers of other stages lie between it and the stores.
                Clearing::Shader => self.over_fours(Kernel::Clear { is_color }),
            }
        }
        self.cut_pieces(load);
        self.cut_outlines(load);
        self.walk_curves(load);
        if self.is(flags::CLAIMED) {
            self.plot(load, Plot::Claim);
        }
        self.plot(load, Plot::Store { is_color });
    }

    /// The bytes of `winners` to clear afterwards. Every batch leaves that buffer as zeros, and one
    /// that has only claims does so as it resolves them.
    pub fn bytes_left_claimed(&self) -> u64 {
        if self.is(flags::ONLY_CLAIMS) { 0 } else { self.sizes[Slot::Winners as usize] }
    }

    pub fn set(&mut self, flag: u32, holds: bool) {
        self.uniforms.flags |= flag * u32::from(holds);
    }

    pub fn is(&self, flag: u32) -> bool {
        self.uniforms.flags & flag != 0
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

    fn cut_pieces(&mut self, load: &Load) {
        if load.pieces > 0 {
            self.over(Kernel::BinBands, load.cells, 1);
            self.over_bands(Kernel::OrderPieces);
        }
        if load.traits.has(Traits::HIDES) {
            self.over(Kernel::Hide, load.pieces, 1);
        }
    }

    fn cut_outlines(&mut self, load: &Load) {
        if load.legs > 0 {
            self.over(Kernel::CutOutlines { is_counting: true }, load.cells, 1);
            self.over_bands(Kernel::PlaceBuckets);
            self.over(Kernel::CutOutlines { is_counting: false }, load.cells, 1);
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
    }

    /// Goes through the pixels of classic outlines, and of the curves that can claim theirs.
    fn plot(&mut self, load: &Load, plot: Plot) {
        let has_arcs = load.traits.has(Traits::CLASSIC_ARC);
        self.over(Kernel::WalkOutlines { has_arcs, plot }, load.legs, 1);
        if load.traits.has(Traits::CLAIMS) {
            let invocations = load.pieces * TILE;
            let rows = invocations.div_ceil(WORKGROUP << 15);
            self.uniforms.claim_width = invocations.div_ceil(rows).next_multiple_of(WORKGROUP);
            self.over(Kernel::PlotRuns { plot }, self.uniforms.claim_width, rows);
        }
    }

    fn combine_tiles(&mut self, load: &Load, crop: &Canvas) {
        let has_translucent = load.traits.has(Traits::TRANSLUCENT);
        let has_opaque =
            !has_translucent || self.is(flags::CLAIMED) || load.traits.has(Traits::OPAQUE);
        let [columns, bands] = layout::tiles(self.uniforms.size);
        let slices = load.depth.div_ceil(SLICE_PIECES).clamp(1, load::most_slices(crop));
        self.uniforms.slices = slices;
        let kernel = if crop.mode() == Mode::Count {
            Kernel::SumTiles
        } else {
            Kernel::CombineTiles { has_opaque, has_translucent }
        };
        self.dispatches.push((kernel, [columns / 2, bands, slices]));
    }

    fn sample_blocks(&mut self, load: &Load) {
        let is_sum = !self.is(flags::IN_COLOR);
        if load.pieces > 0 {
            let has_parts = load.traits.has(Traits::PART);
            self.over(Kernel::BinTiles, load.pieces, 1);
            self.over_tiles(Kernel::OrderLayers);
            self.over(Kernel::BinBlocks { has_parts }, load.layers.min(LANES), 1);
            self.over(Kernel::TransposeBits, 2 * load.layers.div_ceil(32), 1);
            let masks = (load.masks + self.uniforms.stamp_slots).min(LANES);
            self.over(Kernel::SampleBlocks { is_sum, takes_cuts: false }, masks, 1);
            self.over(
                Kernel::SampleBlocks { is_sum, takes_cuts: true },
                u32::from(has_parts) * masks,
                1,
            );
        }
        self.over_tiles(if is_sum { Kernel::SumBlocks } else { Kernel::BlendBlocks });
    }
}
