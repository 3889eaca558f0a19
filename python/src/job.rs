//! A table and how to draw it: sizing its image, filling an array, and telling what is lost.

use ellipsograph::internal::Invisible;
use ellipsograph::{Canvas, Color, Ellipse, Mode};
use numpy::{IntoPyArray, PyArray1};
use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use rayon::prelude::*;

use crate::drawing::Drawing;
use crate::errors::{self, choose, with_capacity};
use crate::photo::Photo;
use crate::process::Process;
use crate::spelling::Rows;
use crate::styled::Styled;
use crate::table::{Style, Table, color_of, paint_of};
use crate::target::Out;
use crate::{names, window};

/// The side of a square canvas with the most pixels.
const LARGEST_SQUARE: usize = 1 << 16;

type Origin = (i64, i64);
/// Rows, then columns.
type Shape = (u64, u64);

/// `Look` in `_arrays.py`: mode, colour, paint, width, background, and whether edges are smooth.
type Look = (String, u32, usize, u32, Option<u32>, bool);

#[pyclass(frozen, module = "ellipsograph._native")]
pub struct Job {
    table: Py<Table>,
    style: Style,
    mode: Mode,
    is_mask: bool,
    background: Color,
    is_antialiased: bool,
    /// For DS9's regions, whose holes clear others: each ellipse's place in the file.
    regions: Option<Vec<u32>>,
}

#[pymethods]
impl Job {
    #[new]
    #[pyo3(signature = (table, look, regions=None))]
    fn new(table: Py<Table>, look: Look, regions: Option<Vec<u32>>) -> PyResult<Self> {
        let (mode, color, paint, width, background, is_antialiased) = look;
        Ok(Self {
            table,
            style: Style(color_of(color), paint_of(paint), width),
            mode: choose("mode", &mode, &names::MODES)?,
            is_mask: mode == "mask",
            background: background.map_or(Color::BLACK, color_of),
            is_antialiased,
            regions,
        })
    }

    /// Refuses what drawing would, before an array is made for it.
    fn check(&self, shape: Shape, backend: &str) -> PyResult<()> {
        choose("backend", backend, &names::BACKENDS)?;
        self.canvas((0, 0), shape).map(drop)
    }

    /// The origin that is at the left and the top edge of the ellipses.
    fn corner(&self, py: Python<'_>) -> PyResult<Origin> {
        let canvas = self.canvas((0, 0), (1, 1))?;
        let corner = self.over_all(py, |ellipses| canvas.starting_at(ellipses))?;
        corner.map(|it| it.origin()).map_err(errors::of_drawing)
    }

    /// The shape that reaches from `origin` to the farthest ellipse.
    fn reach(&self, py: Python<'_>, origin: Origin) -> PyResult<Shape> {
        let canvas = self.canvas(origin, (1, 1))?;
        let fitted = self.over_all(py, |ellipses| canvas.fitted_to(ellipses))?;
        fitted.map(|it| (it.height().into(), it.width().into())).map_err(errors::of_drawing)
    }

    /// The indices of the ellipses that a chunk needs.
    fn touching<'py>(
        &self,
        py: Python<'py>,
        origin: Origin,
        shape: Shape,
    ) -> PyResult<Bound<'py, PyArray1<u32>>> {
        let (process, window) = (Process::current(py), window::of(origin, shape));
        let styled = self.styled();
        let find = || -> Vec<u32> {
            let near =
                styled.table.scene.near(window[0].clone(), window[1].clone()).into_par_iter();
            near.filter(|&index| window::touches(&styled.ellipse(index), &window)).collect()
        };
        Ok(py.detach(|| process.run(styled.are_few(), find))?.into_pyarray(py))
    }

    /// The warnings that need no drawing, for an image that may be larger than a canvas.
    fn foresee(
        &self,
        py: Python<'_>,
        origin: Origin,
        shape: Shape,
        is_crop: bool,
    ) -> PyResult<Vec<String>> {
        let (styled, process) = (self.styled(), Process::current(py));
        let count = styled.table.len();
        let look = || {
            let parts = self.canvases(origin, shape)?;
            // To each of several parts, the others are beyond a crop.
            let is_crop = is_crop || parts.len() > 1;
            let mut invisible = Invisible::new(self.mode, is_crop);
            for canvas in parts {
                let indices =
                    if is_crop { styled.near(&canvas) } else { (0..count as u32).collect() };
                let with_row = |&index: &u32| (styled.ellipse(index), styled.row(index));
                invisible.check(indices.par_iter().map(with_row), &canvas);
            }
            let warnings = invisible.warnings(count, styled.has_holes());
            Ok(self.rows().spelled_all(&warnings))
        };
        py.detach(|| process.run(styled.are_few(), look))?
    }

    /// Fills `out`, and returns the warnings that this brought.
    /// Only an image that `is_whole` can tell which labels do not show.
    #[pyo3(signature = (out, origin, backend, photo, is_whole))]
    fn draw(
        &self,
        py: Python<'_>,
        mut out: Out<'_>,
        origin: Origin,
        backend: &str,
        photo: Option<&Bound<'_, Photo>>,
        is_whole: bool,
    ) -> PyResult<Vec<String>> {
        let (backend, picture) =
            (choose("backend", backend, &names::BACKENDS)?, photo.map(|it| &it.get().0));
        let (shape, target) = out.target(self.is_mask)?;
        let canvas = self.canvas(origin, shape)?;
        let process = Process::current(py);
        let (drawn, tools) = py.detach(|| {
            let mut tools = process.take_tools(backend).map_err(errors::of_drawing)?;
            let had_failed = tools.renderer.gpu_failure().is_some();
            let drawing = Drawing { styled: self.styled(), process, canvas, picture };
            let drawn = drawing.fill(target, &mut tools, is_whole).map(|hidden| {
                let failure = tools.renderer.gpu_failure().filter(|_| !had_failed);
                let fallback = failure.map(|it| format!("{it}; fell back to the cpu back end"));
                self.rows().spelled_all(hidden.as_slice()).into_iter().chain(fallback).collect()
            });
            PyResult::Ok((drawn, tools))
        })?;
        // A device that has failed may be lost, and the next call opens another.
        if !drawn.as_ref().is_err_and(|error| error.is_instance_of::<PyRuntimeError>(py)) {
            process.keep_tools(tools);
        }
        drawn
    }
}

impl Job {
    fn canvas(&self, (x, y): Origin, (rows, columns): Shape) -> PyResult<Canvas> {
        let (Ok(width), Ok(height)) = (columns.try_into(), rows.try_into()) else {
            return Err(PyValueError::new_err(format!(
                "a canvas of {columns}x{rows} is outside the canvas side limit of 1 to {} pixels",
                Canvas::MAX_SIDE
            )));
        };
        Ok(Canvas::new(width, height)
            .map_err(errors::of_drawing)?
            .with_origin(x, y)
            .with_mode(self.mode)
            .with_background(self.background)
            .with_antialiasing(self.is_antialiased))
    }

    /// The image as one canvas if it fits one, and else in squares.
    fn canvases(&self, (x, y): Origin, (rows, columns): Shape) -> PyResult<Vec<Canvas>> {
        if let Ok(whole) = self.canvas((x, y), (rows, columns)) {
            return Ok(vec![whole]);
        }
        let parts = |side: u64| {
            let part = move |at: u64| (at as i64, (side - at).min(LARGEST_SQUARE as u64));
            (0..side).step_by(LARGEST_SQUARE).map(part)
        };
        let squares = parts(rows).flat_map(|down| parts(columns).map(move |across| (down, across)));
        squares
            .map(|((top, rows), (left, columns))| self.canvas((x + left, y + top), (rows, columns)))
            .collect()
    }

    fn rows(&self) -> Rows {
        if self.regions.is_some() { Rows::OfFile } else { Rows::OfArray }
    }

    fn styled(&self) -> Styled<'_> {
        Styled {
            table: self.table.get(),
            style: self.style,
            regions: self.regions.as_deref(),
            is_mask: self.is_mask,
        }
    }

    fn over_all<T: Send>(
        &self,
        py: Python<'_>,
        look: impl FnOnce(&[Ellipse]) -> T + Send,
    ) -> PyResult<T> {
        let (styled, process) = (self.styled(), Process::current(py));
        let len = styled.table.len();
        let copy_and_look = || {
            let mut ellipses = with_capacity(len)?;
            ellipses.par_extend((0..len as u32).into_par_iter().map(|index| styled.ellipse(index)));
            Ok(look(&ellipses))
        };
        py.detach(|| process.run(styled.are_few(), copy_and_look))?
    }
}
