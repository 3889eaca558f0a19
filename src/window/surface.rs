//! A window, its surface, and the device that draws to it.

use std::sync::{Arc, OnceLock};

use wgpu::CurrentSurfaceTexture;
use winit::window::Window;

use super::WindowError;
use super::session::{Screen, Stack};
use crate::gpu::presenter::{Presenter, Variant};
use crate::{Error, GpuCause, error, gpu};

pub struct Display {
    device: wgpu::Device,
    queue: wgpu::Queue,
    presenter: Presenter,
    /// The format to draw in. It is never sRGB, so that our bytes go to the screen as they are.
    format: wgpu::TextureFormat,
    instance: wgpu::Instance,
    surface: wgpu::Surface<'static>,
    config: wgpu::SurfaceConfiguration,
    is_configured: bool,
    /// Why better adapters than its own did not open.
    #[cfg(all(feature = "viewer", not(target_family = "wasm")))]
    pub passed_over: Vec<Error>,
    fault: Arc<OnceLock<Error>>,
    /// Each frame holds a clone until the GPU has finished it.
    in_flight: Arc<()>,
    window: Arc<Window>,
}

impl Display {
    /// On the first of `adapters` that opens and can draw to `window`.
    pub async fn new(
        window: Arc<Window>,
        instance: wgpu::Instance,
        adapters: &[wgpu::Adapter],
        present_mode: wgpu::PresentMode,
    ) -> Result<Self, WindowError> {
        let surface = instance.create_surface(window.clone()).map_err(WindowError::window)?;
        let (mut adapters, mut passed_over) = (adapters.iter(), Vec::<Error>::new());
        let (adapter, mut config, (device, queue)) = loop {
            let Some(adapter) = adapters.next() else {
                let causes: Vec<_> = passed_over.iter().map(Error::to_string).collect();
                let cause = if causes.is_empty() {
                    "no GPU adapter can draw to this display".to_owned()
                } else {
                    causes.join("; ")
                };
                return Err(WindowError::Window(cause));
            };
            if let Some(config) = surface.get_default_config(adapter, 1, 1) {
                match gpu::open_device_async(adapter).await {
                    Ok(opened) => break (adapter, config, opened),
                    Err(error) => passed_over.push(error),
                }
            }
        };

        let formats = surface.get_capabilities(adapter).formats;
        let plain = [wgpu::TextureFormat::Bgra8Unorm, wgpu::TextureFormat::Rgba8Unorm];
        config.format =
            formats.into_iter().find(|format| plain.contains(format)).unwrap_or(config.format);
        let format = config.format.remove_srgb_suffix();
        config.view_formats = Vec::from_iter((format != config.format).then_some(format));
        config.present_mode = present_mode;

        let fault = Arc::new(OnceLock::new());
        let (noted, waker) = (fault.clone(), Arc::downgrade(&window));
        let note = Arc::new(move |fault: Error| {
            drop(noted.set(fault));
            // A still picture would not find out otherwise.
            waker.upgrade().inspect(|window| window.request_redraw());
        });
        let note_loss = note.clone();
        device.on_uncaptured_error(Arc::new(move |fault| note(error::of_device(&fault))));
        device
            .set_device_lost_callback(move |_, message| note_loss(GpuCause::Lost.error(&message)));
        Ok(Self {
            window,
            presenter: Presenter::new(&device),
            device,
            queue,
            format,
            instance,
            surface,
            config,
            is_configured: false,
            #[cfg(all(feature = "viewer", not(target_family = "wasm")))]
            passed_over,
            fault,
            in_flight: Arc::default(),
        })
    }

    /// The next frame of the surface. If it has none to give, it is mended and a redraw is asked for.
    fn next_frame(&mut self, size: (u32, u32)) -> Result<Option<wgpu::SurfaceTexture>, Error> {
        if !self.is_configured || size != (self.config.width, self.config.height) {
            (self.config.width, self.config.height) = size;
            self.surface.configure(&self.device, &self.config);
            self.is_configured = true;
        }
        self.check()?;
        let frame = match self.surface.get_current_texture() {
            CurrentSurfaceTexture::Success(frame) => frame,
            CurrentSurfaceTexture::Suboptimal(frame) => {
                self.is_configured = false;
                frame
            }
            // The window is told when it shows again.
            CurrentSurfaceTexture::Occluded => return Ok(None),
            failure => {
                if matches!(failure, CurrentSurfaceTexture::Lost) {
                    self.surface = self
                        .instance
                        .create_surface(self.window.clone())
                        .map_err(|error| Error::Gpu(error.to_string()))?;
                }
                self.is_configured = matches!(failure, CurrentSurfaceTexture::Timeout);
                self.window.request_redraw();
                return self.check().map(|()| None);
            }
        };
        Ok(Some(frame))
    }

    /// Submits the drawing of `stack` on `target`, as `format`.
    fn show(&mut self, stack: &Stack<'_>, target: &wgpu::Texture, format: wgpu::TextureFormat) {
        let label = Some("ellipsograph present");
        let mut encoder =
            self.device.create_command_encoder(&wgpu::CommandEncoderDescriptor { label });
        let mut slides = Vec::new();
        for (sheet, placement) in stack {
            let variant = Variant {
                mode: sheet.canvas.mode(),
                attachments: format.into(),
                is_opaque: slides.is_empty(),
            };
            slides.extend(
                sheet.texture.as_ref().map(|texture| {
                    self.presenter.slide(&mut encoder, texture, *placement, variant)
                }),
            );
        }
        let view = &target.create_view(&wgpu::TextureViewDescriptor {
            format: Some(format),
            ..Default::default()
        });
        let ops = wgpu::Operations {
            load: wgpu::LoadOp::Clear(wgpu::Color::BLACK),
            ..Default::default()
        };
        let color_attachments = &[Some(wgpu::RenderPassColorAttachment {
            view,
            depth_slice: None,
            resolve_target: None,
            ops,
        })];
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            label,
            color_attachments,
            ..Default::default()
        });
        for slide in &slides {
            slide.render(&mut pass);
        }
        drop(pass);
        self.queue.submit([encoder.finish()]);
    }

    fn check(&self) -> Result<(), Error> {
        self.fault.get().cloned().map_or(Ok(()), Err)
    }
}

impl Screen for Display {
    fn window(&self) -> &Window {
        &self.window
    }

    fn gpu(&self) -> Option<(&wgpu::Device, &wgpu::Queue)> {
        Some((&self.device, &self.queue))
    }

    fn present(&mut self, size: (u32, u32), stack: &Stack<'_>) -> Result<(), Error> {
        let Some(frame) = self.next_frame(size)? else { return Ok(()) };
        self.show(stack, &frame.texture, self.format);
        let frame_in_flight = self.in_flight.clone();
        self.queue.on_submitted_work_done(move || drop(frame_in_flight));
        self.window.pre_present_notify();
        self.queue.present(frame);
        self.check()
    }

    #[cfg(feature = "viewer")]
    fn snapshot(
        &mut self,
        (width, height): (u32, u32),
        stack: &Stack<'_>,
    ) -> super::session::Snapshot {
        let target = self.device.create_texture(&wgpu::TextureDescriptor {
            label: Some("ellipsograph snapshot"),
            size: wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format: wgpu::TextureFormat::Rgba8Unorm,
            usage: wgpu::TextureUsages::RENDER_ATTACHMENT | wgpu::TextureUsages::COPY_SRC,
            view_formats: &[],
            texture_binding_view_dimension: None,
        });
        self.show(stack, &target, target.format());
        let (device, queue) = (self.device.clone(), self.queue.clone());
        Box::pin(async move {
            let mut image = crate::Image::zeroed(&crate::Canvas::new(width, height)?)?;
            image.pixels = gpu::readback::read_texture(&device, &queue, &target).await?;
            Ok(image)
        })
    }

    fn frames_in_flight(&self) -> Result<usize, Error> {
        let polled = self.device.poll(wgpu::PollType::Poll);
        self.check()?;
        polled
            .map(|_| Arc::strong_count(&self.in_flight) - 1)
            .map_err(|error| Error::Gpu(error.to_string()))
    }
}
