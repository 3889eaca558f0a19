//! winit's events, for a session and the program that fills it.

use std::time::Duration;

use web_time::Instant;
use winit::event::{MouseButton, MouseScrollDelta, Touch, TouchPhase, WindowEvent};

use super::WindowError;
use super::controls::ZOOM_STEP;
use super::input::{Button, Input, Key};
use super::keyboard::Keyboard;
use super::session::{Program, Session};
use crate::error::panics;

/// How many logical pixels a touchpad scrolls for one notch of a wheel. A browser reports a wheel in
/// pixels too.
const NOTCH_PIXELS: f64 = if cfg!(target_family = "wasm") { 100.0 } else { 40.0 };
/// The least time between two titles. A new one in every frame slows Windows' task bar.
const TITLE_INTERVAL: Duration = Duration::from_millis(250);
/// How often an unseen window looks whether it shows again. Not every window system says so.
const UNSEEN_INTERVAL: Duration = Duration::from_millis(500);

/// Connects a session to a winit window: events go in, and titles and requests for frames come out.
#[derive(Default)]
pub struct Events {
    keyboard: Keyboard,
    /// Whether other windows cover all of this one.
    is_covered: bool,
    /// When to try another frame, while the window is unseen.
    retry_at: Option<Instant>,
    title: String,
    titled_at: Option<Instant>,
}

impl Events {
    /// Answers one event, and returns the input that it made.
    pub fn dispatch(
        &mut self,
        session: &mut Session,
        program: &mut dyn Program,
        event: &WindowEvent,
    ) -> Result<Vec<Input>, WindowError> {
        match event {
            WindowEvent::RedrawRequested => self.redraw(session, program)?,
            WindowEvent::Occluded(is_covered) => {
                // A browser pauses a hidden page by itself, and says this of a canvas that is scrolled away.
                self.is_covered = *is_covered && !cfg!(target_family = "wasm");
                self.retry_at = None;
                session.request_frame();
            }
            WindowEvent::Resized(_)
            | WindowEvent::ScaleFactorChanged { .. }
            | WindowEvent::Focused(true) => {
                self.retry_at = None;
                session.request_frame();
            }
            _ => {}
        }
        let inputs = self.inputs_of(event, session.controls.scale_factor);
        for &input in &inputs {
            session.handle(input, program)?;
        }
        Ok(inputs)
    }

    fn redraw(
        &mut self,
        session: &mut Session,
        program: &mut dyn Program,
    ) -> Result<(), WindowError> {
        let is_seen = !self.is_covered && follow_window(session)? && session.frame(program)?;
        self.retry_at = (!is_seen).then(|| Instant::now() + UNSEEN_INTERVAL);
        // Asking in `rest` is not enough: Windows does not come there while its user drags the window.
        if let Some(window) = session.screen.window().filter(|_| is_seen && session.wants_frame) {
            window.request_redraw();
        }
        Ok(())
    }

    /// Does what is due before the event loop sleeps, and returns when it must wake by itself.
    pub fn rest(
        &mut self,
        session: &mut Session,
        program: &mut dyn Program,
    ) -> Result<Option<Instant>, WindowError> {
        let poll_at = session.poll()?;
        let wake_at = program.wake(session);
        let title_at = self.update_title(session, program)?;
        let retry_at = self.retry_at.filter(|due| *due > Instant::now());
        let wants_frame = session.wants_frame || self.retry_at.is_some();
        if let Some(window) = session.screen.window().filter(|_| wants_frame && retry_at.is_none())
        {
            window.request_redraw();
        }
        Ok([wake_at, poll_at, title_at, retry_at].into_iter().flatten().min())
    }

    /// Gives the window the program's title. If the last one is too recent, it returns when to try again.
    fn update_title(
        &mut self,
        session: &Session,
        program: &dyn Program,
    ) -> Result<Option<Instant>, WindowError> {
        let title = printable(&program.title(session));
        let Some(window) = session.screen.window().filter(|_| title != self.title) else {
            return Ok(None);
        };
        let due =
            self.titled_at.map(|last| last + TITLE_INTERVAL).filter(|due| *due > Instant::now());
        if due.is_none() {
            connected(|| window.set_title(&title))?;
            self.title = title;
            self.titled_at = Some(Instant::now());
        }
        Ok(due)
    }

    fn inputs_of(&mut self, event: &WindowEvent, scale_factor: f64) -> Vec<Input> {
        let input = match *event {
            WindowEvent::CloseRequested | WindowEvent::Destroyed => Input::Close,
            WindowEvent::Focused(false) => return self.keyboard.release_all(),
            WindowEvent::ModifiersChanged(modifiers) => {
                self.keyboard.modifiers = modifiers.state();
                return Vec::new();
            }
            // A synthetic press is a key that was already down when the window got the focus.
            WindowEvent::KeyboardInput { ref event, is_synthetic, .. } => {
                return if event.state.is_pressed() && !is_synthetic {
                    self.keyboard.press(event.physical_key, &event.logical_key)
                } else {
                    self.keyboard.release(event.physical_key)
                };
            }
            WindowEvent::CursorMoved { position, .. } => Input::Pointer(Some(position.into())),
            WindowEvent::CursorLeft { .. } => Input::Pointer(None),
            WindowEvent::Touch(Touch { id, phase, location, .. }) => {
                let is_down = matches!(phase, TouchPhase::Started | TouchPhase::Moved);
                Input::Finger(id, is_down.then(|| location.into()))
            }
            WindowEvent::MouseInput { state, button, .. } => {
                let button = match button {
                    MouseButton::Left => Button::Left,
                    MouseButton::Right => Button::Right,
                    MouseButton::Middle => Button::Middle,
                    _ => return Vec::new(),
                };
                if state.is_pressed() {
                    Input::Press(button.into())
                } else {
                    Input::Release(button.into())
                }
            }
            WindowEvent::MouseWheel { delta: MouseScrollDelta::LineDelta(_, notches), .. } => {
                self.wheel(notches.into(), PinchStyle::OF_PLATFORM)
            }
            WindowEvent::MouseWheel { delta: MouseScrollDelta::PixelDelta(by), .. } => {
                self.wheel(by.y / scale_factor / NOTCH_PIXELS, PinchStyle::OF_PLATFORM)
            }
            WindowEvent::PinchGesture { delta, .. } => Input::Pinch(1.0 + delta),
            _ => return Vec::new(),
        };
        vec![input]
    }

    fn wheel(&self, notches: f64, pinch_style: PinchStyle) -> Input {
        if !self.keyboard.modifiers.control_key() {
            return Input::Wheel(notches);
        }
        match pinch_style {
            // A browser's steps for a pinch are about six times smaller than a wheel's.
            PinchStyle::ControlWithoutKey if !self.keyboard.is_held(Key::Control) => {
                Input::Pinch(ZOOM_STEP.powf((6.0 * notches).clamp(-4.0, 4.0)))
            }
            PinchStyle::PartsOfNotches if notches.fract() != 0.0 => {
                Input::Pinch(ZOOM_STEP.powf(notches))
            }
            _ => Input::ControlWheel(notches),
        }
    }
}

/// How a window system reports a pinch on a touchpad.
#[derive(Clone, Copy)]
enum PinchStyle {
    /// As an event of its own, if at all.
    Gesture,
    /// Browsers send the wheel with the modifier Control, although its key is not down.
    ControlWithoutKey,
    /// Windows sends Control and the wheel, in steps that are no whole notches.
    PartsOfNotches,
}

impl PinchStyle {
    const OF_PLATFORM: Self = if cfg!(target_family = "wasm") {
        Self::ControlWithoutKey
    } else if cfg!(windows) {
        Self::PartsOfNotches
    } else {
        Self::Gesture
    };
}

/// Gives the session its window's size. Returns false while the window is minimised.
pub fn follow_window(session: &mut Session) -> Result<bool, WindowError> {
    let Some(window) = session.screen.window() else { return Ok(true) };
    let (size, scale_factor, is_minimized) =
        connected(|| (window.inner_size(), window.scale_factor(), window.is_minimized()))?;
    if size.width == 0 || size.height == 0 || is_minimized == Some(true) {
        return Ok(false);
    }
    let limit = session.renderers.longest_side();
    session.apply(Input::Resize {
        size: (size.width.min(limit), size.height.min(limit)),
        scale_factor,
    });
    Ok(true)
}

/// `title` without control characters. A NUL would make winit panic.
pub fn printable(title: &str) -> String {
    title.replace(char::is_control, " ")
}

/// Runs a `request` to the window system. winit panics if that has gone.
fn connected<T>(request: impl FnOnce() -> T) -> Result<T, WindowError> {
    panics::contained(request).ok_or(WindowError::Disconnected)
}

#[cfg(test)]
mod tests {
    use winit::keyboard::ModifiersState;

    use super::*;

    #[test]
    fn a_pinch_is_a_zoom_however_it_is_reported() {
        let (device_id, phase, mut events) =
            (winit::event::DeviceId::dummy(), TouchPhase::Moved, Events::default());
        let gesture = WindowEvent::PinchGesture { device_id, delta: 0.25, phase };
        assert_eq!(events.inputs_of(&gesture, 1.0), [Input::Pinch(1.25)]);
        events.keyboard.modifiers = ModifiersState::CONTROL;
        let is_pinch = |notches, style| matches!(events.wheel(notches, style), Input::Pinch(_));
        assert!(
            is_pinch(0.3, PinchStyle::PartsOfNotches)
                && is_pinch(1.0, PinchStyle::ControlWithoutKey)
        );
        assert!(!is_pinch(1.0, PinchStyle::PartsOfNotches) && !is_pinch(0.3, PinchStyle::Gesture));
    }

    #[test]
    fn a_touchpad_scrolls_in_logical_pixels() {
        let (device_id, phase) = (winit::event::DeviceId::dummy(), TouchPhase::Moved);
        let delta = MouseScrollDelta::PixelDelta((0.0, 80.0).into());
        let inputs =
            Events::default().inputs_of(&WindowEvent::MouseWheel { device_id, delta, phase }, 2.0);
        assert_eq!(inputs, [Input::Wheel(1.0)]);
    }
}
