//! The tables of a FITS file, binary or ASCII, with those of SExtractor's LDAC.

use std::cell::OnceCell;
use std::io::Read;

use fitsio_pure::bintable::{self, BinaryColumnData, BinaryColumnType};
use fitsio_pure::hdu::{Hdu, HduInfo, parse_fits};
use fitsio_pure::table::{self, AsciiColumnFormat};
use fitsio_pure::value::Value;

use super::bytes::read_whole;
use super::catalog::Catalog;
use super::columns::read_cells;
use super::error::ReadError;
use super::options::{Format, Options};
use super::table::Cell;
use crate::error::panics::contained;
use crate::message::{Setting, Warning, WarningKind, message, shortened};

const MAX_BYTES: u64 = 2 << 30;
/// The standard's limit on axes and columns.
const MAX_COUNT: usize = 999;

fn damaged(cause: impl std::fmt::Display) -> ReadError {
    ReadError::new(format!(
        "this FITS file is damaged or cut short ({cause}); copy or export it again"
    ))
}

fn value<'a>(hdu: &'a Hdu, key: &str) -> Option<&'a Value> {
    hdu.cards.iter().find(|card| card.keyword_str() == key)?.value.as_ref()
}

fn text(hdu: &Hdu, key: &str) -> String {
    if let Some(Value::String(text)) = value(hdu, key) {
        text.trim().to_owned()
    } else {
        String::new()
    }
}

pub(super) fn read(source: &mut dyn Read, options: &Options) -> Result<Catalog, ReadError> {
    let bytes =
        read_whole(source, MAX_BYTES, "over the limit of 2 GiB for a FITS table; write it as CSV")?;
    // The crate allocates by these counts without a check.
    let is_impossible = |card: &[u8]| {
        let number = || {
            str::from_utf8(card.get(9..)?.split(|&byte| byte == b'/').next()?)
                .ok()?
                .trim()
                .parse::<i64>()
                .ok()
        };
        [b"NAXIS   =", b"ZNAXIS  =", b"TFIELDS ="].iter().any(|key| card.starts_with(*key))
            && number().is_none_or(|count| count as usize > MAX_COUNT)
    };
    if bytes.chunks(80).any(is_impossible) {
        return Err(damaged("its number of axes or columns is impossible"));
    }
    contained(|| read_table(&bytes, options))
        .unwrap_or_else(|| Err(damaged("its decoder gave up on it")))
}

fn read_table(bytes: &[u8], options: &Options) -> Result<Catalog, ReadError> {
    let file = parse_fits(bytes).map_err(damaged)?;
    let shape = |hdu: &Hdu| match hdu.info {
        HduInfo::BinaryTable { naxis1: 1.., naxis2, tfields, .. }
        | HduInfo::AsciiTable { naxis1: 1.., naxis2, tfields } => Some((naxis2, tfields)),
        _ => None,
    };
    // LDAC keeps the picture's header in a table of its own.
    let tables = file.iter().enumerate().filter(|(_, hdu)| text(hdu, "EXTNAME") != "LDAC_IMHEAD");
    let tables: Vec<_> =
        tables.filter_map(|(number, hdu)| Some((number, hdu, shape(hdu)?))).collect();
    if tables.is_empty() {
        return Err(ReadError::new(message![
            "this FITS file has no table; a FITS image goes after ",
            Setting::Over
        ]));
    }
    let titles = tables
        .iter()
        .take(20)
        .map(|(number, hdu, _)| format!("{number} {}", shortened(&text(hdu, "EXTNAME"))));
    let titles: Vec<_> = titles.map(|title| title.trim().to_owned()).collect();
    let choice = message![Setting::Sheet, " picks one by its number or name: ", titles.join(", ")];
    let is_meant = |(number, hdu, _): &&(usize, &Hdu, _)| {
        options.sheet.as_ref().is_none_or(|sheet| {
            *sheet == number.to_string() || sheet.eq_ignore_ascii_case(&text(hdu, "EXTNAME"))
        })
    };
    let mut meant = tables.iter().filter(is_meant);
    let &(_, hdu, (rows, count)) = meant
        .next()
        .ok_or_else(|| ReadError::new("there is no such table").advising(choice.clone()))?;
    let has_others = meant.next().is_some();

    if ["HDUCLAS1", "EXTNAME"].iter().any(|key| text(hdu, key).eq_ignore_ascii_case("REGION"))
        && (1..=count)
            .any(|number| text(hdu, &format!("TTYPE{number}")).eq_ignore_ascii_case("SHAPE"))
        && options.format.is_none()
    {
        return Err(ReadError::new(message![
            "this is a FITS region table, whose rows are shapes of several kinds; convert it with astropy's regions, as Regions.read(path, format=\"fits\").write(\"a.reg\", format=\"ds9\"), or read its columns as they are with ",
            Format::Table.advice()
        ]));
    }
    let mut vectors = Vec::new();
    if matches!(hdu.info, HduInfo::BinaryTable { .. }) {
        let widths = bintable::parse_binary_table_columns(&hdu.cards, count).map_err(damaged)?;
        let row_bytes = widths.iter().fold(0, |all: usize, width| {
            all.saturating_add(width.byte_width.max(width.repeat / 8))
        });
        if row_bytes.saturating_mul(rows) > hdu.data_len {
            return Err(damaged("its columns are wider than its rows"));
        }
        vectors.extend(
            widths
                .iter()
                .map(|column| column.repeat > 1 && column.col_type != BinaryColumnType::Ascii),
        );
    }
    let [names, units] = ["TTYPE", "TUNIT"]
        .map(|key| (1..=count).map(|number| text(hdu, &format!("{key}{number}"))).collect());
    // Of a catalogue's many columns, only those that are looked at are decoded.
    let columns: Vec<_> = (0..count).map(|_| OnceCell::new()).collect();
    let cell = |column: usize, row: usize| match columns
        .get(column)?
        .get_or_init(|| Cells::of(bytes, hdu, column, rows))
    {
        Cells::Numbers(numbers) => numbers.get(row).copied().map(Cell::Number),
        Cells::Texts(texts) => texts.get(row).map(|text| Cell::Text(text)),
        Cells::Unusable => Some(Cell::Text("a value of a type that cannot be read")),
    };
    let (mut catalog, used) = read_cells(names, units, rows, cell, options)
        .map_err(|error| if has_others { error.advising(choice.clone()) } else { error })?;
    let warning =
        || Warning::new(WarningKind::LeftOut, message!["only the first table was read; ", choice]);
    catalog.warnings.extend(has_others.then(warning));
    catalog.warnings.extend(used.into_iter().filter(|&column| vectors.get(column) == Some(&true)).map(|column| {
        let name = shortened(&text(hdu, &format!("TTYPE{}", column + 1)));
        Warning::new(WarningKind::LeftOut, format!("the column \"{name}\" has a vector in each row, of which only the first element was read; give the others columns of their own"))
    }));
    Ok(catalog)
}

enum Cells {
    Numbers(Vec<f64>),
    Texts(Vec<String>),
    Unusable,
}

impl Cells {
    /// Of a column of vectors, the first element of each, as in SExtractor's own text.
    fn of(bytes: &[u8], hdu: &Hdu, column: usize, rows: usize) -> Self {
        let (scale, zero) = bintable::extract_column_scaling(&hdu.cards, column + 1);
        let null = value(hdu, &format!("TNULL{}", column + 1));
        let scaled = |stored: Vec<f64>| {
            Self::Numbers(stored.into_iter().map(|value| zero + scale * value).collect())
        };
        let wholes = |stored: Vec<i64>| {
            let present = stored
                .into_iter()
                .map(|whole| Some(whole).filter(|&whole| null != Some(&Value::Integer(whole))));
            // Identifiers may be too long for a float.
            if scale == 1.0
                && zero.fract() == 0.0
                && present.clone().flatten().any(|whole| whole.unsigned_abs() > 1 << 53)
            {
                Self::Texts(
                    present
                        .map(|whole| {
                            whole
                                .map(|whole| (i128::from(whole) + zero as i128).to_string())
                                .unwrap_or_default()
                        })
                        .collect(),
                )
            } else {
                scaled(present.map(|whole| whole.map_or(f64::NAN, |whole| whole as f64)).collect())
            }
        };
        if let HduInfo::AsciiTable { naxis1: row_len, tfields, .. } = hdu.info {
            let Some((texts, is_text)) =
                ascii_cells(bytes, hdu, (column, tfields), (rows, row_len))
            else {
                return Self::Unusable;
            };
            let number = |text: &String| {
                if text.is_empty() {
                    Some(f64::NAN)
                } else {
                    text.replace(['D', 'd'], "E").parse().ok()
                }
            };
            // A cell that is no number is then refused in its own row.
            let numbers: Option<Vec<f64>> = texts.iter().map(number).collect();
            let has_long_identifiers = || {
                (scale, zero) == (1.0, 0.0)
                    && texts.iter().any(|text| {
                        text.parse::<i64>().is_ok_and(|whole| whole.unsigned_abs() > 1 << 53)
                    })
            };
            return match numbers.filter(|_| !is_text && !has_long_identifiers()) {
                Some(numbers) => scaled(numbers),
                None => Self::Texts(texts),
            };
        }
        match bintable::read_binary_column(bytes, hdu, column) {
            Ok(BinaryColumnData::Ascii(texts)) => Self::Texts(texts),
            Ok(BinaryColumnData::Logical(all)) => wholes(firsts(all, rows)),
            Ok(BinaryColumnData::Byte(all)) => wholes(firsts(all, rows)),
            Ok(BinaryColumnData::Short(all)) => wholes(firsts(all, rows)),
            Ok(BinaryColumnData::Int(all)) => wholes(firsts(all, rows)),
            Ok(BinaryColumnData::Long(all)) => wholes(firsts(all, rows)),
            Ok(BinaryColumnData::Float(all)) => scaled(firsts(all, rows)),
            Ok(BinaryColumnData::Double(all)) => scaled(firsts(all, rows)),
            _ => Self::Unusable,
        }
    }
}

/// The cells of one of so many columns in an ASCII table, with nulls empty, and whether the column is
/// of text. The crate's own reading fails for the whole column at a null.
fn ascii_cells(
    bytes: &[u8],
    hdu: &Hdu,
    (column, columns): (usize, usize),
    (rows, row_len): (usize, usize),
) -> Option<(Vec<String>, bool)> {
    let layout =
        table::parse_ascii_table_columns(&hdu.cards, columns).ok()?.into_iter().nth(column)?;
    let null = match value(hdu, &format!("TNULL{}", column + 1)) {
        Some(Value::String(text)) => text.trim().to_owned(),
        Some(Value::Integer(number)) => number.to_string(),
        _ => String::new(),
    };
    let cell = |row: &[u8]| {
        let text = String::from_utf8_lossy(row.get(layout.tbcol..)?.get(..layout.format.width())?);
        Some(if text.trim() == null { String::new() } else { text.trim().to_owned() })
    };
    let cells =
        bytes.get(hdu.data_start..)?.get(..rows.checked_mul(row_len)?)?.chunks(row_len).map(cell);
    Some((cells.collect::<Option<_>>()?, matches!(layout.format, AsciiColumnFormat::Character(_))))
}

/// The first of the elements of each row.
fn firsts<T: Into<U>, U>(all: Vec<T>, rows: usize) -> Vec<U> {
    let step = (all.len() / rows.max(1)).max(1);
    all.into_iter().step_by(step).map(T::into).collect()
}
