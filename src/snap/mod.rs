//! Snapping: from an ellipse in floating point to a conic in integers.
//!
//! This is the only rounding that decides a pixel. Every back end starts from its result.

pub(crate) mod ends;
pub(crate) mod quadrants;
pub(crate) mod quarter;
mod turn;

use std::ops::Range;

use self::ends::Ends;
use self::quarter::Offset;
pub(crate) use self::turn::Turn;
use crate::scene::sweep::Sweep;
use crate::scene::{Canvas, Ellipse, Paint};

/// Rows or columns, from the canvas's first pixel. Empty when `start >= end`.
pub(crate) type Span = Range<i32>;

/// Lengths are snapped to this many units a pixel.
pub(crate) const UNIT: i64 = 256;
/// Units from one sample to the next, and from a pixel's first sample to its centre.
pub(crate) const SAMPLE_STEP: i64 = 16;
pub(crate) const SAMPLE_OFFSET: i64 = 120;

/// The curve `syy x² - 2 sxy x y + sxx y² = sxx syy - sxy²` about its centre,
/// within `x² <= sxx` and `y² <= syy`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Conic {
    /// The centre, in units from the canvas's first pixel.
    pub x: i64,
    pub y: i64,
    /// Square units, below 2^53.
    pub sxx: i64,
    pub syy: i64,
    pub sxy: i64,
    /// Half the bounding box: the roots of `sxx` and `syy`.
    pub reach: [Offset; 2],
}

impl Conic {
    #[inline(always)]
    fn new(x: i64, y: i64, [sxx, syy, sxy]: [i64; 3]) -> Self {
        Self { x, y, sxx, syy, sxy, reach: [Offset::sqrt(sxx), Offset::sqrt(syy)] }
    }

    /// The quarters at which its bounding box starts and ends, along x and along y.
    #[inline(always)]
    pub fn bounds(&self) -> [[i32; 2]; 2] {
        [self.reach[0].around(self.x), self.reach[1].around(self.y)]
    }

    /// The samples within its bounding box, along x and along y.
    #[inline(always)]
    pub fn samples(&self) -> [Span; 2] {
        [self.reach[0].samples_around(self.x), self.reach[1].samples_around(self.y)]
    }

    #[inline]
    pub fn determinant(&self) -> i128 {
        product(self.sxx, self.syy) - product(self.sxy, self.sxy)
    }

    #[inline]
    pub fn rounded_determinant(&self) -> f64 {
        to_float(self.determinant())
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
        let reach = [self.reach[1], self.reach[0]];
        Self { x: self.y, y: self.x, sxx: self.syy, syy: self.sxx, sxy: self.sxy, reach }
    }
}

#[inline]
pub(crate) fn product(left: i64, right: i64) -> i128 {
    i128::from(left) * i128::from(right)
}

/// For less than 2^116. It takes two halves, because converting an `i128` is a slow library call.
#[inline]
pub(crate) fn to_float(value: i128) -> f64 {
    let (high, low) = ((value >> 53) as i64, (value & ((1 << 53) - 1)) as i64);
    high as f64 * (1u64 << 53) as f64 + low as f64
}

/// What a snapped ellipse lights, with the width resolved against the radii.
///
/// On a sampled canvas there are only interiors and rings, and a ring is the difference of
/// two interiors.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stroke {
    /// An outline of width 1.
    Hairline,
    /// A wider outline, which leaves out the fill of the ellipse this many units smaller. Only
    /// an arc can be so wide that there is none.
    Ring(i32),
    Fill,
    Interior,
}

impl Stroke {
    /// Whether it has no hole.
    #[inline]
    pub fn is_solid(self) -> bool {
        matches!(self, Self::Fill | Self::Interior)
    }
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
    /// How much longer `a` and `b` are than the ellipse's own radii.
    pub growth: i64,
    /// For an arc or a sector.
    pub sweep: Option<Sweep>,
}

impl Snapped {
    /// Whether the centre and the radii are whole pixels.
    #[inline(always)]
    pub fn is_on_pixels(&self) -> bool {
        (self.x | self.y | self.a | self.b) % UNIT == 0
    }

    /// The curve, and for a ring the one that bounds its hole.
    #[inline(always)]
    pub fn conics(&self) -> (Conic, Option<Conic>) {
        self.conics_with(Turn::new(self.degrees))
    }

    /// The ellipse's [`conics`](Self::conics), for a caller that already has the `turn` of its angle.
    #[inline(always)]
    pub fn conics_with(&self, turn: Turn) -> (Conic, Option<Conic>) {
        let inner = match self.stroke {
            Stroke::Ring(inset) if self.a.min(self.b) >= inset.into() => {
                Some(self.inset_conic(inset.into(), turn))
            }
            _ => None,
        };
        (self.inset_conic(0, turn), inner)
    }

    #[inline(always)]
    pub fn ends(&self) -> Option<Ends> {
        Some(Ends::new(self, self.sweep?))
    }

    /// The conic whose radii are `inset` units shorter.
    #[inline(always)]
    fn inset_conic(&self, inset: i64, turn: Turn) -> Conic {
        let (aa, bb) = ((self.a - inset).pow(2), (self.b - inset).pow(2));
        if self.degrees == 0.0 {
            return Conic::new(self.x, self.y, [aa, bb, 0]);
        }
        let (aa, bb) = (aa as f64, bb as f64);
        let [sxx, syy, mut sxy] =
            turn.estimated(aa, bb).unwrap_or_else(|| turn::defined(aa, bb, self.degrees));
        if product(sxy, sxy) > product(sxx, syy) {
            sxy = sxy.signum() * product(sxx, syy).isqrt() as i64;
        }
        Conic::new(self.x, self.y, [sxx, syy, sxy])
    }
}

/// Snaps ellipses into the frame of one canvas.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Snapper {
    axes: [Axis; 2],
    is_sampled: bool,
}

#[derive(Clone, Copy, Debug)]
struct Axis {
    /// The first pixel, in units.
    origin: i128,
    /// The first pixel, clamped to where any [`MODEST`] centre is far from the canvas either way.
    modest_origin: i64,
    /// The canvas's side, in units.
    side: i64,
}

/// Up to this many units, [`round_even`] works.
const MODEST: f64 = (1u64 << 51) as f64;
/// Near this number an `f64` counts in ones, so adding it rounds.
const WHOLE: f64 = 3.0 * MODEST;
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
        Self::sized(canvas, [canvas.width(), canvas.height()])
    }

    /// For `canvas`, as if it had this `size`.
    pub fn sized(canvas: &Canvas, size: [u32; 2]) -> Self {
        let axes = [0, 1].map(|axis| {
            let origin = canvas.first_pixel()[axis] * i128::from(UNIT);
            Axis {
                origin,
                modest_origin: origin.clamp(-FAR, FAR) as i64,
                side: i64::from(size[axis]) * UNIT,
            }
        });
        Self { axes, is_sampled: canvas.is_sampled() }
    }

    /// A short cut for the commonest case: the centre, from the first pixel, and the radii of
    /// an unrotated hairline whose numbers are whole and at most `most`.
    #[inline(always)]
    pub fn whole_hairline(&self, ellipse: &Ellipse, most: [f64; 4]) -> Option<[i64; 4]> {
        let ((x, y), (rx, ry)) = (ellipse.center(), ellipse.radii());
        if ellipse.angle() != 0.0 {
            return None;
        }
        // One branch is faster than ten.
        let mut is_plain =
            (ellipse.paint() == Paint::Outline) & (ellipse.width() == 1) & ellipse.is_whole();
        for (value, most) in [x, y, rx, ry].into_iter().zip(most) {
            is_plain &= (value + WHOLE - WHOLE == value) & (value.abs() <= most);
        }
        let [left, top] = self.axes.map(|axis| axis.modest_origin >> UNIT.ilog2());
        is_plain
            .then(|| [round_even(x) - left, round_even(y) - top, round_even(rx), round_even(ry)])
    }

    /// Snaps a valid ellipse, unless it is too far from the canvas to light any of it, or is an
    /// arc of no length.
    #[inline(always)]
    pub fn snap(&self, ellipse: &Ellipse) -> Option<Snapped> {
        let ((x, y), (rx, ry)) = (ellipse.center(), ellipse.radii());
        let (a, b) = (round_even(rx * UNIT as f64), round_even(ry * UNIT as f64));
        let reach = a.max(b) + UNIT;
        let (y, x) = (self.axes[1].centre(y, reach)?, self.axes[0].centre(x, reach)?);
        let sweep = if ellipse.is_whole() { None } else { Some(ellipse.sweep()?) };
        // Every width over the greatest radius lights the same.
        let inset = i64::from(ellipse.width().min(1 << 22)) * UNIT;
        let (growth, stroke) = match (ellipse.paint(), self.is_sampled) {
            (Paint::Outline, false) if inset == UNIT => (0, Stroke::Hairline),
            (Paint::Outline, false) if inset <= a.min(b) || sweep.is_some() => {
                (0, Stroke::Ring(inset as i32))
            }
            (Paint::Outline | Paint::Fill, false) => (0, Stroke::Fill),
            (Paint::Interior, _) => (0, Stroke::Interior),
            // Smooth outlines and fills reach half a pixel past the curve, as their plain pixels do.
            (Paint::Outline, true) if inset < a.min(b) + UNIT / 2 => {
                (UNIT / 2, Stroke::Ring(inset as i32))
            }
            (Paint::Outline | Paint::Fill, true) => (UNIT / 2, Stroke::Interior),
        };
        Some(Snapped {
            x,
            y,
            a: a + growth,
            b: b + growth,
            degrees: ellipse.angle(),
            stroke,
            growth,
            sweep,
        })
    }
}

/// Rounds a [`MODEST`] number half to even, several times faster than the standard
/// library's rounding and conversion.
#[inline(always)]
pub(crate) fn round_even(value: f64) -> i64 {
    (value + WHOLE).to_bits() as i64 - WHOLE.to_bits() as i64
}
