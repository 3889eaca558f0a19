//! What a program sees of one frame of its window.

use std::fmt;
use std::ops::Range;

use super::camera::Camera;
use super::controls::Key;
use super::session::Session;
use crate::scene::{Ellipses, View};

/// One frame of a [`Window`](super::Window): the time, the user's input, and what is to be drawn.
pub struct Frame<'a> {
    pub(super) session: &'a mut Session,
    /// Since the first frame, and since the last.
    pub(super) seconds: (f64, f64),
    pub(super) pressed: &'a [Key],
    pub(super) title: &'a mut String,
    /// Where the last draw is among the loose ellipses, or `None` if it was a scene.
    pub(super) last_drawn: Option<Range<usize>>,
}

impl Frame<'_> {
    /// Adds a slice of ellipses to the frame, over those added before.
    ///
    /// It also takes one [`Scene`](crate::Scene), which goes below all slices. A scene is not copied,
    /// costs only what is in sight, and is not drawn again while the slices over it move.
    pub fn draw<'e>(&mut self, ellipses: impl Into<Ellipses<'e>>) {
        let layers = &mut self.session.layers;
        match ellipses.into() {
            Ellipses::Scene(scene) if layers.scene.is_none() => {
                (layers.scene, self.last_drawn) = (Some(scene.clone()), None);
            }
            other => {
                let first = layers.loose.len();
                layers.loose.extend_from_slice(other.as_slice());
                self.last_drawn = Some(first..layers.loose.len());
            }
        }
    }

    /// The ellipse under the pointer, as [`View::pick`] finds it, by its index among those that
    /// [`draw`](Self::draw) was last given.
    pub fn hovered(&self) -> Option<usize> {
        let Session { layers, camera, controls, .. } = &*self.session;
        let ellipses = match self.last_drawn.clone() {
            Some(range) => Ellipses::Slice(&layers.loose[range]),
            None => layers.scene.as_ref()?.into(),
        };
        camera.pick(ellipses, controls.pointer?)
    }

    /// The time since the first frame.
    pub fn seconds(&self) -> f64 {
        self.seconds.0
    }

    /// The time since the last frame, but at most a tenth of a second, so that a simulation survives
    /// a pause.
    pub fn seconds_since_last(&self) -> f64 {
        self.seconds.1.min(0.1)
    }

    /// The point of the scene under the pointer, if that is in the window.
    pub fn pointer(&self) -> Option<(f64, f64)> {
        self.session.controls.pointer.map(|position| self.view().to_scene(position))
    }

    /// Whether the main button of the pointer is held.
    pub fn is_button_down(&self) -> bool {
        self.session.controls.is_button_down
    }

    /// Whether there was a click or a tap since the last frame. A drag is neither.
    pub fn was_clicked(&self) -> bool {
        self.session.controls.was_clicked
    }

    /// Whether `key` is held.
    pub fn is_down(&self, key: impl Into<Key>) -> bool {
        self.session.controls.is_held(key.into())
    }

    /// Whether `key` was pressed since the last frame, or repeated.
    pub fn was_pressed(&self, key: impl Into<Key>) -> bool {
        self.pressed.contains(&key.into())
    }

    /// The camera, as the user has left it.
    pub fn view(&self) -> View {
        self.session.camera.view
    }

    /// Moves the camera. The view keeps the window's size.
    pub fn set_view(&mut self, view: View) {
        let (width, height) = self.view().size();
        let (x, y) = view.center();
        let view = if view.size() == (width, height) {
            view
        } else {
            view.resized(width, height).unwrap_or(view).with_center(x, y)
        };
        (self.session.camera, self.session.is_fitted) =
            (Camera { view, ..self.session.camera }, false);
    }

    /// Changes the window's title.
    pub fn set_title(&mut self, title: impl Into<String>) {
        *self.title = title.into();
    }

    /// Closes the window after this frame.
    pub fn close(&mut self) {
        self.session.is_closing = true;
    }
}

impl fmt::Debug for Frame<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Frame")
            .field("seconds", &self.seconds())
            .field("view", &self.view())
            .finish_non_exhaustive()
    }
}
