//! One sheet of an Excel workbook, as the text that Excel would export: a line for each row.
//! So titles, headers and limits are those of any table.

mod text;

use std::io::{Cursor, Read};

use calamine::{Reader, SheetType, SheetVisible, Xlsx};

use self::text::{SheetText, UNCOMPUTED};
use super::bytes::read_whole;
use super::catalog::Catalog;
use super::error::ReadError;
use super::foreign;
use super::foreign::WayOn::{self, Do};
use super::options::Options;
use crate::message::{Setting, Warning, WarningKind, message, shortened};

/// A workbook is held in memory, packed, and so are its shared strings, unpacked.
const MAX_PACKED_BYTES: u64 = 1 << 30;
const MAX_SHARED_BYTES: u64 = 256 << 20;
const RECALCULATE: &str = "open the workbook in Excel or LibreOffice, recalculate it and save it";

/// Other zip archives by the end of a name in them: what they are, and a way on.
const OTHERS: [(&str, &str, WayOn); 5] = [
    ("content.xml", "an OpenDocument spreadsheet (.ods)", Do("save it as .xlsx or CSV")),
    ("workbook.bin", "a binary Excel workbook (.xlsb)", Do("save it as .xlsx or CSV")),
    (".roi", "a set of ImageJ ROIs", foreign::MEASURE),
    (".npy", "an archive of numpy arrays", WayOn::SaveText),
    (
        "annotations.xml",
        "a zip archive of CVAT's annotations",
        Do("unpack it, and give annotations.xml"),
    ),
];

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
    let packed = read_whole(
        source,
        MAX_PACKED_BYTES,
        "over the workbook limit of 1 GiB; export the table as CSV",
    )?;
    check_parts(&packed)?;
    let mut workbook = Xlsx::new(Cursor::new(&packed)).map_err(damaged)?;
    let sheets =
        workbook.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
    let is_meant = |sheet: &&calamine::Sheet| match &options.sheet {
        Some(name) => sheet.name.to_lowercase() == name.to_lowercase(),
        None => sheet.visible == SheetVisible::Visible,
    };
    let names: Vec<_> = sheets.clone().take(20).map(|sheet| shortened(&sheet.name)).collect();
    let choice = message![Setting::Sheet, " picks one of: ", names.join(", ")];
    let name = sheets.clone().find(is_meant).map(|sheet| sheet.name.clone());
    let name =
        name.ok_or_else(|| ReadError::new("there is no such sheet").advising(choice.clone()))?;
    let others: Vec<_> = sheets.filter(is_meant).skip(1).map(|sheet| sheet.name.clone()).collect();
    // Old versions of Excel leave two empty sheets in every workbook.
    let has_others = others.iter().any(|other| {
        workbook
            .worksheet_cells_reader(other)
            .is_ok_and(|mut cells| cells.next_cell().is_ok_and(|cell| cell.is_some()))
    });

    let merged = workbook.merge_cells_by_sheet_name(&name).map_err(damaged)?;
    let mut cells = workbook.worksheet_cells_reader(&name).map_err(damaged)?;
    let mut text = SheetText::new(|| cells.next_cell_with_formula_metadata(), merged);
    let mut catalog = read_text(&mut text).and_then(require_computed).map_err(|error| {
        if error.to_string().contains(UNCOMPUTED) {
            error.advising(format!("That stands for a formula with no stored value; {RECALCULATE}"))
        } else if has_others {
            error.advising(choice.clone())
        } else {
            error
        }
    })?;
    if text.are_all_formulas_zero() {
        let message = format!(
            "every formula has the value 0, as some programs store without computing; {RECALCULATE}"
        );
        catalog.warnings.push(Warning::new(WarningKind::Meaning, message));
    }
    if has_others {
        let message = message!["only the sheet \"", shortened(&name), "\" was read; ", choice];
        catalog.warnings.push(Warning::new(WarningKind::LeftOut, message));
    }
    Ok(catalog)
}

/// Any text will do for a group or a class, so no row has refused a formula there.
fn require_computed(catalog: Catalog) -> Result<Catalog, ReadError> {
    let mut texts = catalog.group_names.iter().chain(&catalog.classes);
    if texts.any(|text| text == UNCOMPUTED) || catalog.summary.contains(UNCOMPUTED) {
        return Err(ReadError::new(format!("a column that is used holds {UNCOMPUTED}")));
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
        if let Some((_, what, way_on)) =
            OTHERS.iter().find(|(end, ..)| name.ends_with(end.as_bytes()))
            && (!name.starts_with(b"xl/") || name.ends_with(b".bin"))
        {
            return Err(foreign::refusal(what, *way_on));
        }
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
