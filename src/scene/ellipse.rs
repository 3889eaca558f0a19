//! One ellipse: its geometry and its style.

use super::color::Color;
use super::names::names;
use super::sweep::{self, Extent, Sweep};
use crate::error::InvalidEllipse;
use crate::scene::limits;

/// Which of an ellipse's pixels are lit.
///
/// ```
/// use ellipsograph::{Canvas, Ellipse, Paint};
///
/// let canvas = Canvas::new(5, 5)?;
/// let mask = Ellipse::circle(2.0, 2.0, 1.7).with_paint(Paint::Interior);
/// assert_eq!(mask.runs(&canvas)?.map(|run| run.x.len()).sum::<usize>(), 9);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Paint {
    /// The pixel nearest to each crossing of the curve with a pixel row or column.
    /// [`Ellipse::with_width`] thickens it inwards.
    #[default]
    Outline,
    /// The outline and the interior together.
    Fill,
    /// The pixels whose centre is inside or on the curve, as in scientific masks.
    Interior,
}

// Python's pickles hold a paint as its position in this list.
names!(Paint, "paint": Outline = "outline", Fill = "fill", Interior = "interior");

/// An ellipse in scene coordinates: x runs right, y runs down, and pixel centres
/// are at whole numbers.
///
/// It starts as a white, unrotated outline one pixel wide. Its numbers are checked
/// when it is drawn, or by [`validate`](Self::validate).
///
/// ```
/// use ellipsograph::{Color, Ellipse};
///
/// let orbit = Ellipse::new(320.0, 240.0, 200.0, 80.5)
///     .with_angle(30.0)
///     .with_width(3)
///     .with_color(Color::rgb(255, 160, 0));
/// assert_eq!(orbit.radii(), (200.0, 80.5));
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Ellipse {
    x: f64,
    y: f64,
    rx: f64,
    ry: f64,
    angle: f64,
    color: Color,
    width: u32,
    // Not an `Option`, whose padding would add 8 bytes to each of millions of rows.
    label: u32,
    has_label: bool,
    paint: Paint,
    // Nor one `Sweep`. With these the ellipse takes 64 bytes.
    extent: Extent,
    arc: [i32; 2],
}

impl Ellipse {
    /// The greatest radius: 262,144 pixels.
    pub const MAX_RADIUS: f64 = limits::MAX_RADIUS;
    /// The most ellipses in one scene: 100 million.
    pub const MAX_COUNT: usize = limits::MAX_COUNT;

    /// The ellipse centred at (`x`, `y`) with radii `rx` and `ry`.
    /// One zero radius gives a segment, two give a point.
    pub const fn new(x: f64, y: f64, rx: f64, ry: f64) -> Self {
        Self {
            x,
            y,
            rx,
            ry,
            angle: 0.0,
            color: Color::WHITE,
            width: 1,
            label: 0,
            has_label: false,
            paint: Paint::Outline,
            extent: Extent::Unset,
            arc: [0; 2],
        }
    }

    /// The circle centred at (`x`, `y`).
    pub const fn circle(x: f64, y: f64, radius: f64) -> Self {
        Self::new(x, y, radius, radius)
    }

    /// The ellipse that fills a box of `width` by `height` pixels whose first pixel
    /// is (`left`, `top`). This is how even diameters are drawn.
    pub const fn from_box(left: f64, top: f64, width: f64, height: f64) -> Self {
        let (rx, ry) = ((width - 1.0) / 2.0, (height - 1.0) / 2.0);
        Self::new(left + rx, top + ry, rx, ry)
    }

    /// Moves the centre.
    pub const fn with_center(self, x: f64, y: f64) -> Self {
        Self { x, y, ..self }
    }

    /// Replaces the radii.
    pub const fn with_radii(self, rx: f64, ry: f64) -> Self {
        Self { rx, ry, ..self }
    }

    /// Turns the `rx` axis to `degrees` from +x towards +y, which is clockwise on screen.
    pub const fn with_angle(self, degrees: f64) -> Self {
        Self { angle: degrees, ..self }
    }

    /// Keeps only the part from `start` to `end`: an arc of an outline, or a sector of a fill or an
    /// interior. Sectors that share their angles add up to the whole ellipse exactly.
    ///
    /// The angles are degrees of t in (`rx` cos t, `ry` sin t), before the turn by
    /// [`with_angle`](Self::with_angle), as in OpenCV and Pillow. The part runs clockwise on screen
    /// for (`end` - `start`) mod 360 degrees. If `end` - `start` is 360 or more it is the whole
    /// ellipse, and if they are equal it is nothing.
    ///
    /// ```
    /// use ellipsograph::{Canvas, Ellipse};
    ///
    /// let smile = Ellipse::new(3.0, 0.0, 3.0, 2.0).with_arc(0.0, 180.0);
    /// assert_eq!(smile.arc(), Some((0.0, 180.0)));
    /// let lowest = smile.runs(&Canvas::new(7, 3)?)?.last().unwrap();
    /// assert_eq!((lowest.y, lowest.x), (2, 2..5));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub const fn with_arc(self, start: f64, end: f64) -> Self {
        let (extent, arc) = sweep::rounded(start, end);
        Self { extent, arc, ..self }
    }

    /// Chooses which pixels are lit.
    pub const fn with_paint(self, paint: Paint) -> Self {
        Self { paint, ..self }
    }

    /// Sets the width of [`Paint::Outline`] in pixels; other paints ignore it.
    pub const fn with_width(self, width: u32) -> Self {
        Self { width, ..self }
    }

    /// Sets what [`Mode::Color`](crate::Mode::Color) draws.
    pub const fn with_color(self, color: Color) -> Self {
        Self { color, ..self }
    }

    /// Sets what [`Mode::Label`](crate::Mode::Label) draws. Without one, an
    /// ellipse's label is its position in the scene, counted from 1.
    pub const fn with_label(self, label: u32) -> Self {
        Self { label, has_label: true, ..self }
    }

    /// The centre, as (x, y).
    pub const fn center(&self) -> (f64, f64) {
        (self.x, self.y)
    }

    /// The radii, as (rx, ry).
    pub const fn radii(&self) -> (f64, f64) {
        (self.rx, self.ry)
    }

    /// The angle of the `rx` axis, in degrees.
    pub const fn angle(&self) -> f64 {
        self.angle
    }

    /// The start and the end, if they were set. They are kept to a millionth of a degree, and may
    /// differ from those given by whole turns.
    pub const fn arc(&self) -> Option<(f64, f64)> {
        sweep::to_degrees(self.extent, self.arc)
    }

    #[inline(always)]
    pub(crate) fn is_whole(&self) -> bool {
        matches!(self.extent, Extent::Unset | Extent::Whole)
    }

    /// The ellipse as a mirror along the x axis through its centre shows it.
    #[inline]
    pub(crate) fn mirrored(self) -> Self {
        Self { angle: -self.angle, arc: [-self.arc[1], -self.arc[0]], ..self }
    }

    /// All that it holds, for a hash.
    #[cfg(feature = "gpu")]
    #[inline]
    pub(crate) fn words(&self) -> [u64; 8] {
        let [x, y, rx, ry, angle] =
            [self.x, self.y, self.rx, self.ry, self.angle].map(f64::to_bits);
        let pair = |high: u32, low: u32| u64::from(high) << 32 | u64::from(low);
        let kind =
            u32::from_le_bytes([self.has_label.into(), self.paint as u8, self.extent as u8, 0]);
        let color = u32::from_le_bytes(self.color.to_rgba());
        [
            x,
            y,
            rx,
            ry,
            angle,
            pair(color, self.width),
            pair(self.label, kind),
            pair(self.arc[0] as u32, self.arc[1] as u32),
        ]
    }

    /// Whether it is an arc that ends where it starts.
    pub(crate) fn is_nothing(&self) -> bool {
        self.extent == Extent::Nothing
    }

    /// `None` if it is whole, or nothing.
    #[inline(always)]
    pub(crate) fn sweep(&self) -> Option<Sweep> {
        (self.extent == Extent::Part).then(|| Sweep::new(self.arc))
    }

    /// Which pixels are lit.
    pub const fn paint(&self) -> Paint {
        self.paint
    }

    /// The outline's width, in pixels.
    pub const fn width(&self) -> u32 {
        self.width
    }

    /// The colour.
    pub const fn color(&self) -> Color {
        self.color
    }

    /// The label, if one was set.
    pub const fn label(&self) -> Option<u32> {
        if self.has_label { Some(self.label) } else { None }
    }

    /// Checks that the ellipse can be drawn.
    ///
    /// # Errors
    /// A number is not finite, a radius is out of range, or an outline's width is zero.
    #[inline(always)]
    pub fn validate(&self) -> Result<(), InvalidEllipse> {
        if ![self.x, self.y, self.rx, self.ry, self.angle].iter().all(|value| value.is_finite()) {
            Err(InvalidEllipse::NotFinite)
        } else if self.extent == Extent::NotFinite {
            Err(InvalidEllipse::ArcNotFinite)
        } else if self.rx < 0.0 || self.ry < 0.0 {
            Err(InvalidEllipse::NegativeRadius)
        } else if self.rx > Self::MAX_RADIUS || self.ry > Self::MAX_RADIUS {
            Err(InvalidEllipse::RadiusTooLarge)
        } else if self.width == 0 && self.paint == Paint::Outline {
            Err(InvalidEllipse::ZeroWidth)
        } else {
            Ok(())
        }
    }

    /// Whether [`validate`](Self::validate) passes, found without a branch.
    #[inline(always)]
    #[expect(
        clippy::needless_bitwise_bool,
        clippy::manual_range_contains,
        reason = "branches cost more than they spare"
    )]
    pub(crate) fn is_valid(&self) -> bool {
        let is_in_range = |radius: f64| (radius >= 0.0) & (radius <= Self::MAX_RADIUS);
        // Zero times a number is zero, unless that is infinite or NaN.
        let is_finite = 0.0 * self.x + 0.0 * self.y + 0.0 * self.angle == 0.0;
        is_finite
            & is_in_range(self.rx)
            & is_in_range(self.ry)
            & ((self.width != 0) | (self.paint != Paint::Outline))
            & (self.extent != Extent::NotFinite)
    }
}
