//! What all tabular formats share: a header that names columns, then a row per ellipse.

mod cells;
mod header;
mod layout;
mod numbers;
mod record;
mod search;

use self::cells::Cells;
pub(super) use self::cells::Delimiter;
pub(super) use self::header::{Header, RowLength, first_row};
use self::layout::Layout;
use self::numbers::Numbers;
use self::record::Record;
use super::lines::MAX_LINE_BYTES;
use super::{Collector, Convention, Fault, Field, Line, Opened, Options, Parser};
use crate::cli::report::counted;

/// What a spreadsheet writes, after a `#`, in a cell that it could not compute.
const SPREADSHEET_ERRORS: [&str; 9] =
    ["N/A", "DIV/0!", "VALUE!", "REF!", "NAME?", "NUM!", "NULL!", "SPILL!", "CALC!"];

/// One tool's column names and convention.
pub(super) struct Dialect {
    pub name: &'static str,
    /// `None` for a plain table, whose convention the options give. A tool's own table
    /// must have an angle, since its axes mean nothing without one.
    pub convention: Option<Convention>,
    /// Each field's possible headers, best first.
    pub headers: &'static [(Field, &'static [&'static str])],
    /// Headers that rule the file out, with the reason.
    pub refused: &'static [(&'static str, &'static str)],
}

pub(super) fn open(dialect: &'static Dialect, head: &[Line<'_>], options: &Options) -> Opened {
    Rows::open(dialect, header::find(dialect, head, options)?, options)
}

pub(super) struct Rows {
    header: Header,
    layout: Layout,
    cells: Cells,
    numbers: Numbers,
    /// The line on which the current row starts.
    row_line: u64,
    lines_above: usize,
    comments_below: usize,
}

impl Rows {
    pub fn open(dialect: &'static Dialect, header: Header, options: &Options) -> Opened {
        let layout = Layout::new(dialect, &header, options)?;
        if dialect.convention.is_some() {
            options.require_native_convention(dialect.name)?;
        }
        Ok(Box::new(Self {
            cells: Cells::new(header.delimiter),
            numbers: Numbers::new(options.decimal_mark),
            header,
            layout,
            row_line: 0,
            lines_above: 0,
            comments_below: 0,
        }))
    }

    /// A `#` starts a comment, unless it can start the first cell, as in `#ff0000` or `#DIV/0!`.
    fn is_comment(&self, text: &str) -> bool {
        text.trim_start().strip_prefix('#').is_some_and(|rest| {
            let starts_word = rest.starts_with(|first: char| first.is_alphanumeric());
            let is_error = SPREADSHEET_ERRORS.iter().any(|error| rest.starts_with(error));
            !(starts_word && self.layout.starts_with_text() || is_error)
        })
    }
}

impl Parser for Rows {
    fn summary(&self) -> String {
        let commas = if self.numbers.saw_decimal_comma() { "; decimal commas" } else { "" };
        format!("{}{commas}", self.layout.summary(&self.header))
    }

    fn parse(&mut self, line: Line<'_>, collector: &mut Collector) -> Result<(), Fault> {
        if line.number <= self.header.line {
            let is_text = !line.is_blank() && !line.is_comment();
            self.lines_above += usize::from(is_text && line.number < self.header.line);
            return Ok(());
        }
        if !self.cells.is_in_quotes() {
            if self.is_comment(line.text) {
                self.comments_below += 1;
                return Ok(());
            }
            self.row_line = line.number;
        }
        self.cells.split(line.text);
        if self.cells.is_in_quotes() {
            return if self.cells.bytes() > MAX_LINE_BYTES {
                Err(Fault::new("a quote is not closed within the line length limit of 1 MiB")
                    .on_line(self.row_line))
            } else {
                Ok(())
            };
        }
        if self.cells.iter().all(str::is_empty) {
            return Ok(());
        }
        let row = collector.next_row(self.row_line)?;
        let mut record = Record {
            layout: &self.layout,
            header: &self.header,
            cells: &self.cells,
            numbers: &mut self.numbers,
            line: self.row_line,
        };
        match record.ellipse() {
            Ok(ellipse) => {
                collector.push(ellipse, row, self.layout.group.map(|column| self.cells.get(column)))
            }
            Err(fault) => collector.reject(fault),
        }
    }

    fn finish(&mut self, collector: &mut Collector) -> Result<(), Fault> {
        if self.cells.is_in_quotes() {
            return Err(Fault::new("a quote is never closed").on_line(self.row_line));
        }
        self.numbers.require_no_doubt(self.header.delimiter == Delimiter::Byte(b';'))?;
        if self.lines_above > 0 {
            collector.warn(&format!(
                "passed over {} above the header",
                counted(self.lines_above, "line")
            ));
        }
        if self.comments_below > 0 {
            let comments = counted(self.comments_below, "comment line");
            collector.warn(&format!("passed over {comments} below the header"));
        }
        Ok(())
    }
}
