//! How pixels lie in buffers, and how a crop is cut into bands and tiles.

use wgpu::{Buffer, CommandEncoder, Texture, TextureFormat};

use crate::scene::Mode;

/// The side of a tile, in pixels. A band is a row of tiles.
pub(super) const TILE: u32 = 32;
/// The side of a block, which is what one mask of a smooth frame covers.
pub(super) const BLOCK: u32 = 4;
/// The most steps in a leg of a classic outline's walk. Those with smaller radii are not cut.
pub(super) const LEG_STEPS: u32 = 32;
/// Opaque classic outlines with smaller radii share their masks: a stamp for each pair of radii at
/// each position in a block.
pub(super) const STAMP_RADII: u32 = 15;
pub(super) const STAMPS: u32 = (STAMP_RADII * BLOCK).pow(2);
pub(super) const STAMP_SLOTS: u32 = 64 * STAMPS;
/// A crop's longest side. It keeps the columns of tiles, and the bands, within 7 bits.
const MAX_SIDE: u32 = 4032;
/// The most bands that `shaders/shared/tables.wgsl` has room for.
pub(super) const MAX_BANDS: usize = 128;
/// Buffers are padded to this many pixels each way: whole tiles, and rows of 256 bytes.
const PADDING: u32 = 64;

/// The format of the texture that `mode` draws into.
pub const fn texture_format(mode: Mode) -> TextureFormat {
    match mode {
        Mode::Color => TextureFormat::Rgba8Unorm,
        Mode::Label | Mode::Count | Mode::Coverage => TextureFormat::R32Uint,
    }
}

/// The side of the largest crop whose pixels fit a buffer of `bytes`; 0 if none does.
pub(super) fn side_within(bytes: u64) -> u32 {
    ((bytes / 4).isqrt().min(MAX_SIDE.into()) as u32) / PADDING * PADDING
}

/// Whether the stamps fit the half of a buffer of `bytes` that other masks leave.
pub(super) fn has_room_for_stamps(bytes: u64) -> bool {
    bytes >= 16 << 20
}

/// The pixels from one row to the next in a buffer that holds rows of `width`.
pub(super) fn stride(width: u32) -> u32 {
    width.next_multiple_of(PADDING)
}

/// The size of a buffer with a word for each pixel of the padded crop.
pub(super) fn padded_bytes([width, height]: [u32; 2]) -> u64 {
    4 * u64::from(stride(width)) * u64::from(height.next_multiple_of(TILE))
}

/// The columns and the bands of tiles in the padded crop. Columns come in pairs.
pub(super) fn tiles([width, height]: [u32; 2]) -> [u32; 2] {
    [stride(width) / TILE, height.div_ceil(TILE)]
}

pub(super) fn extent([width, height]: [u32; 2]) -> wgpu::Extent3d {
    wgpu::Extent3d { width, height, depth_or_array_layers: 1 }
}

/// Copies a rectangle of `texture` to rows that are [`stride`] apart.
pub(super) fn copy_to_buffer(
    encoder: &mut CommandEncoder,
    texture: &Texture,
    [x, y]: [u32; 2],
    size: [u32; 2],
    buffer: &Buffer,
) {
    let source = wgpu::TexelCopyTextureInfo {
        origin: wgpu::Origin3d { x, y, z: 0 },
        ..texture.as_image_copy()
    };
    let layout = wgpu::TexelCopyBufferLayout {
        bytes_per_row: Some(4 * stride(size[0])),
        ..Default::default()
    };
    encoder.copy_texture_to_buffer(
        source,
        wgpu::TexelCopyBufferInfo { buffer, layout },
        extent(size),
    );
}
