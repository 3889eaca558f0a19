//! Splitting a row into cells.

use std::ops::Range;

use csv_core::ReadFieldResult;

use crate::formats::table::{Cell, Row};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Delimiter {
    Byte(u8),
    /// Any number of spaces and tabs.
    Blanks,
}

impl Delimiter {
    /// Those that can also stand within a cell come last.
    pub const ALL: [Self; 5] =
        [Self::Byte(b'\t'), Self::Byte(b';'), Self::Byte(b'|'), Self::Byte(b','), Self::Blanks];
}

/// The cells of the latest row, trimmed and unquoted.
pub struct Cells {
    delimiter: Delimiter,
    text: String,
    ranges: Vec<Range<usize>>,
    /// Made for the first row with a quote; its tables take a while to build.
    quoted: Option<Box<csv_core::Reader>>,
    /// Where the cell starts whose quotes are still open at the end of the line.
    open_cell: Option<usize>,
}

impl Cells {
    pub fn new(delimiter: Delimiter) -> Self {
        Self { delimiter, text: String::new(), ranges: Vec::new(), quoted: None, open_cell: None }
    }

    /// The cells of one line on its own.
    pub fn of(line: &str, delimiter: Delimiter) -> Self {
        let mut cells = Self::new(delimiter);
        cells.split(line);
        cells
    }

    /// Starts a new row, or goes on with one that [is in quotes](Self::is_in_quotes).
    pub fn split(&mut self, line: &str) {
        if !self.is_in_quotes() {
            self.text.clear();
            self.ranges.clear();
            // A search without an early exit is vectorised, and lines are short.
            if line.bytes().fold(0, |found, byte| found | u8::from(byte == b'"')) == 0 {
                return self.split_plain(line);
            }
        }
        self.split_quoted(line);
    }

    fn split_plain(&mut self, line: &str) {
        self.text.push_str(line);
        let mut start = 0;
        match self.delimiter {
            Delimiter::Byte(delimiter) => {
                // A bit for each delimiter spares a mispredicted branch for each cell.
                for (index, bytes) in line.as_bytes().chunks(64).enumerate() {
                    let mut bits = bytes
                        .iter()
                        .rev()
                        .fold(0u64, |bits, &byte| bits << 1 | u64::from(byte == delimiter));
                    while bits != 0 {
                        let end = 64 * index + bits.trailing_zeros() as usize;
                        self.ranges.push(start..end);
                        (start, bits) = (end + 1, bits & (bits - 1));
                    }
                }
                self.ranges.push(start..line.len());
            }
            Delimiter::Blanks => {
                for cell in line.as_bytes().split(|byte| matches!(byte, b' ' | b'\t')) {
                    if !cell.is_empty() {
                        self.ranges.push(start..start + cell.len());
                    }
                    start += cell.len() + 1;
                }
            }
        }
    }

    fn split_quoted(&mut self, line: &str) {
        let (delimiter, line) = match self.delimiter {
            Delimiter::Byte(delimiter) => (delimiter, format!("{line}\n")),
            Delimiter::Blanks => (b' ', line.trim_end().replace('\t', " ") + "\n"),
        };
        let reader = self.quoted.get_or_insert_with(|| {
            Box::new(csv_core::ReaderBuilder::new().delimiter(delimiter).build())
        });
        let (mut rest, mut unquoted) = (line.as_bytes(), vec![0; line.len()]);
        loop {
            let start = self.open_cell.take().unwrap_or_else(|| {
                // A quote only counts at the start of a cell.
                rest = &rest[rest.iter().take_while(|&&byte| byte == b' ').count()..];
                self.text.len()
            });
            let (result, read, written) = reader.read_field(rest, &mut unquoted);
            rest = &rest[read..];
            self.text.push_str(&String::from_utf8_lossy(&unquoted[..written]));
            let ReadFieldResult::Field { record_end } = result else {
                self.open_cell = Some(start);
                return;
            };
            self.ranges.push(start..self.text.len());
            if record_end {
                return;
            }
        }
    }

    pub fn is_in_quotes(&self) -> bool {
        self.open_cell.is_some()
    }

    pub fn bytes(&self) -> usize {
        self.text.len() + self.ranges.len()
    }

    pub fn len(&self) -> usize {
        self.ranges.len()
    }

    /// The cell at `index`; empty past the end of the row.
    #[inline]
    pub fn get(&self, index: usize) -> &str {
        let cell = self.ranges.get(index).map_or("", |range| &self.text[range.clone()]);
        let is_visible = |byte: Option<&u8>| byte.is_some_and(u8::is_ascii_graphic);
        if is_visible(cell.as_bytes().first()) && is_visible(cell.as_bytes().last()) {
            cell
        } else {
            cell.trim()
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = &str> {
        (0..self.len()).map(|index| self.get(index))
    }
}

impl Row for Cells {
    #[inline]
    fn cell(&self, column: usize) -> Cell<'_> {
        Cell::Text(self.get(column))
    }
}
