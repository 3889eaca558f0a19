//! From ellipses to pixels in main memory, on any back end.

use std::fmt;

use crate::cpu::Cpu;
#[cfg(feature = "gpu")]
use crate::gpu;
use crate::{Canvas, Ellipse, Error, Image, reference, scene};

/// What does the drawing. All give identical pixels.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Backend {
    /// A hardware GPU if there is one, and the CPU if there is none or it fails.
    #[default]
    Auto,
    /// The best adapter, even a software one. It never falls back.
    Gpu,
    /// All cores, with the SIMD instructions that they have.
    Cpu,
    /// The plain midpoint walk that the others are tested against. Slow.
    Reference,
}

/// Draws scenes into main memory. Keep one for many images: it holds on to its
/// device, pipelines and allocations.
///
/// ```
/// use ellipsograph::{Backend, Canvas, Ellipse, Mode, Paint, Renderer};
///
/// let cells = [Ellipse::new(20.0, 12.0, 9.5, 4.0).with_angle(30.0).with_paint(Paint::Interior)];
/// let canvas = Canvas::new(40, 24)?.with_mode(Mode::Label);
/// let mask = Renderer::new(Backend::Cpu)?.render(&cells, &canvas)?;
/// assert_eq!(mask.pixel(20, 12), Some(1));
/// # Ok::<(), ellipsograph::Error>(())
/// ```
pub struct Renderer {
    is_reference: bool,
    cpu: Cpu,
    #[cfg(feature = "gpu")]
    gpu: Option<gpu::Readback>,
    #[cfg(feature = "gpu")]
    falls_back: bool,
    gpu_failure: Option<Error>,
}

impl Renderer {
    /// Opens a back end. `WGPU_BACKEND` limits the graphics APIs that are tried.
    ///
    /// # Errors
    /// [`Backend::Gpu`] finds no adapter or cannot open it, or `WGPU_BACKEND` is misspelt.
    pub fn new(backend: Backend) -> Result<Self, Error> {
        match backend {
            Backend::Cpu => Ok(Self::on_cpu()),
            Backend::Reference => Ok(Self { is_reference: true, ..Self::on_cpu() }),
            Backend::Gpu => Self::on_best_adapter(true),
            Backend::Auto => match Self::on_best_adapter(false) {
                Err(Error::NoAdapter) => Ok(Self::on_cpu()),
                Err(failure @ Error::Gpu(_)) => {
                    Ok(Self { gpu_failure: Some(failure), ..Self::on_cpu() })
                }
                opened => opened,
            },
        }
    }

    fn on_cpu() -> Self {
        Self {
            is_reference: false,
            cpu: Cpu::new(),
            #[cfg(feature = "gpu")]
            gpu: None,
            #[cfg(feature = "gpu")]
            falls_back: false,
            gpu_failure: None,
        }
    }

    /// The back end that draws next; never [`Backend::Auto`].
    pub fn backend(&self) -> Backend {
        match self.adapter() {
            Some(_) => Backend::Gpu,
            None if self.is_reference => Backend::Reference,
            None => Backend::Cpu,
        }
    }

    /// Why the renderer gave up the GPU for the CPU, if it did.
    pub fn gpu_failure(&self) -> Option<&Error> {
        self.gpu_failure.as_ref()
    }

    /// Draws `ellipses`, in order, on a new image.
    ///
    /// # Errors
    /// An ellipse is invalid, memory ran out, or the GPU failed.
    pub fn render(&mut self, ellipses: &[Ellipse], canvas: &Canvas) -> Result<Image, Error> {
        scene::validate(ellipses)?;
        let mut image = Image::blank(canvas)?;
        self.draw(ellipses, canvas, &mut image.pixels)?;
        Ok(image)
    }

    /// Draws into the caller's `pixels`, which are laid out as in an [`Image`].
    ///
    /// ```
    /// use ellipsograph::{Backend, Canvas, Ellipse, Mode, Renderer};
    ///
    /// let mut totals = [7, 7];
    /// let canvas = Canvas::new(2, 1)?.with_mode(Mode::Count).keeping_pixels();
    /// let point = Ellipse::circle(1.0, 0.0, 0.0);
    /// Renderer::new(Backend::Cpu)?.render_into(&[point], &canvas, &mut totals)?;
    /// assert_eq!(totals, [7, 8]);
    /// # Ok::<(), ellipsograph::Error>(())
    /// ```
    ///
    /// # Errors
    /// An ellipse is invalid or `pixels` has the wrong length, in which case no pixel
    /// changes; or the GPU failed.
    pub fn render_into(
        &mut self,
        ellipses: &[Ellipse],
        canvas: &Canvas,
        pixels: &mut [u32],
    ) -> Result<(), Error> {
        if pixels.len() as u64 != canvas.pixel_count() {
            let (have, need) = (pixels.len(), canvas.pixel_count());
            return Err(Error::Target(format!("the buffer has {have} pixels, not {need}")));
        }
        scene::validate(ellipses)?;
        self.draw(ellipses, canvas, pixels)
    }

    #[cfg_attr(
        not(feature = "gpu"),
        expect(clippy::unnecessary_wraps, reason = "only a GPU fails")
    )]
    fn draw(
        &mut self,
        ellipses: &[Ellipse],
        canvas: &Canvas,
        pixels: &mut [u32],
    ) -> Result<(), Error> {
        #[cfg(feature = "gpu")]
        if let Some(side) = self.gpu.as_ref().map(gpu::Readback::tile_side) {
            return self.draw_tiles(ellipses, canvas, pixels, side);
        }
        if self.is_reference {
            reference::draw(ellipses, canvas, pixels);
        } else {
            self.cpu.draw(ellipses, canvas, pixels);
        }
        Ok(())
    }
}

#[cfg(feature = "gpu")]
impl Renderer {
    /// The GPU back end on a device of the caller's choice. Canvases and scenes beyond
    /// its limits are drawn in tiles and batches.
    ///
    /// # Errors
    /// As for [`gpu::Rasterizer::new`].
    pub fn on_device(device: &wgpu::Device, queue: &wgpu::Queue) -> Result<Self, Error> {
        Ok(Self { gpu: Some(gpu::Readback::new(device, queue)?), ..Self::on_cpu() })
    }

    /// Goes on with the CPU if the GPU fails, as [`Backend::Auto`] does.
    #[must_use]
    pub fn with_cpu_fallback(self) -> Self {
        Self { falls_back: true, ..self }
    }

    /// The [description](gpu::describe) of the adapter that draws, if one does.
    pub fn adapter(&self) -> Option<String> {
        self.gpu.as_ref().map(|gpu| gpu::describe(&gpu.device().adapter_info()))
    }

    fn on_best_adapter(is_required: bool) -> Result<Self, Error> {
        let descriptor = wgpu::InstanceDescriptor::new_without_display_handle_from_env();
        let adapter = gpu::adapters(&wgpu::Instance::new(descriptor), None)?.swap_remove(0);
        if !is_required && adapter.get_info().device_type == wgpu::DeviceType::Cpu {
            return Err(Error::NoAdapter);
        }
        let (device, queue) = gpu::open_device(&adapter)?;
        Ok(Self { falls_back: !is_required, ..Self::on_device(&device, &queue)? })
    }

    fn draw_tiles(
        &mut self,
        ellipses: &[Ellipse],
        canvas: &Canvas,
        pixels: &mut [u32],
        side: u32,
    ) -> Result<(), Error> {
        let stride = canvas.width() as usize;
        for ([x, y], tile) in canvas.crops(side, side) {
            let pixels = &mut pixels[y as usize * stride + x as usize..];
            match self.gpu.as_mut().map(|gpu| gpu.draw(ellipses, &tile, pixels, stride)) {
                Some(Ok(())) => continue,
                Some(Err(failure)) if !self.falls_back => return Err(failure),
                Some(Err(failure)) => (self.gpu, self.gpu_failure) = (None, Some(failure)),
                None => {}
            }
            // Earlier tiles are finished, and kept pixels must not be drawn over twice.
            let (width, height) = (tile.width() as usize, tile.height() as usize);
            let mut own = crate::error::try_with_capacity(tile.pixel_count())?;
            pixels.chunks(stride).take(height).for_each(|row| own.extend_from_slice(&row[..width]));
            self.cpu.draw(ellipses, &tile, &mut own);
            for (row, drawn) in pixels.chunks_mut(stride).zip(own.chunks(width)) {
                row[..width].copy_from_slice(drawn);
            }
        }
        Ok(())
    }
}

#[cfg(not(feature = "gpu"))]
impl Renderer {
    /// The description of the adapter that draws: none, without the `gpu` feature.
    pub fn adapter(&self) -> Option<String> {
        None
    }

    fn on_best_adapter(is_required: bool) -> Result<Self, Error> {
        let missing = Error::Gpu("ellipsograph was built without its `gpu` feature".to_owned());
        Err(if is_required { missing } else { Error::NoAdapter })
    }
}

impl fmt::Debug for Renderer {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Renderer")
            .field("backend", &self.backend())
            .field("adapter", &self.adapter())
            .finish_non_exhaustive()
    }
}
