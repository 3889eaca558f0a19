//! The picture below the ellipses.

use std::rc::Rc;

use crate::error::Error;
use crate::scene::Canvas;

/// How many of a large picture's pixels are averaged in one step.
const PIXELS_OF_A_STEP: f64 = 2e6;

type Paint = dyn Fn(&Canvas, &mut [u32]);

/// Paints a picture on any canvas. Clones are equal, and nothing else is.
#[derive(Clone)]
pub struct Backdrop {
    pub paint: Rc<Paint>,
    /// Whether the picture may be so large that it should be painted in steps. Such a picture has one pixel
    /// for each unit of the scene.
    pub is_large: bool,
}

impl PartialEq for Backdrop {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.paint, &other.paint)
    }
}

/// A backdrop on the canvas that it was last painted on, so that new ellipses do not have it painted again.
#[derive(Default)]
pub struct PaintedBackdrop {
    of: Option<(Backdrop, Canvas)>,
    /// As many whole rows as have been painted.
    pixels: Vec<u32>,
}

impl PaintedBackdrop {
    /// Paints more rows of `backdrop` on `canvas`, and returns all its pixels once it has them.
    pub fn paint_more(
        &mut self,
        backdrop: &Backdrop,
        canvas: &Canvas,
    ) -> Result<Option<&[u32]>, Error> {
        let of = Some((backdrop.clone(), canvas.with_antialiasing(false)));
        if self.of != of {
            self.of = of;
            self.pixels.clear();
        }
        let (width, painted) = (canvas.width(), self.pixels.len());
        let rows_done = (painted / width as usize) as u32;
        let mut rows = canvas.height() - rows_done;
        if backdrop.is_large {
            let scale = canvas.scale().min(1.0);
            rows = rows.min(((PIXELS_OF_A_STEP * scale * scale / f64::from(width)) as u32).max(8));
        }
        if rows > 0 {
            let (left, top) = canvas.origin();
            let band = canvas
                .resized(width.into(), rows.into())?
                .with_origin(left, top + i64::from(rows_done));
            self.pixels.resize(painted + band.pixel_count() as usize, 0);
            (backdrop.paint)(&band, &mut self.pixels[painted..]);
        }
        Ok((rows_done + rows == canvas.height()).then_some(&self.pixels))
    }
}
