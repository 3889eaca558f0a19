//! What a view does to each ellipse on its way to a back end.

use super::oversized::{self, Sight};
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
    /// The view's pixels, in the zoomed scene. Only an oversized ellipse depends on them.
    pub sight: Sight,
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
        if rx.max(ry) > Ellipse::MAX_RADIUS {
            oversized::stand_in(&zoomed, self.sight)
        } else {
            zoomed
        }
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
