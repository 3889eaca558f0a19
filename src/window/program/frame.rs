//! What a program sees of one frame of its window.

use std::fmt;
use std::ops::{Range, RangeInclusive};
use std::panic::Location;

use super::{DrawCalls, Overlay, State, Time};
use crate::error::Error;
use crate::scene::{Ellipses, Image, View};
use crate::text;
use crate::window::input::Input;
use crate::window::layers::Caption;
use crate::window::session::Session;
use crate::window::{Button, Key, WindowError};

/// One frame of a [`Window`](super::Window): the time, the user's input, and what is to be drawn.
///
/// From the bottom up a frame has its [pictures](Self::draw_picture), its [ellipses](Self::draw), its
/// [text](Self::text) and its [overlay](Self::overlay), in whatever order they were called for.
pub struct Frame<'a> {
    session: &'a mut Session,
    state: &'a mut State,
    time: Time,
    calls: DrawCalls,
    /// Where the last draw is among the slices, or `None` if it was a scene.
    last_drawn: Option<Range<usize>>,
    text_size: u32,
}

impl<'a> Frame<'a> {
    pub(super) fn new(
        session: &'a mut Session,
        state: &'a mut State,
        time: Time,
        calls: DrawCalls,
    ) -> Self {
        Self { session, state, time, calls, last_drawn: None, text_size: 1 }
    }

    /// Completes the layers, unless something invalid was drawn.
    pub(super) fn finish(&mut self) -> Result<(), Error> {
        self.session.layers.backdrop = self.state.pictures.backdrop();
        self.session.layers.backdrop_bounds = self.state.pictures.bounds();
        self.calls.outcome()
    }

    /// The window's pixels for each one of the font.
    fn text_scale(&self) -> u32 {
        let density = self.session.controls.scale_factor.round().max(1.0) as u32;
        self.text_size.saturating_mul(density).min(text::MAX_SCALE)
    }
}

/// Drawing.
impl Frame<'_> {
    /// Adds a slice of ellipses to the frame, over those added before.
    ///
    /// It also takes one [`Scene`](crate::Scene), which goes below all slices. A scene is not copied,
    /// costs only what is in sight, and is not drawn again while the slices over it move. Together they
    /// give the pixels, the counts and the labels of one long slice that starts with the scene.
    #[track_caller]
    pub fn draw<'e>(&mut self, ellipses: impl Into<Ellipses<'e>>) {
        let layers = &mut self.session.layers;
        let first = layers.slices.len();
        match ellipses.into() {
            Ellipses::Scene(scene) if layers.scene.is_none() => {
                layers.scene = Some(scene.clone());
                self.last_drawn = None;
            }
            other => {
                layers.slices.extend_from_slice(other.as_slice());
                self.last_drawn = Some(first..layers.slices.len());
            }
        }
        self.calls.check(&mut layers.slices[first..], Location::caller());
    }

    /// Puts a picture below the ellipses, with its outer edges at `x` and `y` of the scene. `rgba` has four
    /// bytes for each pixel of its `size`, row by row from the top, with straight alpha.
    ///
    /// It shows upright whichever way y or the ranges run, and only in [`Mode::Color`](crate::Mode::Color). Enlarged,
    /// its pixels stay sharp, and reduced they are averaged. A later picture goes over an earlier one.
    /// The wrong number of bytes, or an edge that is not finite, ends the program with an error.
    pub fn draw_picture(
        &mut self,
        rgba: &[u8],
        size: (u32, u32),
        x: RangeInclusive<f64>,
        y: RangeInclusive<f64>,
    ) {
        if let Err(fault) = self.state.pictures.add(rgba, size, [x, y]) {
            self.calls.fail(fault);
        }
    }

    /// Writes `text` with its top left corner at a `point` of the scene, at a size that no zoom changes.
    ///
    /// Text is white with a black outline, and `\n` starts a new line. A character takes 7 by 13 pixels,
    /// times the scale factor rounded to a whole number, and one beyond Latin-1 shows as a box. At a point that is not finite, nothing is written.
    pub fn text(&mut self, point: (f64, f64), text: &str) {
        if point.0.is_finite() && point.1.is_finite() {
            let scale = self.text_scale();
            self.session.layers.captions.push(Caption { point, lines: text.to_owned(), scale });
        }
    }

    /// Enlarges the text that follows in this frame `size` times, in the overlay too. A size of 0 counts as 1.
    pub fn set_text_size(&mut self, size: u32) {
        self.text_size = size.max(1);
    }

    /// The layer over everything else, which stays in place as the camera moves.
    pub fn overlay(&mut self) -> Overlay<'_> {
        let text_scale = self.text_scale();
        let Session { layers, controls, .. } = &mut *self.session;
        Overlay { items: &mut layers.overlay, controls, calls: &mut self.calls, text_scale }
    }

    /// An [`Error::Ellipse`] for each ellipse that has been left out of this frame so far, in a window that is
    /// [skipping invalid ones](super::Window::skipping_invalid).
    pub fn skipped(&self) -> &[Error] {
        &self.calls.skipped
    }

    /// The window's pixels, with all that has been drawn in this frame so far.
    ///
    /// # Errors
    /// Something invalid has been drawn, memory ran out, or the GPU failed.
    pub fn screenshot(&mut self) -> Result<Image, WindowError> {
        self.finish()?;
        // A fitted camera must go on to fit all that the frame draws, and not only this much.
        let controls = self.session.controls.clone();
        let image = self.session.draw_exactly().and_then(|()| self.session.read_frame());
        self.session.controls = controls;
        Ok(image?)
    }
}

/// Time and input.
impl Frame<'_> {
    /// The time since the first frame.
    pub fn seconds(&self) -> f64 {
        self.time.since_first
    }

    /// The time since the last frame. On a display it is at most a tenth of a second, so that a
    /// simulation survives a pause.
    pub fn seconds_since_last(&self) -> f64 {
        self.time.since_last
    }

    /// The point of the scene under the pointer, if that is in the window or is being dragged.
    pub fn pointer(&self) -> Option<(f64, f64)> {
        self.session.controls.pointer.position.map(|position| self.view().to_scene(position))
    }

    /// The index of the one of `ellipses` under the pointer, as [`View::pick`] finds it. They need not have
    /// been drawn. In a frame in which a button was pressed, it looks where that happened.
    pub fn pick<'e>(&self, ellipses: impl Into<Ellipses<'e>>) -> Option<usize> {
        let controls = &self.session.controls;
        let now = controls.pointer.position.map(|position| (position, controls.camera));
        let (position, camera) = controls.pointer.press.or(now)?;
        controls.pick(&camera, ellipses.into(), position)
    }

    /// The ellipse under the pointer, by its index among those that [`draw`](Self::draw) was last given.
    pub fn hovered(&self) -> Option<usize> {
        let Session { layers, controls, .. } = &*self.session;
        let ellipses = match self.last_drawn.clone() {
            Some(range) => Ellipses::Slice(&layers.slices[range]),
            None => layers.scene.as_ref()?.into(),
        };
        controls.pick(&controls.camera, ellipses, controls.pointer.position?)
    }

    /// Whether the main button of the pointer is held.
    pub fn is_button_down(&self) -> bool {
        self.is_down(Button::Left)
    }

    /// Whether there was a click of the main button, or a tap, since the last frame. A drag is neither.
    pub fn was_clicked(&self) -> bool {
        self.session.controls.pointer.was_clicked
    }

    /// Whether a key or a [`Button`] is held.
    pub fn is_down(&self, key: impl Into<Key>) -> bool {
        self.session.controls.keys.is_down(key)
    }

    /// Whether a key or a [`Button`] was pressed since the last frame, or repeated.
    pub fn was_pressed(&self, key: impl Into<Key>) -> bool {
        self.session.controls.keys.pressed.contains(&key.into())
    }

    /// Whether a key or a [`Button`] was released since the last frame.
    pub fn was_released(&self, key: impl Into<Key>) -> bool {
        self.session.controls.keys.released.contains(&key.into())
    }

    /// The notches that the wheel has turned away from the user since the last frame. A touchpad gives fractions.
    pub fn wheel(&self) -> f64 {
        self.session.controls.wheel
    }

    /// Takes this frame's turn of the [`wheel`](Self::wheel) from the camera, and returns it. Call it
    /// before you read the [`view`](Self::view), which has been zoomed until then.
    pub fn capture_wheel(&mut self) -> f64 {
        self.session.apply(Input::CaptureWheel);
        self.wheel()
    }

    /// Takes the drag in progress from the camera, until its button is released. What it has panned since
    /// the last frame is undone, so a drag that is taken as it [is pressed](Self::was_pressed) never pans.
    /// Call it before you read the [`view`](Self::view).
    pub fn capture_pointer(&mut self) {
        self.session.apply(Input::CaptureDrag);
    }
}

/// The camera and the window.
impl Frame<'_> {
    /// The camera, as the user has left it.
    pub fn view(&self) -> View {
        self.session.view()
    }

    /// Moves the camera. The view keeps its centre and its zoom, and takes the window's size and scale factor.
    pub fn set_view(&mut self, view: View) {
        self.session.apply(Input::View(view.keeping_specks_by_default()));
    }

    /// Changes the window's title. A display shows a new one at most four times a second.
    pub fn set_title(&mut self, title: impl Into<String>) {
        self.state.title = title.into();
    }

    /// Closes the window after this frame.
    pub fn close(&mut self) {
        self.session.apply(Input::Close);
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
