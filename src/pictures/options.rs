//! What the user can say about a picture.

use super::error::PictureError;
use super::levels::Levels;
use crate::message::{Setting, Warning, WarningKind, message};
use crate::scene::Color;

/// How to read a picture. Start from the default, and set fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct PictureOptions {
    /// Reads the header alone, for the size and the sky coordinates. No pixel is decoded.
    pub is_header_only: bool,
    /// A page of a TIFF, or an image or a plane of a FITS file, from 1. The first if `None`.
    pub page: Option<u32>,
    /// A point in time of an ImageJ or OME hyperstack, or a page of any other stack, from 1. It does
    /// not count beside a `page`.
    pub frame: Option<u32>,
    /// A depth of a hyperstack, as `frame` is a point in time.
    pub slice: Option<u32>,
    /// The one channel to show, from 1. If `None`: the colours if it has any, or else the first.
    pub channel: Option<u32>,
    /// Whether to turn it as its EXIF data says. If `None` it is not, with a warning.
    pub applies_rotation: Option<bool>,
    /// If `None`, the range of its type if that shows it well, or else two percentiles.
    pub levels: Option<Levels>,
    /// What shows through where it is not opaque.
    pub background: Option<Color>,
}

/// The index, from 0, that a `setting` such as the page has `asked` for among `count`.
pub(super) fn choose(
    asked: Option<u32>,
    count: usize,
    setting: Setting,
) -> Result<usize, PictureError> {
    let noun = setting.name();
    match asked.map_or(1, |number| number as usize) {
        number if (1..=count).contains(&number) => Ok(number - 1),
        number => Err(PictureError::unsupported(message![
            "it has no {noun} {number}; ",
            setting,
            " takes 1 to {count} here"
        ])),
    }
}

/// What to say if only the first `taken` of several were taken, unasked.
pub(super) fn first_only(
    asked: Option<u32>,
    (taken, count): (usize, usize),
    setting: Setting,
) -> Option<Warning> {
    let (number, verb) =
        if taken == 1 { (String::new(), "is") } else { (format!(" {taken}"), "are") };
    let noun = setting.name();
    let message = message![
        "only the first{number} of its {count} {noun}s {verb} used; ",
        setting,
        " chooses one"
    ];
    (asked.is_none() && count > taken).then(|| Warning::new(WarningKind::LeftOut, message))
}
