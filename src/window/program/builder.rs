//! The settings of a window, and opening it.

use winit::dpi::LogicalSize;

use super::{Clock, Closure, Frame, Headless, Pictures, State};
use crate::scene::View;
use crate::window::WindowError;
use crate::window::controls::Policy;
use crate::window::native::{self, Opening};
use crate::window::session::{Screen, Session};
use crate::{Backend, Error};

const USUAL_SIZE: (u32, u32) = (1280, 800);

/// A window that calls a closure for each frame.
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
    policy: Policy,
    pub(super) backend: Backend,
    skips_invalid: bool,
}

impl Window {
    /// A window of 1280 by 800 logical pixels, each a unit of the scene, with (0, 0) at the top left.
    pub fn new(title: impl Into<String>) -> Self {
        Self {
            title: title.into(),
            view: None,
            is_fitted: false,
            policy: Policy { is_logical: true, has_keys: true, has_camera: true },
            backend: Backend::Auto,
            skips_invalid: false,
        }
    }

    /// Starts with this view, whose size is the window's in logical pixels. It also sets the mode, the
    /// background and the smoothing. [Specks are kept](View::with_specks_kept) unless the view says otherwise.
    pub fn with_view(self, view: View) -> Self {
        Self { view: Some(view), ..self }
    }

    /// Starts with the view fitted to the first ellipses and pictures that are drawn.
    pub fn fitted(self) -> Self {
        Self { is_fitted: true, ..self }
    }

    /// Leaves every key to the program. The pointer still pans and zooms.
    pub fn without_keys(self) -> Self {
        Self { policy: Policy { has_keys: false, ..self.policy }, ..self }
    }

    /// Lets neither the pointer nor a key move the camera. [`Frame::set_view`] still does.
    pub fn without_camera(self) -> Self {
        Self { policy: Policy { has_camera: false, ..self.policy }, ..self }
    }

    /// Chooses what draws the ellipses. The pixels are the same on all. [`Backend::Auto`], the default,
    /// takes the window's GPU if that is hardware, and otherwise the CPU, which a headless window takes too.
    pub fn with_backend(self, backend: Backend) -> Self {
        Self { backend, ..self }
    }

    /// Leaves invalid ellipses out, where they would otherwise end the program with an error.
    /// [`Frame::skipped`] tells of them, and the others keep their indices and labels.
    pub fn skipping_invalid(self) -> Self {
        Self { skips_invalid: true, ..self }
    }

    /// Opens the window, calls `draw` for each frame, and returns when the window is closed. Call it
    /// from the main thread, and once: window systems allow a program one event loop. A window that is
    /// minimised or covered gets no frames.
    ///
    /// # Errors
    /// There is no display or no GPU, either of them is lost, or an ellipse or a picture is invalid. If an X server
    /// goes away, Xlib says so and ends the process itself.
    pub fn run(self, mut draw: impl FnMut(&mut Frame<'_>)) -> Result<(), WindowError> {
        self.try_run(|frame| {
            draw(frame);
            Ok(())
        })
    }

    /// [`run`](Self::run) for a closure that can fail, and so use `?`. Its first error closes the window.
    ///
    /// ```no_run
    /// use ellipsograph::{Ellipse, Window};
    ///
    /// Window::new("cloud").try_run::<Box<dyn std::error::Error>>(|frame| {
    ///     frame.draw(&[Ellipse::from_covariance((640.0, 400.0), [[900.0, 500.0], [500.0, 700.0]], 2.0)?]);
    ///     Ok(())
    /// })?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// `draw` fails, or the window does as in [`run`](Self::run).
    pub fn try_run<E: From<WindowError>>(
        self,
        draw: impl FnMut(&mut Frame<'_>) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut state = State { has_previews: true, ..self.state(Clock::Real(None)) };
        let mut closure = Closure { state: &mut state, draw, failure: None };
        let outcome = native::run(native::event_loop()?, &mut closure, |event_loop, _| {
            let size = LogicalSize::<u32>::from(self.first_view()?.size()).into();
            let opening = Opening { title: &self.title, size, adapter: None, has_vsync: true };
            Ok(self.session(Box::new(opening.open(event_loop)?))?)
        });
        match closure.failure {
            Some(failure) => Err(failure),
            None => Ok(outcome?),
        }
    }

    /// Opens the window without a display. Each step advances its time by 1 / `frames_per_second` seconds.
    ///
    /// # Errors
    /// `frames_per_second` is not a finite number above zero, or [`Backend::Gpu`] was chosen and no
    /// adapter opens.
    pub fn headless(self, frames_per_second: f64) -> Result<Headless, WindowError> {
        if !(frames_per_second.is_normal() && frames_per_second > 0.0) {
            let fault = format!(
                "the frames per second must be a number above zero, not {frames_per_second}"
            );
            return Err(WindowError::Window(fault));
        }
        Headless::new(&self, self.state(Clock::Fixed { frames_per_second, frames: 0 }))
    }

    fn first_view(&self) -> Result<View, Error> {
        let view = self.view.map_or_else(|| View::new(USUAL_SIZE.0, USUAL_SIZE.1), Ok)?;
        Ok(view.keeping_specks_by_default())
    }

    fn state(&self, clock: Clock) -> State {
        State {
            title: self.title.clone(),
            clock,
            skips_invalid: self.skips_invalid,
            has_previews: false,
            pictures: Pictures::default(),
        }
    }

    pub(super) fn session(&self, screen: Box<dyn Screen>) -> Result<Session, Error> {
        let mut session = Session::new(screen, self.first_view()?, self.backend, self.policy)?;
        session.controls.is_fitted = self.is_fitted;
        session.forget_input();
        Ok(session)
    }
}
