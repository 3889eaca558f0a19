//! Cutting an arc at the curve's four extreme points.
//!
//! Between two of those a curve is monotone in x and in y, so a box tells which of its pixels
//! belong to the arc. The wedge cannot tell that, because on a thin ellipse a pixel's direction
//! says little about where on the curve it is.

use super::ends::{End, Ends};
use super::quarter::Offset;
use super::{Conic, Span, UNIT};

/// The part of an arc that lies in one quadrant.
#[derive(Clone, Debug)]
pub(crate) struct Share {
    /// Quadrant 0 runs from the rightmost point to the lowest, and so on clockwise.
    pub quadrant: usize,
    /// The pixels around its ends, and all between.
    pub columns: Span,
    pub rows: Span,
}

/// In half units from the centre, as an [`Offset`] is.
pub(crate) type Point = [i64; 2];

/// The rightmost, the lowest, the leftmost and the highest point.
#[inline(always)]
pub(crate) fn extremes(conic: &Conic) -> [Point; 4] {
    let shift =
        |square| if conic.sxy == 0 { Offset::ZERO } else { Offset::over_sqrt(conic.sxy, square) };
    let right = [conic.reach[0], shift(conic.sxx)].map(|offset| offset.half_units().into());
    let bottom = [shift(conic.syy), conic.reach[1]].map(|offset| offset.half_units().into());
    [
        right,
        bottom,
        right.map(|coordinate: i64| -coordinate),
        bottom.map(|coordinate: i64| -coordinate),
    ]
}

/// Where an arc runs.
#[derive(Clone, Copy)]
pub(crate) struct Course {
    /// The quadrant that it starts in, and how many more it enters. It can end where it started.
    pub first: usize,
    pub steps: usize,
    /// Each within the box of its quadrant.
    pub start: Point,
    pub end: Point,
}

impl Course {
    /// On a curve with these `extremes`, which `is_wide` unless it is higher than wide.
    #[inline(always)]
    pub fn new(extremes: &[Point; 4], is_wide: bool, ends: &Ends) -> Self {
        let (start_half, first) = locate(extremes, is_wide, &ends.both[0]);
        let (end_half, last) = locate(extremes, is_wide, &ends.both[1]);
        let apart = (last + 4 - first) % 4;
        let in_one_half = [usize::from(apart == 1), 4 - usize::from(apart == 3)];
        let steps =
            [apart, in_one_half[usize::from(ends.is_long)]][usize::from(start_half == end_half)];
        let start = clamped(ends.both[0].point, corners(extremes, first));
        let end = clamped(ends.both[1].point, corners(extremes, first + steps));
        Self { first, steps, start, end }
    }
}

#[inline(always)]
fn corners(extremes: &[Point; 4], quadrant: usize) -> [Point; 2] {
    [extremes[quadrant % 4], extremes[(quadrant + 1) % 4]]
}

/// The shares of an arc, in order. There are up to five.
#[inline(always)]
pub(crate) fn shares(
    conic: &Conic,
    extremes: &[Point; 4],
    ends: &Ends,
) -> impl Iterator<Item = Share> + use<> {
    let (centre, extremes) = ([2 * conic.x, 2 * conic.y], *extremes);
    let Course { mut first, mut steps, start, end } =
        Course::new(&extremes, conic.sxx >= conic.syy, ends);

    // A quadrant that meets no row and no column has no pixel, so an arc of such borrows them.
    let is_between_pixels = |quadrant| {
        let [one, other] = corners(&extremes, quadrant);
        (0..2).all(|axis| {
            let [least, most] =
                [i64::min, i64::max].map(|extreme| centre[axis] + extreme(one[axis], other[axis]));
            ceil(least) > floor(most)
        })
    };
    let borrows = (first..=first + steps).all(is_between_pixels);
    if borrows {
        (first, steps) = (3, 3);
    }
    (0..steps + 1).map(
        #[inline(always)]
        move |step| {
            let [from, to] = corners(&extremes, first + step);
            let from = if borrows || step == 0 { start } else { from };
            let to = if borrows || step == steps { end } else { to };
            let [columns, rows] = [0, 1].map(|axis| {
                let (least, most) = (from[axis].min(to[axis]), from[axis].max(to[axis]));
                floor(centre[axis] + least)..ceil(centre[axis] + most) + 1
            });
            Share { quadrant: (first + step) % 4, columns, rows }
        },
    )
}

/// On which side of the curve's longer extent an end is, and in which quadrant. Only its position
/// along that extent is used, because snapping can blur the two sides of a needle.
#[inline(always)]
fn locate([right, bottom, left, top]: &[Point; 4], is_wide: bool, end: &End) -> (bool, usize) {
    let [x, y] = end.point.map(|units| 2 * units);
    let is_rising = end.is_rising[usize::from(!is_wide)];
    // All four are computed, because a CPU cannot predict which one counts.
    let quadrants = [
        [1 + usize::from(y <= left[1]), 3 * usize::from(y < right[1])],
        [usize::from(x <= bottom[0]), 2 + usize::from(x >= top[0])],
    ];
    (is_rising, quadrants[usize::from(is_wide)][usize::from(is_rising)])
}

/// A point in units, moved into the box between two corners.
#[inline(always)]
fn clamped(point: [i64; 2], [one, other]: [Point; 2]) -> Point {
    [0, 1].map(|axis| {
        (2 * point[axis]).min(one[axis].max(other[axis])).max(one[axis].min(other[axis]))
    })
}

/// The last pixel at or before a position in half units.
#[inline(always)]
pub(crate) fn floor(position: i64) -> i32 {
    position.div_euclid(2 * UNIT) as i32
}

#[inline(always)]
pub(crate) fn ceil(position: i64) -> i32 {
    -floor(-position)
}
