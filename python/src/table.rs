//! The ellipses of an `Ellipses`: columns in, columns out, and each with its style to draw in.

use std::path::PathBuf;

use ellipsograph::formats::{self, Catalog, Given, Role};
use ellipsograph::{Color, Ellipse, Error, Job, Mode, Paint, Scene, pictures};
use numpy::{Element, IntoPyArray, PyArray1, PyReadonlyArray1};
use pyo3::exceptions::{PyKeyError, PyValueError};
use pyo3::prelude::*;
use rayon::prelude::*;

use crate::errors::{self, with_capacity};
use crate::process::Process;
use crate::spelling::Rows;

/// So many ellipses are not worth waking a thread for.
pub const FEW: usize = 1024;
/// In a column of style codes: this ellipse gives none.
const NONE: i64 = -1;

pub fn color_code(color: Color) -> u32 {
    u32::from_le_bytes(color.to_rgba())
}

pub fn color_of(code: u32) -> Color {
    let [red, green, blue, alpha] = code.to_le_bytes();
    Color::rgba(red, green, blue, alpha)
}

pub fn paint_of(code: usize) -> Paint {
    Paint::all()[code].1
}

fn given_of([color, paint, width]: [bool; 3]) -> Given {
    let mut given = Given::default();
    (given.color, given.paint, given.width) = (color, paint, width);
    given
}

/// The mode that Python calls `name`. A mask is drawn as labels.
pub fn mode_of(name: &str) -> PyResult<Mode> {
    if name == "mask" { Ok(Mode::Label) } else { errors::choose("mode", name, Mode::all()) }
}

#[pyclass(frozen, module = "ellipsograph._native")]
pub struct Table {
    /// Each has a label, so that any part of them draws as it does in the whole.
    scene: Scene,
    given: Vec<Given>,
}

/// A value for each ellipse, or one for all.
#[derive(Clone, Copy)]
struct Column<'a, T>(&'a [T]);

impl<'a, T: Element + Copy> Column<'a, T> {
    fn new(array: &'a PyReadonlyArray1<'_, T>, len: usize) -> PyResult<Self> {
        match array.as_slice()? {
            values if values.len() == len || values.len() == 1 => Ok(Self(values)),
            _ => Err(PyValueError::new_err("the columns differ in length")),
        }
    }

    fn optional(array: Option<&'a PyReadonlyArray1<'_, T>>, len: usize) -> PyResult<Option<Self>> {
        array.map(|array| Self::new(array, len)).transpose()
    }

    fn at(self, index: usize) -> T {
        self.0[index.min(self.0.len() - 1)]
    }
}

type Numbers<'py> = PyReadonlyArray1<'py, f64>;
type Codes<'py> = Option<PyReadonlyArray1<'py, i64>>;

#[pymethods]
impl Table {
    #[new]
    #[pyo3(signature = (len, x, y, rx, ry, angle, label=None, color=None, paint=None, width=None, start=None, end=None))]
    #[expect(clippy::too_many_arguments, reason = "they are the columns")]
    fn new(
        py: Python<'_>,
        len: usize,
        x: Numbers<'_>,
        y: Numbers<'_>,
        rx: Numbers<'_>,
        ry: Numbers<'_>,
        angle: Numbers<'_>,
        label: Option<PyReadonlyArray1<'_, u32>>,
        color: Codes<'_>,
        paint: Codes<'_>,
        width: Codes<'_>,
        start: Option<Numbers<'_>>,
        end: Option<Numbers<'_>>,
    ) -> PyResult<Self> {
        if len > Ellipse::MAX_COUNT {
            return Err(errors::of_drawing(Error::TooManyEllipses(len)));
        }
        let [x, y, rx, ry, angle] = [&x, &y, &rx, &ry, &angle].map(|array| Column::new(array, len));
        let [color, paint, width] =
            [&color, &paint, &width].map(|array| Column::optional(array.as_ref(), len));
        let (numbers, style) = ([x?, y?, rx?, ry?, angle?], [color?, paint?, width?]);
        let label = Column::optional(label.as_ref(), len)?;
        let arc = Column::optional(start.as_ref(), len)?.zip(Column::optional(end.as_ref(), len)?);
        let row = |index: usize| {
            let [x, y, rx, ry, angle] = numbers.map(|column| column.at(index));
            let codes =
                style.map(|column| column.and_then(|codes| u32::try_from(codes.at(index)).ok()));
            let ellipse = Ellipse::new(x, y, rx, ry)
                .with_angle(angle)
                .with_label(label.map_or(index as u32 + 1, |column| column.at(index)))
                .with_color(codes[0].map_or(Color::WHITE, color_of))
                .with_paint(paint_of(codes[1].unwrap_or(0) as usize))
                .with_width(codes[2].unwrap_or(1));
            let ellipse = arc
                .map_or(ellipse, |(start, end)| ellipse.with_arc(start.at(index), end.at(index)));
            (ellipse, given_of(codes.map(|code| code.is_some())))
        };
        let build = || {
            let (mut ellipses, mut given) = (with_capacity(len)?, with_capacity(len)?);
            let rows = (0..len).into_par_iter().with_min_len(FEW).map(row);
            rows.unzip_into_vecs(&mut ellipses, &mut given);
            let scene = Scene::new(ellipses).map_err(|error| {
                name_the_culprit(
                    error,
                    numbers.into_iter().chain(arc.into_iter().flat_map(<[_; 2]>::from)),
                )
            })?;
            Ok(Self { scene, given })
        };
        let process = Process::current(py);
        py.detach(|| process.run(len <= FEW, build))?
    }

    fn __len__(&self) -> usize {
        self.len()
    }

    /// As the constructor takes it; `None` for a style or an arc that no ellipse has.
    fn column<'py>(&self, py: Python<'py>, name: &str) -> PyResult<Option<Bound<'py, PyAny>>> {
        let numbers = |get: fn(&Ellipse) -> f64| self.gather(py, |ellipse, _| get(ellipse));
        let codes = |has: fn(&Given) -> bool, get: fn(&Ellipse) -> u32| {
            if !self.given.iter().any(has) {
                return Ok(None);
            }
            self.gather(py, |ellipse, given| if has(given) { get(ellipse).into() } else { NONE })
        };
        match name {
            "x" => numbers(|ellipse| ellipse.center().0),
            "y" => numbers(|ellipse| ellipse.center().1),
            "rx" => numbers(|ellipse| ellipse.radii().0),
            "ry" => numbers(|ellipse| ellipse.radii().1),
            "angle" => numbers(Ellipse::angle),
            "start" | "end"
                if self.scene.ellipses().iter().all(|ellipse| ellipse.arc().is_none()) =>
            {
                Ok(None)
            }
            "start" => numbers(|ellipse| ellipse.arc().map_or(0.0, |arc| arc.0)),
            "end" => numbers(|ellipse| ellipse.arc().map_or(360.0, |arc| arc.1)),
            "label" => self.gather(py, |ellipse, _| ellipse.label().unwrap_or_default()),
            "color" => codes(|given| given.color, |ellipse| color_code(ellipse.color())),
            "paint" => codes(
                |given| given.paint,
                |ellipse| {
                    Paint::all().iter().take_while(|(_, paint)| *paint != ellipse.paint()).count()
                        as u32
                },
            ),
            "width" => codes(|given| given.width, Ellipse::width),
            _ => Err(PyKeyError::new_err(name.to_owned())),
        }
    }

    fn translated(&self, py: Python<'_>, dx: f64, dy: f64) -> PyResult<Self> {
        Self::mapped(py, &[self], |ellipse, _| ellipse.translated(dx, dy))
    }

    fn resized(&self, py: Python<'_>, kx: f64, ky: f64) -> PyResult<Self> {
        Self::mapped(py, &[self], |ellipse, _| ellipse.resized(kx, ky))
    }

    #[staticmethod]
    fn joined(py: Python<'_>, tables: Vec<Py<Self>>, renumbers: bool) -> PyResult<Self> {
        let tables: Vec<_> = tables.iter().map(Py::get).collect();
        Self::mapped(py, &tables, |ellipse, index| {
            if renumbers { ellipse.with_label(index as u32 + 1) } else { *ellipse }
        })
    }

    /// The ellipses that draw these shapes of DS9's regions in `mode`, the index of the shape that
    /// each comes from, and the warnings. `paint` is for shapes that give none.
    fn composed(
        &self,
        py: Python<'_>,
        roles: Vec<u8>,
        mode: &str,
        paint: usize,
    ) -> PyResult<(Self, Vec<u32>, Vec<String>)> {
        let (is_mask, mode, process) = (mode == "mask", mode_of(mode)?, Process::current(py));
        let compose = || {
            let default = Ellipse::circle(0.0, 0.0, 0.0).with_paint(paint_of(paint));
            let mut shapes = self.job(default).ellipses().map_err(errors::of_drawing)?;
            if is_mask {
                shapes = shapes.into_iter().map(|shape| shape.with_label(1)).collect();
            }
            let roles: Vec<_> = roles.into_iter().map(Role::from_bits).collect();
            let composed = formats::compose(&shapes, &roles, mode)
                .map_err(|error| errors::of_reading(error, Rows::OfFile))?;
            let own = composed.shapes.iter().map(|&shape| self.given[shape as usize]);
            let given = own.map(|own| given_of([own.color, true, own.width])).collect();
            let scene = Scene::lazy(composed.ellipses).map_err(errors::of_drawing)?;
            Ok((
                Self { scene, given },
                composed.shapes,
                Rows::OfFile.spelled_all(&composed.warnings),
            ))
        };
        py.detach(|| process.run(self.len() <= FEW, compose))?
    }

    /// Writes CSV or DS9's regions, whole or not at all, and returns the warnings.
    fn write(&self, py: Python<'_>, path: PathBuf, is_ds9: bool) -> PyResult<Vec<String>> {
        let (ellipses, given) = (self.scene.ellipses(), &self.given[..]);
        let warnings = py.detach(|| {
            pictures::save_whole(&path, |file| {
                if is_ds9 {
                    formats::write_regions(file, ellipses, given)
                } else {
                    formats::write_table(file, ellipses, given).map(|()| Vec::new())
                }
            })
        })?;
        Ok(Rows::OfArray.spelled_all(&warnings))
    }
}

impl Table {
    /// The colour, paint and width that the options of reading gave are `settled`, as if every row
    /// had given them.
    pub fn of_catalog(catalog: &mut Catalog, [color, paint, width]: [bool; 3]) -> PyResult<Self> {
        let mut given = std::mem::take(&mut catalog.given);
        for own in &mut given {
            *own = given_of([own.color || color, own.paint || paint, own.width || width]);
        }
        let scene = Scene::new(std::mem::take(&mut catalog.ellipses));
        Ok(Self { scene: scene.map_err(errors::of_drawing)?, given })
    }

    /// What `change` makes of each ellipse of `tables`, and of its index among them all.
    fn mapped(
        py: Python<'_>,
        tables: &[&Self],
        change: impl Fn(&Ellipse, usize) -> Ellipse + Sync,
    ) -> PyResult<Self> {
        let len = tables.iter().map(|table| table.len()).sum();
        if len > Ellipse::MAX_COUNT {
            return Err(errors::of_drawing(Error::TooManyEllipses(len)));
        }
        let build = || {
            let (mut ellipses, mut given) = (with_capacity(len)?, with_capacity(len)?);
            for table in tables {
                let (before, own) =
                    (given.len(), table.scene.ellipses().par_iter().with_min_len(FEW));
                ellipses.par_extend(
                    own.enumerate().map(|(index, ellipse)| change(ellipse, before + index)),
                );
                given.extend_from_slice(&table.given);
            }
            Ok(Self { scene: Scene::lazy(ellipses).map_err(errors::of_drawing)?, given })
        };
        let process = Process::current(py);
        py.detach(|| process.run(len <= FEW, build))?
    }

    pub fn len(&self) -> usize {
        self.given.len()
    }

    /// A job that gives the style of `default` to the ellipses that have none. It may use rayon.
    pub fn job(&self, default: Ellipse) -> Job<'_> {
        Job::of_scene(&self.scene).with_default_style(default, &self.given)
    }

    fn gather<'py, T: Element>(
        &self,
        py: Python<'py>,
        get: impl Fn(&Ellipse, &Given) -> T + Sync,
    ) -> PyResult<Option<Bound<'py, PyAny>>> {
        let mut values = with_capacity(self.len())?;
        let rows = self.scene.ellipses().iter().zip(&self.given);
        py.detach(|| values.extend(rows.map(|(ellipse, given)| get(ellipse, given))));
        Ok(Some(values.into_pyarray(py).into_any()))
    }
}

/// The radii and the angle, one after another, for each of the `matrices` and `sigmas`.
#[pyfunction]
pub fn covariance_axes<'py>(
    matrices: Numbers<'py>,
    sigmas: Numbers<'py>,
    is_stack: bool,
) -> PyResult<Bound<'py, PyArray1<f64>>> {
    let mut axes = with_capacity(3 * sigmas.as_slice()?.len())?;
    let pairs = matrices.as_slice()?.as_chunks().0.iter().zip(sigmas.as_slice()?);
    for (index, (&[xx, xy, yx, yy], &sigmas)) in pairs.enumerate() {
        let ellipse = Ellipse::from_covariance((0.0, 0.0), [[xx, xy], [yx, yy]], sigmas).map_err(
            |cause| {
                let place = if is_stack { format!("[{index}]") } else { String::new() };
                let fault = if cause == ellipsograph::InvalidEllipse::NotSymmetric {
                    "symmetric"
                } else {
                    "positive semidefinite"
                };
                PyValueError::new_err(format!("covariances{place} is not {fault}"))
            },
        )?;
        axes.extend([ellipse.radii().0, ellipse.radii().1, ellipse.angle()]);
    }
    Ok(axes.into_pyarray(matrices.py()))
}

/// The error about an invalid ellipse, with the argument and the index that are at fault.
fn name_the_culprit<'a>(error: Error, numbers: impl Iterator<Item = Column<'a, f64>>) -> PyErr {
    let Error::Ellipse { index, .. } = error else { return errors::of_drawing(error) };
    let culprit = ["x", "y", "rx", "ry", "angle", "start", "end"].iter().zip(numbers).find_map(
        |(name, column)| {
            let value = column.at(index);
            let alone =
                Ellipse::circle(value, 0.0, if name.starts_with('r') { value } else { 0.0 });
            let alone = if ["start", "end"].contains(name) {
                alone.with_center(0.0, 0.0).with_arc(value, 0.0)
            } else {
                alone
            };
            let cause = alone.validate().err()?;
            let place = if column.0.len() > 1 { format!("[{index}]") } else { String::new() };
            Some(PyValueError::new_err(format!("{name}{place} is {value:?}: {cause}")))
        },
    );
    culprit.unwrap_or_else(|| errors::of_drawing(error))
}
