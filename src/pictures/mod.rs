//! Writing images, a row at a time, so that none is ever whole in memory.

mod backdrop;
mod destination;
mod encoders;
mod interrupts;
pub mod names;

use std::io::{self, BufWriter, Write};
use std::path::Path;

use crate::{Canvas, Mode};
use anyhow::Context;

pub use self::backdrop::Backdrop;
use self::destination::Destination;
pub use self::destination::require_distinct;
pub use self::interrupts::clean_up_on_interrupt;
use crate::cli::args::UsageError;

/// A source of an image's rows, from the top.
pub trait Rows {
    fn next_row(&mut self) -> anyhow::Result<&[u32]>;
}

impl Rows for std::slice::Chunks<'_, u32> {
    fn next_row(&mut self) -> anyhow::Result<&[u32]> {
        self.next().context("the image ended early")
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FileKind {
    Png,
    Npy,
    Tiff,
}

impl FileKind {
    /// The kind that `path`'s extension names, if it can hold `mode`. Standard output gets PNG.
    pub fn of(path: &Path, mode: Mode) -> Result<Self, UsageError> {
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        let choices = match (extension.to_str(), mode) {
            (Some("png"), _) => return Ok(Self::Png),
            _ if path == "-" || is_device(path) => return Ok(Self::Png),
            (_, Mode::Color) => {
                "--mode color writes .png (.npy and .tif are for --mode label, count and coverage)"
            }
            (Some("npy"), _) => return Ok(Self::Npy),
            (Some("tif" | "tiff"), _) => return Ok(Self::Tiff),
            _ => "labels, counts and coverage are written as .npy, .tif or .png",
        };
        Err(UsageError(format!("cannot tell how to write {}: {choices}", path.display())))
    }
}

fn is_device(path: &Path) -> bool {
    path.extension().is_none() && path.metadata().is_ok_and(|it| !it.is_file() && !it.is_dir())
}

/// Writes the image to `path` whole, or leaves what was there.
pub fn write(
    path: &Path,
    kind: FileKind,
    canvas: &Canvas,
    rows: &mut impl Rows,
) -> anyhow::Result<()> {
    if path == "-" {
        let mut stdout = BufWriter::new(io::stdout().lock());
        let written = encoders::png(&mut stdout, canvas, rows).and_then(|()| Ok(stdout.flush()?));
        return written.context("cannot write to standard output");
    }
    let mut write = || {
        let destination = Destination::create(path)?;
        let mut file = BufWriter::with_capacity(1 << 18, destination.file());
        match kind {
            FileKind::Png => encoders::png(&mut file, canvas, rows)?,
            FileKind::Npy => encoders::npy(&mut file, canvas, rows)?,
            FileKind::Tiff => encoders::tiff(&mut file, canvas, rows)?,
        }
        file.flush()?;
        drop(file);
        anyhow::Ok(destination.commit()?)
    };
    // The encoders' errors repeat their causes, so only the outermost is shown.
    write().map_err(|error| anyhow::anyhow!("cannot write {}: {error}", path.display()))
}
