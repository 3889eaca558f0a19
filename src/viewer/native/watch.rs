//! Reading a file again whenever it changes, without holding up the window.
//!
//! The file is looked at by its name, again and again. The system's own notifications would miss a folder
//! that is made anew, a link that is pointed elsewhere, and any change on a network drive.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, SystemTime};

use crate::formats::Catalog;

const INTERVAL: Duration = Duration::from_millis(200);
/// A save is several writes, so the file is read this long after a change is seen.
const SETTLING: Duration = Duration::from_millis(80);

/// What was read, or why nothing was.
type Reading = Result<Catalog, String>;

/// A file that is shown anew whenever it changes.
pub struct WatchedFile {
    pub path: PathBuf,
    pub read: Box<dyn Fn() -> Reading + Send>,
}

/// Its thread ends when it is dropped.
pub struct Watcher {
    latest: Arc<Mutex<Option<Reading>>>,
}

/// What changes when a file is written or replaced.
#[derive(PartialEq)]
struct Stamp {
    /// Where any links lead.
    target: PathBuf,
    len: u64,
    modified: Option<SystemTime>,
    /// Tells a copy that keeps the old file's size and time.
    created: Option<SystemTime>,
}

impl Stamp {
    /// `None` if there is no such file.
    fn of(path: &Path) -> Option<Self> {
        let metadata = path.metadata().ok()?;
        Some(Self {
            target: path.canonicalize().unwrap_or_default(),
            len: metadata.len(),
            modified: metadata.modified().ok(),
            created: metadata.created().ok(),
        })
    }
}

impl Watcher {
    /// Calls `on_reading` from another thread whenever there is a new one to take.
    pub fn new(
        WatchedFile { path, read }: WatchedFile,
        on_reading: impl Fn() + Send + 'static,
    ) -> std::io::Result<Self> {
        let latest = Arc::new(Mutex::new(None));
        let (mailbox, mut seen) = (Arc::downgrade(&latest), Stamp::of(&path));
        std::thread::Builder::new().spawn(move || {
            while let Some(mailbox) = mailbox.upgrade() {
                if Stamp::of(&path) != seen {
                    std::thread::sleep(SETTLING);
                    seen = Stamp::of(&path);
                    let reading = read();
                    *mailbox.lock().unwrap_or_else(PoisonError::into_inner) = Some(reading);
                    on_reading();
                }
                std::thread::sleep(INTERVAL);
            }
        })?;
        Ok(Self { latest })
    }

    /// The latest reading, if it has not been taken yet.
    pub fn take(&self) -> Option<Reading> {
        self.latest.lock().unwrap_or_else(PoisonError::into_inner).take()
    }
}
