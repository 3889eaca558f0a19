//! A user's closure as a window's program, with or without a display.

mod builder;
mod draw_calls;
mod frame;
mod headless;
mod overlay;
mod pictures;

pub use self::builder::Window;
use self::draw_calls::DrawCalls;
pub use self::frame::Frame;
pub use self::headless::Headless;
pub use self::overlay::Overlay;
use self::pictures::Pictures;
use super::cache::Pace;
use super::session::{Program, Session};
use crate::Error;

/// The longest time step that a real window reports, so that a simulation survives a pause.
const LONGEST_STEP: f64 = 0.1;

/// What a program keeps from frame to frame.
struct State {
    title: String,
    clock: Clock,
    skips_invalid: bool,
    /// Whether a scene that is slow to draw may answer a zoom with a preview.
    has_previews: bool,
    pictures: Pictures,
}

enum Clock {
    /// The times of the first frame and of the last, once there has been one.
    Real(Option<(std::time::Instant, std::time::Instant)>),
    Fixed {
        frames_per_second: f64,
        frames: u64,
    },
}

/// A frame's time, in seconds.
#[derive(Clone, Copy)]
struct Time {
    since_first: f64,
    since_last: f64,
}

impl Clock {
    /// Starts a frame.
    fn tick(&mut self) -> Time {
        match self {
            Self::Real(times) => {
                let now = std::time::Instant::now();
                let (first, last) = times.unwrap_or((now, now));
                *times = Some((first, now));
                let since_last = (now - last).as_secs_f64().min(LONGEST_STEP);
                Time { since_first: (now - first).as_secs_f64(), since_last }
            }
            Self::Fixed { frames_per_second, frames } => {
                let since_first = *frames as f64 / *frames_per_second;
                let since_last = if *frames == 0 { 0.0 } else { frames_per_second.recip() };
                *frames += 1;
                Time { since_first, since_last }
            }
        }
    }
}

/// The program that calls `draw` for each frame.
struct Closure<'a, F, E> {
    state: &'a mut State,
    draw: F,
    /// The error that `draw` returned, which ends the program.
    failure: Option<E>,
}

impl<F: FnMut(&mut Frame<'_>) -> Result<(), E>, E> Program for Closure<'_, F, E> {
    fn update(&mut self, session: &mut Session) -> Result<(), Error> {
        let layers = &mut session.layers;
        layers.scene = None;
        layers.slices.clear();
        layers.captions.clear();
        layers.overlay.clear();
        self.state.pictures.begin_frame();

        let (time, calls) = (self.state.clock.tick(), DrawCalls::new(self.state.skips_invalid));
        let mut frame = Frame::new(session, self.state, time, calls);
        if let Err(failure) = (self.draw)(&mut frame) {
            self.failure = Some(failure);
            return Err(Error::Cancelled);
        }
        frame.finish()?;
        let has_previews = self.state.has_previews && session.layers.scene.is_some();
        session.pace = if has_previews { Pace::ViewsInSteps } else { Pace::AtOnce };
        session.request_frame();
        Ok(())
    }

    fn title(&self, _: &Session) -> String {
        self.state.title.clone()
    }
}
