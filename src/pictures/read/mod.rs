//! Telling a picture's format from its first bytes, and decoding it.

mod common;
mod decoded;
mod fits;
mod tiff;

use std::io::{BufReader, Read, Seek};
use std::sync::{Mutex, OnceLock, PoisonError};

use image::ImageFormat;

pub(super) use self::decoded::{Calibration, Decoded};
use super::error::PictureError;
use super::options::PictureOptions;
use crate::error::decoding;

const FIJI: &str = "open it in Fiji or with Bio-Formats, and save it as TIFF";
const CONVERT: &str = "convert it to PNG or TIFF, as with ImageMagick";

/// Other things by bytes at an offset: what they are, and a way on.
const OTHERS: [(usize, &[u8], &str, &str); 14] = [
    (0, b"ZISRAW", "a Zeiss CZI file", FIJI),
    (0, b"\xda\xce\xbe\x0a", "a Nikon ND2 file", FIJI),
    (0, b"\x70\0\0\0", "a Leica LIF file", FIJI),
    (0, b"\x89HDF", "an HDF5 file", FIJI),
    (128, b"DICM", "a DICOM file", FIJI),
    (208, b"MAP ", "an MRC file", FIJI),
    (0, b"\x93NUMPY", "a numpy array", "save it as TIFF, as with tifffile.imwrite"),
    (0, b"GIF8", "a GIF picture", CONVERT),
    (8, b"WEBP", "a WebP picture", CONVERT),
    (4, b"ftyp", "a HEIF or AVIF picture, or a video", CONVERT),
    (4, b"jP  ", "a JPEG 2000 picture", CONVERT),
    (0, b"%PDF", "a PDF document", CONVERT),
    (0, b"<", "an SVG drawing or other markup", CONVERT),
    (0, b"PK\x03\x04", "a zip archive", "unpack it first"),
];

/// A file, on a disk or in memory.
pub(super) trait Input: Read + Seek {}

impl<T: Read + Seek> Input for T {}

/// Where the pages of a file are, once it has been read.
#[derive(Default)]
pub(super) struct Index {
    tiff: OnceLock<Result<tiff::Index, PictureError>>,
    fits: Mutex<fits::Index>,
}

pub(super) fn decode(
    file: &mut dyn Input,
    index: &Index,
    options: &PictureOptions,
) -> Result<Decoded, PictureError> {
    let failure = || Err(PictureError::damaged("picture", "its decoder gave up on it"));
    decoding::contained(|| decode_by_kind(file, index, options)).unwrap_or_else(failure)
}

fn decode_by_kind(
    file: &mut dyn Input,
    index: &Index,
    options: &PictureOptions,
) -> Result<Decoded, PictureError> {
    let mut start = Vec::new();
    file.take(256).read_to_end(&mut start)?;
    file.rewind()?;
    let is_packed = start.starts_with(b"\x1f\x8b");
    if is_packed || start.starts_with(b"SIMPLE  =") {
        return fits::decode(
            &mut BufReader::new(file),
            is_packed,
            &mut index.fits.lock().unwrap_or_else(PoisonError::into_inner),
            options,
        );
    }
    let mut file = BufReader::new(file);
    match start[..] {
        [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..] => {
            let index = index.tiff.get_or_init(|| tiff::Index::of(&mut file));
            tiff::decode(file, index.as_ref().map_err(Clone::clone)?, options)
        }
        [0x89, b'P', b'N', b'G', ..] => common::decode(file, ImageFormat::Png, options),
        [0xff, 0xd8, 0xff, ..] => common::decode(file, ImageFormat::Jpeg, options),
        [b'B', b'M', ..] => common::decode(file, ImageFormat::Bmp, options),
        _ => {
            let is_it = |(at, magic, ..): &&(usize, &[u8], _, _)| {
                start.get(*at..).is_some_and(|rest| rest.starts_with(magic))
            };
            let usual = "give a PNG, JPEG, BMP, TIFF or FITS picture";
            let (what, way_on) = match OTHERS.iter().find(is_it) {
                Some(&(_, _, what, way_on)) => (what, way_on),
                None if start.is_empty() => ("an empty file", usual),
                None if !start.contains(&0) => ("text", usual),
                None => ("a file of an unknown kind", usual),
            };
            Err(PictureError::unsupported(format!(
                "this is {what}, which cannot be drawn over; {way_on}"
            )))
        }
    }
}
