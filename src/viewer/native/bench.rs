//! Timing a window: what showing a frame adds to drawing it, and how soon input is answered.

use std::time::{Duration, Instant};

use winit::dpi::PhysicalSize;

use crate::builtin::galaxy;
use crate::viewer::Settings;
use crate::viewer::content::{Content, ellipses_of};
use crate::window::WindowError;
use crate::window::composition::Composition;
use crate::window::native::{self, Opening};
use crate::window::session::{Program, Session};
use crate::{Backend, Error, Scene, gpu};

/// The times of one run. Each ends when the GPU has finished.
#[derive(Clone, Copy)]
pub struct Run {
    /// For a frame of moving ellipses, as a program's window has them.
    pub shown: Duration,
    pub headless: Duration,
    pub empty_present: Duration,
    /// For a prepared scene: from a drag by 8 pixels to its exact picture.
    pub drag: Duration,
    /// From a zoom to the first answer, to the exact picture, and the longest wait between frames meanwhile.
    pub answer: Duration,
    pub exact: Duration,
    pub longest_wait: Duration,
}

#[derive(Default)]
pub struct FrameTimes {
    pub ellipses: usize,
    pub adapter: String,
    /// What drew the scene that was dragged and zoomed.
    pub backend: Backend,
    pub runs: Vec<Run>,
}

struct Bench {
    content: Content,
    runs: u32,
    times: FrameTimes,
}

/// Times `runs` of each kind of frame in a window.
pub fn time_frames(
    runs: u32,
    settings: Settings,
    adapter: Option<&str>,
) -> Result<FrameTimes, WindowError> {
    let size = settings.size.unwrap_or(galaxy::SIZE);
    let mut bench = Bench { content: Content::new(settings)?, runs, times: FrameTimes::default() };
    native::run(native::event_loop()?, &mut bench, |event_loop, Bench { content, .. }| {
        let opening = Opening {
            title: "ellipsograph",
            size: PhysicalSize::<u32>::from(size).into(),
            adapter,
            has_vsync: false,
        };
        let mut session = content.open(Box::new(opening.open(event_loop)?), size)?;
        session.controls.is_fitted = content.size.is_none();
        Ok(session)
    })?;
    Ok(bench.times)
}

impl Program for Bench {
    fn update(&mut self, session: &mut Session) -> Result<(), Error> {
        self.content.update(session)?;
        session.show()?;
        let (scene, backend) =
            (Scene::new(ellipses_of(session).as_slice().to_vec())?, session.backend);
        session.controls.is_fitted = false;
        let frames = time_moving(session, &scene, self.runs)?;
        session.layers.scene = Some(scene.clone());
        session.layers.slices = Vec::new();
        session.backend = backend;
        until_at_rest(session)?;
        for (run, [shown, headless, empty_present]) in (0..).zip(frames) {
            let (view, sign) =
                (session.controls.camera.view, if run % 2 == 0 { 1.0 } else { -1.0 });
            session.controls.camera.view = view.panned(8.0 * sign, 0.0);
            let drag = until_at_rest(session)?.into_iter().sum();
            session.controls.camera.view = session
                .controls
                .camera
                .view
                .zoomed_about(session.controls.camera.middle(), 1.01_f64.powf(sign));
            let waits = until_at_rest(session)?;
            let (answer, exact, longest_wait) =
                (waits[0], waits.iter().sum(), waits.iter().copied().max().unwrap_or_default());
            self.times.runs.push(Run {
                shown,
                headless,
                empty_present,
                drag,
                answer,
                exact,
                longest_wait,
            });
        }
        self.times.adapter = session
            .screen
            .gpu()
            .map(|(device, _)| gpu::describe(&device.adapter_info()))
            .unwrap_or_default();
        self.times.ellipses = scene.ellipses().len();
        self.times.backend = backend;
        session.controls.is_closing = true;
        Ok(())
    }

    fn title(&self, _: &Session) -> String {
        String::new()
    }
}

/// For each run: a frame that is shown, one that is only drawn, and an empty present.
fn time_moving(
    session: &mut Session,
    scene: &Scene,
    runs: u32,
) -> Result<Vec<[Duration; 3]>, Error> {
    let (view, ellipses) = (session.controls.camera.view, scene.ellipses());
    let lost = gpu::platform::lost;
    let texture = session
        .renderers
        .gpu
        .as_ref()
        .ok_or_else(lost)?
        .rasterizer
        .create_texture(&view.canvas())?;
    session.layers.scene = None;
    session.backend = Backend::Gpu;
    // In turns, so that a change in the machine's load falls on all three alike.
    let turn = |run: u32| {
        let shown = timed(session, |session| {
            session.layers.slices.clear();
            session.layers.slices.extend_from_slice(ellipses);
            // Any change has the whole frame drawn again.
            session
                .layers
                .slices
                .iter_mut()
                .take(1)
                .for_each(|first| *first = first.with_label(run));
            session.show().map(drop)
        })?;
        let headless = timed(session, |session| {
            session.renderers.gpu.as_mut().ok_or_else(lost)?.rasterizer.submit(
                ellipses,
                &view.canvas(),
                &texture,
            )
        })?;
        let empty_present = timed(session, |session| {
            let nothing = Composition::new(None, None, &session.controls.camera, false);
            session.screen.present(&nothing, session.renderers.gpu.as_mut()).map(drop)
        })?;
        Ok([shown, headless, empty_present])
    };
    // The first turn compiles the pipelines.
    (0..=runs).map(turn).collect::<Result<Vec<_>, _>>().map(|mut turns| turns.split_off(1))
}

/// The time of each frame, up to the exact one.
fn until_at_rest(session: &mut Session) -> Result<Vec<Duration>, Error> {
    let mut frames = Vec::new();
    while frames.is_empty() || !session.is_at_rest {
        frames.push(timed(session, |session| session.show().map(drop))?);
    }
    Ok(frames)
}

fn timed(
    session: &mut Session,
    work: impl FnOnce(&mut Session) -> Result<(), Error>,
) -> Result<Duration, Error> {
    let start = Instant::now();
    work(session)?;
    session.renderers.wait().map(|()| start.elapsed())
}
