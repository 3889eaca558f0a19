//! A window that calls a closure for each frame.

use std::time::Instant;

use winit::dpi::LogicalSize;

use super::controls::Key;
use super::events::Program;
use super::native::{self, Opening};
use super::session::{Manner, Session};
use super::{Frame, WindowError};
use crate::scene::View;
use crate::{Backend, Error};

const USUAL_SIZE: (u32, u32) = (1280, 800);

/// A window whose frames the compute shaders draw.
///
/// | Input | Does |
/// |---|---|
/// | drag, arrows | pans |
/// | wheel, pinch, `+` and `-` | zooms |
/// | Ctrl+wheel, `]` and `[` | magnifies the pixels; `G` shows their grid |
/// | `F`, `1` | fits all ellipses; returns to the first view |
/// | `A` | smooths edges |
/// | Escape, `Q` | closes |
#[derive(Clone, Debug)]
#[must_use]
pub struct Window {
    title: String,
    view: Option<View>,
    is_fitted: bool,
    has_keys: bool,
}

impl Window {
    /// A window of 1280 by 800 logical pixels, each a unit of the scene, with (0, 0) at the top left.
    pub fn new(title: impl Into<String>) -> Self {
        Self { title: title.into(), view: None, is_fitted: false, has_keys: true }
    }

    /// Starts with this view, whose size is the window's in logical pixels. It also sets the mode, the
    /// background and the smoothing.
    pub fn with_view(self, view: View) -> Self {
        Self { view: Some(view), ..self }
    }

    /// Starts with the view fitted to the first ellipses that are drawn.
    pub fn fitted(self) -> Self {
        Self { is_fitted: true, ..self }
    }

    /// Leaves every key to the program. The pointer still pans and zooms.
    pub fn without_keys(self) -> Self {
        Self { has_keys: false, ..self }
    }

    /// Opens the window, calls `draw` for each frame, and returns when the window is closed. Call it
    /// from the main thread, and once: window systems allow a program one event loop.
    ///
    /// # Errors
    /// There is no display or no GPU, the device is lost, or an ellipse is invalid.
    pub fn run(self, draw: impl FnMut(&mut Frame<'_>)) -> Result<(), WindowError> {
        let Self { title, view, is_fitted, has_keys } = self;
        let view =
            view.map_or_else(|| View::new(USUAL_SIZE.0, USUAL_SIZE.1), Ok)?.with_specks_kept(true);
        let mut player = Player { draw, title: title.clone(), times: None, pressed: Vec::new() };
        native::run(native::event_loop()?, &mut player, |event_loop, _| {
            let size = LogicalSize::<u32>::from(view.size()).into();
            let display =
                Opening { title: &title, size, adapter: None, has_vsync: true }.open(event_loop)?;
            let mut session =
                Session::new(Box::new(display), view, Backend::Gpu, Manner::Program { has_keys })?;
            session.is_fitted = is_fitted;
            Ok(session)
        })
    }
}

struct Player<F> {
    draw: F,
    title: String,
    /// Of the first frame and of the last.
    times: Option<(Instant, Instant)>,
    pressed: Vec<Key>,
}

impl<F: FnMut(&mut Frame<'_>)> Program for Player<F> {
    fn update(&mut self, session: &mut Session) -> Result<bool, Error> {
        let now = Instant::now();
        let (first, last) = self.times.unwrap_or((now, now));
        self.times = Some((first, now));
        session.layers.scene = None;
        session.layers.loose.clear();
        let seconds = ((now - first).as_secs_f64(), (now - last).as_secs_f64());
        (self.draw)(&mut Frame {
            session,
            seconds,
            pressed: &self.pressed,
            title: &mut self.title,
            last_drawn: None,
        });
        self.pressed.clear();
        session.controls.was_clicked = false;
        Ok(true)
    }

    fn press(&mut self, key: Key, _: &mut Session) -> Result<(), Error> {
        self.pressed.push(key);
        Ok(())
    }

    fn title(&self, _: &Session) -> String {
        self.title.clone()
    }
}
