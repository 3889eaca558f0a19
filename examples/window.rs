//! The rasterizer in a winit window of your own.
//!
//! `cargo run --release --example window`

use std::sync::Arc;
use std::time::Instant;

use ellipsograph::gpu::{self, Rasterizer};
use ellipsograph::{Canvas, Color, Ellipse, wgpu};
use winit::application::ApplicationHandler;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::window::{Window, WindowId};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

struct Graphics {
    surface: wgpu::Surface<'static>,
    config: wgpu::SurfaceConfiguration,
    device: wgpu::Device,
    queue: wgpu::Queue,
    rasterizer: Rasterizer,
    blitter: wgpu::util::TextureBlitter,
    /// `None` until the surface is configured for the window's size.
    texture: Option<wgpu::Texture>,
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
            surface,
            config,
            device,
            queue,
            rasterizer,
            blitter,
            texture: None,
            start: Instant::now(),
            window,
        })
    }

    fn draw(&mut self) -> Result<()> {
        self.window.request_redraw();
        let size = self.window.inner_size();
        let canvas = Canvas::new(size.width.max(1), size.height.max(1))?;
        let fits = |texture: &wgpu::Texture| {
            (texture.width(), texture.height()) == (canvas.width(), canvas.height())
        };
        let texture = if let Some(texture) = self.texture.take().filter(fits) {
            texture
        } else {
            (self.config.width, self.config.height) = (canvas.width(), canvas.height());
            self.surface.configure(&self.device, &self.config);
            self.rasterizer.create_texture(&canvas)?
        };
        let (wgpu::CurrentSurfaceTexture::Success(frame)
        | wgpu::CurrentSurfaceTexture::Suboptimal(frame)) = self.surface.get_current_texture()
        else {
            return Ok(());
        };

        let mut encoder = self.device.create_command_encoder(&Default::default());
        self.rasterizer.record(
            &mut encoder,
            &rosette(&canvas, self.start.elapsed().as_secs_f64()),
            &canvas,
            &texture,
        )?;
        let [source, screen] =
            [&texture, &frame.texture].map(|it| it.create_view(&Default::default()));
        self.blitter.copy(&self.device, &mut encoder, &source, &screen);
        self.queue.submit([encoder.finish()]);
        self.queue.present(frame);
        self.texture = Some(texture);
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
