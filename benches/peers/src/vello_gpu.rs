//! vello's compute renderer, which finds each pixel's coverage as we do.
//!
//! It is built on another release of wgpu, so it opens a device of its own on our adapter.

use ellipsograph::{Canvas, Ellipse};
use vello::kurbo::{Affine, BezPath};
use vello::peniko::{Color, Fill};
use vello::{AaConfig, AaSupport, RenderParams, Renderer, RendererOptions};
use vello_wgpu as wgpu;

use crate::{Contender, Result, Scene, paths};

pub struct Vello {
    device: wgpu::Device,
    queue: wgpu::Queue,
    renderer: Renderer,
    scene: vello::Scene,
    texture: wgpu::Texture,
}

impl Vello {
    pub fn new(ours: &ellipsograph::wgpu::AdapterInfo, canvas: Canvas) -> Result<Self> {
        let instance =
            wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
        let is_ours = |adapter: &&wgpu::Adapter| {
            let info = adapter.get_info();
            info.name == ours.name && info.backend.to_str() == ours.backend.to_str()
        };
        let adapters = pollster::block_on(instance.enumerate_adapters(wgpu::Backends::all()));
        let adapter = adapters.iter().find(is_ours).ok_or("vello cannot use this adapter")?;
        let (device, queue) = pollster::block_on(adapter.request_device(&Default::default()))?;
        let options =
            RendererOptions { antialiasing_support: AaSupport::area_only(), ..Default::default() };
        let renderer = Renderer::new(&device, options)?;
        let texture = device.create_texture(&wgpu::TextureDescriptor {
            label: Some("vello"),
            size: wgpu::Extent3d {
                width: canvas.width(),
                height: canvas.height(),
                depth_or_array_layers: 1,
            },
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format: wgpu::TextureFormat::Rgba8Unorm,
            usage: wgpu::TextureUsages::STORAGE_BINDING | wgpu::TextureUsages::COPY_SRC,
            view_formats: &[],
        });
        Ok(Self { device, queue, renderer, scene: vello::Scene::new(), texture })
    }

    fn wait(&self) -> Result<()> {
        Ok(self.device.poll(wgpu::PollType::wait_indefinitely()).map(drop)?)
    }
}

impl Contender for Vello {
    fn name(&self) -> String {
        "vello".to_owned()
    }

    /// Its buffers have a fixed size, and it draws nothing of a scene that overflows one. These
    /// are known to fit.
    fn supports(&self, scene: Scene) -> bool {
        matches!(scene, Scene::Sparse | Scene::Swarm | Scene::Chalk)
    }

    fn draw(&mut self, ellipses: &[Ellipse]) -> Result<()> {
        self.scene.reset();
        let mut path = BezPath::new();
        for ellipse in ellipses {
            paths::trace(ellipse, &mut path);
            self.scene.fill(Fill::EvenOdd, Affine::IDENTITY, paths::color(ellipse), None, &path);
        }
        let parameters = RenderParams {
            base_color: Color::BLACK,
            width: self.texture.width(),
            height: self.texture.height(),
            antialiasing_method: AaConfig::Area,
        };
        let view = self.texture.create_view(&Default::default());
        self.renderer.render_to_texture(
            &self.device,
            &self.queue,
            &self.scene,
            &view,
            &parameters,
        )?;
        self.wait()
    }

    fn pixels(&mut self) -> Result<Vec<u32>> {
        // Rows of the benchmark's widths need no padding.
        let row_bytes = 4 * self.texture.width();
        let buffer = self.device.create_buffer(&wgpu::BufferDescriptor {
            label: Some("vello"),
            size: u64::from(row_bytes) * u64::from(self.texture.height()),
            usage: wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::MAP_READ,
            mapped_at_creation: false,
        });
        let layout =
            wgpu::TexelCopyBufferLayout { bytes_per_row: Some(row_bytes), ..Default::default() };
        let mut encoder = self.device.create_command_encoder(&Default::default());
        encoder.copy_texture_to_buffer(
            self.texture.as_image_copy(),
            wgpu::TexelCopyBufferInfo { buffer: &buffer, layout },
            self.texture.size(),
        );
        encoder.map_buffer_on_submit(&buffer, wgpu::MapMode::Read, .., drop);
        self.queue.submit([encoder.finish()]);
        self.wait()?;
        Ok(bytemuck::pod_collect_to_vec(&buffer.get_mapped_range(..)?))
    }
}
