//! Where a frame's bytes and time go.

use std::time::Duration;

use wgpu::{BufferUsages, Device, QuerySet, Queue};

use super::faults;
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
    /// The GPU's time in each stage, in the order in which they first ran, without copies and
    /// clears. Empty unless the device has [`wgpu::Features::TIMESTAMP_QUERY`]. The names are
    /// those of the shaders, and may change from one release to the next.
    pub stages: Vec<(&'static str, Duration)>,
}

pub(super) struct Stopwatch {
    device: Device,
    profile: Profile,
    sets: Vec<QuerySet>,
    /// The stage of each timed pass.
    passes: Vec<&'static str>,
}

impl Stopwatch {
    pub fn new(device: &Device) -> Self {
        Self {
            device: device.clone(),
            profile: Profile::default(),
            sets: Vec::new(),
            passes: Vec::new(),
        }
    }

    /// Counts a batch, and returns whether its passes can be timed.
    pub fn start_batch(&mut self, uploaded_bytes: u64) -> bool {
        self.profile.batches += 1;
        self.profile.uploaded_bytes += uploaded_bytes;
        self.device.features().contains(wgpu::Features::TIMESTAMP_QUERY)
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

    /// Waits for the timed passes, which must have been submitted.
    pub fn finish(mut self, queue: &Queue) -> Result<Profile, Error> {
        let nanoseconds_per_tick = f64::from(queue.get_timestamp_period());
        for (set, passes) in self.sets.iter().zip(self.passes.chunks(PASSES)) {
            let size = 16 * passes.len() as u64;
            let copy = faults::read_back(&self.device, queue, size, |encoder, copy| {
                let resolved = self.device.create_buffer(&wgpu::BufferDescriptor {
                    label: Some("ellipsograph profile"),
                    size,
                    usage: BufferUsages::QUERY_RESOLVE | BufferUsages::COPY_SRC,
                    mapped_at_creation: false,
                });
                encoder.resolve_query_set(set, 0..2 * passes.len() as u32, &resolved, 0);
                encoder.copy_buffer_to_buffer(&resolved, 0, copy, 0, size);
            })?;
            let bytes = copy.get_mapped_range(..).map_err(|_| faults::lost())?;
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
        Ok(self.profile)
    }
}
