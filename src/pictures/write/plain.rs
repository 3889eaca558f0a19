//! The formats that are written from start to end.

use std::io::{self, Write};

use image::codecs::jpeg::JpegEncoder;
use npyz::WriterBuilder;

use super::strips::{Strips, to_stored};
use crate::error::try_with_capacity;
use crate::pictures::cards::{BLOCK, Cards};
use crate::pictures::error::PictureError;
use crate::pictures::world::World;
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
    let depth = strips.depth;
    encoder.set_depth(if depth == 2 { png::BitDepth::Sixteen } else { png::BitDepth::Eight });
    encoder.set_compression(png::Compression::Fast);
    if matches!(mode, Mode::Label | Mode::Count) {
        // Most of a mask is as the row above, and trying every filter takes longer than the rest.
        encoder.set_filter(png::Filter::Up);
    }
    let mut writer = encoder.write_header().map_err(failed)?;
    let mut stream = writer.stream_writer_with_size(1 << 16).map_err(failed)?;
    let mut bytes = Vec::new();
    strips.for_each_row(|row| {
        if mode == Mode::Coverage {
            bytes.clear();
            bytes.extend(row.iter().map(|&samples| ((255 * samples.min(256) + 128) >> 8) as u8));
        } else {
            to_stored(row, mode, depth, &mut bytes);
            reorder(&mut bytes, if mode == Mode::Color { 1 } else { depth }, true);
        }
        Ok(stream.write_all(&bytes)?)
    })?;
    stream.finish().map_err(failed)?;
    Ok(writer.finish().map_err(failed)?)
}

pub const JPEG_SIDE: u32 = 65_500;

/// Its encoder takes the whole image at once.
pub fn jpeg(file: &mut dyn Write, strips: Strips<'_>) -> Result<(), PictureError> {
    let (width, height) = (strips.canvas.width(), strips.canvas.height());
    if width.max(height) > JPEG_SIDE {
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
    let dtype = match (canvas.mode(), strips.depth) {
        (Mode::Coverage, _) => "<f4",
        (_, 1) => "|u1",
        (_, 2) => "<u2",
        _ => "<u4",
    };
    npyz::WriteOptions::new_header_only()
        .dtype(npyz::DType::Plain(dtype.parse().map_err(io::Error::other)?))
        .shape(&[canvas.height().into(), canvas.width().into()])
        .writer(&mut file)
        .write_header_only()?;
    let depth = strips.depth;
    rows(file, strips, |bytes| reorder(bytes, depth, false))
}

/// Writes a FITS file, with the coordinates of `world` if they can be made to fit its pixels.
pub fn fits(
    mut file: &mut dyn Write,
    strips: Strips<'_>,
    world: &World,
) -> Result<(), PictureError> {
    let (canvas, mut cards) = (strips.canvas, Cards::default());
    let is_area = canvas.mode() == Mode::Coverage;
    cards.push("SIMPLE", 'T');
    let depth = strips.depth;
    cards.push("BITPIX", if is_area { -32 } else { 8 * depth as i32 });
    cards.push("NAXIS", 2);
    cards.push("NAXIS1", canvas.width());
    cards.push("NAXIS2", canvas.height());
    // FITS has only signed words, and marks unsigned ones with an offset that flips their top bit.
    let has_offset = !is_area && depth > 1;
    if has_offset {
        cards.push("BSCALE", 1);
        cards.push("BZERO", 1u32 << (8 * depth - 1));
    }
    cards.0.extend(world.on(&canvas).unwrap_or_default().0);
    cards.write(&mut file)?;
    rows(file, strips, |bytes| {
        reorder(bytes, depth, true);
        bytes.iter_mut().step_by(depth).for_each(|byte| *byte ^= u8::from(has_offset) << 7);
    })?;
    let bytes = depth as u64 * canvas.pixel_count();
    Ok(file.write_all(&vec![0; (bytes.next_multiple_of(BLOCK as u64) - bytes) as usize])?)
}

/// Writes each row's stored bytes, as `finish` leaves them.
fn rows(
    file: &mut dyn Write,
    strips: Strips<'_>,
    finish: impl Fn(&mut [u8]),
) -> Result<(), PictureError> {
    let (mode, depth, mut bytes) = (strips.canvas.mode(), strips.depth, Vec::new());
    strips.for_each_row(|row| {
        to_stored(row, mode, depth, &mut bytes);
        finish(&mut bytes);
        Ok(file.write_all(&bytes)?)
    })
}

/// Takes values of `depth` bytes from the machine's order to a file's.
fn reorder(bytes: &mut [u8], depth: usize, is_big_endian: bool) {
    match depth {
        _ if is_big_endian == cfg!(target_endian = "big") => {}
        2 => bytes.as_chunks_mut::<2>().0.iter_mut().for_each(|word| word.reverse()),
        4 => bytes.as_chunks_mut::<4>().0.iter_mut().for_each(|word| word.reverse()),
        _ => {}
    }
}
