//! A sheet's cells as lines of text, between tabs.

use std::collections::{BTreeMap, HashMap};
use std::io::{self, Cursor, Read};

use calamine::{DataRef, Dimensions, XlsxCellFormulaMetadataRecord as Cell, XlsxError};

use crate::formats::lines::MAX_LINE_BYTES;
use crate::message::shortened;

/// What a formula with no stored value reads as. It is no number, colour or paint.
pub const UNCOMPUTED: &str = "=UNCOMPUTED";
/// Excel's own limits, which bound the empty cells and lines that a damaged sheet can imply.
const MAX_ROWS: u32 = 1 << 20;
const MAX_COLUMNS: u32 = 1 << 14;

/// A row and a column.
type Place = (u32, u32);

pub struct SheetText<F> {
    next_cell: F,
    /// The row that is being gathered, and its cells by column.
    row: u32,
    cells: BTreeMap<u32, String>,
    row_bytes: usize,
    /// The last place of each merged range, by its first.
    merged: HashMap<Place, Place>,
    /// By column, the last row that a merged cell reaches down to, and its text.
    reaching: BTreeMap<u32, (u32, String)>,
    /// Whether a formula had the value 0, and whether one had any other.
    formulas: (bool, bool),
    pending: Cursor<Vec<u8>>,
    has_ended: bool,
}

fn invalid(cause: &str) -> io::Error {
    io::Error::new(
        io::ErrorKind::InvalidData,
        format!("the sheet is damaged: {}", shortened(cause)),
    )
}

impl<'a, F: FnMut() -> Result<Option<Cell<'a>>, XlsxError>> SheetText<F> {
    pub fn new(next_cell: F, merged: Vec<Dimensions>) -> Self {
        Self {
            next_cell,
            row: 0,
            cells: BTreeMap::new(),
            row_bytes: 0,
            merged: merged.into_iter().map(|range| (range.start, range.end)).collect(),
            reaching: BTreeMap::new(),
            formulas: (false, false),
            pending: Cursor::default(),
            has_ended: false,
        }
    }

    pub fn are_all_formulas_zero(&self) -> bool {
        self.formulas == (true, false)
    }

    fn take_cell(&mut self) -> io::Result<()> {
        let cell = (self.next_cell)().map_err(|error| invalid(&error.to_string()))?;
        // A line that is too long is refused as any is, so nothing after it matters.
        let Some(Cell { pos: (row, column), value, formula }) =
            cell.filter(|_| self.row_bytes <= MAX_LINE_BYTES)
        else {
            self.has_ended = true;
            self.end_row(self.row);
            return Ok(());
        };
        if row < self.row || row >= MAX_ROWS || column >= MAX_COLUMNS {
            return Err(invalid("a cell is out of place"));
        } else if row > self.row {
            self.end_row(row);
        }
        let text = match (&value, formula) {
            (DataRef::Empty, None) => return Ok(()),
            (DataRef::Empty, Some(_)) => UNCOMPUTED.to_owned(),
            (_, None) => text_of(&value),
            (_, Some(_)) => {
                let is_zero = value == DataRef::Float(0.0);
                self.formulas = (self.formulas.0 || is_zero, self.formulas.1 || !is_zero);
                text_of(&value)
            }
        };
        if let Some((last_row, last_column)) = self.merged.remove(&(row, column)) {
            // Words across columns are a title, which would only repeat a name.
            let is_number = matches!(value, DataRef::Int(_) | DataRef::Float(_));
            let last_column = if is_number { last_column.min(MAX_COLUMNS) } else { column };
            self.reaching
                .extend((column..=last_column).map(|reached| (reached, (last_row, text.clone()))));
        }
        self.row_bytes += text.len();
        self.cells.insert(column, text);
        Ok(())
    }

    /// Writes the gathered row, and empty lines up to `next`. Merged cells only join a row that has
    /// cells of its own, since rows that are merged throughout look like one.
    fn end_row(&mut self, next: u32) {
        self.reaching.retain(|_, (last_row, _)| *last_row >= self.row);
        if !self.cells.is_empty() {
            self.cells
                .extend(self.reaching.iter().map(|(column, (_, text))| (*column, text.clone())));
        }
        let (line, mut reached) = (self.pending.get_mut(), 0);
        for (column, text) in std::mem::take(&mut self.cells) {
            line.resize(line.len() + (column - reached) as usize, b'\t');
            line.extend(text.as_bytes());
            reached = column;
        }
        line.resize(line.len() + (next - self.row) as usize, b'\n');
        (self.row, self.row_bytes) = (next, 0);
    }
}

/// In quotes where it needs them.
fn text_of(value: &DataRef<'_>) -> String {
    let words = |words: &str| {
        let words =
            words[..words.floor_char_boundary(MAX_LINE_BYTES + 4)].replace(['\r', '\n', '\0'], " ");
        if words.contains(['"', '\t']) {
            format!("\"{}\"", words.replace('"', "\"\""))
        } else {
            words
        }
    };
    match value {
        DataRef::String(string) | DataRef::DateTimeIso(string) | DataRef::DurationIso(string) => {
            words(string)
        }
        DataRef::SharedString(string) => words(string),
        DataRef::Bool(value) => value.to_string().to_uppercase(),
        DataRef::Error(error) => error.to_string(),
        // A number that Excel took for a date is lost, and must not pass for another.
        DataRef::DateTime(date) => {
            let (year, month, day, hour, minute, second, milli) = date.to_ymd_hms_milli();
            let fraction = if milli == 0 { String::new() } else { format!(".{milli:03}") };
            format!("{year}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}{fraction}")
        }
        DataRef::Int(value) => value.to_string(),
        DataRef::Float(value) => value.to_string(),
        DataRef::Empty => String::new(),
    }
}

impl<'a, F: FnMut() -> Result<Option<Cell<'a>>, XlsxError>> Read for SheetText<F> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.pending.position() == self.pending.get_ref().len() as u64 {
            self.pending.get_mut().clear();
            self.pending.set_position(0);
            while self.pending.get_ref().len() < 4096 && !self.has_ended {
                self.take_cell()?;
            }
        }
        self.pending.read(buffer)
    }
}
