//! Reading the indices of a TIFF palette picture, which the `tiff` crate refuses as such.

use std::io::{self, Read, Seek, SeekFrom};

use tiff::tags::{ByteOrder, PhotometricInterpretation, Tag};

/// A file in which one page says that it is grey.
pub struct AsGrey<R> {
    file: R,
    /// Where the byte is that says otherwise.
    patched: u64,
}

impl<R: Read + Seek> AsGrey<R> {
    /// For the page whose directory is at `directory`.
    pub fn new(mut file: R, directory: u64, order: ByteOrder) -> io::Result<Self> {
        let mut number_at = |offset: u64, len: usize| {
            let mut bytes = [0; 8];
            file.seek(SeekFrom::Start(offset))?;
            file.read_exact(&mut bytes[..len])?;
            if order == ByteOrder::BigEndian {
                bytes[..len].reverse();
            }
            io::Result::Ok(u64::from_le_bytes(bytes))
        };
        // A directory is a count, and then entries of a tag, a type, a count and a value.
        let (count_bytes, word) = if number_at(2, 2)? == 43 { (8, 8) } else { (2, 4) };
        for index in 0..number_at(directory, count_bytes)? {
            let entry = directory + count_bytes as u64 + index * (4 + 2 * word);
            if number_at(entry, 2)? == u64::from(Tag::PhotometricInterpretation.to_u16()) {
                let patched = entry + 4 + word + u64::from(order == ByteOrder::BigEndian);
                file.rewind()?;
                return Ok(Self { file, patched });
            }
        }
        Err(io::Error::other("a tag is missing"))
    }
}

impl<R: Read + Seek> Read for AsGrey<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let start = self.file.stream_position()?;
        let count = self.file.read(buffer)?;
        if (start..start + count as u64).contains(&self.patched) {
            buffer[(self.patched - start) as usize] =
                PhotometricInterpretation::BlackIsZero.to_u16() as u8;
        }
        Ok(count)
    }
}

impl<R: Seek> Seek for AsGrey<R> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.file.seek(to)
    }
}
