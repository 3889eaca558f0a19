//! A camera on the scene.

use std::ops::RangeInclusive;

use super::lens::Lens;
use super::oversized::Sight;
use super::{Canvas, Color, Ellipse, Mode, on_grid};
use crate::error::Error;

/// The least and the greatest number of pixels for a unit of the scene.
const SCALES: (f64, f64) = (1e-30, 1e12);
/// Keeps the corner where an `f64` still tells pixels apart.
const MAX_CORNER: f64 = (1u64 << 50) as f64;
/// How far out a zoom may take the point that it keeps. It leaves room for the view around that point.
const MAX_FOCUS: f64 = 0.999 * MAX_CORNER;

/// A camera: which part of the scene fills a picture, and how large it shows.
///
/// Its [`canvas`](Self::canvas) draws the scene as the camera sees it, on any back end. Those are
/// exactly the pixels of the [transformed](Self::transform) ellipses. Outlines keep their width
/// at any zoom, and a pan moves the picture by whole pixels.
///
/// A *position* is in pixels from the picture's top left corner, as window systems report a pointer.
/// So at first the scene's point (0, 0) is at the position (0.5, 0.5). A number that is not finite,
/// or a zoom that is not above zero, leaves a view as it was. The zoom is limited so that the view
/// stays within 2^50 pixels of the scene's origin, where an `f64` still tells pixels apart.
///
/// ```
/// use ellipsograph::{Backend, Ellipse, Renderer, View};
///
/// let orbit = [Ellipse::new(0.0, 0.0, 1.5, 1.0)];
/// let view = View::new(401, 301)?.with_center(0.0, 0.0).with_zoom(101.0).with_y_up();
/// let image = Renderer::new(Backend::Cpu)?.render(&orbit, &view.canvas())?;
/// assert_eq!(view.to_position((0.0, 1.0)), (200.5, 49.5));
/// assert_eq!(image.pixel(200, 49), Some(u32::MAX));
/// assert_eq!(view.pick(&orbit, (210.0, 160.0)), Some(0));
/// # Ok::<(), ellipsograph::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct View {
    /// The size, the mode, the background and the smoothing.
    look: Canvas,
    /// The first pixel in the zoomed scene, before it is rounded.
    corner: [f64; 2],
    /// Pixels for each unit of the scene.
    scale: f64,
    scale_factor: f64,
    is_y_up: bool,
    /// `None` until it is chosen. A window keeps specks by default, and a view alone does not.
    keeps_specks: Option<bool>,
}

impl View {
    /// A view of so many pixels, at 1:1 with the scene's pixel (0, 0) at its top left. It draws colours
    /// on a transparent background.
    ///
    /// # Errors
    /// As for [`Canvas::new`].
    pub fn new(width: u32, height: u32) -> Result<Self, Error> {
        Ok(Self::of(Canvas::new(width, height)?.with_background(Color::TRANSPARENT)))
    }

    /// The view at 1:1 that draws what `canvas` does.
    pub(crate) fn of(canvas: Canvas) -> Self {
        let corner =
            <[i64; 2]>::from(canvas.origin()).map(|at| (at as f64).clamp(-MAX_CORNER, MAX_CORNER));
        Self {
            look: canvas,
            corner,
            scale: 1.0,
            scale_factor: 1.0,
            is_y_up: false,
            keeps_specks: None,
        }
    }

    /// Changes the size, and leaves the top left corner where it is.
    ///
    /// # Errors
    /// As for [`Canvas::new`].
    pub fn resized(self, width: u32, height: u32) -> Result<Self, Error> {
        Ok(Self { look: self.look.resized(width.into(), height.into())?, ..self })
    }

    /// Puts a point of the scene in the middle, to the nearest pixel.
    pub fn with_center(self, x: f64, y: f64) -> Self {
        if !(x.is_finite() && y.is_finite()) {
            return self;
        }
        let greatest_scale = (MAX_FOCUS / (x.abs().max(y.abs()) + 0.5)).max(SCALES.0);
        let view = Self { scale: self.scale.min(greatest_scale), ..self };
        let (zoomed, middle) = (view.lens().zoomed((x, y)), view.middle());
        view.with_corner([0, 1].map(|axis| zoomed[axis] + 0.5 - middle[axis]))
    }

    /// Shows a unit of the scene as so many pixels, times the scale factor. The centre stays, to
    /// within a fraction of a pixel at the new zoom.
    pub fn with_zoom(self, zoom: f64) -> Self {
        self.scaled_about(self.middle(), zoom * self.scale_factor)
    }

    /// Makes y run upwards, so that angles and arcs run anticlockwise. The centre stays.
    pub fn with_y_up(self) -> Self {
        let (x, y) = self.center();
        Self { is_y_up: true, ..self }.with_center(x, y)
    }

    /// Sets the pixels of a dense screen for each logical pixel. The zoom and the widths of outlines
    /// are multiplied by it, while the size and positions stay in the screen's own pixels.
    pub fn with_scale_factor(self, scale_factor: f64) -> Self {
        if scale_factor.is_normal() && scale_factor > 0.0 {
            Self { scale_factor, ..self }.with_zoom(self.zoom())
        } else {
            self
        }
    }

    /// Sets whether a view that is zoomed out gives every ellipse at least a pixel. An interior that is
    /// too thin to be sure of one is then drawn as a fill, and so counts become a density map.
    pub fn with_specks_kept(self, keeps_specks: bool) -> Self {
        Self { keeps_specks: Some(keeps_specks), ..self }
    }

    /// Chooses what the pixels record.
    pub fn with_mode(self, mode: Mode) -> Self {
        Self { look: self.look.with_mode(mode), ..self }
    }

    /// Sets the colour below the ellipses.
    pub fn with_background(self, background: Color) -> Self {
        Self { look: self.look.with_background(background), ..self }
    }

    /// Smooths edges, as [`Canvas::with_antialiasing`] does.
    pub fn with_antialiasing(self, is_antialiased: bool) -> Self {
        Self { look: self.look.with_antialiasing(is_antialiased), ..self }
    }

    /// Moves the picture by so many pixels, as a drag does.
    pub fn panned(self, right: f64, down: f64) -> Self {
        self.with_corner([self.corner[0] - right, self.corner[1] - down])
    }

    /// Multiplies the zoom by `factor`, and keeps the point of the scene that is at `position`.
    pub fn zoomed_about(self, position: (f64, f64), factor: f64) -> Self {
        self.scaled_about(position.into(), self.scale * factor)
    }

    /// Shows all of a rectangle of the scene, centred and as large as it fits.
    pub fn fitted_to(self, x: RangeInclusive<f64>, y: RangeInclusive<f64>) -> Self {
        // Halves, so that the widest range of numbers has a finite length.
        let ratio = |middle: f64, span: &RangeInclusive<f64>| {
            middle / (span.end() / 2.0 - span.start() / 2.0).abs()
        };
        let scale = ratio(self.middle()[0], &x).min(ratio(self.middle()[1], &y));
        let middle = (x.start().midpoint(*x.end()), y.start().midpoint(*y.end()));
        if !(middle.0.is_finite() && middle.1.is_finite()) {
            return self;
        }
        // From the scene's origin, so that where the view was before does not limit the zoom.
        Self { corner: [0.0; 2], ..self }
            .scaled_about([0.0; 2], scale)
            .with_center(middle.0, middle.1)
    }

    /// The width and the height in pixels.
    pub fn size(&self) -> (u32, u32) {
        (self.look.width(), self.look.height())
    }

    /// The point of the scene in the middle.
    pub fn center(&self) -> (f64, f64) {
        let middle = self.middle();
        self.lens().unzoomed([0, 1].map(|axis| self.corner[axis] + middle[axis] - 0.5))
    }

    /// Logical pixels for each unit of the scene.
    pub fn zoom(&self) -> f64 {
        self.scale / self.scale_factor
    }

    /// The screen's pixels for each logical pixel.
    pub fn scale_factor(&self) -> f64 {
        self.scale_factor
    }

    /// Where a point of the scene shows.
    pub fn to_position(&self, point: (f64, f64)) -> (f64, f64) {
        let ([x, y], [left, top]) = (self.lens().zoomed(point), self.origin());
        (x - left + 0.5, y - top + 0.5)
    }

    /// The point of the scene that shows at `position`.
    pub fn to_scene(&self, (x, y): (f64, f64)) -> (f64, f64) {
        let [left, top] = self.origin();
        self.lens().unzoomed([left + x - 0.5, top + y - 0.5])
    }

    /// What is drawn for `ellipse`, in coordinates where the view's first pixel is at (0, 0). An
    /// invalid ellipse stays as it is.
    ///
    /// If a radius outgrows [`Ellipse::MAX_RADIUS`], a smaller ellipse stands in that matches what is
    /// in sight to within a pixel. In a large view two shapes can be off by more: a tip that bends, and a
    /// sector whose side runs almost parallel to its other side or to its edge.
    pub fn transform(&self, ellipse: &Ellipse) -> Ellipse {
        if !ellipse.is_valid() {
            return *ellipse;
        }
        let (zoomed, [left, top]) = (self.lens().apply(ellipse), self.origin());
        zoomed.with_center(on_grid(zoomed.center().0) - left, on_grid(zoomed.center().1) - top)
    }

    /// The canvas that draws this view, with any renderer, rasterizer or job. Each ellipse is
    /// transformed as it is planned, and a [`Scene`](crate::Scene) costs only what is in sight.
    pub fn canvas(&self) -> Canvas {
        let [left, top] = self.origin();
        self.look.with_origin(left as i64, top as i64).through(Some(self.lens()))
    }

    /// The view with specks kept, unless it has been told otherwise.
    #[cfg(all(feature = "window", not(target_family = "wasm")))]
    pub(crate) fn keeping_specks_by_default(self) -> Self {
        self.with_specks_kept(self.keeps_specks.unwrap_or(true))
    }

    /// The view of the same size and scale factor whose scene is the screen, in logical pixels.
    #[cfg(all(feature = "window", not(target_family = "wasm")))]
    pub(crate) fn of_screen(&self) -> Self {
        Self { corner: [0.0; 2], scale: self.scale_factor, is_y_up: false, ..*self }
    }

    /// The view with `magnification` times fewer pixels a side that covers this one, and how many of
    /// this one's pixels its first pixel has to the left of and above this one.
    #[cfg(feature = "window")]
    pub(crate) fn coarser(&self, magnification: u32) -> Result<(Self, [u32; 2]), Error> {
        let (factor, origin, (width, height)) =
            (f64::from(magnification), self.origin(), self.size());
        let hidden = origin.map(|at| at.rem_euclid(factor) as u32);
        let coarse = Self {
            corner: origin.map(|at| at.div_euclid(factor)),
            scale: self.scale / factor,
            ..*self
        };
        Ok((
            coarse.resized(
                (width + hidden[0]).div_ceil(magnification),
                (height + hidden[1]).div_ceil(magnification),
            )?,
            hidden,
        ))
    }

    fn lens(&self) -> Lens {
        let Self { scale, scale_factor: width_scale, is_y_up, .. } = *self;
        let (origin, middle) = (self.origin(), self.middle());
        let sight = Sight {
            centre: [0, 1].map(|axis| origin[axis] + middle[axis]),
            radius: libm::hypot(middle[0], middle[1]) + 1.0,
        };
        Lens { scale, width_scale, is_y_up, keeps_specks: self.keeps_specks == Some(true), sight }
    }

    fn origin(&self) -> [f64; 2] {
        self.corner.map(|at| (at + 0.5).floor())
    }

    fn middle(&self) -> [f64; 2] {
        <[u32; 2]>::from(self.size()).map(|side| f64::from(side) / 2.0)
    }

    fn with_corner(self, corner: [f64; 2]) -> Self {
        if corner.iter().all(|at| at.is_finite()) {
            Self { corner: corner.map(|at| at.clamp(-MAX_CORNER, MAX_CORNER)), ..self }
        } else {
            self
        }
    }

    fn scaled_about(self, position: [f64; 2], scale: f64) -> Self {
        if !(scale.is_finite() && scale > 0.0 && position.iter().all(|at| at.is_finite())) {
            return self;
        }
        let distance = |axis: usize| (self.corner[axis] + position[axis]).abs();
        let greatest_factor = (MAX_FOCUS / distance(0).max(distance(1))).max(1.0);
        let scale = scale.min(self.scale * greatest_factor).clamp(SCALES.0, SCALES.1);
        // Zooming in and out again must return to exactly 1:1, or to a whole magnification of it.
        let power_of_two = libm::exp2(libm::log2(scale).round());
        let scale = if (scale / power_of_two - 1.0).abs() < 1e-9 { power_of_two } else { scale };
        let moved = |axis: usize| {
            (self.corner[axis] + position[axis]) * (scale / self.scale) - position[axis]
        };
        if scale == self.scale {
            self
        } else {
            Self { scale, ..self }.with_corner([0, 1].map(moved))
        }
    }
}
