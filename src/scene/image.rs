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
    /// Zeros cost nothing until they are written, which the back ends do on all cores.
    pub(crate) fn zeroed(canvas: &Canvas) -> Result<Self, Error> {
        let pixels = usize::try_from(canvas.pixel_count())
            .ok()
            .and_then(|len| bytemuck::try_zeroed_vec(len).ok())
            .ok_or(Error::OutOfMemory { bytes: 4 * canvas.pixel_count() })?;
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
        let straight = |&pixel| Color::from_pixel(pixel).to_rgba();
        (self.mode == Mode::Color).then(|| self.pixels.iter().flat_map(straight).collect())
    }
}
