//! The GPU contenders. Ours and the quads share one device.

use std::rc::Rc;

use bytemuck::{Pod, Zeroable};
use ellipsograph::gpu::{self, Rasterizer};
use ellipsograph::{Canvas, Ellipse, Paint, wgpu};

use crate::vello_gpu::Vello;
use crate::{Contender, Result};

pub struct Gpu {
    device: wgpu::Device,
    queue: wgpu::Queue,
}

/// A contender whose frame is one command buffer.
pub trait Recorder {
    /// All that the host does for a frame.
    fn record(&mut self, ellipses: &[Ellipse]) -> Result<wgpu::CommandBuffer>;
}

pub fn contenders(canvas: Canvas) -> Result<Vec<Box<dyn Contender>>> {
    let gpu = Gpu::open()?;
    let mut contenders: Vec<Box<dyn Contender>> =
        vec![Box::new(Ours::new(&gpu, canvas)?), Box::new(Quads::new(gpu.clone(), canvas))];
    if canvas.is_antialiased() {
        match Vello::new(&gpu.device.adapter_info(), canvas) {
            Ok(vello) => contenders.push(Box::new(vello)),
            Err(error) => println!("vello is left out: {error}."),
        }
    }
    Ok(contenders)
}

impl Gpu {
    pub fn open() -> Result<Rc<Self>> {
        let instance =
            wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
        let adapter = &gpu::adapters(&instance, None)?[0];
        let (device, queue) = gpu::open_device_with(adapter, wgpu::Features::TIMESTAMP_QUERY)?;
        println!("\nThe GPU is {}.", gpu::describe(&device.adapter_info()));
        Ok(Rc::new(Self { device, queue }))
    }

    pub fn run(&self, commands: wgpu::CommandBuffer) -> Result<()> {
        self.queue.submit([commands]);
        self.wait()
    }

    fn wait(&self) -> Result<()> {
        Ok(self.device.poll(wgpu::PollType::wait_indefinitely()).map(drop)?)
    }
}

pub struct Ours {
    gpu: Rc<Gpu>,
    rasterizer: Rasterizer,
    canvas: Canvas,
    texture: wgpu::Texture,
}

impl Ours {
    pub fn new(gpu: &Rc<Gpu>, canvas: Canvas) -> Result<Self> {
        let rasterizer = Rasterizer::new(&gpu.device, &gpu.queue)?;
        let texture = rasterizer.create_texture(&canvas)?;
        Ok(Self { gpu: gpu.clone(), rasterizer, canvas, texture })
    }

    pub fn profile(&mut self, ellipses: &[Ellipse]) -> Result<gpu::Profile> {
        Ok(self.rasterizer.profile(ellipses, &self.canvas, &self.texture)?)
    }

    pub fn draw_scene(&mut self, scene: &ellipsograph::Scene, canvas: &Canvas) -> Result<()> {
        self.rasterizer.submit_scene(scene, canvas, &self.texture)?;
        self.gpu.wait()
    }
}

impl Recorder for Ours {
    fn record(&mut self, ellipses: &[Ellipse]) -> Result<wgpu::CommandBuffer> {
        let mut encoder = self.gpu.device.create_command_encoder(&Default::default());
        self.rasterizer.record(&mut encoder, ellipses, &self.canvas, &self.texture)?;
        Ok(encoder.finish())
    }
}

impl Contender for Ours {
    fn name(&self) -> String {
        "Ellipsograph `gpu`".to_owned()
    }

    fn draw(&mut self, ellipses: &[Ellipse]) -> Result<()> {
        self.rasterizer.submit(ellipses, &self.canvas, &self.texture)?;
        self.gpu.wait()
    }

    fn pixels(&mut self) -> Result<Vec<u32>> {
        Ok(self.rasterizer.read_texture(&self.texture)?)
    }
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Instance {
    centre: [f32; 2],
    radii: [f32; 2],
    angle: f32,
    color: u32,
}

/// One draw call, with a pipeline made for the scene's paint that blends only if it must:
/// for translucent fills, and for smooth edges.
pub struct Quads {
    gpu: Rc<Gpu>,
    /// Outlines, opaque fills and translucent fills.
    pipelines: [wgpu::RenderPipeline; 3],
    texture: wgpu::Texture,
    instances: Vec<Instance>,
    buffer: Option<wgpu::Buffer>,
}

impl Quads {
    pub fn new(gpu: Rc<Gpu>, canvas: Canvas) -> Self {
        let size = wgpu::Extent3d {
            width: canvas.width(),
            height: canvas.height(),
            depth_or_array_layers: 1,
        };
        let format = wgpu::TextureFormat::Rgba8Unorm;
        let module = &gpu.device.create_shader_module(wgpu::include_wgsl!("quads.wgsl"));
        let margin = if canvas.is_antialiased() { 1.0 } else { 0.5 };
        let constants =
            [("WIDTH", size.width.into()), ("HEIGHT", size.height.into()), ("MARGIN", margin)];
        let compilation_options =
            wgpu::PipelineCompilationOptions { constants: &constants, ..Default::default() };
        let pipeline = |(entry_point, blend)| {
            gpu.device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
                label: Some("quads"),
                layout: None,
                vertex: wgpu::VertexState {
                    module,
                    entry_point: None,
                    compilation_options: compilation_options.clone(),
                    buffers: &[Some(wgpu::VertexBufferLayout {
                        array_stride: size_of::<Instance>() as u64,
                        step_mode: wgpu::VertexStepMode::Instance,
                        attributes: &wgpu::vertex_attr_array![0 => Float32x2, 1 => Float32x2, 2 => Float32, 3 => Unorm8x4],
                    })],
                },
                fragment: Some(wgpu::FragmentState {
                    module,
                    entry_point: Some(entry_point),
                    compilation_options: compilation_options.clone(),
                    targets: &[Some(wgpu::ColorTargetState { blend, ..format.into() })],
                }),
                primitive: wgpu::PrimitiveState { topology: wgpu::PrimitiveTopology::TriangleStrip, ..Default::default() },
                depth_stencil: None,
                multisample: Default::default(),
                multiview_mask: None,
                cache: None,
            })
        };
        let blended = Some(wgpu::BlendState::PREMULTIPLIED_ALPHA_BLENDING);
        let pipelines = if canvas.is_antialiased() {
            [("smooth_outline", blended), ("smooth_fill", blended), ("smooth_fill", blended)]
        } else {
            [("outline", None), ("fill", None), ("fill", blended)]
        }
        .map(pipeline);
        let texture = gpu.device.create_texture(&wgpu::TextureDescriptor {
            label: Some("quads"),
            size,
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format,
            usage: wgpu::TextureUsages::RENDER_ATTACHMENT | wgpu::TextureUsages::COPY_SRC,
            view_formats: &[],
            texture_binding_view_dimension: None,
        });
        Self { gpu, pipelines, texture, instances: Vec::new(), buffer: None }
    }
}

impl Recorder for Quads {
    fn record(&mut self, ellipses: &[Ellipse]) -> Result<wgpu::CommandBuffer> {
        let Gpu { device, queue } = &*self.gpu;
        self.instances.clear();
        self.instances.extend(ellipses.iter().map(|ellipse| Instance {
            centre: <[f64; 2]>::from(ellipse.center()).map(|it| it as f32),
            radii: <[f64; 2]>::from(ellipse.radii()).map(|it| it as f32),
            angle: ellipse.angle().to_radians() as f32,
            color: ellipse.color().to_pixel(),
        }));
        let bytes: &[u8] = bytemuck::cast_slice(&self.instances);
        self.buffer.take_if(|buffer| buffer.size() != bytes.len() as u64);
        let buffer = self.buffer.get_or_insert_with(|| {
            device.create_buffer(&wgpu::BufferDescriptor {
                label: Some("quads"),
                size: bytes.len() as u64,
                usage: wgpu::BufferUsages::VERTEX | wgpu::BufferUsages::COPY_DST,
                mapped_at_creation: false,
            })
        });
        queue.write_buffer(buffer, 0, bytes);

        let mut encoder = device.create_command_encoder(&Default::default());
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                view: &self.texture.create_view(&Default::default()),
                depth_slice: None,
                resolve_target: None,
                ops: wgpu::Operations {
                    load: wgpu::LoadOp::Clear(wgpu::Color::BLACK),
                    store: wgpu::StoreOp::Store,
                },
            })],
            ..Default::default()
        });
        pass.set_pipeline(match (ellipses[0].paint(), ellipses[0].color().to_rgba()[3]) {
            (Paint::Outline, _) => &self.pipelines[0],
            (_, 255) => &self.pipelines[1],
            _ => &self.pipelines[2],
        });
        pass.set_vertex_buffer(0, buffer.slice(..));
        pass.draw(0..4, 0..ellipses.len() as u32);
        drop(pass);
        Ok(encoder.finish())
    }
}

impl Contender for Quads {
    fn name(&self) -> String {
        "instanced quads".to_owned()
    }

    fn draw(&mut self, ellipses: &[Ellipse]) -> Result<()> {
        let commands = self.record(ellipses)?;
        self.gpu.run(commands)
    }

    fn pixels(&mut self) -> Result<Vec<u32>> {
        Ok(Rasterizer::new(&self.gpu.device, &self.gpu.queue)?.read_texture(&self.texture)?)
    }
}
