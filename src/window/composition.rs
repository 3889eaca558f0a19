//! From a window's finished layers to the pixels that it shows.
//!
//! `shaders/present` does this on a GPU, and `on_cpu` without one. Both round alike, so they give the
//! same bytes.

use std::pin::Pin;

use rayon::prelude::*;
use wgpu::{Texture, TextureFormat};

use super::camera::{CLOSE_UP, Camera};
use super::pixmap::Pixmap;
use super::renderers::Gpu;
use crate::error::Error;
use crate::gpu::presenter::{Placement, Variant, count_color};
use crate::gpu::{faults, readback};
use crate::scene::{Canvas, Color, Image, Ink, Mode};

/// The lines between magnified pixels, as in `present.wgsl`.
const GRID: Color = Color::rgba(128, 128, 128, 102);

/// An image that a GPU may still be working on. It does not hold on to its window.
pub type PendingImage = Pin<Box<dyn Future<Output = Result<Image, Error>>>>;

pub struct Composition<'a> {
    /// The window's width and height.
    pub size: (u32, u32),
    /// The ellipses over their backdrop, and where that lies. Without it the window is black.
    picture: Option<(&'a Pixmap, Placement)>,
    overlay: Option<&'a Pixmap>,
}

impl<'a> Composition<'a> {
    /// `picture` as `camera` sees it, which need not be the camera that it was drawn for.
    pub fn new(
        picture: Option<&'a Pixmap>,
        overlay: Option<&'a Pixmap>,
        camera: &Camera,
        has_grid: bool,
    ) -> Self {
        let (window, size) = (camera.view.canvas(), camera.view.size());
        let placed = |picture: &'a Pixmap| {
            let ratio = picture.canvas.scale() / window.scale();
            let ([left, top], [own_left, own_top]) =
                (window.first_pixel(), picture.canvas.first_pixel());
            let (overlay_left, overlay_top) =
                overlay.map_or((0, 0), |overlay| overlay.canvas.origin());
            let placement = Placement {
                first: [(left, own_left), (top, own_top)]
                    .map(|(first, own)| (first as f64 * ratio - own as f64) as f32),
                extent: [size.0, size.1].map(|side| (f64::from(side) * ratio) as f32),
                overlay_corner: [overlay_left as i32, overlay_top as i32],
                grid: if has_grid && camera.magnification >= CLOSE_UP { ratio as f32 } else { 0.0 },
                padding: 0.0,
            };
            (picture, placement)
        };
        Self { size, picture: picture.map(placed), overlay }
    }

    /// Submits its drawing on `target`, which is viewed as `format`.
    pub fn draw(
        &self,
        gpu: &mut Gpu,
        target: &Texture,
        format: TextureFormat,
    ) -> Result<(), Error> {
        let label = Some("ellipsograph present");
        let mut encoder =
            gpu.device.create_command_encoder(&wgpu::CommandEncoderDescriptor { label });
        let mut blit = None;
        if let Some((picture, placement)) = self.picture {
            let overlay = self.overlay.map(|overlay| gpu.texture_of(overlay)).transpose()?;
            let variant = Variant {
                mode: picture.canvas.mode(),
                attachments: format.into(),
                is_opaque: true,
                has_overlay: overlay.is_some(),
            };
            let texture = gpu.texture_of(picture)?;
            blit = Some(gpu.presenter.prepare(&mut encoder, texture, overlay, placement, variant));
        }
        let view = target.create_view(&wgpu::TextureViewDescriptor {
            format: Some(format),
            ..Default::default()
        });
        let attachment = wgpu::RenderPassColorAttachment {
            view: &view,
            depth_slice: None,
            resolve_target: None,
            ops: wgpu::Operations {
                load: wgpu::LoadOp::Clear(wgpu::Color::BLACK),
                ..Default::default()
            },
        };
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            label,
            color_attachments: &[Some(attachment)],
            ..Default::default()
        });
        if let Some(blit) = &blit {
            blit.render(&mut pass);
        }
        drop(pass);
        gpu.queue.submit([encoder.finish()]);
        Ok(())
    }

    /// Its pixels, from the `gpu` if there is one.
    pub fn image(&self, gpu: Option<&mut Gpu>) -> Result<PendingImage, Error> {
        let Some(gpu) = gpu else { return Ok(Box::pin(std::future::ready(self.on_cpu()))) };
        let (width, height) = self.size;
        let (device, queue) = (gpu.device.clone(), gpu.queue.clone());
        let target = faults::guarded(&device, || {
            let target = device.create_texture(&wgpu::TextureDescriptor {
                label: Some("ellipsograph screenshot"),
                size: wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
                mip_level_count: 1,
                sample_count: 1,
                dimension: wgpu::TextureDimension::D2,
                format: TextureFormat::Rgba8Unorm,
                usage: wgpu::TextureUsages::RENDER_ATTACHMENT | wgpu::TextureUsages::COPY_SRC,
                view_formats: &[],
                texture_binding_view_dimension: None,
            });
            self.draw(gpu, &target, target.format()).map(|()| target)
        })?;
        Ok(Box::pin(async move {
            let mut image = Image::zeroed(&Canvas::new(width, height)?)?;
            image.pixels = readback::read_texture(&device, &queue, &target).await?;
            Ok(image)
        }))
    }

    /// Its pixels, for pixmaps in main memory.
    pub fn on_cpu(&self) -> Result<Image, Error> {
        let (width, height) = self.size;
        let mut image = Image::zeroed(&Canvas::new(width, height)?)?;
        let Some((picture, placement)) = self.picture else {
            image.pixels.fill(Color::BLACK.to_pixel());
            return Ok(image);
        };
        let (canvas, texels) = (picture.canvas, &picture.pixels);
        let columns = texels_along(&placement, 0, width, canvas.width());
        let rows = texels_along(&placement, 1, height, canvas.height());
        let shade = shader_for(canvas.mode(), texels);
        image.pixels.par_chunks_mut(width as usize).zip(rows).for_each(|(pixels, row)| {
            let texels = row.index.map(|y| &texels[y * canvas.width() as usize..]);
            for (pixel, column) in pixels.iter_mut().zip(&columns) {
                let color = texels.zip(column.index).map_or(0, |(texels, x)| shade(texels[x]));
                *pixel = color | Color::BLACK.to_pixel();
                if row.is_on_grid || column.is_on_grid {
                    *pixel = Ink::of_color(GRID).over(*pixel);
                }
            }
        });
        if let Some(overlay) = self.overlay {
            let (left, top) = overlay.canvas.origin();
            let below = image.pixels.chunks_mut(width as usize).skip(top as usize);
            for (pixels, colors) in
                below.zip(overlay.pixels.chunks(overlay.canvas.width() as usize))
            {
                for (pixel, &color) in pixels[left as usize..].iter_mut().zip(colors) {
                    *pixel = Ink::Blend(color).over(*pixel);
                }
            }
        }
        Ok(image)
    }
}

/// The column or the row of a picture that one of the window shows.
struct Texel {
    /// `None` beyond the picture.
    index: Option<usize>,
    is_on_grid: bool,
}

/// For each of the window's columns (`axis` 0) or rows. The window has `side` of them, and the picture `own_side`.
fn texels_along(placement: &Placement, axis: usize, side: u32, own_side: u32) -> Vec<Texel> {
    let step = placement.extent[axis] / side as f32;
    let texel = |at: u32| {
        let position = placement.first[axis] + (at as f32 + 0.5) * step;
        Texel {
            index: (0.0..own_side as f32).contains(&position).then_some(position as usize),
            is_on_grid: position - position.floor() < placement.grid,
        }
    };
    (0..side).map(texel).collect()
}

/// What gives each of these `texels` its premultiplied colour, as `shade_*.wgsl` do.
fn shader_for(mode: Mode, texels: &[u32]) -> impl Fn(u32) -> u32 + Sync {
    let is_counted = matches!(mode, Mode::Count | Mode::Coverage);
    let peak = if is_counted { texels.iter().copied().max().unwrap_or(0) } else { 0 };
    let palette: Vec<_> = (0..if is_counted { 256 } else { 0 }).map(count_color).collect();
    // Huge counts lose their lowest bits, so that the products fit 32 bits.
    let shift = (u32::BITS - peak.leading_zeros()).saturating_sub(22);
    move |value| match mode {
        Mode::Color => value,
        _ if value == 0 => 0,
        Mode::Label => label_color(value),
        Mode::Count | Mode::Coverage => {
            let (count, peak) = (value >> shift, peak >> shift);
            u32::from_le_bytes(palette[((510 * count + peak) / (2 * peak)) as usize])
        }
    }
}

/// A label's colour, as `shade_label.wgsl` explains it.
fn label_color(label: u32) -> u32 {
    let high_word = |left: u32, right: u32| ((u64::from(left) * u64::from(right)) >> 32) as u32;
    let [hue, saturation, value] =
        [0x9e37_79b9, 0xc13f_a9a9, 0x91e1_0da5].map(|step| label.wrapping_mul(step) >> 16);
    let saturation = 0x8000_0000 + saturation * 29_491 + saturation / 5;
    let value = 2_791_728_742 + value * 22_937 + value * 3 / 5;
    let [red, green, blue] = [0, 4, 2].map(|sixths: u32| {
        let from_opposite = ((6 * hue + (sixths << 16)) % (6 << 16)).abs_diff(3 << 16);
        let lack = (2 << 16) - from_opposite.clamp(1 << 16, 2 << 16);
        let channel = high_word(0x8000_0000 - high_word(lack << 15, saturation), value);
        (((channel >> 8) * 255 + (1 << 22)) >> 23) as u8
    });
    Color::rgb(red, green, blue).to_pixel()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_label_s_colour_is_the_rounded_one_of_its_hue_saturation_and_value() {
        for label in (1..100_000).chain([u32::MAX]) {
            let [hue, saturation, value] = [0x9e37_79b9_u32, 0xc13f_a9a9, 0x91e1_0da5]
                .map(|step| f64::from(label.wrapping_mul(step) >> 16) / 65_536.0);
            for (third, byte) in [0.0, 2.0, 1.0].into_iter().zip(label_color(label).to_le_bytes()) {
                let pure = (((hue + third / 3.0).fract() * 6.0 - 3.0).abs() - 1.0).clamp(0.0, 1.0);
                let exact = (1.0 + (pure - 1.0) * (0.5 + 0.45 * saturation))
                    * (0.65 + 0.35 * value)
                    * 255.0;
                assert!((f64::from(byte) - exact).abs() < 0.5001, "{label}: {byte} for {exact}");
            }
        }
    }
}
