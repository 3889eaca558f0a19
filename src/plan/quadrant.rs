//! The classic case: a hairline with a whole centre and whole radii, unrotated.

use super::Span;
use crate::snap::{Snapped, Stroke, UNIT};

/// An outline that is one quadrant mirrored four ways. All lengths are in pixels.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Quadrant {
    pub x: i32,
    pub y: i32,
    pub rx: u32,
    pub ry: u32,
}

impl Quadrant {
    /// The walk's decision variable stays below 16 r³, which must fit a shader's `i32`.
    pub const MAX_RADIUS: u32 = 511;

    /// `None` unless the ellipse is of this kind.
    #[inline(always)]
    pub fn new(ellipse: &Snapped) -> Option<Self> {
        let &Snapped { x, y, a, b, degrees, stroke } = ellipse;
        if !ellipse.is_whole()
            || stroke != Stroke::Hairline
            || a.max(b) > i64::from(Self::MAX_RADIUS) * UNIT
        {
            return None;
        }
        let (rx, ry) = if degrees == 0.0 { (a, b) } else { upright_radii(*ellipse)? };
        let pixels = |units| (units / UNIT) as i32;
        Some(Self { x: pixels(x), y: pixels(y), rx: pixels(rx) as u32, ry: pixels(ry) as u32 })
    }

    #[inline]
    pub fn columns(&self) -> Span {
        self.x - self.rx as i32..self.x + self.rx as i32 + 1
    }

    #[inline]
    pub fn rows(&self) -> Span {
        self.y - self.ry as i32..self.y + self.ry as i32 + 1
    }
}

/// The radii along x and y of a circle, or of an ellipse turned by quarter turns.
fn upright_radii(ellipse: Snapped) -> Option<(i64, i64)> {
    let conic = ellipse.conic();
    [(ellipse.a, ellipse.b), (ellipse.b, ellipse.a)]
        .into_iter()
        .find(|(rx, ry)| (conic.sxx, conic.syy, conic.sxy) == (rx * rx, ry * ry, 0))
}

/// The region switch: the last column of the region that steps along radius `a`.
///
/// It is the first column past the 45-degree point, `floor(a² / sqrt(a² + b²)) + 1`,
/// and at most `a`.
#[inline]
pub(crate) fn last_column(a: u32, b: u32) -> u32 {
    if a == 0 {
        return 0;
    }
    let (aa, bb) = (u64::from(a).pow(2), u64::from(b).pow(2));
    let nearest = (aa as f64 / ((aa + bb) as f64).sqrt() + 0.5) as u32;
    let is_past = u128::from(nearest).pow(2) * u128::from(aa + bb) > u128::from(aa).pow(2);
    (nearest + u32::from(!is_past)).min(a)
}
