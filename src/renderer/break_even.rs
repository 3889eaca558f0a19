//! When [`Backend::Auto`](super::Backend::Auto) finds a GPU worth opening.
//!
//! Looking for adapters and compiling pipelines takes from 0.4 to several seconds. So the CPU
//! draws until the time that a GPU would have saved, with the draw at hand, comes to
//! [`OPENING_NS`]. The saving is a rough estimate, and no pixel depends on it.

use crate::scene::{Canvas, Ink, Selection};
use crate::snap::{Snapper, Stroke, UNIT};

pub(super) const OPENING_NS: f64 = 1e9;

/// One core's time for a row of a curve, for a row of samples along it, and for a blended pixel.
const ROW_NS: f64 = 8.0;
const SAMPLED_ROW_NS: f64 = 50.0;
const PIXEL_NS: f64 = 0.2;
/// What the GPU's way adds: a submit and a wait, and reading each pixel back.
const SUBMIT_NS: f64 = 3e5;
const READBACK_NS: f64 = 1.0;
/// How many ellipses are looked at.
const SAMPLE: usize = 256;

/// About how much sooner an open GPU would finish than the CPU's `threads`; never negative.
pub(super) fn saving_ns(selection: &Selection<'_>, canvas: &Canvas, threads: usize) -> f64 {
    let snapper = Snapper::new(canvas);
    let stride = selection.len().div_ceil(SAMPLE).max(1);
    let row_ns = if canvas.is_sampled() { SAMPLED_ROW_NS } else { ROW_NS };
    let mut sampled_ns = 0.0;
    for position in (0..selection.len()).step_by(stride) {
        selection.all(position..position + 1, |ellipse, index| {
            if let Some(snapped) = snapper.snap(ellipse) {
                let diameter = ((snapped.a + snapped.b) / UNIT + 1) as f64;
                let rows = diameter.min(canvas.height().into());
                let (curves, columns) = match snapped.stroke {
                    Stroke::Hairline => (1.0, 0.0),
                    Stroke::Ring(width) => (2.0, 2.0 * f64::from(width) / UNIT as f64),
                    // Many of these hide each other, and the CPU skips what is hidden.
                    _ if Ink::new(ellipse, index, canvas.mode()).is_opaque() => (1.0, 0.0),
                    Stroke::Fill | Stroke::Interior => (1.0, diameter),
                };
                sampled_ns +=
                    rows * (curves * row_ns + columns.min(canvas.width().into()) * PIXEL_NS);
            }
            true
        });
    }
    let cpu_ns = sampled_ns * stride as f64 / threads as f64;
    (cpu_ns - SUBMIT_NS - READBACK_NS * canvas.pixel_count() as f64).max(0.0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::{Ellipse, Mode, Paint, Source};

    fn saving(count: usize, radius: f64, side: u32, threads: usize) -> f64 {
        let discs = vec![Ellipse::circle(500.0, 500.0, radius).with_paint(Paint::Fill); count];
        let canvas = Canvas::new(side, side).unwrap().with_mode(Mode::Count);
        saving_ns(&Source::new(&discs).unwrap().select(&canvas), &canvas, threads)
    }

    #[test]
    fn only_much_drawing_on_few_pixels_repays_opening() {
        assert_eq!(saving(2, 50.0, 1000, 8), 0.0);
        assert!(saving(100_000, 200.0, 1000, 2) > OPENING_NS);
        assert!(saving(100_000, 200.0, 1000, 64) < OPENING_NS, "many cores are as fast");
        assert_eq!(saving(100_000, 200.0, 60_000, 2), 0.0, "reading back costs more");
        assert_eq!(saving(100_000, 200.0, 100, 2), 0.0, "they are off the canvas");
    }
}
