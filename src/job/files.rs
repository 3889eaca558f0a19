//! A job's pictures: the one below the ellipses, and the file that is written.

use std::io::Write;
use std::path::Path;

use super::drawing::Drawing;
use super::{Job, Losses};
use crate::error::Error;
use crate::pictures::{Output, Picture, PictureError};
use crate::renderer::Renderer;
use crate::scene::{Canvas, Mode};

impl<'a> Job<'a> {
    /// Draws colours over `picture`, whose first pixel is at the scene coordinates `origin`. In every
    /// mode a FITS file takes its world coordinates.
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
        self.run(renderer, canvas, |drawing, renderer| {
            self.aligned(output).save(path, canvas, strip_drawer(drawing, renderer))
        })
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
        self.run(renderer, canvas, |drawing, renderer| {
            self.aligned(output).write(stream, canvas, strip_drawer(drawing, renderer))
        })
    }

    fn aligned(&self, output: &Output) -> Output {
        self.backdrop
            .iter()
            .fold(output.clone(), |output, (picture, _)| output.aligned_with(picture))
    }

    /// Paints any picture into the `pixels` of `strip`, which then keeps them.
    pub(super) fn paint_backdrop(&self, strip: &mut Canvas, pixels: &mut [u32]) {
        if let Some((picture, (left, top))) = self.backdrop.filter(|_| strip.mode() == Mode::Color)
        {
            let (x, y) = strip.origin();
            let on_picture = strip.with_origin(x.saturating_sub(left), y.saturating_sub(top));
            *strip = picture.paint(&on_picture, pixels).with_origin(x, y);
        }
    }
}

fn strip_drawer<'a>(
    drawing: &'a Drawing<'_>,
    renderer: &'a mut Renderer,
) -> impl FnMut(&Canvas, &mut [u32]) -> Result<(), Error> {
    |area, pixels| {
        drawing.in_strips(renderer, area, pixels, |lane, strip, near, pixels| {
            lane.draw(strip, near, pixels)
        })
    }
}
