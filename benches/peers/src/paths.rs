//! Ellipses as the Bézier paths that both of vello's renderers fill.

use ellipsograph::{Ellipse, Paint};
use vello_cpu::color::{AlphaColor, Srgb};
use vello_cpu::kurbo::{Arc, BezPath, Shape};

const TOLERANCE: f64 = 0.25;

/// Replaces `path` with what `ellipse` covers under the even-odd rule. An outline is the space between
/// two ellipses, which is faster to fill than the general stroker is.
pub fn trace(ellipse: &Ellipse, path: &mut BezPath) {
    let ((x, y), (rx, ry)) = (ellipse.center(), ellipse.radii());
    let edges = if ellipse.paint() == Paint::Outline { &[0.5, -0.5][..] } else { &[0.5] };
    path.truncate(0);
    for grow in edges {
        let (centre, radii) = ((x + 0.5, y + 0.5), (rx + grow, ry + grow));
        let edge =
            Arc::new(centre, radii, 0.0, std::f64::consts::TAU, ellipse.angle().to_radians());
        path.extend(edge.path_elements(TOLERANCE));
    }
}

pub fn color(ellipse: &Ellipse) -> AlphaColor<Srgb> {
    let [red, green, blue, alpha] = ellipse.color().to_rgba();
    AlphaColor::from_rgba8(red, green, blue, alpha)
}
