//! Drawing into main memory through a texture that no one else sees.

use wgpu::{Device, Queue, Texture};

use super::faults;
use super::layout::{self, texture_format};
use super::rasterizer::Rasterizer;
use super::readback::Rows;
use crate::error::Error;
use crate::scene::{Canvas, Source};

/// A rasterizer with a texture of its own, that draws a canvas one tile at a time.
pub(crate) struct Offscreen {
    pub(super) rasterizer: Rasterizer,
    texture: Option<Texture>,
}

impl Offscreen {
    pub fn new(device: &Device, queue: &Queue) -> Result<Self, Error> {
        Ok(Self { rasterizer: Rasterizer::new(device, queue)?, texture: None })
    }

    pub fn device(&self) -> &Device {
        self.rasterizer.device()
    }

    /// The longest side of a tile.
    pub fn tile_side(&self) -> u32 {
        self.rasterizer.crop_side.min(self.device().limits().max_texture_dimension_2d)
    }

    /// Draws on one tile. `pixels` starts at its first pixel, with rows
    /// `stride` apart, and is unchanged on failure.
    pub async fn draw(
        &mut self,
        source: &Source<'_>,
        tile: &Canvas,
        pixels: &mut [u32],
        stride: usize,
    ) -> Result<(), Error> {
        let (device, kept) = (self.device().clone(), self.texture.take());
        let submit = || self.submit(source, tile, kept, pixels, stride);
        let texture = match faults::guarded_async(&device, submit).await {
            Ok(texture) => texture,
            Err(error) => return self.rasterizer.recover(Err(error)),
        };
        let size = [tile.width(), tile.height()];
        let drawn = Rows::read(&device, &self.rasterizer.queue, &texture, 0, size).await?;
        self.rasterizer.recorder.receipts.check()?;
        for (row, drawn) in pixels.chunks_mut(stride).zip(drawn.iter()) {
            row[..drawn.len()].copy_from_slice(drawn);
        }
        self.texture = Some(texture);
        Ok(())
    }

    /// Returns the texture that it draws into, which is the `kept` one if that suits.
    fn submit(
        &mut self,
        source: &Source<'_>,
        tile: &Canvas,
        kept: Option<Texture>,
        pixels: &[u32],
        stride: usize,
    ) -> Result<Texture, Error> {
        let size = [tile.width(), tile.height()];
        let suits = |texture: &Texture| {
            texture.format() == texture_format(tile.mode())
                && texture.width() >= size[0]
                && texture.height() >= size[1]
        };
        let texture = match kept.filter(suits) {
            Some(texture) => texture,
            None => self.rasterizer.create_texture(tile)?,
        };
        if tile.clear_value().is_none() {
            let rows = wgpu::TexelCopyBufferLayout {
                bytes_per_row: Some(4 * stride as u32),
                ..Default::default()
            };
            let (queue, bytes) = (&self.rasterizer.queue, bytemuck::cast_slice(pixels));
            queue.write_texture(texture.as_image_copy(), bytes, rows, layout::extent(size));
        }
        self.rasterizer.draw(None, source, tile, &texture, [0; 2]).map(|()| texture)
    }
}
