//! Sizing a canvas to a scene.

use crate::plan::Contour;
use crate::plan::quarter::{self, Offset};
use crate::snap::Snapper;
use crate::{Canvas, Ellipse, Error, scene};

impl Canvas {
    /// The smallest canvas whose first pixel is at `origin` and that reaches the right
    /// and bottom edge of every ellipse; one pixel if there is nothing to reach.
    ///
    /// ```
    /// use ellipsograph::{Canvas, Ellipse};
    ///
    /// let canvas = Canvas::fitting(&[Ellipse::new(10.0, 10.0, 5.0, 2.0)], (0, 0))?;
    /// assert_eq!((canvas.width(), canvas.height()), (16, 13));
    /// # Ok::<(), ellipsograph::Error>(())
    /// ```
    ///
    /// # Errors
    /// An ellipse is invalid, or so far away that the canvas would be past a limit.
    pub fn fitting(ellipses: &[Ellipse], origin: (i64, i64)) -> Result<Self, Error> {
        Self::new(1, 1)?.with_origin(origin.0, origin.1).fitted_to(ellipses)
    }

    /// This canvas, resized as by [`fitting`](Self::fitting). Smooth edges and coverage
    /// can reach a pixel further than plain ones.
    ///
    /// ```
    /// use ellipsograph::{Canvas, Ellipse};
    ///
    /// let smooth = Canvas::new(1, 1)?.with_antialiasing(true);
    /// assert_eq!(smooth.fitted_to(&[Ellipse::circle(10.0, 10.0, 5.25)])?.width(), 17);
    /// # Ok::<(), ellipsograph::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`fitting`](Self::fitting).
    pub fn fitted_to(self, ellipses: &[Ellipse]) -> Result<Self, Error> {
        scene::validate(ellipses)?;
        let (snapper, origin) = (Snapper::sized(&self, [Self::MAX_SIDE; 2]), self.origin());
        let (mut width, mut height) = (1.0, 1.0);
        for ellipse in ellipses {
            let ((x, y), (rx, ry)) = (ellipse.center(), ellipse.radii());
            let reach = rx.max(ry) + 1.0;
            let mut right = x - origin.0 as f64 + reach;
            let mut bottom = y - origin.1 as f64 + reach;
            if right < width - 1.0 && bottom < height - 1.0 {
                continue;
            }
            if let Some(snapped) = snapper.snap(ellipse) {
                let conic = snapped.conics().0;
                let [columns, rows] = if self.is_sampled() {
                    [(conic.sxx, conic.x), (conic.syy, conic.y)].map(|(square, centre)| {
                        quarter::pixels_of(&Offset::sqrt(square).samples_around(centre))
                    })
                } else {
                    let contour = Contour::new(conic, false);
                    [contour.columns, contour.rows]
                };
                (right, bottom) = (columns.end.into(), rows.end.into());
            }
            if right >= 1.0 && bottom >= 1.0 {
                (width, height) = (right.max(width), bottom.max(height));
            }
        }
        self.resized(width as u64, height as u64)
    }
}
