//! A window on a display, its surface, and the device that draws to it.

use std::sync::{Arc, OnceLock};

use wgpu::CurrentSurfaceTexture;
use winit::window::Window;

use super::WindowError;
use super::composition::Composition;
use super::renderers::Gpu;
use super::session::Screen;
use crate::{Error, GpuCause, error, gpu};

pub struct Surface {
    device: wgpu::Device,
    queue: wgpu::Queue,
    /// The format to draw in. It is never sRGB, so that our bytes go to the screen as they are.
    format: wgpu::TextureFormat,
    instance: wgpu::Instance,
    target: wgpu::Surface<'static>,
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

impl Surface {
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
            device,
            queue,
            format,
            instance,
            target: surface,
            config,
            is_configured: false,
            #[cfg(all(feature = "viewer", not(target_family = "wasm")))]
            passed_over,
            fault,
            in_flight: Arc::default(),
        })
    }

    /// The next frame of the surface. If it has none to give, it is mended for the next try.
    fn next_frame(&mut self, size: (u32, u32)) -> Result<CurrentSurfaceTexture, Error> {
        if !self.is_configured || size != (self.config.width, self.config.height) {
            self.config.width = size.0;
            self.config.height = size.1;
            self.target.configure(&self.device, &self.config);
            self.check()?;
        }
        let frame = self.target.get_current_texture();
        self.is_configured = matches!(
            frame,
            CurrentSurfaceTexture::Success(_)
                | CurrentSurfaceTexture::Timeout
                | CurrentSurfaceTexture::Occluded
        );
        if matches!(frame, CurrentSurfaceTexture::Lost) {
            let surface = self.instance.create_surface(self.window.clone());
            self.target = surface.map_err(|error| Error::Gpu(error.to_string()))?;
        }
        self.check().map(|()| frame)
    }

    fn check(&self) -> Result<(), Error> {
        self.fault.get().cloned().map_or(Ok(()), Err)
    }
}

impl Screen for Surface {
    fn window(&self) -> Option<&Window> {
        Some(&self.window)
    }

    fn gpu(&self) -> Option<(&wgpu::Device, &wgpu::Queue)> {
        Some((&self.device, &self.queue))
    }

    fn present(
        &mut self,
        composition: &Composition<'_>,
        gpu: Option<&mut Gpu>,
    ) -> Result<bool, Error> {
        let frame = match self.next_frame(composition.size)? {
            CurrentSurfaceTexture::Success(frame) | CurrentSurfaceTexture::Suboptimal(frame) => {
                frame
            }
            CurrentSurfaceTexture::Occluded => {
                // Uploads hold their staging memory until something is submitted.
                self.queue.submit([]);
                return Ok(false);
            }
            _ => {
                self.window.request_redraw();
                return Ok(true);
            }
        };
        composition.draw(gpu.ok_or_else(gpu::platform::lost)?, &frame.texture, self.format)?;
        let frame_in_flight = self.in_flight.clone();
        self.queue.on_submitted_work_done(move || drop(frame_in_flight));
        self.window.pre_present_notify();
        self.queue.present(frame);
        self.check().map(|()| true)
    }

    fn frames_in_flight(&self) -> Result<usize, Error> {
        let polled = self.device.poll(wgpu::PollType::Poll);
        self.check()?;
        polled
            .map(|_| Arc::strong_count(&self.in_flight) - 1)
            .map_err(|error| Error::Gpu(error.to_string()))
    }
}
