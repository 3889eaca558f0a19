//! A table and how to draw it: sizing its image, filling an array, and telling what is lost.

use ellipsograph::{Backend, Canvas, Color, Ellipse, Error, Losses, Mode};
use numpy::{IntoPyArray, PyArray1};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::errors::{self, choose};
use crate::out::Out;
use crate::photo::Photo;
use crate::process::Process;
use crate::spelling::Rows;
use crate::table::{FEW, Table, color_of, mode_of, paint_of};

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
    /// It has the style of ellipses that give none.
    default: Ellipse,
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
            default: Ellipse::circle(0.0, 0.0, 0.0)
                .with_color(color_of(color))
                .with_paint(paint_of(paint))
                .with_width(width),
            mode: mode_of(&mode)?,
            is_mask: mode == "mask",
            background: background.map_or(Color::BLACK, color_of),
            is_antialiased,
            regions,
        })
    }

    /// Refuses what drawing would, before an array is made for it.
    fn check(&self, shape: Shape, backend: &str) -> PyResult<()> {
        choose("backend", backend, Backend::all())?;
        self.canvas((0, 0), shape).map(drop)
    }

    /// The origin that is at the left and the top edge of the ellipses.
    fn corner(&self, py: Python<'_>) -> PyResult<Origin> {
        let canvas = self.canvas((0, 0), (1, 1))?;
        let corner = self.with_job(py, |job| canvas.starting_at(&job.ellipses()?))?;
        corner.map(|canvas| canvas.origin()).map_err(errors::of_drawing)
    }

    /// The shape that reaches from `origin` to the farthest ellipse.
    fn reach(&self, py: Python<'_>, origin: Origin) -> PyResult<Shape> {
        let canvas = self.canvas(origin, (1, 1))?;
        let fitted = self.with_job(py, |job| canvas.fitted_to(&job.ellipses()?))?;
        fitted
            .map(|canvas| (canvas.height().into(), canvas.width().into()))
            .map_err(errors::of_drawing)
    }

    /// The indices of the ellipses that a chunk needs.
    fn touching<'py>(
        &self,
        py: Python<'py>,
        origin: Origin,
        shape: Shape,
    ) -> PyResult<Bound<'py, PyArray1<u32>>> {
        Ok(self.with_job(py, |job| job.touching(origin, (shape.1, shape.0)))?.into_pyarray(py))
    }

    /// The warnings that need no drawing, for an image that may be larger than a canvas.
    fn foresee(
        &self,
        py: Python<'_>,
        origin: Origin,
        shape: Shape,
        is_crop: bool,
    ) -> PyResult<Vec<String>> {
        let (parts, mut losses) = (self.canvases(origin, shape)?, Losses::default());
        // To each of several parts, the others are beyond a crop.
        let is_crop = is_crop || parts.len() > 1;
        // A mask has no labels to lose.
        let mode = if self.is_mask { Mode::Count } else { self.mode };
        self.with_job(py, |job| {
            for canvas in parts {
                losses.merge(job.foresee(&canvas.with_mode(mode), is_crop));
            }
        })?;
        Ok(self.rows().spelled_all(&losses.warnings()))
    }

    /// Fills `out`, and returns the warnings that this brought.
    /// Only an image that `is_whole` can tell which labels do not show.
    #[pyo3(signature = (out, origin, backend, photo, is_whole))]
    fn draw(
        &self,
        py: Python<'_>,
        out: &Bound<'_, PyAny>,
        origin: Origin,
        backend: &str,
        photo: Option<&Bound<'_, Photo>>,
        is_whole: bool,
    ) -> PyResult<Vec<String>> {
        let mut out = Out::new(out)?;
        let backend = choose("backend", backend, Backend::all())?;
        let canvas = self.canvas(origin, out.shape())?;
        let picture = photo.map(|photo| &photo.get().0);
        let fill = out.filler(self.is_mask)?;
        let process = Process::current(py);
        py.detach(|| {
            let mut renderer = process.take_renderer(backend).map_err(errors::of_drawing)?;
            let had_failed = renderer.gpu_failure().is_some();
            let drawing_backend = renderer.backend();
            let is_quick =
                process.run(self.has_few(), || self.job().is_quick(drawing_backend, &canvas))?;
            let job = || {
                let job = self.job().with_label_check(is_whole);
                picture.into_iter().fold(job, |job, picture| job.over(picture, origin))
            };
            let drawn = if is_quick {
                process.run(true, || fill(&job(), &mut renderer, &canvas))
            } else {
                process.run_interruptibly(|is_interrupted| {
                    fill(&job().with_cancelling(is_interrupted), &mut renderer, &canvas)
                })
            };
            let failure = renderer.gpu_failure().filter(|_| !had_failed);
            let fallback =
                failure.map(|failure| format!("{failure}; fell back to the cpu back end"));
            // A device that has failed may be lost, and the next call opens another.
            if !matches!(drawn, Ok(Err(Error::Gpu(_)))) {
                process.keep_renderer(backend, renderer);
            }
            let losses = drawn?.map_err(errors::of_drawing)?;
            Ok(self.rows().spelled_all(&losses.warnings()).into_iter().chain(fallback).collect())
        })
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

    /// Whether a pass over the table would be done before another thread woke.
    fn has_few(&self) -> bool {
        self.table.get().len() <= FEW
    }

    fn rows(&self) -> Rows {
        if self.regions.is_some() { Rows::OfFile } else { Rows::OfArray }
    }

    /// The library's job. Making it may use rayon.
    fn job(&self) -> ellipsograph::Job<'_> {
        let job = self.table.get().job(self.default).with_holes(self.regions.is_some());
        job.with_rows(self.regions.as_deref().unwrap_or_default())
    }

    /// Runs `work` without the GIL.
    fn with_job<T: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(ellipsograph::Job<'_>) -> T + Send,
    ) -> PyResult<T> {
        let process = Process::current(py);
        py.detach(|| process.run(self.has_few(), || work(self.job())))
    }
}
