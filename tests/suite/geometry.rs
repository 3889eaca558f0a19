//! Views, bounds and the index against plain geometry in `f64`.
//!
//! The reference shares a view's transform and a scene's index with the other back ends, so only these
//! tests can find a fault in either.

use ellipsograph::{Backend, Ellipse, Mode, Paint, Renderer, Scene, View};
use fastrand::Rng;

use crate::support::{canvas, random};

/// A number from `least` to `most`, of which each order of magnitude is as likely.
fn magnitude(rng: &mut Rng, least: f64, most: f64) -> f64 {
    least * (most / least).powf(rng.f64())
}

type Point = (f64, f64);

/// A test of whether a point is in the ellipse or its sector, with both radii shorter by `inset`.
fn region(ellipse: &Ellipse, inset: f64) -> impl Fn(Point) -> bool + use<> {
    let ((centre_x, centre_y), (rx, ry)) = (ellipse.center(), ellipse.radii());
    let ((sin, cos), arc) = (ellipse.angle().to_radians().sin_cos(), ellipse.arc());
    move |(x, y)| {
        let (right, down) = (x - centre_x, y - centre_y);
        let (u, v) = (right * cos + down * sin, down * cos - right * sin);
        let is_in_wedge = |(start, end): (f64, f64)| {
            let t = (v / ry).atan2(u / rx).to_degrees();
            end - start >= 360.0 || (t - start).rem_euclid(360.0) < (end - start).rem_euclid(360.0)
        };
        rx.min(ry) > inset
            && (u / (rx - inset)).powi(2) + (v / (ry - inset)).powi(2) <= 1.0
            && arc.is_none_or(is_in_wedge)
    }
}

/// The distance of `point` from the line between the centre and the curve at `t`.
fn distance_from_radius(ellipse: &Ellipse, t: f64, point: Point) -> f64 {
    let ((x, y), end) = (ellipse.center(), random::point_at(ellipse, t));
    let (along, to) = ((end.0 - x, end.1 - y), (point.0 - x, point.1 - y));
    let share =
        ((along.0 * to.0 + along.1 * to.1) / along.0.hypot(along.1).powi(2)).clamp(0.0, 1.0);
    (to.0 - share * along.0).hypot(to.1 - share * along.1)
}

/// What a comparison of a view with geometry has seen.
#[derive(Debug, Default)]
struct Seen {
    lit: usize,
    unlit: usize,
}

/// Fails unless every pixel is as `is_painted` says of some point within `slack` pixels of its centre.
#[track_caller]
fn assert_matches(
    ellipse: &Ellipse,
    view: &View,
    slack: f64,
    is_painted: impl Fn(Point) -> bool,
) -> Seen {
    let counts = view.with_mode(Mode::Count).canvas();
    let image = Renderer::new(Backend::Cpu).unwrap().render(&[*ellipse], &counts).unwrap();
    let mut seen = Seen::default();
    // The slivers along these lines can be thinner than any step of a search.
    let sides = ellipse.arc().map_or(Vec::new(), |(start, end)| vec![start, end]);
    let is_in_part = |t: &f64| {
        ellipse.arc().is_none_or(|(start, end)| (t - start).rem_euclid(360.0) <= end - start)
    };
    let is_solid = ellipse.paint() == Paint::Interior;
    let axes: Vec<_> =
        [0.0, 90.0, 180.0, 270.0].into_iter().filter(|t| is_solid && is_in_part(t)).collect();
    for (x, y) in (0..counts.height()).flat_map(|y| (0..counts.width()).map(move |x| (x, y))) {
        let is_lit = image.pixel(x, y) == Some(1);
        let at = |right: f64, down: f64| {
            view.to_scene((f64::from(x) + 0.5 + right, f64::from(y) + 0.5 + down))
        };
        let agrees = |right: f64, down: f64| is_painted(at(right, down)) == is_lit;
        let is_near =
            |t: &f64| distance_from_radius(ellipse, *t, at(0.0, 0.0)) * view.zoom() <= slack;
        let turns = || (0..64).map(|step| (f64::from(step) * 5.625).to_radians().sin_cos());
        let is_right = agrees(0.0, 0.0)
            || sides.iter().any(is_near)
            || (is_lit && axes.iter().any(is_near))
            || turns().any(|(sin, cos)| {
                (1..=16).any(|step| {
                    agrees(slack * cos / f64::from(step), slack * sin / f64::from(step))
                })
            });
        assert!(is_right, "({x}, {y}) is {} for {ellipse:?} in {view:?}", u8::from(is_lit));
        *(if is_lit { &mut seen.lit } else { &mut seen.unlit }) += 1;
    }
    seen
}

/// A view near the point at `share` of the way from the centre to the curve at `t`.
fn view_near(
    rng: &mut Rng,
    ellipse: &Ellipse,
    t: f64,
    share: f64,
    size: (u32, u32),
    zoom: f64,
) -> View {
    let ((x, y), (to_x, to_y)) = (ellipse.center(), random::point_at(ellipse, t));
    let view = View::new(size.0, size.1).unwrap().with_zoom(zoom);
    let view = if rng.bool() { view.with_y_up() } else { view };
    let [right, down] = [size.0, size.1].map(|side| (rng.f64() - 0.5) * f64::from(side));
    view.with_center(x + share * (to_x - x), y + share * (to_y - y)).panned(right, down)
}

/// An interior whose shorter radius has at least a few pixels at `zoom`.
fn interior(rng: &mut Rng, zoom: f64, is_thin: bool) -> Ellipse {
    let long = magnitude(rng, (30.0 / zoom).max(0.01), 1e4);
    let short =
        if is_thin { magnitude(rng, 4.0, 4000.0) / zoom } else { long * magnitude(rng, 0.01, 1.0) };
    let short = short.clamp(4.0 / zoom, long);
    let (rx, ry) = if rng.bool() { (long, short) } else { (short, long) };
    let angle = if rng.u8(..4) == 0 { 90.0 * f64::from(rng.i8(-4..4)) } else { 360.0 * rng.f64() };
    Ellipse::new(200.0 * rng.f64(), 200.0 * rng.f64(), rx, ry)
        .with_angle(angle)
        .with_paint(Paint::Interior)
}

/// A value of t that is often at the end of an axis, or very near one.
fn parameter(rng: &mut Rng) -> f64 {
    let off_axis = [0.0, magnitude(rng, 1e-5, 1.0), -magnitude(rng, 1e-5, 1.0), 90.0 * rng.f64()];
    90.0 * f64::from(rng.u8(..4)) + off_axis[rng.usize(..4)]
}

/// A view's size, and the error in pixels that the manual allows there. Most are small. Some have the
/// `side` up to which the shape is within a pixel, and a few are screens, where it is d² / `divisor`.
fn size_and_slack(round: usize, side: u32, divisor: f64) -> ((u32, u32), f64) {
    if round.is_multiple_of(100) {
        ((1600, 1200), 1e6 / divisor)
    } else if round.is_multiple_of(8) {
        ((side, side), 1.0)
    } else {
        ((96, 64), 1.0)
    }
}

#[test]
fn whole_ellipses_are_where_geometry_puts_them_at_any_zoom() {
    let (rng, mut with_edges) = (&mut Rng::with_seed(1), 0);
    for round in 0..1200 {
        let zoom = magnitude(rng, 0.1, 1e9);
        let (ellipse, t) = (interior(rng, zoom, round % 3 == 0), parameter(rng));
        let share = [1.0, 1.0, 1.0, 1.2 * rng.f64()][rng.usize(..4)];
        let (size, slack) = size_and_slack(round, 512, 150_000.0);
        let view = view_near(rng, &ellipse, t, share, size, zoom);
        let seen = assert_matches(&ellipse, &view, slack, region(&ellipse, 0.0));
        with_edges += usize::from(seen.lit > 0 && seen.unlit > 0);
    }
    assert!(with_edges > 800, "only {with_edges} views had an edge");
}

#[test]
fn sectors_are_where_geometry_puts_them_at_any_zoom() {
    let (rng, mut with_edges) = (&mut Rng::with_seed(2), 0);
    for round in 0..2400 {
        let zoom = magnitude(rng, 0.1, 1e9);
        let sliver = magnitude(rng, 1e-5, 1.0);
        let sweep = [sliver, 360.0 - sliver, 90.0, 180.0, 360.0 * rng.f64()][rng.usize(..5)];
        let start = parameter(rng);
        let sector = interior(rng, zoom, round % 3 == 0).with_arc(start, start + sweep);
        let (start, end) = sector.arc().unwrap();
        let t = [start, end, start, end, parameter(rng)][rng.usize(..5)];
        let share = [0.0, 1.0, 1.0, rng.f64(), magnitude(rng, 1e-9, 1.0)][rng.usize(..5)];
        let (size, slack) = size_and_slack(round, 256, 40_000.0);
        let view = view_near(rng, &sector, t, share, size, zoom);
        let seen = assert_matches(&sector, &view, slack, region(&sector, 0.0));
        with_edges += usize::from(seen.lit > 0 && seen.unlit > 0);
    }
    assert!(with_edges > 1000, "only {with_edges} views had an edge");
}

/// Adds the positions in `view` of the arc from `start` to `end`, under a pixel apart, as far as they are near it.
fn trace(ellipse: &Ellipse, view: &View, [start, end]: [f64; 2], positions: &mut Vec<Point>) {
    let middle = start.midpoint(end);
    let [from, at, to] =
        [start, middle, end].map(|t| view.to_position(random::point_at(ellipse, t)));
    let distance = |one: Point, other: Point| (one.0 - other.0).hypot(one.1 - other.1);
    // A stretch of under a quarter turn is shorter than twice its two chords.
    let (reach, (width, height)) = (2.0 * (distance(from, at) + distance(at, to)), view.size());
    if end - start < 45.0 && distance(at, (0.0, 0.0)) > reach + f64::from(width + height) {
        return;
    }
    if end - start < 45.0 && reach < 2.0 {
        return positions.extend([from, to]);
    }
    trace(ellipse, view, [start, middle], positions);
    trace(ellipse, view, [middle, end], positions);
}

#[test]
fn arcs_end_where_geometry_puts_them_at_any_zoom() {
    let (rng, mut lit) = (&mut Rng::with_seed(8), 0);
    for round in 0..1500 {
        let zoom = magnitude(rng, 10.0, 1e9);
        let (start, sweep) =
            (parameter(rng), [magnitude(rng, 1e-5, 1.0), 360.0 * rng.f64()][rng.usize(..2)]);
        let arc = interior(rng, zoom, round % 2 == 0)
            .with_paint(Paint::Outline)
            .with_arc(start, start + sweep);
        let (start, end) = arc.arc().unwrap();
        let t = [start, end][rng.usize(..2)];
        let view =
            view_near(rng, &arc, t, 1.0, (200, 200), zoom).panned(300.0 * rng.f64().powi(4), 0.0);
        let mut truth = Vec::new();
        trace(&arc, &view, [start, end], &mut truth);
        let runs = arc.runs(&view.canvas()).unwrap();
        let pixels: Vec<_> = runs
            .flat_map(|run| run.x.map(move |x| (f64::from(x) + 0.5, f64::from(run.y) + 0.5)))
            .collect();
        // An arc's pixels are within 1.5 of its curve, and the view may add one.
        let is_near = |one: &Point, others: &[Point]| {
            others
                .iter()
                .any(|other| (one.0 - other.0).powi(2) + (one.1 - other.1).powi(2) <= 2.5 * 2.5)
        };
        let mut in_sight = truth.iter().filter(|(x, y)| x.min(*y) > 3.0 && x.max(*y) < 197.0);
        assert!(pixels.iter().all(|pixel| is_near(pixel, &truth)), "too long: {arc:?} in {view:?}");
        assert!(in_sight.all(|point| is_near(point, &pixels)), "too short: {arc:?} in {view:?}");
        lit += pixels.len();
    }
    assert!(lit > 50_000, "only {lit} pixels were lit");
}

#[test]
fn wide_outlines_keep_their_thickness_at_any_zoom() {
    let (rng, mut lit) = (&mut Rng::with_seed(3), 0);
    for round in 0..400 {
        let (zoom, width) = (magnitude(rng, 100.0, 1e9), rng.u32(6..30));
        let ring = interior(rng, zoom, false).with_paint(Paint::Outline).with_width(width);
        // Slimmer rings thin out to less than the search can find.
        let long = ring.radii().0.max(ring.radii().1);
        let (ring, t) = (ring.with_radii(long, long * magnitude(rng, 0.1, 1.0)), parameter(rng));
        let size = if round % 8 == 0 { (512, 512) } else { (96, 64) };
        let view = view_near(rng, &ring, t, 1.0, size, zoom);
        let (outer, hole) = (region(&ring, 0.0), region(&ring, f64::from(width) / zoom));
        // Both edges of an outline lie up to half a pixel outside their curves.
        let is_painted = |point| outer(point) && !hole(point);
        lit += assert_matches(&ring, &view, 1.5, is_painted).lit;
    }
    assert!(lit > 200_000, "only {lit} pixels were lit");
}

#[test]
fn one_edge_or_one_side_is_in_its_place_on_a_large_screen() {
    let rng = &mut Rng::with_seed(4);
    for round in 0..6 {
        let whole = Ellipse::new(0.0, 0.0, 100.0, 60.0).with_angle(50.0 * f64::from(round));
        let sector = whole.with_paint(Paint::Interior).with_arc(20.0, 130.0);
        let (t, share) = [(70.0, 1.0), (20.0, 0.5), (130.0, 1.0)][round as usize % 3];
        let view = view_near(rng, &sector, t, share, (2560, 1440), 1e7);
        let seen = assert_matches(&sector, &view, 1.0, region(&sector, 0.0));
        assert!(seen.lit > 0 && seen.unlit > 0, "{seen:?}");
    }
}

#[test]
fn deep_zoom_keeps_a_sector_s_side_and_a_needle_s_edges() {
    let lit_rows = |ellipse: Ellipse, view: View| {
        let runs = ellipse.with_paint(Paint::Fill).runs(&view.canvas()).unwrap();
        let rows: Vec<_> = runs.map(|run| run.y).collect();
        (rows[0], rows[rows.len() - 1])
    };
    let view = |zoom| View::new(400, 400).unwrap().with_zoom(zoom).with_center(50.0, 0.0);
    let sector = Ellipse::circle(0.0, 0.0, 100.0).with_arc(0.0, 90.0);
    assert_eq!(lit_rows(sector, view(1e4).panned(0.0, 150.0)), (350, 399));
    assert_eq!(lit_rows(Ellipse::new(0.0, 0.0, 1000.0, 0.05), view(1e3)), (150, 249));
}

#[test]
fn any_view_of_any_ellipse_can_be_drawn() {
    let rng = &mut Rng::with_seed(5);
    for _ in 0..50_000 {
        let whole = random::geometry(rng, Ellipse::MAX_RADIUS, [1e3; 2]);
        let whole = random::painted(rng, whole);
        let ellipse = if rng.bool() { whole } else { random::part(rng, whole) };
        let ellipse =
            if rng.u8(..20) == 0 { ellipse.with_center(-1e300, f64::MAX) } else { ellipse };
        let (t, zoom) = (parameter(rng), magnitude(rng, 1.0, 1e13));
        let (share, side) = ([0.0, 1.0, 9.0 * rng.f64()][rng.usize(..3)], 1 << rng.u32(..17));
        let view = view_near(rng, &whole, t, share, (side, side), zoom);
        assert_eq!(view.transform(&ellipse).validate(), Ok(()), "{ellipse:?} in {view:?}");
    }
}

#[test]
fn nothing_is_lit_over_a_pixel_beyond_the_bounds() {
    let (rng, counts) =
        (&mut Rng::with_seed(6), canvas(120, 120, Mode::Count).with_origin(-50, -50));
    let wide_arc = Ellipse::new(0.0, 0.0, 29.0, 1.0).with_width(2).with_arc(175.0, 185.0);
    for round in 0..40_000 {
        let whole = random::geometry(rng, 45.0, [9.0; 2]);
        let whole = random::painted(rng, whole);
        let ellipse = match round {
            0 => wide_arc,
            _ if round % 4 == 0 => whole,
            _ => random::part(rng, whole),
        };
        // Snapping moves a centre and a radius by up to 1/512 of a pixel each.
        let [across, down] = ellipse.bounds().map(|span| span.start() - 1.005..=span.end() + 1.005);
        for run in ellipse.runs(&counts).unwrap() {
            let [first, last, y] =
                [run.x.start, run.x.end - 1, run.y].map(|at| f64::from(at) - 50.0);
            let is_within = down.contains(&y) && across.contains(&first) && across.contains(&last);
            assert!(is_within, "{run:?} of {ellipse:?}");
        }
    }
}

#[test]
fn the_index_finds_what_is_in_sight_and_little_else_in_any_unit() {
    let rng = &mut Rng::with_seed(7);
    for unit in (-9..=9).map(|power| 10f64.powi(power)) {
        let circle = |_| {
            let radius = (magnitude(rng, 1e-5, 0.03) * unit).min(Ellipse::MAX_RADIUS);
            Ellipse::circle(rng.f64() * unit, rng.f64() * unit, radius)
        };
        let scene = Scene::new((0..20_000).map(circle).collect()).unwrap();
        for _ in 0..10 {
            let (x, y, side) =
                (rng.f64() * unit, rng.f64() * unit, magnitude(rng, 0.01, 0.2) * unit);
            let view = View::new(100, 100).unwrap().fitted_to(x..=x + side, y..=y + side);
            let within = |pixels: f64| {
                let comes_near = |index: &u32| {
                    let ellipse = scene.ellipses()[*index as usize];
                    let (x, y) = view.to_position(ellipse.center());
                    (x - 50.0).abs().max((y - 50.0).abs())
                        <= 50.0 + ellipse.radii().0 * view.zoom() + pixels
                };
                (0..20_000).filter(comes_near).collect::<Vec<_>>()
            };
            let (found, at_least, at_most) =
                (scene.near_canvas(&view.canvas()), within(1.0), within(4.0));
            assert!(
                found.is_sorted()
                    && at_least.iter().all(|index| found.binary_search(index).is_ok())
            );
            assert!(
                found.iter().all(|index| at_most.binary_search(index).is_ok()),
                "in units of {unit}"
            );
        }
    }
}
