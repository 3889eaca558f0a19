//! Which part of the scene the window shows.
//!
//! The scene is first enlarged by `zoom`, as geometry, and drawn; then its pixels are
//! magnified. Positions here are measured between pixel edges, so pixel 0 covers 0 to 1.

use std::ops::RangeInclusive;

use crate::Ellipse;

const MAX_MAGNIFICATION: u32 = 64;
const ZOOM_LIMITS: (f64, f64) = (1e-30, 65_536.0);
/// Keeps the corner where an `f64` still tells window pixels apart.
const MAX_CORNER: f64 = (1u64 << 50) as f64;

/// A rectangle of the scene, between pixel edges.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    pub least: [f64; 2],
    pub most: [f64; 2],
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Camera {
    /// The window's size, in physical pixels.
    pub size: [u32; 2],
    /// The window's top left corner in the zoomed scene.
    corner: [f64; 2],
    zoom: f64,
    magnification: u32,
    max_zoom: f64,
}

/// The pixels to draw for one frame.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct View {
    pub origin: [i64; 2],
    pub size: [u32; 2],
    /// How much of the first magnified pixel is left of and above the window.
    pub hidden: [u32; 2],
}

impl Camera {
    /// At 1:1, with the scene's pixel `origin` in the corner.
    pub fn new(size: [u32; 2], origin: (i64, i64)) -> Self {
        let corner = [origin.0 as f64, origin.1 as f64];
        Self { size, corner, zoom: 1.0, magnification: 1, max_zoom: ZOOM_LIMITS.1 }
    }

    pub fn zoom(&self) -> f64 {
        self.zoom
    }

    pub fn magnification(&self) -> u32 {
        self.magnification
    }

    /// Stops the zoom where `radius` would reach the radius limit.
    pub fn limit_zoom(&mut self, radius: f64) {
        self.max_zoom = (Ellipse::MAX_RADIUS / radius).min(ZOOM_LIMITS.1);
        self.zoom_about(self.middle(), 1.0);
    }

    pub fn middle(&self) -> [f64; 2] {
        self.size.map(|side| f64::from(side) / 2.0)
    }

    /// Moves the picture by this many window pixels.
    pub fn pan(&mut self, by: [f64; 2]) {
        self.corner =
            [0, 1].map(|axis| self.corner[axis] - by[axis] / f64::from(self.magnification));
    }

    pub fn zoom_about(&mut self, pointer: [f64; 2], factor: f64) {
        let mut zoom = (self.zoom * factor).clamp(ZOOM_LIMITS.0, self.max_zoom);
        // Zooming in and out again must return to exactly 1:1.
        if (zoom - 1.0).abs() < 1e-9 {
            zoom = 1.0;
        }
        if zoom != self.zoom {
            let anchor = self.position(pointer).map(|at| at * (zoom / self.zoom));
            self.zoom = zoom;
            self.place(anchor, pointer);
        }
    }

    /// Doubles or halves the magnification.
    pub fn magnify_about(&mut self, pointer: [f64; 2], is_closer: bool) {
        let anchor = self.position(pointer);
        let wanted = if is_closer { self.magnification * 2 } else { self.magnification / 2 };
        self.magnification = wanted.clamp(1, MAX_MAGNIFICATION);
        self.place(anchor, pointer);
    }

    /// Shows all of `bounds`, centred.
    pub fn fit(&mut self, bounds: Bounds) {
        let ratios = [0, 1]
            .map(|axis| f64::from(self.size[axis]) / (bounds.most[axis] - bounds.least[axis]));
        self.zoom = ratios[0].min(ratios[1]).clamp(ZOOM_LIMITS.0, self.max_zoom);
        self.magnification = 1;
        self.place(
            [0, 1].map(|axis| bounds.least[axis].midpoint(bounds.most[axis]) * self.zoom),
            self.middle(),
        );
    }

    /// Returns to 1:1, with the scene's pixel `origin` in the corner.
    pub fn reset(&mut self, origin: (i64, i64)) {
        *self = Self { max_zoom: self.max_zoom, ..Self::new(self.size, origin) };
    }

    fn position(&self, pointer: [f64; 2]) -> [f64; 2] {
        [0, 1].map(|axis| self.corner[axis] + pointer[axis] / f64::from(self.magnification))
    }

    /// Puts `anchor`, in the zoomed scene, under `pointer`.
    fn place(&mut self, anchor: [f64; 2], pointer: [f64; 2]) {
        self.corner = anchor;
        self.pan(pointer);
    }

    pub fn view(&self) -> View {
        let scale = i64::from(self.magnification);
        let corner =
            self.corner.map(|at| (at.clamp(-MAX_CORNER, MAX_CORNER) * scale as f64).round() as i64);
        let hidden = corner.map(|at| at.rem_euclid(scale) as u32);
        View {
            origin: corner.map(|at| at.div_euclid(scale)),
            size: [0, 1].map(|axis| (self.size[axis] + hidden[axis]).div_ceil(self.magnification)),
            hidden,
        }
    }

    /// The scene coordinates, along x and y, from which anything can show.
    pub fn window(&self) -> [RangeInclusive<f64>; 2] {
        let View { origin, size, .. } = self.view();
        // An edge reaches one drawn pixel past its curve, however small the zoom.
        let unzoomed = |drawn: i64| (drawn as f64 + 0.5) / self.zoom - 0.5;
        [0, 1].map(|axis| {
            unzoomed(origin[axis] - 2)..=unzoomed(origin[axis] + i64::from(size[axis]) + 1)
        })
    }

    /// The pixel of the zoomed scene that is drawn under `pointer`.
    pub fn drawn_pixel(&self, pointer: [f64; 2]) -> (i64, i64) {
        let View { origin, hidden, .. } = self.view();
        let within = |axis: usize| {
            ((pointer[axis] + f64::from(hidden[axis])) / f64::from(self.magnification)).floor()
        };
        [0, 1].map(|axis| origin[axis] + within(axis) as i64).into()
    }

    /// The scene's own pixel under `pointer`.
    pub fn scene_pixel(&self, pointer: [f64; 2]) -> (i64, i64) {
        <[i64; 2]>::from(self.drawn_pixel(pointer))
            .map(|at| ((at as f64 + 0.5) / self.zoom).floor() as i64)
            .into()
    }
}

/// `ellipse` in the scene enlarged by `zoom`. Its outline keeps its width in pixels.
pub fn zoomed(ellipse: &Ellipse, zoom: f64) -> Ellipse {
    if zoom == 1.0 {
        return *ellipse;
    }
    let centre = |at: f64| ((at + 0.5) * zoom - 0.5).clamp(f64::MIN, f64::MAX);
    let radius = |length: f64| (length * zoom).min(Ellipse::MAX_RADIUS);
    let ((x, y), (rx, ry)) = (ellipse.center(), ellipse.radii());
    ellipse.with_center(centre(x), centre(y)).with_radii(radius(rx), radius(ry))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn camera() -> Camera {
        Camera::new([400, 300], (10, -20))
    }

    #[test]
    fn the_picture_follows_a_drag() {
        let mut camera = camera();
        camera.pan([30.0, -7.0]);
        assert_eq!(camera.view(), View { origin: [-20, -13], size: [400, 300], hidden: [0, 0] });
    }

    #[test]
    fn both_zooms_keep_the_point_under_the_pointer() {
        let (mut camera, pointer) = (camera(), [123.5, 45.5]);
        for _ in 0..5 {
            camera.zoom_about(pointer, 1.7);
            assert_eq!(camera.scene_pixel(pointer), (133, 25));
            camera.magnify_about(pointer, true);
            assert_eq!(camera.scene_pixel(pointer), (133, 25));
        }
        assert_eq!(camera.magnification(), 32);
    }

    #[test]
    fn zooming_in_and_out_returns_to_the_same_pixels() {
        let mut camera = camera();
        for factor in [1.1, 1.1, 1.1, 1.0 / 1.1, 1.0 / 1.1, 1.0 / 1.1] {
            camera.zoom_about([77.0, 13.0], factor);
        }
        assert_eq!((camera.zoom(), camera.view().origin), (1.0, [10, -20]));
    }

    #[test]
    fn zoom_stops_at_the_radius_limit() {
        let mut camera = camera();
        camera.limit_zoom(1024.0);
        camera.zoom_about([0.0; 2], 1e9);
        assert_eq!(camera.zoom(), 256.0);
        camera.limit_zoom(4096.0);
        assert_eq!(camera.zoom(), 64.0);
        assert_eq!(zoomed(&Ellipse::circle(f64::MAX, 0.0, 4096.0), 64.0).validate(), Ok(()));
    }

    #[test]
    fn a_magnified_view_covers_the_window() {
        let mut camera = camera();
        (0..3).for_each(|_| camera.magnify_about([0.0; 2], true));
        camera.pan([3.0, 0.0]);
        assert_eq!(camera.view(), View { origin: [9, -20], size: [51, 38], hidden: [5, 0] });
        assert_eq!([2.5, 3.5].map(|x| camera.drawn_pixel([x, 0.0]).0), [9, 10]);
    }

    #[test]
    fn fitting_centres_the_bounds_and_a_reset_undoes_it() {
        let mut fitted = camera();
        fitted.fit(Bounds { least: [1000.0, 0.0], most: [1100.0, 25.0] });
        assert_eq!((fitted.zoom(), fitted.view().origin), (4.0, [4000, -100]));
        fitted.reset((10, -20));
        assert_eq!(fitted, camera());
    }
}
