//! The picture that `--over` draws on.

use std::path::Path;

use crate::{Canvas, Color};
use anyhow::{Context, anyhow};
use image::{ColorType, ImageDecoder, ImageReader};

/// Its first pixel is at (0, 0) of the scene.
pub struct Backdrop {
    pub width: u32,
    pub height: u32,
    /// Premultiplied; empty if only the size was wanted.
    pixels: Vec<u32>,
}

impl Backdrop {
    /// Reads the picture, laid over `background` if there is one.
    pub fn load(
        path: &Path,
        background: Option<Color>,
        needs_pixels: bool,
    ) -> anyhow::Result<Self> {
        let load = || {
            let mut reader = ImageReader::open(path)?.with_guessed_format()?;
            // The canvas limits apply instead, and are checked before any pixel is decoded.
            reader.no_limits();
            let decoder = reader.into_decoder()?;
            let (width, height) = decoder.dimensions();
            let _ = Canvas::new(width, height)?;
            let mut pixels = if needs_pixels { decode(decoder)? } else { Vec::new() };
            if let Some(background) = background {
                for pixel in &mut pixels {
                    *pixel = over(*pixel, background);
                }
            }
            anyhow::Ok(Self { width, height, pixels })
        };
        load()
            .map_err(|error| anyhow!("{error}"))
            .with_context(|| format!("cannot draw over {}", path.display()))
    }

    /// Fills `pixels` with what lies below `canvas`, for a scene that is enlarged by `zoom`.
    pub fn paint(&self, canvas: &Canvas, zoom: f64, pixels: &mut [u32]) {
        let source = |first: i64, offset: usize, side: u32| {
            let at = ((first as f64 + offset as f64 + 0.5) / zoom).floor();
            (0.0..f64::from(side)).contains(&at).then_some(at as usize)
        };
        let (left, top) = canvas.origin();
        let columns: Vec<_> =
            (0..canvas.width() as usize).map(|x| source(left, x, self.width)).collect();
        let blank = canvas.background().to_pixel();
        for (y, row) in pixels.chunks_mut(columns.len()).enumerate() {
            let Some(y) = source(top, y, self.height) else {
                row.fill(blank);
                continue;
            };
            let picture = &self.pixels[y * self.width as usize..];
            for (pixel, column) in row.iter_mut().zip(&columns) {
                *pixel = column.map_or(blank, |x| picture[x]);
            }
        }
    }
}

fn decode(decoder: impl ImageDecoder) -> anyhow::Result<Vec<u32>> {
    let (kind, (width, height)) = (decoder.color_type(), decoder.dimensions());
    let mut pixels = Vec::new();
    // Words, so that 16-bit and float samples are aligned.
    let mut samples: Vec<u32> = Vec::new();
    let bytes = decoder.total_bytes() as usize;
    // A decoder's own buffers abort on failure, so this asks for their room too.
    let room = pixels
        .try_reserve_exact(width as usize * height as usize)
        .and(samples.try_reserve_exact(bytes / 2 + 1));
    room.map_err(|_| anyhow!("out of memory for a picture of {width}x{height}"))?;
    samples.resize(bytes.div_ceil(4), 0);
    samples.shrink_to_fit();
    let samples = &mut bytemuck::cast_slice_mut(&mut samples)[..bytes];
    decoder.read_image(samples)?;

    let sample_bytes = usize::from(kind.bytes_per_pixel() / kind.channel_count());
    let to_byte = |sample: &[u8]| match *sample {
        [a, b] => ((u32::from(u16::from_ne_bytes([a, b])) + 128) / 257) as u8,
        [a, b, c, d] => (f32::from_ne_bytes([a, b, c, d]) * 255.0).round() as u8,
        _ => sample[0],
    };
    pixels.extend(samples.chunks_exact(kind.bytes_per_pixel().into()).map(|pixel| {
        let channel = |index: usize| to_byte(&pixel[index * sample_bytes..][..sample_bytes]);
        color_of(kind, channel).to_pixel()
    }));
    Ok(pixels)
}

fn color_of(kind: ColorType, channel: impl Fn(usize) -> u8) -> Color {
    let alpha = if kind.has_alpha() { channel(usize::from(kind.channel_count()) - 1) } else { 255 };
    let [red, green, blue] = if kind.has_color() { [0, 1, 2] } else { [0; 3] }.map(channel);
    Color::rgba(red, green, blue, alpha)
}

/// A premultiplied pixel over `below`.
fn over(pixel: u32, below: Color) -> u32 {
    let keep = 255 - (pixel >> 24);
    let kept =
        below.to_pixel().to_le_bytes().map(|byte| ((u32::from(byte) * keep + 127) / 255) as u8);
    pixel + u32::from_le_bytes(kept)
}
