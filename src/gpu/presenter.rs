//! From a storage texture to a render pass: scaling, blending, and giving numbers colours.

use std::collections::HashMap;

use bytemuck::{Pod, Zeroable};
use wgpu::util::DeviceExt;
use wgpu::{
    BindingResource, BufferUsages, CommandEncoder, Device, ShaderStages, Texture, TextureFormat,
};

use crate::scene::Mode;

const FIND_PEAK: &str = include_str!("../../shaders/present/find_peak.wgsl");

fn source(mode: Mode) -> &'static str {
    macro_rules! wgsl {
        ($shade:literal) => {
            concat!(
                include_str!("../../shaders/present/present.wgsl"),
                include_str!(concat!("../../shaders/present/", $shade, ".wgsl"))
            )
        };
    }
    match mode {
        Mode::Color => wgsl!("shade_color"),
        Mode::Label => wgsl!("shade_label"),
        Mode::Count | Mode::Coverage => wgsl!("shade_count"),
    }
}

/// Which texels fill the viewport. It is `Placement` in `shaders/present/present.wgsl`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Placement {
    pub first: [f32; 2],
    pub extent: [f32; 2],
    pub overlay_corner: [i32; 2],
    pub grid: f32,
    /// GL wants a uniform buffer to be a multiple of 16 bytes.
    pub padding: f32,
}

/// The attachments of a render pass.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Attachments {
    pub format: TextureFormat,
    pub samples: u32,
    pub depth: Option<TextureFormat>,
}

impl From<TextureFormat> for Attachments {
    fn from(format: TextureFormat) -> Self {
        Self { format, samples: 1, depth: None }
    }
}

/// What a render pipeline is made for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Variant {
    pub mode: Mode,
    pub attachments: Attachments,
    /// Whether the picture replaces what is there, which is cheaper than blending over black.
    pub is_opaque: bool,
    /// Whether a second texture goes over the picture, pixel for pixel.
    pub has_overlay: bool,
}

pub(crate) struct Presenter {
    device: Device,
    pipelines: HashMap<Variant, wgpu::RenderPipeline>,
    /// For counts and coverage: the kernel that finds the greatest, and the colours up to it.
    color_map: Option<(wgpu::ComputePipeline, wgpu::Buffer)>,
    /// Fills the overlay's binding where there is none.
    no_overlay: Option<Texture>,
}

/// A texture that is ready to be shown.
#[derive(Debug)]
pub(crate) struct Blit(wgpu::RenderPipeline, wgpu::BindGroup);

impl Blit {
    pub fn render(&self, pass: &mut wgpu::RenderPass<'_>) {
        pass.set_pipeline(&self.0);
        pass.set_bind_group(0, &self.1, &[]);
        pass.draw(0..3, 0..1);
    }
}

impl Presenter {
    pub fn new(device: &Device) -> Self {
        Self {
            device: device.clone(),
            pipelines: HashMap::new(),
            color_map: None,
            no_overlay: None,
        }
    }

    /// Records what must come before the render pass that shows `picture`, and over it any `overlay`.
    pub fn prepare(
        &mut self,
        encoder: &mut CommandEncoder,
        picture: &Texture,
        overlay: Option<&Texture>,
        placement: Placement,
        variant: Variant,
    ) -> Blit {
        let (device, view) = (&self.device, picture.create_view(&Default::default()));
        let placement = buffer(device, bytemuck::bytes_of(&placement), BufferUsages::UNIFORM);
        let overlay =
            overlay.unwrap_or_else(|| self.no_overlay.get_or_insert_with(|| one_texel(device)));
        let overlay = overlay.create_view(&Default::default());
        let mut resources = vec![
            placement.as_entire_binding(),
            BindingResource::TextureView(&view),
            BindingResource::TextureView(&overlay),
        ];
        let peak;
        if matches!(variant.mode, Mode::Count | Mode::Coverage) {
            let (find_peak, palette) = self.color_map.get_or_insert_with(|| color_map(device));
            peak = buffer(device, &[0; 16], BufferUsages::UNIFORM | BufferUsages::STORAGE);
            let inputs = vec![BindingResource::TextureView(&view), peak.as_entire_binding()];
            let mut pass = encoder.begin_compute_pass(&Default::default());
            pass.set_pipeline(find_peak);
            pass.set_bind_group(0, &bind(device, &find_peak.get_bind_group_layout(0), inputs), &[]);
            pass.dispatch_workgroups(
                picture.width().div_ceil(64),
                picture.height().div_ceil(16),
                1,
            );
            resources.extend([peak.as_entire_binding(), palette.as_entire_binding()]);
        }
        let pipeline = self.pipelines.entry(variant).or_insert_with(|| pipeline(device, variant));
        Blit(pipeline.clone(), bind(device, &pipeline.get_bind_group_layout(0), resources))
    }
}

/// The colour of the count that is `step` 255ths of the greatest.
pub(crate) fn count_color(step: usize) -> [u8; 4] {
    let (red, green, blue) = colorous::VIRIDIS.eval_rational(step, 256).into_tuple();
    [red, green, blue, 255]
}

fn one_texel(device: &Device) -> Texture {
    device.create_texture(&wgpu::TextureDescriptor {
        label: Some("ellipsograph no overlay"),
        size: Default::default(),
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format: TextureFormat::Rgba8Unorm,
        usage: wgpu::TextureUsages::TEXTURE_BINDING,
        view_formats: &[],
        texture_binding_view_dimension: None,
    })
}

fn color_map(device: &Device) -> (wgpu::ComputePipeline, wgpu::Buffer) {
    let colors: [[f32; 4]; 256] = std::array::from_fn(|step| count_color(step).map(f32::from));
    let find_peak = device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
        label: Some("ellipsograph peak"),
        layout: None,
        module: &module(device, FIND_PEAK),
        entry_point: None,
        compilation_options: Default::default(),
        cache: None,
    });
    (find_peak, buffer(device, bytemuck::cast_slice(&colors), BufferUsages::UNIFORM))
}

/// The constants of one stage. Safari fails a pipeline whose stage is given one that it does not use.
fn overrides(stage: ShaderStages, variant: Variant) -> Vec<(&'static str, f64)> {
    if stage != ShaderStages::FRAGMENT {
        return Vec::new();
    }
    let format = variant.attachments.format;
    let is_linear = format.remove_srgb_suffix() != format || format == TextureFormat::Rgba16Float;
    vec![
        ("IS_LINEAR", is_linear.into()),
        ("IS_OPAQUE", variant.is_opaque.into()),
        ("HAS_OVERLAY", variant.has_overlay.into()),
    ]
}

fn pipeline(device: &Device, variant: Variant) -> wgpu::RenderPipeline {
    let Variant { mode, attachments: Attachments { format, samples, depth }, is_opaque, .. } =
        variant;
    let module = &module(device, source(mode));
    let [of_vertex, of_fragment] =
        [ShaderStages::VERTEX, ShaderStages::FRAGMENT].map(|stage| overrides(stage, variant));
    let options = |constants| wgpu::PipelineCompilationOptions { constants, ..Default::default() };
    let blend = (!is_opaque).then_some(wgpu::BlendState::PREMULTIPLIED_ALPHA_BLENDING);
    device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label: Some("ellipsograph present"),
        layout: None,
        vertex: wgpu::VertexState {
            module,
            entry_point: None,
            compilation_options: options(&of_vertex),
            buffers: &[],
        },
        fragment: Some(wgpu::FragmentState {
            module,
            entry_point: None,
            compilation_options: options(&of_fragment),
            targets: &[Some(wgpu::ColorTargetState { blend, ..format.into() })],
        }),
        primitive: Default::default(),
        depth_stencil: depth.map(|format| wgpu::DepthStencilState {
            format,
            depth_write_enabled: format.has_depth_aspect().then_some(false),
            depth_compare: format.has_depth_aspect().then_some(wgpu::CompareFunction::Always),
            stencil: Default::default(),
            bias: Default::default(),
        }),
        multisample: wgpu::MultisampleState { count: samples, ..Default::default() },
        multiview_mask: None,
        cache: None,
    })
}

fn buffer(device: &Device, contents: &[u8], usage: BufferUsages) -> wgpu::Buffer {
    device.create_buffer_init(&wgpu::util::BufferInitDescriptor {
        label: Some("ellipsograph present"),
        contents,
        usage,
    })
}

fn module(device: &Device, source: &str) -> wgpu::ShaderModule {
    device.create_shader_module(wgpu::ShaderModuleDescriptor {
        label: Some("ellipsograph present"),
        source: wgpu::ShaderSource::Wgsl(source.into()),
    })
}

/// Binds `resources` from binding 0 on.
fn bind(
    device: &Device,
    layout: &wgpu::BindGroupLayout,
    resources: Vec<BindingResource<'_>>,
) -> wgpu::BindGroup {
    let entries: Vec<_> = (0..)
        .zip(resources)
        .map(|(binding, resource)| wgpu::BindGroupEntry { binding, resource })
        .collect();
    device.create_bind_group(&wgpu::BindGroupDescriptor {
        label: Some("ellipsograph present"),
        layout,
        entries: &entries,
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::gpu::shader_tests::checks::{assert_translates, assert_uses, host_layout, layout};

    fn variant(mode: Mode) -> Variant {
        Variant {
            mode,
            attachments: TextureFormat::Rgba16Float.into(),
            is_opaque: false,
            has_overlay: true,
        }
    }

    #[test]
    fn every_shader_translates_to_every_language() {
        for mode in [Mode::Color, Mode::Label, Mode::Count] {
            assert_translates(
                &format!("present-{mode:?}"),
                source(mode),
                &overrides(ShaderStages::FRAGMENT, variant(mode)),
            );
        }
        assert_translates("find_peak", FIND_PEAK, &[]);
    }

    #[test]
    fn each_stage_uses_every_constant_that_it_is_given() {
        for (entry, stage) in [("corner", ShaderStages::VERTEX), ("pixel", ShaderStages::FRAGMENT)]
        {
            for mode in [Mode::Color, Mode::Label, Mode::Count] {
                let constants = overrides(stage, variant(mode));
                assert_uses(source(mode), entry, &constants);
            }
        }
    }

    #[test]
    fn the_placement_matches_the_shader() {
        assert_eq!(
            layout(source(Mode::Color), "Placement"),
            host_layout!(Placement: first, extent, overlay_corner, grid, padding)
        );
    }
}
