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
use crate::error::panics;
use crate::message::other_pictures::{
    CONVERT, DECODED, FIJI, SIGNATURES, START_BYTES, Signature, recognise,
};

/// Files that may hold a picture, or anything else.
const CONTAINERS: [Signature; 4] = [
    (0, b"\x89HDF", "an HDF5 file", FIJI),
    (0, b"\x93NUMPY", "a numpy array", "save it as TIFF, as with tifffile.imwrite"),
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
    panics::contained(|| decode_by_kind(file, index, options)).unwrap_or_else(failure)
}

fn decode_by_kind(
    file: &mut dyn Input,
    index: &Index,
    options: &PictureOptions,
) -> Result<Decoded, PictureError> {
    let mut start = Vec::new();
    file.take(START_BYTES).read_to_end(&mut start)?;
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
        _ => Err(refusal(&start)),
    }
}

/// Says what a file with this `start` is, and which formats would do.
fn refusal(start: &[u8]) -> PictureError {
    let known = recognise(start, &SIGNATURES).or_else(|| recognise(start, &CONTAINERS));
    let what = match known {
        Some((what, _)) => what,
        None if start.is_empty() => "an empty file",
        None if !start.contains(&0) => "text",
        None => "a file of an unknown kind",
    };
    let way_on = known.map(|(_, way_on)| format!("{way_on}, or ")).unwrap_or_default();
    PictureError::unsupported(format!(
        "this is {what}, which cannot be drawn over; {way_on}give a {DECODED} picture"
    ))
}
