//! Finished pixels.

use super::{Canvas, Color, Mode};
use crate::error::Error;

/// A drawn canvas: one `u32` per pixel, row by row from the top.
///
/// ```
/// use ellipsograph::{Backend, Canvas, Color, Ellipse, Renderer};
///
/// let dot = Ellipse::circle(1.0, 0.0, 0.0);
/// let image = Renderer::new(Backend::Cpu)?.render(&[dot], &Canvas::new(2, 1)?)?;
/// assert_eq!(image.pixel(1, 0).map(Color::from_pixel), Some(Color::WHITE));
/// assert_eq!(image.to_rgba8(), Some(vec![0, 0, 0, 255, 255, 255, 255, 255]));
/// # Ok::<(), ellipsograph::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Image {
    width: u32,
    height: u32,
    mode: Mode,
    pub(crate) pixels: Vec<u32>,
}

impl Image {
    pub(crate) fn zeroed(canvas: &Canvas) -> Result<Self, Error> {
        let pixels = zeroed(canvas.pixel_count())?;
        Ok(Self { width: canvas.width(), height: canvas.height(), mode: canvas.mode(), pixels })
    }

    /// A colour image of the same size.
    #[cfg(feature = "conformance")]
    pub(crate) fn recolored(&self, pixels: Vec<u32>) -> Self {
        Self { mode: Mode::Color, pixels, ..*self }
    }

    /// The width in pixels.
    pub fn width(&self) -> u32 {
        self.width
    }

    /// The height in pixels.
    pub fn height(&self) -> u32 {
        self.height
    }

    /// What the pixels record.
    pub fn mode(&self) -> Mode {
        self.mode
    }

    /// The pixel in column `x` and row `y`, if the image has one there.
    pub fn pixel(&self, x: u32, y: u32) -> Option<u32> {
        (x < self.width && y < self.height)
            .then(|| self.pixels[y as usize * self.width as usize + x as usize])
    }

    /// All pixels: premultiplied colours, labels, counts or covered samples.
    pub fn pixels(&self) -> &[u32] {
        &self.pixels
    }

    /// All pixels, without a copy.
    pub fn into_pixels(self) -> Vec<u32> {
        self.pixels
    }

    /// RGBA bytes with straight alpha, as image files hold them; `None` in the other modes.
    pub fn to_rgba8(&self) -> Option<Vec<u8>> {
        (self.mode == Mode::Color).then(|| {
            let mut bytes = Vec::with_capacity(4 * self.pixels.len());
            // A block stays in the cache from its copy to its last use.
            let mut block = [0; 1024];
            for pixels in self.pixels.chunks(block.len()) {
                let block = &mut block[..pixels.len()];
                block.copy_from_slice(pixels);
                store_in_place(block, Mode::Color);
                bytes.extend_from_slice(bytemuck::cast_slice(block));
            }
            bytes
        })
    }
}

/// Zeros cost nothing until they are written, which the back ends do on all cores.
pub(crate) fn zeroed<T: bytemuck::Zeroable>(len: u64) -> Result<Vec<T>, Error> {
    usize::try_from(len)
        .ok()
        .and_then(|len| bytemuck::try_zeroed_vec(len).ok())
        .ok_or(Error::OutOfMemory { bytes: len.saturating_mul(size_of::<T>() as u64) })
}

/// Turns `pixels` into what files hold: colours with straight alpha, coverage as an area in an
/// `f32`, and labels and counts as they are.
pub(crate) fn store_in_place(pixels: &mut [u32], mode: Mode) {
    match mode {
        Mode::Color => {
            // Most blocks are opaque, and so are stored as they are.
            let is_stored = |block: &[u32]| {
                cfg!(target_endian = "little")
                    && block.iter().fold(u32::MAX, |all, pixel| all & pixel) >> 24 == 255
            };
            for block in pixels.chunks_mut(256).filter(|block| !is_stored(block)) {
                for pixel in block {
                    *pixel = u32::from_ne_bytes(Color::from_pixel(*pixel).to_rgba());
                }
            }
        }
        Mode::Coverage => {
            for samples in pixels {
                *samples = (*samples as f32 / 256.0).to_bits();
            }
        }
        Mode::Label | Mode::Count => {}
    }
}
