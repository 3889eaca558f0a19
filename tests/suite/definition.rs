//! The reference, and the runs, against a brute-force statement of which pixels are lit.

use ellipsograph::{Canvas, Ellipse, Paint};
use fastrand::Rng;
use rayon::prelude::*;

use crate::support::{assert_same, brute_force, random, reference};

/// Counts, so that a pixel drawn twice fails too.
fn check(ellipse: Ellipse, canvas: &Canvas) {
    let expected = brute_force::mask(&ellipse, canvas);
    let name = format!("{ellipse:?} on {canvas:?}");
    assert_same(
        &format!("reference: {name}"),
        canvas,
        &expected,
        reference(&[ellipse], canvas).pixels(),
    );

    let mut from_runs = vec![0; expected.len()];
    let runs: Vec<_> = ellipse.runs(canvas).unwrap().collect();
    for run in &runs {
        assert!(!run.x.is_empty(), "{name}");
        run.x.clone().for_each(|x| from_runs[(run.y * canvas.width() + x) as usize] += 1);
    }
    assert_same(&format!("runs: {name}"), canvas, &expected, &from_runs);
    assert!(runs.is_sorted_by(|one, next| (one.y, one.x.end) < (next.y, next.x.start)), "{name}");
}

fn check_every_paint(ellipse: Ellipse) {
    let canvas = random::window_around(&ellipse);
    for paint in [Paint::Outline, Paint::Fill, Paint::Interior] {
        check(ellipse.with_paint(paint), &canvas);
    }
}

#[test]
fn all_radii_up_to_128() {
    (0..=128).into_par_iter().for_each(|rx| {
        (0..=128).for_each(|ry| check_every_paint(Ellipse::new(0.0, 0.0, rx.into(), ry.into())));
    });
}

#[test]
fn all_boxes_up_to_64() {
    (1..=64).into_par_iter().for_each(|width| {
        for height in 1..=64 {
            let ellipse = Ellipse::from_box(1.0, 1.0, width.into(), height.into());
            check_every_paint(ellipse);
            check(ellipse.with_width(2 + (width + height) % 9), &random::window_around(&ellipse));
        }
    });
}

#[test]
fn small_ellipses_on_a_quarter_pixel_grid() {
    let quarters = |count: u8| (0..count).map(|quarter| f64::from(quarter) / 4.0);
    [0.0, 30.0, 45.0, 90.0, 135.0, 0.5f64.atan().to_degrees()].into_par_iter().for_each(|angle| {
        for (x, y) in quarters(4).flat_map(|x| quarters(4).map(move |y| (x, y))) {
            for (rx, ry) in quarters(15).flat_map(|rx| quarters(15).map(move |ry| (rx, ry))) {
                check_every_paint(Ellipse::new(x, y, rx, ry).with_angle(angle));
            }
        }
    });
}

#[test]
fn random_ellipses_whole() {
    (0..60_000).into_par_iter().for_each(|seed| {
        let rng = &mut Rng::with_seed(seed);
        let ellipse = random::geometry(rng, [1.0, 4.0, 9.0, 24.0][seed as usize % 4], [2.0; 2]);
        check(random::painted(rng, ellipse), &random::window_around(&ellipse));
    });
}

#[test]
fn random_ellipses_in_windows_up_to_the_greatest_radius() {
    for radius in random::RADII {
        (0..if radius < 1e3 { 2000 } else { 150 }).into_par_iter().for_each(|seed| {
            let rng = &mut Rng::with_seed(seed ^ radius.to_bits());
            let ellipse = random::geometry(rng, radius, [2.0; 2]);
            check(random::painted(rng, ellipse), &random::window_on(rng, &ellipse, 40));
        });
    }
}
