//! Parsing a table's rows on all cores.
//!
//! Each block is parsed as if it began outside of quotes. In the rare case that the block
//! before it ends within them, it is parsed again.

use rayon::prelude::*;

use super::cells::{Cells, Delimiter};
use super::header::Header;
use super::preamble::Preamble;
use crate::formats::catalog::Catalog;
use crate::formats::error::ReadError;
use crate::formats::lines::{Block, Line, MAX_LINE_BYTES};
use crate::formats::options::Options;
use crate::formats::parser::Parser;
use crate::formats::table::{Layout, Reading};
use crate::message::{Warning, WarningKind, counted};

/// Blocks in a wave, for each thread.
const BLOCKS_PER_THREAD: usize = 8;
/// What a spreadsheet writes, after a `#`, in a cell that it could not compute.
const SPREADSHEET_ERRORS: [&str; 9] =
    ["N/A", "DIV/0!", "VALUE!", "REF!", "NAME?", "NUM!", "NULL!", "SPILL!", "CALC!"];

pub struct Table<'a> {
    pub header: Header,
    pub preamble: Preamble,
    pub layout: Layout,
    pub options: &'a Options,
}

/// The latest row, and the line on which it starts.
struct OpenRow {
    cells: Cells,
    line: u64,
}

/// What some blocks gave.
struct Part<'a> {
    reading: Reading<'a>,
    row: OpenRow,
    comments: usize,
    outcome: Result<(), ReadError>,
}

impl Table<'_> {
    fn new_row(&self) -> OpenRow {
        OpenRow { cells: Cells::new(self.header.delimiter), line: 0 }
    }

    fn new_part(&self, row: OpenRow) -> Part<'_> {
        Part {
            reading: Reading::new(&self.layout, self.options),
            row,
            comments: 0,
            outcome: Ok(()),
        }
    }

    fn parse_block(&self, block: &Block, row: OpenRow) -> Part<'_> {
        let (mut part, text) = (self.new_part(row), block.decode());
        let mut lines = text.lines().filter(|line| line.number > self.preamble.end);
        part.outcome = lines.try_for_each(|line| self.parse_line(line, &mut part));
        part
    }

    #[inline]
    fn parse_line(&self, line: Line<'_>, part: &mut Part<'_>) -> Result<(), ReadError> {
        let row = &mut part.row;
        if !row.cells.is_in_quotes() {
            if self.is_comment(line.text) {
                part.comments += 1;
                return Ok(());
            }
            row.line = line.number;
        }
        row.cells.split(line.text);
        if row.cells.is_in_quotes() && row.cells.bytes() > MAX_LINE_BYTES {
            return Err(ReadError::limit(
                "a quote is not closed within the line length limit of 1 MiB",
            )
            .on_line(row.line));
        }
        if row.cells.is_in_quotes() || row.cells.iter().all(str::is_empty) {
            return Ok(());
        }
        part.reading.add(&row.cells, row.line, self.header.check_length(&row.cells, row.line))
    }

    /// A `#` starts a comment, unless it can start the first cell, as in `#ff0000` or `#DIV/0!`.
    #[inline]
    fn is_comment(&self, text: &str) -> bool {
        text.trim_start().strip_prefix('#').is_some_and(|rest| {
            let starts_word = rest.starts_with(|first: char| first.is_alphanumeric());
            let is_error = SPREADSHEET_ERRORS.iter().any(|error| rest.starts_with(error));
            !(starts_word && self.layout.starts_with_text || is_error)
        })
    }

    fn join<'a>(
        &'a self,
        whole: &mut Part<'a>,
        blocks: &[Block],
        parts: Vec<Part<'a>>,
    ) -> Result<(), ReadError> {
        for (block, mut part) in blocks.iter().zip(parts) {
            if whole.row.cells.is_in_quotes() {
                part = self.parse_block(block, std::mem::replace(&mut whole.row, self.new_row()));
            }
            part.outcome?;
            whole.reading.append(&mut part.reading)?;
            (whole.row, whole.comments) = (part.row, whole.comments + part.comments);
        }
        Ok(())
    }

    fn parse_all(
        &self,
        blocks: &mut dyn Iterator<Item = Result<Block, ReadError>>,
    ) -> Result<Part<'_>, ReadError> {
        let mut unreadable = Ok(());
        let mut next_wave = || -> Vec<Block> {
            let wave = blocks.take(BLOCKS_PER_THREAD * rayon::current_num_threads());
            wave.map_while(|block| block.map_err(|error| unreadable = Err(error)).ok()).collect()
        };
        let mut whole = self.new_part(self.new_row());
        let (mut wave, mut parsed) = (next_wave(), (Vec::new(), Vec::new()));
        while !wave.is_empty() {
            // While the pool parses one wave, this thread joins the last and reads the next.
            let mut parts = Vec::new();
            let next = rayon::in_place_scope(|scope| {
                scope.spawn(|_| {
                    parts = wave
                        .par_iter()
                        .map(|block| self.parse_block(block, self.new_row()))
                        .collect();
                });
                self.join(&mut whole, &parsed.0, std::mem::take(&mut parsed.1))
                    .map(|()| next_wave())
            })?;
            parsed = (std::mem::replace(&mut wave, next), parts);
        }
        self.join(&mut whole, &parsed.0, parsed.1)?;
        unreadable.map(|()| whole)
    }
}

impl Parser for Table<'_> {
    fn parse(
        self: Box<Self>,
        blocks: &mut dyn Iterator<Item = Result<Block, ReadError>>,
    ) -> Result<Catalog, ReadError> {
        let Part { reading, row, comments, .. } = self.parse_all(blocks)?;
        if row.cells.is_in_quotes() {
            return Err(ReadError::new("a quote is never closed").on_line(row.line));
        }
        let mut catalog = reading.finish(self.header.delimiter == Delimiter::Byte(b';'))?;
        catalog.summary += self.preamble.note();
        let comments = (comments > 0).then(|| {
            Warning::new(
                WarningKind::LeftOut,
                format!("passed over {} below the header", counted(comments, "comment line")),
            )
        });
        catalog.warnings.extend(
            [self.preamble.warning(), self.header.warning(), comments].into_iter().flatten(),
        );
        Ok(catalog)
    }
}
