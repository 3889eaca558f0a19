//! A stand-in for an ellipse that a zoom has made larger than the radius limit.
//!
//! Only a small part of such an ellipse is in sight, so a smaller one can match it there. What that
//! one must keep depends on what shows: no edge, one edge, or both edges of a needle. All lengths are
//! in pixels, and all points in the ellipse's own frame, whose x runs along its longer axis.

use std::f64::consts::FRAC_PI_2;

use super::sine::{rotated, sin_cos};
use super::transforms::principal_axes;
use super::{Ellipse, Paint};

const LIMIT: f64 = Ellipse::MAX_RADIUS;
/// The farthest that a stand-in's centre lies from what is in sight. It leaves room for the other axis.
const FARTHEST_CENTRE: f64 = 0.7 * LIMIT;
/// The radius of the largest sight in which a stand-in can match an ellipse.
const WIDEST_SIGHT: f64 = LIMIT / 16.0;
/// A shorter radius snaps to zero, as this one does. Unlike zero, it can be divided by.
const THINNEST: f64 = 1.0 / 1024.0;

type Point = [f64; 2];

/// The disc around all pixels of a view.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Sight {
    pub centre: Point,
    pub radius: f64,
}

/// An ellipse within the radius limit that looks like the oversized `ellipse` in `sight`.
#[cold]
pub(super) fn stand_in(ellipse: &Ellipse, sight: Sight) -> Ellipse {
    let original = Original::new(ellipse, sight);
    let edge = nearest_on_curve(original.radii, original.focus);
    let sides = original.sides_in_sight();
    if sides.iter().all(Option::is_none) && !original.is_focus_in_wedge() {
        // The centre is out of sight, since both sides start there.
        return ellipse.with_radii(0.0, 0.0).with_arc(0.0, 360.0);
    }
    let sides_shown: Vec<Side> = sides.into_iter().flatten().collect();
    let curve = if original.is_focus_inside() && !original.is_in_sight(edge) {
        original.disc(&sides_shown)
    } else if original.chord_across(edge) < 4.0 * original.reach {
        // The far edge is within two diameters of the sight.
        original.needle(edge, &sides_shown)
    } else {
        original.cap(edge, &sides_shown)
    };

    let (x, y) = ellipse.center();
    let [right, down] = rotated(curve.centre, sin_cos(original.degrees));
    let (start, end) = original.arc_on(&curve, sides);
    let placed = ellipse
        .with_center(x + right, y + down)
        .with_radii(curve.radii[0].min(LIMIT), curve.radii[1].min(LIMIT))
        .with_angle(original.degrees + curve.degrees)
        .with_width(original.width_on(&curve, edge))
        .with_arc(start, end);
    if ellipse.is_nothing() { placed.with_arc(0.0, 0.0) } else { placed }
}

/// The oversized ellipse, and the sight, in the ellipse's own frame.
struct Original {
    /// The longer radius, and the shorter.
    radii: Point,
    /// The angle of the longer axis.
    degrees: f64,
    /// The start and the length of an arc, in degrees from the longer axis.
    arc: Option<(f64, f64)>,
    /// The outline's width, which is 1 for any other paint.
    width: u32,
    /// The middle of the sight.
    focus: Point,
    /// How far from the focus a point of the curve can light a pixel in sight.
    reach: f64,
}

/// A ray from the centre through an end of the arc, which passes through the sight.
#[derive(Clone, Copy)]
struct Side {
    /// The end of the arc.
    corner: Point,
    /// The point of the ray that is nearest to the focus.
    nearest: Point,
    /// Whether the corner is in sight, or all but so.
    is_corner_near: bool,
}

/// The curve of a stand-in, in the frame of the original.
struct Curve {
    centre: Point,
    radii: Point,
    degrees: f64,
}

impl Original {
    fn new(ellipse: &Ellipse, sight: Sight) -> Self {
        let ((x, y), (rx, ry)) = (ellipse.center(), ellipse.radii());
        let quarter_turn = if rx < ry { 90.0 } else { 0.0 };
        let degrees = ellipse.angle() % 360.0 + quarter_turn;
        let offset = [sight.centre[0] - x, sight.centre[1] - y];
        let width = if ellipse.paint() == Paint::Outline { ellipse.width() } else { 1 };
        let arc = ellipse.arc().filter(|_| ellipse.sweep().is_some());
        Self {
            radii: [rx.max(ry), rx.min(ry).max(THINNEST)],
            degrees,
            arc: arc.map(|(start, end)| (start - quarter_turn, (end - start).rem_euclid(360.0))),
            width,
            // Far out, a direction is all that matters, and its square must be finite.
            focus: rotated(offset.map(|at| at.clamp(-1e100, 1e100)), sin_cos(-degrees)),
            reach: (sight.radius + f64::from(width) + 1.0).min(WIDEST_SIGHT),
        }
    }

    fn is_in_sight(&self, point: Point) -> bool {
        length(minus(point, self.focus)) <= self.reach
    }

    fn is_focus_inside(&self) -> bool {
        length(over(self.focus, self.radii)) < 1.0
    }

    fn is_focus_in_wedge(&self) -> bool {
        let direction = degrees_of(over(self.focus, self.radii));
        self.arc.is_none_or(|(start, length)| (direction - start).rem_euclid(360.0) <= length)
    }

    /// The point of the curve at `degrees` of its parameter.
    fn point_at(&self, degrees: f64) -> Point {
        let (sin, cos) = sin_cos(degrees);
        [self.radii[0] * cos, self.radii[1] * sin]
    }

    /// The unit vector that points outwards from `point` of the curve.
    fn normal_at(&self, point: Point) -> Point {
        unit(over(over(point, self.radii), self.radii))
    }

    /// The side through the start and the side through the end, each if it is in sight.
    fn sides_in_sight(&self) -> [Option<Side>; 2] {
        let Some((start, sweep)) = self.arc else { return [None; 2] };
        [start, start + sweep].map(|degrees| {
            let corner = self.point_at(degrees);
            let direction = unit(corner);
            // At least a pixel out from the centre, so that the point still tells the ray's direction.
            let nearest = times(direction, dot(self.focus, direction).max(1.0));
            let is_corner_near = length(minus(corner, nearest)) <= self.reach;
            self.is_in_sight(nearest).then_some(Side { corner, nearest, is_corner_near })
        })
    }

    /// How far the far side of the curve is from `point` of it, along the normal.
    fn chord_across(&self, point: Point) -> f64 {
        let across = over(self.normal_at(point), self.radii);
        2.0 * dot(over(point, self.radii), across) / dot(across, across)
    }

    /// The curve for a sight that is deep inside. Its centre is where the `sides` would meet, or as
    /// far towards there as it can be.
    fn disc(&self, sides: &[Side]) -> Curve {
        let centre = match *sides {
            [one, other] => {
                within_reach_of([0, 1].map(|axis| one.nearest[axis].midpoint(other.nearest[axis])))
            }
            [only] => within_reach_of(only.nearest),
            _ => self.focus,
        };
        Curve { centre, radii: [LIMIT; 2], degrees: 0.0 }
    }

    /// The curve for a sight that may hold both edges. It shares the long axis, and has the same
    /// thickness at `edge`. It keeps a tip that is near, and otherwise the slope of the edges.
    fn needle(&self, edge: Point, sides: &[Side]) -> Curve {
        let [long, short] = self.radii;
        let (along, to_tip) = (edge[0].abs(), long - edge[0].abs());
        let (from_centre, thickness) = if to_tip < 2.0 * self.reach {
            let ratio = (2.0 * long - to_tip) / (2.0 * LIMIT - to_tip);
            (LIMIT - to_tip, short * (LIMIT / long) * ratio.sqrt())
        } else {
            // The edges' slope is in proportion to x / (radius² - x²), which this solves for x.
            let slope = 2.0 * LIMIT * along / (to_tip * (long + along));
            let same_slope = LIMIT * slope / (1.0 + libm::hypot(1.0, slope));
            // The sides of a sector must come from far away, if they do so in the original.
            let least = if sides.is_empty() { 0.0 } else { along.min(LIMIT / 2.0) };
            let from_centre = same_slope.max(least);
            (from_centre, edge[1].abs() / (1.0 - (from_centre / LIMIT).powi(2)).sqrt())
        };
        let centre = [(along - from_centre).copysign(edge[0]), 0.0];
        Curve { centre, radii: [LIMIT, thickness.max(THINNEST)], degrees: 0.0 }
    }

    /// The curve for a sight with one edge. It touches the original at `edge`, or at the end of the
    /// arc if that is in sight. There it has the same curvature and the same direction to its
    /// centre, as far as the limit allows.
    fn cap(&self, edge: Point, sides: &[Side]) -> Curve {
        let [long, short] = self.radii;
        let corner = match *sides {
            [only] if only.is_corner_near => Some(only.corner),
            _ => None,
        };
        let anchor = corner.unwrap_or(edge);
        let normal = self.normal_at(anchor);
        let tangent = [-normal[1], normal[0]];
        // The centre lies `depth` below the tangent and `lean` back along it. Through the centre,
        // the curve is twice `span` wide along the tangent. Its curvature is depth / span².
        let (depth, lean) = (dot(anchor, normal), dot(anchor, tangent));
        let span = long * short / depth;

        let mut share = (FARTHEST_CENTRE / length(anchor)).min(1.0);
        if sides.is_empty() || corner.is_some() {
            // The shallower the stand-in, the flatter it can be. A side that does not end at the anchor
            // rules that out, since only a far centre keeps its direction.
            share = share.min((FARTHEST_CENTRE / span).powi(2));
        }
        // The centre and the far edge must stay out of sight. A curve that leans is up to a fifth
        // thinner than it is deep, hence the margin.
        let depth_of_sight = self.reach + dot(minus(anchor, self.focus), normal);
        let new_depth = (depth * share).max(depth.min(1.3 * depth_of_sight.max(self.reach / 4.0)));
        let most_lean = (FARTHEST_CENTRE.powi(2) - new_depth.powi(2)).max(0.0).sqrt();
        let new_lean = (lean * new_depth / depth).clamp(-most_lean, most_lean);
        let most_span = (LIMIT.powi(2) - new_depth.powi(2) - new_lean.powi(2)).sqrt();
        let new_span = (span * (new_depth / depth).sqrt()).min(most_span);

        let radial = [0, 1].map(|axis| new_depth * normal[axis] + new_lean * tangent[axis]);
        let (radii, degrees) = principal_axes(radial.into(), times(tangent, new_span).into());
        Curve { centre: minus(anchor, radial), radii: radii.into(), degrees }
    }

    /// A point that the ray of `curve` must pass through, to stand in for `side`. It is in the curve's own frame.
    fn aim(&self, curve: &Curve, side: Side) -> Point {
        // Where a side meets the edge at a fine angle, the least error across them moves the corner far
        // along them. So a corner is put on the curve, and one that is out of sight is kept out.
        let on_curve = |point: Point| nearest_on_curve(curve.radii, point);
        if side.is_corner_near {
            return on_curve(curve.own(side.corner));
        }
        let through = curve.own(side.nearest);
        let new_corner = times(through, length(over(through, curve.radii)).recip());
        if length(minus(new_corner, through)) > self.reach {
            return through;
        }
        let towards_corner = times(unit(minus(side.nearest, side.corner)), self.reach);
        on_curve(curve.own(minus(side.nearest, towards_corner)))
    }

    /// The start and the end on `curve` for these `sides`. One that is out of sight points away from the focus.
    fn arc_on(&self, curve: &Curve, sides: [Option<Side>; 2]) -> (f64, f64) {
        let (Some((_, sweep)), true) = (self.arc, sides.iter().any(Option::is_some)) else {
            return (0.0, 360.0);
        };
        let direction = |point: Point| degrees_of(over(point, curve.radii));
        let away = direction(curve.own(self.focus)) + 180.0;
        let [start, end] =
            sides.map(|side| side.map_or(away, |side| direction(self.aim(curve, side))));
        let new_sweep = (end - start).rem_euclid(360.0);
        // Rounding must not turn a sliver into a whole turn, nor the reverse.
        match sides {
            [Some(_), Some(_)] if sweep < 180.0 && !(1e-7..270.0).contains(&new_sweep) => {
                (start, start + 1e-7)
            }
            [Some(_), Some(_)] if sweep > 180.0 && new_sweep < 90.0 => (0.0, 360.0),
            _ => (start, start + new_sweep),
        }
    }

    /// The width that makes an outline of `curve` as thick at `edge` as the original's is. An
    /// outline is the difference of two ellipses, so it is thinner between the ends of its axes.
    fn width_on(&self, curve: &Curve, edge: Point) -> u32 {
        let is_tip_near = self.radii[0] - edge[0].abs() < 2.0 * self.reach;
        if self.width == 1 || is_tip_near {
            return self.width;
        }
        let thinning =
            |[a, b]: Point, [x, y]: Point| (a * x * x + b * y * y) / length([a * x, b * y]);
        let normal = self.normal_at(edge);
        let new_normal = rotated(normal, sin_cos(-curve.degrees));
        let ratio = thinning(self.radii, normal) / thinning(curve.radii, new_normal);
        ((f64::from(self.width) * ratio).round() as u32).max(1)
    }
}

impl Curve {
    /// A point of the original's frame, in the frame of this curve.
    fn own(&self, point: Point) -> Point {
        rotated(minus(point, self.centre), sin_cos(-self.degrees))
    }
}

/// The original's centre, or the point on the way there that is [`FARTHEST_CENTRE`] from `point`.
fn within_reach_of(point: Point) -> Point {
    times(point, (1.0 - FARTHEST_CENTRE / length(point)).max(0.0))
}

/// The point of an unturned ellipse about (0, 0) that is nearest to (`u`, `v`), found by bisection.
fn nearest_on_curve([a, b]: Point, [u, v]: Point) -> Point {
    let (mut low, mut high) = (0.0, FRAC_PI_2);
    for _ in 0..60 {
        let t = f64::midpoint(low, high);
        let (sin, cos) = libm::sincos(t);
        if (a * cos - u.abs()) * a * sin > (b * sin - v.abs()) * b * cos {
            low = t;
        } else {
            high = t;
        }
    }
    let (sin, cos) = libm::sincos(low);
    [(a * cos).copysign(u), (b * sin).copysign(v)]
}

fn minus(one: Point, other: Point) -> Point {
    [one[0] - other[0], one[1] - other[1]]
}

fn times(vector: Point, factor: f64) -> Point {
    vector.map(|component| component * factor)
}

fn over(vector: Point, divisors: Point) -> Point {
    [vector[0] / divisors[0], vector[1] / divisors[1]]
}

fn dot(one: Point, other: Point) -> f64 {
    one[0] * other[0] + one[1] * other[1]
}

fn length([x, y]: Point) -> f64 {
    libm::hypot(x, y)
}

fn unit(vector: Point) -> Point {
    times(vector, length(vector).recip())
}

fn degrees_of([x, y]: Point) -> f64 {
    libm::atan2(y, x).to_degrees()
}
