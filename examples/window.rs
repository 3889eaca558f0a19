//! The rasterizer in a winit window of your own.
//!
//! `cargo run --release --example window`

use std::sync::Arc;
use std::time::Instant;

use ellipsograph::gpu::{self, Rasterizer};
use ellipsograph::{Canvas, Color, Ellipse, wgpu};
use wgpu::CurrentSurfaceTexture::{
    Lost, Occluded, Outdated, Suboptimal, Success, Timeout, Validation,
};
use winit::application::ApplicationHandler;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::window::{Window, WindowId};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

struct Graphics {
    instance: wgpu::Instance,
    surface: wgpu::Surface<'static>,
    config: wgpu::SurfaceConfiguration,
    device: wgpu::Device,
    queue: wgpu::Queue,
    rasterizer: Rasterizer,
    blitter: wgpu::util::TextureBlitter,
    /// Of the surface's size, once that is configured.
    texture: wgpu::Texture,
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
        // An sRGB surface would encode the colours a second time.
        config.format = config.format.remove_srgb_suffix();
        let blitter = wgpu::util::TextureBlitter::new(&device, config.format);
        let rasterizer = Rasterizer::new(&device, &queue)?;
        Ok(Self {
            texture: rasterizer.create_texture(&Canvas::new(1, 1)?)?,
            is_configured: false,
            instance,
            surface,
            config,
            device,
            queue,
            rasterizer,
            blitter,
            start: Instant::now(),
            window,
        })
    }

    /// The surface's next frame. If it has none to give, it is mended for the next try.
    fn next_frame(&mut self, canvas: &Canvas) -> Result<Option<wgpu::SurfaceTexture>> {
        let size = (canvas.width(), canvas.height());
        if !self.is_configured || size != (self.config.width, self.config.height) {
            (self.config.width, self.config.height) = size;
            self.surface.configure(&self.device, &self.config);
            self.texture = self.rasterizer.create_texture(canvas)?;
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
        let Ok(canvas) = Canvas::new(size.width, size.height) else { return Ok(()) };
        let Some(frame) = self.next_frame(&canvas)? else { return Ok(()) };

        let mut encoder = self.device.create_command_encoder(&Default::default());
        self.rasterizer.record(
            &mut encoder,
            &rosette(&canvas, self.start.elapsed().as_secs_f64()),
            &canvas,
            &self.texture,
        )?;
        let [source, screen] =
            [&self.texture, &frame.texture].map(|it| it.create_view(&Default::default()));
        self.blitter.copy(&self.device, &mut encoder, &source, &screen);
        self.queue.submit([encoder.finish()]);
        self.window.pre_present_notify();
        self.queue.present(frame);
        self.window.request_redraw();
        Ok(())
    }
}

fn rosette(canvas: &Canvas, seconds: f64) -> Vec<Ellipse> {
    let (x, y) = (f64::from(canvas.width()) / 2.0, f64::from(canvas.height()) / 2.0);
    let petal = |index: u8| {
        Ellipse::new(x, y, 0.9 * x.min(y), x.min(y) * (0.3 + 0.2 * seconds.sin()))
            .with_angle(f64::from(index) * 3.0 + seconds * 8.0)
            .with_color(Color::rgb(255 - 4 * index, 120, 4 * index))
    };
    (0..60).map(petal).collect()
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
