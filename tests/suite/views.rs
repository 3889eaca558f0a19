//! A view draws the pixels of its transformed ellipses, and maps points both ways.

use ellipsograph::{Backend, Canvas, Ellipse, Mode, Paint, Renderer, Scene, View};
use fastrand::Rng;

use crate::support::{assert_same, canvas, random, reference, tuned_renderers};

fn plain(view: &View) -> Canvas {
    view.canvas().with_origin(0, 0)
}

/// The pixels that `ellipses` light in `view`.
fn lit(ellipses: &[Ellipse], view: &View) -> Vec<(u32, u32)> {
    let counts = view.with_mode(Mode::Count).canvas();
    let image = Renderer::new(Backend::Cpu).unwrap().render(ellipses, &counts).unwrap();
    let places = (0..counts.height()).flat_map(|y| (0..counts.width()).map(move |x| (x, y)));
    places.filter(|&(x, y)| image.pixel(x, y) != Some(0)).collect()
}

#[test]
fn every_back_end_draws_the_transformed_ellipses() {
    let (rng, renderers) = (&mut Rng::with_seed(3), &mut tuned_renderers());
    let mut ellipses = random::scene(3, 300, 20.0, &canvas(200, 200, Mode::Color));
    for ellipse in ellipses.iter_mut().step_by(3) {
        *ellipse = random::part(rng, *ellipse);
    }
    let scene = Scene::new(ellipses.clone()).unwrap();
    for (round, zoom) in
        [1.0, 0.02, 0.3, 0.5, 1.0, 1.7, 2.0, 40.0, 9e4, 1e9].into_iter().enumerate()
    {
        let (x, y) = random::point_at(&ellipses[rng.usize(..300)], 20.0);
        let view = View::new(90, 70).unwrap().with_zoom(zoom).with_center(x, y);
        let view = view.with_mode(Mode::all()[round % 4].1).with_antialiasing(round == 4);
        let view = view.with_scale_factor([1.0, 1.0, 2.0][round % 3]).with_specks_kept(round != 2);
        for view in [view, view.with_y_up()] {
            let transformed: Vec<_> =
                ellipses.iter().map(|ellipse| view.transform(ellipse)).collect();
            let look =
                canvas(90, 70, view.canvas().mode()).with_background(view.canvas().background());
            let expected = reference(&transformed, &look.with_antialiasing(round == 4));
            let name = format!("zoom {zoom}");
            assert_same(
                &name,
                &look,
                expected.pixels(),
                reference(&ellipses, &view.canvas()).pixels(),
            );
            for renderer in &mut *renderers {
                let of_slice = renderer.render(&ellipses, &view.canvas()).unwrap();
                assert_same(&name, &look, expected.pixels(), of_slice.pixels());
                let of_scene = renderer.render_scene(&scene, &view.canvas()).unwrap();
                assert_same(&name, &look, expected.pixels(), of_scene.pixels());
            }
        }
    }
}

#[test]
fn a_new_view_draws_what_a_canvas_does() {
    let view = View::new(80, 60).unwrap().with_mode(Mode::Label);
    let ellipses = random::scene(1, 50, 9.0, &plain(&view));
    assert_eq!(
        reference(&ellipses, &view.canvas()).pixels(),
        reference(&ellipses, &canvas(80, 60, Mode::Label)).pixels()
    );
}

#[test]
fn with_y_up_angles_and_arcs_run_anticlockwise() {
    let view = View::new(41, 41).unwrap().with_center(0.0, 0.0).with_y_up();
    let quarter = lit(&[Ellipse::circle(0.0, 0.0, 10.0).with_arc(0.0, 90.0)], &view);
    assert!(quarter.contains(&(30, 20)) && quarter.contains(&(20, 10)));
    assert!(quarter.iter().all(|&(x, y)| x >= 20 && y <= 20));
    let needle = lit(&[Ellipse::new(0.0, 0.0, 10.0, 0.0).with_angle(45.0)], &view);
    assert!(needle.contains(&(26, 14)) && !needle.contains(&(26, 26)));
}

#[test]
fn points_map_both_ways_and_a_zoom_keeps_its_point() {
    let first =
        View::new(300, 200).unwrap().with_y_up().with_center(7.0, -3.0).with_scale_factor(2.0);
    let (position, mut view) = ((31.0, 170.5), first);
    let point = view.to_scene(position);
    for factor in [1.3, 5.0, 0.01, 1.0 / 1.3, 20.0] {
        view = view.zoomed_about(position, factor);
        let (x, y) = view.to_position(point);
        assert!(
            (x - position.0).abs() <= 0.5 * (1.0 + view.zoom())
                && (y - position.1).abs() <= 0.5 * (1.0 + view.zoom())
        );
    }
    assert_eq!(view.canvas(), first.canvas());
    assert_eq!(first.to_position(point), position);
    assert_eq!(first.zoomed_about(position, f64::NAN).with_center(f64::INFINITY, 0.0), first);
}

#[test]
fn a_fitted_view_holds_its_rectangle() {
    let view = View::new(400, 100).unwrap().fitted_to(1e6..=1e6 + 2.0, -1.0..=1.0);
    assert_eq!(view.zoom(), 50.0);
    assert_eq!(
        [(1e6, -1.0), (1e6 + 2.0, 1.0)].map(|point| view.to_position(point)),
        [(150.0, 0.0), (250.0, 100.0)]
    );
}

#[test]
fn an_oversized_ellipse_keeps_its_place_and_its_inside() {
    let disc = Ellipse::circle(0.0, 0.0, 100.0).with_paint(Paint::Interior);
    let at = |x| View::new(41, 21).unwrap().with_zoom(1e7).with_center(x, 0.0);
    let counts = [0.0, 50.0, 99.99, 100.01, 500.0].map(|x| lit(&[disc], &at(x)).len());
    assert_eq!(counts, [861, 861, 861, 0, 0]);
    let edge = lit(&[disc.with_paint(Paint::Outline)], &at(100.0));
    let column = at(100.0).to_position((100.0, 0.0)).0;
    assert!(
        edge.len() >= 21 && edge.iter().all(|&(x, _)| (f64::from(x) + 0.5 - column).abs() <= 0.5),
        "{edge:?}"
    );
}

#[test]
fn with_specks_kept_nothing_in_sight_vanishes() {
    let rng = &mut Rng::with_seed(5);
    let view = View::new(64, 36)
        .unwrap()
        .with_zoom(0.02)
        .with_center(1600.0, 900.0)
        .with_specks_kept(true);
    for index in 0..600 {
        let [x, y, rx, ry, angle] =
            [3000.0, 1600.0, 60.0, 14.0, 180.0].map(|most| rng.f64() * most);
        let whole = Ellipse::new(x + 100.0, y + 100.0, rx, ry)
            .with_angle(angle)
            .with_paint(Paint::all()[index % 3].1);
        let ellipse = if index % 2 == 0 { whole } else { random::part(rng, whole) };
        assert!(!lit(&[ellipse], &view).is_empty(), "{ellipse:?}");
    }
}

#[test]
fn picking_prefers_a_lit_pixel_then_a_near_one_then_an_outline_around() {
    let ellipses = [
        Ellipse::circle(20.0, 20.0, 3.0).with_paint(Paint::Fill),
        Ellipse::circle(20.0, 20.0, 15.0),
        Ellipse::circle(20.0, 20.0, 16.0),
    ];
    let (scene, view) = (
        Scene::new(ellipses.into()).unwrap(),
        View::new(200, 200).unwrap().with_zoom(4.0).with_center(20.0, 20.0),
    );
    for (x, expected) in [
        (20.0, Some(0)),
        (23.6, Some(0)),
        (28.0, Some(2)),
        (34.2, Some(1)),
        (36.8, Some(2)),
        (38.0, None),
        (f64::NAN, None),
    ] {
        let position = view.to_position((x, 20.0));
        assert_eq!(
            (view.pick(&ellipses, position), scene.pick(&view, position)),
            (expected, expected),
            "{x}"
        );
    }
}

#[test]
fn a_pick_reaches_four_pixels_in_every_direction() {
    let (dot, view) = ([Ellipse::circle(10.0, 10.0, 0.0)], View::new(21, 21).unwrap());
    for (right, down) in (-6..=6).flat_map(|right| (-6..=6).map(move |down| (right, down))) {
        let picked = view.pick(&dot, (10.5 + f64::from(right), 10.5 + f64::from(down)));
        assert_eq!(picked.is_some(), right * right + down * down <= 16, "{right}, {down}");
    }
}

#[test]
fn a_zoom_that_is_not_above_zero_leaves_a_view_as_it_was() {
    let view = View::new(300, 200).unwrap().with_zoom(3.0).with_center(70.0, -9.0);
    for zoom in [0.0, -0.0, -2.0, f64::NEG_INFINITY] {
        assert_eq!([view.with_zoom(zoom), view.zoomed_about((5.0, 5.0), zoom)], [view; 2]);
    }
    assert_eq!(view.fitted_to(0.0..=f64::NAN, 0.0..=1.0), view);
}

#[test]
fn a_view_s_centre_and_its_canvas_agree_at_any_zoom() {
    let view = View::new(300, 200).unwrap();
    let far_views = [
        view.with_zoom(1e9).with_center(5e6, 0.0),
        view.with_center(5e6, 0.0).with_zoom(1e9),
        view.fitted_to(5e6..=5e6 + 1e-8, 0.0..=1e-8),
    ];
    for view in far_views {
        assert!((view.center().0 - 5e6).abs() < 1e-5 && view.zoom() > 1e8, "{view:?}");
        assert!((view.canvas().scene_origin().0 - 5e6).abs() < 1e-5, "{view:?}");
    }
    let panned = view.panned(-1e30, 0.0);
    assert_eq!(panned.center().0 - 149.5, panned.canvas().scene_origin().0);
}
