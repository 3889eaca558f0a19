//! Drawing a scene into a texture, crop by crop and batch by batch.

use wgpu::{CommandEncoder, Device, Queue, SubmissionIndex, Texture, TextureUsages};

use super::kernels::WORKGROUP;
use super::layout::{self, texture_format};
use super::planner::Planner;
use super::profile::{Profile, Stopwatch};
use super::recorder::{Crop, Recorder};
use super::{faults, platform, readback};
use crate::error::Error;
use crate::scene::{Canvas, Ellipse, Scene, Source};

/// On Metal, wgpu loses the device beyond 4,096 command buffers that are not yet submitted, and a
/// batch takes three. A few are left for the caller.
const METAL_BATCHES: usize = 1360;

/// Draws ellipses with compute shaders on the caller's device.
///
/// The target is a 2D texture at least as large as the canvas, in the mode's
/// [`texture_format`], with `STORAGE_BINDING` usage, and `COPY_SRC` too if the canvas
/// [keeps its pixels](Canvas::keeping_pixels). The canvas fills its top left corner.
/// Colours are premultiplied, and not gamma-converted. A frame of few outlines is faster if the
/// target also has `RENDER_ATTACHMENT` usage and the canvas's own size, since a render pass can then
/// clear it.
///
/// A system may abort work that takes too long, and Metal then reports no error. The rasterizer
/// notices once the device has been polled. [`read_texture`](Self::read_texture) then fails, or else
/// the next draw does. Draw again whatever was drawn before that error.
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
    planner: Planner,
    pub(super) recorder: Recorder,
    pub(super) queue: Queue,
    pub(super) crop_side: u32,
    /// The last batch that was submitted.
    running: Option<SubmissionIndex>,
    /// The most batches that may wait in callers' encoders.
    most_unsubmitted: usize,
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
        let crop_side = layout::side_within(buffer_bytes);
        if crop_side == 0
            || limits.max_storage_buffers_per_shader_stage < 4
            || limits.max_storage_textures_per_shader_stage == 0
            || limits.max_compute_invocations_per_workgroup < WORKGROUP
            || limits.max_compute_workgroups_per_dimension < 65_535
        {
            return Err(crate::GpuCause::TooSmall.error(""));
        }
        let is_metal = device.adapter_info().backend == wgpu::Backend::Metal;
        Ok(Self {
            planner: Planner::default(),
            recorder: Recorder::new(device, buffer_bytes),
            queue: queue.clone(),
            crop_side,
            running: None,
            most_unsubmitted: if is_metal { METAL_BATCHES } else { usize::MAX },
        })
    }

    /// A texture that suits `canvas`, and can also be sampled, rendered to and copied.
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
            size: layout::extent([width, height]),
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format: texture_format(canvas.mode()),
            usage: TextureUsages::STORAGE_BINDING
                | TextureUsages::TEXTURE_BINDING
                | TextureUsages::RENDER_ATTACHMENT
                | TextureUsages::COPY_SRC
                | TextureUsages::COPY_DST,
            view_formats: &[],
            texture_binding_view_dimension: None,
        };
        faults::guarded(device, || Ok(device.create_texture(&descriptor)))
    }

    /// Records the drawing into `encoder`. Several draws may share one encoder.
    ///
    /// The whole scene's records stay in staging memory until the encoder has run, and run as
    /// one submit. For scenes of millions, [`submit`](Self::submit) bounds both.
    ///
    /// A draw is one compute pass for each batch, and most draws are one batch. On Metal, at most
    /// 1,360 batches can wait to be submitted. It never blocks, except to find out whether that
    /// limit has been reached.
    ///
    /// A browser reports the GPU's errors only later, so there they go to your own error scope.
    ///
    /// # Errors
    /// An ellipse is invalid or the target does not suit the canvas, in which case nothing
    /// is recorded; or the GPU fails or too many batches wait, after which the encoder should be
    /// dropped.
    pub fn record(
        &mut self,
        encoder: &mut CommandEncoder,
        ellipses: &[Ellipse],
        canvas: &Canvas,
        target: &Texture,
    ) -> Result<(), Error> {
        self.draw(Some(encoder), &Source::new(ellipses)?, canvas, target, [0; 2])
    }

    /// [`record`](Self::record) for a prepared scene.
    ///
    /// # Errors
    /// The target does not suit the canvas, or the GPU fails.
    pub fn record_scene(
        &mut self,
        encoder: &mut CommandEncoder,
        scene: &Scene,
        canvas: &Canvas,
        target: &Texture,
    ) -> Result<(), Error> {
        self.draw(Some(encoder), &scene.source(), canvas, target, [0; 2])
    }

    /// Submits the drawing to the queue in batches of bounded size, planning each while the
    /// last one runs, be that of this call or of the one before. It does not wait for the
    /// final batch.
    ///
    /// # Errors
    /// As for [`record`](Self::record).
    pub fn submit(
        &mut self,
        ellipses: &[Ellipse],
        canvas: &Canvas,
        target: &Texture,
    ) -> Result<(), Error> {
        self.draw(None, &Source::new(ellipses)?, canvas, target, [0; 2])
    }

    /// [`submit`](Self::submit) for a prepared scene.
    ///
    /// # Errors
    /// The target does not suit the canvas, or the GPU fails.
    pub fn submit_scene(
        &mut self,
        scene: &Scene,
        canvas: &Canvas,
        target: &Texture,
    ) -> Result<(), Error> {
        self.draw(None, &scene.source(), canvas, target, [0; 2])
    }

    /// Draws as [`submit`](Self::submit) does, and tells what that cost.
    ///
    /// # Errors
    /// As for [`record`](Self::record).
    pub fn profile(
        &mut self,
        ellipses: &[Ellipse],
        canvas: &Canvas,
        target: &Texture,
    ) -> Result<Profile, Error> {
        self.recorder.stopwatch = Some(Stopwatch::new(self.device()));
        let drawn = self.submit(ellipses, canvas, target);
        let stopwatch = self.recorder.stopwatch.take();
        drawn?;
        let profile = platform::block_on(stopwatch.ok_or_else(platform::lost)?.finish(&self.queue));
        self.recorder.receipts.check().and(profile)
    }

    /// Waits for the work submitted so far, and returns `texture`'s pixels row by row.
    ///
    /// # Errors
    /// The texture is not in a [`texture_format`] or lacks `COPY_SRC` usage, or the GPU failed.
    pub fn read_texture(&self, texture: &Texture) -> Result<Vec<u32>, Error> {
        platform::block_on(self.read_texture_async(texture))
    }

    /// The async form of [`read_texture`](Self::read_texture).
    ///
    /// # Errors
    /// As for [`read_texture`](Self::read_texture).
    pub async fn read_texture_async(&self, texture: &Texture) -> Result<Vec<u32>, Error> {
        let pixels = readback::read_texture(self.device(), &self.queue, texture).await?;
        self.recorder.receipts.check().map(|()| pixels)
    }

    /// Fails if a batch that has run was cut short.
    #[cfg(all(feature = "window", not(target_family = "wasm")))]
    pub(crate) fn check_batches(&self) -> Result<(), Error> {
        self.recorder.receipts.check()
    }

    pub(super) fn device(&self) -> &Device {
        &self.recorder.resources.device
    }

    /// Records into `encoder`, or without one submits each batch. The canvas's first pixel goes to
    /// `corner` of the target.
    pub(crate) fn draw(
        &mut self,
        encoder: Option<&mut CommandEncoder>,
        source: &Source<'_>,
        canvas: &Canvas,
        target: &Texture,
        corner: [u32; 2],
    ) -> Result<(), Error> {
        check_target(canvas, target)?;
        if self.recorder.receipts.has_missing() {
            let unreported = self.recorder.receipts.check_unreported();
            self.start_afresh()?;
            unreported?;
        }
        let device = self.device().clone();
        let result =
            faults::guarded(&device, || self.draw_crops(encoder, source, canvas, target, corner));
        self.recover(result)
    }

    /// Passes `result` on, and starts afresh if the GPU has failed.
    pub(super) fn recover(&mut self, result: Result<(), Error>) -> Result<(), Error> {
        if let Err(Error::Gpu(_)) = result {
            self.start_afresh()?;
        }
        result
    }

    /// Drops all that is kept from frame to frame. A buffer or a pipeline that failed to be made must
    /// not be used again, and neither must the claims of a batch that was cut short.
    fn start_afresh(&mut self) -> Result<(), Error> {
        *self = Self::new(self.device(), &self.queue)?;
        Ok(())
    }

    fn draw_crops(
        &mut self,
        mut encoder: Option<&mut CommandEncoder>,
        source: &Source<'_>,
        canvas: &Canvas,
        texture: &Texture,
        [left, top]: [u32; 2],
    ) -> Result<(), Error> {
        let view = &texture.create_view(&wgpu::TextureViewDescriptor {
            label: Some("ellipsograph target"),
            mip_level_count: Some(1),
            ..Default::default()
        });
        let (device, buffer_bytes) = (self.device().clone(), self.recorder.resources.buffer_bytes);
        let crops = || canvas.crops(self.crop_side, self.crop_side);
        let source = source.for_crops(crops().count())?;
        for ([x, y], canvas) in crops() {
            let crop = Crop { canvas, corner: [left + x, top + y], texture, view };
            self.planner.plan(source.select(&canvas), &canvas, buffer_bytes, |batch| {
                if let Some(encoder) = &mut encoder {
                    check_unsubmitted(&self.recorder, self.most_unsubmitted)?;
                    return self.recorder.record(encoder, batch, &crop);
                }
                let label = Some("ellipsograph batch");
                let mut own =
                    device.create_command_encoder(&wgpu::CommandEncoderDescriptor { label });
                self.recorder.record(&mut own, batch, &crop)?;
                // The GPU always has the next batch at hand, and the host is never further ahead.
                let submitted = platform::submit(&self.queue, own.finish())?;
                std::mem::replace(&mut self.running, submitted)
                    .map_or(Ok(()), |earlier| platform::wait(&device, Some(earlier)))
            })?;
        }
        Ok(())
    }
}

impl std::fmt::Debug for Rasterizer {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Rasterizer").field("device", self.device()).finish_non_exhaustive()
    }
}

/// Refuses another batch in a caller's encoder if `most` wait already.
fn check_unsubmitted(recorder: &Recorder, most: usize) -> Result<(), Error> {
    if recorder.staging.outstanding() >= most {
        // Only their end tells the batches that were submitted from those that were not.
        platform::wait(&recorder.resources.device, None)?;
    }
    if recorder.staging.outstanding() >= most {
        return Err(Error::Gpu(format!(
            "this graphics API cannot hold more than {most} batches that are not yet submitted; \
             submit the encoder after fewer draws, or use `Rasterizer::submit` for a large scene"
        )));
    }
    Ok(())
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::gpu::shader_tests::devices;

    #[test]
    fn only_batches_that_are_not_submitted_count_against_metal_s_limit() {
        for (device, queue) in devices() {
            let mut rasterizer = Rasterizer::new(&device, &queue).unwrap();
            rasterizer.most_unsubmitted = 3;
            let canvas = Canvas::new(8, 8).unwrap();
            let texture = rasterizer.create_texture(&canvas).unwrap();
            let mut record = |draws: usize| {
                let mut encoder = device.create_command_encoder(&Default::default());
                (0..draws)
                    .try_for_each(|_| rasterizer.record(&mut encoder, &[], &canvas, &texture))
                    .map(|()| encoder.finish())
            };
            drop(record(3).unwrap());
            queue.submit([record(3).unwrap()]);
            queue.submit([record(3).unwrap()]);
            let message = record(4).unwrap_err().to_string();
            assert!(message.contains("more than 3 batches") && message.contains("submit the"));
        }
    }
}
