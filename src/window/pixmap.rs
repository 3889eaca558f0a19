//! The pixels of one layer, in a texture or in main memory, and the tools that draw them.

use crate::error::Error;
use crate::gpu::presenter::Placement;
use crate::gpu::{Rasterizer, platform, texture_format};
use crate::renderer::{Backend, Renderer};
use crate::scene::{Canvas, Source, View};

pub struct Sheet {
    pub canvas: Canvas,
    /// `None` on a screen that has no GPU.
    pub texture: Option<wgpu::Texture>,
    /// Empty if the GPU draws. Otherwise the texture is a copy of these.
    pub pixels: Vec<u32>,
}

/// A rectangle of a sheet.
#[derive(Clone, Copy)]
pub struct Patch {
    pub corner: [u32; 2],
    pub size: [u32; 2],
}

impl Sheet {
    pub fn whole(&self) -> Patch {
        Patch { corner: [0; 2], size: [self.canvas.width(), self.canvas.height()] }
    }

    /// The canvas of `patch`.
    pub fn crop(&self, Patch { corner, size }: Patch) -> Result<Canvas, Error> {
        let (left, top) = self.canvas.origin();
        Ok(self
            .canvas
            .resized(size[0].into(), size[1].into())?
            .with_origin(left + i64::from(corner[0]), top + i64::from(corner[1])))
    }

    /// Where the sheet lies in a window that has this view, which need not be the one it was drawn for.
    pub fn placement(&self, window: &View) -> Placement {
        let (window, scale_of) =
            (window.canvas(), |canvas: &Canvas| canvas.lens().map_or(1.0, |lens| lens.scale));
        let ratio = scale_of(&self.canvas) / scale_of(&window);
        let ([left, top], [own_left, own_top]) = (window.first_pixel(), self.canvas.first_pixel());
        Placement {
            first: [(left, own_left), (top, own_top)]
                .map(|(first, own)| (first as f64 * ratio - own as f64) as f32),
            extent: [window.width(), window.height()].map(|side| (f64::from(side) * ratio) as f32),
            ..Placement::default()
        }
    }

    fn rows(
        &self,
        Patch { corner, size }: Patch,
    ) -> impl Iterator<Item = std::ops::Range<usize>> + use<> {
        let width = self.canvas.width() as usize;
        let first = move |y: u32| y as usize * width + corner[0] as usize;
        (corner[1]..corner[1] + size[1]).map(move |y| first(y)..first(y) + size[0] as usize)
    }
}

/// What draws on sheets.
pub struct Easel {
    pub gpu: Option<Gpu>,
    /// For the sheets that the GPU does not draw.
    renderer: Renderer,
}

pub struct Gpu {
    pub device: wgpu::Device,
    queue: wgpu::Queue,
    pub rasterizer: Rasterizer,
}

impl Easel {
    /// What is not drawn by the GPU is drawn by the reference if `backend` is that, and else by the CPU.
    pub fn new(
        gpu: Option<(&wgpu::Device, &wgpu::Queue)>,
        backend: Backend,
    ) -> Result<Self, Error> {
        let with_rasterizer = |(device, queue): (&wgpu::Device, &wgpu::Queue)| {
            Rasterizer::new(device, queue).map(|rasterizer| Gpu {
                device: device.clone(),
                queue: queue.clone(),
                rasterizer,
            })
        };
        let renderer =
            Renderer::new(if backend == Backend::Reference { backend } else { Backend::Cpu })?;
        Ok(Self { gpu: gpu.map(with_rasterizer).transpose()?, renderer })
    }

    /// A sheet for `canvas`, in the memory of a `spare` one where that suits. Its pixels are undefined.
    pub fn sheet(
        &self,
        canvas: &Canvas,
        is_on_gpu: bool,
        spare: Option<Sheet>,
    ) -> Result<Sheet, Error> {
        let (texture, mut pixels) =
            spare.map(|spare| (spare.texture, spare.pixels)).unwrap_or_default();
        let suits = |texture: &wgpu::Texture| {
            (texture.width(), texture.height(), texture.format())
                == (canvas.width(), canvas.height(), texture_format(canvas.mode()))
        };
        let texture_on = |gpu: &Gpu| {
            texture.filter(suits).map_or_else(|| gpu.rasterizer.create_texture(canvas), Ok)
        };
        pixels.resize(
            if is_on_gpu && self.gpu.is_some() { 0 } else { canvas.pixel_count() as usize },
            0,
        );
        Ok(Sheet {
            canvas: *canvas,
            texture: self.gpu.as_ref().map(texture_on).transpose()?,
            pixels,
        })
    }

    /// Copies `patch` of one sheet to the `corner` of another, which is drawn by the same back end.
    pub fn copy(&self, from: &Sheet, patch: Patch, to: &mut Sheet, corner: [u32; 2]) {
        if !to.pixels.is_empty() {
            for (source, target) in from.rows(patch).zip(to.rows(Patch { corner, ..patch })) {
                to.pixels[target].copy_from_slice(&from.pixels[source]);
            }
        } else if let (Some(gpu), Some(source), Some(target)) =
            (&self.gpu, &from.texture, &to.texture)
        {
            let mut encoder = gpu.device.create_command_encoder(&Default::default());
            encoder.copy_texture_to_texture(
                texel(source, patch.corner),
                texel(target, corner),
                extent(patch),
            );
            gpu.queue.submit([encoder.finish()]);
        }
    }

    /// Stores `pixels`, which are laid out as in an image of `patch`.
    pub fn put(&self, sheet: &mut Sheet, patch: Patch, pixels: &[u32]) {
        if sheet.pixels.is_empty() {
            return self.upload(sheet, patch, pixels);
        }
        for (target, row) in sheet.rows(patch).zip(pixels.chunks(patch.size[0] as usize)) {
            sheet.pixels[target].copy_from_slice(row);
        }
    }

    /// Draws `source` on `patch` of the sheet, whose crop `canvas` is.
    pub fn draw(
        &mut self,
        sheet: &mut Sheet,
        patch: Patch,
        source: &Source<'_>,
        canvas: &Canvas,
    ) -> Result<(), Error> {
        if let (true, Some(gpu), Some(texture)) =
            (sheet.pixels.is_empty(), &mut self.gpu, &sheet.texture)
        {
            return gpu.rasterizer.draw(None, source, canvas, texture, patch.corner);
        } else if patch.size == sheet.whole().size {
            return self.renderer.draw_as_decided(source, canvas, &mut sheet.pixels);
        }
        let mut pixels: Vec<_> =
            sheet.rows(patch).map(|row| &sheet.pixels[row]).collect::<Vec<_>>().concat();
        self.renderer.draw_as_decided(source, canvas, &mut pixels)?;
        self.put(sheet, patch, &pixels);
        Ok(())
    }

    /// Brings the texture of a sheet in main memory up to date.
    pub fn finish(&self, sheet: &Sheet) {
        if !sheet.pixels.is_empty() {
            self.upload(sheet, sheet.whole(), &sheet.pixels);
        }
    }

    /// Waits until the GPU has done all that it was given, where a program may block.
    pub fn wait(&self) -> Result<(), Error> {
        self.gpu.as_ref().map_or(Ok(()), |gpu| platform::wait(&gpu.device, None))
    }

    fn upload(&self, sheet: &Sheet, patch: Patch, pixels: &[u32]) {
        if let Some((gpu, texture)) = self.gpu.as_ref().zip(sheet.texture.as_ref()) {
            let layout = wgpu::TexelCopyBufferLayout {
                bytes_per_row: Some(4 * patch.size[0]),
                ..Default::default()
            };
            gpu.queue.write_texture(
                texel(texture, patch.corner),
                bytemuck::cast_slice(pixels),
                layout,
                extent(patch),
            );
        }
    }
}

fn texel(texture: &wgpu::Texture, [x, y]: [u32; 2]) -> wgpu::TexelCopyTextureInfo<'_> {
    wgpu::TexelCopyTextureInfo { origin: wgpu::Origin3d { x, y, z: 0 }, ..texture.as_image_copy() }
}

fn extent(Patch { size: [width, height], .. }: Patch) -> wgpu::Extent3d {
    wgpu::Extent3d { width, height, depth_or_array_layers: 1 }
}
