//! The file formats.

use std::io::{Seek, Write};

use crate::{Canvas, Color, Mode};
use anyhow::anyhow;
use npyz::WriterBuilder;
use tiff::encoder::{TiffEncoder, TiffKind, colortype::Gray32, colortype::Gray32Float};

use super::Rows;

/// Colours as 8-bit RGBA with straight alpha; labels and counts as 16-bit grey; coverage as
/// 8-bit grey.
pub fn png(file: impl Write, canvas: &Canvas, rows: &mut impl Rows) -> anyhow::Result<()> {
    let is_color = canvas.mode() == Mode::Color;
    let mut encoder = png::Encoder::new(file, canvas.width(), canvas.height());
    encoder.set_color(if is_color { png::ColorType::Rgba } else { png::ColorType::Grayscale });
    let is_whole = matches!(canvas.mode(), Mode::Label | Mode::Count);
    encoder.set_depth(if is_whole { png::BitDepth::Sixteen } else { png::BitDepth::Eight });
    encoder.set_compression(png::Compression::Fast);
    let mut writer = encoder.write_header()?;
    let mut stream = writer.stream_writer_with_size(1 << 16)?;
    let mut bytes = Vec::new();
    for _ in 0..canvas.height() {
        let row = rows.next_row()?;
        bytes.clear();
        if is_color {
            bytes.extend(row.iter().flat_map(|&pixel| Color::from_pixel(pixel).to_rgba()));
        } else if !is_whole {
            bytes.extend(row.iter().map(|&samples| ((255 * samples.min(256) + 128) >> 8) as u8));
        } else if let Some(value) = row.iter().find(|&&value| value > u16::MAX.into()) {
            return Err(anyhow!(
                "the value {value} does not fit a 16-bit PNG, whose limit is 65535; write .npy or .tif"
            ));
        } else {
            bytes.extend(row.iter().flat_map(|&value| (value as u16).to_be_bytes()));
        }
        stream.write_all(&bytes)?;
    }
    stream.finish()?;
    Ok(writer.finish()?)
}

/// Covered samples as an area in pixels.
fn area(samples: u32) -> f32 {
    samples as f32 / 256.0
}

/// Little-endian `uint32`, or `float32` for coverage, of shape (height, width).
pub fn npy(mut file: impl Write, canvas: &Canvas, rows: &mut impl Rows) -> anyhow::Result<()> {
    let is_area = canvas.mode() == Mode::Coverage;
    npyz::WriteOptions::new_header_only()
        .dtype(npyz::DType::Plain(if is_area { "<f4" } else { "<u4" }.parse()?))
        .shape(&[canvas.height().into(), canvas.width().into()])
        .writer(&mut file)
        .write_header_only()?;
    let mut bytes = Vec::new();
    for _ in 0..canvas.height() {
        bytes.clear();
        bytes.extend(rows.next_row()?.iter().flat_map(|&value| {
            if is_area { area(value).to_le_bytes() } else { value.to_le_bytes() }
        }));
        file.write_all(&bytes)?;
    }
    Ok(())
}

/// Uncompressed 32-bit grey; BigTIFF where 32-bit offsets would not reach.
pub fn tiff(file: impl Write + Seek, canvas: &Canvas, rows: &mut impl Rows) -> anyhow::Result<()> {
    const TAG_BYTES: u64 = 8 << 20;
    if 4 * u64::from(canvas.width()) * u64::from(canvas.height()) + TAG_BYTES <= u32::MAX.into() {
        tiff_strips(TiffEncoder::new(file)?, canvas, rows)
    } else {
        tiff_strips(TiffEncoder::new_big(file)?, canvas, rows)
    }
}

fn tiff_strips(
    mut encoder: TiffEncoder<impl Write + Seek, impl TiffKind>,
    canvas: &Canvas,
    rows: &mut impl Rows,
) -> anyhow::Result<()> {
    if canvas.mode() == Mode::Coverage {
        let mut image = encoder.new_image::<Gray32Float>(canvas.width(), canvas.height())?;
        image.rows_per_strip(1)?;
        for _ in 0..canvas.height() {
            image.write_strip(&Vec::from_iter(rows.next_row()?.iter().copied().map(area)))?;
        }
        return Ok(image.finish()?);
    }
    let mut image = encoder.new_image::<Gray32>(canvas.width(), canvas.height())?;
    image.rows_per_strip(1)?;
    for _ in 0..canvas.height() {
        image.write_strip(rows.next_row()?)?;
    }
    Ok(image.finish()?)
}
