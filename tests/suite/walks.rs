//! The classic walks: how often each is wrong, as docs/algorithm.md states.

use std::collections::BTreeSet;

use ellipsograph::midpoint::{Algorithm, Figure, WalkError, walk};
use ellipsograph::{Ellipse, Mode};

use crate::support::{canvas, reference};

type Pixels = BTreeSet<(i64, i64)>;

fn walked(algorithm: Algorithm, a: u32, b: u32) -> Pixels {
    walk(algorithm, a, b).unwrap().iter().map(|step| (step.x, step.y)).collect()
}

fn first_quadrant(a: u32, b: u32) -> Pixels {
    let outline = Ellipse::new(0.0, 0.0, a.into(), b.into());
    let runs = outline.runs(&canvas(a + 2, b + 2, Mode::Count)).unwrap();
    runs.flat_map(|run| run.x.map(move |x| (x.into(), run.y.into()))).collect()
}

fn has_gap(pixels: &Pixels) -> bool {
    let mut unreached = pixels.clone();
    let mut pending = Vec::from_iter(unreached.pop_first());
    while let Some((x, y)) = pending.pop() {
        pending.extend(
            (0..9).filter_map(|next| unreached.take(&(x + next % 3 - 1, y + next / 3 - 1))),
        );
    }
    !unreached.is_empty()
}

#[test]
fn faults_over_all_radii_up_to_128() {
    for (algorithm, differ, miss_tip, gap) in [
        (Algorithm::TopDown, 793, (276, Some((8, 1))), (0, None)),
        (Algorithm::TopDownMidpoint, 598, (319, Some((6, 2))), (0, None)),
        (Algorithm::Mirrored, 686, (0, None), (658, Some((1, 8)))),
        (Algorithm::MirroredLookahead, 2660, (0, None), (2490, Some((1, 2)))),
        (Algorithm::Exact, 0, (0, None), (0, None)),
    ] {
        let (mut differing, mut tipless, mut broken) = (0, Vec::new(), Vec::new());
        for (a, b) in (1..=128).flat_map(|a| (1..=128).map(move |b| (a, b))) {
            let pixels = walked(algorithm, a, b);
            differing += usize::from(pixels != first_quadrant(a, b));
            if !pixels.contains(&(a.into(), 0)) || !pixels.contains(&(0, b.into())) {
                tipless.push((a, b));
            }
            if has_gap(&pixels) {
                broken.push((a, b));
            }
        }
        let summary = |pairs: &[(u32, u32)]| (pairs.len(), pairs.first().copied());
        assert_eq!(
            (differing, summary(&tipless), summary(&broken)),
            (differ, miss_tip, gap),
            "{algorithm:?}"
        );
    }
}

#[test]
fn the_circle_walk_is_exact_below_2000() {
    for radius in 0..2000 {
        assert!(
            walked(Algorithm::Circle, radius, radius) == first_quadrant(radius, radius),
            "{radius}"
        );
    }
}

#[test]
fn the_exact_walk_matches_the_reference_at_the_extremes() {
    for (a, b) in [(0, 0), (5, 0), (0, 5), (262_143, 1), (3, 262_143), (2000, 1999)] {
        let outline = Ellipse::new(0.0, 0.0, a.into(), b.into());
        let image = reference(&[outline], &canvas(a + 1, b + 1, Mode::Count));
        let lit = (0..).zip(image.pixels()).filter(|(_, pixel)| **pixel != 0);
        let width = i64::from(image.width());
        let expected: Pixels = lit.map(|(at, _)| (at % width, at / width)).collect();
        assert!(walked(Algorithm::Exact, a, b) == expected, "({a}, {b})");
    }
}

#[test]
fn decisions_are_four_times_f_at_the_midpoint() {
    for step in walk(Algorithm::TopDown, 8, 6).unwrap() {
        let (x, y) = (i128::from(step.x), i128::from(step.y));
        let (twice_x, twice_y) =
            if step.region == 1 { (2 * x + 2, 2 * y - 1) } else { (2 * x + 1, 2 * y - 2) };
        assert_eq!(
            step.decision,
            36 * twice_x.pow(2) + 64 * twice_y.pow(2) - 4 * 36 * 64,
            "{step:?}"
        );
    }
}

#[test]
fn every_walk_ends_with_zero_radii_and_refuses_bad_ones() {
    for &algorithm in Algorithm::ALL {
        assert!(walked(algorithm, 0, 0).contains(&(0, 0)), "{algorithm:?}");
        assert_eq!(walk(algorithm, 262_145, 262_145), Err(WalkError::RadiusTooLarge));
    }
    assert_eq!(walk(Algorithm::Circle, 3, 4), Err(WalkError::NotACircle));
}

#[test]
fn each_explained_update_gives_the_next_decision() {
    for (&algorithm, rx, ry) in Algorithm::ALL
        .iter()
        .flat_map(|algorithm| (0..400).map(move |at| (algorithm, at / 20, at % 20)))
    {
        let Ok(figure) = Figure::new(algorithm, rx, ry) else { continue };
        for (index, [step, next]) in figure.steps().array_windows().enumerate() {
            if step.next == Some((next.x - step.x, next.y - step.y)) && step.region == next.region {
                assert_eq!(
                    figure.explain(index)[3],
                    format!("= {}", next.decision),
                    "{algorithm:?} ({rx}, {ry}), step {index}"
                );
            }
        }
    }
    let figure = Figure::new(Algorithm::Exact, 8, 5).unwrap();
    assert_eq!(
        figure.explain(3)[1..],
        ["d ← d + 4b²(2x + 3) + 8a²(1 - y)", "= 384 + 4·5²·(2·3 + 3) + 8·8²·(1 - 5)", "= -764"]
    );
}

#[test]
fn each_textbook_rule_has_a_first_failure() {
    let firsts: Vec<_> = Algorithm::ALL
        .iter()
        .map(|&algorithm| Figure::of_first_failure(algorithm).map(|figure| figure.radii()))
        .collect();
    assert_eq!(firsts, [Some((8, 1)), Some((6, 2)), Some((1, 8)), Some((1, 2)), None, None]);
}
