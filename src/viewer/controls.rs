//! What the pointer and the keys do.

use super::camera::Camera;

pub const HELP: &str = "\
Keys:
  drag, arrows     pan
  wheel, + -       zoom, drawing the geometry again
  Ctrl+wheel, ] [  magnify the pixels
  G                grid between magnified pixels
  A                smooth edges, in colour mode
  E                hide or show the ellipses
  K J, L           more or less contrast in the picture; as it was at first
  F                fit
  1                return to 1:1
  S                save the view as ellipsograph-NNN.png
  C                compare with the CPU reference, and mark any difference
  Space            pause the demo
  . ,              ten times more or fewer ellipses in the demo (also Page Up, Page Down)
  H                list these keys
  Escape, Q        close";

/// The zoom for one notch of the wheel: four notches double it.
const ZOOM_STEP: f64 = 1.189_207_115_002_721;
/// Window pixels for one press of an arrow.
const PAN_STEP: f64 = 64.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Input {
    /// To a position in the window, or out of it.
    Pointer(Option<[f64; 2]>),
    Button {
        is_down: bool,
    },
    Control {
        is_down: bool,
    },
    /// Notches away from the user.
    Wheel(f64),
    /// A direction to look in.
    Arrow([i8; 2]),
    Key(char),
}

/// What the window must do about an input, besides following the camera.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Fit,
    Reset,
    ToggleGrid,
    ToggleSmoothing,
    ToggleEllipses,
    MoreContrast,
    LessContrast,
    FirstContrast,
    Save,
    Compare,
    Pause,
    More,
    Fewer,
    Help,
    Close,
}

#[derive(Default)]
pub struct Controls {
    pub pointer: Option<[f64; 2]>,
    is_dragging: bool,
    is_control_down: bool,
    /// Part of a notch, from a touchpad, that has not yet magnified.
    notches: f64,
}

impl Controls {
    pub fn handle(&mut self, input: Input, camera: &mut Camera) -> Option<Action> {
        let focus = self.pointer.unwrap_or(camera.middle());
        match input {
            Input::Pointer(None) if self.is_dragging => {}
            Input::Pointer(to) => {
                if let (true, Some(from), Some(to)) = (self.is_dragging, self.pointer, to) {
                    camera.pan([to[0] - from[0], to[1] - from[1]]);
                }
                self.pointer = to;
            }
            Input::Button { is_down } => self.is_dragging = is_down,
            Input::Control { is_down } => self.is_control_down = is_down,
            Input::Wheel(notches) if self.is_control_down => {
                self.notches += notches;
                if self.notches.abs() >= 1.0 {
                    camera.magnify_about(focus, std::mem::take(&mut self.notches) > 0.0);
                }
            }
            Input::Wheel(notches) => camera.zoom_about(focus, ZOOM_STEP.powf(notches)),
            Input::Arrow(towards) => camera.pan(towards.map(|it| -f64::from(it) * PAN_STEP)),
            Input::Key('+' | '=') => camera.zoom_about(focus, ZOOM_STEP),
            Input::Key('-') => camera.zoom_about(focus, ZOOM_STEP.recip()),
            Input::Key(key @ ('[' | ']')) => camera.magnify_about(focus, key == ']'),
            Input::Key(key) => return action_of(key),
        }
        None
    }
}

fn action_of(key: char) -> Option<Action> {
    Some(match key.to_ascii_lowercase() {
        'f' => Action::Fit,
        '1' => Action::Reset,
        'g' => Action::ToggleGrid,
        'a' => Action::ToggleSmoothing,
        'e' => Action::ToggleEllipses,
        'k' => Action::MoreContrast,
        'j' => Action::LessContrast,
        'l' => Action::FirstContrast,
        's' => Action::Save,
        'c' => Action::Compare,
        ' ' => Action::Pause,
        '.' | '>' => Action::More,
        ',' | '<' => Action::Fewer,
        'h' | '?' => Action::Help,
        'q' => Action::Close,
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn after(inputs: &[Input]) -> (Camera, Vec<Action>) {
        let (mut controls, mut camera) = (Controls::default(), Camera::new([400, 300], (0, 0)));
        let actions =
            inputs.iter().filter_map(|&input| controls.handle(input, &mut camera)).collect();
        (camera, actions)
    }

    #[test]
    fn only_a_held_button_pans_even_outside_the_window() {
        let (camera, _) = after(&[
            Input::Pointer(Some([0.0, 0.0])),
            Input::Pointer(Some([10.0, 10.0])),
            Input::Button { is_down: true },
            Input::Pointer(None),
            Input::Pointer(Some([-5.0, 30.0])),
            Input::Button { is_down: false },
            Input::Pointer(Some([99.0, 99.0])),
        ]);
        assert_eq!(camera.view().origin, [15, -20]);
    }

    #[test]
    fn the_wheel_zooms_and_with_control_magnifies() {
        let (camera, _) = after(&[
            Input::Wheel(4.0),
            Input::Control { is_down: true },
            Input::Wheel(0.6),
            Input::Wheel(0.6),
        ]);
        assert!((camera.zoom() - 2.0).abs() < 1e-12);
        assert_eq!(camera.magnification(), 2);
    }

    #[test]
    fn keys_act_in_either_case() {
        let (camera, actions) =
            after(&[Input::Key('F'), Input::Key('z'), Input::Key('h'), Input::Arrow([1, 0])]);
        assert_eq!(actions, [Action::Fit, Action::Help]);
        assert_eq!(camera.view().origin, [64, 0]);
    }
}
