//! What follows from the definition, on seeded ellipses up to the greatest radius.

use ellipsograph::{Canvas, Ellipse, Mode, Paint};
use fastrand::Rng;
use rayon::prelude::*;

use crate::support::{assert_same, canvas, random, reference};

const SIDE: u32 = 48;

/// Calls `property` with ellipses of every size and paint, each with a window on its curve.
fn for_all(property: impl Fn(Ellipse, Canvas, &mut Rng) + Sync) {
    for radius in random::RADII {
        (0..if radius < 5e3 { 200 } else { 16 }).into_par_iter().for_each(|seed| {
            let rng = &mut Rng::with_seed(seed + radius.to_bits());
            let ellipse = random::geometry(rng, radius, [4.0; 2]);
            property(random::painted(rng, ellipse), random::window_on(rng, &ellipse, SIDE), rng);
        });
    }
}

fn mask(ellipse: Ellipse, window: &Canvas) -> Vec<u32> {
    reference(&[ellipse], window).into_pixels()
}

#[track_caller]
fn assert_draws(ellipse: Ellipse, window: &Canvas, expected: &[u32]) {
    assert_same(&format!("{ellipse:?} on {window:?}"), window, expected, &mask(ellipse, window));
}

/// An angle to which multiples of 90 can be added without rounding.
fn with_exact_angle(ellipse: Ellipse) -> Ellipse {
    ellipse.with_angle((ellipse.angle() * 1024.0).round() / 1024.0)
}

#[test]
fn mirroring_commutes() {
    for_all(|ellipse, window, _| {
        let ellipse = with_exact_angle(ellipse);
        let ((x, y), (left, top)) = (ellipse.center(), window.origin());
        let mut expected = mask(ellipse, &window);
        expected.chunks_mut(SIDE as usize).for_each(<[u32]>::reverse);
        let mirrored = ellipse.with_center(-x, y).with_angle(-ellipse.angle());
        assert_draws(mirrored, &window.with_origin(1 - left - i64::from(SIDE), top), &expected);
    });
}

#[test]
fn transposing_commutes() {
    for_all(|ellipse, window, _| {
        let ellipse = with_exact_angle(ellipse);
        let ((x, y), (rx, ry), (left, top)) = (ellipse.center(), ellipse.radii(), window.origin());
        let (pixels, side) = (mask(ellipse, &window), SIDE as usize);
        let expected: Vec<_> =
            (0..pixels.len()).map(|at| pixels[at % side * side + at / side]).collect();
        let transposed = ellipse.with_center(y, x).with_radii(ry, rx).with_angle(-ellipse.angle());
        assert_draws(transposed, &window.with_origin(top, left), &expected);
    });
}

#[test]
fn moving_by_whole_pixels_commutes() {
    for_all(|ellipse, window, rng| {
        let [x, y] =
            <[f64; 2]>::from(ellipse.center()).map(|centre| (centre * 256.0).round() / 256.0);
        let (dx, dy) = (rng.i64(-1 << 40..1 << 40), rng.i64(-999..999));
        let moved = window.with_origin(window.origin().0 + dx, window.origin().1 + dy);
        let expected = mask(ellipse.with_center(x, y), &window);
        assert_draws(ellipse.with_center(x + dx as f64, y + dy as f64), &moved, &expected);
    });
}

#[test]
fn clipping_changes_no_visible_pixel() {
    for_all(|ellipse, window, rng| {
        let (x, y) = (rng.u32(..SIDE - 8), rng.u32(..SIDE - 8));
        let whole = mask(ellipse, &window);
        let rows = whole.chunks(SIDE as usize).skip(y as usize).take(8);
        let expected: Vec<_> = rows.flat_map(|row| &row[x as usize..][..8]).copied().collect();
        let (left, top) = window.origin();
        let crop = canvas(8, 8, Mode::Count).with_origin(left + i64::from(x), top + i64::from(y));
        assert_draws(ellipse, &crop, &expected);
    });
}

#[test]
fn a_half_turn_changes_nothing() {
    for_all(|ellipse, window, _| {
        let ellipse = with_exact_angle(ellipse);
        assert_draws(ellipse.with_angle(ellipse.angle() + 180.0), &window, &mask(ellipse, &window));
    });
}

#[test]
fn exchanging_the_radii_is_a_quarter_turn() {
    for_all(|ellipse, window, _| {
        let (ellipse, (rx, ry)) = (with_exact_angle(ellipse), ellipse.radii());
        let turned = ellipse.with_radii(ry, rx).with_angle(ellipse.angle() + 90.0);
        assert_draws(turned, &window, &mask(ellipse, &window));
    });
}

#[test]
fn a_wider_outline_contains_a_narrower_one_and_the_fill_contains_both() {
    for_all(|ellipse, window, rng| {
        let narrow = ellipse.with_paint(Paint::Outline);
        let wide = narrow.with_width(narrow.width() + rng.u32(1..4));
        let masks = [narrow, wide, ellipse.with_paint(Paint::Fill)].map(|it| mask(it, &window));
        for (at, ((narrow, wide), fill)) in
            masks[0].iter().zip(&masks[1]).zip(&masks[2]).enumerate()
        {
            assert!(narrow <= wide && wide <= fill, "pixel {at} of {ellipse:?} on {window:?}");
        }
    });
}

/// Every piece of outline in a window must leave it, unless it is the whole outline.
#[test]
fn outlines_are_connected() {
    for_all(|ellipse, window, _| {
        let side = SIDE as i32;
        let mut pixels = mask(ellipse.with_paint(Paint::Outline), &window);
        let mut reaches_border = Vec::new();
        while let Some(start) = pixels.iter().position(|&pixel| pixel != 0) {
            let mut pending = vec![(start as i32 % side, start as i32 / side)];
            let mut leaves = false;
            while let Some((x, y)) = pending.pop() {
                if !(0..side).contains(&x) || !(0..side).contains(&y) {
                    leaves = true;
                } else if std::mem::take(&mut pixels[(y * side + x) as usize]) != 0 {
                    pending.extend((0..9).map(|next| (x + next % 3 - 1, y + next / 3 - 1)));
                }
            }
            reaches_border.push(leaves);
        }
        assert!(
            reaches_border.len() <= 1 || !reaches_border.contains(&false),
            "{ellipse:?} on {window:?}"
        );
    });
}
