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
use super::decoded::Decoded;
use crate::message::{Setting, Warning, WarningKind, shortened};
use crate::pictures::error::PictureError;
use crate::pictures::options::{self, PictureOptions};

/// No more are counted.
const MAX_PAGES: usize = 100_000;

/// The directory of one page, and the file that it is in.
struct Page<R: BufRead + Seek>(Decoder<Screen<R>>);

impl<R: BufRead + Seek> Page<R> {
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

/// The indices of the pages that are not reduced, as far as the `last` that is needed.
fn full_pages(page: &mut Page<impl BufRead + Seek>, last: usize) -> Vec<usize> {
    let mut pages = Vec::new();
    for index in 0..MAX_PAGES {
        pages.extend((!page.is_reduced()).then_some(index));
        if pages.len() == last || !page.0.more_images() {
            break;
        }
        page.0.inner().look_at_next();
        if page.0.next_image().is_err() {
            break;
        }
    }
    pages
}

pub fn decode(
    file: impl BufRead + Seek,
    options: &PictureOptions,
) -> Result<Decoded, PictureError> {
    let file = Screen::new(file).map_err(|error| explained(error.into()))?;
    let mut page = Page(Decoder::new(file).map_err(explained)?);
    let description = Description::of(&mut page);
    let stacked = description.stacked_pages(&mut page);
    let last =
        options.page.filter(|&number| number > 0).map_or(MAX_PAGES, |number| number as usize);
    let pages = full_pages(&mut page, last);
    let count = stacked.unwrap_or(pages.len().max(1));
    let number = options::choose(options.page, count, Setting::Page)?;
    let (index, skipped) =
        if stacked.is_some() { (0, number) } else { (pages.get(number).copied().unwrap_or(0), 0) };
    page.0.seek_to_image(index).map_err(explained)?;

    let (width, height) = page.0.dimensions().map_err(explained)?;
    let mut decoded = Decoded {
        calibration: description.calibration,
        pages: count,
        ..Decoded::new(width.into(), height.into())?
    };
    let orientation = page.number(Tag::Orientation).and_then(|it| Orientation::from_exif(it as u8));
    decoded.orientation = orientation.unwrap_or(decoded.orientation);
    if pages.is_empty() {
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
