//! The viewer on a desktop, with what needs files or may block.

mod bench;
mod report;
mod requests;
mod watch;

use web_time::Instant;
use winit::dpi::PhysicalSize;
use winit::event_loop::ActiveEventLoop;

pub use self::bench::{FrameTimes, time_frames};
pub use self::report::HELP;
pub use self::watch::WatchedFile;
use self::watch::Watcher;
use super::Settings;
use super::content::Content;
use crate::Error;
use crate::window::camera::Camera;
use crate::window::native::{self, Opening};
use crate::window::overlay::Item;
use crate::window::session::{Program, Session};
use crate::window::{Key, WindowError};

const USUAL_SIZE: (u32, u32) = (1280, 800);

struct Desktop {
    content: Content,
    /// The name of the file that is shown.
    file_name: Option<String>,
    watcher: Option<Watcher>,
    shows_keys: bool,
    /// The text that is over the picture now.
    panel: Option<Item>,
    /// The outcome of the last save or comparison, and the camera that it was for.
    outcome: Option<(String, Camera)>,
    tell: fn(&str),
}

/// Opens the window, and returns when it is closed. `adapter` is part of an adapter's description.
/// Whatever there is to say meanwhile goes to `tell`.
pub fn run(
    settings: Settings,
    adapter: Option<&str>,
    file: Option<WatchedFile>,
    tell: fn(&str),
) -> Result<(), WindowError> {
    let (content, event_loop) = (Content::new(settings)?, native::event_loop()?);
    if let Some(message) = &content.message {
        tell(message);
    }
    let file_name =
        file.as_ref().and_then(|file| file.path.file_name()).map(|name| name.display().to_string());
    let proxy = event_loop.create_proxy();
    let watcher = file.and_then(|file| {
        let name = file.path.display().to_string();
        let watcher = Watcher::new(file, move || _ = proxy.send_event(()));
        watcher
            .inspect_err(|error| {
                tell(&format!("warning: changes to {name} will not show: {error}"));
            })
            .ok()
    });
    let mut desktop = Desktop {
        content,
        file_name,
        watcher,
        shows_keys: false,
        panel: None,
        outcome: None,
        tell,
    };
    native::run(event_loop, &mut desktop, |event_loop, desktop| desktop.open(event_loop, adapter))
}

impl Desktop {
    fn open(
        &mut self,
        event_loop: &ActiveEventLoop,
        adapter: Option<&str>,
    ) -> Result<Session, WindowError> {
        let monitor =
            event_loop.primary_monitor().or_else(|| event_loop.available_monitors().next());
        let (room_x, room_y) = monitor.map_or(USUAL_SIZE, |monitor| monitor.size().into());
        let whole = self
            .content
            .natural_size()
            .filter(|&(width, height)| width <= room_x && height <= room_y);
        let at_one_to_one = self.content.size.or(whole);
        let size = at_one_to_one
            .unwrap_or((USUAL_SIZE.0.min(room_x).max(1), USUAL_SIZE.1.min(room_y).max(1)));
        let opening = Opening {
            title: "ellipsograph",
            size: PhysicalSize::<u32>::from(size).into(),
            adapter,
            has_vsync: true,
        };
        let surface = opening.open(event_loop)?;
        for error in &surface.passed_over {
            (self.tell)(&format!("warning: {error}"));
        }
        let mut session = self.content.open(Box::new(surface), size)?;
        session.controls.is_fitted = at_one_to_one.is_none();
        Ok(session)
    }

    /// Stops showing the outcome of a save or a comparison, which was for another picture.
    fn forget_outcome(&mut self) {
        let outcome = self.outcome.take().map(|(outcome, _)| outcome);
        if self.content.message == outcome {
            self.content.message = None;
        }
    }

    /// Runs `change`, and tells of any new message that it leaves.
    fn telling<T>(&mut self, change: impl FnOnce(&mut Content) -> T) -> T {
        let before = self.content.message.clone();
        let outcome = change(&mut self.content);
        if let Some(message) =
            self.content.message.as_ref().filter(|_| self.content.message != before)
        {
            (self.tell)(message);
        }
        outcome
    }
}

impl Program for Desktop {
    fn update(&mut self, session: &mut Session) -> Result<(), Error> {
        self.telling(|content| content.update(session))?;
        if self.outcome.as_ref().is_some_and(|(_, camera)| *camera != session.controls.camera) {
            self.forget_outcome();
        }
        self.panel = report::panel(&self.content, session, self.shows_keys);
        session.layers.overlay.extend(self.panel.clone());
        Ok(())
    }

    fn press(&mut self, key: Key, session: &mut Session) -> Result<(), Error> {
        let outcome = match key {
            Key::Character('h' | '?') => {
                self.shows_keys = !self.shows_keys;
                if self.shows_keys {
                    (self.tell)(HELP);
                }
                return Ok(());
            }
            Key::Character('s') => requests::save(session)?,
            Key::Character('c') => {
                self.content.pause();
                requests::compare(session)?
            }
            Key::Button(_) | Key::Shift | Key::Control => return Ok(()),
            _ => {
                self.forget_outcome();
                return self.telling(|content| content.press(key, session));
            }
        };
        (self.tell)(&outcome);
        self.outcome = Some((outcome.clone(), session.controls.camera));
        self.content.message = Some(outcome);
        Ok(())
    }

    fn title(&self, session: &Session) -> String {
        report::title(&self.content, session, self.file_name.as_deref())
    }

    fn wake(&mut self, session: &mut Session) -> Option<Instant> {
        // A picture in the making is finished first, or a file that changes often would never show.
        if let Some(reading) =
            self.watcher.as_ref().filter(|_| session.is_at_rest).and_then(Watcher::take)
        {
            self.telling(|content| {
                let show = |catalog| {
                    content.show(Some(catalog), session).map_err(|error| error.to_string())
                };
                if let Err(fault) = reading.and_then(show) {
                    content.message = Some(format!("kept the last good scene: {fault}"));
                }
            });
            session.controls.is_fitted = false;
            session.request_frame();
        }
        // A frame's time is known only after it has been shown, so the status line may need one more frame.
        if !session.wants_frame
            && report::panel(&self.content, session, self.shows_keys) != self.panel
        {
            session.request_frame();
        }
        self.content.wake(session)
    }
}
