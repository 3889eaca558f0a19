//! A job's pictures: the one below the ellipses, and the file that is written.

use std::io::Write;
use std::path::Path;

use super::{Job, Losses};
use crate::error::Error;
use crate::pictures::{Output, Picture, PictureError};
use crate::renderer::Renderer;
use crate::scene::{Canvas, Mode};

/// Fills the pixels of one strip of a canvas.
type DrawStrip<'a> = dyn FnMut(&Canvas, &mut [u32]) -> Result<(), Error> + 'a;

impl<'a> Job<'a> {
    /// Draws colours over `picture`, whose first pixel is at the scene coordinates `origin`. In every
    /// mode a FITS file takes its world coordinates, as [`Output::aligned_with`] describes. If it cannot,
    /// the job's [`Losses`] say so.
    pub fn over(self, picture: &'a Picture, origin: (i64, i64)) -> Self {
        Self { backdrop: Some((picture, origin)), ..self }
    }

    /// Writes `canvas` to `path` whole, or leaves what was there. It returns the labels that later
    /// ellipses cover.
    ///
    /// # Errors
    /// The format cannot hold the pixels, the file cannot be written, or drawing fails as in
    /// [`fill`](Self::fill).
    pub fn save(
        &self,
        renderer: &mut Renderer,
        canvas: &Canvas,
        output: &Output,
        path: impl AsRef<Path>,
    ) -> Result<Losses, PictureError> {
        self.encode(renderer, canvas, output, |output, draw| output.save(path, canvas, draw))
    }

    /// Writes `canvas` to a stream, as [`save`](Self::save) does to a file.
    ///
    /// # Errors
    /// As for [`save`](Self::save).
    pub fn write(
        &self,
        renderer: &mut Renderer,
        canvas: &Canvas,
        output: &Output,
        stream: impl Write,
    ) -> Result<Losses, PictureError> {
        self.encode(renderer, canvas, output, |output, draw| output.write(stream, canvas, draw))
    }

    /// Runs the job for `encode`, which gets the output with any world coordinates.
    fn encode(
        &self,
        renderer: &mut Renderer,
        canvas: &Canvas,
        output: &Output,
        encode: impl FnOnce(&Output, &mut DrawStrip<'_>) -> Result<(), PictureError>,
    ) -> Result<Losses, PictureError> {
        let output = match self.backdrop {
            Some((picture, origin)) => output.clone().aligned_at(picture, origin),
            None => output.clone(),
        };
        let mut losses = self.run(renderer, canvas, |drawing, renderer| {
            encode(&output, &mut |area, pixels| {
                drawing.in_strips(renderer, area, pixels, |lane, strip, near, pixels| {
                    lane.draw(strip, near, pixels)
                })
            })
        })?;
        losses.lacks_world = output.drops_world(canvas);
        Ok(losses)
    }

    /// Paints any picture into the `pixels` of `strip`, which then keeps them.
    pub(super) fn paint_backdrop(&self, strip: &mut Canvas, pixels: &mut [u32]) {
        if let Some((picture, origin)) = self.backdrop.filter(|_| strip.mode() == Mode::Color) {
            picture.paint_at(origin, strip, pixels);
            *strip = strip.keeping_pixels();
        }
    }
}
