//! Drawing a scene into a texture, region by region and batch by batch.

use wgpu::{CommandEncoder, Device, Queue, Texture, TextureFormat, TextureUsages};

use super::faults;
use super::hairlines::Hairlines;
use super::kernels::{Kernels, Scratch, WORKGROUP};
use super::region::{self, Region};
use super::tiles::TileBatch;
use crate::{Canvas, Ellipse, Error, Mode, scene};

/// The largest buffer of a batch. It bounds a submit's time, and keeps a dispatch
/// within 65,535 workgroups.
const BATCH_BYTES: u64 = 48 << 20;

/// The format of the texture that `mode` draws into.
pub const fn texture_format(mode: Mode) -> TextureFormat {
    match mode {
        Mode::Color => TextureFormat::Rgba8Unorm,
        Mode::Label | Mode::Count => TextureFormat::R32Uint,
    }
}

/// Draws ellipses with compute shaders on the caller's device.
///
/// The target is a 2D texture at least as large as the canvas, in the mode's
/// [`texture_format`], with `STORAGE_BINDING` usage, and `COPY_SRC` too if the canvas
/// [keeps its pixels](Canvas::keeping_pixels). The canvas fills its top left corner.
/// Colours are premultiplied, and not gamma-converted.
///
/// ```no_run
/// use ellipsograph::{Canvas, Ellipse, gpu::Rasterizer, wgpu};
///
/// # fn frame(device: &wgpu::Device, queue: &wgpu::Queue) -> Result<(), ellipsograph::Error> {
/// let canvas = Canvas::new(640, 480)?;
/// let mut rasterizer = Rasterizer::new(device, queue)?;
/// let texture = rasterizer.create_texture(&canvas)?;
///
/// let mut encoder = device.create_command_encoder(&Default::default());
/// rasterizer.record(&mut encoder, &[Ellipse::circle(320.0, 240.0, 100.0)], &canvas, &texture)?;
/// queue.submit([encoder.finish()]);
/// # Ok(()) }
/// ```
pub struct Rasterizer {
    kernels: Kernels,
    pub(super) queue: Queue,
    pub(super) region_side: u32,
    pixels: Scratch,
    hairlines: Hairlines,
    runs: Scratch,
}

impl Rasterizer {
    /// Prepares to draw on `device`, which needs no optional feature.
    ///
    /// # Errors
    /// The device's compute limits are below [`wgpu::Limits::downlevel_defaults`].
    /// Smaller textures and buffers than those are fine, down to buffers of 16 KiB.
    pub fn new(device: &Device, queue: &Queue) -> Result<Self, Error> {
        let limits = device.limits();
        let buffer_bytes = limits.max_storage_buffer_binding_size.min(limits.max_buffer_size);
        let region_side = region::side_within(buffer_bytes);
        if region_side == 0
            || limits.max_storage_buffers_per_shader_stage < 4
            || limits.max_storage_textures_per_shader_stage == 0
            || limits.max_compute_invocations_per_workgroup < WORKGROUP as u32
            || limits.max_compute_workgroups_per_dimension < 65_535
        {
            return Err(Error::Gpu("the device's compute limits are too low".to_owned()));
        }
        Ok(Self {
            kernels: Kernels::new(device, buffer_bytes.min(BATCH_BYTES) as usize),
            queue: queue.clone(),
            region_side,
            pixels: Scratch::default(),
            hairlines: Hairlines::default(),
            runs: Scratch::default(),
        })
    }

    /// A texture that suits `canvas`, and can also be sampled and copied.
    ///
    /// # Errors
    /// The canvas is larger than the device's textures, or its memory ran out.
    pub fn create_texture(&self, canvas: &Canvas) -> Result<Texture, Error> {
        let device = self.device();
        let (width, height) = (canvas.width(), canvas.height());
        let limit = device.limits().max_texture_dimension_2d;
        if width.max(height) > limit {
            return Err(Error::Target(format!(
                "this device's textures are at most {limit} pixels a side"
            )));
        }
        let descriptor = wgpu::TextureDescriptor {
            label: Some("ellipsograph target"),
            size: region::extent([width, height]),
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format: texture_format(canvas.mode()),
            usage: TextureUsages::STORAGE_BINDING
                | TextureUsages::TEXTURE_BINDING
                | TextureUsages::COPY_SRC
                | TextureUsages::COPY_DST,
            view_formats: &[],
            texture_binding_view_dimension: None,
        };
        faults::guarded(device, || Ok(device.create_texture(&descriptor)))
    }

    /// Records the drawing into `encoder`. Several draws may share one encoder.
    ///
    /// The whole scene's plan stays in GPU memory until the encoder has run, and runs as
    /// one submit. For scenes of millions, [`submit`](Self::submit) bounds both.
    ///
    /// # Errors
    /// An ellipse is invalid or the target does not suit the canvas, in which case nothing
    /// is recorded; or the GPU fails, after which the encoder should be dropped.
    pub fn record(
        &mut self,
        encoder: &mut CommandEncoder,
        ellipses: &[Ellipse],
        canvas: &Canvas,
        target: &Texture,
    ) -> Result<(), Error> {
        scene::validate(ellipses)?;
        self.guarded(|this| this.draw(encoder, ellipses, canvas, target, |_| Ok(())))
    }

    /// Submits the drawing to the queue in batches of bounded size, planning
    /// each while the last one runs. It does not wait for the final batch.
    ///
    /// # Errors
    /// As for [`record`](Self::record).
    pub fn submit(
        &mut self,
        ellipses: &[Ellipse],
        canvas: &Canvas,
        target: &Texture,
    ) -> Result<(), Error> {
        scene::validate(ellipses)?;
        self.submit_valid(ellipses, canvas, target)
    }

    pub(super) fn submit_valid(
        &mut self,
        ellipses: &[Ellipse],
        canvas: &Canvas,
        target: &Texture,
    ) -> Result<(), Error> {
        let (device, queue) = (self.device().clone(), self.queue.clone());
        let label = wgpu::CommandEncoderDescriptor { label: Some("ellipsograph batch") };
        let mut running = None;
        let mut submit = |encoder: &mut CommandEncoder| {
            let batch = std::mem::replace(encoder, device.create_command_encoder(&label)).finish();
            running.take().map_or(Ok(()), |earlier| faults::wait(&device, earlier))?;
            running = Some(queue.submit([batch]).ok_or_else(faults::lost)?);
            Ok(())
        };
        self.guarded(|this| {
            let mut encoder = device.create_command_encoder(&label);
            this.draw(&mut encoder, ellipses, canvas, target, &mut submit)?;
            submit(&mut encoder)
        })
    }

    pub(super) fn device(&self) -> &Device {
        &self.kernels.device
    }

    fn guarded(&mut self, work: impl FnOnce(&mut Self) -> Result<(), Error>) -> Result<(), Error> {
        let device = self.device().clone();
        let result = faults::guarded(&device, || work(self));
        if let Err(Error::Gpu(_)) = result {
            // A buffer or pipeline that failed to be made must not be used again.
            *self = Self::new(&device, &self.queue)?;
        }
        result
    }

    /// Records everything, and calls `between_batches` wherever a submit may end.
    fn draw(
        &mut self,
        encoder: &mut CommandEncoder,
        ellipses: &[Ellipse],
        canvas: &Canvas,
        target: &Texture,
        mut between_batches: impl FnMut(&mut CommandEncoder) -> Result<(), Error>,
    ) -> Result<(), Error> {
        check_target(canvas, target)?;
        let view = target.create_view(&wgpu::TextureViewDescriptor {
            label: Some("ellipsograph target"),
            mip_level_count: Some(1),
            ..Default::default()
        });
        for (corner, crop) in canvas.crops(self.region_side, self.region_side) {
            let region = Region::new(&self.kernels, &mut self.pixels, crop, corner)?;
            region.begin(encoder, target);
            let (mut first, mut claims) = (0, None);
            while first < ellipses.len() {
                if let Some(claims) = claims.take() {
                    region.resolve(encoder, &claims);
                }
                if first > 0 || corner != [0, 0] {
                    between_batches(encoder)?;
                }
                let budget = self.kernels.batch_bytes;
                if let Some(batch) = Hairlines::next_batch(ellipses, first, &crop, budget) {
                    first = batch.end;
                    claims = self.hairlines.record(encoder, &region, ellipses, batch)?;
                } else {
                    let shapes = TileBatch::plan(ellipses, first, &crop, budget);
                    shapes.record(encoder, &region, &mut self.runs)?;
                    first += shapes.len;
                }
            }
            region.store(encoder, claims.as_ref(), &view);
        }
        Ok(())
    }
}

impl std::fmt::Debug for Rasterizer {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Rasterizer").field("device", self.device()).finish_non_exhaustive()
    }
}

fn check_target(canvas: &Canvas, target: &Texture) -> Result<(), Error> {
    let format = texture_format(canvas.mode());
    let mut usage = TextureUsages::STORAGE_BINDING;
    usage.set(TextureUsages::COPY_SRC, canvas.clear_value().is_none());
    let is_plain =
        target.dimension() == wgpu::TextureDimension::D2 && target.depth_or_array_layers() == 1;
    let need = if target.format() != format {
        format!("the format {format:?}")
    } else if !target.usage().contains(usage) {
        format!("the usage {usage:?}")
    } else if !is_plain {
        "to be 2D, with one layer".to_owned()
    } else if target.width() < canvas.width() || target.height() < canvas.height() {
        format!("at least {}x{} pixels", canvas.width(), canvas.height())
    } else {
        return Ok(());
    };
    Err(Error::Target(format!("the texture needs {need}")))
}
