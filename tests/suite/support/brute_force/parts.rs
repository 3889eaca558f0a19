//! "Arcs and sectors" of docs/pixels.md, asked of one pixel at a time.

use ellipsograph::Ellipse;

use super::{Curve, units};

type Point = [i128; 2];
/// A quadrant, and the least and the greatest pixel on each axis.
type Stretch = (usize, [[i128; 2]; 2]);

const TURN: i64 = 360_000_000;

pub struct Part {
    centre: Point,
    rays: [Point; 2],
    is_long: bool,
    curve: Curve,
    /// The rightmost, lowest, leftmost and highest point. Like every point below they are twice
    /// their units from the centre, and odd where that is not whole.
    extremes: [Point; 4],
    stretches: Vec<Stretch>,
}

/// Twice `numerator / sqrt(square)`, or the odd number beside it.
fn doubled(numerator: i128, square: i128) -> i128 {
    let whole = (numerator * numerator).checked_div(square).unwrap_or(0).isqrt();
    numerator.signum() * (2 * whole + i128::from(whole * whole * square != numerator * numerator))
}

/// The least and the greatest coordinate on each axis.
fn between(one: Point, other: Point) -> [[i128; 2]; 2] {
    [0, 1].map(|axis| [one[axis].min(other[axis]), one[axis].max(other[axis])])
}

/// By quarter turns, for an angle that is not negative.
fn sin_cos(degrees: f64) -> (f64, f64) {
    let first = libm::sincos((degrees % 90.0).to_radians());
    (0..(degrees / 90.0) as u32).fold(first, |(sin, cos), _| (cos, -sin))
}

fn cross(from: Point, to: Point) -> i128 {
    from[0] * to[1] - from[1] * to[0]
}

impl Part {
    /// For an ellipse that is neither whole nor nothing.
    pub(super) fn new(ellipse: &Ellipse, (start, end): (f64, f64)) -> Self {
        let (a, b) = (units(ellipse.radii().0), units(ellipse.radii().1));
        let curve = Curve::new(ellipse, a, b);
        let steps = [start, end].map(|degrees| ((degrees * 1e6).round() as i64).rem_euclid(TURN));
        let (s, c) = sin_cos(ellipse.angle().rem_euclid(360.0));
        let at = |steps: i64, a: f64, b: f64| {
            let (sin, cos) = sin_cos(steps as f64 / 1e6);
            [a * cos * c - b * sin * s, a * cos * s + b * sin * c]
        };
        let [wide_a, wide_b] =
            [a, b].map(|it| if it > 0.0 { it } else { a.max(b).max(1.0) / 65536.0 });
        let rays = steps.map(|steps| {
            let [x, y] = at(steps, wide_a, wide_b);
            [x, y].map(|it| (it / x.abs().max(y.abs()) * 2f64.powi(25)).round_ties_even() as i128)
        });
        let right = [doubled(curve.sxx, curve.sxx), doubled(curve.sxy, curve.sxx)];
        let bottom = [doubled(curve.sxy, curve.syy), doubled(curve.syy, curve.syy)];
        let mut part = Self {
            centre: [curve.x, curve.y],
            rays,
            is_long: (steps[1] - steps[0]).rem_euclid(TURN) > TURN / 2,
            curve,
            extremes: [right, bottom, right.map(|it| -it), bottom.map(|it| -it)],
            stretches: Vec::new(),
        };
        // A quarter turn on, the point is where the curve is heading.
        part.cut(steps.map(|steps| (at(steps, a, b), at(steps + TURN / 4, a, b))));
        part
    }

    /// From each end's position and heading.
    fn cut(&mut self, ends: [([f64; 2], [f64; 2]); 2]) {
        let axis = usize::from(self.curve.syy > self.curve.sxx);
        let [(first_half, first, start), (last_half, last, end)] = ends.map(|(point, heading)| {
            let forwards =
                if heading[axis] == 0.0 { point[axis] < 0.0 } else { heading[axis] > 0.0 };
            let half = [[0, 2], [1, 3]][axis][usize::from(forwards)];
            let point = point.map(|it| 2 * it.round_ties_even() as i128);
            let beyond = point[axis] - self.extremes[(half + 1) % 4][axis];
            let quadrant =
                (half + usize::from(if forwards { beyond >= 0 } else { beyond <= 0 })) % 4;
            let within = between(self.extremes[quadrant], self.extremes[(quadrant + 1) % 4]);
            (half, quadrant, [0, 1].map(|axis| point[axis].clamp(within[axis][0], within[axis][1])))
        });
        let goes_round = first_half == last_half && first == last && self.is_long;
        let count = if goes_round { 5 } else { (last + 4 - first) % 4 + 1 };
        let quadrants: Vec<_> = (first..first + count).map(|it| it % 4).collect();
        let mut corners: Vec<_> = quadrants.iter().map(|&it| self.extremes[it]).collect();
        corners[0] = start;
        corners.push(end);
        let meets_a_line = |&quadrant: &usize| {
            let within = between(self.extremes[quadrant], self.extremes[(quadrant + 1) % 4]);
            (0..2).any(|axis| {
                let [least, most] = within[axis].map(|it| it + 2 * self.centre[axis]);
                most.div_euclid(512) * 512 >= least
            })
        };
        self.stretches = if quadrants.iter().any(meets_a_line) {
            quadrants
                .iter()
                .zip(corners.windows(2))
                .map(|(&it, ends)| (it, self.pixels(ends[0], ends[1])))
                .collect()
        } else {
            (0..4).map(|it| (it, self.pixels(start, end))).collect()
        };
    }

    /// The box between two points, rounded outwards to pixels.
    fn pixels(&self, one: Point, other: Point) -> [[i128; 2]; 2] {
        [0, 1].map(|axis| {
            let [least, most] = between(one, other)[axis].map(|it| it + 2 * self.centre[axis]);
            [least.div_euclid(512), (most + 511).div_euclid(512)]
        })
    }

    /// For a point in units, which is first moved by (e, e²).
    pub(super) fn is_in_wedge(&self, x: i128, y: i128) -> bool {
        const FINE: i128 = 1 << 30;
        let moved =
            [(x - self.centre[0]) * FINE * FINE + FINE, (y - self.centre[1]) * FINE * FINE + 1];
        let [start, end] = self.rays;
        let (is_after_start, is_before_end) = (cross(start, moved) > 0, cross(moved, end) > 0);
        if self.is_long { is_after_start || is_before_end } else { is_after_start && is_before_end }
    }

    /// For a pixel of the whole outline.
    pub(super) fn is_on_arc(&self, column: i128, row: i128) -> bool {
        let (curve, transposed) = (&self.curve, self.curve.transposed());
        let is_degenerate =
            curve.sxx == 0 || curve.syy == 0 || !(curve.meets_a_row() || transposed.meets_a_row());
        let [x, y] = [512 * column - 2 * curve.x, 512 * row - 2 * curve.y];
        let [right, bottom, left, top] = self.extremes;
        let [by_left, by_right] = curve.nearest_in_row(column, row);
        let [by_upper, by_lower] = transposed.nearest_in_row(row, column);
        let by_quadrant = [
            (by_right && y >= right[1]) || (by_lower && x >= bottom[0]),
            (by_left && y >= left[1]) || (by_lower && x <= bottom[0]),
            (by_left && y <= left[1]) || (by_upper && x <= top[0]),
            (by_right && y <= right[1]) || (by_upper && x >= top[0]),
        ];
        self.stretches.iter().any(|&(quadrant, [columns, rows])| {
            (is_degenerate || by_quadrant[quadrant])
                && (columns[0]..=columns[1]).contains(&column)
                && (rows[0]..=rows[1]).contains(&row)
        })
    }
}
