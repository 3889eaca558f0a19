//! An image's pixels as an encoder gets them: drawn a strip at a time.

use super::{Kind, Output};
use crate::error::Error;
use crate::job;
use crate::message::{Setting, message};
use crate::pictures::error::PictureError;
use crate::pictures::samples::zeros;
use crate::scene::{Canvas, Mode, store_in_place};

type Draw<'a> = dyn FnMut(&Canvas, &mut [u32]) -> Result<(), Error> + 'a;

pub struct Strips<'a> {
    pub canvas: Canvas,
    /// The bytes of a stored pixel. Only labels and counts have fewer than four.
    pub depth: usize,
    is_png: bool,
    draw: &'a mut Draw<'a>,
}

impl<'a> Strips<'a> {
    pub fn new(canvas: &Canvas, output: &Output, draw: &'a mut Draw<'a>) -> Self {
        let (depth, is_png) = (output.depth(canvas.mode()), output.kind == Kind::Png);
        Self { canvas: canvas.clearing_pixels(), depth, is_png, draw }
    }

    pub fn for_each(
        self,
        mut take: impl FnMut(&[u32]) -> Result<(), PictureError>,
    ) -> Result<(), PictureError> {
        let mut pixels = Vec::new();
        for strip in self.canvas.strips() {
            if pixels.is_empty() {
                pixels = zeros(strip.pixel_count())?;
            }
            let pixels = &mut pixels[..strip.pixel_count() as usize];
            (self.draw)(&strip, pixels)?;
            require_fit(pixels, self.depth, self.is_png)?;
            take(pixels)?;
        }
        Ok(())
    }

    pub fn for_each_row(
        self,
        mut take: impl FnMut(&[u32]) -> Result<(), PictureError>,
    ) -> Result<(), PictureError> {
        let width = self.canvas.width() as usize;
        self.for_each(|pixels| pixels.chunks(width).try_for_each(&mut take))
    }
}

fn require_fit(pixels: &[u32], depth: usize, is_png: bool) -> Result<(), PictureError> {
    let (bits, limit) = (8 * depth, u32::MAX >> (32 - 8 * depth));
    let Err(Error::ValueTooLarge { value, .. }) = job::require_fit(pixels, limit) else {
        return Ok(());
    };
    let file = if is_png { "PNG" } else { "file" };
    let way_on = if is_png && depth == 2 {
        message!["write .npy or .tif"]
    } else {
        message!["give more ", Setting::Bits]
    };
    Err(PictureError::unsupported(message![
        "the value {value} does not fit a {bits}-bit {file}, whose limit is {limit}; ",
        way_on
    ]))
}

/// Replaces `bytes` by `pixels` as files hold them, each in `depth` bytes of the machine's order.
pub fn to_stored(pixels: &[u32], mode: Mode, depth: usize, bytes: &mut Vec<u8>) {
    bytes.clear();
    match depth {
        1 => bytes.extend(pixels.iter().map(|&value| value as u8)),
        2 => bytes.extend(pixels.iter().flat_map(|&value| (value as u16).to_ne_bytes())),
        _ => {
            let mut words = pixels.to_vec();
            store_in_place(&mut words, mode);
            bytes.extend_from_slice(bytemuck::cast_slice(&words));
        }
    }
}
