//! One sheet of an Excel workbook, as the text that Excel would export: a line for each row.
//! So titles, headers and limits are those of any table.

use std::io::{self, Cursor, Read, Write};

use calamine::{Cell, DataRef, Reader, SheetType, SheetVisible, Xlsx, XlsxError};

use super::catalog::Catalog;
use super::error::ReadError;
use super::lines::MAX_LINE_BYTES;
use super::options::Options;
use crate::warning::{Warning, WarningKind, shortened};

/// A workbook is held in memory, packed, and so are its shared strings, unpacked.
const MAX_PACKED_BYTES: u64 = 1 << 30;
const MAX_SHARED_BYTES: u64 = 256 << 20;
/// Excel's own limits, which bound the empty cells and lines that a damaged sheet can imply.
const MAX_ROWS: u32 = 1 << 20;
const MAX_COLUMNS: u32 = 1 << 14;

fn damaged(error: impl std::fmt::Display) -> ReadError {
    ReadError::new(format!(
        "this is a zip archive, not text, and no xlsx workbook that can be read ({}); \
         unpack it, or export the table as CSV",
        shortened(&error.to_string())
    ))
}

pub(super) fn read(
    source: &mut dyn Read,
    options: &Options,
    read_text: &mut dyn FnMut(&mut dyn Read) -> Result<Catalog, ReadError>,
) -> Result<Catalog, ReadError> {
    let mut packed = Vec::new();
    source
        .take(MAX_PACKED_BYTES + 1)
        .read_to_end(&mut packed)
        .map_err(|error| ReadError::unreadable(&error))?;
    if packed.len() as u64 > MAX_PACKED_BYTES {
        return Err(ReadError::limit("over the workbook limit of 1 GiB; export the table as CSV"));
    }
    check_parts(&packed)?;
    let mut workbook = Xlsx::new(Cursor::new(&packed)).map_err(damaged)?;
    let sheets =
        workbook.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
    let is_meant = |sheet: &&calamine::Sheet| match &options.sheet {
        Some(name) => sheet.name.to_lowercase() == name.to_lowercase(),
        None => sheet.visible == SheetVisible::Visible,
    };
    let names: Vec<_> = sheets.clone().take(20).map(|sheet| shortened(&sheet.name)).collect();
    let choice = format!("--sheet picks one of: {}", names.join(", "));
    let name = sheets.clone().find(is_meant).map(|sheet| sheet.name.clone());
    let name = name.ok_or_else(|| ReadError::new("there is no such sheet").advising(&choice))?;
    let others: Vec<_> = sheets.filter(is_meant).skip(1).map(|sheet| sheet.name.clone()).collect();
    // Old versions of Excel leave two empty sheets in every workbook.
    let has_others = others.iter().any(|other| {
        workbook
            .worksheet_cells_reader(other)
            .is_ok_and(|mut cells| cells.next_cell().is_ok_and(|it| it.is_some()))
    });

    let mut cells = workbook.worksheet_cells_reader(&name).map_err(damaged)?;
    let mut text = SheetText {
        next_cell: || cells.next_cell(),
        place: (0, 0),
        pending: Cursor::default(),
        has_ended: false,
    };
    let mut catalog = read_text(&mut text)
        .map_err(|error| if has_others { error.advising(&choice) } else { error })?;
    if has_others {
        let message = format!("only the sheet \"{}\" was read; {choice}", shortened(&name));
        catalog.warnings.push(Warning::new(WarningKind::LeftOut, message));
    }
    Ok(catalog)
}

/// Unpacks each part once, in little memory, as their stated sizes cannot be trusted. Sheets are
/// streamed later, so only one cell of theirs must be short; the rest is loaded whole.
fn check_parts(packed: &[u8]) -> Result<(), ReadError> {
    let mut archive = zip::ZipArchive::new(Cursor::new(packed)).map_err(damaged)?;
    let mut loaded = 0;
    for index in 0..archive.len() {
        let mut part = archive.by_index(index).map_err(damaged)?;
        let name = part.name_raw().to_ascii_lowercase();
        if !(name.ends_with(b".xml") || name.ends_with(b".rels")) {
            continue;
        }
        let is_sheet = name.starts_with(b"xl/worksheets/");
        let (mut buffer, mut since_cell) = (vec![0; 1 << 16], 0);
        while let count @ 1.. = part.read(&mut buffer).map_err(damaged)? {
            let ends_cell = memchr::memmem::find(&buffer[..count], b"c>").is_some();
            since_cell = if ends_cell { 0 } else { since_cell + count as u64 };
            loaded += if is_sheet { 0 } else { count as u64 };
            if loaded.max(since_cell) > MAX_SHARED_BYTES {
                return Err(ReadError::limit(
                    "over the limit of 256 MiB of text in a workbook; export the table as CSV",
                ));
            }
        }
    }
    Ok(())
}

/// Cells between tabs, with text in quotes.
struct SheetText<F> {
    next_cell: F,
    /// The row and the column that the text has come to.
    place: (u32, u32),
    pending: Cursor<Vec<u8>>,
    has_ended: bool,
}

impl<'a, F: FnMut() -> Result<Option<Cell<DataRef<'a>>>, XlsxError>> SheetText<F> {
    fn write_cell(&mut self) -> io::Result<()> {
        let invalid = |cause: &str| {
            io::Error::new(
                io::ErrorKind::InvalidData,
                format!("the sheet is damaged: {}", shortened(cause)),
            )
        };
        let text = self.pending.get_mut();
        let Some(cell) = (self.next_cell)().map_err(|error| invalid(&error.to_string()))? else {
            self.has_ended = true;
            return Ok(());
        };
        let (row, column) = cell.get_position();
        if (row, column) < self.place || row >= MAX_ROWS || column >= MAX_COLUMNS {
            return Err(invalid("a cell is out of place"));
        }
        let from_column = if row == self.place.0 { self.place.1 } else { 0 };
        text.resize(text.len() + (row - self.place.0) as usize, b'\n');
        text.resize(text.len() + (column - from_column) as usize, b'\t');
        self.place = (row, column);
        let mut words = |words: &str| {
            let words = words[..words.floor_char_boundary(MAX_LINE_BYTES + 4)]
                .replace(['\r', '\n', '\0'], " ");
            if words.contains(['"', '\t']) {
                write!(text, "\"{}\"", words.replace('"', "\"\""))
            } else {
                write!(text, "{words}")
            }
        };
        match cell.get_value() {
            DataRef::String(string)
            | DataRef::DateTimeIso(string)
            | DataRef::DurationIso(string) => words(string),
            DataRef::SharedString(string) => words(string),
            DataRef::Bool(value) => words(if *value { "TRUE" } else { "FALSE" }),
            DataRef::Error(error) => words(&error.to_string()),
            // A number that Excel took for a date is lost, and must not pass for another.
            DataRef::DateTime(date) => {
                let (year, month, day, hour, minute, second, _) = date.to_ymd_hms_milli();
                words(&format!("{year}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}"))
            }
            DataRef::Int(value) => write!(text, "{value}"),
            DataRef::Float(value) => write!(text, "{value}"),
            DataRef::Empty => Ok(()),
        }
    }
}

impl<'a, F: FnMut() -> Result<Option<Cell<DataRef<'a>>>, XlsxError>> Read for SheetText<F> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.pending.position() == self.pending.get_ref().len() as u64 {
            self.pending.get_mut().clear();
            self.pending.set_position(0);
            while self.pending.get_ref().len() < 4096 && !self.has_ended {
                self.write_cell()?;
            }
        }
        self.pending.read(buffer)
    }
}
