//! Arcs and sectors: their definition, each promise that follows from it, and every back end.

use std::collections::HashSet;

use ellipsograph::{Canvas, Color, Ellipse, InvalidEllipse, Mode, Paint};
use fastrand::Rng;
use rayon::prelude::*;

use crate::support::{
    MODES, agreed_by, assert_same, brute_force, canvas, random, reference, sampled, tuned_renderers,
};

/// Calls `check` with small ellipses and a canvas around each, and with ellipses of every size and
/// a window on each.
fn for_all(small: u64, check: impl Fn(Ellipse, Canvas, &mut Rng) + Sync) {
    (0..small).into_par_iter().for_each(|seed| {
        let rng = &mut Rng::with_seed(seed);
        let ellipse = random::geometry(rng, [0.6, 1.5, 4.0, 12.0][seed as usize % 4], [2.0; 2]);
        check(ellipse, random::window_around(&ellipse), rng);
    });
    for radius in random::RADII {
        (0..small / if radius < 5e3 { 100 } else { 2000 }).into_par_iter().for_each(|seed| {
            let rng = &mut Rng::with_seed(seed ^ radius.to_bits());
            let ellipse = random::geometry(rng, radius, [2.0; 2]);
            check(ellipse, random::window_on(rng, &ellipse, 24), rng);
        });
    }
}

/// Three parts that share their angles.
fn thirds(rng: &mut Rng, ellipse: Ellipse) -> [Ellipse; 3] {
    let mut cuts = [(); 3].map(|()| random::arc_angle(rng).rem_euclid(360.0));
    cuts.sort_by(f64::total_cmp);
    [(cuts[0], cuts[1]), (cuts[1], cuts[2]), (cuts[2], cuts[0] + 360.0)]
        .map(|(start, end)| ellipse.with_arc(start, end))
}

fn lit(ellipse: &Ellipse, canvas: &Canvas) -> HashSet<(i64, i64)> {
    let (left, top) = canvas.origin();
    let runs = ellipse.runs(canvas).unwrap();
    runs.flat_map(|run| run.x.map(move |x| (left + i64::from(x), top + i64::from(run.y)))).collect()
}

#[test]
fn the_reference_and_the_runs_light_what_the_definition_does() {
    for_all(60_000, |ellipse, window, rng| {
        let ellipse = random::painted(rng, ellipse);
        let part = random::part(rng, ellipse);
        let window =
            if window.width() == 24 { random::window_on_end(rng, &part, 24) } else { window };
        let (name, expected) =
            (format!("{part:?} on {window:?}"), brute_force::mask(&part, &window));
        assert_same(&name, &window, &expected, reference(&[part], &window).pixels());
        let runs: Vec<_> = part.runs(&window).unwrap().collect();
        let mut from_runs = vec![0; expected.len()];
        for run in &runs {
            run.x.clone().for_each(|x| from_runs[(run.y * window.width() + x) as usize] += 1);
        }
        assert_same(&format!("runs: {name}"), &window, &expected, &from_runs);
        assert!(
            runs.is_sorted_by(|one, next| (one.y, one.x.end) < (next.y, next.x.start)),
            "{name}"
        );
    });
}

#[test]
fn the_reference_covers_what_the_definition_does() {
    for_all(3000, |ellipse, window, rng| {
        let ellipse = random::painted(rng, ellipse);
        let (part, window) = (random::part(rng, ellipse), window.with_mode(Mode::Coverage));
        let (expected, actual) =
            (brute_force::coverage(&part, &window), reference(&[part], &window));
        assert_same(&format!("{part:?} on {window:?}"), &window, &expected, actual.pixels());
    });
}

#[test]
fn three_sectors_add_up_to_the_whole_on_every_back_end() {
    let renderers = &mut tuned_renderers();
    for (seed, radius) in (0..).zip(random::RADII) {
        let rng = &mut Rng::with_seed(seed);
        for mode in [Mode::Count, Mode::Coverage] {
            let (mut wholes, mut parts) = (Vec::new(), Vec::new());
            for _ in 0..if radius < 5e3 { 60 } else { 4 } {
                let at_centre = random::geometry(rng, radius, [96.0; 2]);
                let ellipse =
                    if rng.bool() { at_centre } else { random::through_window(rng, radius) };
                let ellipse = match mode {
                    Mode::Count => ellipse.with_paint(Paint::Interior),
                    _ => random::painted(rng, ellipse),
                };
                wholes.push(ellipse);
                parts.extend(thirds(rng, ellipse));
            }
            let (canvas, name) = (canvas(96, 96, mode), format!("thirds of radius {radius}"));
            let sum = agreed_by(renderers, &name, &parts, &canvas);
            assert_same(&name, &canvas, reference(&wholes, &canvas).pixels(), sum.pixels());
        }
    }
}

#[test]
fn three_arcs_of_any_paint_light_the_whole() {
    for_all(40_000, |ellipse, window, rng| {
        let ellipse = random::painted(rng, ellipse);
        let parts = thirds(rng, ellipse);
        let union: HashSet<_> = parts.iter().flat_map(|part| lit(part, &window)).collect();
        assert!(union == lit(&ellipse, &window), "{parts:?} on {window:?}");
    });
}

/// Points of the true arc, at most 1/20 pixel apart, on its first and its last `length` pixels.
fn true_ends(arc: &Ellipse, length: f64) -> Vec<(f64, f64)> {
    let ((start, end), (rx, ry)) = (arc.arc().unwrap(), arc.radii());
    let sweep = if end - start > 359.999_999_9 { 360.0 } else { (end - start).rem_euclid(360.0) };
    let mut points = Vec::new();
    for (from, direction) in [(start, 1.0), (start + sweep, -1.0)] {
        let mut turned = 0.0;
        for _ in 0..(length * 40.0) as usize {
            let t = from + direction * turned;
            points.push(random::point_at(arc, t));
            let (sin, cos) = t.to_radians().sin_cos();
            let step = 0.025 / (rx * sin).hypot(ry * cos).max((0.05 * rx.max(ry)).sqrt()).max(0.1);
            turned = sweep.min(turned + step.to_degrees());
        }
    }
    points
}

#[test]
fn an_arc_is_connected_and_near_the_true_one() {
    (0..12_000).into_par_iter().for_each(|seed| {
        let rng = &mut Rng::with_seed(seed);
        let ellipse =
            random::geometry(rng, [0.6, 1.5, 4.0, 12.0, 12.0, 30.0][seed as usize % 6], [2.0; 2]);
        let arc = random::part(rng, ellipse);
        let mut pixels = lit(&arc, &random::window_around(&arc));
        let curve = true_ends(&arc, 7.0 * arc.radii().0.max(arc.radii().1) + 2.0);
        let is_near = |&(x, y): &(i64, i64), point: &(f64, f64)| {
            (x as f64 - point.0).powi(2) + (y as f64 - point.1).powi(2) <= 1.5 * 1.5
        };
        assert!(pixels.iter().all(|pixel| curve.iter().any(|it| is_near(pixel, it))), "{arc:?}");
        let has_pixel = |point: &(f64, f64)| {
            let around = (0..16).map(|it| {
                (point.0.floor() as i64 - 1 + it % 4, point.1.floor() as i64 - 1 + it / 4)
            });
            around.filter(|it| is_near(it, point)).any(|it| pixels.contains(&it))
        };
        assert!(curve.iter().step_by(4).all(has_pixel), "{arc:?}");

        let mut pending = Vec::from_iter(pixels.iter().next().copied());
        while let Some((x, y)) = pending.pop() {
            if pixels.remove(&(x, y)) {
                pending.extend((0..9).map(|next| (x + next % 3 - 1, y + next / 3 - 1)));
            }
        }
        assert!(pixels.is_empty(), "{arc:?} is not connected");
    });
}

#[test]
fn a_short_arc_of_any_size_ends_where_it_should() {
    for radius in random::RADII {
        (0..400).into_par_iter().for_each(|seed| {
            let rng = &mut Rng::with_seed(seed ^ radius.to_bits());
            let (ellipse, start) =
                (random::geometry(rng, radius, [2.0; 2]), random::arc_angle(rng));
            let arc =
                ellipse.with_arc(start, start + (rng.f64() * 20.0 / radius).to_degrees().min(90.0));
            let (x, y) = random::point_at(&arc, start);
            let window = canvas(400, 400, Mode::Count).with_origin(x as i64 - 200, y as i64 - 200);
            let (pixels, curve) = (lit(&arc, &window), true_ends(&arc, 40.0));
            let is_near = |&(x, y): &(i64, i64), point: &(f64, f64)| {
                (x as f64 - point.0).hypot(y as f64 - point.1) <= 1.5
            };
            assert!(
                pixels.iter().all(|pixel| curve.iter().any(|it| is_near(pixel, it))),
                "{arc:?}"
            );
            assert!(
                curve.iter().step_by(16).all(|point| pixels.iter().any(|it| is_near(it, point))),
                "{arc:?}"
            );
        });
    }
}

#[test]
fn moving_by_whole_pixels_and_clipping_change_nothing() {
    for_all(10_000, |ellipse, window, rng| {
        let ellipse = random::painted(rng, ellipse);
        let [x, y] = <[f64; 2]>::from(ellipse.center()).map(|it| (it * 256.0).round() / 256.0);
        let (part, (left, top)) = (random::part(rng, ellipse.with_center(x, y)), window.origin());
        let (dx, dy) = (rng.i64(-1 << 40..1 << 40), rng.i64(-999..999));
        let crop = canvas(window.width() - 3, window.height() - 2, Mode::Count)
            .with_origin(left + 3 + dx, top + 2 + dy);
        let moved = lit(&part.with_center(x + dx as f64, y + dy as f64), &crop);
        let mut expected = lit(&part, &window);
        expected.retain(|&(x, y)| x >= left + 3 && y >= top + 2);
        assert!(expected == moved.iter().map(|(x, y)| (x - dx, y - dy)).collect(), "{part:?}");
    });
}

#[test]
fn every_back_end_draws_parts_among_wholes_in_every_mode() {
    let renderers = &mut tuned_renderers();
    let canvases = || MODES.map(|mode| canvas(200, 150, mode)).into_iter().chain(sampled(200, 150));
    for (seed, (count, radius)) in (0..).zip([(6000, 1.5), (3000, 9.0), (300, 70.0), (40, 400.0)]) {
        for canvas in canvases() {
            let (rng, mut scene) =
                (&mut Rng::with_seed(seed), random::scene(seed, count, radius, &canvas));
            for ellipse in scene.iter_mut().enumerate().filter(|it| it.0 % 5 != 0).map(|it| it.1) {
                *ellipse = random::part(rng, *ellipse);
            }
            agreed_by(renderers, &format!("parts of radius {radius}"), &scene, &canvas);
            // Opaque hairlines have a way of their own.
            for ellipse in &mut scene {
                let color = Color::rgb(rng.u8(..), 99, 0);
                *ellipse = ellipse.with_paint(Paint::Outline).with_width(1).with_color(color);
            }
            agreed_by(renderers, "arcs", &scene[..count / 8], &canvas);
        }
    }
}

/// Arcs of classic outlines take the classic walk, with a test for each pixel.
#[test]
fn every_back_end_draws_arcs_of_classic_outlines() {
    let (renderers, rng) = (&mut tuned_renderers(), &mut Rng::with_seed(1));
    // Each has a square of its own, so none hides another's fault.
    for (most, across) in [(3, 120), (12, 70), (70, 14), (511, 2)] {
        let side = 2 * most + 1;
        for turn in [0.0, 0.0, 0.0, 90.0, 37.0] {
            let arc = |index: u32| {
                let [x, y] = [index % across, index / across].map(|it| it * side + most);
                let [rx, ry] = [(); 2].map(|()| [1, most, rng.u32(..=most)][rng.usize(..6).min(2)]);
                // A circle is classic at any angle.
                let ry = if turn == 37.0 { rx } else { ry };
                let ellipse = Ellipse::new(x.into(), y.into(), rx.into(), ry.into());
                random::part(rng, ellipse.with_angle(turn))
            };
            let scene: Vec<_> = (0..across * across).map(arc).collect();
            let canvas = canvas(side * across - most, side * across - most, Mode::Label);
            let name = format!("classic arcs of radii to {most}");
            agreed_by(renderers, &name, &scene, &canvas.with_origin(2, 2));
        }
    }
}

#[test]
fn every_back_end_draws_the_ends_of_arcs_of_every_size() {
    let renderers = &mut tuned_renderers();
    for radius in random::RADII {
        let rng = &mut Rng::with_seed(radius.to_bits());
        let scene: Vec<_> = (0..if radius < 5e3 { 60 } else { 6 })
            .map(|_| random::end_in_window(rng, radius))
            .collect();
        for mode in [Mode::Count, Mode::Label, Mode::Coverage] {
            agreed_by(
                renderers,
                &format!("ends of radius {radius}"),
                &scene,
                &canvas(96, 96, mode),
            );
        }
    }
}

#[test]
fn a_pile_of_parts_is_counted_past_a_byte() {
    let sector = Ellipse::circle(10.0, 10.0, 8.0).with_arc(0.0, 90.0).with_paint(Paint::Interior);
    let counts = canvas(20, 20, Mode::Count);
    let image = agreed_by(&mut tuned_renderers(), "a pile", &vec![sector; 600], &counts);
    assert_eq!(image.pixel(10, 10), Some(600));
}

#[test]
fn any_width_beyond_the_radii_lights_the_same() {
    let (arc, canvas) =
        (Ellipse::new(9.3, 9.0, 8.0, 5.0).with_arc(20.0, 250.0), canvas(20, 20, Mode::Count));
    for width in [1 << 23, 1 << 24, u32::MAX] {
        assert_eq!(lit(&arc.with_width(width), &canvas), lit(&arc.with_width(9), &canvas));
    }
}

#[test]
fn angles_wrap_and_only_their_difference_makes_a_whole() {
    let (ellipse, window) = (Ellipse::new(9.0, 9.0, 8.0, 5.0), canvas(20, 20, Mode::Count));
    let pixels = |start, end| lit(&ellipse.with_arc(start, end), &window);
    for (start, end) in
        [(0.0, 360.0), (-10.0, 900.0), (0.1, 360.1), (5.0, 5.0 - 1e-9), (-1e300, 1e300)]
    {
        assert_eq!(pixels(start, end), lit(&ellipse, &window), "{start} to {end}");
    }
    for (start, end) in [(30.0, 30.0), (390.0, 30.0), (1e300, 1e300)] {
        assert!(pixels(start, end).is_empty(), "{start} to {end}");
    }
    for (start, end) in
        [(-60.0, 30.0), (300.0, 30.0), (660.0, -330.0), (36e9 + 300.0, 36e9 + 390.0)]
    {
        assert_eq!(pixels(start, end), pixels(300.0, 390.0), "{start} to {end}");
    }
    assert_eq!(pixels(0.0, 1e-12), HashSet::from([(17, 9)]));
    let sliver = ellipse.with_paint(Paint::Interior).with_arc(0.0, 1e-12);
    assert!(lit(&sliver, &window).is_empty());
}

#[test]
fn an_arc_s_angles_come_back_and_must_be_finite() {
    let ellipse = Ellipse::circle(0.0, 0.0, 1.0);
    assert_eq!((ellipse.arc(), ellipse.with_arc(-0.1, 200.25).arc()), (None, Some((-0.1, 200.25))));
    let rng = &mut Rng::with_seed(1);
    for _ in 0..100_000 {
        let part = ellipse.with_arc(random::arc_angle(rng) * 3.0, random::arc_angle(rng) * 3.0);
        for part in [part, random::part(rng, ellipse)] {
            let (start, end) = part.arc().unwrap();
            assert_eq!(ellipse.with_arc(start, end), part);
        }
    }
    for (start, end) in [(f64::NAN, 0.0), (0.0, f64::INFINITY)] {
        let invalid = [ellipse.with_arc(start, end)];
        assert_eq!(invalid[0].validate(), Err(InvalidEllipse::ArcNotFinite));
        for mut renderer in tuned_renderers() {
            let error = renderer.render(&invalid, &canvas(4, 4, Mode::Color)).unwrap_err();
            assert!(error.to_string().contains("the start and the end of an arc must be finite"));
        }
    }
    assert!(size_of::<Ellipse>() <= 64);
}

#[test]
fn a_canvas_is_fitted_to_the_part() {
    (0..6000).into_par_iter().for_each(|seed| {
        let rng = &mut Rng::with_seed(seed);
        let (x, y, rx, ry) =
            (40.0 + rng.f64(), 40.0 + rng.f64(), 12.0 + 20.0 * rng.f64(), 12.0 + 20.0 * rng.f64());
        let ellipse = random::painted(rng, Ellipse::new(x, y, rx, ry).with_angle(seed as f64));
        let start = random::arc_angle(rng);
        let part = [ellipse.with_arc(start, start + 90.0 + 200.0 * rng.f64())];
        let room = canvas(80, 80, if seed % 2 == 0 { Mode::Count } else { Mode::Coverage });
        let fitted = room.starting_at(&part).unwrap().fitted_to(&part).unwrap();
        let (image, whole) = (reference(&part, &fitted), reference(&part, &room));
        assert_eq!(
            image.pixels().iter().sum::<u32>(),
            whole.pixels().iter().sum::<u32>(),
            "{part:?}"
        );
        let columns = || (0..6400).filter(|&at| whole.pixels()[at] > 0).map(|at| at as u32 % 80);
        let width = columns().max().unwrap() + 1 - columns().min().unwrap();
        assert!(fitted.width() <= width + 3, "{part:?} is {width} wide, and got {fitted:?}");
    });
}
