//! Files, bytes and columns to a [`Table`].

use std::collections::HashMap;
use std::io::{self, Read};
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use ellipsograph::formats::{
    self, AngleUnit, Catalog, Column, DecimalMark, Field, Format, Options, RadiusFactor, ReadError,
    Units,
};
use ellipsograph::{Advice, ParseError};
use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::errors::{self, choose};
use crate::process::Process;
use crate::spelling::Rows;
use crate::table::{Table, color_of, paint_of};

/// `settings` in `_reading.py`.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
#[expect(clippy::struct_excessive_bools, reason = "each is a flag of its own")]
pub struct Settings {
    format: Option<String>,
    columns: Vec<(String, String)>,
    header: bool,
    sheet: Option<String>,
    decimal: Option<String>,
    full_axes: bool,
    one_based: bool,
    reverse_angle: bool,
    angle_unit: Option<String>,
    // Pickles of version 1 lack those with a default.
    #[pyo3(default)]
    arcs: bool,
    pixel_size: Option<(f64, f64)>,
    #[pyo3(default)]
    pixel_size_column: Option<String>,
    #[pyo3(default)]
    label_by: Option<String>,
    #[pyo3(default)]
    picture_size: Option<(u32, u32)>,
    scale: Option<(f64, f64)>,
    invert_y: Option<u32>,
    radius: Option<f64>,
    scale_radii: Factor,
    color_by: Option<String>,
    group_by: Option<String>,
    skip_invalid: bool,
    color: Option<u32>,
    paint: Option<usize>,
    width: Option<u32>,
}

#[derive(FromPyObject)]
enum Factor {
    Column(String),
    Number(f64),
}

impl Settings {
    fn into_options(self) -> PyResult<Options> {
        fn named<T: Copy>(
            argument: &str,
            name: Option<String>,
            all: &[(&str, T)],
        ) -> PyResult<Option<T>> {
            name.map(|name| choose(argument, &name, all)).transpose()
        }
        let mut options = Options::default();
        options.format = named("format", self.format, Format::all())?;
        for (field, name) in self.columns {
            let field = field
                .parse()
                .map_err(|error: ParseError| PyValueError::new_err(error.to_string()))?;
            options.columns.push((field, name));
        }
        options.has_header = self.header;
        options.sheet = self.sheet;
        options.decimal_mark = named("decimal", self.decimal, DecimalMark::all())?;
        options.full_axes = self.full_axes;
        options.one_based = self.one_based;
        options.reverse_angle = self.reverse_angle;
        options.angle_unit = named("angle_unit", self.angle_unit, AngleUnit::all())?;
        let pixel_size = self.pixel_size.map(|(x, y)| Units::PixelSize(x, y));
        options.units = pixel_size.or(self.scale.map(|(x, y)| Units::Scale(x, y)));
        options.arcs = self.arcs;
        options.invert_y = self.invert_y;
        options.radius = self.radius;
        options.scale_radii = match self.scale_radii {
            Factor::Column(name) => RadiusFactor::Column(name),
            Factor::Number(factor) => RadiusFactor::Number(factor),
        };
        options.color_by = self.color_by;
        options.group_by = self.group_by;
        options.skip_invalid = self.skip_invalid;
        options.pixel_size_column = self.pixel_size_column;
        options.label_by = self.label_by;
        options.picture_sizes.extend(self.picture_size);
        options.is_for_any_mode = true;
        options.color = self.color.map_or(options.color, color_of);
        options.paint = self.paint.map(paint_of);
        options.width = self.width.unwrap_or(options.width);
        Ok(options)
    }
}

#[pyclass(frozen, get_all, module = "ellipsograph._native")]
pub struct Reading {
    table: Py<Table>,
    rows: Py<PyArray1<u32>>,
    groups: Py<PyArray1<u32>>,
    group_names: Vec<String>,
    group_values: Vec<String>,
    /// Empty unless they are DS9's regions.
    roles: Py<PyArray1<u8>>,
    summary: String,
    warnings: Vec<String>,
    /// Why the column of labels or of colours was left out, by its field.
    faults: HashMap<&'static str, String>,
}

/// Reads with `read`, which gives up once its flag is set.
fn reading(
    py: Python<'_>,
    settings: Settings,
    rows: Rows,
    read: impl Fn(&Options, &AtomicBool) -> Result<Catalog, ReadError> + Sync,
) -> PyResult<Reading> {
    let settled = [settings.color.is_some(), settings.paint.is_some(), settings.width.is_some()];
    let (mut options, process) = (settings.into_options()?, Process::current(py));
    let work = |is_interrupted: &AtomicBool| {
        let mut faults = HashMap::new();
        let mut catalog = loop {
            let error = match read(&options, is_interrupted) {
                Ok(catalog) => break catalog,
                Err(error) => error,
            };
            // Names for labels are no reason not to draw colours, nor numbers for colours not to draw labels.
            let is_at_fault = |(name, _): &(&str, _)| {
                let ignores_it = |advice: &Advice| advice.proposal.columns() == [(*name, "")];
                !faults.contains_key(name) && error.message().advice().any(ignores_it)
            };
            let Some((name, field)) =
                [("label", Field::Label), ("color", Field::Color)].into_iter().find(is_at_fault)
            else {
                return Err(errors::of_reading(error, rows));
            };
            options.columns.retain(|(named, _)| *named != field);
            options.columns.push((field, String::new()));
            faults.insert(name, rows.spelled(&error.message()));
        };
        Ok((Table::of_catalog(&mut catalog, settled)?, catalog, faults))
    };
    let (table, catalog, faults) = py.detach(|| process.run_interruptibly(work))??;
    Ok(Reading {
        table: Py::new(py, table)?,
        roles: PyArray1::from_iter(py, catalog.roles.iter().map(|role| role.to_bits())).unbind(),
        rows: catalog.rows.into_pyarray(py).unbind(),
        groups: catalog.groups.into_pyarray(py).unbind(),
        group_names: catalog.group_names,
        group_values: catalog.group_values,
        summary: catalog.summary,
        warnings: rows.spelled_all(&catalog.warnings),
        faults,
    })
}

/// A reader that fails once its flag is set.
struct Interruptible<'a, R>(R, &'a AtomicBool);

impl<R: Read> Read for Interruptible<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.1.load(Relaxed) {
            Err(io::Error::other("interrupted"))
        } else {
            self.0.read(buffer)
        }
    }
}

#[pyfunction]
pub fn read_file(py: Python<'_>, path: PathBuf, settings: Settings) -> PyResult<Reading> {
    reading(py, settings, Rows::OfFile, |options, flag| {
        formats::read_file_through(&path, options, |file| Interruptible(file, flag))
    })
}

#[pyfunction]
pub fn read_bytes(py: Python<'_>, data: &[u8], settings: Settings) -> PyResult<Reading> {
    reading(py, settings, Rows::OfFile, |options, flag| {
        formats::read(Interruptible(data, flag), options)
    })
}

#[derive(FromPyObject)]
pub enum Cells<'py> {
    Numbers(PyReadonlyArray1<'py, f64>),
    Texts(Vec<String>),
}

#[pyfunction]
pub fn read_columns(
    py: Python<'_>,
    columns: Vec<(String, Cells<'_>)>,
    units: Vec<String>,
    settings: Settings,
) -> PyResult<Reading> {
    let texts = columns.iter().map(|(_, cells)| match cells {
        Cells::Numbers(_) => Vec::new(),
        Cells::Texts(texts) => texts.iter().map(String::as_str).collect(),
    });
    let (texts, mut named): (Vec<_>, _) = (texts.collect(), Vec::new());
    for ((name, cells), texts) in columns.iter().zip(&texts) {
        named.push(match cells {
            Cells::Numbers(numbers) => (name.as_str(), Column::Numbers(numbers.as_slice()?)),
            Cells::Texts(_) => (name.as_str(), Column::Texts(texts)),
        });
    }
    reading(py, settings, Rows::OfArray, |options, _| {
        formats::read_columns_in_units(&named, &units, options)
    })
}
