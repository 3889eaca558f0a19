//! A window without a display.

use std::fmt;

use super::{Closure, Frame, State, Window};
use crate::scene::Image;
use crate::window::input::Input;
use crate::window::session::{NoScreen, Session};
use crate::window::{Key, WindowError};
use crate::{Backend, Error, gpu};

/// A window without a display, from [`Window::headless`]. A script gives it input, its time goes on in
/// fixed steps, and each frame is an image.
///
/// Each image has the pixels that a display would show, on any back end and any GPU or none. So a program's
/// tests can compare them exactly.
///
/// ```
/// use ellipsograph::window::{Button, Frame};
/// use ellipsograph::{Ellipse, Window};
///
/// let mut dots = Vec::new();
/// let mut draw = |frame: &mut Frame| {
///     if frame.was_pressed(Button::Left) && let Some((x, y)) = frame.pointer() {
///         dots.push(Ellipse::circle(x, y, 0.0));
///     }
///     frame.draw(&dots);
/// };
/// let mut window = Window::new("dots").headless(60.0)?;
/// window.move_pointer((120.5, 80.5)).press(Button::Left);
/// assert_eq!(window.step(&mut draw)?.pixel(120, 80), Some(u32::MAX));
/// # Ok::<(), ellipsograph::window::WindowError>(())
/// ```
pub struct Headless {
    session: Session,
    state: State,
}

impl Headless {
    pub(super) fn new(window: &Window, state: State) -> Result<Self, WindowError> {
        let gpu = (window.backend == Backend::Gpu).then(open_gpu).transpose()?;
        let session = window.session(Box::new(NoScreen(gpu)))?;
        let size = session.view().size();
        let mut headless = Self { session, state };
        headless.resize(size, 1.0)?;
        Ok(headless)
    }

    /// Calls `draw` for the next frame, with all input since the last, and returns that frame. It is
    /// opaque, in [`Mode::Color`](crate::Mode::Color), and as large as the window is in its own pixels.
    ///
    /// # Errors
    /// An ellipse or a picture is invalid, memory ran out, or the GPU failed. The next step can succeed.
    pub fn step(&mut self, mut draw: impl FnMut(&mut Frame<'_>)) -> Result<Image, WindowError> {
        self.try_step(|frame| {
            draw(frame);
            Ok(())
        })
    }

    /// [`step`](Self::step) for a closure that can fail.
    ///
    /// # Errors
    /// `draw` fails, or the window does as in [`step`](Self::step).
    pub fn try_step<E: From<WindowError>>(
        &mut self,
        draw: impl FnMut(&mut Frame<'_>) -> Result<(), E>,
    ) -> Result<Image, E> {
        let mut closure = Closure { state: &mut self.state, draw, failure: None };
        let shown = self.session.frame(&mut closure);
        if let Some(failure) = closure.failure {
            return Err(failure);
        }
        let image = shown.and_then(|_| self.session.read_frame());
        Ok(image.map_err(WindowError::from)?)
    }

    /// Moves the pointer to a `position` in logical pixels from the top left corner. Outside the window it
    /// has left, unless a button is held.
    pub fn move_pointer(&mut self, (x, y): (f64, f64)) -> &mut Self {
        let scale_factor = self.session.controls.scale_factor;
        self.input(Input::Pointer(Some((x * scale_factor, y * scale_factor))))
    }

    /// Holds a key or a [`Button`](crate::window::Button) down, until it is [released](Self::release).
    pub fn press(&mut self, key: impl Into<Key>) -> &mut Self {
        match key.into() {
            key @ Key::Button(_) => self.input(Input::Press(key)),
            key if self.is_control_down() => self.input(Input::Shortcut(key)),
            key => self.input(Input::Press(key)),
        }
    }

    /// Lets a key or a [`Button`](crate::window::Button) go.
    pub fn release(&mut self, key: impl Into<Key>) -> &mut Self {
        self.input(Input::Release(key.into()))
    }

    /// Turns the wheel by so many `notches` away from the user. A number that is not finite does nothing.
    pub fn turn_wheel(&mut self, notches: f64) -> &mut Self {
        match notches {
            _ if !notches.is_finite() => self,
            _ if self.is_control_down() => self.input(Input::ControlWheel(notches)),
            _ => self.input(Input::Wheel(notches)),
        }
    }

    /// Gives the window a `size` in logical pixels, on a screen with so many of its own for each of those.
    ///
    /// # Errors
    /// A side would have no pixel, or more than the back end's pictures can have.
    pub fn resize(
        &mut self,
        size: (u32, u32),
        scale_factor: f64,
    ) -> Result<&mut Self, WindowError> {
        let [width, height] = [size.0, size.1].map(|side| (f64::from(side) * scale_factor).round());
        let limit = self.session.renderers.longest_side();
        if ![width, height].iter().all(|side| (1.0..=limit.into()).contains(side)) {
            let fault =
                format!("{width}x{height} is outside the limit of 1 to {limit} pixels a side");
            return Err(WindowError::Window(fault));
        }
        Ok(self.input(Input::Resize { size: (width as u32, height as u32), scale_factor }))
    }

    /// Whether the program or a key has closed the window. A display would ask for no more frames.
    pub fn is_closed(&self) -> bool {
        self.session.controls.is_closing
    }

    /// The window's title.
    pub fn title(&self) -> &str {
        &self.state.title
    }

    fn is_control_down(&self) -> bool {
        self.session.controls.keys.is_down(Key::Control)
    }

    fn input(&mut self, input: Input) -> &mut Self {
        self.session.apply(input);
        self
    }
}

/// The best adapter that opens, even a software one.
fn open_gpu() -> Result<(wgpu::Device, wgpu::Queue), Error> {
    let instance =
        wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
    let open = |adapter| async move { gpu::open_device_async(&adapter).await };
    pollster::block_on(gpu::open_first(gpu::adapters(&instance, None)?, open))
}

impl fmt::Debug for Headless {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Headless")
            .field("backend", &self.session.backend)
            .field("view", &self.session.view())
            .finish_non_exhaustive()
    }
}
