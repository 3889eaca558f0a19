//! The winit event loop on a page.

use std::rc::Rc;

use futures_channel::oneshot;
use wgpu::web_sys::HtmlCanvasElement;
use winit::application::ApplicationHandler;
use winit::error::OsError;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, ControlFlow};
use winit::platform::web::WindowAttributesExtWebSys;
use winit::window::{Window, WindowId};

use super::{Notice, Status, Viewer, keep_in_sight};
use crate::Error;
use crate::viewer::content::Content;
use crate::viewer::status::drawn_by;
use crate::window::events::Events;
use crate::window::input::Input;
use crate::window::session::Session;
use crate::window::{Key, WindowError};

/// Nothing blocks in a browser, so frames would pile up behind a slow GPU.
const MOST_FRAMES_IN_FLIGHT: usize = 2;

type WindowSender = oneshot::Sender<Result<Window, OsError>>;

pub struct App {
    /// Until the window has been made.
    opening: Option<(HtmlCanvasElement, WindowSender)>,
    viewer: Viewer,
    events: Events,
    notify: Rc<dyn Fn(Notice)>,
    told: Option<Status>,
}

impl App {
    pub fn new(
        canvas: HtmlCanvasElement,
        sender: WindowSender,
        viewer: Viewer,
        notify: Rc<dyn Fn(Notice)>,
    ) -> Self {
        Self {
            opening: Some((canvas, sender)),
            viewer,
            events: Events::default(),
            notify,
            told: None,
        }
    }

    /// Runs `work` on the session, if there is one. The page is told only once that is released,
    /// so that it may call back.
    fn with<T>(
        &mut self,
        work: impl FnOnce(&mut Events, &mut Session, &mut Content) -> Result<T, WindowError>,
    ) -> Option<T> {
        let outcome = self
            .viewer
            .with(|session, content| Ok(work(&mut self.events, session, content)))
            .ok()?;
        let fail = |error| {
            (self.notify)(Notice::Failed(match error {
                WindowError::Drawing(error) => error,
                other => Error::Gpu(other.to_string()),
            }));
            self.viewer.0.take();
        };
        outcome.map_err(fail).ok()
    }
}

impl ApplicationHandler for App {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        if let Some((canvas, sender)) = self.opening.take() {
            // Otherwise winit would swallow Tab, and trap the focus.
            let attributes =
                Window::default_attributes().with_canvas(Some(canvas)).with_prevent_default(false);
            drop(sender.send(event_loop.create_window(attributes)));
        }
    }

    fn window_event(&mut self, _: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let inputs = self.with(|events, session, content| {
            if event == WindowEvent::RedrawRequested
                && session.screen.frames_in_flight()? >= MOST_FRAMES_IN_FLIGHT
            {
                // Firefox reports finished work only ten times a second, unless something is submitted.
                if let Some((device, queue)) = session.screen.gpu() {
                    queue.submit([device.create_command_encoder(&Default::default()).finish()]);
                }
                session.request_frame();
                return Ok(Vec::new());
            }
            let inputs = events.dispatch(session, content, &event)?;
            for input in &inputs {
                if let Input::Press(key) = input {
                    keep_in_sight(session, *key);
                }
            }
            Ok(inputs)
        });
        if inputs.is_some_and(|inputs| inputs.contains(&Input::Press(Key::Character('s')))) {
            (self.notify)(Notice::Save);
        }
    }

    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        let (wake_at, status) = self
            .with(|events, session, content| {
                Ok((events.rest(session, content)?, status_of(session, content)))
            })
            .unzip();
        event_loop
            .set_control_flow(wake_at.flatten().map_or(ControlFlow::Wait, ControlFlow::WaitUntil));
        if let Some(status) = status.filter(|status| self.told.as_ref() != Some(status)) {
            (self.notify)(Notice::Status(self.told.insert(status).clone()));
        }
    }
}

fn status_of(session: &Session, content: &Content) -> Status {
    Status {
        count: content.count(session),
        frame_ms: session.frame_time.as_secs_f64() * 1e3,
        zoom: session.view().zoom(),
        is_moving: content.is_moving(),
        is_at_rest: session.is_at_rest && !session.controls.is_dragging(),
        is_antialiased: session.view().canvas().is_antialiased(),
        is_hidden: session.layers.hides_ellipses,
        drawn_by: drawn_by(session),
        group: content.group(),
        under_pointer: content.under_pointer(session),
    }
}
