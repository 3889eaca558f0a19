//! Bytes to lines of text, whatever the encoding and the line ends.

use std::io::{self, BufRead, BufReader, Chain, Cursor, Read};

use encoding_rs_io::{DecodeReaderBytes, DecodeReaderBytesBuilder};

use super::Fault;

pub const MAX_LINE_BYTES: usize = 1 << 20;
/// How much of a file is searched for its header.
const HEAD_LINES: usize = 10_000;
const HEAD_BYTES: usize = 8 << 20;

#[derive(Clone, Copy)]
pub struct Line<'a> {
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

type Decoded<R> = DecodeReaderBytes<Chain<Cursor<Vec<u8>>, R>, Vec<u8>>;

pub struct Lines<R> {
    reader: BufReader<Decoded<R>>,
    bytes: Vec<u8>,
    /// The line, if it was not UTF-8.
    recoded: String,
    number: u64,
    follows_carriage_return: bool,
}

fn unreadable(error: &io::Error) -> Fault {
    Fault::new(format!("cannot be read: {error}"))
}

impl<R: Read> Lines<R> {
    pub fn new(mut source: R) -> Result<Self, Fault> {
        let mut start = Vec::new();
        source.by_ref().take(4).read_to_end(&mut start).map_err(|error| unreadable(&error))?;
        // A byte-order mark overrides this guess from where ASCII's zero bytes fall.
        let unmarked_utf16 = match start[..] {
            [1..=255, 0, 1..=255, 0] => Some(encoding_rs::UTF_16LE),
            [0, 1..=255, 0, 1..=255] => Some(encoding_rs::UTF_16BE),
            _ => None,
        };
        let decoded = DecodeReaderBytesBuilder::new()
            .encoding(unmarked_utf16)
            .utf8_passthru(true)
            .strip_bom(true)
            .build(Cursor::new(start).chain(source));
        Ok(Self {
            reader: BufReader::with_capacity(1 << 16, decoded),
            bytes: Vec::new(),
            recoded: String::new(),
            number: 0,
            follows_carriage_return: false,
        })
    }

    /// The first lines, from which the format is told.
    pub fn head(&mut self) -> Result<Vec<String>, Fault> {
        let (mut head, mut bytes) = (Vec::new(), 0);
        while head.len() < HEAD_LINES
            && bytes < HEAD_BYTES
            && let Some(line) = self.next()?
        {
            bytes += line.text.len();
            head.push(line.text.to_owned());
        }
        Ok(head)
    }

    pub fn next(&mut self) -> Result<Option<Line<'_>>, Fault> {
        self.number += 1;
        if !self.read_line()? {
            return Ok(None);
        }
        let text = std::str::from_utf8(&self.bytes).unwrap_or_else(|_| {
            self.recoded =
                encoding_rs::WINDOWS_1252.decode_without_bom_handling(&self.bytes).0.into_owned();
            &self.recoded
        });
        // A second mark is left by joining files, and Ctrl-Z ends those from DOS.
        let text = text.trim_start_matches('\u{feff}').trim_end_matches('\x1a');
        Ok(Some(Line { number: self.number, text }))
    }

    /// Fills `bytes`; false at the end of the file.
    fn read_line(&mut self) -> Result<bool, Fault> {
        self.bytes.clear();
        loop {
            let buffer = match self.reader.fill_buf() {
                Ok([]) => return Ok(!self.bytes.is_empty()),
                Ok(buffer) => buffer,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                Err(error) => return Err(unreadable(&error)),
            };
            if std::mem::take(&mut self.follows_carriage_return) && buffer[0] == b'\n' {
                self.reader.consume(1);
                continue;
            }
            let length = memchr::memchr3(b'\n', b'\r', 0, buffer).unwrap_or(buffer.len());
            let ending = buffer.get(length).copied();
            self.bytes.extend_from_slice(&buffer[..length]);
            self.reader.consume(length + usize::from(ending.is_some()));
            if self.bytes.len() > MAX_LINE_BYTES {
                return Err(Fault::new("over the line length limit of 1 MiB").on_line(self.number));
            }
            match ending {
                None => {}
                Some(0) => {
                    let cause = "this is not text in UTF-8, UTF-16 or Windows-1252; export the table as CSV";
                    return Err(Fault::new(cause).on_line(self.number));
                }
                Some(ending) => {
                    self.follows_carriage_return = ending == b'\r';
                    return Ok(true);
                }
            }
        }
    }
}
