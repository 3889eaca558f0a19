//! winit's events, for a session and the program that fills it.

use web_time::Instant;
use winit::event::{KeyEvent, MouseButton, MouseScrollDelta, Touch, TouchPhase, WindowEvent};
use winit::keyboard::{self, NamedKey};

use super::controls::{Input, Key};
use super::session::Session;
use crate::error::Error;

/// How far a touchpad scrolls for one notch of a wheel. A browser reports a wheel in pixels too.
const NOTCH_PIXELS: f64 = if cfg!(target_family = "wasm") { 100.0 } else { 40.0 };

/// What a window shows: a user's closure, or the viewer.
pub trait Program {
    /// Sets the layers of the next frame, and returns whether another should follow at once.
    fn update(&mut self, session: &mut Session) -> Result<bool, Error>;

    /// Answers a key, after the session has.
    fn press(&mut self, key: Key, session: &mut Session) -> Result<(), Error>;

    fn title(&self, session: &Session) -> String;

    /// Does what has become due between events, and returns when more will be.
    fn wake(&mut self, _: &mut Session) -> Option<Instant> {
        None
    }
}

pub fn dispatch(
    session: &mut Session,
    program: &mut dyn Program,
    event: WindowEvent,
) -> Result<(), Error> {
    match event {
        WindowEvent::CloseRequested | WindowEvent::Destroyed => session.is_closing = true,
        WindowEvent::RedrawRequested => redraw(session, program)?,
        WindowEvent::Resized(_)
        | WindowEvent::ScaleFactorChanged { .. }
        | WindowEvent::Occluded(false) => session.request_redraw(),
        WindowEvent::Focused(false) => session.controls.held.clear(),
        WindowEvent::KeyboardInput { event: KeyEvent { physical_key, .. }, .. } => {
            session.controls.held.remove(&physical_key);
            if let Some(key) = pressed(&event) {
                session.controls.held.insert(physical_key, key);
                press(session, program, key)?;
            }
        }
        other => input_of(&other).into_iter().for_each(|input| session.handle(input)),
    }
    Ok(())
}

/// The key that `event` presses, if it does.
pub fn pressed(event: &WindowEvent) -> Option<Key> {
    // A synthetic press is a key that was already down when the window got the focus.
    let WindowEvent::KeyboardInput { event, is_synthetic: false, .. } = event else { return None };
    key_of(&event.logical_key).filter(|_| event.state.is_pressed())
}

pub fn press(session: &mut Session, program: &mut dyn Program, key: Key) -> Result<(), Error> {
    session.press(key);
    program.press(key, session)
}

fn redraw(session: &mut Session, program: &mut dyn Program) -> Result<(), Error> {
    if session.follow_window()? {
        let is_moving = program.update(session)?;
        session.redraw(is_moving)?;
        session.set_title(program.title(session));
    }
    Ok(())
}

/// Does what is due before the event loop sleeps, and returns when it must wake by itself.
pub fn rest(session: &mut Session, program: &mut dyn Program) -> Result<Option<Instant>, Error> {
    let (wake_at, frame_time) = (program.wake(session), session.frame_time);
    let poll_at = session.poll()?;
    if session.frame_time != frame_time {
        session.set_title(program.title(session));
    }
    Ok(wake_at.into_iter().chain(poll_at).min())
}

fn input_of(event: &WindowEvent) -> Option<Input> {
    Some(match *event {
        WindowEvent::CursorMoved { position, .. } => Input::Pointer(Some(position.into())),
        WindowEvent::Touch(Touch { id, phase, location, .. }) => {
            let is_down = matches!(phase, TouchPhase::Started | TouchPhase::Moved);
            Input::Finger(id, is_down.then(|| location.into()))
        }
        WindowEvent::CursorLeft { .. } => Input::Pointer(None),
        WindowEvent::MouseInput {
            state, button: MouseButton::Left | MouseButton::Middle, ..
        } => Input::Button { is_down: state.is_pressed() },
        WindowEvent::ModifiersChanged(modifiers) => {
            Input::Control { is_down: modifiers.state().control_key() }
        }
        WindowEvent::MouseWheel { delta: MouseScrollDelta::LineDelta(_, notches), .. } => {
            Input::Wheel(notches.into())
        }
        WindowEvent::MouseWheel { delta: MouseScrollDelta::PixelDelta(by), .. } => {
            Input::Wheel(by.y / NOTCH_PIXELS)
        }
        WindowEvent::PinchGesture { delta, .. } => Input::Pinch(1.0 + delta),
        _ => return None,
    })
}

fn key_of(key: &keyboard::Key) -> Option<Key> {
    let keyboard::Key::Named(named) = key else {
        return Some(key.to_text()?.chars().next()?.into());
    };
    Some(match named {
        NamedKey::Space => ' '.into(),
        NamedKey::ArrowLeft => Key::Left,
        NamedKey::ArrowRight => Key::Right,
        NamedKey::ArrowUp => Key::Up,
        NamedKey::ArrowDown => Key::Down,
        NamedKey::PageUp => Key::PageUp,
        NamedKey::PageDown => Key::PageDown,
        NamedKey::Home => Key::Home,
        NamedKey::End => Key::End,
        NamedKey::Enter => Key::Enter,
        NamedKey::Tab => Key::Tab,
        NamedKey::Backspace => Key::Backspace,
        NamedKey::Escape => Key::Escape,
        NamedKey::Shift => Key::Shift,
        NamedKey::Control => Key::Control,
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pinch_on_a_trackpad_is_a_zoom() {
        let (device_id, phase) = (winit::event::DeviceId::dummy(), TouchPhase::Moved);
        assert_eq!(
            input_of(&WindowEvent::PinchGesture { device_id, delta: 0.25, phase }),
            Some(Input::Pinch(1.25))
        );
    }
}
