//! Reading dropped files, as the command reads them.

use ellipsograph::formats::{self, Catalog, Options, ReadError};
use ellipsograph::pictures::{PictureFile, PictureOptions};
use ellipsograph::{Ellipse, Message, Setting};
use wasm_bindgen::prelude::*;

/// WebAssembly has 4 GB of memory at most, and a frame takes some 400 bytes for each ellipse.
const MOST_ROWS: usize = 2_000_000;
/// An ellipse whose brightest channel is below this can hardly be seen on black.
const DIM: u32 = 24;

/// Whether a file is meant to go below the ellipses. One of FITS may be either, and is a table if it has one.
#[wasm_bindgen(js_name = isPicture)]
pub fn is_picture(bytes: &[u8]) -> bool {
    let mut header_only = PictureOptions::default();
    header_only.is_header_only = true;
    let is_fits = bytes.starts_with(b"SIMPLE") || bytes.starts_with(b"\x1f\x8b");
    let advises_over = |error: ReadError| {
        error.message().advice().map(|advice| advice.setting).eq([Setting::Over])
    };
    // A picture that is damaged is still known by its first bytes.
    let start = if is_fits { bytes } else { &bytes[..bytes.len().min(64)] };
    formats::read(start, &Options::default()).is_err_and(advises_over)
        || !is_fits && PictureFile::of_bytes(bytes.to_vec()).read(&header_only).is_ok()
}

pub fn read_table(bytes: &[u8], options: &Options) -> Result<Catalog, Message> {
    let catalog = formats::read(bytes, options).map_err(|error| error.message())?;
    match catalog.ellipses.len() {
        0 if catalog.group_names.is_empty() => Err("it has no ellipse to draw".into()),
        ..=MOST_ROWS => Ok(catalog),
        _ => Err("it is too large for this page, which takes up to 2 million ellipses. The ellipsograph command draws more.".into()),
    }
}

/// How many ellipses are about as dark as a black background.
pub fn count_dark(ellipses: &[Ellipse]) -> usize {
    let is_dark = |ellipse: &&Ellipse| {
        let [red, green, blue, _] = ellipse.color().to_rgba().map(u32::from);
        red.max(green).max(blue) < DIM
    };
    ellipses.iter().filter(is_dark).count()
}
