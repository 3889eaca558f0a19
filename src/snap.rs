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
        let sxx = round_even(aa * cos * cos + bb * sin * sin) as i64;
        let syy = round_even(aa * sin * sin + bb * cos * cos) as i64;
        let mut sxy = round_even((aa - bb) * cos * sin) as i64;
        if product(sxy, sxy) > product(sxx, syy) {
            sxy = sxy.signum() * product(sxx, syy).isqrt() as i64;
        }
        Conic { x: self.x, y: self.y, sxx, syy, sxy }
    }
}

/// Snaps ellipses into the frame of one canvas.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Snapper {
    /// Per axis, the first pixel in units, as the nearest `f64` and what that misses.
    /// Subtracting them in turn is exact for every centre near the canvas.
    origin: [(f64, f64); 2],
    /// Per axis, half the canvas's side in units.
    half_side: [f64; 2],
}

impl Snapper {
    pub fn new(canvas: &Canvas) -> Self {
        Self::at(canvas.first_pixel(), [canvas.width(), canvas.height()])
    }

    pub fn at(first_pixel: [i128; 2], size: [u32; 2]) -> Self {
        let origin = first_pixel.map(|pixel| {
            let units = pixel * i128::from(UNIT);
            let nearest = units as f64;
            (nearest, (units - nearest as i128) as f64)
        });
        let half_side = size.map(|side| f64::from(side) * UNIT as f64 / 2.0);
        Self { origin, half_side }
    }

    /// Snaps a valid ellipse, unless it is too far from the canvas to light any of it.
    #[inline]
    pub fn snap(&self, ellipse: &Ellipse) -> Option<Snapped> {
        let units = |pixels: f64| round_even(pixels * UNIT as f64);
        let ((x, y), (rx, ry)) = (ellipse.center(), ellipse.radii());
        let x = units(x) - self.origin[0].0 - self.origin[0].1;
        let y = units(y) - self.origin[1].0 - self.origin[1].1;
        let (a, b) = (units(rx) as i64, units(ry) as i64);
        let reach = (a.max(b) + UNIT) as f64;
        let is_near = |centre: f64, half_side: f64| (centre - half_side).abs() <= half_side + reach;
        if !(is_near(x, self.half_side[0]) && is_near(y, self.half_side[1])) {
            return None;
        }
        let inset = i64::from(ellipse.width()) * UNIT;
        let stroke = match ellipse.paint() {
            Paint::Outline if inset == UNIT => Stroke::Hairline,
            Paint::Outline if inset <= a.min(b) => Stroke::Ring(inset),
            Paint::Outline | Paint::Fill => Stroke::Fill,
            Paint::Interior => Stroke::Interior,
        };
        Some(Snapped { x: x as i64, y: y as i64, a, b, degrees: ellipse.angle(), stroke })
    }
}

/// `f64::round_ties_even`, which on baseline x86-64 is a library call.
#[inline]
fn round_even(value: f64) -> f64 {
    // From here up every `f64` is whole, so adding it rounds the fraction away.
    const WHOLE: f64 = (1u64 << 52) as f64;
    if value.abs() < WHOLE { (value.abs() + WHOLE - WHOLE).copysign(value) } else { value }
}
