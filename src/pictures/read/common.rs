//! PNG, JPEG and BMP, through the `image` crate.

use std::io::{BufRead, Seek, SeekFrom};

use image::metadata::Orientation;
use image::{ImageDecoder, ImageError, ImageFormat, ImageReader};

use super::decoded::Decoded;
use crate::pictures::error::PictureError;
use crate::pictures::options::PictureOptions;
use crate::pictures::samples::{Samples, Values, zeros};
use crate::pictures::stack::Stack;

const PROGRESSIVE_FRAME: u8 = 0xc2;
const START_OF_SCAN: u8 = 0xda;
const END_OF_IMAGE: [u8; 2] = [0xff, 0xd9];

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
    let mut is_progressive = false;
    if format == ImageFormat::Jpeg && !options.is_header_only {
        let mut bytes = zeros(file.seek(SeekFrom::End(0))?)?;
        file.rewind().and_then(|()| file.read_exact(&mut bytes)).and_then(|()| file.rewind())?;
        let (markers, scans) = segments(&bytes);
        // The decoder would fill in grey.
        if !scans.windows(2).any(|pair| pair == END_OF_IMAGE) {
            return Err(PictureError::damaged(&name, "its end is missing"));
        }
        is_progressive = markers.contains(&PROGRESSIVE_FRAME);
    }
    let mut reader = ImageReader::with_format(file, format);
    // The canvas limits apply instead.
    reader.no_limits();
    let mut decoder = reader.into_decoder().map_err(explained)?;
    let (width, height) = decoder.dimensions();
    let mut decoded =
        Decoded::new(width.into(), height.into())?.chosen(Stack::of_pages(1).choose(options)?);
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
    // A decoder's own buffers abort on failure, so this asks for their room too. A progressive JPEG
    // keeps two bytes for each of up to four components.
    let coefficients = if is_progressive { 8 * decoded.pixels() } else { 0 };
    drop(zeros::<u8>(decoder.total_bytes() + coefficients)?);
    decoder.read_image(values.bytes_mut()).map_err(explained)?;
    decoded.samples =
        Some(Samples::interleaved(values, decoded.pixels() as usize, kind.channel_count().into()));
    Ok(decoded)
}

/// The markers before a JPEG file's first scan, and the bytes from there on. Segments are stepped
/// over, as a thumbnail within one has markers of its own.
fn segments(bytes: &[u8]) -> (Vec<u8>, &[u8]) {
    let (mut markers, mut rest) = (Vec::new(), bytes.get(2..).unwrap_or_default());
    loop {
        rest = match *rest {
            [0xff, 0xff, ..] => &rest[1..],
            [0xff, marker, high, low, ..] if marker != START_OF_SCAN => {
                markers.push(marker);
                rest.get(2 + usize::from(u16::from_be_bytes([high, low]))..).unwrap_or_default()
            }
            _ => return (markers, rest),
        };
    }
}
