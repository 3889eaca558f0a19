//! The wedge of a sector, as one interval on each line of pixels or of samples.

use std::hint::select_unpredictable;

use super::Span;
use crate::snap::ends::{Ends, cross};
use crate::snap::{Conic, SAMPLE_OFFSET, SAMPLE_STEP, UNIT, product};

/// On each line it holds the columns between its rays' boundaries, or else all the others.
///
/// A ray's boundary on line `n`, counted from `line`, is the first column at or right of it:
/// `column + ceil((offset + n run) / |rise|)`. On the lines that it misses, that is far left.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Wedge {
    pub rays: [Ray; 2],
    /// The last column at or before the centre, and the first line at or after it.
    pub column: i32,
    pub line: i32,
    /// Whether it holds the columns outside the interval, because it passes the +x axis.
    pub is_inverted: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Ray {
    pub offset: i32,
    pub run: i32,
    /// Positive if it meets the lines from the centre down, and negative if those above.
    pub rise: i32,
}

impl Wedge {
    /// Further from its centre, in samples, than any curve reaches.
    pub const FAR: i32 = 1 << 23;

    #[inline]
    pub fn new(conic: &Conic, ends: &Ends, is_sampled: bool) -> Self {
        let (step, shift) = if is_sampled { (SAMPLE_STEP, SAMPLE_OFFSET) } else { (UNIT, 0) };
        let floor = |units: i64| units >> step.trailing_zeros();
        let (column, line) = (floor(conic.x + shift), -floor(-conic.y - shift));
        let (past_column, before_line) =
            (conic.x + shift - column * step, line * step - conic.y - shift);
        let ray = |[x, y]: [i64; 2]| {
            let run = x * y.signum();
            let (offset, rise) = match y {
                0 => (x, x.signum()),
                _ => (-floor(-run * before_line - y.abs() * past_column), y),
            };
            Ray { offset: offset as i32, run: run as i32, rise: rise as i32 }
        };
        let [start, end] = ends.rays();
        let rays = [ray(start), ray(end)];
        // Clockwise from the +x axis, the end comes before the start.
        let order = (rays[1].rise < 0, cross(start, end)).cmp(&(rays[0].rise < 0, 0));
        let is_inverted = order.is_lt() || (order.is_eq() && ends.is_reflex);
        Self { rays, column: column as i32, line: line as i32, is_inverted }
    }
}

/// Columns and rows beyond which nothing is in the wedge, within `outer` and outside `inner`.
#[inline(always)]
pub(super) fn bounds(
    outer: &Conic,
    inner: Option<&Conic>,
    ends: &Ends,
    is_sampled: bool,
) -> [Span; 2] {
    let [start, end] = ends.rays();
    let far = [crossing(outer, start), crossing(outer, end)];
    let near = inner.map_or([[0.0; 2]; 2], |inner| [crossing(inner, start), crossing(inner, end)]);
    // Two units cover the rounding, and samples lie up to half a pixel from a pixel's centre.
    let margin = 2 + if is_sampled { UNIT / 2 } else { 0 };
    // Each axis has the direction of its extreme point, and that point's squared distance.
    let axes = [
        (outer.x, [outer.sxx, outer.sxy], outer.sxx),
        (outer.y, [outer.sxy, outer.syy], outer.syy),
    ];
    let mut spans = [0..0, 0..0];
    for (axis, (centre, direction, square)) in axes.into_iter().enumerate() {
        let orders = [cross(start, direction), cross(direction, end)];
        let corners = [far[0], far[1], near[0], near[1]].map(|corner| corner[axis] as i64);
        // No branch could foresee whether the wedge reaches an extreme point.
        let farthest = |sign: i64, [after_start, before_end]: [bool; 2]| {
            let reaches = select_unpredictable(
                ends.is_reflex,
                after_start | before_end,
                after_start & before_end,
            );
            let corner = corners.iter().fold(i64::MIN, |most, corner| most.max(sign * corner));
            select_unpredictable(reaches, (square as f64).sqrt() as i64, corner) + margin
        };
        let before = farthest(-1, orders.map(|order| order <= 0));
        let after = farthest(1, orders.map(|order| order >= 0));
        spans[axis] = (centre - before + UNIT - 1).div_euclid(UNIT) as i32
            ..(centre + after).div_euclid(UNIT) as i32 + 1;
    }
    spans
}

/// About where a ray leaves a curve, in units from its centre.
#[inline(always)]
fn crossing(conic: &Conic, [x, y]: [i64; 2]) -> [f64; 2] {
    let quadratic =
        product(conic.syy, x * x) - product(conic.sxy, 2 * x * y) + product(conic.sxx, y * y);
    let squared = conic.rounded_determinant() / crate::snap::to_float(quadratic).max(1.0);
    [x as f64 * squared.sqrt(), y as f64 * squared.sqrt()]
}
