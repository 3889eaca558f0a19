//! Files that appear whole or not at all.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use same_file::Handle;
use tempfile::TempPath;

/// The file being written, for the interrupt handler to remove. Dropping it does so.
static UNFINISHED: Mutex<Option<TempPath>> = Mutex::new(None);

fn unfinished() -> MutexGuard<'static, Option<TempPath>> {
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Removes the unfinished file, and ends the process.
pub(super) fn abandon(status: i32) -> ! {
    // The lock stays held, so that no further file is started or renamed.
    let mut file = unfinished();
    *file = None;
    crate::cli::report::note("error: interrupted");
    std::process::exit(status);
}

/// Refuses an output that is one of `inputs` under any name; `-` is standard input.
pub fn require_distinct<'a>(
    output: &Path,
    inputs: impl IntoIterator<Item = &'a Path>,
) -> anyhow::Result<()> {
    // Only regular files are opened: opening a pipe can block.
    let handle = |path: &Path| path.is_file().then(|| Handle::from_path(path).ok()).flatten();
    let Some(written) = handle(output).filter(|_| output != "-") else { return Ok(()) };
    for input in inputs {
        let read = if input == "-" { Handle::stdin().ok() } else { handle(input) };
        anyhow::ensure!(
            read.as_ref() != Some(&written),
            "the output {} is the same file as the input; choose another name",
            output.display()
        );
    }
    Ok(())
}

/// One file at a time is written beside its place, and renamed when it is complete.
pub(super) struct Destination {
    file: File,
    /// `None` for a pipe or device, which is written directly.
    place: Option<PathBuf>,
}

impl Destination {
    pub fn create(path: &Path) -> io::Result<Self> {
        let earlier = path.metadata().ok();
        match &earlier {
            Some(it) if !it.is_file() => {
                return Ok(Self { file: File::create(path)?, place: None });
            }
            // Renaming would replace a file that its owner has protected.
            Some(_) => drop(File::options().write(true).open(path)?),
            None => {}
        }
        // Write through a symbolic link, rather than replace it.
        let place = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        let folder = place.parent().filter(|folder| *folder != "").unwrap_or(Path::new("."));

        let mut slot = unfinished();
        // Unlike a temporary file's own, this has the permissions of any new file.
        let created = tempfile::Builder::new()
            .prefix(".ellipsograph-")
            .make_in(folder, |path| File::create_new(path));
        let (file, temporary) = created?.into_parts();
        *slot = Some(temporary);
        drop(slot);
        let destination = Self { file, place: Some(place) };
        if let Some(earlier) = earlier {
            destination.file.set_permissions(earlier.permissions())?;
        }
        Ok(destination)
    }

    pub fn file(&self) -> &File {
        &self.file
    }

    pub fn commit(self) -> io::Result<()> {
        let Some(place) = &self.place else { return Ok(()) };
        if place.exists() {
            // Some file systems only report a full disk now, and the earlier file must survive that.
            self.file.sync_data()?;
        }
        let mut slot = unfinished();
        let result =
            slot.take().map_or(Ok(()), |temporary| temporary.persist(place).map_err(|it| it.error));
        drop(slot);
        result
    }
}

impl Drop for Destination {
    fn drop(&mut self) {
        *unfinished() = None;
    }
}
