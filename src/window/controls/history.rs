//! Playing a frame's input again, without the part that a program captures.

use super::Controls;
use crate::window::input::Input;

/// The input since the last frame. A program sees a press or the wheel only after the camera has
/// answered it, so to take it from the camera, the frame's input is played again.
pub struct History {
    /// The controls as the last frame left them.
    start: Controls,
    inputs: Vec<Input>,
    /// How many of the `inputs` it took to begin the latest drag.
    drag_start: usize,
}

impl History {
    pub fn new(start: &Controls) -> Self {
        Self { start: start.clone(), inputs: Vec::new(), drag_start: 0 }
    }

    /// Applies `input` to `controls`. A capture is applied as if it had come before what it captures.
    pub fn apply(&mut self, input: Input, controls: &mut Controls) {
        let position = match input {
            Input::CaptureDrag => self.drag_start,
            Input::CaptureWheel => 0,
            _ => {
                let was_down = controls.keys.is_any_button_down();
                controls.handle(input);
                self.inputs.push(input);
                if !was_down && controls.keys.is_any_button_down() {
                    self.drag_start = self.inputs.len();
                }
                return;
            }
        };
        if self.inputs.contains(&input) {
            return;
        }
        self.inputs.insert(position, input);
        self.drag_start += 1;
        *controls = self.start.clone();
        for &input in &self.inputs {
            controls.handle(input);
        }
    }
}
