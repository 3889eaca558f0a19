//! The file as the `tiff` crate sees it. For a text that claims to be over its limit, that crate
//! prints a debug line to standard error. So such a text is shown to it as bytes, which it refuses
//! quietly, and only if their tag is needed.

use std::collections::BTreeSet;
use std::io::{self, Read, Seek, SeekFrom};

use tiff::decoder::Limits;
use tiff::tags::Type;

pub struct Screen<R> {
    pub file: R,
    is_big_endian: bool,
    is_bigtiff: bool,
    /// Where the next directory starts; `None` before the header is read.
    next: Option<u64>,
    /// Where the type of each endless text has its low byte.
    endless_texts: BTreeSet<u64>,
}

impl<R: Read + Seek> Screen<R> {
    /// It has looked at the first directory.
    pub fn new(file: R) -> io::Result<Self> {
        let endless_texts = BTreeSet::new();
        let mut screen =
            Self { file, is_big_endian: false, is_bigtiff: false, next: None, endless_texts };
        screen.look_at_next();
        screen.rewind().map(|()| screen)
    }

    /// Must come before the crate reads a directory for the first time.
    pub fn look_at_next(&mut self) {
        // The crate meets any damage too, and reports it.
        let _ = self.find_endless_texts();
    }

    fn find_endless_texts(&mut self) -> io::Result<()> {
        let start = match self.next {
            Some(start) => start,
            None => self.read_header()?,
        };
        self.file.seek(SeekFrom::Start(start))?;
        let (entries, word) = if self.is_bigtiff { (8, 8) } else { (2, 4) };
        let limit = Limits::default().decoding_buffer_size as u64;
        for _ in 0..self.number(entries)? {
            let (_tag, kind) = (self.number(2)?, self.number(2)?);
            let (count, _value) = (self.number(word)?, self.number(word)?);
            if kind == u64::from(Type::ASCII.to_u16()) && count > limit {
                let kind_at = self.file.stream_position()? - 2 * word as u64 - 2;
                self.endless_texts.insert(kind_at + u64::from(self.is_big_endian));
            }
        }
        self.next = Some(self.number(word)?);
        Ok(())
    }

    /// Returns where the first directory starts.
    fn read_header(&mut self) -> io::Result<u64> {
        self.is_big_endian = self.number(2)? == u64::from(u16::from_be_bytes(*b"MM"));
        self.is_bigtiff = self.number(2)? == 43;
        let start = self.number(4)?;
        if self.is_bigtiff { self.number(8) } else { Ok(start) }
    }

    fn number(&mut self, length: usize) -> io::Result<u64> {
        let mut bytes = [0; 8];
        self.file.read_exact(&mut bytes[..length])?;
        if self.is_big_endian {
            bytes[..length].reverse();
        }
        Ok(u64::from_le_bytes(bytes))
    }
}

impl<R: Read + Seek> Read for Screen<R> {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        let length = self.file.read(bytes)?;
        if !self.endless_texts.is_empty() {
            let start = self.file.stream_position()? - length as u64;
            for at in self.endless_texts.range(start..start + length as u64) {
                bytes[(at - start) as usize] = Type::UNDEFINED.to_u16() as u8;
            }
        }
        Ok(length)
    }
}

impl<R: Seek> Seek for Screen<R> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.file.seek(to)
    }
}
