//! Reading ellipses from the files that people have: tables, DS9's regions, and the exports of
//! measuring and annotation tools, each in its own convention. [`Format`] lists them.
//!
//! ```
//! use ellipsograph::formats::{self, Options};
//!
//! let catalog = formats::read("image\nellipse(21,11,8,2,30)".as_bytes(), &Options::default())?;
//! assert_eq!(catalog.ellipses[0].center(), (20.0, 10.0));
//! assert!(catalog.warnings.is_empty());
//! # Ok::<(), formats::ReadError>(())
//! ```
//!
//! An error or a warning has a [`Message`](crate::Message), whose advice says which of the [`Options`]
//! would mend the file.

// `packing` and `lines` turn bytes into text, and `detect` finds its parser: `ds9`, or `delimited`.
// That, `annotations` and `columns` hand rows of named cells to `table`, which knows the tools'
// conventions.
mod annotations;
mod bytes;
mod catalog;
mod classes;
mod collector;
mod columns;
mod convention;
mod delimited;
mod detect;
mod ds9;
mod error;
mod field;
mod fits;
mod foreign;
mod groups;
mod lines;
mod markup;
mod options;
mod packing;
mod palette;
mod parser;
mod table;
#[cfg(all(test, feature = "cli"))]
mod tests;
mod values;
mod writing;
mod xlsx;

use std::fs::File;
use std::io::Read;
use std::path::Path;

pub use self::catalog::{Catalog, Given};
pub use self::columns::{Column, read_columns, read_columns_in_units};
pub use self::ds9::composing::{Composition, Role, compose};
pub use self::error::{ErrorKind, ReadError};
pub use self::field::Field;
pub use self::options::{AngleUnit, DecimalMark, Format, Options, RadiusFactor, Units};
pub use self::writing::{write_regions, write_table};
use crate::scene::Ellipse;

/// Reads the file at `path`, which may be packed with gzip, or be an xlsx workbook or a FITS table.
///
/// # Errors
/// It cannot be read, is in no format that is known, or has an unusable row.
pub fn read_file(path: impl AsRef<Path>, options: &Options) -> Result<Catalog, ReadError> {
    read_file_through(path, options, |file| file)
}

/// As [`read_file`], through a reader that `wrap` makes of the file, to show progress or to give up early.
///
/// # Errors
/// As for [`read_file`].
pub fn read_file_through<R: Read>(
    path: impl AsRef<Path>,
    options: &Options,
    wrap: impl FnOnce(File) -> R,
) -> Result<Catalog, ReadError> {
    let path = path.as_ref();
    let open = || File::open(path).map_err(|error| ReadError::unreadable(&error));
    let shortest_row = "1,1,1\n".len() as u64;
    let len = path.metadata().map_or(0, |metadata| metadata.len());
    if len > annotations::MAX_BYTES {
        detect::check_size(open()?, options)?;
    }
    if len > shortest_row * Ellipse::MAX_COUNT as u64 && lines::are_too_many(open()?) {
        return Err(ReadError::row_limit());
    }
    read(wrap(open()?), options)
}

/// Reads a file's bytes from anywhere.
///
/// # Errors
/// As for [`read_file`].
pub fn read(mut source: impl Read, options: &Options) -> Result<Catalog, ReadError> {
    options.check()?;
    packing::unpack(&mut source, options, &mut |text| detect::read_text(text, options))
}
