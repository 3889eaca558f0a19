//! What is drawn, and on what: plain values that know nothing of back ends.

mod canvas;
mod color;
mod ellipse;
mod image;
mod ink;

pub use canvas::{Canvas, Mode};
pub use color::Color;
pub use ellipse::{Ellipse, Paint};
pub use image::Image;
pub(crate) use ink::Ink;

use rayon::prelude::*;

use crate::Error;

/// Checks a whole scene, so that a bad one is refused before any pixel changes.
pub(crate) fn validate(ellipses: &[Ellipse]) -> Result<(), Error> {
    const CHUNK: usize = 1 << 14;
    if ellipses.len() > Ellipse::MAX_COUNT {
        return Err(Error::TooManyEllipses(ellipses.len()));
    }
    let first_fault = ellipses.par_chunks(CHUNK).enumerate().find_map_first(|(number, chunk)| {
        chunk.iter().zip(number * CHUNK..).find_map(|(ellipse, index)| {
            ellipse.validate().err().map(|cause| Error::Ellipse { index, cause })
        })
    });
    first_fault.map_or(Ok(()), Err)
}
