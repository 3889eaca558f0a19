//! The classic case: a hairline with a whole centre and whole radii, unrotated.

use super::Span;
use crate::scene::Ellipse;
use crate::snap::{Snapped, Snapper, Stroke, UNIT};

/// An outline that is one quadrant mirrored four ways. All lengths are in pixels.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Classic {
    pub x: i32,
    pub y: i32,
    pub rx: u32,
    pub ry: u32,
}

impl Classic {
    /// The walk's decision variable stays below 16 r³, which must fit a shader's `i32`.
    pub const MAX_RADIUS: u32 = 511;

    /// What snapping and [`new`](Self::new) would give, found sooner, for most whose centre is on
    /// a plain canvas of this `size`. On a sampled one, it is the same ellipse's plain outline.
    #[inline(always)]
    pub fn quickly(ellipse: &Ellipse, snapper: &Snapper, size: [u32; 2]) -> Option<Self> {
        const FAR: f64 = (1u64 << 40) as f64;
        let radius = f64::from(Self::MAX_RADIUS);
        let [x, y, rx, ry] = snapper.whole_hairline(ellipse, [FAR, FAR, radius, radius])?;
        let is_on_canvas = (x as u64) < size[0].into() && (y as u64) < size[1].into();
        is_on_canvas.then_some(Self { x: x as i32, y: y as i32, rx: rx as u32, ry: ry as u32 })
    }

    /// `None` unless the ellipse is of this kind, or an arc of such.
    #[inline(always)]
    pub fn new(ellipse: &Snapped) -> Option<Self> {
        let &Snapped { x, y, a, b, degrees, stroke, .. } = ellipse;
        if !ellipse.is_on_pixels()
            || stroke != Stroke::Hairline
            || a.max(b) > i64::from(Self::MAX_RADIUS) * UNIT
        {
            return None;
        }
        let (rx, ry) = if degrees == 0.0 { (a, b) } else { upright_radii(*ellipse)? };
        let pixels = |units| (units / UNIT) as i32;
        Some(Self { x: pixels(x), y: pixels(y), rx: pixels(rx) as u32, ry: pixels(ry) as u32 })
    }

    /// The [`last_column`] of region 1 and of region 2. For these radii the 45-degree point
    /// is on a column or further from one than an `f64` errs, so no test is needed.
    #[inline(always)]
    pub fn switches(&self) -> [u32; 2] {
        let (rx, ry) = (self.rx as usize, self.ry as usize);
        if rx.max(ry) < SMALL_SWITCHES.len() {
            return [SMALL_SWITCHES[rx][ry].into(), SMALL_SWITCHES[ry][rx].into()];
        }
        let squares = [self.rx, self.ry].map(|radius| f64::from(radius * radius));
        let diagonal = (squares[0] + squares[1]).max(1.0).sqrt();
        let [flat, steep] = squares.map(|square| (square / diagonal) as u32 + 1);
        [flat.min(self.rx), steep.min(self.ry)]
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

/// [`last_column`] for small radii. Waiting for its root and quotient would take most of the time
/// that planning such an outline does.
static SMALL_SWITCHES: [[u8; 32]; 32] = {
    let mut table = [[0; 32]; 32];
    let mut index = 32;
    while index < 32 * 32 {
        let (a, b): (usize, usize) = (index / 32, index % 32);
        let past = (a.pow(4) / (a * a + b * b)).isqrt() + 1;
        table[a][b] = if past < a { past } else { a } as u8;
        index += 1;
    }
    table
};

/// The radii along x and y of a circle, or of an ellipse turned by quarter turns.
fn upright_radii(ellipse: Snapped) -> Option<(i64, i64)> {
    let conic = ellipse.conics().0;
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_quick_switches_are_exact_for_all_radii() {
        let radii = 0..=Classic::MAX_RADIUS;
        for (rx, ry) in radii.clone().flat_map(|rx| radii.clone().map(move |ry| (rx, ry))) {
            let switches = Classic { x: 0, y: 0, rx, ry }.switches();
            assert_eq!(switches, [last_column(rx, ry), last_column(ry, rx)], "({rx}, {ry})");
        }
    }
}
