//! Finding the header among titles and comments, and how its rows are delimited.

use super::Dialect;
use super::cells::{Cells, Delimiter};
use super::layout::Layout;
use crate::formats::{Fault, Line, Mismatch, Options};

/// Past this many rows of numbers, no header is still to come.
const PREAMBLE_ROWS: usize = 100;

pub struct Header {
    pub names: Vec<String>,
    /// The header's last line.
    pub line: u64,
    pub delimiter: Delimiter,
    pub row_length: RowLength,
}

/// How many cells a row may have, not counting empty ones at its end.
#[derive(Clone, Copy)]
pub struct RowLength {
    pub least: usize,
    pub most: usize,
}

impl RowLength {
    pub fn exactly(cells: usize) -> Self {
        Self { least: cells, most: cells }
    }
}

impl Header {
    fn new(line: &Line<'_>, delimiter: Delimiter) -> Self {
        let text = if line.is_comment() {
            line.text.trim_start().trim_start_matches('#')
        } else {
            line.text
        };
        let names: Vec<_> = Cells::of(text, delimiter).iter().map(str::to_owned).collect();
        Self { row_length: RowLength::exactly(names.len()), names, line: line.number, delimiter }
    }

    /// Adapts the header to its first row, which may be delimited otherwise, as when
    /// numpy is given a header as text, or start with an index that has no header.
    fn fitted_to(mut self, row: Option<&str>, is_commented: bool) -> Self {
        if let Some(row) = row {
            let length = |delimiter| Cells::of(row, delimiter).len();
            let own = Cells::of(row, self.delimiter);
            let is_indexed = own.len() == self.names.len() + 1
                && !own.get(self.names.len()).is_empty()
                // With commas, a decimal comma would look just the same.
                && (self.delimiter != Delimiter::Byte(b',') || row.starts_with('"'))
                && (row.starts_with('"') || ["0", "1"].contains(&own.get(0)) || is_commented && own.get(0).is_empty());
            if is_indexed {
                self.names.insert(0, String::new());
            } else if own.len() != self.names.len()
                && (own.len() == 1 || is_commented)
                && let Some(other) =
                    Delimiter::ALL.into_iter().find(|&it| length(it) == self.names.len())
            {
                self.delimiter = other;
            }
        }
        // Between blanks an empty cell leaves no trace, so a short row cannot be placed.
        let least = if self.delimiter == Delimiter::Blanks { self.names.len() } else { 0 };
        Self { row_length: RowLength { least, most: self.names.len() }, ..self }
    }
}

fn holds_numbers(line: &Line<'_>) -> bool {
    let words = line.text.split([',', ';', '|', '\t', ' ', '"']);
    !line.is_comment() && words.filter(|word| word.parse::<f64>().is_ok()).nth(2).is_some()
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
        let has_columns = |header: &Header| match Layout::new(dialect, header, options) {
            Ok(_) => true,
            Err(mismatch) => mismatch.is_certain(),
        };
        if let Some(header) =
            Delimiter::ALL.into_iter().map(|it| Header::new(line, it)).find(has_columns)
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
        let row = first_row(head, header.line);
        return Ok(header.fitted_to(row, is_commented));
    }
    likeliest(head).ok_or_else(|| Mismatch {
        closeness: 1,
        fault: Fault::new(
            "there is no header; put a line that names the columns first, such as x,y,r",
        )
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
    let by_bytes = Delimiter::ALL.into_iter().filter(|&it| it != Delimiter::Blanks);
    let splits = by_bytes.map(|delimiter| Header::new(line, delimiter));
    let best = splits.rev().max_by_key(|header| header.names.len());
    Some(
        best.filter(|it| it.names.len() > 1)
            .unwrap_or_else(|| Header::new(line, Delimiter::Blanks)),
    )
}
