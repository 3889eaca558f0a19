//! Whether an ellipse lights a canvas or a pixel, without drawing it.

use crate::scene::{Canvas, Ellipse, Paint, on_grid};

impl Ellipse {
    /// Whether the point is inside the curve or on it, and in the sector if the ellipse is a part.
    /// The paint does not matter. At a pixel's centre this is exactly [`Paint::Interior`], and other
    /// points are rounded to 1/256 of a pixel. An invalid ellipse contains nothing.
    ///
    /// ```
    /// let ring = ellipsograph::Ellipse::new(0.0, 0.0, 5.0, 2.0);
    /// assert!(ring.contains(5.0, 0.0) && ring.contains(0.5, -1.5) && !ring.contains(0.0, 2.1));
    /// ```
    pub fn contains(&self, x: f64, y: f64) -> bool {
        let (centre_x, centre_y) = self.center();
        let moved =
            self.with_center(on_grid(centre_x) - on_grid(x), on_grid(centre_y) - on_grid(y));
        self.is_valid()
            && Canvas::new(1, 1)
                .is_ok_and(|pixel| moved.with_paint(Paint::Interior).lights_any(&pixel))
    }

    /// Whether it lights any pixel of `canvas`.
    pub(crate) fn lights_any(&self, canvas: &Canvas) -> bool {
        let lights =
            |ellipse: &Self| ellipse.runs(canvas).is_ok_and(|mut runs| runs.next().is_some());
        if canvas.lens().is_some() {
            return canvas.seen(self).lights_any(&canvas.through(None));
        } else if !canvas.is_sampled() {
            return lights(self);
        }
        // Samples lie about every lit pixel, unless an interior is thinner than they are apart, or a
        // wedge leaves them out.
        let is_interior = self.paint() == Paint::Interior;
        let is_thin = is_interior && self.radii().0.min(self.radii().1) < 1.0 / 16.0;
        if is_thin || !self.is_whole() {
            return self.covers_any(canvas);
        }
        lights(&if is_interior { self.with_paint(Paint::Fill) } else { *self })
    }
}

/// The index of the last of `ellipses` that lights the scene's pixel (`x`, `y`).
#[cfg(feature = "conformance")]
pub(crate) fn topmost(ellipses: &[Ellipse], (x, y): (i64, i64)) -> Option<usize> {
    let pixel = Canvas::new(1, 1).ok()?.with_origin(x, y);
    let window = pixel.window();
    ellipses.iter().rposition(|ellipse| {
        crate::scene::may_light(ellipse, &window) && ellipse.lights_any(&pixel)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_ellipse_contains_the_centres_of_the_pixels_of_its_interior() {
        let (rng, canvas) = (&mut fastrand::Rng::with_seed(1), Canvas::new(24, 24).unwrap());
        for _ in 0..200 {
            let [x, y, rx, ry, angle, end] =
                [24.0, 24.0, 12.0, 12.0, 180.0, 700.0].map(|most| rng.f64() * most);
            let ellipse = Ellipse::new(x, y, rx, ry).with_angle(angle).with_arc(0.0, end);
            let runs: Vec<_> = ellipse.with_paint(Paint::Interior).runs(&canvas).unwrap().collect();
            for (x, y) in (0..24 * 24).map(|at| (at % 24, at / 24)) {
                let is_lit = runs.iter().any(|run| run.y == y && run.x.contains(&x));
                assert_eq!(ellipse.contains(x.into(), y.into()), is_lit, "{ellipse:?}");
            }
        }
    }

    #[test]
    #[cfg(feature = "conformance")]
    fn the_topmost_ellipse_is_the_last_that_lights_the_pixel() {
        let scene = [
            Ellipse::circle(0.0, 0.0, 3.0),
            Ellipse::circle(6.0, 0.0, 3.0),
            Ellipse::circle(3.0, 0.0, 9.0),
        ];
        assert_eq!(
            [(3, 0), (-3, 0), (1, 0)].map(|pixel| topmost(&scene, pixel)),
            [Some(1), Some(0), None]
        );
    }
}
