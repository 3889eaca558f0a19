//! What the pointer, fingers and keys do to a camera.

use std::collections::{BTreeMap, HashMap};

use winit::keyboard::PhysicalKey;

use super::camera::Camera;

/// The zoom for one notch of the wheel: four notches double it.
const ZOOM_STEP: f64 = 1.189_207_115_002_721;
/// A browser reports a pinch as a wheel, in far smaller steps.
const NOTCHES_OF_A_PINCH: f64 = 6.0;
/// Window pixels for one press of an arrow.
const PAN_STEP: f64 = 64.0;
/// A press that travels further than this many pixels is a drag, and no click.
const CLICK_TRAVEL: f64 = 4.0;

type Position = (f64, f64);

/// A key of the keyboard. A `char` converts to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each is named after its key")]
pub enum Key {
    /// A key that types this character, in lower case. The space bar is `' '`.
    Character(char),
    Left,
    Right,
    Up,
    Down,
    PageUp,
    PageDown,
    Home,
    End,
    Enter,
    Tab,
    Backspace,
    Escape,
    Shift,
    Control,
}

impl From<char> for Key {
    fn from(character: char) -> Self {
        Self::Character(character.to_lowercase().next().unwrap_or(character))
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Input {
    /// To a position in the window, or out of it.
    Pointer(Option<Position>),
    /// A finger, by its number, to a position or off the screen.
    Finger(u64, Option<Position>),
    Button {
        is_down: bool,
    },
    /// Whether events come with the modifier Control.
    Control {
        is_down: bool,
    },
    /// Notches away from the user.
    Wheel(f64),
    /// By this factor.
    Pinch(f64),
}

#[derive(Default)]
#[expect(clippy::struct_excessive_bools, reason = "they are independent")]
pub(crate) struct Controls {
    /// Of the mouse, or of the last finger that touched.
    pub pointer: Option<Position>,
    /// Whether the user is pointing at something: the pointer has moved, and nothing else has
    /// happened since.
    pub is_pointing: bool,
    pub is_button_down: bool,
    /// Set by a click or a tap, and cleared by whoever takes note of it.
    pub was_clicked: bool,
    /// By their places, since Shift may change what a key types while it is held.
    pub held: HashMap<PhysicalKey, Key>,
    /// A window that shows again is told where the pointer is, although that has not moved.
    last_position: Option<Position>,
    /// How far the pointer has gone since it was pressed.
    travel: f64,
    fingers: BTreeMap<u64, Position>,
    is_control_down: bool,
    /// Part of a notch, from a touchpad, that has not yet magnified.
    notches: f64,
}

impl Controls {
    pub fn handle(&mut self, input: Input, camera: &mut Camera) {
        match input {
            Input::Pointer(None) if self.is_button_down => {}
            Input::Pointer(None) => self.pointer = None,
            Input::Pointer(Some(to)) => {
                if let Some(from) = self.pointer.filter(|_| self.is_button_down) {
                    self.drag(from, to, camera);
                }
                if self.last_position.replace(to) != Some(to) {
                    self.is_pointing = !self.is_button_down;
                }
                self.pointer = Some(to);
            }
            Input::Button { is_down: true } => (self.is_button_down, self.travel) = (true, 0.0),
            Input::Button { is_down: false } => {
                self.was_clicked |=
                    std::mem::take(&mut self.is_button_down) && self.travel <= CLICK_TRAVEL;
            }
            Input::Finger(number, Some(to)) => self.move_finger(number, to, camera),
            Input::Finger(number, None) => {
                self.is_pointing = self.fingers.remove(&number).is_some()
                    && self.fingers.is_empty()
                    && self.travel <= 2.0 * CLICK_TRAVEL;
                self.was_clicked |= self.is_pointing;
            }
            Input::Control { is_down } => self.is_control_down = is_down,
            Input::Wheel(notches) if !self.is_control_down => {
                self.zoom(ZOOM_STEP.powf(notches), camera);
            }
            // A browser reports a pinch with the modifier, although its key is not down.
            Input::Wheel(notches)
                if cfg!(target_family = "wasm") && !self.is_held(Key::Control) =>
            {
                self.zoom(ZOOM_STEP.powf((NOTCHES_OF_A_PINCH * notches).clamp(-4.0, 4.0)), camera);
            }
            Input::Wheel(notches) => {
                self.notches += notches;
                if self.notches.abs() >= 1.0 {
                    camera
                        .magnify_about(self.focus(camera), std::mem::take(&mut self.notches) > 0.0);
                }
            }
            Input::Pinch(factor) => self.zoom(factor, camera),
        }
    }

    /// Moves the camera, if that is what `key` does.
    pub fn press(&mut self, key: Key, camera: &mut Camera) {
        let mut pan = |right: f64, down: f64| {
            camera.view = camera.view.panned(right * PAN_STEP, down * PAN_STEP);
        };
        match key {
            Key::Left => pan(1.0, 0.0),
            Key::Right => pan(-1.0, 0.0),
            Key::Up => pan(0.0, 1.0),
            Key::Down => pan(0.0, -1.0),
            Key::Character('+' | '=') => self.zoom(ZOOM_STEP, camera),
            Key::Character('-') => self.zoom(ZOOM_STEP.recip(), camera),
            Key::Character(bracket @ ('[' | ']')) => {
                camera.magnify_about(self.focus(camera), bracket == ']');
            }
            _ => {}
        }
        self.is_pointing = false;
    }

    pub fn is_dragging(&self) -> bool {
        self.is_button_down || !self.fingers.is_empty()
    }

    pub fn is_held(&self, key: Key) -> bool {
        self.held.values().any(|held| *held == key)
    }

    fn focus(&self, camera: &Camera) -> Position {
        self.pointer.unwrap_or(camera.middle())
    }

    fn zoom(&mut self, factor: f64, camera: &mut Camera) {
        if factor > 0.0 {
            camera.view = camera.view.zoomed_about(self.focus(camera), factor);
        }
        self.is_pointing = false;
    }

    fn drag(&mut self, from: Position, to: Position, camera: &mut Camera) {
        camera.view = camera.view.panned(to.0 - from.0, to.1 - from.1);
        self.travel += (to.0 - from.0).hypot(to.1 - from.1);
    }

    /// The picture follows the middle of the fingers, and zooms as they spread.
    fn move_finger(&mut self, number: u64, to: Position, camera: &mut Camera) {
        let (from, old_spread) = self.grip();
        let is_new = self.fingers.insert(number, to).is_none();
        let (middle, spread) = self.grip();
        (self.pointer, self.is_pointing) = (Some(middle), false);
        if is_new {
            self.travel = if self.fingers.len() == 1 { 0.0 } else { f64::INFINITY };
        } else {
            self.drag(from, middle, camera);
            self.zoom(spread / old_spread, camera);
        }
    }

    /// The middle of the fingers, and the sum of their distances from it.
    fn grip(&self) -> (Position, f64) {
        let (fingers, count) = (self.fingers.values(), self.fingers.len() as f64);
        let sum = fingers.clone().fold((0.0, 0.0), |sum, (x, y)| (sum.0 + x, sum.1 + y));
        let middle = (sum.0 / count, sum.1 / count);
        (middle, fingers.map(|(x, y)| (x - middle.0).hypot(y - middle.1)).sum())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::View;

    fn after(inputs: &[Input]) -> (Camera, Controls) {
        let (mut controls, mut camera) =
            (Controls::default(), Camera::new(View::new(400, 300).unwrap()));
        for &input in inputs {
            controls.handle(input, &mut camera);
        }
        (camera, controls)
    }

    #[test]
    fn only_a_held_button_pans_even_outside_the_window() {
        let (camera, controls) = after(&[
            Input::Pointer(Some((0.0, 0.0))),
            Input::Pointer(Some((10.0, 10.0))),
            Input::Button { is_down: true },
            Input::Pointer(None),
            Input::Pointer(Some((-5.0, 30.0))),
            Input::Button { is_down: false },
            Input::Pointer(Some((99.0, 99.0))),
        ]);
        assert_eq!((camera.view.canvas().origin(), controls.was_clicked), ((15, -20), false));
    }

    #[test]
    fn the_wheel_and_a_pinch_zoom_and_control_magnifies() {
        let (camera, _) = after(&[
            Input::Wheel(4.0),
            Input::Pinch(1.5),
            Input::Pinch(f64::NAN),
            Input::Control { is_down: true },
            Input::Wheel(0.6),
            Input::Wheel(0.6),
        ]);
        assert_eq!((camera.view.zoom(), camera.magnification), (6.0, 2));
    }

    #[test]
    fn one_finger_pans_or_points_and_two_zoom_about_their_middle() {
        let finger = |number, x| Input::Finger(number, Some((x, 0.0)));
        let (camera, controls) = after(&[
            finger(1, 50.0),
            finger(1, 20.0),
            Input::Finger(1, None),
            finger(2, 300.0),
            Input::Finger(2, None),
        ]);
        assert_eq!((camera.view.canvas().origin(), camera.view.zoom()), ((30, 0), 1.0));
        assert_eq!((controls.pointer, controls.is_pointing), (Some((300.0, 0.0)), true));
        let (camera, _) =
            after(&[finger(1, 90.0), finger(2, 110.0), finger(1, 80.0), finger(2, 120.0)]);
        assert_eq!((camera.view.canvas().origin(), camera.view.zoom()), ((100, 0), 2.0));
    }

    #[test]
    fn an_arrow_pans_and_letters_have_no_case() {
        let (mut camera, mut controls) = after(&[]);
        controls.press(Key::Right, &mut camera);
        assert_eq!((camera.view.canvas().origin(), Key::from('F')), ((64, 0), Key::Character('f')));
    }
}
