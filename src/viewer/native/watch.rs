//! Reading a file again whenever it changes, without polling and without holding up the window.

use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError, mpsc};
use std::time::Duration;

use notify::event::{AccessKind, AccessMode};
use notify::{Event, EventKind, RecommendedWatcher, RecursiveMode, Watcher as _};

use crate::formats::Catalog;

/// A save is several writes, so the file is read this long after the first. One that never rests is
/// read about as often.
const SETTLING: Duration = Duration::from_millis(80);

/// What was read, or why nothing was.
type Reading = Result<Catalog, String>;

/// A file that is shown anew whenever it changes.
pub struct WatchedFile {
    pub path: PathBuf,
    pub read: Box<dyn Fn() -> Reading + Send>,
}

pub struct Watcher {
    latest: Arc<Mutex<Option<Reading>>>,
    _watcher: RecommendedWatcher,
}

impl Watcher {
    /// Calls `on_reading` from another thread whenever there is a new one to take.
    pub fn new(
        WatchedFile { path, read }: WatchedFile,
        on_reading: impl Fn() + Send + 'static,
    ) -> notify::Result<Self> {
        let (path, (sender, changes)) = (path.canonicalize()?, mpsc::channel());
        // The folder, because editors save by renaming a new file over the old one.
        let folder = path.parent().unwrap_or(&path).to_owned();
        let mut watcher = notify::recommended_watcher(move |event: notify::Result<Event>| {
            let Ok(event) = event else { return };
            // Our own reading of the file is an event too.
            let is_write = !event.kind.is_access()
                || event.kind == EventKind::Access(AccessKind::Close(AccessMode::Write));
            if event.need_rescan() || is_write && event.paths.contains(&path) {
                _ = sender.send(());
            }
        })?;
        watcher.watch(&folder, RecursiveMode::NonRecursive)?;
        let latest = Arc::new(Mutex::new(None));
        let mailbox = latest.clone();
        std::thread::Builder::new().spawn(move || {
            while changes.recv().is_ok() {
                std::thread::sleep(SETTLING);
                changes.try_iter().for_each(drop);
                let reading = read();
                *mailbox.lock().unwrap_or_else(PoisonError::into_inner) = Some(reading);
                on_reading();
            }
        })?;
        Ok(Self { latest, _watcher: watcher })
    }

    /// The latest reading, if it has not been taken yet.
    pub fn take(&self) -> Option<Reading> {
        self.latest.lock().unwrap_or_else(PoisonError::into_inner).take()
    }
}
