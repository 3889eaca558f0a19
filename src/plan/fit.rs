//! Sizing a canvas to a scene.

use super::{Contour, Part, Span, intersect};
use crate::snap::{Snapped, Snapper};
use crate::{Canvas, Ellipse, Error, scene};

impl Canvas {
    /// The smallest canvas whose first pixel is at `origin` and that reaches the right
    /// and bottom edge of every ellipse; one pixel if there is nothing to reach. For an arc or a
    /// sector it reaches the edges of that part, with at most a pixel to spare.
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
        for ellipse in ellipses.iter().filter(|ellipse| !ellipse.is_nothing()) {
            let ellipse = &self.seen(ellipse);
            let ((x, y), (rx, ry)) = (ellipse.center(), ellipse.radii());
            let reach = rx.max(ry) + 1.0;
            let mut right = x - origin.0 as f64 + reach;
            let mut bottom = y - origin.1 as f64 + reach;
            if right < width - 1.0 && bottom < height - 1.0 {
                continue;
            }
            if let Some(snapped) = snapper.snap(ellipse) {
                let [columns, rows] = self.extent(&snapped);
                (right, bottom) = (columns.end.into(), rows.end.into());
            }
            if right >= 1.0 && bottom >= 1.0 {
                (width, height) = (right.max(width), bottom.max(height));
            }
        }
        self.resized(width as u64, height as u64)
    }

    /// This canvas, with its first pixel at the left and the top edge of `ellipses`.
    ///
    /// ```
    /// use ellipsograph::{Canvas, Ellipse};
    ///
    /// let canvas = Canvas::new(64, 64)?.starting_at(&[Ellipse::new(0.0, 100.0, 5.0, 2.0)])?;
    /// assert_eq!(canvas.origin(), (-5, 98));
    /// # Ok::<(), ellipsograph::Error>(())
    /// ```
    ///
    /// # Errors
    /// An ellipse is invalid.
    pub fn starting_at(self, ellipses: &[Ellipse]) -> Result<Self, Error> {
        // Short of the ends of the range, so that both sides of any canvas are within it.
        const FAR: i64 = i64::MAX - 2 * Canvas::MAX_SIDE as i64;
        scene::validate(ellipses)?;
        let mut corner = [if ellipses.iter().all(Ellipse::is_nothing) { 0 } else { FAR }; 2];
        for ellipse in ellipses.iter().filter(|ellipse| !ellipse.is_nothing()) {
            let ellipse = &self.seen(ellipse);
            let (centre, (rx, ry)) = (<[f64; 2]>::from(ellipse.center()), ellipse.radii());
            if (0..2).all(|axis| centre[axis] - rx.max(ry) - 2.0 > corner[axis] as f64) {
                continue;
            }
            let near = centre.map(|pixels| (pixels as i64).clamp(-FAR, FAR));
            let snapped = Snapper::new(&self.with_origin(near[0], near[1])).snap(ellipse);
            let extent = snapped.map_or([0..0, 0..0], |snapped| self.extent(&snapped));
            corner =
                [0, 1].map(|axis| corner[axis].min(near[axis] + i64::from(extent[axis].start)));
        }
        Ok(self.with_origin(corner[0], corner[1]))
    }

    /// The columns and rows of the bounding box of an ellipse's fill, or of its part.
    fn extent(&self, ellipse: &Snapped) -> [Span; 2] {
        let (conic, inner) = ellipse.conics();
        let [columns, rows] = if self.is_sampled() {
            Contour::sampled_extent(&conic)
        } else {
            let contour = Contour::new(conic, false);
            [contour.columns, contour.rows]
        };
        let Some(ends) = ellipse.ends() else { return [columns, rows] };
        let part = Part::new(&ends, ellipse.stroke, &conic, inner.as_ref(), self.is_sampled());
        [intersect(&columns, &part.columns), intersect(&rows, &part.rows)]
    }
}
