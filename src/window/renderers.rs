//! What draws on pixmaps: the CPU, and the window's GPU if it has one.

use std::cell::Cell;

use super::pixmap::{Pixmap, Rect};
use crate::error::Error;
use crate::gpu::presenter::Presenter;
use crate::gpu::{self, Rasterizer, platform, texture_format};
use crate::renderer::{Backend, Renderer};
use crate::scene::{Canvas, Source, zeroed};

/// The longest side of a window that has no GPU to limit it.
const LONGEST_SIDE: u32 = 1 << 14;

pub struct Renderers {
    pub gpu: Option<Gpu>,
    /// For pixmaps in main memory.
    cpu: Renderer,
}

pub struct Gpu {
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    pub rasterizer: Rasterizer,
    pub presenter: Presenter,
}

impl Gpu {
    pub fn new(device: &wgpu::Device, queue: &wgpu::Queue) -> Result<Self, Error> {
        Ok(Self {
            device: device.clone(),
            queue: queue.clone(),
            rasterizer: Rasterizer::new(device, queue)?,
            presenter: Presenter::new(device),
        })
    }

    /// The texture of `pixmap`, brought up to date.
    pub fn texture_of<'a>(&self, pixmap: &'a Pixmap) -> Result<&'a wgpu::Texture, Error> {
        let texture = pixmap.texture.as_ref().ok_or_else(platform::lost)?;
        if pixmap.is_in_memory() && !pixmap.is_uploaded.replace(true) {
            self.upload(texture, pixmap.whole(), &pixmap.pixels);
        }
        Ok(texture)
    }

    fn upload(&self, texture: &wgpu::Texture, rect: Rect, pixels: &[u32]) {
        let layout = wgpu::TexelCopyBufferLayout {
            bytes_per_row: Some(4 * rect.size[0]),
            ..Default::default()
        };
        let bytes = bytemuck::cast_slice(pixels);
        self.queue.write_texture(texel(texture, rect.corner), bytes, layout, extent(rect));
    }
}

impl Renderers {
    /// Pixmaps in main memory are drawn by the reference if `backend` is that, and else by the CPU.
    pub fn new(gpu: Option<Gpu>, backend: Backend) -> Result<Self, Error> {
        let in_memory = if backend == Backend::Reference { backend } else { Backend::Cpu };
        Ok(Self { gpu, cpu: Renderer::new(in_memory)? })
    }

    /// The back end that serves a request for `backend`. [`Backend::Auto`] takes a hardware GPU, and
    /// otherwise the CPU, which is faster than any software one.
    pub fn resolve(&self, backend: Backend) -> Backend {
        let is_hardware = |own: &Gpu| !gpu::is_software(&own.device.adapter_info());
        match backend {
            Backend::Auto if self.gpu.as_ref().is_some_and(is_hardware) => Backend::Gpu,
            Backend::Auto => Backend::Cpu,
            asked => asked,
        }
    }

    /// The longest side that a pixmap can have.
    pub fn longest_side(&self) -> u32 {
        self.gpu.as_ref().map_or(LONGEST_SIDE, |gpu| gpu.device.limits().max_texture_dimension_2d)
    }

    /// A pixmap for `backend` to draw `canvas` on, in the memory of a `spare` one where that suits.
    /// Its pixels are undefined.
    pub fn pixmap(
        &self,
        canvas: &Canvas,
        backend: Backend,
        spare: Option<Pixmap>,
    ) -> Result<Pixmap, Error> {
        let (spare_texture, spare_pixels) =
            spare.map(|spare| (spare.texture, spare.pixels)).unwrap_or_default();
        let suits = |texture: &wgpu::Texture| {
            (texture.width(), texture.height()) == (canvas.width(), canvas.height())
                && texture.format() == texture_format(canvas.mode())
        };
        let texture = match (&self.gpu, spare_texture.filter(suits)) {
            (Some(gpu), None) => Some(gpu.rasterizer.create_texture(canvas)?),
            (_, kept) => kept,
        };
        let len =
            if backend == Backend::Gpu && texture.is_some() { 0 } else { canvas.pixel_count() };
        let pixels = if spare_pixels.len() as u64 == len { spare_pixels } else { zeroed(len)? };
        Ok(Pixmap { canvas: *canvas, texture, pixels, is_uploaded: Cell::new(false) })
    }

    /// Copies `rect` of one pixmap to the `corner` of another, which is drawn by the same back end.
    pub fn copy(&self, from: &Pixmap, rect: Rect, to: &mut Pixmap, corner: [u32; 2]) {
        if to.is_in_memory() {
            for (source, target) in from.rows(rect).zip(to.rows(Rect { corner, ..rect })) {
                to.pixels[target].copy_from_slice(&from.pixels[source]);
            }
        } else if let (Some(gpu), Some(source), Some(target)) =
            (&self.gpu, &from.texture, &to.texture)
        {
            let mut encoder = gpu.device.create_command_encoder(&Default::default());
            encoder.copy_texture_to_texture(
                texel(source, rect.corner),
                texel(target, corner),
                extent(rect),
            );
            gpu.queue.submit([encoder.finish()]);
        }
    }

    /// Stores `pixels`, which are laid out as in an image of `rect`.
    pub fn put(&self, pixmap: &mut Pixmap, rect: Rect, pixels: &[u32]) {
        if pixmap.is_in_memory() {
            for (target, row) in pixmap.rows(rect).zip(pixels.chunks(rect.size[0] as usize)) {
                pixmap.pixels[target].copy_from_slice(row);
            }
        } else if let (Some(gpu), Some(texture)) = (&self.gpu, &pixmap.texture) {
            gpu.upload(texture, rect, pixels);
        }
    }

    /// Draws `source` on `rect` of the pixmap. `canvas` is that of the rectangle.
    pub fn draw(
        &mut self,
        pixmap: &mut Pixmap,
        rect: Rect,
        source: &Source<'_>,
        canvas: &Canvas,
    ) -> Result<(), Error> {
        if !pixmap.is_in_memory() {
            let (gpu, texture) =
                self.gpu.as_mut().zip(pixmap.texture.as_ref()).ok_or_else(platform::lost)?;
            return gpu.rasterizer.draw(None, source, canvas, texture, rect.corner);
        }
        if rect.size == pixmap.whole().size {
            return self.cpu.draw_as_decided(source, canvas, &mut pixmap.pixels);
        }
        let mut pixels =
            pixmap.rows(rect).map(|row| &pixmap.pixels[row]).collect::<Vec<_>>().concat();
        self.cpu.draw_as_decided(source, canvas, &mut pixels)?;
        self.put(pixmap, rect, &pixels);
        Ok(())
    }

    /// Waits until the GPU has done all that it was given, where a program may block.
    pub fn wait(&self) -> Result<(), Error> {
        self.gpu.as_ref().map_or(Ok(()), |gpu| platform::wait(&gpu.device, None))
    }
}

fn texel(texture: &wgpu::Texture, [x, y]: [u32; 2]) -> wgpu::TexelCopyTextureInfo<'_> {
    wgpu::TexelCopyTextureInfo { origin: wgpu::Origin3d { x, y, z: 0 }, ..texture.as_image_copy() }
}

fn extent(Rect { size: [width, height], .. }: Rect) -> wgpu::Extent3d {
    wgpu::Extent3d { width, height, depth_or_array_layers: 1 }
}
