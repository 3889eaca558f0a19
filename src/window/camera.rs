//! A window's view, whose pixels can also be magnified.

use crate::error::Error;
use crate::scene::{Ellipses, View};

const MAX_MAGNIFICATION: u32 = 64;
/// From this magnification on there is room for a grid, and for the true curve over the pixels.
pub const CLOSE_UP: u32 = 8;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Camera {
    /// From the scene to the window's own pixels, with the magnification.
    pub view: View,
    /// Window pixels for each drawn one. It is a power of two.
    pub magnification: u32,
}

impl Camera {
    pub fn new(view: View) -> Self {
        Self { view, magnification: 1 }
    }

    /// How much the geometry is enlarged before it is drawn.
    #[cfg(all(feature = "viewer", not(target_family = "wasm")))]
    pub fn zoom(&self) -> f64 {
        self.view.zoom() / f64::from(self.magnification)
    }

    pub fn middle(&self) -> (f64, f64) {
        (f64::from(self.view.size().0) / 2.0, f64::from(self.view.size().1) / 2.0)
    }

    /// Doubles or halves the magnification.
    pub fn magnify_about(&mut self, position: (f64, f64), is_closer: bool) {
        let wanted = if is_closer { self.magnification * 2 } else { self.magnification / 2 };
        let wanted = wanted.clamp(1, MAX_MAGNIFICATION);
        self.view =
            self.view.zoomed_about(position, f64::from(wanted) / f64::from(self.magnification));
        self.magnification = wanted;
    }

    /// The view whose pixels are drawn, and then magnified.
    pub fn drawn_view(&self) -> Result<View, Error> {
        Ok(self.view.coarser(self.magnification)?.0)
    }

    /// The drawn view, and the middle of its pixel that shows at `position` of the window.
    pub fn drawn_pixel(&self, (x, y): (f64, f64)) -> Option<(View, (f64, f64))> {
        let (view, hidden) = self.view.coarser(self.magnification).ok()?;
        let middle = |at: f64, hidden: u32| {
            ((at + f64::from(hidden)) / f64::from(self.magnification)).floor() + 0.5
        };
        Some((view, (middle(x, hidden[0]), middle(y, hidden[1]))))
    }

    /// The index of the ellipse at `position` of the window, or within the first of the `reaches` from there
    /// that finds one. Those are in the window's pixels.
    pub fn pick(
        &self,
        ellipses: Ellipses<'_>,
        position: (f64, f64),
        reaches: &[f64],
    ) -> Option<usize> {
        let (view, pixel) = self.drawn_pixel(position)?;
        let reaches: Vec<_> =
            reaches.iter().map(|reach| *reach as u32 / self.magnification).collect();
        view.pick_within(ellipses, pixel, &reaches)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn camera() -> Camera {
        Camera::new(View::new(400, 300).unwrap().panned(-10.0, 20.0))
    }

    fn scene_pixel(camera: &Camera, position: (f64, f64)) -> (f64, f64) {
        let (view, pixel) = camera.drawn_pixel(position).unwrap();
        (view.to_scene(pixel).0.round(), view.to_scene(pixel).1.round())
    }

    #[test]
    fn both_zooms_keep_the_point_under_the_pointer() {
        let (mut camera, pointer) = (camera(), (123.5, 45.5));
        for _ in 0..5 {
            camera.view = camera.view.zoomed_about(pointer, 1.7);
            assert_eq!(scene_pixel(&camera, pointer), (133.0, 25.0));
            camera.magnify_about(pointer, true);
            assert_eq!(scene_pixel(&camera, pointer), (133.0, 25.0));
        }
        assert_eq!(camera.magnification, 32);
    }

    #[test]
    fn a_magnified_view_covers_the_window() {
        let mut camera = camera();
        (0..3).for_each(|_| camera.magnify_about((0.0, 0.0), true));
        camera.view = camera.view.panned(3.0, 0.0);
        let drawn = camera.drawn_view().unwrap();
        assert_eq!(
            (drawn.canvas().origin(), drawn.size(), drawn.zoom()),
            ((9, -20), (51, 38), 1.0)
        );
        assert_eq!([2.5, 3.5].map(|x| scene_pixel(&camera, (x, 0.0)).0), [9.0, 10.0]);
    }
}
