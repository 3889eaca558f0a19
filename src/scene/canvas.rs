//! The rectangle of the scene that becomes pixels.

use super::lens::Lens;
use super::names::names;
use super::{Area, Color, Ellipse};
use crate::error::Error;
use crate::scene::limits;

/// What a pixel records about the ellipses that light it. Every pixel is a `u32`.
///
/// ```
/// use ellipsograph::{Backend, Canvas, Ellipse, Mode, Renderer};
///
/// let twice = [Ellipse::circle(0.0, 0.0, 0.0); 2];
/// let canvas = Canvas::new(2, 1)?.with_mode(Mode::Count);
/// assert_eq!(Renderer::new(Backend::Cpu)?.render(&twice, &canvas)?.pixels(), [2, 0]);
/// # Ok::<(), ellipsograph::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Mode {
    /// Their colours, each over the last, as in [`Color::to_pixel`].
    #[default]
    Color,
    /// The label of the last one, or 0.
    Label,
    /// How many there are.
    Count,
    /// How many of the pixel's 256 samples they cover, summed up to `u32::MAX`. Divided by
    /// 256, that is the area covered.
    Coverage,
}

names!(Mode, "mode": Color = "color", Label = "label", Count = "count", Coverage = "coverage");

/// A rectangle of the scene, and how it is drawn. Its size is always within the limits.
///
/// ```
/// use ellipsograph::{Canvas, Color};
///
/// let tile = Canvas::new(512, 512)?.with_origin(1024, -512).with_background(Color::WHITE);
/// assert_eq!(tile.origin(), (1024, -512));
/// # Ok::<(), ellipsograph::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Canvas {
    width: u32,
    height: u32,
    origin: (i64, i64),
    /// The first pixel's distance from `origin`. Kept apart so that a crop of a
    /// canvas at the end of the `i64` range is still exact.
    offset: (u32, u32),
    mode: Mode,
    background: Color,
    keeps_pixels: bool,
    is_antialiased: bool,
    /// A view's. The origin is then in the zoomed scene.
    lens: Option<Lens>,
}

impl Canvas {
    /// The longest side: 262,144 pixels.
    pub const MAX_SIDE: u32 = limits::MAX_SIDE;
    /// The most pixels: 2^32.
    pub const MAX_PIXELS: u64 = limits::MAX_PIXELS;
    /// Every strip but the last has a multiple of this many rows.
    pub(crate) const STRIP_ROW_MULTIPLE: u32 = 16;

    /// A black colour canvas whose first pixel is at (0, 0).
    ///
    /// # Errors
    /// A side is zero, or the size is past [`MAX_SIDE`](Self::MAX_SIDE) or
    /// [`MAX_PIXELS`](Self::MAX_PIXELS).
    pub fn new(width: u32, height: u32) -> Result<Self, Error> {
        Self::checked(width.into(), height.into())
    }

    fn checked(width: u64, height: u64) -> Result<Self, Error> {
        let sides = 1..=u64::from(Self::MAX_SIDE);
        if !sides.contains(&width) || !sides.contains(&height) {
            return Err(Error::CanvasSide { width, height });
        }
        if width * height > Self::MAX_PIXELS {
            return Err(Error::CanvasArea { width, height });
        }
        Ok(Self {
            width: width as u32,
            height: height as u32,
            origin: (0, 0),
            offset: (0, 0),
            mode: Mode::Color,
            background: Color::BLACK,
            keeps_pixels: false,
            is_antialiased: false,
            lens: None,
        })
    }

    /// Moves the first pixel to (`x`, `y`), in the units of [`origin`](Self::origin).
    pub const fn with_origin(self, x: i64, y: i64) -> Self {
        Self { origin: (x, y), ..self }
    }

    /// Chooses what the pixels record.
    pub const fn with_mode(self, mode: Mode) -> Self {
        Self { mode, ..self }
    }

    /// Sets the colour below the ellipses. The other modes always start at 0.
    pub const fn with_background(self, background: Color) -> Self {
        Self { background, ..self }
    }

    /// Smooths edges in [`Mode::Color`]: an ellipse's alpha is scaled by the share of each
    /// pixel that it covers. The other modes take no notice.
    ///
    /// ```
    /// use ellipsograph::{Backend, Canvas, Color, Ellipse, Paint, Renderer};
    ///
    /// let half_plane = Ellipse::circle(-1000.0, 0.0, 1000.0).with_paint(Paint::Interior);
    /// let canvas = Canvas::new(1, 1)?.with_antialiasing(true);
    /// let image = Renderer::new(Backend::Cpu)?.render(&[half_plane], &canvas)?;
    /// assert_eq!(image.pixel(0, 0).map(Color::from_pixel), Some(Color::rgb(128, 128, 128)));
    /// # Ok::<(), ellipsograph::Error>(())
    /// ```
    pub const fn with_antialiasing(self, is_antialiased: bool) -> Self {
        Self { is_antialiased, ..self }
    }

    /// Draws over what the caller's buffer or texture holds, instead of clearing it. Colours there
    /// must be premultiplied; [`render_over_rgba8`](crate::Renderer::render_over_rgba8) takes straight ones.
    pub const fn keeping_pixels(self) -> Self {
        Self { keeps_pixels: true, ..self }
    }

    /// The width in pixels.
    pub const fn width(&self) -> u32 {
        self.width
    }

    /// The height in pixels.
    pub const fn height(&self) -> u32 {
        self.height
    }

    /// The first pixel's distance from the scene's pixel (0, 0), in pixels of this canvas. Unless the
    /// canvas is that of a [`View`](crate::View) that zooms or has y upwards, those are its scene coordinates.
    pub const fn origin(&self) -> (i64, i64) {
        self.origin
    }

    /// The scene coordinates of the first pixel's centre, whatever the zoom.
    ///
    /// ```
    /// let view = ellipsograph::View::new(100, 100)?.with_zoom(4.0).with_center(50.0, 50.0);
    /// assert_eq!(view.canvas().origin(), (152, 152));
    /// assert_eq!(view.canvas().scene_origin(), (37.625, 37.625));
    /// # Ok::<(), ellipsograph::Error>(())
    /// ```
    pub fn scene_origin(&self) -> (f64, f64) {
        let first = self.first_pixel().map(|at| at as f64);
        self.lens.map_or(first.into(), |lens| lens.unzoomed(first))
    }

    /// What the pixels record.
    pub const fn mode(&self) -> Mode {
        self.mode
    }

    /// The colour below the ellipses.
    pub const fn background(&self) -> Color {
        self.background
    }

    /// Whether colours are drawn with smooth edges.
    pub const fn is_antialiased(&self) -> bool {
        self.is_antialiased
    }

    /// Whether drawing goes over what is there, as [`keeping_pixels`](Self::keeping_pixels) asks.
    pub const fn keeps_pixels(&self) -> bool {
        self.keeps_pixels
    }

    /// Cuts the canvas into strips of whole rows, from the top, whose pixels take at most 128 MiB
    /// each. Drawn one by one, they give the image of a canvas that would not fit in memory.
    ///
    /// ```
    /// let canvas = ellipsograph::Canvas::new(65_536, 1000)?;
    /// let strips: Vec<_> = canvas.strips().map(|strip| (strip.origin().1, strip.height())).collect();
    /// assert_eq!(strips, [(0, 512), (512, 488)]);
    /// # Ok::<(), ellipsograph::Error>(())
    /// ```
    pub fn strips(self) -> impl ExactSizeIterator<Item = Self> {
        let rows = (1 << 25) / self.width / Self::STRIP_ROW_MULTIPLE * Self::STRIP_ROW_MULTIPLE;
        self.strips_of(rows)
    }

    /// Cuts the canvas into strips of so many `rows`, from the top.
    pub(crate) fn strips_of(self, rows: u32) -> impl ExactSizeIterator<Item = Self> {
        (0..self.height).step_by(rows as usize).map(move |top| {
            // Past the end of the range of origins, the offset takes the rest.
            let y = self.origin.1.saturating_add(top.into());
            let offset = (self.offset.0, self.offset.1 + top - (y - self.origin.1) as u32);
            Self { height: rows.min(self.height - top), origin: (self.origin.0, y), offset, ..self }
        })
    }

    /// Refuses a buffer that has not `len` pixels.
    pub(crate) fn require_len(&self, len: usize) -> Result<(), Error> {
        let need = self.pixel_count();
        if len as u64 == need {
            Ok(())
        } else {
            Err(Error::Target(format!("the buffer has {len} pixels, not {need}")))
        }
    }

    /// Whether ellipses cover samples, 16 by 16 to a pixel, rather than light whole pixels.
    pub(crate) fn is_sampled(&self) -> bool {
        self.mode == Mode::Coverage || (self.mode == Mode::Color && self.is_antialiased)
    }

    /// The canvas with another lens, or without any.
    pub(crate) fn through(self, lens: Option<Lens>) -> Self {
        Self { lens: lens.filter(|lens| !lens.is_identity()), ..self }
    }

    pub(crate) fn lens(&self) -> Option<Lens> {
        self.lens
    }

    /// Its pixels for each unit of the scene.
    #[cfg(any(feature = "pictures", feature = "window"))]
    pub(crate) fn scale(&self) -> f64 {
        self.lens.map_or(1.0, |lens| lens.scale)
    }

    /// A valid `ellipse` as it is drawn on this canvas.
    #[inline]
    pub(crate) fn seen(&self, ellipse: &Ellipse) -> Ellipse {
        self.lens.map_or(*ellipse, |lens| lens.apply(ellipse))
    }

    /// The opposite of [`keeping_pixels`](Self::keeping_pixels).
    pub(crate) fn clearing_pixels(self) -> Self {
        Self { keeps_pixels: false, ..self }
    }

    /// Changes the size, and nothing else.
    pub(crate) fn resized(self, width: u64, height: u64) -> Result<Self, Error> {
        let Self { width, height, .. } = Self::checked(width, height)?;
        Ok(Self { width, height, ..self })
    }

    pub(crate) fn pixel_count(&self) -> u64 {
        u64::from(self.width) * u64::from(self.height)
    }

    /// The value of a pixel that no ellipse lights.
    pub(crate) fn blank(&self) -> u32 {
        if self.mode == Mode::Color { self.background.to_pixel() } else { 0 }
    }

    /// The value that pixels are reset to before drawing, unless they are kept.
    pub(crate) fn clear_value(&self) -> Option<u32> {
        (!self.keeps_pixels).then(|| self.blank())
    }

    /// The [`origin`](Self::origin), which for a crop includes its offset.
    pub(crate) fn first_pixel(&self) -> [i128; 2] {
        [
            i128::from(self.origin.0) + i128::from(self.offset.0),
            i128::from(self.origin.1) + i128::from(self.offset.1),
        ]
    }

    /// The part of the scene that it shows.
    pub(crate) fn window(&self) -> Area {
        let [left, top] = self.first_pixel();
        let [x, y] = [(left, self.width), (top, self.height)]
            .map(|(first, side)| first as f64..=(first + i128::from(side) - 1) as f64);
        let Some(lens) = self.lens else { return Area::of_pixels([x, y]) };
        let first = lens.unzoomed([*x.start(), *y.start()]);
        let last = lens.unzoomed([*x.end(), *y.end()]);
        let ranges = [first.0..=last.0, first.1.min(last.1)..=first.1.max(last.1)];
        // A lit pixel is within one of its curve. The other two allow for the rounding of the zoom.
        Area { ranges, margin: 3.0 / lens.scale }
    }

    /// Cuts the canvas into crops of at most the given size, row by row, each with
    /// the position of its first pixel on this canvas.
    pub(crate) fn crops(self, width: u32, height: u32) -> impl Iterator<Item = ([u32; 2], Self)> {
        (0..self.height).step_by(height as usize).flat_map(move |y| {
            (0..self.width).step_by(width as usize).map(move |x| {
                let crop = Self {
                    width: width.min(self.width - x),
                    height: height.min(self.height - y),
                    offset: (self.offset.0 + x, self.offset.1 + y),
                    ..self
                };
                ([x, y], crop)
            })
        })
    }
}
