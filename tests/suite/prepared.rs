//! A prepared scene gives the pixels of its slice.

use ellipsograph::{Backend, Ellipse, Error, Mode, Renderer, Scene};
use fastrand::Rng;

use crate::support::{
    MODES, agreed, assert_same, canvas, random, reference, sampled, tuned_renderers,
};

/// Mostly small ellipses around (`x`, `y`), with some on every grid of the index.
fn spread(x: i64, y: i64) -> Vec<Ellipse> {
    let area = canvas(3000, 3000, Mode::Color).with_origin(x - 1500, y - 1500);
    let sizes = [(20_000, 12.0), (300, 100.0), (20, 600.0), (4, 9000.0), (1, 2e5)];
    let mut ellipses: Vec<_> = sizes
        .into_iter()
        .flat_map(|(count, radius)| random::scene(3, count, radius, &area))
        .collect();
    Rng::with_seed(1).shuffle(&mut ellipses);
    ellipses
}

#[test]
fn a_window_has_the_pixels_and_labels_of_the_whole() {
    let mut renderers = tuned_renderers();
    renderers.push(Renderer::new(Backend::Reference).unwrap());
    // The index wraps around at 2^23 pixels.
    for (x, y) in [(0, 0), (1 << 23, -(1 << 23)), (-(1 << 45), 1 << 50)] {
        let scene = Scene::new(spread(x, y)).unwrap();
        for window in MODES.map(|mode| canvas(150, 140, mode)).into_iter().chain(sampled(90, 70)) {
            let window = window.with_origin(x - 70, y - 64);
            let expected = reference(scene.ellipses(), &window);
            for renderer in &mut renderers {
                let actual = renderer.render_scene(&scene, &window).unwrap();
                assert_same(
                    &format!("window on {renderer:?}"),
                    &window,
                    expected.pixels(),
                    actual.pixels(),
                );
            }
        }
    }
}

#[test]
fn near_finds_what_a_search_of_all_would() {
    let mut ellipses = spread(0, 0);
    ellipses.extend([f64::MAX, f64::MIN, 1e19, 8_388_608.0].map(|x| Ellipse::circle(x, 0.0, 3.0)));
    let (scene, rng) = (Scene::new(ellipses).unwrap(), &mut Rng::with_seed(4));
    let mut windows =
        vec![(f64::MIN, f64::MAX), (f64::NEG_INFINITY, -1e300), (1e19, 1e19), (-9e6, 9e6)];
    windows
        .extend((0..200).map(|_| rng.f64() * 4000.0 - 2000.0).map(|start| (start, start + 200.0)));
    for (first, last) in windows {
        let is_near = |index: &u32| {
            let ellipse = scene.ellipses()[*index as usize];
            let ((x, y), reach) =
                (ellipse.center(), ellipse.radii().0.max(ellipse.radii().1) + 1.0);
            x + reach >= first && x - reach <= last && y + reach >= -40.0 && y - reach <= 30.0
        };
        let expected: Vec<_> = (0..scene.ellipses().len() as u32).filter(is_near).collect();
        assert_eq!(scene.near(first..=last, -40.0..=30.0), expected, "{first} to {last}");
    }
}

/// So many strips or tiles that the back ends index the slice themselves.
#[test]
fn a_slice_on_a_long_canvas_keeps_its_labels() {
    for canvas in [canvas(40, 60_000, Mode::Label), canvas(60_000, 40, Mode::Label)] {
        agreed("long", &random::scene(8, 9000, 30.0, &canvas), &canvas);
    }
}

#[test]
fn an_invalid_scene_is_refused() {
    let ellipses = vec![Ellipse::circle(0.0, 0.0, 1.0), Ellipse::circle(f64::NAN, 0.0, 1.0)];
    assert!(matches!(Scene::new(ellipses), Err(Error::Ellipse { index: 1, .. })));
}
