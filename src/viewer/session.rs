//! An open window: its state, and what each action does to it.

use std::time::Duration;

use web_time::Instant;

use super::camera::Camera;
use super::content::Content;
use super::controls::{Action, Controls, Input, Request};
use super::display::Display;
use super::painter::{Frame, Painter};
use crate::formats::Catalog;
use crate::message::counted;
use crate::{Backend, Error, Image, gpu};

/// How often to ask whether the GPU has finished the last frame.
const POLLING: Duration = Duration::from_millis(1);

pub struct Session {
    pub content: Content,
    pub painter: Painter,
    pub camera: Camera,
    controls: Controls,
    /// The last frame, which is shown again for as long as it is not stale.
    pub frame: Option<Frame>,
    is_stale: bool,
    /// Whether the camera goes on fitting the data as the window changes size.
    pub is_fitted: bool,
    /// When the last frame was begun, for as long as the GPU may still be drawing it.
    unfinished_since: Option<Instant>,
    pub frame_time: Duration,
    drawn_by: String,
    /// The outcome of the last save, comparison or reload.
    message: Option<String>,
    // Last, so that the window outlives everything that draws to it.
    pub display: Display,
}

impl Session {
    pub fn new(content: Content, display: Display, is_fitted: bool) -> Result<Self, Error> {
        let mut camera = Camera::new(display.size().unwrap_or([1, 1]), content.canvas.origin());
        camera.limit_zoom(content.greatest_radius());
        let adapter = gpu::describe(&display.device.adapter_info());
        display.window.request_redraw();
        Ok(Self {
            painter: Painter::new(&display, content.canvas.mode(), content.backend)?,
            drawn_by: if matches!(content.backend, Backend::Auto | Backend::Gpu) {
                adapter
            } else {
                format!("{}, shown by {adapter}", content.backend.name())
            },
            content,
            camera,
            controls: Controls::default(),
            frame: None,
            is_stale: true,
            is_fitted,
            unfinished_since: None,
            frame_time: Duration::ZERO,
            message: None,
            display,
        })
    }

    pub fn request_redraw(&self) {
        self.display.window.request_redraw();
    }

    /// Has the scene drawn anew.
    pub fn invalidate(&mut self) {
        self.is_stale = true;
        self.request_redraw();
    }

    pub fn redraw(&mut self) -> Result<(), Error> {
        let Some(size) = self.display.size() else { return Ok(()) };
        self.is_stale |=
            std::mem::replace(&mut self.camera.size, size) != size || self.content.is_moving();
        let (start, is_new) = (Instant::now(), self.is_stale);
        let frame = self.take_frame()?;
        self.display.present(size, |screen| self.painter.show(&frame, screen))?;
        self.frame = Some(frame);
        // Nothing waits for this frame, so the next is planned while the GPU draws it. In a run
        // of frames, the time of one is that from its start to the next one's.
        if is_new && let Some(earlier) = self.unfinished_since.replace(start) {
            self.frame_time = start - earlier;
        }
        if self.content.is_moving() {
            self.request_redraw();
        }
        self.update_title();
        Ok(())
    }

    /// Times the last frame of a run, if that has finished. Otherwise returns when to ask again.
    pub fn poll(&mut self) -> Result<Option<Instant>, Error> {
        let is_last = !self.is_stale && !self.content.is_moving();
        let Some(start) = self.unfinished_since.filter(|_| is_last) else { return Ok(None) };
        if self.display.frames_in_flight()? > 0 {
            return Ok(Some(Instant::now() + POLLING));
        }
        (self.unfinished_since, self.frame_time) = (None, start.elapsed());
        self.update_title();
        Ok(None)
    }

    /// The current frame, drawn now if it is stale.
    pub fn take_frame(&mut self) -> Result<Frame, Error> {
        match (self.frame.take(), std::mem::take(&mut self.is_stale)) {
            (Some(frame), false) => Ok(frame),
            (last, _) => {
                if self.is_fitted {
                    self.camera.fit(self.content.bounds());
                }
                self.painter.draw(&mut self.content, self.camera, last)
            }
        }
    }

    /// What the window shows. The future does not hold on to the session.
    pub fn snapshot(
        &mut self,
    ) -> Result<impl Future<Output = Result<Image, Error>> + use<>, Error> {
        let frame = self.take_frame()?;
        let image = self.painter.snapshot(&frame);
        self.frame = Some(frame);
        Ok(image)
    }

    /// Shows other ellipses, or without any the demo. If one is invalid, nothing changes.
    pub fn show(&mut self, catalog: Option<Catalog>, fits_view: bool) -> Result<(), Error> {
        self.content.replace(catalog)?;
        self.is_fitted = fits_view;
        self.camera.limit_zoom(self.content.greatest_radius());
        self.invalidate();
        Ok(())
    }

    /// Returns what the input asks of the program around the session, if anything.
    pub fn handle(&mut self, input: Input) -> Option<Request> {
        let before = self.camera;
        let action = self.controls.handle(input, &mut self.camera);
        if self.camera != before {
            self.is_fitted = false;
            self.invalidate();
        }
        let request = action.and_then(|action| self.act(action));
        // A redraw that is on its way sets the title itself.
        if !self.is_stale && !self.content.is_moving() {
            self.update_title();
        }
        request
    }

    fn act(&mut self, action: Action) -> Option<Request> {
        self.request_redraw();
        match (action, &mut self.content.demo) {
            (Action::Ask(request), _) => return Some(request),
            (Action::ToggleGrid, _) => self.painter.has_grid ^= true,
            (Action::ToggleSmoothing, _) => {
                self.content.canvas =
                    self.content.canvas.with_antialiasing(!self.content.canvas.is_antialiased());
                self.is_stale = true;
            }
            (Action::ToggleEllipses, _) => {
                self.content.hides_ellipses ^= true;
                self.is_stale = true;
            }
            (Action::MoreContrast, _) => self.change_contrast(Some(1)),
            (Action::LessContrast, _) => self.change_contrast(Some(-1)),
            (Action::FirstContrast, _) => self.change_contrast(None),
            (Action::Fit | Action::Reset, _) => {
                self.camera.reset(self.content.canvas.origin());
                (self.is_fitted, self.is_stale) = (action == Action::Fit, true);
            }
            (Action::Pause, Some(demo)) => demo.toggle_pause(),
            (Action::More | Action::Fewer, Some(demo)) => {
                demo.set_count(if action == Action::More {
                    demo.count * 10
                } else {
                    demo.count / 10
                });
                self.is_stale = true;
            }
            (Action::Pause | Action::More | Action::Fewer, None) => {}
        }
        None
    }

    fn change_contrast(&mut self, steps: Option<i32>) {
        if let Some(levels) = self.content.change_contrast(steps) {
            (self.message, self.is_stale) = (Some(format!("--levels {levels}")), true);
        }
    }

    /// Puts a message at the end of the title, in place of the last one.
    pub fn set_message(&mut self, message: Option<String>) {
        self.message = message;
        self.update_title();
    }

    /// The pixel under the pointer, and the data row that lights it.
    pub fn under_pointer(&self) -> Option<String> {
        let pointer = self.controls.pointer?;
        let (x, y) = self.camera.scene_pixel(pointer);
        let row = self.content.row_at(self.camera.drawn_pixel(pointer));
        Some(format!("({x}, {y}){}", row.map(|row| format!(" row {row}")).unwrap_or_default()))
    }

    fn update_title(&self) {
        let (zoom, magnification) = (self.camera.zoom(), self.camera.magnification());
        let parts = [
            Some("ellipsograph".to_owned()),
            Some(counted(self.content.count(), "ellipse")),
            Some(format!("{:.1} ms", self.frame_time.as_secs_f64() * 1e3)),
            Some(self.drawn_by.clone()),
            (zoom != 1.0).then(|| format!("zoom {zoom:.3}")),
            (magnification > 1).then(|| format!("pixels x{magnification}")),
            (self.content.demo.is_some() && !self.content.is_moving()).then(|| "paused".to_owned()),
            self.content.hides_ellipses.then(|| "ellipses hidden".to_owned()),
            self.under_pointer(),
            self.message.clone(),
        ];
        self.display.window.set_title(&parts.into_iter().flatten().collect::<Vec<_>>().join(" | "));
    }
}
