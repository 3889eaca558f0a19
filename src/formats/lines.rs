//! Bytes to blocks of lines, whatever the encoding and the line ends.
//!
//! A block is cut by one thread, and can be decoded and parsed by another.

use std::borrow::Cow;
use std::io::{Cursor, Read};

use encoding_rs_io::DecodeReaderBytesBuilder;

use super::error::ReadError;
use crate::scene::Ellipse;

pub(super) const MAX_LINE_BYTES: usize = 1 << 20;
/// Less than the longest line, so only a block's first line can be too long.
pub(super) const BLOCK_BYTES: usize = 128 << 10;

#[derive(Clone, Copy)]
pub(super) struct Line<'a> {
    /// From 1.
    pub number: u64,
    pub text: &'a str,
}

impl Line<'_> {
    pub fn is_blank(&self) -> bool {
        self.text.trim().is_empty()
    }

    pub fn is_comment(&self) -> bool {
        self.text.trim_start().starts_with('#')
    }
}

/// Whole lines.
pub(super) struct Block {
    first_line: u64,
    bytes: Vec<u8>,
}

/// Whole lines, decoded.
pub(super) struct Text<'a> {
    first_line: u64,
    text: Cow<'a, str>,
}

impl Block {
    /// A line that is not UTF-8 is taken for Windows-1252.
    pub fn decode(&self) -> Text<'_> {
        let text = std::str::from_utf8(&self.bytes).map_or_else(
            |_| {
                let lines = self.bytes.split_inclusive(|byte| matches!(byte, b'\n' | b'\r'));
                let legacy = |line| encoding_rs::WINDOWS_1252.decode_without_bom_handling(line).0;
                Cow::Owned(
                    lines
                        .map(|line| {
                            std::str::from_utf8(line).map_or_else(|_| legacy(line), Cow::Borrowed)
                        })
                        .collect(),
                )
            },
            Cow::Borrowed,
        );
        Text { first_line: self.first_line, text }
    }

    pub fn len(&self) -> usize {
        self.bytes.len()
    }
}

impl Text<'_> {
    pub fn lines(&self) -> impl Iterator<Item = Line<'_>> {
        let mut rest = &*self.text;
        (self.first_line..).map_while(move |number| {
            if rest.is_empty() {
                return None;
            }
            let (text, ending) =
                rest.split_at(memchr::memchr2(b'\n', b'\r', rest.as_bytes()).unwrap_or(rest.len()));
            rest = ending.strip_prefix("\r\n").or(ending.get(1..)).unwrap_or_default();
            // A second mark is left by joining files, and Ctrl-Z ends those from DOS.
            Some(Line {
                number,
                text: text.trim_start_matches('\u{feff}').trim_end_matches('\x1a'),
            })
        })
    }
}

pub(super) fn count_line_ends(bytes: &[u8]) -> u64 {
    let lone_returns =
        memchr::memchr_iter(b'\r', bytes).filter(|&at| bytes.get(at + 1) != Some(&b'\n'));
    (memchr::memchr_iter(b'\n', bytes).count() + lone_returns.count()) as u64
}

/// `source` as UTF-8 without a byte-order mark, if it is UTF-16, and else as it is.
pub(super) fn decoded(mut source: impl Read) -> Result<impl Read, ReadError> {
    let mut start = Vec::new();
    source
        .by_ref()
        .take(4)
        .read_to_end(&mut start)
        .map_err(|error| ReadError::unreadable(&error))?;
    // A byte-order mark overrides this guess from where ASCII's zero bytes fall.
    let unmarked_utf16 = match start[..] {
        [1..=255, 0, 1..=255, 0] => Some(encoding_rs::UTF_16LE),
        [0, 1..=255, 0, 1..=255] => Some(encoding_rs::UTF_16BE),
        _ => None,
    };
    let mut builder = DecodeReaderBytesBuilder::new();
    Ok(builder
        .encoding(unmarked_utf16)
        .utf8_passthru(true)
        .strip_bom(true)
        .build(Cursor::new(start).chain(source)))
}

/// It ends after its first error, and gives every line before that first.
pub(super) struct Blocks<R> {
    /// `None` once it has ended.
    reader: Option<R>,
    /// The start of the next line, which has this number.
    rest: Vec<u8>,
    pub next_line: u64,
    follows_carriage_return: bool,
    failure: Option<ReadError>,
}

impl<R: Read> Blocks<R> {
    /// For what [`decoded`] gives.
    pub fn new(text: R) -> Self {
        Self {
            reader: Some(text),
            rest: Vec::new(),
            next_line: 1,
            follows_carriage_return: false,
            failure: None,
        }
    }

    /// Reads on, and returns how many bytes of `rest` are then whole lines.
    fn fill(&mut self) -> usize {
        let Some(reader) = &mut self.reader else { return 0 };
        let start = self.rest.len();
        self.rest.reserve(BLOCK_BYTES);
        let read = reader.take(BLOCK_BYTES as u64).read_to_end(&mut self.rest);
        if std::mem::take(&mut self.follows_carriage_return) && self.rest.first() == Some(&b'\n') {
            self.rest.remove(0);
        }
        let zero = memchr::memchr(0, &self.rest[start..]);
        self.rest.truncate(zero.map_or(usize::MAX, |at| start + at));
        let mut whole =
            memchr::memrchr2(b'\n', b'\r', &self.rest[start..]).map_or(0, |at| start + at + 1);

        if memchr::memchr2(b'\n', b'\r', &self.rest).unwrap_or(self.rest.len()) > MAX_LINE_BYTES {
            self.failure = Some(
                ReadError::limit("over the line length limit of 1 MiB").on_line(self.next_line),
            );
            whole = 0;
        } else if zero.is_some() {
            let cause =
                "this is not text in UTF-8, UTF-16 or Windows-1252; export the table as CSV";
            self.failure =
                Some(ReadError::new(cause).on_line(self.next_line + count_line_ends(&self.rest)));
        } else {
            match read {
                Ok(BLOCK_BYTES) => return whole,
                Ok(_) => whole = self.rest.len(),
                Err(error) => self.failure = Some(ReadError::unreadable(&error)),
            }
        }
        self.reader = None;
        whole
    }
}

impl<R: Read> Iterator for Blocks<R> {
    type Item = Result<Block, ReadError>;

    fn next(&mut self) -> Option<Self::Item> {
        while self.reader.is_some() {
            let whole = self.fill();
            if whole > 0 {
                let rest = self.rest.split_off(whole);
                let block = Block {
                    first_line: self.next_line,
                    bytes: std::mem::replace(&mut self.rest, rest),
                };
                self.next_line += count_line_ends(&block.bytes);
                self.follows_carriage_return = self.rest.is_empty() && block.bytes.ends_with(b"\r");
                return Some(Ok(block));
            }
        }
        self.failure.take().map(Err)
    }
}

/// Whether a count of the lines already shows a file to be past the row limit, which
/// spares filling gigabytes to find that out.
pub(super) fn are_too_many(file: impl Read) -> bool {
    let blocks = decoded(file).into_iter().flat_map(Blocks::new).map_while(Result::ok);
    // A quote can join lines into one row, so the count stops being sure there.
    let mut counts =
        blocks.take_while(|block| !block.bytes.contains(&b'"')).scan(0, |rows, block| {
            let is_row = |line: &Line<'_>| {
                line.text.trim_start().starts_with(|first: char| first.is_ascii_digit())
            };
            *rows += block.decode().lines().filter(is_row).count();
            Some(*rows)
        });
    counts.any(|rows| rows > Ellipse::MAX_COUNT)
}
