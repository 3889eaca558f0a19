//! What input does to a window: the camera, the pointer and the keys. It is plain logic, and can be replayed.

mod history;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

pub use self::history::History;
use super::camera::Camera;
use super::input::{Button, Input, Key, Keys, Position};
use super::layers::Bounds;
use crate::cpu::picking::REACH;
use crate::scene::{Ellipses, View};

/// The zoom for one notch of the wheel: four notches double it.
pub const ZOOM_STEP: f64 = 1.189_207_115_002_721;
/// Window pixels for one press of an arrow.
const PAN_STEP: f64 = 64.0;
/// A press that travels further than this many logical pixels is a drag, and no click.
const CLICK_TRAVEL: f64 = 4.0;
const TAP_TRAVEL: f64 = 8.0;
/// How far from its pixels a finger can pick an ellipse, in logical pixels. The reach grows in steps, so that
/// a near ellipse wins over one that is only higher up.
const FINGER_REACHES: [f64; 5] = [REACH, 8.0, 12.0, 16.0, 20.0];

/// How a window answers input.
#[derive(Clone, Copy, Debug)]
pub struct Policy {
    /// Whether the view counts in logical pixels, and keeps its centre when the window changes size.
    /// Otherwise it counts in the window's own pixels, and keeps its corner.
    pub is_logical: bool,
    /// Whether the keys of every window work.
    pub has_keys: bool,
    /// Whether the user can move the camera.
    pub has_camera: bool,
}

#[derive(Clone)]
#[expect(clippy::struct_excessive_bools, reason = "they are independent")]
pub struct Controls {
    pub policy: Policy,
    pub camera: Camera,
    /// The view that the key 1 returns to.
    pub home: View,
    /// Whether the camera goes on fitting the ellipses as the window changes size.
    pub is_fitted: bool,
    /// The bounds that the ellipses had when the fitting began.
    pub fitted_bounds: Option<Bounds>,
    pub has_grid: bool,
    pub is_closing: bool,
    /// The window's own pixels for each logical one.
    pub scale_factor: f64,
    pub keys: Keys,
    pub pointer: Pointer,
    /// The notches that the wheel has turned since the last frame.
    pub wheel: f64,
    is_wheel_captured: bool,
    /// Part of a notch, from a touchpad, that has not yet magnified.
    unspent_notches: f64,
}

/// The mouse, or the fingers on the screen.
#[derive(Clone, Default)]
#[expect(clippy::struct_excessive_bools, reason = "they are independent")]
pub struct Pointer {
    pub position: Option<Position>,
    /// Whether the user is pointing at something: the pointer has moved, and nothing else has
    /// happened since.
    pub is_pointing: bool,
    /// Whether there was a click or a tap since the last frame.
    pub was_clicked: bool,
    /// Where a button last went down, and the camera of that moment, if that was since the last frame.
    pub press: Option<(Position, Camera)>,
    /// Whether a finger moved it last.
    is_finger: bool,
    /// Whether the program has taken the drag in progress from the camera.
    is_captured: bool,
    /// How far it has gone since the main button went down, in logical pixels.
    travel: f64,
    /// The last position in the window, which is kept when the pointer leaves. It tells a real move from
    /// the report that a window gets when it shows again.
    last_position: Option<Position>,
    fingers: BTreeMap<u64, Position>,
}

impl Controls {
    pub fn new(view: View, policy: Policy) -> Self {
        Self {
            policy,
            camera: Camera::new(view),
            home: view,
            is_fitted: false,
            fitted_bounds: None,
            has_grid: true,
            is_closing: false,
            scale_factor: view.scale_factor(),
            keys: Keys::default(),
            pointer: Pointer::default(),
            wheel: 0.0,
            is_wheel_captured: false,
            unspent_notches: 0.0,
        }
    }

    pub fn handle(&mut self, input: Input) {
        match input {
            Input::Pointer(position) => self.move_pointer(position),
            Input::Finger(number, Some(position)) => self.move_finger(number, position),
            Input::Finger(number, None) => self.lift_finger(number),
            Input::Press(Key::Button(button)) => self.press_button(button),
            Input::Press(key) => {
                self.keys.press(key);
                if self.policy.has_keys {
                    self.press_key(key);
                }
            }
            Input::Shortcut(key) => self.keys.press(key),
            Input::Release(key) => {
                let is_click = key == Button::Left.into() && self.pointer.travel <= CLICK_TRAVEL;
                self.pointer.was_clicked |= self.keys.release(key) && is_click;
                // A drag may have ended outside the window.
                self.pointer.position =
                    self.pointer.position.filter(|to| self.is_pointer_kept(*to));
            }
            Input::Wheel(notches) | Input::ControlWheel(notches) if self.is_wheel_captured => {
                self.wheel += notches;
            }
            Input::Wheel(notches) => {
                self.wheel += notches;
                self.zoom(ZOOM_STEP.powf(notches));
            }
            Input::ControlWheel(notches) => {
                self.wheel += notches;
                self.unspent_notches += notches;
                if self.unspent_notches.abs() >= 1.0 {
                    let notches = std::mem::take(&mut self.unspent_notches);
                    self.magnify(notches);
                }
            }
            Input::Pinch(factor) => self.zoom(factor),
            Input::Resize { size, scale_factor } => {
                self.scale_factor = scale_factor;
                self.camera.view = self.suited(self.camera.view, size);
            }
            Input::Close => self.is_closing = true,
            Input::View(view) => {
                self.camera.view = self.suited(view, self.camera.view.size());
                self.is_fitted = false;
            }
            Input::CaptureDrag => self.pointer.is_captured = true,
            Input::CaptureWheel => self.is_wheel_captured = true,
        }
    }

    /// Forgets all that is told "since the last frame".
    pub fn end_frame(&mut self) {
        self.keys.pressed.clear();
        self.keys.released.clear();
        self.pointer.was_clicked = false;
        self.pointer.press = None;
        self.wheel = 0.0;
        self.is_wheel_captured = false;
    }

    /// Changes the view, and the one that the key 1 returns to.
    pub fn change_views(&mut self, change: impl Fn(View) -> View) {
        self.camera.view = change(self.camera.view);
        self.home = change(self.home);
    }

    /// Whether a button or a finger is down that pans.
    pub fn is_dragging(&self) -> bool {
        self.keys.is_down(Button::Left) || self.keys.is_down(Button::Middle)
    }

    /// The index of the ellipse at or near `position`, as `camera` shows them.
    pub fn pick(
        &self,
        camera: &Camera,
        ellipses: Ellipses<'_>,
        position: Position,
    ) -> Option<usize> {
        let reaches = if self.pointer.is_finger { &FINGER_REACHES[..] } else { &[REACH] };
        let reaches: Vec<_> = reaches.iter().map(|reach| reach * self.scale_factor).collect();
        camera.pick(ellipses, position, &reaches)
    }

    /// `view` in a window of this `size`.
    fn suited(&self, view: View, size: (u32, u32)) -> View {
        let resized = view.resized(size.0, size.1).unwrap_or(view);
        let is_unchanged = (size, self.scale_factor) == (view.size(), view.scale_factor());
        if is_unchanged || !self.policy.is_logical {
            return resized;
        }
        let (x, y) = view.center();
        resized.with_scale_factor(self.scale_factor).with_center(x, y)
    }

    /// Lets the user's `change` move the camera, which ends the fitting.
    fn steer(&mut self, change: impl FnOnce(&mut Camera)) {
        if self.policy.has_camera {
            let before = self.camera;
            change(&mut self.camera);
            self.is_fitted &= self.camera == before;
        }
    }

    fn pan(&mut self, right: f64, down: f64) {
        self.steer(|camera| camera.view = camera.view.panned(right, down));
    }

    fn zoom(&mut self, factor: f64) {
        let focus = self.focus();
        self.steer(|camera| camera.view = camera.view.zoomed_about(focus, factor));
        self.pointer.is_pointing = false;
    }

    /// Doubles the magnification if `direction` is above zero, and else halves it.
    fn magnify(&mut self, direction: f64) {
        let focus = self.focus();
        self.steer(|camera| camera.magnify_about(focus, direction > 0.0));
    }

    fn focus(&self) -> Position {
        self.pointer.position.unwrap_or(self.camera.middle())
    }

    /// Does what the keys of every window do.
    fn press_key(&mut self, key: Key) {
        match key {
            Key::Left => self.pan(PAN_STEP, 0.0),
            Key::Right => self.pan(-PAN_STEP, 0.0),
            Key::Up => self.pan(0.0, PAN_STEP),
            Key::Down => self.pan(0.0, -PAN_STEP),
            Key::Character('+' | '=') => self.zoom(ZOOM_STEP),
            Key::Character('-') => self.zoom(ZOOM_STEP.recip()),
            Key::Character(']') => self.magnify(1.0),
            Key::Character('[') => self.magnify(-1.0),
            Key::Character('f') if self.policy.has_camera => {
                self.is_fitted = true;
                self.fitted_bounds = None;
            }
            Key::Character('1') if self.policy.has_camera => {
                self.camera = Camera::new(self.suited(self.home, self.camera.view.size()));
                self.is_fitted = false;
            }
            Key::Character('g') => self.has_grid = !self.has_grid,
            Key::Character('a') => {
                let is_antialiased = !self.camera.view.canvas().is_antialiased();
                self.change_views(|view| view.with_antialiasing(is_antialiased));
            }
            Key::Character('q') | Key::Escape => self.is_closing = true,
            _ => {}
        }
        self.pointer.is_pointing = false;
    }

    fn press_button(&mut self, button: Button) {
        if !self.keys.is_any_button_down() {
            self.pointer.is_captured = false;
        }
        if button == Button::Left {
            self.pointer.travel = 0.0;
        }
        self.pointer.press = self.pointer.position.map(|position| (position, self.camera));
        self.keys.press(button.into());
    }

    /// Whether the pointer counts at `position`: inside the window, or anywhere while a button is down.
    fn is_pointer_kept(&self, (x, y): Position) -> bool {
        let (width, height) = self.camera.view.size();
        let is_inside =
            (0.0..f64::from(width)).contains(&x) && (0.0..f64::from(height)).contains(&y);
        is_inside || (self.keys.is_any_button_down() && x.is_finite() && y.is_finite())
    }

    fn move_pointer(&mut self, to: Option<Position>) {
        // X11 tells a window that gets the focus where the pointer is, even if that is far outside.
        let Some(to) = to.filter(|to| self.is_pointer_kept(*to)) else {
            if !self.keys.is_any_button_down() {
                self.pointer.position = None;
            }
            return;
        };
        if let Some(from) = self.pointer.position.filter(|_| self.is_dragging()) {
            self.drag(from, to);
        }
        if self.pointer.last_position != Some(to) {
            self.pointer.is_pointing = !self.is_dragging();
        }
        self.pointer.last_position = Some(to);
        self.pointer.position = Some(to);
        self.pointer.is_finger = false;
    }

    fn drag(&mut self, from: Position, to: Position) {
        let (right, down) = (to.0 - from.0, to.1 - from.1);
        self.pointer.travel += right.hypot(down) / self.scale_factor;
        if !self.pointer.is_captured {
            self.pan(right, down);
        }
    }

    /// The picture follows the middle of the fingers, and zooms as they spread.
    fn move_finger(&mut self, number: u64, to: Position) {
        let (from, old_spread) = self.pointer.grip();
        let is_new = self.pointer.fingers.insert(number, to).is_none();
        let (middle, spread) = self.pointer.grip();
        self.pointer.position = Some(middle);
        self.pointer.is_pointing = false;
        self.pointer.is_finger = true;
        if !is_new {
            self.drag(from, middle);
            if !self.pointer.is_captured {
                self.zoom(spread / old_spread);
            }
        } else if self.pointer.fingers.len() == 1 {
            self.press_button(Button::Left);
        } else {
            // Two fingers make no tap.
            self.pointer.travel = f64::INFINITY;
        }
    }

    fn lift_finger(&mut self, number: u64) {
        if self.pointer.fingers.remove(&number).is_some() && self.pointer.fingers.is_empty() {
            self.keys.release(Button::Left.into());
            self.pointer.is_pointing = self.pointer.travel <= TAP_TRAVEL;
            self.pointer.was_clicked |= self.pointer.is_pointing;
        }
    }
}

impl Pointer {
    /// The middle of the fingers, and the sum of their distances from it.
    fn grip(&self) -> (Position, f64) {
        let (fingers, count) = (self.fingers.values(), self.fingers.len() as f64);
        let sum = fingers.clone().fold((0.0, 0.0), |sum, (x, y)| (sum.0 + x, sum.1 + y));
        let middle = (sum.0 / count, sum.1 / count);
        (middle, fingers.map(|(x, y)| (x - middle.0).hypot(y - middle.1)).sum())
    }
}
