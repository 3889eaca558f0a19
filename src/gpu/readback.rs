//! Bringing buffers and textures from the GPU to main memory.

use wgpu::{
    Buffer, BufferUsages, BufferView, CommandBuffer, CommandEncoder, Device, Queue, Texture,
    TextureUsages,
};

use super::layout::{self, texture_format};
use super::receipts::{self, RECEIPT_BYTES};
use super::{faults, platform};
use crate::error::{Error, try_with_capacity};
use crate::scene::Mode;

/// What the receipt of a readback holds once its copies have run.
const SERIAL: u32 = 1;

/// A new buffer of `size` bytes, mapped once the commands that `fill` records have run.
pub(super) async fn read_buffer(
    device: &Device,
    queue: &Queue,
    size: u64,
    fill: impl FnOnce(&mut CommandEncoder, &Buffer),
) -> Result<Buffer, Error> {
    let submit = || Readback::new(device, queue, size, fill).submit(device, queue);
    faults::guarded_async(device, submit).await?.await
}

/// Commands that fill a buffer, and then sign a receipt.
struct Readback {
    commands: CommandBuffer,
    buffer: Buffer,
    receipt: Buffer,
}

impl Readback {
    fn new(
        device: &Device,
        queue: &Queue,
        size: u64,
        fill: impl FnOnce(&mut CommandEncoder, &Buffer),
    ) -> Self {
        let label = Some("ellipsograph readback");
        let new_buffer = |size, usage| {
            device.create_buffer(&wgpu::BufferDescriptor {
                label,
                size,
                usage: BufferUsages::COPY_DST | usage,
                mapped_at_creation: false,
            })
        };
        let buffer = new_buffer(size, BufferUsages::MAP_READ);
        let signed = new_buffer(RECEIPT_BYTES, BufferUsages::COPY_SRC);
        let receipt = receipts::new_receipt(device);
        queue.write_buffer(&signed, 0, &SERIAL.to_le_bytes());

        let mut encoder = device.create_command_encoder(&wgpu::CommandEncoderDescriptor { label });
        fill(&mut encoder, &buffer);
        encoder.copy_buffer_to_buffer(&signed, 0, &receipt, 0, RECEIPT_BYTES);
        Self { commands: encoder.finish(), buffer, receipt }
    }

    /// Submits the commands at once. The future has the mapped buffer.
    fn submit(
        self,
        device: &Device,
        queue: &Queue,
    ) -> Result<impl Future<Output = Result<Buffer, Error>> + use<>, Error> {
        let Self { commands, buffer, receipt } = self;
        let submission = platform::submit(queue, commands)?;
        let mappings = [&buffer, &receipt].map(|it| platform::map(device, it, submission.clone()));
        Ok(async move {
            for mapping in mappings {
                mapping.await?;
            }
            if receipts::is_signed(&receipt, SERIAL) {
                Ok(buffer)
            } else {
                Err(receipts::aborted())
            }
        })
    }
}

/// A rectangle of a texture, in main memory.
pub(super) struct Rows {
    bytes: BufferView,
    width: u32,
}

impl Rows {
    /// Reads a rectangle at the texture's left edge, from the row `top`.
    pub async fn read(
        device: &Device,
        queue: &Queue,
        texture: &Texture,
        top: u32,
        [width, height]: [u32; 2],
    ) -> Result<Self, Error> {
        let copy = |encoder: &mut CommandEncoder, buffer: &Buffer| {
            layout::copy_to_buffer(encoder, texture, [0, top], [width, height], buffer);
        };
        let size = 4 * u64::from(layout::stride(width)) * u64::from(height);
        let buffer = read_buffer(device, queue, size, copy).await?;
        Ok(Self { bytes: buffer.get_mapped_range(..).map_err(|_| platform::lost())?, width })
    }

    pub fn iter(&self) -> impl Iterator<Item = &[u32]> {
        // Mappings are aligned to at least 8 bytes.
        let pixels: &[u32] = bytemuck::cast_slice(&self.bytes);
        pixels
            .chunks_exact(layout::stride(self.width) as usize)
            .map(|row| &row[..self.width as usize])
    }
}

/// All of `texture`'s pixels, row by row.
pub(crate) async fn read_texture(
    device: &Device,
    queue: &Queue,
    texture: &Texture,
) -> Result<Vec<u32>, Error> {
    let is_ours = [Mode::Color, Mode::Label].map(texture_format).contains(&texture.format());
    if !is_ours || !texture.usage().contains(TextureUsages::COPY_SRC) {
        return Err(Error::Target("reading needs Rgba8Unorm or R32Uint, and COPY_SRC".to_owned()));
    }
    let (width, height) = (texture.width(), texture.height());
    let mut pixels = try_with_capacity(u64::from(width) * u64::from(height))?;
    let row_bytes = u64::from(4 * layout::stride(width));
    let strip_rows = (device.limits().max_buffer_size / row_bytes).clamp(1, 4096) as u32;
    for top in (0..height).step_by(strip_rows as usize) {
        let size = [width, strip_rows.min(height - top)];
        for row in Rows::read(device, queue, texture, top, size).await?.iter() {
            pixels.extend_from_slice(row);
        }
    }
    Ok(pixels)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::gpu::shader_tests::devices;

    #[test]
    fn a_copy_that_did_not_run_is_an_error() {
        for (device, queue) in devices() {
            let copy = |encoder: &mut CommandEncoder, buffer: &Buffer| {
                encoder.clear_buffer(buffer, 0, None);
            };
            assert!(platform::block_on(read_buffer(&device, &queue, 16, copy)).is_ok());

            let mut readback = Readback::new(&device, &queue, 16, copy);
            readback.commands = device.create_command_encoder(&Default::default()).finish();
            let read = platform::block_on(readback.submit(&device, &queue).unwrap());
            assert_eq!(read.err(), Some(receipts::aborted()));
        }
    }
}
