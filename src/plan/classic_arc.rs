//! An arc of a classic outline. It takes the classic walk, with a test for each pixel.
//!
//! Within a quadrant the walk is monotone on both axes. So a pixel has a *progress*: two numbers
//! that never fall on the way clockwise round the outline. An arc is a range of both.

use super::{Classic, Span};
use crate::snap::quadrants::{Course, Point, ceil, floor};
use crate::snap::{Snapped, UNIT};

/// The progress from one quadrant to the next, which is more than twice any classic radius.
pub(crate) const QUARTER_TURN: i32 = 1024;

/// The least progress of an arc, and the greatest. That is a turn further if the arc passes the
/// rightmost point.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Progress {
    pub first: [i32; 2],
    pub last: [i32; 2],
}

#[derive(Clone, Debug)]
pub(crate) struct ClassicArc {
    pub whole: Classic,
    pub progress: Progress,
    /// No other rows are lit.
    pub rows: Span,
}

impl ClassicArc {
    /// For an arc of the `whole` outline. `None` for a radius of zero, which has rules of its own.
    #[inline(always)]
    pub fn new(whole: Classic, ellipse: &Snapped) -> Option<Self> {
        if whole.rx.min(whole.ry) == 0 {
            return None;
        }
        let [right, bottom] = [whole.rx, whole.ry].map(|radius| 2 * UNIT * i64::from(radius));
        let extremes = [[right, 0], [0, bottom], [-right, 0], [0, -bottom]];
        let Course { first, steps, start, end } =
            Course::new(&extremes, right >= bottom, &ellipse.ends()?);

        let (from, to) = (Progress::at(start, first), Progress::at(end, first + steps));
        let progress = Progress {
            first: [0, 1].map(|axis| floor(from[axis].min(to[axis]))),
            last: [0, 1].map(|axis| ceil(from[axis].max(to[axis]))),
        };
        // Quadrant 1 starts at the lowest point, and quadrant 3 at the highest.
        let reach =
            |quadrant: usize| i64::from((quadrant + 3 - first) % 4 < steps) * 2 * bottom - bottom;
        let (top, bottom) =
            (start[1].min(end[1]).min(-reach(3)), start[1].max(end[1]).max(reach(1)));
        Some(Self { whole, progress, rows: whole.y + floor(top)..whole.y + ceil(bottom) + 1 })
    }
}

impl Progress {
    /// The progress of a point, in half units. Its `quadrant` counts on past a whole turn.
    #[inline(always)]
    fn at(point: Point, quadrant: usize) -> Point {
        let turned = 2 * UNIT * i64::from(QUARTER_TURN) * quadrant as i64;
        [0, 1].map(|axis| i64::from(Self::signs(quadrant)[axis]) * point[axis].abs() + turned)
    }

    /// Whether the arc runs through either of two `quadrants`.
    #[inline(always)]
    pub fn reaches(&self, quadrants: [usize; 2]) -> bool {
        let [first, last] =
            [self.first, self.last].map(|[x, _]| (x + QUARTER_TURN / 2) / QUARTER_TURN);
        let reached = (2 << last) - (1 << first);
        (reached | reached >> 4) & (1 << quadrants[0] | 1 << quadrants[1]) != 0
    }

    /// Whether the distance from the centre rises or falls along each axis, in a `quadrant`.
    #[inline(always)]
    pub fn signs(quadrant: usize) -> [i32; 2] {
        let along_x = 2 * (quadrant % 2) as i32 - 1;
        [along_x, -along_x]
    }
}
