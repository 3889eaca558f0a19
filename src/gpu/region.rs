//! A part of the canvas small enough for the device's buffers, while it is being drawn.

use bytemuck::{Pod, Zeroable};
use wgpu::{Buffer, BufferUsages, CommandEncoder, Texture};

use super::kernels::{Kernel, Kernels, Scratch, WORKGROUP};
use crate::{Canvas, Error, Mode};

/// The longest side. It keeps coordinates within 16 bits, and the longest walk, which
/// crosses the region twice by half pixels, well within Mesa's 65,535 loop iterations.
const MAX_SIDE: u32 = 4096;
/// Buffers are padded to this many pixels each way: whole tiles, and rows of 256 bytes.
const PADDING: u32 = 64;

/// The side of the largest region whose pixels fit a buffer of `bytes`; 0 if none does.
pub(super) fn side_within(bytes: u64) -> u32 {
    ((bytes / 4).isqrt().min(MAX_SIDE.into()) as u32) / PADDING * PADDING
}

/// `Region` in `shaders/region.wgsl`.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Uniforms {
    pub left: u32,
    pub top: u32,
    pub width: u32,
    pub height: u32,
    pub stride: u32,
    pub blank: u32,
    pub padding: [u32; 2],
}

/// The buffers of a batch of hairlines whose claims are yet to become pixels.
pub(super) struct Claims {
    pub winners: Buffer,
    pub values: Buffer,
}

pub(super) struct Region<'a> {
    pub kernels: &'a Kernels,
    pub canvas: Canvas,
    pub uniforms: Buffer,
    /// The pixels so far, padded.
    pub pixels: Buffer,
    corner: [u32; 2],
    padded: [u32; 2],
}

impl<'a> Region<'a> {
    /// The region for `canvas`, whose first pixel is at `corner` in the target.
    pub fn new(
        kernels: &'a Kernels,
        scratch: &mut Scratch,
        canvas: Canvas,
        corner: [u32; 2],
    ) -> Result<Self, Error> {
        let (width, height) = (canvas.width(), canvas.height());
        let padded = [width, height].map(|side| side.next_multiple_of(PADDING));
        let [left, top] = corner;
        let uniforms = [Uniforms {
            left,
            top,
            width,
            height,
            stride: padded[0],
            blank: canvas.blank(),
            padding: [0; 2],
        }];
        let uniforms = kernels.upload(
            "ellipsograph region",
            BufferUsages::UNIFORM,
            [&uniforms[..]].into_iter(),
        )?;
        let pixels = scratch.at_least(&kernels.device, "ellipsograph pixels", bytes(padded));
        Ok(Self { kernels, canvas, uniforms, pixels, corner, padded })
    }

    /// The size of a buffer with a word for each padded pixel.
    pub fn bytes(&self) -> u64 {
        bytes(self.padded)
    }

    /// The workgroups of a kernel that has an invocation for every four padded pixels.
    fn pixel_groups(&self) -> [u32; 2] {
        [self.padded[0] / 64, self.padded[1] / 4]
    }

    /// Records `kernel` with the region's uniforms and then `buffers` bound.
    pub fn dispatch(
        &self,
        encoder: &mut CommandEncoder,
        kernel: Kernel,
        buffers: &[&Buffer],
        groups: [u32; 2],
    ) {
        let buffers = [&self.uniforms].into_iter().chain(buffers.iter().copied());
        self.kernels.dispatch(
            encoder,
            kernel,
            (0..).zip(buffers.map(Buffer::as_entire_binding)),
            groups,
        );
    }

    /// Records `kernel` over `walks` of `walk_words` each, writing to `output`.
    /// Walks do not depend on each other, so they take as many dispatches as they need buffers.
    pub fn walk<'w>(
        &self,
        encoder: &mut CommandEncoder,
        (kernel, walk_words): (Kernel, usize),
        walks: impl Iterator<Item = &'w [u32]>,
        output: &Buffer,
    ) -> Result<(), Error> {
        let capacity = self.kernels.batch_bytes / 4 / walk_words * walk_words;
        let mut parts = walks.flat_map(|words| words.chunks(capacity)).peekable();
        while parts.peek().is_some() {
            let (mut taken, mut words) = (Vec::new(), 0);
            while let Some(part) = parts.next_if(|part| words + part.len() <= capacity) {
                words += part.len();
                taken.push(part);
            }
            let buffer = self.kernels.upload(
                "ellipsograph walks",
                BufferUsages::STORAGE,
                taken.into_iter(),
            )?;
            let groups = (words / walk_words).div_ceil(WORKGROUP) as u32;
            self.dispatch(encoder, kernel, &[&buffer, output], [groups, 1]);
        }
        Ok(())
    }

    /// Clears the pixels, or fetches those that the canvas keeps.
    pub fn begin(&self, encoder: &mut CommandEncoder, target: &Texture) {
        if self.canvas.clear_value().is_some() {
            self.dispatch(encoder, Kernel::Clear, &[&self.pixels], self.pixel_groups());
        } else {
            let size = [self.canvas.width(), self.canvas.height()];
            copy_to_buffer(encoder, target, self.corner, size, &self.pixels);
        }
    }

    pub fn resolve(&self, encoder: &mut CommandEncoder, Claims { winners, values }: &Claims) {
        self.dispatch(
            encoder,
            Kernel::Resolve,
            &[&self.pixels, winners, values],
            self.pixel_groups(),
        );
    }

    /// Writes the pixels to `target`. Resolving the last batch's `claims` on the way spares a pass.
    pub fn store(
        &self,
        encoder: &mut CommandEncoder,
        claims: Option<&Claims>,
        target: &wgpu::TextureView,
    ) {
        let kernel = Kernel::Store {
            is_color: self.canvas.mode() == Mode::Color,
            resolves: claims.is_some(),
        };
        let claims = claims.into_iter().flat_map(|claims| [&claims.winners, &claims.values]);
        let buffers =
            [&self.uniforms, &self.pixels].into_iter().chain(claims).map(Buffer::as_entire_binding);
        let resources = (0..).zip(buffers).chain([(4, wgpu::BindingResource::TextureView(target))]);
        self.kernels.dispatch(encoder, kernel, resources, self.pixel_groups());
    }
}

fn bytes([width, height]: [u32; 2]) -> u64 {
    4 * u64::from(width) * u64::from(height)
}

/// The pixels from one row to the next in a buffer that holds rows of `width`.
pub(super) fn stride(width: u32) -> u32 {
    width.next_multiple_of(PADDING)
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
