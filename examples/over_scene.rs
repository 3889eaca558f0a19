//! Ellipses over a scene of your own, in your own render pass on an sRGB surface.
//!
//! `cargo run --release --example over_scene`

use std::sync::Arc;
use std::time::Instant;

use ellipsograph::gpu::{self, Compositor};
use ellipsograph::{Color, Ellipse, Paint, View, wgpu};
use wgpu::CurrentSurfaceTexture::{
    Lost, Occluded, Outdated, Suboptimal, Success, Timeout, Validation,
};
use winit::application::ApplicationHandler;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::window::{Window, WindowId};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// The scene: a sky at dusk, in linear light.
const SKY: &str = "
struct Point { @builtin(position) position: vec4f, @location(0) height: f32 }
@vertex fn corner(@builtin(vertex_index) index: u32) -> Point {
    let corner = 4.0 * vec2f(vec2(index & 1u, index >> 1u)) - 1.0;
    return Point(vec4(corner, 0.0, 1.0), 0.5 + 0.5 * corner.y);
}
@fragment fn sky(point: Point) -> @location(0) vec4f {
    return vec4(mix(vec3(0.3, 0.07, 0.08), vec3(0.004, 0.008, 0.05), sqrt(point.height)), 1.0);
}";

struct Graphics {
    instance: wgpu::Instance,
    surface: wgpu::Surface<'static>,
    config: wgpu::SurfaceConfiguration,
    device: wgpu::Device,
    queue: wgpu::Queue,
    sky: wgpu::RenderPipeline,
    compositor: Compositor,
    is_configured: bool,
    start: Instant,
    window: Arc<Window>,
}

impl Graphics {
    fn new(event_loop: &ActiveEventLoop) -> Result<Self> {
        let window =
            Arc::new(event_loop.create_window(Window::default_attributes().with_title("rosette"))?);
        let display = Box::new(event_loop.owned_display_handle());
        let instance = wgpu::Instance::new(
            wgpu::InstanceDescriptor::new_with_display_handle_from_env(display),
        );
        let surface = instance.create_surface(window.clone())?;
        let adapter = &gpu::adapters(&instance, None)?[0];
        let (device, queue) = gpu::open_device(adapter)?;
        let mut config =
            surface.get_default_config(adapter, 1, 1).ok_or("the adapter cannot present")?;
        config.format = config.format.add_srgb_suffix();
        Ok(Self {
            sky: sky(&device, config.format),
            compositor: Compositor::new(&device, &queue, config.format)?,
            is_configured: false,
            instance,
            surface,
            config,
            device,
            queue,
            start: Instant::now(),
            window,
        })
    }

    /// The surface's next frame. If it has none to give, it is mended for the next try.
    fn next_frame(&mut self, size: (u32, u32)) -> Result<Option<wgpu::SurfaceTexture>> {
        if !self.is_configured || size != (self.config.width, self.config.height) {
            (self.config.width, self.config.height) = size;
            self.surface.configure(&self.device, &self.config);
        }
        let current = self.surface.get_current_texture();
        self.is_configured = matches!(current, Success(_) | Timeout | Occluded);
        match current {
            Success(frame) | Suboptimal(frame) => return Ok(Some(frame)),
            // The window is told when it shows again.
            Occluded => return Ok(None),
            Validation => return Err("the surface was refused".into()),
            Lost => self.surface = self.instance.create_surface(self.window.clone())?,
            Outdated | Timeout => {}
        }
        self.window.request_redraw();
        Ok(None)
    }

    fn draw(&mut self) -> Result<()> {
        let size = self.window.inner_size();
        // A minimised window has no size, and gets a new one when it is back.
        let Ok(view) = View::new(size.width, size.height) else { return Ok(()) };
        let view = view.with_y_up().fitted_to(-1.1..=1.1, -1.1..=1.1).with_antialiasing(true);
        let Some(frame) = self.next_frame(view.size())? else { return Ok(()) };

        let mut encoder = self.device.create_command_encoder(&Default::default());
        self.compositor.prepare(
            &mut encoder,
            &rosette(self.start.elapsed().as_secs_f64()),
            &view,
        )?;
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                view: &frame.texture.create_view(&Default::default()),
                depth_slice: None,
                resolve_target: None,
                ops: Default::default(),
            })],
            ..Default::default()
        });
        pass.set_pipeline(&self.sky);
        pass.draw(0..3, 0..1);
        self.compositor.render(&mut pass);
        drop(pass);
        self.queue.submit([encoder.finish()]);
        self.window.pre_present_notify();
        self.queue.present(frame);
        self.window.request_redraw();
        Ok(())
    }
}

fn sky(device: &wgpu::Device, format: wgpu::TextureFormat) -> wgpu::RenderPipeline {
    let module = &device.create_shader_module(wgpu::ShaderModuleDescriptor {
        label: None,
        source: wgpu::ShaderSource::Wgsl(SKY.into()),
    });
    device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label: None,
        layout: None,
        vertex: wgpu::VertexState {
            module,
            entry_point: None,
            compilation_options: Default::default(),
            buffers: &[],
        },
        fragment: Some(wgpu::FragmentState {
            module,
            entry_point: None,
            compilation_options: Default::default(),
            targets: &[Some(format.into())],
        }),
        primitive: Default::default(),
        depth_stencil: None,
        multisample: Default::default(),
        multiview_mask: None,
        cache: None,
    })
}

/// Translucent petals around an opaque sun.
fn rosette(seconds: f64) -> Vec<Ellipse> {
    let petal = |index: u8| {
        Ellipse::new(0.0, 0.0, 1.0, 0.4 + 0.15 * seconds.sin())
            .with_angle(f64::from(index) * 3.0 + seconds * 8.0)
            .with_color(Color::rgba(255 - 2 * index, 200, 135 + 2 * index, 160))
    };
    let sun = Ellipse::circle(0.0, 0.0, 0.18)
        .with_paint(Paint::Fill)
        .with_color(Color::rgb(255, 128, 32));
    (0..60).map(petal).chain([sun]).collect()
}

struct App(Option<Graphics>);

impl ApplicationHandler for App {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        self.0 = Some(Graphics::new(event_loop).expect("a window and a GPU"));
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        match (event, &mut self.0) {
            (WindowEvent::RedrawRequested, Some(graphics)) => graphics.draw().expect("a frame"),
            (WindowEvent::Resized(_) | WindowEvent::Occluded(false), Some(graphics)) => {
                graphics.window.request_redraw();
            }
            (WindowEvent::CloseRequested, _) => {
                self.0 = None;
                event_loop.exit();
            }
            _ => {}
        }
    }
}

fn main() -> Result<()> {
    Ok(EventLoop::new()?.run_app(&mut App(None))?)
}
