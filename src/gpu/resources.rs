//! The pipelines, buffers and bind groups of one device, each made when a scene first needs it.

use std::collections::HashMap;

use wgpu::{BindGroup, Buffer, BufferUsages, ComputePass, ComputePipeline, Device, TextureView};

use super::kernels::{Kernel, Slot};
use super::staging::with_headroom;

pub(super) struct Resources {
    pub device: Device,
    /// The size of the largest buffer that may be bound.
    pub buffer_bytes: u64,
    buffers: [Option<Buffer>; Slot::ALL.len()],
    pipelines: HashMap<Kernel, ComputePipeline>,
    /// For the present `buffers`.
    bind_groups: HashMap<Kernel, BindGroup>,
}

impl Resources {
    pub fn new(device: &Device, buffer_bytes: u64) -> Self {
        Self {
            device: device.clone(),
            buffer_bytes,
            buffers: Default::default(),
            pipelines: HashMap::new(),
            bind_groups: HashMap::new(),
        }
    }

    /// The buffer in `slot`. One that is smaller than `size` is replaced, and loses its content.
    pub fn buffer(&mut self, slot: Slot, size: u64) -> Buffer {
        let place = &mut self.buffers[slot as usize];
        if place.take_if(|buffer| buffer.size() < size).is_some() {
            self.bind_groups.clear();
        }
        let usage = if slot == Slot::Batch { BufferUsages::UNIFORM } else { BufferUsages::STORAGE };
        let create = || {
            self.device.create_buffer(&wgpu::BufferDescriptor {
                label: Some(&format!("ellipsograph {slot:?}")),
                size: with_headroom(size, self.buffer_bytes),
                usage: usage | BufferUsages::COPY_DST | BufferUsages::COPY_SRC,
                mapped_at_creation: false,
            })
        };
        place.get_or_insert_with(create).clone()
    }

    /// Sets `kernel` and what it binds, and dispatches it.
    pub fn dispatch(
        &mut self,
        pass: &mut ComputePass<'_>,
        (kernel, [x, y, z]): (Kernel, [u32; 3]),
        target: &TextureView,
    ) {
        let pipeline = self.pipeline(kernel);
        if !self.bind_groups.contains_key(&kernel) {
            let slots = kernel.stage().slots.iter();
            let buffers: Vec<_> = slots.map(|&slot| (slot as u32, self.buffer(slot, 0))).collect();
            let resources =
                buffers.iter().map(|(number, buffer)| (*number, buffer.as_entire_binding()));
            self.bind_groups.insert(kernel, self.bind(&pipeline, 0, resources));
        }
        pass.set_pipeline(&pipeline);
        pass.set_bind_group(0, &self.bind_groups[&kernel], &[]);
        if kernel.has_target() {
            let texture = [(0, wgpu::BindingResource::TextureView(target))];
            pass.set_bind_group(1, &self.bind(&pipeline, 1, texture), &[]);
        }
        pass.dispatch_workgroups(x, y, z);
    }

    fn bind<'a>(
        &self,
        pipeline: &ComputePipeline,
        group: u32,
        resources: impl IntoIterator<Item = (u32, wgpu::BindingResource<'a>)>,
    ) -> BindGroup {
        let entry = |(binding, resource)| wgpu::BindGroupEntry { binding, resource };
        self.device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: Some("ellipsograph"),
            layout: &pipeline.get_bind_group_layout(group),
            entries: &resources.into_iter().map(entry).collect::<Vec<_>>(),
        })
    }

    pub fn pipeline(&mut self, kernel: Kernel) -> ComputePipeline {
        let compile = || {
            let (label, stage) = (format!("ellipsograph {kernel:?}"), kernel.stage());
            let module = self.device.create_shader_module(wgpu::ShaderModuleDescriptor {
                label: Some(&label),
                source: wgpu::ShaderSource::Wgsl(stage.source.as_str().into()),
            });
            self.device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
                label: Some(&label),
                layout: None,
                module: &module,
                entry_point: None,
                compilation_options: wgpu::PipelineCompilationOptions {
                    constants: &stage.constants,
                    // `places.wgsl` writes its workgroup memory before it reads it.
                    zero_initialize_workgroup_memory: false,
                },
                cache: None,
            })
        };
        self.pipelines.entry(kernel).or_insert_with(compile).clone()
    }
}
