//! A screen for a browser without WebGPU. It does on the CPU what `shaders/present` does.

use std::sync::Arc;

use winit::window::Window;

use crate::Error;
use crate::gpu::presenter::count_color;
use crate::scene::{Canvas, Color, Image, Ink, Mode};
use crate::window::session::{Screen, Snapshot, Stack};

pub struct PlainScreen {
    pub window: Arc<Window>,
    pub show: Box<dyn Fn(&Image)>,
}

impl Screen for PlainScreen {
    fn window(&self) -> &Window {
        &self.window
    }

    fn gpu(&self) -> Option<(&wgpu::Device, &wgpu::Queue)> {
        None
    }

    fn present(&mut self, size: (u32, u32), stack: &Stack<'_>) -> Result<(), Error> {
        composed(size, stack).map(|image| (self.show)(&image))
    }

    fn snapshot(&mut self, size: (u32, u32), stack: &Stack<'_>) -> Snapshot {
        Box::pin(std::future::ready(composed(size, stack)))
    }

    fn frames_in_flight(&self) -> Result<usize, Error> {
        Ok(0)
    }
}

fn composed((width, height): (u32, u32), stack: &Stack<'_>) -> Result<Image, Error> {
    let mut image = Image::zeroed(&Canvas::new(width, height)?)?;
    image.pixels.fill(Color::BLACK.to_pixel());
    let palette: [u32; 256] = std::array::from_fn(|step| u32::from_le_bytes(count_color(step)));
    let grid = Ink::of_color(Color::rgba(128, 128, 128, 102));
    for (sheet, placement) in stack {
        // For each pixel along an axis: its texel if it has one, and whether it is on a line of the grid.
        let texels = |axis: usize, side: u32, own_side: u32| {
            let texel = |at: u32| {
                let texel = placement.first[axis]
                    + (at as f32 + 0.5) * (placement.extent[axis] / side as f32);
                (
                    (0.0..own_side as f32).contains(&texel).then_some(texel as usize),
                    texel - texel.floor() < placement.grid,
                )
            };
            (0..side).map(texel).collect::<Vec<_>>()
        };
        let (columns, rows) =
            (texels(0, width, sheet.canvas.width()), texels(1, height, sheet.canvas.height()));
        let peak = sheet.pixels.iter().copied().max().unwrap_or(0) as f32;
        let shade = |value: u32| match sheet.canvas.mode() {
            Mode::Color => value,
            _ if value == 0 => 0,
            Mode::Label => label_color(value),
            Mode::Count | Mode::Coverage => palette[(value as f32 / peak * 255.0 + 0.5) as usize],
        };
        for (row, (y, is_row_line)) in image.pixels.chunks_mut(width as usize).zip(rows) {
            let Some(texels) = y.map(|y| &sheet.pixels[y * sheet.canvas.width() as usize..]) else {
                continue;
            };
            for (pixel, &(x, is_column_line)) in row.iter_mut().zip(&columns) {
                let color = x.map_or(0, |x| shade(texels[x]));
                *pixel = if color >> 24 == 255 { color } else { Ink::Blend(color).over(*pixel) };
                if is_row_line || is_column_line {
                    *pixel = grid.over(*pixel);
                }
            }
        }
    }
    Ok(image)
}

/// As in `shade_label.wgsl`.
fn label_color(label: u32) -> u32 {
    let [hue, saturation, value] = [0x9e37_79b9, 0xc13f_a9a9, 0x91e1_0da5]
        .map(|step| (label.wrapping_mul(step) >> 16) as f32 / 65536.0);
    let [red, green, blue] = [0.0, 2.0, 1.0].map(|third: f32| {
        let pure = (((hue + third / 3.0).fract() * 6.0 - 3.0).abs() - 1.0).clamp(0.0, 1.0);
        ((1.0 + (pure - 1.0) * (0.5 + 0.45 * saturation)) * (0.65 + 0.35 * value) * 255.0 + 0.5)
            as u8
    });
    Color::rgb(red, green, blue).to_pixel()
}
