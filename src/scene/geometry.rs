//! An ellipse as a figure in the plane, apart from its pixels.

use std::ops::RangeInclusive;

use super::sine::{rotated, sin_cos};
use super::{Ellipse, Paint};
use crate::error::InvalidEllipse;

/// How far a matrix may be from symmetric and semidefinite, over its trace. An `f32` rounds so.
const ROUNDING: f64 = 1e-6;

/// A coordinate rounded to 1/256 of a pixel, as a centre is before it is drawn. Whole pixels can then
/// be added to it without changing how it rounds.
pub(crate) fn on_grid(at: f64) -> f64 {
    at.trunc() + (at.fract() * 256.0).round_ties_even() / 256.0
}

impl Ellipse {
    /// The contour of a normal distribution at so many standard deviations from its `mean`.
    /// It holds the share 1 - exp(-`sigmas`² / 2) of the distribution.
    ///
    /// ```
    /// use ellipsograph::Ellipse;
    ///
    /// let cloud = Ellipse::from_covariance((5.0, 5.0), [[4.0, 0.0], [0.0, 9.0]], 2.0)?;
    /// assert_eq!((cloud.radii(), cloud.angle()), ((6.0, 4.0), 90.0));
    /// # Ok::<(), ellipsograph::InvalidEllipse>(())
    /// ```
    ///
    /// # Errors
    /// A number is not finite, `sigmas` is negative, or the matrix is not symmetric or not positive
    /// semidefinite.
    pub fn from_covariance(
        (x, y): (f64, f64),
        [[xx, xy], [yx, yy]]: [[f64; 2]; 2],
        sigmas: f64,
    ) -> Result<Self, InvalidEllipse> {
        let (middle, spread) = (xx.midpoint(yy), libm::hypot(xx.midpoint(-yy), xy.midpoint(yx)));
        let slack = 2.0 * ROUNDING * middle.abs();
        if ![x, y, xx, xy, yx, yy, sigmas].iter().all(|number| number.is_finite()) {
            Err(InvalidEllipse::NotFinite)
        } else if sigmas < 0.0 {
            Err(InvalidEllipse::NegativeRadius)
        } else if (xy - yx).abs() > slack {
            Err(InvalidEllipse::NotSymmetric)
        } else if middle - spread < -slack {
            Err(InvalidEllipse::NotSemidefinite)
        } else {
            let radius = |variance: f64| sigmas * variance.max(0.0).sqrt();
            let degrees = libm::atan2(xy + yx, xx - yy).to_degrees() / 2.0;
            Ok(Self::new(x, y, radius(middle + spread), radius(middle - spread))
                .with_angle(degrees))
        }
    }

    /// The range of x and of y that the curve spans, or the arc or sector if it is one. No lit pixel
    /// is more than one pixel outside these. A smooth arc is cut along the rays from its centre, so on a
    /// thin ellipse it can cover samples further out.
    ///
    /// ```
    /// let [x, y] = ellipsograph::Ellipse::new(10.0, 20.0, 5.0, 2.0).bounds();
    /// assert_eq!((x, y), (5.0..=15.0, 18.0..=22.0));
    /// ```
    pub fn bounds(&self) -> [RangeInclusive<f64>; 2] {
        let (centre, sides) = (<[f64; 2]>::from(self.center()), self.side_ends());
        let curve = self.offsets();
        let whole = if sides.is_some() { self.with_arc(0.0, 360.0).offsets() } else { curve };
        [0, 1].map(|axis| {
            let ends = sides.iter().flatten().flatten().map(|end| end[axis]);
            let least = ends.clone().fold(curve[axis][0], f64::min).max(whole[axis][0]);
            let most = ends.fold(curve[axis][1], f64::max).min(whole[axis][1]);
            centre[axis] + least..=centre[axis] + most
        })
    }

    /// For a sector or a wide arc: how far in and how far out each of its two straight sides must be
    /// counted, as offsets from the centre.
    fn side_ends(&self) -> Option<[[[f64; 2]; 2]; 2]> {
        let ((start, end), (rx, ry)) = (self.arc().filter(|_| !self.is_whole())?, self.radii());
        let width = match self.paint() {
            Paint::Outline if self.width() <= 1 => return None,
            Paint::Outline => f64::from(self.width()),
            _ => f64::INFINITY,
        };
        // Snapping rounds a squared radius to (1/256 pixel)². On a needle that error is a large share of
        // the squared thickness, and a side can grow by the same share. The cap keeps a segment's finite.
        let lengthening = (256.0 * rx.min(ry)).powi(-2).min(1e9);
        Some([start, end].map(|degrees| {
            let (sin, cos) = sin_cos(degrees);
            let (x, y) = (rx * cos, ry * sin);
            // `inner` and `outer` are shares of the way to the curve. Lit pixels may lie one pixel beyond
            // the bounds, so those stop a pixel short of the hole, and ignore a growth of under half a pixel.
            let pixel = libm::hypot(x, y).recip();
            let has_hole = rx.min(ry) > width;
            let inner = if has_hole {
                libm::hypot(x / (rx - width), y / (ry - width)).recip() + pixel
            } else {
                0.0
            };
            let outer = if lengthening > pixel / 2.0 { 1.0 + lengthening } else { inner };
            [inner, outer].map(|share| rotated([share * x, share * y], sin_cos(self.angle())))
        }))
    }

    /// For x and for y, the least and the greatest offset from the centre along the curve or the arc.
    fn offsets(&self) -> [[f64; 2]; 2] {
        let (rx, ry) = self.radii();
        let (sin, cos) = sin_cos(self.angle());
        [(rx * cos, -ry * sin), (rx * sin, ry * cos)].map(|(along, across)| {
            // The offset is `reach` times the cosine of t less `peak`.
            let reach = (along * along + across * across).sqrt();
            let Some((start, end)) = self.arc().filter(|_| !self.is_whole()) else {
                return [-reach, reach];
            };
            let farthest = |peak: f64| {
                let is_on_arc = (peak - start).rem_euclid(360.0) <= (end - start).rem_euclid(360.0);
                let [first, last] = [start, end].map(|t| libm::cos((t - peak).to_radians()));
                reach * if is_on_arc { 1.0 } else { first.max(last) }
            };
            let peak = libm::atan2(across, along).to_degrees();
            [-farthest(peak + 180.0), farthest(peak)]
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_bounds_of_a_part_are_its_own() {
        let rounded = |ellipse: Ellipse| {
            ellipse.bounds().map(|span| (span.start().round(), span.end().round()))
        };
        let ellipse = Ellipse::new(0.0, 0.0, 100.0, 20.0);
        assert_eq!(rounded(ellipse.with_angle(90.0)), [(-20.0, 20.0), (-100.0, 100.0)]);
        let arc = ellipse.with_arc(-30.0, 60.0);
        assert_eq!(rounded(arc), [(50.0, 100.0), (-10.0, 17.0)]);
        assert_eq!(rounded(arc.with_paint(Paint::Fill)), [(0.0, 100.0), (-10.0, 17.0)]);
    }

    #[test]
    fn a_matrix_that_is_no_covariance_is_refused() {
        let fault = |matrix, sigmas| Ellipse::from_covariance((0.0, 0.0), matrix, sigmas).err();
        assert_eq!(fault([[1.0, 1.0], [1.0, 1.0]], 1.0), None);
        assert_eq!(fault([[1.0, 0.5], [0.0, 1.0]], 1.0), Some(InvalidEllipse::NotSymmetric));
        assert_eq!(fault([[1.0, 2.0], [2.0, 1.0]], 1.0), Some(InvalidEllipse::NotSemidefinite));
        assert_eq!(fault([[f64::NAN; 2]; 2], 1.0), Some(InvalidEllipse::NotFinite));
        assert_eq!(fault([[0.0; 2]; 2], -1.0), Some(InvalidEllipse::NegativeRadius));
    }
}
