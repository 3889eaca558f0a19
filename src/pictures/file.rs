//! A file that any number of pictures are read from.

use std::fmt;
use std::fs::File;
use std::io::Cursor;
use std::path::PathBuf;

use super::error::PictureError;
use super::options::PictureOptions;
use super::picture::Picture;
use super::read::{self, Index};

/// A picture's file, which remembers where its pages are. Reading them all takes time in proportion
/// to their number, which [`Picture::open`] for each would not.
///
/// For that, a FITS file that is packed with gzip is unpacked into a temporary file when it is read
/// a second time, and the last tile-compressed cube is kept in memory.
pub struct PictureFile {
    content: Content,
    index: Index,
}

enum Content {
    At(PathBuf),
    Bytes(Vec<u8>),
}

impl PictureFile {
    /// The file at `path`, which is not opened before it is read, and must not change after that.
    pub fn at(path: impl Into<PathBuf>) -> Self {
        Self { content: Content::At(path.into()), index: Index::default() }
    }

    /// A file that is in memory.
    pub fn of_bytes(bytes: Vec<u8>) -> Self {
        Self { content: Content::Bytes(bytes), index: Index::default() }
    }

    /// Reads the page that `options` choose.
    ///
    /// # Errors
    /// As for [`Picture::open`].
    pub fn read(&self, options: &PictureOptions) -> Result<Picture, PictureError> {
        let decoded = match &self.content {
            Content::At(path) => read::decode(&mut File::open(path)?, &self.index, options),
            Content::Bytes(bytes) => read::decode(&mut Cursor::new(bytes), &self.index, options),
        };
        Picture::new(decoded?, options)
    }
}

impl fmt::Debug for PictureFile {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("PictureFile").finish_non_exhaustive()
    }
}
