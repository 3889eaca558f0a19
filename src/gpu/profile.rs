//! Where a frame's bytes and time go.

use std::time::Duration;

use bytemuck::{Pod, Zeroable};
use wgpu::{Buffer, BufferUsages, CommandEncoder, Device, QuerySet, Queue};

use super::kernels::{Kernel, Slot};
use super::layout::BLOCK;
use super::load::{ITEM_BYTES, Load};
use super::platform;
use super::readback::read_buffer;
use super::route::Route;
use super::schedule::{Schedule, flags};
use crate::error::Error;

/// Passes to a query set. A frame takes as many sets as it needs.
const PASSES: usize = 256;

/// What one frame cost, from [`Rasterizer::profile`](super::Rasterizer::profile).
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Profile {
    /// All that was sent to the GPU.
    pub uploaded_bytes: u64,
    /// Each is one upload and one compute pass.
    pub batches: u32,
    /// In a frame with anti-aliasing or of coverage, how many pixels were blended or summed, each
    /// once for every ellipse that was applied to it. Zero in other frames.
    pub blended_pixels: u64,
    /// The bytes that copies, clears and stages read and wrote in the GPU's memory, if no stage
    /// fetches a byte twice. A clear counts in full, though many GPUs write far less for one.
    pub moved_bytes: u64,
    /// The GPU's time in each stage, in the order in which they first ran, without copies and
    /// clears. Empty unless the device has [`wgpu::Features::TIMESTAMP_QUERY`]. The names are
    /// those of the shaders, and may change from one release to the next.
    pub stages: Vec<(&'static str, Duration)>,
}

/// What a batch has handed out: the first words of `tables`.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Counters {
    pub pieces: u32,
    pub runs: u32,
    pub layers: u32,
    pub masks: u32,
    pub legs: u32,
    pub cuts: u32,
    pub blocks_lit: u32,
    pub fours_won: u32,
    pub orders: u32,
}

const COUNTER_BYTES: u64 = size_of::<Counters>() as u64;

/// A batch that has been recorded.
struct Counted {
    load: Load,
    schedule: Schedule,
    /// Where its counters are copied to.
    counters: Buffer,
}

impl Counted {
    fn is_within_bounds(&self, taken: &Counters) -> bool {
        let Self { load, schedule, .. } = self;
        taken.pieces == load.pieces
            && taken.runs <= load.runs
            && taken.layers <= load.layers
            && taken.masks + taken.cuts <= load.masks + schedule.uniforms.stamp_slots
            && taken.legs <= load.legs
    }

    /// Each buffer's used part, times the passes over it.
    fn moved_bytes(&self, taken: &Counters) -> u64 {
        let size = |slot: Slot| self.schedule.sizes[slot as usize];
        let items = |count: u32| ITEM_BYTES * u64::from(count);
        // The upload, and four stages; a clear, a write and a read.
        let inputs = 5 * size(Slot::Records) + 3 * 4 * u64::from(self.schedule.uniforms.block_bits);
        // Pieces are written once and read twice. Runs, legs, masks and orders are written and read once,
        // and layers twice. A layer also has half an item of bits, and an order a word in its list.
        let lists = 3 * items(taken.pieces)
            + 2 * items(taken.runs + taken.legs)
            + 6 * items(taken.layers)
            + 2 * items(taken.masks + taken.orders + 2 * taken.cuts)
            + 2 * 4 * u64::from(taken.orders);
        let pixels = match self.schedule.route {
            Route::Buffered => self.buffered_pixel_bytes(taken),
            Route::Direct => self.direct_pixel_bytes(1),
            // Both walks read and write the claims, which with the store makes five passes. The second walk
            // also reads the legs or the runs again.
            Route::DirectAfterClaims => self.direct_pixel_bytes(5) + items(taken.runs + taken.legs),
        };
        inputs + lists + pixels
    }

    /// The bytes of a direct route's clear, and of so many `passes` over the lit pixels. No stage counts
    /// those pixels, so their number is the host's estimate, which errs high.
    fn direct_pixel_bytes(&self, passes: u64) -> u64 {
        let [width, height] = self.schedule.uniforms.size.map(u64::from);
        let crop = 4 * width * height;
        let lit = (ITEM_BYTES * u64::from(self.load.claimed_fours)).min(crop);
        u64::from(self.schedule.is(flags::BLANK)) * crop + passes * lit
    }

    fn buffered_pixel_bytes(&self, taken: &Counters) -> u64 {
        let size = |slot: Slot| self.schedule.sizes[slot as usize];
        let items = |count: u32| ITEM_BYTES * u64::from(count);
        // A claim reads and writes its pixel. All are then read, and either they or all are cleared.
        let is_cleared = self.schedule.bytes_left_claimed() > 0;
        let claims = if is_cleared {
            2 * items(taken.fours_won) + 3 * size(Slot::Winners)
        } else {
            3 * items(taken.fours_won) + size(Slot::Winners)
        };
        let passes = |(kernel, _): &(Kernel, _)| {
            let reads_earlier = u64::from(!self.schedule.is(flags::BLANK));
            match kernel {
                Kernel::Store { .. } if !self.schedule.is(flags::ONLY_CLAIMS) => 2,
                Kernel::CombineTiles { .. } if self.schedule.is(flags::CLAIMED) => 2,
                Kernel::SumTiles | Kernel::SumBlocks => 3 - reads_earlier,
                Kernel::Store { .. }
                | Kernel::Resolve
                | Kernel::CombineTiles { .. }
                | Kernel::BlendBlocks => 1 + reads_earlier,
                _ => 0,
            }
        };
        claims + self.schedule.dispatches.iter().map(passes).sum::<u64>() * size(Slot::Pixels)
    }
}

pub(super) struct Stopwatch {
    device: Device,
    profile: Profile,
    sets: Vec<QuerySet>,
    /// The stage of each timed pass.
    passes: Vec<&'static str>,
    batches: Vec<Counted>,
}

impl Stopwatch {
    pub fn new(device: &Device) -> Self {
        Self {
            device: device.clone(),
            profile: Profile::default(),
            sets: Vec::new(),
            passes: Vec::new(),
            batches: Vec::new(),
        }
    }

    /// Counts a batch, and returns whether its passes can be timed.
    pub fn start_batch(&mut self, uploaded_bytes: u64) -> bool {
        self.profile.batches += 1;
        self.profile.uploaded_bytes += uploaded_bytes;
        self.device.features().contains(wgpu::Features::TIMESTAMP_QUERY)
    }

    /// Keeps the counters that a batch has left in `tables`.
    pub fn end_batch(
        &mut self,
        encoder: &mut CommandEncoder,
        tables: &Buffer,
        load: Load,
        schedule: Schedule,
    ) {
        let counters = self.device.create_buffer(&wgpu::BufferDescriptor {
            label: Some("ellipsograph profile"),
            size: COUNTER_BYTES,
            usage: BufferUsages::COPY_DST | BufferUsages::COPY_SRC,
            mapped_at_creation: false,
        });
        encoder.copy_buffer_to_buffer(tables, 0, &counters, 0, COUNTER_BYTES);
        self.batches.push(Counted { load, schedule, counters });
    }

    pub fn time(&mut self, stage: &'static str) -> wgpu::ComputePassTimestampWrites<'_> {
        let (set, first) = (self.passes.len() / PASSES, 2 * (self.passes.len() % PASSES) as u32);
        if first == 0 {
            self.sets.push(self.device.create_query_set(&wgpu::QuerySetDescriptor {
                label: Some("ellipsograph profile"),
                ty: wgpu::QueryType::Timestamp,
                count: 2 * PASSES as u32,
            }));
        }
        self.passes.push(stage);
        wgpu::ComputePassTimestampWrites {
            query_set: &self.sets[set],
            beginning_of_pass_write_index: Some(first),
            end_of_pass_write_index: Some(first + 1),
        }
    }

    /// Waits for the batches, which must have been submitted.
    pub async fn finish(mut self, queue: &Queue) -> Result<Profile, Error> {
        self.read_counters(queue).await?;
        self.read_times(queue).await?;
        Ok(self.profile)
    }

    async fn read_counters(&mut self, queue: &Queue) -> Result<(), Error> {
        let size = COUNTER_BYTES * self.batches.len() as u64;
        let copy = read_buffer(&self.device, queue, size, |encoder, copy| {
            for (batch, at) in self.batches.iter().zip((0..).step_by(COUNTER_BYTES as usize)) {
                encoder.copy_buffer_to_buffer(&batch.counters, 0, copy, at, COUNTER_BYTES);
            }
        })
        .await?;
        let bytes = copy.get_mapped_range(..).map_err(|_| platform::lost())?;
        for (batch, taken) in self.batches.iter().zip(bytemuck::cast_slice(&bytes)) {
            if !batch.is_within_bounds(taken) {
                return Err(Error::Gpu("a batch took more room than it was given".to_owned()));
            }
            self.profile.blended_pixels += u64::from(BLOCK * BLOCK) * u64::from(taken.blocks_lit);
            self.profile.moved_bytes += batch.moved_bytes(taken);
        }
        Ok(())
    }

    async fn read_times(&mut self, queue: &Queue) -> Result<(), Error> {
        let nanoseconds_per_tick = f64::from(queue.get_timestamp_period());
        for (set, passes) in self.sets.iter().zip(self.passes.chunks(PASSES)) {
            let size = 16 * passes.len() as u64;
            let copy = read_buffer(&self.device, queue, size, |encoder, copy| {
                let resolved = self.device.create_buffer(&wgpu::BufferDescriptor {
                    label: Some("ellipsograph profile"),
                    size,
                    usage: BufferUsages::QUERY_RESOLVE | BufferUsages::COPY_SRC,
                    mapped_at_creation: false,
                });
                encoder.resolve_query_set(set, 0..2 * passes.len() as u32, &resolved, 0);
                encoder.copy_buffer_to_buffer(&resolved, 0, copy, 0, size);
            })
            .await?;
            let bytes = copy.get_mapped_range(..).map_err(|_| platform::lost())?;
            for (&stage, [start, end]) in
                passes.iter().zip(bytemuck::cast_slice::<u8, [u64; 2]>(&bytes))
            {
                let ticks = end.saturating_sub(*start) as f64;
                let time = Duration::from_nanos((ticks * nanoseconds_per_tick) as u64);
                match self.profile.stages.iter_mut().find(|(name, _)| *name == stage) {
                    Some((_, total)) => *total += time,
                    None => self.profile.stages.push((stage, time)),
                }
            }
        }
        Ok(())
    }
}
