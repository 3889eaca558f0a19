//! Reading dropped files, as the command reads them.

use ellipsograph::formats::{self, Catalog, Options, ReadError};
use ellipsograph::{Ellipse, Message, Mode, Setting};
use wasm_bindgen::prelude::*;

/// WebAssembly has 4 GB of memory at most, and a frame takes some 400 bytes for each ellipse.
const MOST_ROWS: usize = 2_000_000;
/// An ellipse whose brightest channel is below this can hardly be seen on black.
const DIM: u32 = 24;
/// So much of a file shows whether it is a picture.
const START_BYTES: usize = 4096;

/// Whether a file is meant to go below the ellipses. One of FITS may be either, and is a table if it has one.
#[wasm_bindgen(js_name = isPicture)]
pub fn is_picture(bytes: &[u8]) -> bool {
    let is_fits = bytes.starts_with(b"SIMPLE") || bytes.starts_with(b"\x1f\x8b");
    let advises_over = |error: ReadError| {
        error.message().advice().map(|advice| advice.setting).eq([Setting::Over])
    };
    // A picture that is damaged is still known by its first bytes.
    let start = if is_fits { bytes } else { &bytes[..bytes.len().min(START_BYTES)] };
    formats::read(start, &Options::default()).is_err_and(advises_over)
}

pub fn read_table(bytes: &[u8], options: &Options) -> Result<Catalog, Message> {
    let catalog = formats::read(bytes, options).map_err(|error| error.message())?;
    match catalog.ellipses.len() {
        0 if catalog.group_names.is_empty() => Err("it has no ellipse to draw".into()),
        ..=MOST_ROWS => Ok(catalog),
        _ => Err("it is too large for this page, which takes up to 2 million ellipses. The ellipsograph command draws more.".into()),
    }
}

/// No pixel of an image of `ellipses` has a greater label or count.
pub fn greatest_value(ellipses: &[Ellipse], mode: Mode) -> u64 {
    if mode == Mode::Label {
        ellipses.iter().filter_map(Ellipse::label).max().map_or(0, u64::from)
    } else {
        ellipses.len() as u64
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
