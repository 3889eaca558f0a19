//! From the storage texture to the screen: magnifying, and giving numbers colours.

use crate::{Mode, wgpu};
use bytemuck::{Pod, Zeroable};
use wgpu::{BindingResource, BufferUsages};

fn source(mode: Mode) -> &'static str {
    macro_rules! wgsl {
        ($shade:literal) => {
            concat!(
                include_str!("../../shaders/viewer/present.wgsl"),
                include_str!(concat!("../../shaders/viewer/", $shade, ".wgsl"))
            )
        };
    }
    match mode {
        Mode::Label => wgsl!("shade_label"),
        Mode::Count | Mode::Coverage => wgsl!("shade_count"),
        _ => wgsl!("shade_color"),
    }
}

const FIND_PEAK: &str = include_str!("../../shaders/viewer/find_peak.wgsl");

/// `Lens` in `shaders/viewer/present.wgsl`.
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
pub struct Lens {
    pub hidden: [u32; 2],
    pub magnification: u32,
    pub has_grid: u32,
}

pub struct Presenter {
    pub mode: Mode,
    device: wgpu::Device,
    queue: wgpu::Queue,
    plain: wgpu::RenderPipeline,
    magnified: wgpu::RenderPipeline,
    lens: wgpu::Buffer,
    /// What counts and coverage need besides.
    color_map: Option<ColorMap>,
}

struct ColorMap {
    find_peak: wgpu::ComputePipeline,
    peak: wgpu::Buffer,
    palette: wgpu::Buffer,
}

fn buffer(device: &wgpu::Device, label: &str, size: usize, usage: BufferUsages) -> wgpu::Buffer {
    let usage = usage | BufferUsages::UNIFORM | BufferUsages::COPY_DST;
    device.create_buffer(&wgpu::BufferDescriptor {
        label: Some(label),
        size: size as u64,
        usage,
        mapped_at_creation: false,
    })
}

fn module(device: &wgpu::Device, label: &str, source: &str) -> wgpu::ShaderModule {
    device.create_shader_module(wgpu::ShaderModuleDescriptor {
        label: Some(label),
        source: wgpu::ShaderSource::Wgsl(source.into()),
    })
}

impl ColorMap {
    fn new(device: &wgpu::Device, queue: &wgpu::Queue) -> Self {
        let colors: [[f32; 4]; 256] = std::array::from_fn(|index| {
            let (red, green, blue) = colorous::VIRIDIS.eval_rational(index, 256).into_tuple();
            [red, green, blue, 255].map(|byte| f32::from(byte) / 255.0)
        });
        let palette = buffer(device, "viewer palette", size_of_val(&colors), BufferUsages::empty());
        queue.write_buffer(&palette, 0, bytemuck::cast_slice(&colors));
        let find_peak = device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
            label: Some("viewer peak"),
            layout: None,
            module: &module(device, "viewer peak", FIND_PEAK),
            entry_point: None,
            compilation_options: Default::default(),
            cache: None,
        });
        Self { find_peak, peak: buffer(device, "viewer peak", 16, BufferUsages::STORAGE), palette }
    }
}

impl Presenter {
    pub fn new(
        device: &wgpu::Device,
        queue: &wgpu::Queue,
        mode: Mode,
        format: wgpu::TextureFormat,
    ) -> Self {
        let module = &module(device, "viewer present", source(mode));
        let pipeline = |entry_point| {
            device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
                label: Some("viewer present"),
                layout: None,
                vertex: wgpu::VertexState {
                    module,
                    entry_point: None,
                    compilation_options: Default::default(),
                    buffers: &[],
                },
                fragment: Some(wgpu::FragmentState {
                    module,
                    entry_point: Some(entry_point),
                    compilation_options: Default::default(),
                    targets: &[Some(format.into())],
                }),
                primitive: Default::default(),
                depth_stencil: None,
                multisample: Default::default(),
                multiview_mask: None,
                cache: None,
            })
        };
        Self {
            lens: buffer(device, "viewer lens", size_of::<Lens>(), BufferUsages::empty()),
            color_map: matches!(mode, Mode::Count | Mode::Coverage)
                .then(|| ColorMap::new(device, queue)),
            device: device.clone(),
            queue: queue.clone(),
            plain: pipeline("plain"),
            magnified: pipeline("magnified"),
            mode,
        }
    }

    /// Submits the drawing of `picture` on `screen`.
    pub fn show(&self, picture: &wgpu::Texture, lens: Lens, screen: &wgpu::TextureView) {
        let view = picture.create_view(&Default::default());
        let mut resources = vec![(1, BindingResource::TextureView(&view))];
        let mut pipeline = &self.plain;
        if lens.magnification > 1 {
            self.queue.write_buffer(&self.lens, 0, bytemuck::bytes_of(&lens));
            resources.push((0, self.lens.as_entire_binding()));
            pipeline = &self.magnified;
        }
        let mut encoder = self.device.create_command_encoder(&wgpu::CommandEncoderDescriptor {
            label: Some("viewer present"),
        });
        if let Some(ColorMap { find_peak, peak, palette }) = &self.color_map {
            encoder.clear_buffer(peak, 0, None);
            let mut pass = encoder.begin_compute_pass(&Default::default());
            pass.set_pipeline(find_peak);
            let inputs =
                vec![(0, BindingResource::TextureView(&view)), (1, peak.as_entire_binding())];
            pass.set_bind_group(0, &self.bind(&find_peak.get_bind_group_layout(0), inputs), &[]);
            pass.dispatch_workgroups(
                picture.width().div_ceil(64),
                picture.height().div_ceil(16),
                1,
            );
            resources.extend([(2, peak.as_entire_binding()), (3, palette.as_entire_binding())]);
        }
        let mut pass = begin_pass(&mut encoder, screen);
        pass.set_pipeline(pipeline);
        pass.set_bind_group(0, &self.bind(&pipeline.get_bind_group_layout(0), resources), &[]);
        pass.draw(0..3, 0..1);
        drop(pass);
        self.queue.submit([encoder.finish()]);
    }

    fn bind(
        &self,
        layout: &wgpu::BindGroupLayout,
        resources: Vec<(u32, BindingResource<'_>)>,
    ) -> wgpu::BindGroup {
        let entries: Vec<_> = resources
            .into_iter()
            .map(|(binding, resource)| wgpu::BindGroupEntry { binding, resource })
            .collect();
        self.device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: Some("viewer"),
            layout,
            entries: &entries,
        })
    }
}

/// A pass that starts by clearing `screen`.
pub fn begin_pass<'a>(
    encoder: &'a mut wgpu::CommandEncoder,
    screen: &wgpu::TextureView,
) -> wgpu::RenderPass<'a> {
    let attachment = wgpu::RenderPassColorAttachment {
        view: screen,
        depth_slice: None,
        resolve_target: None,
        ops: Default::default(),
    };
    encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
        label: Some("viewer present"),
        color_attachments: &[Some(attachment)],
        ..Default::default()
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::gpu::shader_tests::checks::{assert_translates, host_layout, layout};

    #[test]
    fn every_shader_translates_to_every_language() {
        for mode in [Mode::Color, Mode::Label, Mode::Count] {
            assert_translates(&format!("present-{mode:?}"), source(mode), &[]);
        }
        assert_translates("find_peak", FIND_PEAK, &[]);
    }

    #[test]
    fn the_lens_matches_the_shader() {
        assert_eq!(
            layout(source(Mode::Color), "Lens"),
            host_layout!(Lens: hidden, magnification, has_grid)
        );
    }
}
