//! Bringing pixels from the GPU to main memory, for canvases of any size.

use std::sync::mpsc;

use wgpu::{Device, Queue, Texture, TextureUsages};

use super::{Rasterizer, faults, region, texture_format};
use crate::error::try_with_capacity;
use crate::{Canvas, Ellipse, Error, Mode};

impl Rasterizer {
    /// Waits for the work submitted so far, and returns `texture`'s pixels row by row.
    ///
    /// # Errors
    /// The texture is not in a [`texture_format`] or lacks `COPY_SRC` usage, or the GPU failed.
    pub fn read_texture(&self, texture: &Texture) -> Result<Vec<u32>, Error> {
        let is_ours = [Mode::Color, Mode::Label].map(texture_format).contains(&texture.format());
        if !is_ours || !texture.usage().contains(TextureUsages::COPY_SRC) {
            return Err(Error::Target(
                "reading needs Rgba8Unorm or R32Uint, and COPY_SRC".to_owned(),
            ));
        }
        let (width, height) = (texture.width(), texture.height());
        let mut pixels = try_with_capacity(u64::from(width) * u64::from(height))?;
        let strip_rows = (self.device().limits().max_buffer_size
            / u64::from(4 * region::stride(width)))
        .clamp(1, 4096) as u32;
        for top in (0..height).step_by(strip_rows as usize) {
            let size = [width, strip_rows.min(height - top)];
            self.read_rows(texture, top, size, |row| pixels.extend_from_slice(row))?;
        }
        Ok(pixels)
    }

    /// Calls `take` with each row of a rectangle at the texture's left edge, or with none on failure.
    fn read_rows(
        &self,
        texture: &Texture,
        top: u32,
        [width, height]: [u32; 2],
        mut take: impl FnMut(&[u32]),
    ) -> Result<(), Error> {
        let device = self.device();
        let row_bytes = 4 * region::stride(width) as usize;
        let buffer = faults::guarded(device, || {
            let buffer = device.create_buffer(&wgpu::BufferDescriptor {
                label: Some("ellipsograph readback"),
                size: row_bytes as u64 * u64::from(height),
                usage: wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::MAP_READ,
                mapped_at_creation: false,
            });
            let label = wgpu::CommandEncoderDescriptor { label: Some("ellipsograph readback") };
            let mut encoder = device.create_command_encoder(&label);
            region::copy_to_buffer(&mut encoder, texture, [0, top], [width, height], &buffer);
            let submission = self.queue.submit([encoder.finish()]).ok_or_else(faults::lost)?;
            let (sender, receiver) = mpsc::channel();
            buffer.map_async(wgpu::MapMode::Read, .., move |result| drop(sender.send(result)));
            faults::wait(device, submission)?;
            // Another thread that polls this device may be the one to run the callback.
            match receiver.recv_timeout(faults::PATIENCE) {
                Ok(Ok(())) => Ok(buffer),
                _ => Err(faults::lost()),
            }
        })?;
        let bytes = buffer.get_mapped_range(..).map_err(|_| faults::lost())?;
        for row in bytes.chunks_exact(row_bytes) {
            // Mappings are aligned to at least 8 bytes.
            take(&bytemuck::cast_slice(row)[..width as usize]);
        }
        Ok(())
    }
}

/// A rasterizer with a texture of its own, that draws a canvas one tile at a time.
pub(crate) struct Readback {
    rasterizer: Rasterizer,
    texture: Option<Texture>,
}

impl Readback {
    pub fn new(device: &Device, queue: &Queue) -> Result<Self, Error> {
        Ok(Self { rasterizer: Rasterizer::new(device, queue)?, texture: None })
    }

    pub fn device(&self) -> &Device {
        self.rasterizer.device()
    }

    /// The longest side of a tile.
    pub fn tile_side(&self) -> u32 {
        self.rasterizer.region_side.min(self.device().limits().max_texture_dimension_2d)
    }

    /// Draws valid `ellipses` on one tile. `pixels` starts at its first pixel, with rows
    /// `stride` apart, and is unchanged on failure.
    pub fn draw(
        &mut self,
        ellipses: &[Ellipse],
        tile: &Canvas,
        pixels: &mut [u32],
        stride: usize,
    ) -> Result<(), Error> {
        let size = [tile.width(), tile.height()];
        let suits = |texture: &Texture| {
            texture.format() == texture_format(tile.mode())
                && texture.width() >= size[0]
                && texture.height() >= size[1]
        };
        let texture = match self.texture.take().filter(suits) {
            Some(texture) => texture,
            None => self.rasterizer.create_texture(tile)?,
        };
        if tile.clear_value().is_none() {
            self.write(&texture, size, pixels, stride)?;
        }
        self.rasterizer.submit_valid(ellipses, tile, &texture)?;
        let mut rows = pixels.chunks_mut(stride);
        self.rasterizer.read_rows(&texture, 0, size, |drawn| {
            if let Some(row) = rows.next() {
                row[..drawn.len()].copy_from_slice(drawn);
            }
        })?;
        self.texture = Some(texture);
        Ok(())
    }

    fn write(
        &self,
        texture: &Texture,
        size: [u32; 2],
        pixels: &[u32],
        stride: usize,
    ) -> Result<(), Error> {
        let layout = wgpu::TexelCopyBufferLayout {
            bytes_per_row: Some(4 * stride as u32),
            ..Default::default()
        };
        faults::guarded(self.device(), || {
            let bytes = bytemuck::cast_slice(pixels);
            self.rasterizer.queue.write_texture(
                texture.as_image_copy(),
                bytes,
                layout,
                region::extent(size),
            );
            Ok(())
        })
    }
}
