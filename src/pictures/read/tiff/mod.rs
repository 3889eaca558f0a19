//! TIFF, with the sample types, pages and channels of microscopes.
//!
//! The `tiff` crate reads the tags. Its own decoding panics or gives wrong pixels for many ordinary
//! layouts, so `chunks` puts strips and tiles together from what the crates in `codecs` unpack.

mod chunks;
mod codecs;
mod colors;
mod description;
mod screen;
mod storage;

use std::io::{BufRead, Seek};

use image::metadata::Orientation;
use tiff::TiffError;
use tiff::decoder::Decoder;
use tiff::tags::Tag;

use self::description::Description;
use self::screen::Screen;
use self::storage::Storage;
use super::decoded::{Calibration, Decoded};
use crate::message::{Warning, WarningKind, shortened};
use crate::pictures::error::PictureError;
use crate::pictures::options::PictureOptions;
use crate::pictures::stack::Stack;

/// No more are counted.
const MAX_PAGES: usize = 100_000;

/// The directory of one page, and the file that it is in.
struct Page<R: BufRead + Seek>(Decoder<Screen<R>>);

impl<R: BufRead + Seek> Page<R> {
    /// The page whose directory is at `start`, or without that the first.
    fn open(file: R, start: Option<u64>) -> Result<Self, PictureError> {
        let file = Screen::new(file, start).map_err(|error| explained(error.into()))?;
        Decoder::new(file).map(Self).map_err(explained)
    }

    fn numbers(&mut self, tag: Tag) -> Vec<u64> {
        self.0.find_tag_unsigned_vec(tag).ok().flatten().unwrap_or_default()
    }

    fn number(&mut self, tag: Tag) -> Option<u64> {
        self.numbers(tag).first().copied()
    }

    /// Whether it is a thumbnail, or a smaller level of a pyramid.
    fn is_reduced(&mut self) -> bool {
        self.number(Tag::NewSubfileType).is_some_and(|kind| kind & 1 != 0)
            || self.number(Tag::SubfileType) == Some(2)
    }
}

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

/// What a file's directories say of it as a whole.
pub struct Index {
    /// Where each page that is not reduced has its directory.
    directories: Vec<u64>,
    /// Whether all pages follow each other under the first directory.
    is_stacked: bool,
    stack: Stack,
    calibration: Calibration,
}

impl Index {
    pub fn of(file: impl BufRead + Seek) -> Result<Self, PictureError> {
        let (mut page, mut directories) = (Page::open(file, None)?, Vec::new());
        let description = Description::of(&mut page);
        let stacked = description.stacked_pages(&mut page);
        for _ in 0..MAX_PAGES {
            let start = page.0.inner().latest;
            directories.extend((!page.is_reduced()).then_some(start));
            if !page.0.more_images() {
                break;
            }
            page.0.inner().look_at_next();
            if page.0.next_image().is_err() {
                break;
            }
        }
        let stack = description.stack(stacked.unwrap_or(directories.len().max(1)));
        Ok(Self {
            directories,
            is_stacked: stacked.is_some(),
            stack,
            calibration: description.calibration,
        })
    }
}

pub fn decode(
    file: impl BufRead + Seek,
    index: &Index,
    options: &PictureOptions,
) -> Result<Decoded, PictureError> {
    let choice = index.stack.choose(options)?;
    let (number, skipped) = if index.is_stacked { (0, choice.index) } else { (choice.index, 0) };
    let mut page = Page::open(file, index.directories.get(number).copied())?;

    let (width, height) = page.0.dimensions().map_err(explained)?;
    let mut decoded = Decoded {
        calibration: index.calibration.clone(),
        ..Decoded::new(width.into(), height.into())?.chosen(choice)
    };
    let orientation =
        page.number(Tag::Orientation).and_then(|code| Orientation::from_exif(code as u8));
    decoded.orientation = orientation.unwrap_or(decoded.orientation);
    if index.directories.is_empty() {
        let message = "it has only a thumbnail where a picture belongs, as a camera's raw file does; export it as a plain TIFF";
        decoded.warnings.push(Warning::new(WarningKind::LeftOut, message));
    }
    if !options.is_header_only {
        let storage = Storage::of(&mut page, decoded.size)?;
        let samples = chunks::read(&mut page, &storage, skipped as u64)?;
        decoded.samples =
            Some(colors::interpreted(samples, &mut page, &storage, &mut decoded, options)?);
    }
    Ok(decoded)
}
