//! The formats that are written from start to end.

use std::io::{self, Write};

use image::codecs::jpeg::JpegEncoder;
use npyz::WriterBuilder;

use super::strips::{Strips, to_stored};
use crate::error::try_with_capacity;
use crate::pictures::cards::{BLOCK, Cards};
use crate::pictures::error::PictureError;
use crate::scene::Mode;

/// High, since thin lines show JPEG's faults.
const JPEG_QUALITY: u8 = 95;

pub fn png(file: &mut dyn Write, strips: Strips<'_>) -> Result<(), PictureError> {
    let failed = |error| match error {
        png::EncodingError::IoError(error) => error,
        error => io::Error::other(error),
    };
    let (canvas, mode) = (strips.canvas, strips.canvas.mode());
    let mut encoder = png::Encoder::new(file, canvas.width(), canvas.height());
    encoder.set_color(if mode == Mode::Color {
        png::ColorType::Rgba
    } else {
        png::ColorType::Grayscale
    });
    let is_whole = matches!(mode, Mode::Label | Mode::Count);
    encoder.set_depth(if is_whole { png::BitDepth::Sixteen } else { png::BitDepth::Eight });
    encoder.set_compression(png::Compression::Fast);
    let mut writer = encoder.write_header().map_err(failed)?;
    let mut stream = writer.stream_writer_with_size(1 << 16).map_err(failed)?;
    let (mut bytes, mut words) = (Vec::new(), Vec::new());
    strips.for_each_row(|row| {
        bytes.clear();
        if mode == Mode::Color {
            to_stored(row, mode, &mut words);
            return Ok(stream.write_all(bytemuck::cast_slice(&words))?);
        } else if !is_whole {
            bytes.extend(row.iter().map(|&samples| ((255 * samples.min(256) + 128) >> 8) as u8));
        } else if let Some(value) = row.iter().find(|&&value| value > u16::MAX.into()) {
            return Err(PictureError::unsupported(format!(
                "the value {value} does not fit a 16-bit PNG, whose limit is 65535; write .npy or .tif"
            )));
        } else {
            bytes.extend(row.iter().flat_map(|&value| (value as u16).to_be_bytes()));
        }
        Ok(stream.write_all(&bytes)?)
    })?;
    stream.finish().map_err(failed)?;
    Ok(writer.finish().map_err(failed)?)
}

/// Its encoder takes the whole image at once.
pub fn jpeg(file: &mut dyn Write, strips: Strips<'_>) -> Result<(), PictureError> {
    let (width, height) = (strips.canvas.width(), strips.canvas.height());
    if width.max(height) > 65_500 {
        return Err(PictureError::unsupported(
            "JPEG readers take at most 65,500 pixels a side; write .png or .tif",
        ));
    }
    let mut bytes = try_with_capacity(3 * strips.canvas.pixel_count())?;
    strips.for_each(|pixels| {
        // Premultiplied colours are what shows over black.
        bytes.extend(pixels.iter().flat_map(|pixel| pixel.to_le_bytes().into_iter().take(3)));
        Ok(())
    })?;
    let encoded = JpegEncoder::new_with_quality(file, JPEG_QUALITY).encode(
        &bytes,
        width,
        height,
        image::ExtendedColorType::Rgb8,
    );
    Ok(encoded.map_err(io::Error::other)?)
}

/// Little-endian, of shape (height, width).
pub fn npy(mut file: &mut dyn Write, strips: Strips<'_>) -> Result<(), PictureError> {
    let canvas = strips.canvas;
    let dtype = if canvas.mode() == Mode::Coverage { "<f4" } else { "<u4" };
    npyz::WriteOptions::new_header_only()
        .dtype(npyz::DType::Plain(dtype.parse().map_err(io::Error::other)?))
        .shape(&[canvas.height().into(), canvas.width().into()])
        .writer(&mut file)
        .write_header_only()?;
    words(file, strips, u32::to_le)
}

/// With the world coordinates in the header of `picture`.
pub fn fits(
    mut file: &mut dyn Write,
    strips: Strips<'_>,
    picture: &Cards,
) -> Result<(), PictureError> {
    let (canvas, mut cards) = (strips.canvas, Cards::default());
    let is_area = canvas.mode() == Mode::Coverage;
    cards.push("SIMPLE", 'T');
    cards.push("BITPIX", if is_area { -32 } else { 32 });
    cards.push("NAXIS", 2);
    cards.push("NAXIS1", canvas.width());
    cards.push("NAXIS2", canvas.height());
    // FITS has only signed words, and marks unsigned ones with this offset.
    let offset = if is_area { 0 } else { 1 << 31 };
    if !is_area {
        cards.push("BSCALE", 1);
        cards.push("BZERO", offset);
    }
    cards.extend_with_world(picture, canvas.origin());
    cards.write(&mut file)?;
    words(file, strips, |word| (word ^ offset).to_be())?;
    let bytes = 4 * canvas.pixel_count();
    Ok(file.write_all(&vec![0; (bytes.next_multiple_of(BLOCK as u64) - bytes) as usize])?)
}

/// Writes a word for each pixel, as `ordered` has it in memory.
fn words(
    file: &mut dyn Write,
    strips: Strips<'_>,
    ordered: impl Fn(u32) -> u32,
) -> Result<(), PictureError> {
    let (mode, mut words) = (strips.canvas.mode(), Vec::new());
    strips.for_each_row(|row| {
        to_stored(row, mode, &mut words);
        for word in &mut words {
            *word = ordered(*word);
        }
        Ok(file.write_all(bytemuck::cast_slice(&words))?)
    })
}
