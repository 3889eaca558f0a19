//! The image of an ellipse when its picture is moved or resized.

use super::Ellipse;
use super::sine::sin_cos;

impl Ellipse {
    /// Moves the ellipse by `dx` and `dy`.
    pub const fn translated(self, dx: f64, dy: f64) -> Self {
        self.with_center(self.center().0 + dx, self.center().1 + dy)
    }

    /// Its image in a picture that is resized by `kx` across and `ky` down. Both must be above zero.
    /// The picture's corner stays, so x becomes (x + 0.5) kx - 0.5. An outline keeps its width.
    ///
    /// ```
    /// let small = ellipsograph::Ellipse::circle(9.5, 19.5, 8.0).resized(0.5, 0.25);
    /// assert_eq!((small.center(), small.radii()), ((4.5, 4.5), (4.0, 2.0)));
    /// ```
    #[inline(always)]
    pub fn resized(self, kx: f64, ky: f64) -> Self {
        let ((x, y), (rx, ry)) = (self.center(), self.radii());
        let shape = if kx == ky {
            self.with_radii(rx * kx, ry * ky)
        } else {
            self.stretched(|x, y| (x * kx, y * ky))
        };
        shape.with_center(x * kx + (kx - 1.0) / 2.0, y * ky + (ky - 1.0) / 2.0)
    }

    /// Its shape as `lengths` scales it along x and along y. The centre stays as it is.
    #[inline(always)]
    pub(crate) fn stretched(self, lengths: impl Fn(f64, f64) -> (f64, f64)) -> Self {
        let ((rx, ry), (sin, cos)) = (self.radii(), sin_cos(self.angle()));
        // The images of its two half axes.
        let ((ux, uy), (vx, vy)) = (lengths(rx * cos, rx * sin), lengths(-ry * sin, ry * cos));
        let image = if rx == ry || sin == 0.0 || cos == 0.0 {
            let (rx, ry) = if sin == 0.0 { lengths(rx, ry) } else { lengths(ry, rx) };
            self.with_radii(rx, ry).with_angle(0.0)
        } else {
            let ((long, short), degrees) = principal_axes((ux, uy), (vx, vy));
            self.with_radii(long, short).with_angle(degrees)
        };
        let Some((start, end)) = self.arc() else { return image };
        // Each point's t grows by the same amount, which is the turn less the new angle.
        let phase = libm::atan2(uy - vx, ux + vy).to_degrees() - image.angle();
        image.with_arc(start + phase, end + phase)
    }
}

/// The radii, the longer first, and the angle of the ellipse whose points are u cos t + v sin t.
#[inline(always)]
pub(super) fn principal_axes((ux, uy): (f64, f64), (vx, vy): (f64, f64)) -> ((f64, f64), f64) {
    // The map from the unit circle is a turn plus a reflection. Their sizes add up to the long radius,
    // and their angles lie either side of it.
    let (turn, reflection) = ((ux + vy, uy - vx), (ux - vy, uy + vx));
    let long = size(turn).midpoint(size(reflection));
    let short = (ux * vy - uy * vx).abs() / long.max(f64::MIN_POSITIVE);
    ((long, short), mean_angle(turn, reflection))
}

/// Halfway between the angles of two vectors, in degrees.
#[inline(always)]
fn mean_angle(one: (f64, f64), other: (f64, f64)) -> f64 {
    // Their complex product has the sum of the angles, but for a whole turn.
    let (x, y) = (one.0 * other.0 - one.1 * other.1, one.0 * other.1 + one.1 * other.0);
    let is_past_half = (one.1 * other.1 > 0.0) & (one.1.is_sign_negative() != y.is_sign_negative());
    // The tangent of a quarter of an acute angle is so small that `atan` need not branch.
    let radius = size(one) * size(other);
    let tangent =
        y / (radius + x.abs() + (2.0 * radius * (radius + x.abs())).sqrt()).max(f64::MIN_POSITIVE);
    let near = 2.0 * libm::atan(tangent).to_degrees();
    let mean = [near, 90.0_f64.copysign(y) - near][usize::from(x < 0.0)];
    mean + 180.0_f64.copysign(one.1) * f64::from(is_past_half)
}

#[inline]
fn size((x, y): (f64, f64)) -> f64 {
    (x * x + y * y).sqrt()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_mean_angle_is_that_of_two_arc_tangents() {
        let rng = &mut fastrand::Rng::with_seed(1);
        for round in 0..100_000 {
            let mut next = || if round % 2 == 0 { rng.f64() - 0.5 } else { rng.i8(-2..=2).into() };
            let [one, other] = [(); 2].map(|()| (next(), next()));
            let [first, second] = [one, other].map(|(x, y)| libm::atan2(y, x).to_degrees());
            let error = (mean_angle(one, other) - first.midpoint(second)).abs();
            // An angle of half a turn may count either way.
            let is_on_axis = one.1 * other.1 == 0.0;
            let is_right = error < 1e-12 || (is_on_axis && (error - 180.0).abs() < 1e-12);
            assert!(is_right || size(one) * size(other) == 0.0, "{one:?} and {other:?}");
        }
    }
}
