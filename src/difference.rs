//! Where two images differ.

use std::fmt;

use crate::{Canvas, Ellipse, Mode, Paint, reference};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Difference {
    /// How many pixels differ.
    pub count: usize,
    /// The first of them, in scene coordinates.
    pub pixel: (i64, i64),
    expected: u32,
    actual: u32,
    mode: Mode,
}

impl Difference {
    pub fn find(canvas: &Canvas, expected: &[u32], actual: &[u32]) -> Option<Self> {
        let mut differing = (0..expected.len()).filter(|&at| expected[at] != actual[at]);
        let at = differing.next()?;
        let ((left, top), width) = (canvas.origin(), canvas.width() as usize);
        Some(Self {
            count: 1 + differing.count(),
            pixel: (left + (at % width) as i64, top + (at / width) as i64),
            expected: expected[at],
            actual: actual[at],
            mode: canvas.mode(),
        })
    }
}

impl fmt::Display for Difference {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let value = |pixel: u32| match self.mode {
            Mode::Color => format!("#{:08x}", pixel.swap_bytes()),
            _ => pixel.to_string(),
        };
        let ((x, y), count) = (self.pixel, crate::warning::counted(self.count, "differing pixel"));
        write!(
            formatter,
            "{count}; ({x}, {y}) is {}, not {}",
            value(self.actual),
            value(self.expected)
        )
    }
}

/// Whether `ellipse` lights any pixel of `canvas`.
pub fn lights_any(ellipse: &Ellipse, canvas: &Canvas) -> bool {
    let lights =
        |ellipse: &Ellipse| ellipse.runs(canvas).is_ok_and(|mut runs| runs.next().is_some());
    if !canvas.is_sampled() {
        return lights(ellipse);
    }
    // Samples lie about every lit pixel, unless an interior is thinner than they are apart.
    let is_interior = ellipse.paint() == Paint::Interior;
    if is_interior && ellipse.radii().0.min(ellipse.radii().1) < 1.0 / 16.0 {
        return reference::covers_any(ellipse, canvas);
    }
    lights(&if is_interior { ellipse.with_paint(Paint::Fill) } else { *ellipse })
}

/// The index of the last of `ellipses` that lights the scene's pixel (`x`, `y`).
pub fn topmost(ellipses: &[Ellipse], (x, y): (i64, i64)) -> Option<usize> {
    let pixel = Canvas::new(1, 1).ok()?.with_origin(x, y);
    let is_near = |ellipse: &Ellipse| {
        let reach = ellipse.radii().0.max(ellipse.radii().1) + 1.0;
        (ellipse.center().0 - x as f64).abs() <= reach
            && (ellipse.center().1 - y as f64).abs() <= reach
    };
    ellipses.iter().rposition(|it| is_near(it) && lights_any(it, &pixel))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn says_where_and_how_images_differ() {
        let canvas = Canvas::new(2, 2).unwrap().with_origin(10, -5);
        assert_eq!(Difference::find(&canvas, &[1, 2, 3, 4], &[1, 2, 3, 4]), None);
        let difference = Difference::find(&canvas, &[1, 2, 0xff00_00aa, 4], &[1, 2, 0, 5]).unwrap();
        assert_eq!(
            difference.to_string(),
            "2 differing pixels; (10, -4) is #00000000, not #aa0000ff"
        );
    }

    #[test]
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
