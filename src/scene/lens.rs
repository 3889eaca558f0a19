//! What a view does to each ellipse on its way to a back end.

use std::f64::consts::FRAC_PI_2;

use super::sine::{rotated, sin_cos};
use super::{Ellipse, Paint};

/// A disc of this radius holds the pixel centre nearest to its own.
pub(crate) const SURE_RADIUS: f64 = 0.75;

/// Maps the scene to the zoomed scene, whose pixels a canvas then crops. Both have the same corner of
/// pixel (0, 0) for their fixed point. A pan only moves the crop, and so changes no pixel.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Lens {
    /// Pixels for each unit of the scene.
    pub scale: f64,
    /// Pixels for each pixel of an outline's width.
    pub width_scale: f64,
    pub is_y_up: bool,
    pub keeps_specks: bool,
    /// The middle of the view, in the zoomed scene. Only an oversized ellipse depends on it.
    pub focus: [f64; 2],
}

// Its numbers are finite.
impl Eq for Lens {}

impl Lens {
    pub fn is_identity(&self) -> bool {
        self.scale == 1.0 && self.width_scale == 1.0 && !self.is_y_up
    }

    #[inline]
    pub fn zoomed(&self, (x, y): (f64, f64)) -> [f64; 2] {
        let zoomed = |at: f64| {
            if self.scale == 1.0 {
                at
            } else {
                ((at + 0.5) * self.scale - 0.5).clamp(f64::MIN, f64::MAX)
            }
        };
        [zoomed(x), zoomed(if self.is_y_up { -y } else { y })]
    }

    pub fn unzoomed(&self, point: [f64; 2]) -> (f64, f64) {
        let [x, y] =
            point.map(|at| if self.scale == 1.0 { at } else { (at + 0.5) / self.scale - 0.5 });
        (x, if self.is_y_up { -y } else { y })
    }

    /// A valid `ellipse` in the zoomed scene, where it is valid too.
    #[inline]
    pub fn apply(&self, ellipse: &Ellipse) -> Ellipse {
        let ([x, y], (rx, ry)) = (self.zoomed(ellipse.center()), ellipse.radii());
        let (rx, ry) = (rx * self.scale, ry * self.scale);
        let mut zoomed = ellipse.with_center(x, y).with_radii(rx, ry);
        if self.is_y_up {
            zoomed = zoomed.mirrored();
        }
        if self.width_scale != 1.0 {
            zoomed = zoomed
                .with_width(((f64::from(ellipse.width()) * self.width_scale + 0.5) as u32).max(1));
        }
        if self.keeps_specks && self.scale < 1.0 {
            zoomed = visible(zoomed);
        }
        if rx.max(ry) > Ellipse::MAX_RADIUS { shrunk(&zoomed, self.focus) } else { zoomed }
    }
}

/// `ellipse`, changed if it might otherwise light no pixel.
#[inline]
fn visible(mut ellipse: Ellipse) -> Ellipse {
    let (rx, ry) = ellipse.radii();
    if ellipse.paint() == Paint::Interior && (rx.min(ry) < SURE_RADIUS || !ellipse.is_whole()) {
        ellipse = ellipse.with_paint(Paint::Fill);
    }
    if rx.max(ry) < SURE_RADIUS && ellipse.sweep().is_some() {
        ellipse.with_arc(0.0, 360.0)
    } else {
        ellipse
    }
}

/// An oversized `ellipse`, shrunk to the radius limit about a point that keeps its looks near `focus`:
/// the nearest point of its curve, unless `focus` is deep inside.
#[cold]
fn shrunk(ellipse: &Ellipse, focus: [f64; 2]) -> Ellipse {
    let ((x, y), (rx, ry), (sin, cos)) =
        (ellipse.center(), ellipse.radii(), sin_cos(ellipse.angle()));
    let factor = Ellipse::MAX_RADIUS / rx.max(ry);
    let [u, v] = rotated([focus[0] - x, focus[1] - y], (-sin, cos));
    let on_curve = nearest_on_curve([rx, ry], [u, v]);
    let (reach, depth) =
        (libm::hypot(u / rx, v / ry), libm::hypot(u - on_curve[0], v - on_curve[1]));
    let fixed = match (reach < 1.0 && depth > factor * rx.min(ry) / 2.0, reach < factor / 2.0) {
        (false, _) => on_curve,
        (true, true) => [0.0; 2],
        (true, false) => [u, v],
    };
    let [right, down] = rotated(fixed.map(|length| length * (1.0 - factor)), (sin, cos));
    let radius = |length: f64| (length * factor).min(Ellipse::MAX_RADIUS);
    ellipse.with_center(x + right, y + down).with_radii(radius(rx), radius(ry))
}

/// The point of an unturned ellipse about (0, 0) that is nearest to (`u`, `v`), found by bisection.
fn nearest_on_curve([a, b]: [f64; 2], [u, v]: [f64; 2]) -> [f64; 2] {
    let (mut low, mut high) = (0.0, FRAC_PI_2);
    for _ in 0..60 {
        let t = f64::midpoint(low, high);
        let (sin, cos) = libm::sincos(t);
        let is_nearing = (a * cos - u.abs()) * a * sin > (b * sin - v.abs()) * b * cos;
        *(if is_nearing { &mut low } else { &mut high }) = t;
    }
    let (sin, cos) = libm::sincos(low);
    [(a * cos).copysign(u), (b * sin).copysign(v)]
}
