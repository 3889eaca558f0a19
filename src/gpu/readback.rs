//! Bringing pixels from the GPU to main memory, for canvases of any size.

use wgpu::{Device, Queue, Texture};

use super::faults;
use super::layout::{self, texture_format};
use super::rasterizer::Rasterizer;
use crate::error::Error;
use crate::scene::{Canvas, Source};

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

    /// Draws on one tile. `pixels` starts at its first pixel, with rows
    /// `stride` apart, and is unchanged on failure.
    pub fn draw(
        &mut self,
        source: &Source<'_>,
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
        self.rasterizer.draw(None, source, tile, &texture)?;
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
        let rows = wgpu::TexelCopyBufferLayout {
            bytes_per_row: Some(4 * stride as u32),
            ..Default::default()
        };
        faults::guarded(self.device(), || {
            let bytes = bytemuck::cast_slice(pixels);
            self.rasterizer.queue.write_texture(
                texture.as_image_copy(),
                bytes,
                rows,
                layout::extent(size),
            );
            Ok(())
        })
    }
}
