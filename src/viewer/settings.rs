//! What a window is asked to show, and with what.

use std::path::{Path, PathBuf};

use crate::Backend;
use crate::formats::Catalog;
use crate::pictures::Picture;
use crate::scene::Canvas;

pub struct Settings {
    /// Without one it shows the demo.
    pub input: Option<Input>,
    pub picture: Option<Picture>,
    /// Its size does not matter. Its origin is the corner of the view at 1:1.
    pub canvas: Canvas,
    /// The window's size in physical pixels, at 1:1. Without one, the view fits the data.
    pub size: Option<(u32, u32)>,
    pub backend: Backend,
    /// Part of an adapter's description.
    pub adapter: Option<String>,
}

pub type Read = Box<dyn Fn(&Path) -> anyhow::Result<Catalog>>;

pub struct Input {
    pub path: PathBuf,
    pub catalog: Catalog,
    /// Reads the file again when it has changed.
    pub read: Read,
}
