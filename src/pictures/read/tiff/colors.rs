//! What a page's channels mean.

use std::io::{BufRead, Seek};

use tiff::decoder::ifd::Value;
use tiff::tags::Tag;

use super::storage::{Kind, Storage};
use super::{Page, explained, unsupported};
use crate::message::{Setting, Warning, WarningKind, message};
use crate::pictures::error::PictureError;
use crate::pictures::options::PictureOptions;
use crate::pictures::read::decoded::Decoded;
use crate::pictures::samples::{Samples, Values, zeros};

// The values of the tag `PhotometricInterpretation`.
const MIN_IS_WHITE: u64 = 0;
const MIN_IS_BLACK: u64 = 1;
const RGB: u64 = 2;
const PALETTE: u64 = 3;
const CMYK: u64 = 5;
const YCBCR: u64 = 6;
// The values of the tag `ExtraSamples`.
const PREMULTIPLIED: u64 = 1;
const STRAIGHT: u64 = 2;

const YCBCR_COEFFICIENTS: Tag = Tag::Unknown(529);
const REFERENCE_BLACK_WHITE: Tag = Tag::Unknown(532);

pub fn interpreted(
    mut samples: Samples,
    page: &mut Page<impl BufRead + Seek>,
    storage: &Storage,
    decoded: &mut Decoded,
    options: &PictureOptions,
) -> Result<Samples, PictureError> {
    let photometric = page.number(Tag::PhotometricInterpretation).unwrap_or(MIN_IS_BLACK);
    let is_unsigned = storage.kind == Kind::Unsigned;
    let colors = match (photometric, samples.channels) {
        (MIN_IS_WHITE | MIN_IS_BLACK, _) => 1,
        (RGB, 3..) => 3,
        (PALETTE, 1) if is_unsigned && storage.bits <= 16 => {
            return looked_up(&samples, &page.0.get_tag_u16_vec(Tag::ColorMap).map_err(explained)?);
        }
        (CMYK, 4) if is_unsigned && [8, 16].contains(&storage.bits) => {
            return without_inks(&samples);
        }
        (YCBCR, 3) if is_unsigned && storage.bits == 8 && is_as_in_jpeg(page) => {
            return from_luma(&samples);
        }
        (PALETTE, _) => {
            return Err(unsupported("a palette with further channels, or of over 16 bits"));
        }
        (CMYK, _) => return Err(unsupported("CMYK other than four channels of 8 or 16 bits")),
        (YCBCR, _) => return Err(unsupported("YCbCr that is subsampled, or unlike JPEG's")),
        (8..=10, _) => return Err(unsupported("Lab colours")),
        _ => return Err(unsupported("colours of this kind, such as a camera's raw ones")),
    };
    let mut bits = storage.bits as i32;
    if let (Values::U8(items), ..8) = (&mut samples.values, bits) {
        let most = (1 << bits) - 1;
        for item in items {
            *item = (u32::from(*item) * 255 / most) as u8;
        }
        (bits, samples.stored_per_value) = (8, 255.0 / f64::from(most));
    }
    let usual_opaque = samples.opaque;
    samples.opaque = match storage.kind {
        Kind::Unsigned => 2f64.powi(bits) - 1.0,
        Kind::Signed => 2f64.powi(bits - 1) - 1.0,
        Kind::Float => 1.0,
    };
    samples.colors = if colors == 3 { [0, 1, 2] } else { [0; 3] };
    samples.is_negative = photometric == MIN_IS_WHITE;

    let mut extras = page.numbers(Tag::ExtraSamples);
    if extras.is_empty() && (colors, samples.channels) == (3, 4) {
        extras.push(STRAIGHT);
    }
    let alpha = extras
        .iter()
        .take(samples.channels - colors)
        .position(|&extra| extra == PREMULTIPLIED || extra == STRAIGHT);
    samples.is_premultiplied = alpha.is_some_and(|index| extras[index] == PREMULTIPLIED);
    samples.alpha = alpha.map(|index| colors + index);
    // A signed type has no customary range, and arrays of it often count alpha to 255.
    if storage.kind == Kind::Signed && alpha.is_some() && !samples.has_plausible_alpha() {
        samples.opaque = usual_opaque;
    }
    // tifffile marks any fourth channel as alpha, and so hides a picture of four dyes.
    if bits > 8 && samples.alpha.is_some() && !samples.has_plausible_alpha() {
        let message = message![
            "a channel is marked as alpha, and was taken for that, but its values look like data; ",
            Setting::Channel,
            " shows any one channel without alpha",
        ];
        decoded
            .warnings
            .extend(options.channel.is_none().then(|| Warning::new(WarningKind::Meaning, message)));
    } else if samples.channels > colors + usize::from(alpha.is_some()) {
        decoded.loose_channels = (colors, samples.channels);
    }
    Ok(samples)
}

/// Whether YCbCr has a sample for each pixel, and JPEG's coefficients and ranges.
fn is_as_in_jpeg(page: &mut Page<impl BufRead + Seek>) -> bool {
    let mut is_usual = |tag, usual: &[f64]| {
        match page.0.get_tag(tag) {
        Ok(Value::List(values)) => values.iter().zip(usual).all(|(value, usual)| {
            !matches!(*value, Value::Rational(over, under) if (f64::from(over) / f64::from(under) - usual).abs() > 0.001)
        }),
        _ => true,
    }
    };
    let is_usual = is_usual(YCBCR_COEFFICIENTS, &[0.299, 0.587, 0.114])
        && is_usual(REFERENCE_BLACK_WHITE, &[0.0, 255.0, 128.0, 255.0, 128.0, 255.0]);
    page.number(Tag::Compression) == Some(7)
        || is_usual && page.numbers(Tag::ChromaSubsampling) == [1, 1]
}

/// RGB, with the `color` of each pixel.
fn mapped<T: bytemuck::Pod>(
    samples: &Samples,
    wrap: fn(Vec<T>) -> Values,
    color: impl Fn(usize) -> [T; 3],
) -> Result<Samples, PictureError> {
    let mut items = zeros(3 * samples.pixels as u64)?;
    for (pixel, item) in items.as_chunks_mut().0.iter_mut().enumerate() {
        *item = color(pixel);
    }
    Ok(Samples::interleaved(wrap(items), samples.pixels, 3))
}

/// `map` has all reds, then all greens and all blues, in 16 bits.
fn looked_up(indices: &Samples, map: &[u16]) -> Result<Samples, PictureError> {
    // Some programs write bytes there.
    let shift = if map.iter().all(|&value| value < 256) { 0 } else { 8 };
    mapped(indices, Values::U8, |pixel| {
        let entry = |channel| map.get(channel * (map.len() / 3) + indices.get(pixel, 0) as usize);
        [0, 1, 2].map(|channel| entry(channel).map_or(0, |level| (level >> shift) as u8))
    })
}

fn without_inks(inks: &Samples) -> Result<Samples, PictureError> {
    let full = inks.opaque as f32;
    let light = |pixel| {
        let unblackened = 1.0 - inks.get(pixel, 3) as f32 / full;
        [0, 1, 2].map(|channel| (full - inks.get(pixel, channel) as f32) * unblackened)
    };
    match inks.values {
        Values::U8(_) => mapped(inks, Values::U8, |pixel| light(pixel).map(|level| level as u8)),
        _ => mapped(inks, Values::U16, |pixel| light(pixel).map(|level| level as u16)),
    }
}

fn from_luma(samples: &Samples) -> Result<Samples, PictureError> {
    mapped(samples, Values::U8, |pixel| {
        let [luma, blue, red] = [0, 1, 2].map(|channel| samples.get(pixel, channel) as f32);
        let (blue, red) = (blue - 128.0, red - 128.0);
        [luma + 1.402 * red, luma - 0.344_136 * blue - 0.714_136 * red, luma + 1.772 * blue]
            .map(|level| level.round() as u8)
    })
}
