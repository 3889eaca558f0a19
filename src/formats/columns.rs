//! Reading named columns that are already in memory, as a data frame has them.

use super::catalog::Catalog;
use super::error::ReadError;
use super::options::Options;
use super::parser::Mismatch;
use super::table::{Cell, Layout, Names, Reading, Row, tools};

/// The cells of one column.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Column<'a> {
    /// NaN is an empty cell.
    Numbers(&'a [f64]),
    /// As they would stand in a file.
    Texts(&'a [&'a str]),
}

impl Column<'_> {
    fn len(self) -> usize {
        match self {
            Self::Numbers(numbers) => numbers.len(),
            Self::Texts(texts) => texts.len(),
        }
    }
}

struct Across<'a, 'b> {
    cell: &'b dyn Fn(usize, usize) -> Option<Cell<'a>>,
    index: usize,
}

impl Row for Across<'_, '_> {
    fn cell(&self, column: usize) -> Cell<'_> {
        match (self.cell)(column, self.index) {
            Some(Cell::Text(text)) => Cell::Text(text.trim()),
            Some(Cell::Number(value)) if !value.is_nan() => Cell::Number(value),
            _ => Cell::Text(""),
        }
    }
}

/// Reads `columns` as it would a file with their names for a header. In an error, the line is
/// the row, from 1.
///
/// ```
/// use ellipsograph::formats::{Column, Options, read_columns};
///
/// let imagej = [("X", 20.5), ("Y", 10.5), ("Major", 16.0), ("Minor", 4.0), ("Angle", 30.0)];
/// let columns = imagej.each_ref().map(|(name, value)| (*name, Column::Numbers(std::slice::from_ref(value))));
/// let ellipse = read_columns(&columns, &Options::default())?.ellipses[0];
/// assert_eq!((ellipse.center(), ellipse.radii(), ellipse.angle()), ((20.0, 10.0), (8.0, 2.0), -30.0));
/// # Ok::<(), ellipsograph::formats::ReadError>(())
/// ```
///
/// # Errors
/// Their lengths differ, they are of no format that is known, or a row is unusable.
pub fn read_columns(
    columns: &[(&str, Column<'_>)],
    options: &Options,
) -> Result<Catalog, ReadError> {
    read_columns_in_units(columns, &[], options)
}

/// Reads `columns` like [`read_columns`], as if `units` stood in a row below the header.
///
/// # Errors
/// As for [`read_columns`].
pub fn read_columns_in_units(
    columns: &[(&str, Column<'_>)],
    units: &[String],
    options: &Options,
) -> Result<Catalog, ReadError> {
    options.check()?;
    let rows = columns.first().map_or(0, |(_, cells)| cells.len());
    if let Some((name, cells)) = columns.iter().find(|(_, cells)| cells.len() != rows) {
        return Err(ReadError::new(format!(
            "the column \"{name}\" has {} cells, but the first has {rows}",
            cells.len()
        )));
    }
    let names = columns.iter().map(|(name, _)| (*name).to_owned()).collect();
    let cell = |column: usize, row: usize| {
        Some(match columns.get(column)?.1 {
            Column::Numbers(numbers) => Cell::Number(numbers[row]),
            Column::Texts(texts) => Cell::Text(texts[row]),
        })
    };
    read_cells(names, units.to_vec(), rows, cell, options).map(|(catalog, _)| catalog)
}

/// Reads so many `rows`, of which `cell` gives each cell by its column and its row. It also returns
/// the columns that decided what is drawn.
pub(super) fn read_cells<'a>(
    names: Vec<String>,
    units: Vec<String>,
    rows: usize,
    cell: impl Fn(usize, usize) -> Option<Cell<'a>>,
    options: &Options,
) -> Result<(Catalog, Vec<usize>), ReadError> {
    let names = Names::new(names, 0);
    let layout = Mismatch::first_match(
        tools::candidates(options).map(|dialect| Layout::new(dialect, &names, options)),
    )?;
    let layout = layout.with_units(units, options);
    let (mut whole, mut part) = (Reading::new(&layout, options), Reading::new(&layout, options));
    (0..rows)
        .try_for_each(|index| part.add(&Across { cell: &cell, index }, index as u64 + 1, Ok(())))?;
    whole.append(&mut part)?;
    Ok((whole.finish(false)?, layout.used_columns().collect()))
}
