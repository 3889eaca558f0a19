//! A session that draws in short steps, so that most changes meet a picture that is half drawn.

use std::cell::Cell;
use std::rc::Rc;
use std::time::Duration;

use super::backdrop::Backdrop;
use super::cache::{LayerCache, Pace};
use super::controls::Policy;
use super::session::{NoScreen, Session};
use crate::gpu::shader_tests::devices;
use crate::{Backend, Canvas, Color, Ellipse, Mode, Paint, Renderer, Scene, View};

/// A session on the CPU, and one on each adapter. Every step takes longer than it should.
fn sessions(view: View, pace: Pace) -> impl Iterator<Item = Session> {
    let gpus = devices().into_iter().map(|gpu| (Some(gpu), Backend::Gpu));
    [(None, Backend::Cpu)].into_iter().chain(gpus).map(move |(gpu, backend)| {
        let policy = Policy { is_logical: false, has_keys: true, has_camera: true };
        let mut session = Session::new(Box::new(NoScreen(gpu)), view, backend, policy).unwrap();
        session.pictures.base = LayerCache::with_step(Duration::from_micros(1));
        session.pace = pace;
        session
    })
}

/// A backdrop whose colours depend on the place, and which counts the pixels that it paints.
fn checks(painted: Rc<Cell<u64>>) -> Backdrop {
    let paint = move |canvas: &Canvas, pixels: &mut [u32]| {
        painted.set(painted.get() + canvas.pixel_count());
        let ((left, top), width) = (canvas.origin(), i64::from(canvas.width()));
        for (at, pixel) in (0..).zip(pixels) {
            *pixel = Color::rgb((left + at % width) as u8, (top + at / width) as u8, 9).to_pixel();
        }
    };
    Backdrop { paint: Rc::new(paint), is_large: true }
}

fn scattered(rng: &mut fastrand::Rng, count: usize) -> Vec<Ellipse> {
    let next = |index: usize| {
        let [x, y, rx, ry, angle, end] =
            [300.0, 200.0, 14.0, 9.0, 180.0, 900.0].map(|most| rng.f64() * most);
        let ellipse = Ellipse::new(x, y, rx, ry).with_angle(angle).with_arc(0.0, end);
        let color = Color::rgba(rng.u8(..), 200, rng.u8(..), rng.u8(100..));
        ellipse.with_paint(Paint::all()[index % 3].1).with_color(color)
    };
    (0..count).map(next).collect()
}

/// The canvas of the picture that shows.
fn shown(session: &Session) -> Option<Canvas> {
    session.pictures.finished().map(|pixmap| pixmap.canvas)
}

fn assert_is_the_reference_s(session: &Session) {
    let (layers, canvas) = (&session.layers, session.view().canvas());
    let mut expected = vec![canvas.blank(); canvas.pixel_count() as usize];
    if let Some(backdrop) = layers.shown_backdrop(canvas.mode()) {
        (backdrop.paint)(&canvas, &mut expected);
    }
    let all = [layers.scene.as_ref().map_or(&[][..], Scene::ellipses), &layers.slices].concat();
    Renderer::new(Backend::Reference)
        .unwrap()
        .render_into(&all, &canvas.keeping_pixels(), &mut expected)
        .unwrap();
    let pixmap = session.pictures.finished().unwrap();
    let on_gpu = session
        .renderers
        .gpu
        .as_ref()
        .map(|gpu| gpu.rasterizer.read_texture(gpu.texture_of(pixmap).unwrap()).unwrap());
    assert!(
        *on_gpu.as_ref().unwrap_or(&pixmap.pixels) == expected,
        "{}: {:?}",
        session.backend,
        session.view()
    );
}

#[test]
fn at_rest_the_picture_is_the_reference_s_whatever_came_before() {
    let rng = &mut fastrand::Rng::with_seed(1);
    let scenes = [20_000, 15_000].map(|count| Scene::new(scattered(rng, count)).unwrap());
    let backdrop = checks(Rc::default());
    for mut session in sessions(View::new(150, 100).unwrap().with_specks_kept(true), Pace::InSteps)
    {
        session.layers.scene = Some(scenes[0].clone());
        let mut unfinished = 0;
        for round in 0..90 {
            let [x, y] = [(); 2].map(|()| f64::from(rng.i32(-40..40)));
            let camera = &mut session.controls.camera;
            match round % 2 * rng.usize(..8) {
                0 => camera.view = camera.view.panned(x, y / 4.0),
                1 => camera.view = camera.view.zoomed_about((x, y), (x / 40.0).exp2()),
                2 => {
                    camera.view =
                        camera.view.resized((150.0 + x) as u32, (100.0 + y) as u32).unwrap();
                }
                3 => camera.view = camera.view.with_antialiasing(rng.bool()),
                4 => camera.view = camera.view.with_mode(Mode::all()[rng.usize(..3)].1),
                5 => session.layers.scene = Some(scenes[rng.usize(..2)].clone()),
                6 => session.layers.slices = scattered(rng, 40 * usize::from(x > -20.0)),
                _ => {
                    session.layers.backdrop =
                        session.layers.backdrop.take().xor(Some(backdrop.clone()));
                    camera.view = camera.view.with_mode(Mode::Color);
                }
            }
            session.pictures.base.forget_speed();
            session.show().unwrap();
            unfinished += usize::from(!session.is_at_rest);
            if round % 3 == 2 {
                while !session.is_at_rest {
                    session.show().unwrap();
                }
                assert_is_the_reference_s(&session);
            }
        }
        assert!(unfinished > 10, "only {unfinished} changes were left unfinished");
    }
}

#[test]
fn every_frame_of_a_light_scene_is_exact_however_long_one_takes() {
    let circles =
        Scene::new([20.0, 50.0, 80.0, 110.0].map(|x| Ellipse::circle(x, 50.0, 12.0)).into())
            .unwrap();
    for mut session in sessions(View::new(150, 100).unwrap(), Pace::ViewsInSteps) {
        // A step of a millisecond holds four circles, and the first frame on a GPU takes far longer.
        session.pictures.base = LayerCache::with_step(Duration::from_millis(1));
        session.layers.scene = Some(circles.clone());
        for frame in 0..30 {
            session.controls.camera.view = session.view().with_zoom(1.0 + f64::from(frame) / 30.0);
            session.show().unwrap();
            assert!(
                session.is_at_rest && shown(&session) == Some(session.view().canvas()),
                "frame {frame}"
            );
        }
        assert_is_the_reference_s(&session);
    }
}

#[test]
fn a_heavy_scene_shows_newer_pictures_while_a_zoom_goes_on() {
    let scene = Scene::new(scattered(&mut fastrand::Rng::with_seed(2), 30_000)).unwrap();
    for mut session in sessions(View::new(300, 200).unwrap(), Pace::ViewsInSteps) {
        session.layers.scene = Some(scene.clone());
        let (mut pictures, mut previews) = (Vec::new(), 0);
        for frame in 0..2000 {
            session.controls.camera.view = session.view().with_zoom(1.0 - f64::from(frame) / 1e4);
            session.show().unwrap();
            previews += usize::from(!session.is_at_rest);
            pictures.push(shown(&session));
            pictures.dedup();
            if pictures.len() == 5 {
                break;
            }
        }
        assert!(
            pictures.len() == 5 && previews >= 4,
            "{} pictures in {previews} previews",
            pictures.len()
        );
    }
}

#[test]
fn a_pan_paints_what_it_uncovers_and_new_ellipses_reuse_the_backdrop() {
    let (painted, view) = (Rc::new(Cell::new(0)), View::new(200, 100).unwrap().with_zoom(0.3));
    let mut session = sessions(view, Pace::AtOnce).next().unwrap();
    session.layers.backdrop = Some(checks(painted.clone()));
    let mut cost = |radius: f64, view: View| {
        session.layers.scene = Some(Scene::new(vec![Ellipse::circle(0.0, 0.0, radius)]).unwrap());
        session.show().unwrap();
        session.controls.camera.view = view;
        session.show().unwrap();
        painted.take()
    };
    assert_eq!(
        [cost(1.0, view), cost(2.0, view), cost(2.0, view.panned(8.0, 0.0))],
        [20_000, 0, 800]
    );
}
