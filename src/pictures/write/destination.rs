//! Files that appear whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::TempPath;

/// The files being written, for an interrupt handler to remove. Dropping one does so.
static UNFINISHED: Mutex<Vec<TempPath>> = Mutex::new(Vec::new());

fn unfinished() -> MutexGuard<'static, Vec<TempPath>> {
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Removes every unfinished file. No other is started or renamed until the result is dropped.
#[cfg(all(feature = "cli", not(target_family = "wasm")))]
pub fn abandon_unfinished() -> impl Sized {
    let mut files = unfinished();
    files.clear();
    files
}

fn take(files: &mut Vec<TempPath>, path: &Path) -> Option<TempPath> {
    files.extract_if(.., |file| **file == *path).next()
}

/// Puts all that `write` writes at `path`, or leaves what was there.
///
/// # Errors
/// `write` fails, or the file cannot be written.
pub fn save_whole<T, E: From<io::Error>>(
    path: impl AsRef<Path>,
    write: impl FnOnce(&mut BufWriter<&File>) -> Result<T, E>,
) -> Result<T, E> {
    let destination = Destination::create(path.as_ref())?;
    let mut file = BufWriter::with_capacity(1 << 18, &destination.file);
    let outcome = write(&mut file)?;
    file.flush()?;
    drop(file);
    destination.commit()?;
    Ok(outcome)
}

/// A file that is written beside its place, and renamed when it is complete.
struct Destination {
    file: File,
    /// Where it is, and where it goes; `None` for a pipe or device, which is written directly.
    paths: Option<(PathBuf, PathBuf)>,
}

impl Destination {
    fn create(path: &Path) -> io::Result<Self> {
        let earlier = path.metadata().ok();
        match &earlier {
            Some(it) if !it.is_file() => {
                return Ok(Self { file: File::create(path)?, paths: None });
            }
            // Renaming would replace a file that its owner has protected.
            Some(_) => _ = File::options().write(true).open(path)?,
            None => {}
        }
        // Write through a symbolic link, rather than replace it.
        let place = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        let folder = place.parent().filter(|folder| *folder != "").unwrap_or(Path::new("."));

        let mut files = unfinished();
        // Unlike a temporary file's own, this has the permissions of any new file.
        let created = tempfile::Builder::new()
            .prefix(".ellipsograph-")
            .make_in(folder, |path| File::create_new(path));
        let (file, temporary) = created?.into_parts();
        let paths = Some((temporary.to_path_buf(), place));
        files.push(temporary);
        drop(files);
        let destination = Self { file, paths };
        if let Some(earlier) = earlier {
            destination.file.set_permissions(earlier.permissions())?;
        }
        Ok(destination)
    }

    fn commit(self) -> io::Result<()> {
        let Some((temporary, place)) = &self.paths else { return Ok(()) };
        if place.exists() {
            // Some file systems only report a full disk now, and the earlier file must survive that.
            self.file
                .sync_data()
                .or_else(|error| if is_unsupported(&error) { Ok(()) } else { Err(error) })?;
        }
        let mut files = unfinished();
        let result = take(&mut files, temporary)
            .map_or(Ok(()), |file| file.persist(place).map_err(|file| file.error));
        drop(files);
        result
    }
}

/// Whether a file system has no way to sync, as network shares on macOS have none.
fn is_unsupported(error: &io::Error) -> bool {
    // Rust gives these no kind: ENOTTY and macOS's ENOTSUP, or Windows' two codes for the same.
    let codes = if cfg!(windows) { [1, 50] } else { [25, 45] };
    matches!(error.kind(), io::ErrorKind::Unsupported | io::ErrorKind::InvalidInput)
        || error.raw_os_error().is_some_and(|code| codes.contains(&code))
}

impl Drop for Destination {
    fn drop(&mut self) {
        if let Some((temporary, _)) = &self.paths {
            take(&mut unfinished(), temporary);
        }
    }
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn only_a_sync_that_cannot_be_done_at_all_is_forgiven() {
        // A pipe cannot be synced.
        let pipe = File::from(std::os::fd::OwnedFd::from(io::pipe().unwrap().1));
        assert!(is_unsupported(&pipe.sync_data().unwrap_err()));
        assert_eq!(
            [45, 5, 28].map(|code| is_unsupported(&io::Error::from_raw_os_error(code))),
            [true, false, false]
        );
    }
}
