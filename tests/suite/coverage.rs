//! Coverage and anti-aliasing: the definition, what follows from it, and every back end.

use std::f64::consts::PI;

use ellipsograph::{Backend, Canvas, Color, Ellipse, Mode, Paint, Renderer};
use fastrand::Rng;

use crate::support::{
    agreed, agreed_by, assert_same, brute_force, canvas, random, reference, sampled,
    tuned_renderers,
};

fn around(ellipse: &Ellipse) -> Canvas {
    random::window_around(ellipse).with_mode(Mode::Coverage)
}

fn coverage(ellipse: Ellipse, canvas: &Canvas) -> Vec<u32> {
    reference(&[ellipse], canvas).into_pixels()
}

/// Seeded ellipses of every paint, half of them moved onto a sample so that ties are common.
fn ellipses(count: usize, radius: f64) -> impl Iterator<Item = Ellipse> {
    let mut rng = Rng::with_seed(radius.to_bits());
    (0..count).map(move |index| {
        let ellipse = random::geometry(&mut rng, radius, [2.0; 2]);
        let ((x, y), shift) = (ellipse.center(), (index % 2) as f64 / 32.0);
        random::painted(&mut rng, ellipse).with_center(x + shift, y - shift)
    })
}

#[test]
fn the_reference_counts_what_brute_force_does() {
    for (count, radius) in [(1500, 0.3), (1500, 1.0), (500, 5.0)] {
        for ellipse in ellipses(count, radius) {
            let canvas = around(&ellipse);
            assert_same(
                &format!("{ellipse:?}"),
                &canvas,
                &brute_force::coverage(&ellipse, &canvas),
                &coverage(ellipse, &canvas),
            );
        }
    }
    let rng = &mut Rng::with_seed(1);
    for radius in random::RADII {
        for ellipse in ellipses(if radius < 1e4 { 60 } else { 10 }, radius) {
            let canvas = random::window_on(rng, &ellipse, 8).with_mode(Mode::Coverage);
            assert_same(
                &format!("{ellipse:?}"),
                &canvas,
                &brute_force::coverage(&ellipse, &canvas),
                &coverage(ellipse, &canvas),
            );
        }
    }
}

#[test]
fn it_commutes_with_mirroring_and_cropping() {
    for ellipse in ellipses(600, 9.0) {
        let ((x, y), whole) =
            (ellipse.center(), canvas(27, 27, Mode::Coverage).with_origin(-13, -13));
        let pixels = coverage(ellipse, &whole);
        // A half turn leaves the snapped curve as it is.
        let turned: Vec<_> =
            coverage(ellipse.with_center(-x, -y), &whole).into_iter().rev().collect();
        assert_same(&format!("turned {ellipse:?}"), &whole, &pixels, &turned);
        let upright = ellipse.with_angle(0.0);
        let mut mirrored = coverage(upright.with_center(-x, y), &whole);
        mirrored.chunks_mut(27).for_each(<[u32]>::reverse);
        assert_same(
            &format!("mirrored {ellipse:?}"),
            &whole,
            &coverage(upright, &whole),
            &mirrored,
        );

        let crop = canvas(9, 5, Mode::Coverage).with_origin(-2, 1);
        let part: Vec<_> =
            pixels.chunks(27).skip(14).take(5).flat_map(|row| &row[11..20]).copied().collect();
        assert_same(&format!("cropped {ellipse:?}"), &crop, &part, &coverage(ellipse, &crop));
    }
}

/// A sample stands for a square 1/16 pixel wide, and only squares on the curve can be wrong.
#[test]
fn an_interior_sums_to_its_area() {
    let rng = &mut Rng::with_seed(6);
    let mut errors = Vec::new();
    for _ in 0..300 {
        let [rx, ry] = [(); 2].map(|()| f64::from(rng.u32(256..10_000)) / 256.0);
        let ellipse = Ellipse::new(rng.f64(), rng.f64(), rx, ry)
            .with_angle(rng.f64() * 180.0)
            .with_paint(Paint::Interior);
        let area = f64::from(coverage(ellipse, &around(&ellipse)).iter().sum::<u32>()) / 256.0;
        assert!((area - PI * rx * ry).abs() <= (rx + ry) / 4.0, "{ellipse:?}: {area}");
        errors.push(area - PI * rx * ry);
    }
    let bias = errors.iter().sum::<f64>() / 300.0;
    assert!(bias.abs() < 0.01, "{bias}");
}

#[test]
fn a_band_and_its_hole_make_the_fill() {
    for (ellipse, width) in ellipses(500, 12.0).zip((1..6).cycle()) {
        let [rx, ry] = <[f64; 2]>::from(ellipse.radii())
            .map(|it| (it * 256.0).round_ties_even() / 256.0 + 0.5 - f64::from(width));
        let (band, canvas) =
            (ellipse.with_paint(Paint::Outline).with_width(width), around(&ellipse));
        let hole =
            (rx.min(ry) > 0.0).then(|| ellipse.with_radii(rx, ry).with_paint(Paint::Interior));
        let both = reference(&[band].into_iter().chain(hole).collect::<Vec<_>>(), &canvas);
        assert_same(
            &format!("{band:?}"),
            &canvas,
            &coverage(ellipse.with_paint(Paint::Fill), &canvas),
            both.pixels(),
        );
    }
}

#[test]
fn pictures() {
    let picture = |ellipse: Ellipse, width: u32, height: u32| {
        let image = agreed("picture", &[ellipse], &canvas(width, height, Mode::Coverage));
        let rows = image.pixels().chunks(width as usize);
        let cell = |samples: &u32| format!("{samples:4}");
        rows.map(|row| row.iter().map(cell).collect::<Vec<_>>().concat() + "\n").collect::<String>()
    };
    // A filled point is the circle within its pixel: 208 of 256, where π / 4 would be 201.
    assert_eq!(
        picture(Ellipse::circle(1.0, 0.0, 0.0).with_paint(Paint::Fill), 3, 1),
        "   0 208   0\n"
    );
    assert_eq!(
        picture(Ellipse::circle(0.5, 0.5, 0.5).with_paint(Paint::Interior), 2, 2),
        "  52  52\n  52  52\n"
    );
    // A segment has no area, but holds the samples that lie on it.
    let segment = Ellipse::new(1.0, 1.0 / 32.0, 1.25, 0.0).with_paint(Paint::Interior);
    assert_eq!(picture(segment, 4, 1), "  12  16  12   0\n");
    assert_eq!(picture(segment.with_center(1.0, 0.0), 4, 1), "   0   0   0   0\n");
}

#[test]
fn every_back_end_on_mixed_scenes() {
    let renderers = &mut tuned_renderers();
    for (count, radius) in [(1500, 1.0), (1500, 5.0), (300, 40.0), (40, 300.0), (12, 5000.0)] {
        for seed in 0..2 {
            for canvas in sampled(333 + seed, 250 - seed) {
                let canvas = canvas.with_origin(-70, 1000);
                let scene = random::scene(seed.into(), count, radius, &canvas);
                agreed_by(renderers, &format!("radius {radius} seed {seed}"), &scene, &canvas);
            }
        }
    }
}

#[test]
fn every_back_end_on_small_classic_outlines() {
    let rng = &mut Rng::with_seed(1);
    // Every pair of radii around the size of a stamp, on and off every edge, with fills among them.
    let next = |index: u32| {
        let [x, y] = [rng.i32(-20..170), rng.i32(-20..120)].map(f64::from);
        let ellipse = Ellipse::new(x, y, (index % 18).into(), (index / 18 % 18).into());
        let paint = if rng.u8(..9) == 0 { Paint::Fill } else { Paint::Outline };
        ellipse.with_paint(paint).with_color(random::color(rng))
    };
    let scene: Vec<_> = (0..8 * 18 * 18).map(next).collect();
    let canvas = Canvas::new(150, 100).unwrap().with_origin(-3, 2).with_antialiasing(true);
    let renderers = &mut tuned_renderers();
    for (number, part) in scene.chunks(108).enumerate() {
        agreed_by(renderers, &format!("smooth outlines {number}"), part, &canvas);
    }
}

#[test]
fn every_back_end_on_curves_of_every_size_through_a_window() {
    let (renderers, window) = (&mut tuned_renderers(), canvas(96, 96, Mode::Coverage));
    for radius in random::RADII {
        let rng = &mut Rng::with_seed(radius.to_bits());
        let next = |index: u32| {
            let ellipse = random::through_window(rng, radius);
            let ((x, y), shift) = (ellipse.center(), f64::from(index % 2) / 32.0);
            random::painted(rng, ellipse).with_center(x + shift, y + shift)
        };
        let scene: Vec<_> = (0..if radius < 1e4 { 300 } else { 24 }).map(next).collect();
        agreed_by(renderers, &format!("radius {radius}"), &scene, &window);
        // The GPU walks only one side of these.
        let upright = |it: &Ellipse| {
            it.with_angle(0.0).with_center((it.center().0 * 32.0).round() / 32.0, it.center().1)
        };
        agreed_by(
            renderers,
            &format!("upright {radius}"),
            &scene.iter().map(upright).collect::<Vec<_>>(),
            &window,
        );
    }
}

/// The shaders trust an estimate more, the nearer it is to a needle's centre.
#[test]
fn every_back_end_on_the_longest_needles() {
    let (renderers, window) = (&mut tuned_renderers(), canvas(96, 96, Mode::Coverage));
    let rng = &mut Rng::with_seed(1);
    for distance in [0.0, 30.0, 1e3, 2e5] {
        let needle = |_| {
            let (degrees, along) = (180.0 * rng.f64().powi(3), distance * rng.f64());
            let (sin, cos) = degrees.to_radians().sin_cos();
            Ellipse::new(
                48.0 + along * cos,
                48.0 + along * sin,
                Ellipse::MAX_RADIUS,
                30.0 * rng.f64(),
            )
            .with_angle(degrees)
        };
        let scene: Vec<_> = (0..40).map(needle).collect();
        agreed_by(renderers, &format!("needles from {distance} away"), &scene, &window);
    }
}

#[test]
fn every_back_end_skips_hidden_work_without_a_trace() {
    let (renderers, [smooth, _]) = (&mut tuned_renderers(), sampled(400, 290));
    for seed in 0..6 {
        let mut scene = random::scene(seed, 20 << seed, 200.0, &smooth);
        for ellipse in scene.iter_mut().step_by(2) {
            *ellipse = ellipse.with_paint([Paint::Fill, Paint::Interior][seed as usize % 2]);
        }
        agreed_by(renderers, &format!("seed {seed}"), &scene, &smooth);
    }
}

#[test]
fn alpha_is_scaled_by_coverage() {
    let canvas = canvas(300, 256, Mode::Color)
        .with_antialiasing(true)
        .with_background(Color::rgb(7, 200, 90));
    // Each row has its own alpha, and the taper of a needle many different coverages.
    let needle = |alpha: u8| {
        Ellipse::new(0.0, alpha.into(), 298.0, 0.5)
            .with_paint(Paint::Interior)
            .with_color(Color::rgba(255, 99, 0, alpha))
    };
    let samples = brute_force::coverage(&needle(0), &Canvas::new(300, 1).unwrap());
    let m = |u: u32, v: u32| (u * v + 127) / 255;
    let blended = |at: u32| {
        let alpha = (at / 300 * samples[at as usize % 300] + 128) >> 8;
        u32::from_le_bytes(
            [(255, 7), (99, 200), (0, 90), (255, 255)]
                .map(|(new, old)| (m(new, alpha) + m(old, 255 - alpha)) as u8),
        )
    };
    let image = agreed("alphas", &(0..=255).map(needle).collect::<Vec<_>>(), &canvas);
    assert_same(
        "alphas",
        &canvas,
        &(0..300 * 256).map(blended).collect::<Vec<_>>(),
        image.pixels(),
    );
}

#[test]
fn coverage_stops_at_the_greatest_value() {
    let canvas = canvas(70, 1, Mode::Coverage).keeping_pixels();
    let scene = vec![Ellipse::circle(0.0, 0.0, 60.0).with_paint(Paint::Interior); 3000];
    for mut renderer in tuned_renderers().into_iter().chain(Renderer::new(Backend::Reference)) {
        let mut pixels = [u32::MAX - 1000; 70];
        pixels[1] = 5;
        renderer.render_into(&scene, &canvas, &mut pixels).unwrap();
        assert_eq!(
            [0, 1, 30, 60, 61].map(|x| pixels[x]),
            [u32::MAX, 768_005, u32::MAX, u32::MAX, u32::MAX - 1000]
        );
    }
}

#[test]
fn labels_and_counts_are_never_anti_aliased() {
    for mode in [Mode::Label, Mode::Count] {
        let plain = canvas(50, 50, mode);
        let scene = random::scene(1, 30, 9.0, &plain);
        assert_eq!(
            agreed("whole", &scene, &plain.with_antialiasing(true)),
            reference(&scene, &plain)
        );
    }
}
