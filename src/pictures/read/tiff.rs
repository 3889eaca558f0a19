//! TIFF, with the sample types, pages and channels of microscopes.

use std::io::{BufRead, Read, Seek};

use image::ImageFormat;
use image::metadata::Orientation;
use tiff::decoder::{Decoder, Limits};
use tiff::tags::{PhotometricInterpretation, SampleFormat, Tag};
use tiff::{ColorType, TiffError};

use super::common;
use super::decoded::Decoded;
use super::palette::AsGrey;
use crate::pictures::error::PictureError;
use crate::pictures::options::{self, PictureOptions};
use crate::pictures::samples::{Samples, Values, zeros};
use crate::warning::shortened;

/// No more are counted.
const MAX_PAGES: usize = 100_000;
/// The most bytes in a row of one strip or tile, which the decoder allocates.
const MAX_CHUNK_ROW: u64 = 1 << 28;

fn unsupported(what: impl std::fmt::Display) -> PictureError {
    PictureError::unsupported(format!(
        "this is a TIFF picture of a kind that cannot be read ({what}); open it in Fiji or with tifffile, \
         and save it as a plain TIFF"
    ))
}

fn explained(error: TiffError) -> PictureError {
    match error {
        TiffError::UnsupportedError(error) => unsupported(shortened(&error.to_string())),
        error => PictureError::damaged("TIFF", error),
    }
}

fn open<R: Read + Seek>(file: R, index: usize) -> Result<Decoder<R>, PictureError> {
    let mut limits = Limits::default();
    // A strip may be the whole picture, and is read no further than the file goes.
    limits.intermediate_buffer_size = usize::MAX;
    let mut decoder = Decoder::new(file).map_err(explained)?.with_limits(limits);
    decoder.seek_to_image(index).map_err(explained)?;
    Ok(decoder)
}

/// The indices of its pages, without thumbnails and the smaller levels of a pyramid.
fn pages(decoder: &mut Decoder<impl Read + Seek>) -> Vec<usize> {
    let mut pages = vec![0];
    for index in 1..MAX_PAGES {
        if !decoder.more_images() || decoder.next_image().is_err() {
            break;
        }
        let is_reduced = tag(decoder, Tag::NewSubfileType).is_some_and(|kind| kind & 1 != 0);
        pages.extend((!is_reduced).then_some(index));
    }
    pages
}

fn tag(decoder: &mut Decoder<impl Read + Seek>, tag: Tag) -> Option<u32> {
    decoder.find_tag_unsigned_vec(tag).ok()??.first().copied()
}

pub fn decode(
    mut file: impl BufRead + Seek,
    options: &PictureOptions,
) -> Result<Decoded, PictureError> {
    let mut first = open(&mut file, 0)?;
    let (pixel_size, pages) = (pixel_size(&mut first), pages(&mut first));
    let index = pages[options::choose(options.page, pages.len(), "page")?];
    file.rewind()?;
    let mut decoder = open(&mut file, index)?;
    let (width, height) = decoder.dimensions().map_err(explained)?;
    let mut decoded =
        Decoded { pixel_size, pages: pages.len(), ..Decoded::new(width.into(), height.into())? };
    let orientation =
        tag(&mut decoder, Tag::Orientation).and_then(|it| Orientation::from_exif(it as u8));
    decoded.orientation = orientation.unwrap_or(decoded.orientation);
    if options.is_header_only {
        return Ok(decoded);
    }

    let photometric = tag(&mut decoder, Tag::PhotometricInterpretation);
    let samples = match photometric.and_then(|it| PhotometricInterpretation::from_u16(it as u16)) {
        Some(PhotometricInterpretation::RGBPalette) => {
            let map = decoder.get_tag_u16_vec(Tag::ColorMap).map_err(explained)?;
            let (directory, order) =
                (decoder.ifd_pointer().map_or(0, |it| it.0), decoder.byte_order());
            let indices = samples(
                &mut open(AsGrey::new(&mut file, directory, order)?, index)?,
                &mut decoded,
                false,
            )?;
            looked_up(&indices, &map)?
        }
        Some(PhotometricInterpretation::CMYK) if index == 0 => {
            file.rewind()?;
            return Ok(Decoded {
                samples: common::decode(file, ImageFormat::Tiff, options)?.samples,
                ..decoded
            });
        }
        _ => samples(&mut decoder, &mut decoded, true)?,
    };
    Ok(Decoded { samples: Some(samples), ..decoded })
}

/// With `scales`, samples of fewer than eight bits are spread over a byte.
fn samples(
    decoder: &mut Decoder<impl Read + Seek>,
    decoded: &mut Decoded,
    scales: bool,
) -> Result<Samples, PictureError> {
    let kind = decoder.colortype().map_err(explained)?;
    if !matches!(
        kind,
        ColorType::Gray(_)
            | ColorType::Multiband { .. }
            | ColorType::RGB(_)
            | ColorType::RGBA(_)
            | ColorType::YCbCr(8)
    ) {
        return Err(unsupported(format!("{kind:?} colours")));
    }
    let (bits, channels) = (kind.bit_depth(), usize::from(kind.num_samples()));
    let (chunk_width, chunk_height) = decoder.chunk_dimensions();
    let stored_channels = tag(decoder, Tag::SamplesPerPixel).unwrap_or(1);
    if chunk_height == 0 || 8 * u64::from(chunk_width) * u64::from(stored_channels) > MAX_CHUNK_ROW
    {
        return Err(PictureError::damaged("TIFF", "its tiles have an impossible size"));
    }
    let layout = decoder.image_buffer_layout().map_err(explained)?;
    let len = (layout.complete_len as u64).div_ceil(u64::from(bits / 8).max(1));
    let mut values = match (layout.sample_format, bits) {
        (SampleFormat::Uint, 1 | 2 | 4) if channels == 1 => Values::U8(zeros(len)?),
        (SampleFormat::Uint, 8) => Values::U8(zeros(len)?),
        (SampleFormat::Uint, 16) => Values::U16(zeros(len)?),
        (SampleFormat::Uint, 32) => Values::U32(zeros(len)?),
        (SampleFormat::Int, 8) => Values::I8(zeros(len)?),
        (SampleFormat::Int, 16) => Values::I16(zeros(len)?),
        (SampleFormat::Int, 32) => Values::I32(zeros(len)?),
        (SampleFormat::IEEEFP, 32) => Values::F32(zeros(len)?),
        (SampleFormat::IEEEFP | SampleFormat::Uint | SampleFormat::Int, 64) => {
            Values::F64(zeros(len)?)
        }
        (SampleFormat::IEEEFP, _) => {
            return Err(unsupported(format!("{bits}-bit floating-point samples")));
        }
        _ => return Err(unsupported(format!("{bits}-bit samples of this type"))),
    };
    decoder.read_image_bytes(values.bytes_mut()).map_err(explained)?;
    match (&mut values, layout.sample_format) {
        (Values::F64(items), SampleFormat::Uint) => {
            for item in items {
                *item = item.to_bits() as f64;
            }
        }
        (Values::F64(items), SampleFormat::Int) => {
            for item in items {
                *item = item.to_bits() as i64 as f64;
            }
        }
        (Values::U8(packed), _) if bits < 8 => *packed = unpacked(packed, bits, decoded, scales)?,
        (Values::U8(items), _) if kind == ColorType::YCbCr(8) && layout.planes == 1 => {
            items.as_chunks_mut().0.iter_mut().for_each(to_rgb);
        }
        _ => {}
    }

    let mut samples = Samples::interleaved(values, decoded.pixels() as usize, channels);
    samples.is_planar = layout.planes > 1;
    if matches!(kind, ColorType::Multiband { .. }) {
        let has_alpha = channels == 2 && tag(decoder, Tag::ExtraSamples).is_some_and(|it| it != 0);
        (samples.colors, samples.alpha) = ([0; 3], has_alpha.then_some(1));
        decoded.loose_channels = if has_alpha { 1 } else { channels };
    }
    Ok(samples)
}

/// A byte for each sample of rows that are packed from the highest bit.
fn unpacked(
    packed: &[u8],
    bits: u8,
    decoded: &Decoded,
    scales: bool,
) -> Result<Vec<u8>, PictureError> {
    let (mut bytes, width) = (zeros(decoded.pixels())?, decoded.size.0 as usize);
    let (most, bits) = ((1 << bits) - 1, usize::from(bits));
    for (row, packed) in bytes.chunks_mut(width).zip(packed.chunks((width * bits).div_ceil(8))) {
        for (byte, bit) in row.iter_mut().zip((0..).step_by(bits)) {
            *byte = (packed[bit / 8] >> (8 - bits - bit % 8) & most)
                * if scales { 255 / most } else { 1 };
        }
    }
    Ok(bytes)
}

/// By the coefficients that JPEG uses.
fn to_rgb(pixel: &mut [u8; 3]) {
    let [luma, blue, red] = pixel.map(f32::from);
    let (blue, red) = (blue - 128.0, red - 128.0);
    *pixel = [luma + 1.402 * red, luma - 0.344_136 * blue - 0.714_136 * red, luma + 1.772 * blue]
        .map(|it| it.round() as u8);
}

/// `map` has all reds, then all greens and all blues, in 16 bits.
fn looked_up(indices: &Samples, map: &[u16]) -> Result<Samples, PictureError> {
    let (Values::U8(items), 1) = (&indices.values, indices.channels) else {
        return Err(unsupported("a palette of more than 256 colours"));
    };
    // Some programs write bytes there.
    let shift = if map.iter().all(|&value| value < 256) { 0 } else { 8 };
    let mut colors: Vec<u8> = zeros(3 * indices.pixels as u64)?;
    for (color, &index) in colors.as_chunks_mut::<3>().0.iter_mut().zip(items) {
        *color = [0, 1, 2].map(|channel| {
            map.get(channel * (map.len() / 3) + usize::from(index))
                .map_or(0, |it| (it >> shift) as u8)
        });
    }
    Ok(Samples::interleaved(Values::U8(colors), indices.pixels, 3))
}

/// From the description that ImageJ or OME writes. The resolution alone is most often a printer's.
fn pixel_size(decoder: &mut Decoder<impl Read + Seek>) -> Option<(f64, String)> {
    let description = decoder.get_tag_ascii_string(Tag::ImageDescription).ok()?;
    let after = |start: &str, end: char| description.split_once(start)?.1.split(end).next();
    let (size, unit) = if description.starts_with("ImageJ=") {
        let unit = after("\nunit=", '\n').filter(|unit| !unit.starts_with("pixel"))?;
        let tiff::decoder::ifd::Value::Rational(pixels, units) =
            decoder.get_tag(Tag::XResolution).ok()?
        else {
            return None;
        };
        (f64::from(units) / f64::from(pixels), unit.replace("\\u00B5", "µ"))
    } else {
        (
            after("PhysicalSizeX=\"", '"')?.parse().ok()?,
            after("PhysicalSizeXUnit=\"", '"').unwrap_or("µm").to_owned(),
        )
    };
    (size.is_normal() && size > 0.0).then(|| (size, shortened(&unit)))
}
