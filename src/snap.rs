//! Snapping: from an ellipse in floating point to a conic in integers.
//!
//! This is the only rounding that decides a pixel. Every back end starts from its result.

use crate::{Canvas, Ellipse, Paint};

/// Lengths are snapped to this many units a pixel.
pub(crate) const UNIT: i64 = 256;

/// The curve `syy x² - 2 sxy x y + sxx y² = sxx syy - sxy²` about its centre,
/// within `x² <= sxx` and `y² <= syy`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Conic {
    /// The centre, in units from the canvas's first pixel.
    pub x: i64,
    pub y: i64,
    /// Square units, at most 2^52.
    pub sxx: i64,
    pub syy: i64,
    pub sxy: i64,
}

impl Conic {
    #[inline]
    pub fn determinant(&self) -> i128 {
        product(self.sxx, self.syy) - product(self.sxy, self.sxy)
    }

    /// The decision variable F, negative inside, at a point in units from the centre.
    #[inline]
    pub fn decision(&self, x: i64, y: i64) -> i128 {
        product(self.syy, x * x) - product(self.sxy, 2 * x * y) + product(self.sxx, y * y)
            - self.determinant()
    }

    /// Half of ∂F/∂x at a point in units from the centre.
    #[inline]
    pub fn slope_x(&self, x: i64, y: i64) -> i128 {
        product(self.syy, x) - product(self.sxy, y)
    }

    /// The conic with x and y exchanged.
    #[inline]
    pub fn transposed(&self) -> Self {
        Self { x: self.y, y: self.x, sxx: self.syy, syy: self.sxx, sxy: self.sxy }
    }
}

#[inline]
pub(crate) fn product(left: i64, right: i64) -> i128 {
    i128::from(left) * i128::from(right)
}

/// What a snapped ellipse lights, with the width resolved against the radii.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stroke {
    /// An outline of width 1.
    Hairline,
    /// A wider outline, which leaves out the fill of the ellipse this many units smaller.
    Ring(i64),
    Fill,
    Interior,
}

/// An ellipse with its centre and radii in units.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Snapped {
    /// The centre, from the canvas's first pixel.
    pub x: i64,
    pub y: i64,
    pub a: i64,
    pub b: i64,
    pub degrees: f64,
    pub stroke: Stroke,
}

impl Snapped {
    /// Whether the centre and the radii are whole pixels.
    #[inline(always)]
    pub fn is_whole(&self) -> bool {
        (self.x | self.y | self.a | self.b) % UNIT == 0
    }

    #[inline]
    pub fn conic(&self) -> Conic {
        self.inset_conic(0)
    }

    /// The conic whose radii are `inset` units shorter.
    #[inline]
    pub fn inset_conic(&self, inset: i64) -> Conic {
        let (aa, bb) = ((self.a - inset).pow(2), (self.b - inset).pow(2));
        if self.degrees == 0.0 {
            return Conic { x: self.x, y: self.y, sxx: aa, syy: bb, sxy: 0 };
        }
        let half_turn = 0.0..180.0;
        let degrees = match self.degrees {
            // The remainder is slow, and most angles do not need it.
            degrees if half_turn.contains(&degrees) => degrees,
            degrees => degrees.rem_euclid(half_turn.end),
        };
        let (sin, cos) = libm::sincos(degrees.to_radians());
        let (aa, bb) = (aa as f64, bb as f64);
        let sxx = (aa * cos * cos + bb * sin * sin).round_ties_even() as i64;
        let syy = (aa * sin * sin + bb * cos * cos).round_ties_even() as i64;
        let mut sxy = ((aa - bb) * cos * sin).round_ties_even() as i64;
        if product(sxy, sxy) > product(sxx, syy) {
            sxy = sxy.signum() * product(sxx, syy).isqrt() as i64;
        }
        Conic { x: self.x, y: self.y, sxx, syy, sxy }
    }
}

/// Snaps ellipses into the frame of one canvas.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Snapper([Axis; 2]);

#[derive(Clone, Copy, Debug)]
struct Axis {
    /// The first pixel, in units.
    origin: i128,
    /// The same, clamped to where any [`MODEST`] centre is far from the canvas either way.
    modest_origin: i64,
    /// The canvas's side, in units.
    side: i64,
}

/// Up to this many units, [`round_even`] works.
const MODEST: f64 = (1u64 << 51) as f64;
/// Further from a canvas, in units, than any ellipse reaches, with room to add to it.
const FAR: i128 = 1 << 60;

impl Axis {
    /// A centre in units from the first pixel, if it is within `reach` of the canvas.
    #[inline(always)]
    fn centre(&self, pixels: f64, reach: i64) -> Option<i64> {
        let units = pixels * UNIT as f64;
        let centre = if units.abs() < MODEST {
            round_even(units) - self.modest_origin
        } else {
            self.distant_centre(units)
        };
        (-reach..self.side + reach).contains(&centre).then_some(centre)
    }

    #[cold]
    fn distant_centre(&self, units: f64) -> i64 {
        (units.round_ties_even() as i128).saturating_sub(self.origin).clamp(-FAR, FAR) as i64
    }
}

impl Snapper {
    pub fn new(canvas: &Canvas) -> Self {
        Self::at(canvas.first_pixel(), [canvas.width(), canvas.height()])
    }

    pub fn at(first_pixel: [i128; 2], size: [u32; 2]) -> Self {
        Self([0, 1].map(|axis| {
            let origin = first_pixel[axis] * i128::from(UNIT);
            Axis {
                origin,
                modest_origin: origin.clamp(-FAR, FAR) as i64,
                side: i64::from(size[axis]) * UNIT,
            }
        }))
    }

    /// Snaps a valid ellipse, unless it is too far from the canvas to light any of it.
    #[inline(always)]
    pub fn snap(&self, ellipse: &Ellipse) -> Option<Snapped> {
        let ((x, y), (rx, ry)) = (ellipse.center(), ellipse.radii());
        let (a, b) = (round_even(rx * UNIT as f64), round_even(ry * UNIT as f64));
        let reach = a.max(b) + UNIT;
        let (y, x) = (self.0[1].centre(y, reach)?, self.0[0].centre(x, reach)?);
        let inset = i64::from(ellipse.width()) * UNIT;
        let stroke = match ellipse.paint() {
            Paint::Outline if inset == UNIT => Stroke::Hairline,
            Paint::Outline if inset <= a.min(b) => Stroke::Ring(inset),
            Paint::Outline | Paint::Fill => Stroke::Fill,
            Paint::Interior => Stroke::Interior,
        };
        Some(Snapped { x, y, a, b, degrees: ellipse.angle(), stroke })
    }
}

/// Rounds a [`MODEST`] number half to even, several times faster than the standard
/// library's rounding and conversion.
#[inline(always)]
fn round_even(value: f64) -> i64 {
    // Near this number an `f64` counts in ones, so the addition does the rounding.
    const WHOLE: f64 = 3.0 * MODEST;
    (value + WHOLE).to_bits() as i64 - WHOLE.to_bits() as i64
}
