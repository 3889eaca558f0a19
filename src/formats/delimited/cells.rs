//! Splitting a row into cells.

use std::ops::Range;

use csv_core::ReadFieldResult;
use fearless_simd::{Level, dispatch, prelude::*, u8x64};

use crate::formats::table::{Cell, Row};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Delimiter {
    Byte(u8),
    /// Any number of spaces and tabs.
    Blanks,
}

impl Delimiter {
    /// The delimiters that can also stand within a cell come last.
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
            self.clear();
            let is_plain = match self.delimiter {
                Delimiter::Byte(delimiter) => self.split_at(line, delimiter),
                Delimiter::Blanks => self.split_at_blanks(line),
            };
            if is_plain {
                return;
            }
            self.clear();
        }
        self.split_quoted(line);
    }

    fn clear(&mut self) {
        self.text.clear();
        self.ranges.clear();
    }

    /// False if there is a quote. A bit for each delimiter spares a mispredicted branch for each cell.
    #[inline(always)]
    fn split_at(&mut self, line: &str, delimiter: u8) -> bool {
        /// So that whole vectors hold all of a line.
        const PADDING: &str = "                                                               ";
        self.text.push_str(line);
        self.text.push_str(PADDING);
        let mut start = 0;
        for (index, bytes) in self.text.as_bytes().as_chunks::<64>().0.iter().enumerate() {
            let (has_quote, mut bits) = dispatch!(Level::baseline(), simd => {
                let bytes = u8x64::load_array_ref(simd, bytes);
                (bytes.simd_eq(b'"').any_true(), bytes.simd_eq(delimiter).to_bitmask())
            });
            if has_quote {
                return false;
            }
            while bits != 0 {
                let end = 64 * index + bits.trailing_zeros() as usize;
                self.ranges.push(start..end);
                (start, bits) = (end + 1, bits & (bits - 1));
            }
        }
        self.ranges.push(start..line.len());
        self.text.truncate(line.len());
        true
    }

    /// False if there is a quote.
    fn split_at_blanks(&mut self, line: &str) -> bool {
        self.text.push_str(line);
        let mut start = 0;
        for cell in line.as_bytes().split(|byte| matches!(byte, b' ' | b'\t')) {
            if !cell.is_empty() {
                self.ranges.push(start..start + cell.len());
            }
            start += cell.len() + 1;
        }
        !line.contains('"')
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
    #[inline(always)]
    pub fn get(&self, index: usize) -> &str {
        let Some(range) = self.ranges.get(index) else { return "" };
        let cell = &self.text[range.clone()];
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
    #[inline(always)]
    fn cell(&self, column: usize) -> Cell<'_> {
        Cell::Text(self.get(column))
    }

    #[inline(always)]
    fn untrimmed(&self, column: usize) -> &[u8] {
        self.ranges.get(column).map_or(&[], |range| &self.text.as_bytes()[range.clone()])
    }
}
