//! The viewer on a desktop, with what needs files or may block.

mod bench;
mod requests;
mod watch;

use web_time::Instant;
use winit::dpi::PhysicalSize;

pub use self::bench::{FrameTimes, time_frames};
pub use self::requests::HELP;
pub use self::watch::WatchedFile;
use self::watch::Watcher;
use super::Settings;
use super::content::Content;
use crate::Error;
use crate::window::events::Program;
use crate::window::native::{self, Opening};
use crate::window::session::Session;
use crate::window::{Key, WindowError};

const USUAL_SIZE: (u32, u32) = (1280, 800);

struct Desktop {
    content: Content,
    watcher: Option<Watcher>,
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
    content.message.as_deref().map(tell);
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
    native::run(
        event_loop,
        &mut Desktop { content, watcher, tell },
        |event_loop, Desktop { content, .. }| {
            let monitor =
                event_loop.primary_monitor().or_else(|| event_loop.available_monitors().next());
            let (room_x, room_y) = monitor.map_or(USUAL_SIZE, |monitor| monitor.size().into());
            let whole = content
                .natural_size()
                .filter(|&(width, height)| width <= room_x && height <= room_y);
            let at_one_to_one = content.size.or(whole);
            let size = at_one_to_one
                .unwrap_or((USUAL_SIZE.0.min(room_x).max(1), USUAL_SIZE.1.min(room_y).max(1)));
            let opening = Opening {
                title: "ellipsograph",
                size: PhysicalSize::<u32>::from(size).into(),
                adapter,
                has_vsync: true,
            };
            let display = opening.open(event_loop)?;
            for error in &display.passed_over {
                tell(&format!("warning: {error}"));
            }
            let mut session = content.open(Box::new(display), size)?;
            session.is_fitted = at_one_to_one.is_none();
            Ok(session)
        },
    )
}

impl Desktop {
    /// Runs `change`, and tells of any new message that it leaves in the title.
    fn telling<T>(&mut self, change: impl FnOnce(&mut Content) -> T) -> T {
        let before = self.content.message.clone();
        let outcome = change(&mut self.content);
        self.content
            .message
            .as_deref()
            .filter(|&message| before.as_deref() != Some(message))
            .map(self.tell);
        outcome
    }
}

impl Program for Desktop {
    fn update(&mut self, session: &mut Session) -> Result<bool, Error> {
        self.telling(|content| content.update(session))
    }

    fn press(&mut self, key: Key, session: &mut Session) -> Result<(), Error> {
        let outcome = match key {
            Key::Character('h' | '?') => {
                (self.tell)(HELP);
                return Ok(());
            }
            Key::Character('s') => requests::save(session)?,
            Key::Character('c') => {
                self.content.pause();
                requests::compare(session)?
            }
            _ => return self.telling(|content| content.press(key, session)),
        };
        (self.tell)(&outcome);
        self.content.message = Some(outcome);
        Ok(())
    }

    fn title(&self, session: &Session) -> String {
        self.content.title(session)
    }

    fn wake(&mut self, session: &mut Session) -> Option<Instant> {
        // A picture in the making is finished first, or a file that changes often would never show.
        if let Some(reading) =
            self.watcher.as_ref().filter(|_| session.is_at_rest).and_then(Watcher::take)
        {
            self.telling(|content| {
                if let Err(fault) = reading.and_then(|catalog| {
                    content.show(Some(catalog), session).map_err(|error| error.to_string())
                }) {
                    content.message = Some(format!("kept the last good scene: {fault}"));
                }
            });
            session.is_fitted = false;
            session.request_redraw();
        }
        self.content.wake(session)
    }
}
