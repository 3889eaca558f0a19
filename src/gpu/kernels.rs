//! The compute shaders, and the buffers and dispatches that feed them.

use std::collections::HashMap;
use std::sync::{Mutex, PoisonError};

use bytemuck::Pod;
use wgpu::{BindingResource, Buffer, BufferUsages, CommandEncoder, ComputePipeline, Device};

use super::faults;
use crate::Error;

/// Invocations in a workgroup of a walk.
pub(super) const WORKGROUP: usize = 64;

/// The integers that a walk steps its decision variable in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Width {
    Bits32,
    Bits64,
    Bits128,
}

impl Width {
    pub const ALL: [Self; 3] = [Self::Bits32, Self::Bits64, Self::Bits128];

    pub const fn words(self) -> usize {
        1 << self as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Kernel {
    Clear,
    WalkQuadrants { both_halves: bool, is_crowd: bool },
    WalkArcs { width: Width, is_crowd: bool },
    Resolve,
    WalkEdges(Width),
    CombineTiles,
    Store { is_color: bool, resolves: bool },
}

/// The named files of `shaders/`, one after another.
macro_rules! wgsl {
    ($($file:literal),+) => {
        concat!($(include_str!(concat!("../../shaders/", $file, ".wgsl"))),+)
    };
}

impl Kernel {
    pub fn source(self) -> String {
        let conic = |width| match width {
            Width::Bits32 => wgsl!("wide32", "conic"),
            Width::Bits64 => wgsl!("wide64", "conic"),
            Width::Bits128 => wgsl!("wide128", "conic"),
        };
        let claim = |is_crowd| format!("const IS_CROWD = {is_crowd};\n{}", wgsl!("claim"));
        let stage = match self {
            Self::Clear => wgsl!("clear").to_owned(),
            Self::WalkQuadrants { both_halves, is_crowd } => {
                format!("const BOTH_HALVES = {both_halves};\n")
                    + &claim(is_crowd)
                    + wgsl!("walk_quadrants")
            }
            Self::WalkArcs { width, is_crowd } => {
                claim(is_crowd) + conic(width) + wgsl!("walk_arcs")
            }
            Self::Resolve => wgsl!("resolve", "keep").to_owned(),
            Self::WalkEdges(width) => [conic(width), wgsl!("walk_edges")].concat(),
            Self::CombineTiles => wgsl!("combine_tiles").to_owned(),
            Self::Store { is_color, resolves } => {
                let target = if is_color { wgsl!("target_color") } else { wgsl!("target_number") };
                let pixels = if resolves { wgsl!("resolve") } else { wgsl!("fetch") };
                [target, pixels, wgsl!("store")].concat()
            }
        };
        [wgsl!("region"), &stage].concat()
    }
}

/// The pipelines of one device, each compiled when a scene first needs it.
#[derive(Debug)]
pub(super) struct Kernels {
    pub device: Device,
    /// The largest buffer to upload.
    pub batch_bytes: usize,
    pipelines: Mutex<HashMap<Kernel, ComputePipeline>>,
}

impl Kernels {
    pub fn new(device: &Device, batch_bytes: usize) -> Self {
        Self { device: device.clone(), batch_bytes, pipelines: Default::default() }
    }

    fn pipeline(&self, kernel: Kernel) -> ComputePipeline {
        let mut pipelines = self.pipelines.lock().unwrap_or_else(PoisonError::into_inner);
        let pipeline = pipelines.entry(kernel).or_insert_with(|| {
            let label = format!("ellipsograph {kernel:?}");
            let module = self.device.create_shader_module(wgpu::ShaderModuleDescriptor {
                label: Some(&label),
                source: wgpu::ShaderSource::Wgsl(kernel.source().into()),
            });
            self.device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
                label: Some(&label),
                layout: None,
                module: &module,
                entry_point: None,
                compilation_options: wgpu::PipelineCompilationOptions::default(),
                cache: None,
            })
        });
        pipeline.clone()
    }

    /// Records one pass of `kernel`, with `resources` bound by their numbers.
    pub fn dispatch<'a>(
        &self,
        encoder: &mut CommandEncoder,
        kernel: Kernel,
        resources: impl IntoIterator<Item = (u32, BindingResource<'a>)>,
        [across, down]: [u32; 2],
    ) {
        let label = format!("ellipsograph {kernel:?}");
        let pipeline = self.pipeline(kernel);
        let entries: Vec<_> = resources
            .into_iter()
            .map(|(binding, resource)| wgpu::BindGroupEntry { binding, resource })
            .collect();
        let bind_group = self.device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: Some(&label),
            layout: &pipeline.get_bind_group_layout(0),
            entries: &entries,
        });
        let mut pass = encoder.begin_compute_pass(&wgpu::ComputePassDescriptor {
            label: Some(&label),
            timestamp_writes: None,
        });
        pass.set_pipeline(&pipeline);
        pass.set_bind_group(0, &bind_group, &[]);
        pass.dispatch_workgroups(across, down, 1);
    }

    /// A new buffer that holds `parts` one after another; they must not all be empty.
    ///
    /// Each upload has a buffer of its own, so draws that share an encoder cannot
    /// overwrite one another's data before it is submitted.
    pub fn upload<'a, T: Pod>(
        &self,
        label: &str,
        usage: BufferUsages,
        parts: impl Iterator<Item = &'a [T]> + Clone,
    ) -> Result<Buffer, Error> {
        let size: usize = parts.clone().map(size_of_val).sum();
        let buffer = self.device.create_buffer(&wgpu::BufferDescriptor {
            label: Some(label),
            size: size as u64,
            usage,
            mapped_at_creation: true,
        });
        let mut mapped = buffer.get_mapped_range_mut(..).map_err(|_| faults::lost())?;
        let mut offset = 0;
        for bytes in parts.map(bytemuck::cast_slice::<T, u8>) {
            mapped.slice(offset..offset + bytes.len()).copy_from_slice(bytes);
            offset += bytes.len();
        }
        drop(mapped);
        buffer.unmap();
        Ok(buffer)
    }
}

/// A buffer that only the GPU writes, kept from one draw to the next.
#[derive(Debug, Default)]
pub(super) struct Scratch(Option<Buffer>);

impl Scratch {
    pub fn at_least(&mut self, device: &Device, label: &str, size: u64) -> Buffer {
        self.0.take_if(|buffer| buffer.size() < size);
        let descriptor = wgpu::BufferDescriptor {
            label: Some(label),
            size,
            usage: BufferUsages::STORAGE | BufferUsages::COPY_DST,
            mapped_at_creation: false,
        };
        self.0.get_or_insert_with(|| device.create_buffer(&descriptor)).clone()
    }
}
