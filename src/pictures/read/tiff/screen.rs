//! The file as the `tiff` crate sees it, with two kinds of change.
//!
//! That crate finds a page by walking all before it, so the header it sees points to the wanted one.
//! And for a text that claims to be over its limit, it prints a debug line to standard error. So such
//! a text is shown to it as bytes, which it refuses quietly, and only if their tag is needed.

use std::collections::BTreeMap;
use std::io::{self, Read, Seek, SeekFrom};

use tiff::decoder::Limits;
use tiff::tags::Type;

pub struct Screen<R> {
    pub file: R,
    is_big_endian: bool,
    is_bigtiff: bool,
    /// Where the directory starts that was last looked at, and the one after it.
    pub latest: u64,
    next: u64,
    /// The bytes that read otherwise than in the file, by their places.
    changes: BTreeMap<u64, u8>,
}

impl<R: Read + Seek> Screen<R> {
    /// A file that begins with the directory at `first`, or with its own first one.
    pub fn new(file: R, first: Option<u64>) -> io::Result<Self> {
        let mut screen = Self {
            file,
            is_big_endian: false,
            is_bigtiff: false,
            latest: 0,
            next: 0,
            changes: BTreeMap::new(),
        };
        screen.rewind()?;
        let own_first = screen.read_header()?;
        screen.next = first.unwrap_or(own_first);
        let word = if screen.is_bigtiff { 8 } else { 4 };
        for (at, byte) in (0..word).zip(screen.next.to_le_bytes()) {
            screen
                .changes
                .insert(if screen.is_big_endian { 2 * word - 1 - at } else { word + at }, byte);
        }
        screen.look_at_next();
        screen.rewind().map(|()| screen)
    }

    /// Must come before the crate reads a directory for the first time.
    pub fn look_at_next(&mut self) {
        // The crate meets any damage too, and reports it.
        let _ = self.find_endless_texts();
    }

    fn find_endless_texts(&mut self) -> io::Result<()> {
        self.latest = self.next;
        self.file.seek(SeekFrom::Start(self.latest))?;
        let (entries, word) = if self.is_bigtiff { (8, 8) } else { (2, 4) };
        let limit = Limits::default().decoding_buffer_size as u64;
        for _ in 0..self.number(entries)? {
            let (_tag, kind) = (self.number(2)?, self.number(2)?);
            let (count, _value) = (self.number(word)?, self.number(word)?);
            if kind == u64::from(Type::ASCII.to_u16()) && count > limit {
                let kind_at = self.file.stream_position()? - 2 * word as u64 - 2;
                self.changes.insert(
                    kind_at + u64::from(self.is_big_endian),
                    Type::UNDEFINED.to_u16() as u8,
                );
            }
        }
        self.next = self.number(word)?;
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
        let start = self.file.stream_position()? - length as u64;
        for (at, &byte) in self.changes.range(start..start + length as u64) {
            bytes[(at - start) as usize] = byte;
        }
        Ok(length)
    }
}

impl<R: Seek> Seek for Screen<R> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.file.seek(to)
    }
}
