//! What a drawing costs, roughly. No pixel depends on it.
//!
//! The estimate tells [`Backend::Auto`](super::Backend::Auto) when a GPU is worth opening, and a job
//! how much to draw between two looks at its flag for cancelling.

use std::ops::Range;

use crate::scene::{Canvas, Ink, Mode, Paint, Selection, may_light};

/// One core's time for a row of a curve, for a row of samples along it, and for a pixel.
const ROW_NS: f64 = 8.0;
/// One core's time to plan an ellipse, which it does for a GPU too.
const PLANNING_NS: f64 = 20.0;
const SAMPLED_ROW_NS: f64 = 50.0;
pub(crate) const PIXEL_NS: f64 = 0.2;
/// A GPU's time for each of the ellipses that one workgroup must combine in turn. It is an estimate on
/// paper, from three loads that depend on each other.
const CHAIN_NS: f64 = 1000.0;
/// The side of a GPU's tile, which is what one workgroup combines.
const TILE: f64 = 32.0;
/// On a GPU, an opaque fill up to this wide claims its pixels, in any order.
const CLAIMING_COLUMNS: f64 = 9.0;
/// How many ellipses are looked at.
const SAMPLE: usize = 256;

/// Nanoseconds on one core.
#[derive(Clone, Copy, Debug)]
#[expect(clippy::struct_field_names, reason = "the unit belongs in each name")]
pub(crate) struct Cost {
    /// For drawing every pixel of every ellipse.
    pub most_ns: f64,
    /// The part of that which a GPU does not save: planning, and opaque fills, many of which the CPU
    /// skips because later ones hide them.
    unsaved_ns: f64,
    /// A GPU's time for the deepest pile that it cannot draw out of order.
    chain_ns: f64,
}

impl Cost {
    /// For the ellipses in `range` of `selection`.
    pub fn of(selection: &Selection<'_>, range: Range<usize>, canvas: &Canvas) -> Self {
        let (window, stride) = (canvas.through(None).window(), range.len().div_ceil(SAMPLE).max(1));
        let row_ns = if canvas.is_sampled() { SAMPLED_ROW_NS } else { ROW_NS };
        let planning_ns = PLANNING_NS * range.len() as f64;
        let mut cost = Self { most_ns: planning_ns, unsaved_ns: planning_ns, chain_ns: 0.0 };
        let mut chained_tiles = Vec::new();
        for position in range.step_by(stride) {
            let (ellipse, index) = selection.get(position);
            if !(ellipse.is_valid() && may_light(&ellipse, &window)) {
                continue;
            }
            let diameter = ellipse.radii().0 + ellipse.radii().1 + 1.0;
            let rows = stride as f64 * diameter.min(canvas.height().into());
            let (curves, columns) = match (ellipse.paint(), ellipse.width()) {
                (Paint::Outline, 1) => (1.0, 0.0),
                (Paint::Outline, width) => (2.0, diameter.min(2.0 * f64::from(width))),
                _ => (1.0, diameter),
            };
            let pixels_ns = rows * columns.min(canvas.width().into()) * PIXEL_NS;
            cost.most_ns += rows * curves * row_ns + pixels_ns;
            let is_opaque = curves == 1.0 && Ink::new(&ellipse, index, canvas.mode()).is_opaque();
            if is_opaque {
                cost.unsaved_ns += pixels_ns;
            }
            let makes_claims = is_opaque && !canvas.is_sampled() && columns <= CLAIMING_COLUMNS;
            if !makes_claims && matches!(canvas.mode(), Mode::Color | Mode::Label) {
                chained_tiles
                    .push(<[f64; 2]>::from(ellipse.center()).map(|at| (at / TILE).floor() as i64));
            }
        }
        chained_tiles.sort_unstable();
        let deepest =
            chained_tiles.chunk_by(|one, next| one == next).map(<[_]>::len).max().unwrap_or(0);
        // Up to three of the sample share a tile by chance.
        cost.chain_ns = CHAIN_NS * (deepest.saturating_sub(3) * stride) as f64;
        cost
    }

    /// About how much sooner an open GPU would finish than so many `threads`; never negative.
    pub fn saving_ns(self, canvas: &Canvas, threads: usize) -> f64 {
        // What a GPU adds: a submit and a wait, and reading each pixel back.
        const SUBMIT_NS: f64 = 3e5;
        const READBACK_NS: f64 = 1.0;
        let cpu_ns = (self.most_ns - self.unsaved_ns) / threads as f64;
        (cpu_ns - self.chain_ns - SUBMIT_NS - READBACK_NS * canvas.pixel_count() as f64).max(0.0)
    }
}

#[cfg(all(test, feature = "gpu"))]
mod tests {
    use super::*;
    use crate::renderer::OPENING_NS;
    use crate::scene::{Color, Ellipse, Source};

    fn saving(count: usize, radius: f64, side: u32, threads: usize) -> f64 {
        let discs = vec![Ellipse::circle(500.0, 500.0, radius).with_paint(Paint::Fill); count];
        let canvas = Canvas::new(side, side).unwrap().with_mode(Mode::Count);
        let selection = Source::new(&discs).unwrap().select(&canvas);
        Cost::of(&selection, 0..count, &canvas).saving_ns(&canvas, threads)
    }

    #[test]
    fn a_pile_that_must_be_blended_in_order_saves_nothing() {
        let canvas = Canvas::new(1000, 1000).unwrap();
        let saving = |spread: f64| {
            let place = |index: u32| {
                (f64::from(index % 997) * spread + 9.0, f64::from(index % 991) * spread + 9.0)
            };
            let disc = |(x, y)| {
                Ellipse::circle(x, y, 20.0)
                    .with_paint(Paint::Fill)
                    .with_color(Color::rgba(9, 9, 9, 9))
            };
            let discs: Vec<_> = (0..1_000_000).map(place).map(disc).collect();
            Cost::of(&Source::new(&discs).unwrap().select(&canvas), 0..discs.len(), &canvas)
                .saving_ns(&canvas, 2)
        };
        assert!(saving(1.0) > 1e8 && saving(0.0) == 0.0);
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
