//! Recording one batch: its upload, its clears, its compute pass and its receipt.

use wgpu::{CommandEncoder, Device, Texture, TextureUsages, TextureView};

use super::kernels::Slot;
use super::layout;
use super::planner::Batch;
use super::profile::Stopwatch;
use super::receipts::Receipts;
use super::resources::Resources;
use super::route::{Clearing, Route};
use super::schedule::{Schedule, flags};
use super::staging::Staging;
use crate::error::Error;
use crate::scene::Canvas;

/// A part of the canvas that is small enough for the device's buffers.
pub(super) struct Crop<'a> {
    pub canvas: Canvas,
    /// Its first pixel in `texture`.
    pub corner: [u32; 2],
    pub texture: &'a Texture,
    pub view: &'a TextureView,
}

impl Crop<'_> {
    /// Clears all of the texture.
    fn record_clearing_pass(&self, encoder: &mut CommandEncoder) {
        // Only colours have a blank value other than zero.
        let [r, g, b, a] = self.canvas.blank().to_le_bytes().map(|byte| f64::from(byte) / 255.0);
        encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            label: Some("ellipsograph clear"),
            color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                view: self.view,
                depth_slice: None,
                resolve_target: None,
                ops: wgpu::Operations {
                    load: wgpu::LoadOp::Clear(wgpu::Color { r, g, b, a }),
                    store: wgpu::StoreOp::Store,
                },
            })],
            ..Default::default()
        });
    }
}

pub(super) struct Recorder {
    pub resources: Resources,
    pub staging: Staging,
    pub receipts: Receipts,
    /// Whether the graphics API is one where a render pass is the better way to clear.
    prefers_render_pass: bool,
    /// Only while a frame is being profiled.
    pub stopwatch: Option<Stopwatch>,
    /// Leaves out a part of the next batch, as a system that aborts it would.
    #[cfg(test)]
    pub abort_next: Option<fn(&mut Schedule)>,
}

impl Recorder {
    pub fn new(device: &Device, buffer_bytes: u64) -> Self {
        Self {
            resources: Resources::new(device, buffer_bytes),
            staging: Staging::default(),
            receipts: Receipts::default(),
            // On Metal it would take two more command buffers, for which no receipt vouches.
            prefers_render_pass: device.adapter_info().backend != wgpu::Backend::Metal,
            stopwatch: None,
            #[cfg(test)]
            abort_next: None,
        }
    }

    /// A render pass can only clear a whole texture, and only one that was made for it.
    fn clearing(&self, crop: &Crop<'_>) -> Clearing {
        let size = layout::extent([crop.canvas.width(), crop.canvas.height()]);
        let is_attachment = crop.texture.usage().contains(TextureUsages::RENDER_ATTACHMENT);
        if self.prefers_render_pass && is_attachment && crop.texture.size() == size {
            Clearing::RenderPass
        } else {
            Clearing::Shader
        }
    }

    pub fn record(
        &mut self,
        encoder: &mut CommandEncoder,
        batch: &Batch<'_>,
        crop: &Crop<'_>,
    ) -> Result<(), Error> {
        let mut schedule = Schedule::new(batch, &crop.canvas, crop.corner, self.clearing(crop));
        schedule.set(flags::PROFILED, self.stopwatch.is_some());
        schedule.uniforms.serial = self.receipts.next_serial();
        let buffers =
            Slot::ALL.map(|slot| self.resources.buffer(slot, schedule.sizes[slot as usize]));
        #[cfg(test)]
        if let Some(abort) = self.abort_next.take() {
            abort(&mut schedule);
        }
        let Schedule { uniforms, sizes, ref cleared, ref dispatches, .. } = schedule;

        let head = bytemuck::cast_slice(std::slice::from_ref(&uniforms));
        let parts = [&[head], &batch.parts[..]].concat();
        let staged = self.staging.stage(&self.resources.device, encoder, &parts)?;
        let (head_bytes, record_bytes) =
            (sizes[Slot::Batch as usize], sizes[Slot::Records as usize]);
        if record_bytes > 0 {
            let records = &buffers[Slot::Records as usize];
            encoder.copy_buffer_to_buffer(&staged, head_bytes, records, 0, record_bytes);
        }
        let keeps_pixels = batch.is_first && crop.canvas.clear_value().is_none();
        if keeps_pixels && schedule.route == Route::Buffered {
            let pixels = &buffers[Slot::Pixels as usize];
            layout::copy_to_buffer(encoder, crop.texture, crop.corner, uniforms.size, pixels);
        }
        for &(slot, size) in cleared {
            encoder.clear_buffer(&buffers[slot as usize], 0, Some(size));
        }
        // The serial number arrives last, so that the receipt vouches for the copies and clears too.
        encoder.copy_buffer_to_buffer(&staged, 0, &buffers[Slot::Batch as usize], 0, head_bytes);
        if schedule.needs_clearing_pass {
            crop.record_clearing_pass(encoder);
        }

        // Most devices can only time a whole pass, so a profile has one for each stage.
        let uploaded = head_bytes + record_bytes;
        let is_timed = self.stopwatch.as_mut().is_some_and(|watch| watch.start_batch(uploaded));
        for stages in dispatches.chunks(if is_timed { 1 } else { usize::MAX }) {
            let stopwatch = self.stopwatch.as_mut().filter(|_| is_timed);
            let mut pass = encoder.begin_compute_pass(&wgpu::ComputePassDescriptor {
                label: Some("ellipsograph batch"),
                timestamp_writes: stopwatch.map(|watch| watch.time(stages[0].0.stage().name)),
            });
            for &dispatch in stages {
                self.resources.dispatch(&mut pass, dispatch, crop.view);
            }
        }
        if let bytes @ 1.. = schedule.bytes_left_claimed() {
            encoder.clear_buffer(&buffers[Slot::Winners as usize], 0, Some(bytes));
        }
        let signed = &buffers[Slot::Receipt as usize];
        self.receipts.expect(&self.resources.device, encoder, signed, uniforms.serial);
        if let Some(stopwatch) = &mut self.stopwatch {
            stopwatch.end_batch(encoder, &buffers[Slot::Tables as usize], batch.load, schedule);
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::gpu::Rasterizer;
    use crate::gpu::shader_tests::devices;

    #[test]
    fn a_render_pass_clears_a_texture_of_our_own_if_the_canvas_fills_it() {
        for (device, queue) in devices() {
            let (rasterizer, whole) =
                (Rasterizer::new(&device, &queue).unwrap(), Canvas::new(9, 9).unwrap());
            let texture = &rasterizer.create_texture(&whole).unwrap();
            let view = &texture.create_view(&Default::default());
            let clearing = |canvas| {
                rasterizer.recorder.clearing(&Crop { canvas, corner: [0; 2], texture, view })
            };
            let is_metal = device.adapter_info().backend == wgpu::Backend::Metal;
            assert_eq!(
                clearing(whole),
                if is_metal { Clearing::Shader } else { Clearing::RenderPass }
            );
            assert_eq!(clearing(Canvas::new(9, 8).unwrap()), Clearing::Shader);
        }
    }
}
