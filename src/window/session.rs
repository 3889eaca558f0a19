//! An open window: its camera, its layers, and the frames that show them.

use std::time::Duration;

use web_time::Instant;

use super::camera::{CLOSE_UP, Camera};
use super::controls::{Controls, Input, Key};
use super::layers::{Bounds, Layers};
use super::marks;
use super::cache::{Pace, Painter, Subject};
use super::pixmap::{Easel, Sheet};
use crate::gpu::presenter::Placement;
use crate::scene::{Color, Ellipses, Mode, View};
use crate::{Backend, Error};

/// How often to ask whether the GPU has finished the last frame.
const POLLING: Duration = Duration::from_millis(1);

/// Sheets to show, from the bottom up.
pub type Stack<'a> = [(&'a Sheet, Placement)];
#[cfg(feature = "viewer")]
pub type Snapshot = std::pin::Pin<Box<dyn Future<Output = Result<crate::Image, Error>>>>;

/// Where sheets are shown.
pub trait Screen {
    fn window(&self) -> &winit::window::Window;

    fn gpu(&self) -> Option<(&wgpu::Device, &wgpu::Queue)>;

    fn present(&mut self, size: (u32, u32), stack: &Stack<'_>) -> Result<(), Error>;

    /// The picture that `present` would show.
    #[cfg(feature = "viewer")]
    fn snapshot(&mut self, size: (u32, u32), stack: &Stack<'_>) -> Snapshot;

    /// How many frames the GPU has yet to finish.
    fn frames_in_flight(&self) -> Result<usize, Error>;
}

/// How a session behaves.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Manner {
    /// The view is in logical pixels, and keeps its centre when the window changes size.
    Program { has_keys: bool },
    /// The view is in physical pixels and keeps its corner. The ellipse under the pointer is marked.
    #[cfg(feature = "viewer")]
    Viewer,
}

#[expect(clippy::struct_excessive_bools, reason = "they are independent")]
pub struct Session {
    pub camera: Camera,
    pub controls: Controls,
    pub layers: Layers,
    /// What draws the layers. It is never [`Backend::Auto`].
    pub backend: Backend,
    /// The view that the key 1 returns to.
    home: View,
    pub manner: Manner,
    /// What a fitted view shows. If it is `None`, it is taken from the layers when it is needed.
    pub bounds: Option<Bounds>,
    /// Whether the camera goes on fitting as the window changes size.
    pub is_fitted: bool,
    has_grid: bool,
    /// The index of the marked ellipse, among those of the lower layer.
    pub hovered: Option<usize>,
    /// Whether the last frame was exact, and not a preview.
    pub is_at_rest: bool,
    pub is_closing: bool,
    /// When the last picture was begun, for as long as it may not be finished.
    unfinished_since: Option<Instant>,
    pub frame_time: Duration,
    title: String,
    /// For the lower layer, the upper one, and the marks.
    pub painters: [Painter; 3],
    pub easel: Easel,
    // Last, so that the window outlives everything that draws to it.
    pub screen: Box<dyn Screen>,
}

impl Session {
    pub fn new(
        screen: Box<dyn Screen>,
        view: View,
        backend: Backend,
        manner: Manner,
    ) -> Result<Self, Error> {
        screen.window().request_redraw();
        Ok(Self {
            camera: Camera::new(view),
            controls: Controls::default(),
            layers: Layers::default(),
            backend,
            home: view,
            manner,
            bounds: None,
            is_fitted: false,
            has_grid: true,
            hovered: None,
            is_at_rest: false,
            is_closing: false,
            unfinished_since: None,
            frame_time: Duration::ZERO,
            title: String::new(),
            painters: Default::default(),
            easel: Easel::new(screen.gpu(), backend)?,
            screen,
        })
    }

    pub fn request_redraw(&self) {
        self.screen.window().request_redraw();
    }

    pub fn set_title(&mut self, title: String) {
        if title != self.title {
            self.screen.window().set_title(&title);
            self.title = title;
        }
    }

    /// Changes the view, and the one that the key 1 returns to.
    pub fn change_views(&mut self, change: impl Fn(View) -> View) {
        (self.camera.view, self.home) = (change(self.camera.view), change(self.home));
        self.request_redraw();
    }

    pub fn handle(&mut self, input: Input) {
        let before = self.camera;
        self.controls.handle(input, &mut self.camera);
        self.is_fitted &= self.camera == before;
        // A window that opens under the pointer is not being pointed at.
        self.controls.is_pointing &= !self.title.is_empty();
        self.request_redraw();
    }

    /// Does what the keys of every window do.
    pub fn press(&mut self, key: Key) {
        if self.manner == (Manner::Program { has_keys: false }) {
            return;
        }
        let before = self.camera;
        self.controls.press(key, &mut self.camera);
        self.is_fitted &= self.camera == before;
        match key {
            Key::Character('f') => {
                self.is_fitted = true;
                // A program's ellipses have moved since they were last fitted.
                self.bounds.take_if(|_| matches!(self.manner, Manner::Program { .. }));
            }
            Key::Character('1') => {
                (self.camera, self.is_fitted) = (Camera::new(self.home), false);
                // The window has been given its size before, so this does not fail.
                drop(self.follow_window());
            }
            Key::Character('g') => self.has_grid ^= true,
            Key::Character('a') => {
                self.change_views(|view| view.with_antialiasing(!view.canvas().is_antialiased()));
            }
            Key::Character('q') | Key::Escape => self.is_closing = true,
            _ => {}
        }
        self.request_redraw();
    }

    /// Gives the view the window's size. Returns false while that is minimised.
    pub fn follow_window(&mut self) -> Result<bool, Error> {
        let (window, view) = (self.screen.window(), self.camera.view);
        let limit = self
            .screen
            .gpu()
            .map_or(1 << 14, |(device, _)| device.limits().max_texture_dimension_2d);
        let size = window.inner_size();
        let (size, scale_factor) =
            ((size.width.min(limit), size.height.min(limit)), window.scale_factor());
        if size.0 == 0 || size.1 == 0 || window.is_minimized() == Some(true) {
            return Ok(false);
        }
        self.camera.view = view.resized(size.0, size.1)?;
        if matches!(self.manner, Manner::Program { .. })
            && (size, scale_factor) != (view.size(), view.scale_factor())
        {
            self.camera.view = self
                .camera
                .view
                .with_scale_factor(scale_factor)
                .with_center(view.center().0, view.center().1);
        }
        Ok(true)
    }

    /// Draws and shows a frame. If the program `is_moving`, another follows.
    pub fn redraw(&mut self, is_moving: bool) -> Result<(), Error> {
        let (start, was_at_rest) = (Instant::now(), self.is_at_rest);
        let is_new = self.paint(Pace::InSteps)? && (was_at_rest || self.unfinished_since.is_none());
        let has_marks = self.paint_marks()?;
        let mut stack = stack(&self.painters, &self.layers, &self.camera, self.has_grid);
        let window = View::new(self.camera.view.size().0, self.camera.view.size().1)?;
        stack.extend(
            self.painters[2]
                .sheet()
                .filter(|_| has_marks)
                .map(|sheet| (sheet, sheet.placement(&window))),
        );
        self.screen.present(window.size(), &stack)?;
        // Nothing waits for this frame, so the next is planned while the GPU draws it. In a run
        // of frames, the time of one is that from its start to the next one's.
        if is_new && let Some(earlier) = self.unfinished_since.replace(start) {
            self.frame_time = start - earlier;
        }
        if is_moving || !self.is_at_rest {
            self.request_redraw();
        }
        Ok(())
    }

    /// Brings the layers' sheets nearer to the view. Returns whether there was anything to do.
    pub fn paint(&mut self, pace: Pace) -> Result<bool, Error> {
        if self.is_fitted {
            self.bounds = self.bounds.take().or_else(|| self.layers.bounds());
            if let Some([x, y]) = self.bounds.clone() {
                self.camera = Camera::new(self.camera.view.fitted_to(x, y));
            }
        }
        let (canvas, backend) = (self.camera.drawn_view()?.canvas(), self.backend);
        let backdrop = self.layers.backdrop.as_ref().filter(|_| canvas.mode() == Mode::Color);
        let lower = Subject { ellipses: self.layers.lower(), backdrop, backend };
        let (is_finished, mut has_worked) =
            self.painters[0].paint(&mut self.easel, lower, &canvas, pace)?;
        if let Some(ellipses) = self.layers.upper() {
            let (upper, clear) = (
                Subject { ellipses, backdrop: None, backend },
                canvas.with_background(Color::TRANSPARENT),
            );
            has_worked |= self.painters[1].paint(&mut self.easel, upper, &clear, Pace::AtOnce)?.1;
        }
        self.is_at_rest = is_finished;
        Ok(has_worked)
    }

    /// Finds the ellipse under the pointer, and returns whether there are marks for it.
    fn paint_marks(&mut self) -> Result<bool, Error> {
        let ellipses = self.layers.lower();
        let pointer =
            self.controls.pointer.filter(|_| !matches!(self.manner, Manner::Program { .. }));
        // A drag keeps the same point under the pointer.
        if !self.controls.is_dragging() {
            self.hovered = pointer.and_then(|pointer| self.camera.pick(ellipses, pointer));
        }
        let Some(ellipse) = self.hovered.and_then(|index| ellipses.as_slice().get(index)) else {
            return Ok(false);
        };
        let marks = marks::marks(ellipse, &self.camera, self.controls.is_pointing);
        let Some(canvas) = marks::canvas(&marks, self.camera.view.size()) else { return Ok(false) };
        let subject =
            Subject { ellipses: Ellipses::Slice(&marks), backdrop: None, backend: Backend::Cpu };
        self.painters[2].paint(&mut self.easel, subject, &canvas, Pace::AtOnce).map(|_| true)
    }

    /// Times the last picture, if that is finished. Otherwise returns when to ask again.
    pub fn poll(&mut self) -> Result<Option<Instant>, Error> {
        let Some(start) = self.unfinished_since.filter(|_| self.is_at_rest) else {
            return Ok(None);
        };
        if self.screen.frames_in_flight()? > 0 {
            return Ok(Some(Instant::now() + POLLING));
        }
        (self.unfinished_since, self.frame_time) = (None, start.elapsed());
        Ok(None)
    }

    /// What the window shows at rest, without marks. The future does not hold on to the session.
    #[cfg(feature = "viewer")]
    pub fn snapshot(&mut self) -> Result<Snapshot, Error> {
        self.follow_window()?;
        self.paint(Pace::AtOnce)?;
        let stack = stack(&self.painters, &self.layers, &self.camera, self.has_grid);
        Ok(self.screen.snapshot(self.camera.view.size(), &stack))
    }
}

/// The sheets of the layers, each where it lies in the window.
fn stack<'a>(
    painters: &'a [Painter; 3],
    layers: &Layers,
    camera: &Camera,
    has_grid: bool,
) -> Vec<(&'a Sheet, Placement)> {
    let sheets = painters[..if layers.upper().is_some() { 2 } else { 1 }]
        .iter()
        .filter_map(|painter| painter.cover.as_ref().or(painter.sheet()));
    let mut stack: Vec<_> = sheets.map(|sheet| (sheet, sheet.placement(&camera.view))).collect();
    if let Some((_, placement)) =
        stack.first_mut().filter(|_| has_grid && camera.magnification >= CLOSE_UP)
    {
        placement.grid = placement.extent[0] / camera.view.size().0 as f32;
    }
    stack
}
