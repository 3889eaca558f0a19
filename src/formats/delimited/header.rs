//! Finding the header among titles and comments, and how its rows are delimited.

use std::ops::RangeInclusive;

use super::cells::{Cells, Delimiter};
use crate::formats::error::ReadError;
use crate::formats::lines::Line;
use crate::formats::options::Options;
use crate::formats::parser::Mismatch;
use crate::formats::table::tools::Dialect;
use crate::formats::table::{Layout, Names};
use crate::message::{Proposal, Setting, Warning, WarningKind, message};

/// Past this many rows of numbers, no header is still to come.
const PREAMBLE_ROWS: usize = 100;

pub struct Header {
    pub names: Names,
    pub delimiter: Delimiter,
    /// How many cells a row may have, not counting empty ones at its end.
    pub row_length: RangeInclusive<usize>,
    /// Whether the rows' first cell has no header, and nothing but its value shows it to be an index.
    has_guessed_index: bool,
}

impl Header {
    /// Whose rows have exactly `length` cells.
    pub fn exact(names: Names, delimiter: Delimiter, length: usize) -> Self {
        Self { names, delimiter, row_length: length..=length, has_guessed_index: false }
    }

    #[inline]
    pub fn check_length(&self, cells: &Cells, line: u64) -> Result<(), ReadError> {
        let (length, most) = (cells.len(), *self.row_length.end());
        let has_extra = (most..length).any(|index| !cells.get(index).is_empty());
        if length >= *self.row_length.start() && !has_extra {
            return Ok(());
        }
        let hint = if has_extra {
            "; a cell that holds the delimiter, as a decimal comma may, needs quotes"
        } else {
            ""
        };
        let model = if self.names.line == 0 { "the first row" } else { "the header" };
        Err(ReadError::new(format!("the row has {length} cells, but {model} has {most}{hint}"))
            .on_line(line))
    }

    pub fn warning(&self) -> Option<Warning> {
        let message = "the rows have one cell more than the header, so the first column was taken for an index; \
                       give the extra column a name in the header to settle that";
        self.has_guessed_index.then(|| Warning::new(WarningKind::Meaning, message))
    }

    fn new(line: &Line<'_>, delimiter: Delimiter) -> Self {
        let text = if line.is_comment() {
            line.text.trim_start().trim_start_matches('#')
        } else {
            line.text
        };
        let names: Vec<_> = Cells::of(text, delimiter).iter().map(str::to_owned).collect();
        let length = names.len();
        Self::exact(Names::new(names, line.number), delimiter, length)
    }

    /// Adapts the header to its first row, which may be delimited otherwise, as when
    /// numpy is given a header as text, or start with an index that has no header.
    fn fitted_to(mut self, row: Option<&str>, is_commented: bool) -> Self {
        let mut names = self.names.written;
        if let Some(row) = row {
            let length = |delimiter| Cells::of(row, delimiter).len();
            let own = Cells::of(row, self.delimiter);
            let is_indexed = own.len() == names.len() + 1
                && !own.get(names.len()).is_empty()
                // With commas, a decimal comma would look just the same.
                && (self.delimiter != Delimiter::Byte(b',') || row.starts_with('"'))
                && (row.starts_with('"') || ["0", "1"].contains(&own.get(0)) || is_commented && own.get(0).is_empty());
            if is_indexed {
                names.insert(0, String::new());
                // R quotes its row names, and an empty cell is nothing else.
                self.has_guessed_index = !row.starts_with('"') && !own.get(0).is_empty();
            } else if own.len() != names.len()
                && (own.len() == 1 || is_commented)
                && let Some(other) =
                    Delimiter::ALL.into_iter().find(|&delimiter| length(delimiter) == names.len())
            {
                self.delimiter = other;
            }
        }
        // Between blanks an empty cell leaves no trace, so a short row cannot be placed.
        let least = if self.delimiter == Delimiter::Blanks { names.len() } else { 0 };
        Self { row_length: least..=names.len(), names: Names::new(names, self.names.line), ..self }
    }
}

/// Whether a line looks like data. A title or a header may have numbers among its words.
fn holds_numbers(line: &Line<'_>) -> bool {
    const DELIMITERS: [char; 4] = [',', ';', '|', '\t'];
    let is_number = |word: &&str| word.trim_matches([' ', '"']).parse::<f64>().is_ok();
    let words = || line.text.split([',', ';', '|', '\t', ' ', '"']).filter(|word| !word.is_empty());
    let numbers = words().filter(is_number).count();
    let is_data = if line.text.contains(DELIMITERS) {
        line.text.split(DELIMITERS).filter(is_number).nth(1).is_some()
            || 2 * numbers > words().count()
    } else {
        numbers >= 3 || numbers == words().count()
    };
    !line.is_comment() && numbers >= 2 && is_data
}

/// For a table without a header: its columns' numbers, from 1.
pub fn numbers_for(head: &[Line<'_>]) -> Header {
    let rows: Vec<_> = head.iter().filter(|line| !line.is_blank() && !line.is_comment()).collect();
    let first = rows.first().map_or("", |line| line.text);
    let splits = |delimiter: &Delimiter| Cells::of(first, *delimiter).len() > 1;
    // Between blanks, a comma is a decimal one.
    let has_decimal_commas = first.trim().contains(' ')
        && first
            .split_whitespace()
            .all(|word| word.replace(',', ".").parse::<f64>().is_ok() && !word.ends_with(','));
    let delimiter = Delimiter::ALL
        .into_iter()
        .find(splits)
        .filter(|_| !has_decimal_commas)
        .unwrap_or(Delimiter::Blanks);
    let length = Cells::of(first, delimiter).len();
    let header = Header::exact(
        Names::new((1..=length).map(|number| number.to_string()).collect(), 0),
        delimiter,
        length,
    );
    if delimiter == Delimiter::Blanks {
        header
    } else {
        Header { row_length: 0..=length, ..header }
    }
}

/// The first line after `header_line` that looks like data.
pub fn first_row<'a>(head: &[Line<'a>], header_line: u64) -> Option<&'a str> {
    head.iter().skip(header_line as usize).find(|line| holds_numbers(line)).map(|line| line.text)
}

/// The line with `dialect`'s columns. If there is none, the likeliest header, for
/// [`Layout::new`] to say what it lacks.
pub fn find(
    dialect: &'static Dialect,
    head: &[Line<'_>],
    options: &Options,
) -> Result<Header, Mismatch> {
    let mut found: Option<(Header, bool)> = None;
    let mut rows = 0;
    for line in head.iter().filter(|line| !line.is_blank()) {
        let has_columns = |header: &Header| match Layout::new(dialect, &header.names, options) {
            Ok(_) => true,
            Err(mismatch) => mismatch.is_certain(),
        };
        if let Some(header) = Delimiter::ALL
            .into_iter()
            .map(|delimiter| Header::new(line, delimiter))
            .find(has_columns)
        {
            // A title or a comment can name the columns too, but the header comes last.
            if !line.is_comment() || found.as_ref().is_none_or(|&(_, was_comment)| was_comment) {
                found = Some((header, line.is_comment()));
            }
        } else if holds_numbers(line) {
            rows += 1;
            if found.is_some() || rows > PREAMBLE_ROWS {
                break;
            }
        }
    }
    if let Some((header, is_commented)) = found {
        let row = first_row(head, header.names.line);
        return Ok(header.fitted_to(row, is_commented));
    }
    likeliest(head).ok_or_else(|| Mismatch {
        closeness: 1,
        error: ReadError::new(message![
            "there is no header; put a line that names the columns first, such as x,y,r, or give ",
            Setting::NoHeader.on(),
            " and ",
            Setting::Columns.to(Proposal::Columns(
                [("x", "1"), ("y", "2"), ("r", "3")]
                    .map(|(field, at)| (field, at.to_owned()))
                    .into()
            )),
        ])
        .on_line(1),
    })
}

/// The last line of text before the numbers, split by its most telling delimiter.
fn likeliest(head: &[Line<'_>]) -> Option<Header> {
    let above: Vec<_> = head
        .iter()
        .take_while(|line| !holds_numbers(line))
        .filter(|line| !line.is_blank())
        .collect();
    let has_rows = head.iter().any(holds_numbers);
    let is_text = |line: &&&Line<'_>| !line.is_comment();
    let text = if has_rows { above.iter().rfind(is_text) } else { above.iter().find(is_text) };
    let line = text.or(above.last())?;
    // Blanks also stand within names, so they count only if nothing else splits the line.
    let by_bytes = Delimiter::ALL.into_iter().filter(|&delimiter| delimiter != Delimiter::Blanks);
    let splits = by_bytes.map(|delimiter| Header::new(line, delimiter));
    let best = splits.rev().max_by_key(|header| header.names.written.len());
    Some(
        best.filter(|header| header.names.written.len() > 1)
            .unwrap_or_else(|| Header::new(line, Delimiter::Blanks)),
    )
}
