//! PNG, JPEG and BMP, through the `image` crate.

use std::io::{BufRead, Seek};

use image::metadata::Orientation;
use image::{ImageDecoder, ImageError, ImageFormat, ImageReader};

use super::decoded::Decoded;
use crate::pictures::error::PictureError;
use crate::pictures::options::PictureOptions;
use crate::pictures::samples::{Samples, Values, zeros};

pub fn decode(
    mut file: impl BufRead + Seek,
    format: ImageFormat,
    options: &PictureOptions,
) -> Result<Decoded, PictureError> {
    let name = format!("{format:?}").to_uppercase();
    let explained = |error: ImageError| match error {
        ImageError::Unsupported(error) => PictureError::unsupported(format!(
            "this is a kind of {name} file that cannot be read ({error}); convert it to PNG or TIFF"
        )),
        ImageError::Limits(error) => PictureError::limit(error.to_string()),
        error => PictureError::damaged(&name, error),
    };
    if format == ImageFormat::Jpeg && !options.is_header_only {
        let mut bytes = Vec::new();
        file.read_to_end(&mut bytes)?;
        file.rewind()?;
        if !has_its_end(&bytes) {
            return Err(PictureError::damaged(&name, "its end is missing"));
        }
    }
    let mut reader = ImageReader::with_format(file, format);
    // The canvas limits apply instead.
    reader.no_limits();
    let mut decoder = reader.into_decoder().map_err(explained)?;
    let (width, height) = decoder.dimensions();
    let mut decoded = Decoded::new(width.into(), height.into())?;
    decoded.orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);
    if options.is_header_only {
        return Ok(decoded);
    }

    let kind = decoder.color_type();
    let len = decoded.pixels() * u64::from(kind.channel_count());
    let mut values = match kind.bytes_per_pixel() / kind.channel_count() {
        1 => Values::U8(zeros(len)?),
        2 => Values::U16(zeros(len)?),
        _ => Values::F32(zeros(len)?),
    };
    // A decoder's own buffers abort on failure, so this asks for their room too.
    drop(zeros::<u8>(decoder.total_bytes())?);
    decoder.read_image(values.bytes_mut()).map_err(explained)?;
    decoded.samples =
        Some(Samples::interleaved(values, decoded.pixels() as usize, kind.channel_count().into()));
    Ok(decoded)
}

/// Whether a JPEG file's first scan is followed by an end marker. The decoder would fill in grey.
fn has_its_end(bytes: &[u8]) -> bool {
    // Segments are stepped over, as a thumbnail within one has an end of its own.
    let mut rest = bytes.get(2..).unwrap_or_default();
    loop {
        rest = match *rest {
            [0xff, 0xff, ..] => &rest[1..],
            [0xff, marker, high, low, ..] if marker != 0xda => {
                rest.get(2 + usize::from(u16::from_be_bytes([high, low]))..).unwrap_or_default()
            }
            _ => return rest.windows(2).any(|pair| pair == [0xff, 0xd9]),
        };
    }
}
