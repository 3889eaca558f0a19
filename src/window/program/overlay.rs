//! What a program draws in the screen's own coordinates.

use std::fmt;
use std::panic::Location;

use super::DrawCalls;
use crate::scene::Ellipses;
use crate::text::Text;
use crate::window::controls::Controls;
use crate::window::overlay::{Item, clamped};

/// The top layer of a [`Frame`](super::Frame), for gauges, buttons and status lines. Its coordinates are
/// logical pixels from the window's top left corner, and each call draws over the last.
///
/// It is always in colour, and it is smooth if the view is.
pub struct Overlay<'a> {
    pub(super) items: &'a mut Vec<Item>,
    pub(super) controls: &'a Controls,
    pub(super) calls: &'a mut DrawCalls,
    pub(super) text_scale: u32,
}

impl Overlay<'_> {
    /// Draws ellipses.
    #[track_caller]
    pub fn draw<'e>(&mut self, ellipses: impl Into<Ellipses<'e>>) -> &mut Self {
        let mut ellipses = ellipses.into().as_slice().to_vec();
        self.calls.check(&mut ellipses, Location::caller());
        let camera = self.controls.camera.view;
        let screen = camera.of_screen();
        for ellipse in &mut ellipses {
            *ellipse = screen.transform(ellipse);
        }
        self.items
            .push(Item::Ellipses { ellipses, is_antialiased: camera.canvas().is_antialiased() });
        self
    }

    /// Writes `text` with its top left corner at `position`. It looks as in [`Frame::text`](super::Frame::text).
    pub fn text(&mut self, position: (f64, f64), text: &str) -> &mut Self {
        if position.0.is_finite() && position.1.is_finite() {
            let corner =
                <[f64; 2]>::from(position).map(|at| clamped(at * self.controls.scale_factor));
            self.items.push(Item::Text(Text {
                lines: text.to_owned(),
                corner,
                scale: self.text_scale,
            }));
        }
        self
    }

    /// The window's width and height.
    pub fn size(&self) -> (f64, f64) {
        let (width, height) = self.controls.camera.view.size();
        (
            f64::from(width) / self.controls.scale_factor,
            f64::from(height) / self.controls.scale_factor,
        )
    }

    /// Where the pointer is, in the coordinates of the overlay's ellipses.
    pub fn pointer(&self) -> Option<(f64, f64)> {
        let screen = self.controls.camera.view.of_screen();
        self.controls.pointer.position.map(|position| screen.to_scene(position))
    }
}

impl fmt::Debug for Overlay<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Overlay").field("size", &self.size()).finish_non_exhaustive()
    }
}
