//! Whether one ellipse would show on a canvas if it were alone, and if not, why.

use std::f64::consts::PI;

use crate::scene::lens::SURE_RADIUS;
use crate::scene::sweep::TURN;
use crate::scene::{Canvas, Ellipse, Mode, Paint};

/// Why an ellipse does not show, in the order in which the causes are told.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Cause {
    OffCanvas,
    NoSize,
    NoLength,
    TooSmall { for_a: &'static str },
    ZeroLabel,
    Covered,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Verdict {
    Shows,
    Lost(Cause),
    /// This crop has the centre, and none of the shape.
    CentreOnly,
    /// This crop has some of the shape but not the centre. The loss counts if another has that.
    LostIfCentred(Cause),
    /// This crop knows nothing of it.
    Elsewhere,
}

/// What a canvas is meant to show of the scene.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Scope {
    Whole,
    /// A part. It answers for the ellipses that are centred on it, and what lies beyond it is no loss.
    Crop,
}

/// The verdict on a valid `ellipse`, for a `canvas` without a lens.
#[inline(always)]
pub(super) fn judge(ellipse: &Ellipse, canvas: &Canvas, scope: Scope) -> Verdict {
    let may_be_empty = may_be_empty(ellipse, canvas);
    if scope == Scope::Crop && !is_centred_on(canvas, ellipse) {
        // Only one that may be empty can be in doubt, so the others are spared a walk.
        return if !may_be_empty || ellipse.is_nothing() {
            Verdict::Elsewhere
        } else if ellipse.lights_any(canvas) {
            verdict_on_lit(ellipse, canvas)
        } else if reaches(ellipse, canvas, may_be_empty) {
            Verdict::LostIfCentred(why_empty(ellipse, canvas))
        } else {
            Verdict::Elsewhere
        };
    }
    if ellipse.is_nothing() {
        return Verdict::Lost(Cause::NoLength);
    }
    if !surely_reaches(ellipse, canvas) && !reaches(ellipse, canvas, may_be_empty) {
        return match scope {
            Scope::Whole => Verdict::Lost(Cause::OffCanvas),
            Scope::Crop => Verdict::CentreOnly,
        };
    }
    if may_be_empty && !ellipse.lights_any(canvas) {
        return Verdict::Lost(why_empty(ellipse, canvas));
    }
    verdict_on_lit(ellipse, canvas)
}

/// Whether the centre is in a pixel of `canvas`. Of tiles that fit together, exactly one has it.
#[inline]
pub(super) fn is_centred_on(canvas: &Canvas, ellipse: &Ellipse) -> bool {
    let ((x, y), (left, top)) = (ellipse.center(), canvas.origin());
    let is_within = |offset: f64, side: u32| (-0.5..f64::from(side) - 0.5).contains(&offset);
    is_within(x - left as f64, canvas.width()) && is_within(y - top as f64, canvas.height())
}

/// Whether the square that reaches so far from the centre lies between the canvas's outermost pixel centres.
#[inline]
fn holds_square(canvas: &Canvas, ellipse: &Ellipse, reach: f64) -> bool {
    let ((x, y), (left, top)) = (ellipse.center(), canvas.origin());
    let holds = |offset: f64, side: u32| offset >= reach && offset + reach <= f64::from(side - 1);
    holds(x - left as f64, canvas.width()) && holds(y - top as f64, canvas.height())
}

/// A quick test that spares most ellipses a walk. A whole one counts as on the canvas if its centre is.
#[inline]
fn surely_reaches(ellipse: &Ellipse, canvas: &Canvas) -> bool {
    let reach = if ellipse.is_whole() { 0.0 } else { ellipse.radii().0.max(ellipse.radii().1) };
    holds_square(canvas, ellipse, reach)
}

/// Whether the shape meets the canvas, even if it is too thin to light it in its own paint.
fn reaches(ellipse: &Ellipse, canvas: &Canvas, may_be_empty: bool) -> bool {
    let is_thin_interior = may_be_empty && ellipse.paint() == Paint::Interior;
    let shape = if is_thin_interior { ellipse.with_paint(Paint::Fill) } else { *ellipse };
    shape.lights_any(canvas)
        || (!ellipse.is_whole() && shape.lights_any(&canvas.with_mode(Mode::Count)))
}

/// Whether it might slip between the pixel centres, or the samples, that the canvas has of it.
#[inline]
fn may_be_empty(ellipse: &Ellipse, canvas: &Canvas) -> bool {
    let (is_interior, (rx, ry)) = (ellipse.paint() == Paint::Interior, ellipse.radii());
    if ellipse.is_whole() {
        return is_interior && rx.min(ry) < SURE_RADIUS;
    }
    (is_interior || canvas.is_sampled())
        && (!surely_reaches(ellipse, canvas) || room_in_sector(ellipse) < SURE_RADIUS)
}

fn why_empty(ellipse: &Ellipse, canvas: &Canvas) -> Cause {
    let has_size = ellipse.radii().0.min(ellipse.radii().1) > 0.0;
    let for_a = if canvas.mode() == Mode::Coverage { "sample" } else { "pixel centre" };
    if has_size { Cause::TooSmall { for_a } } else { Cause::NoSize }
}

/// The verdict on an ellipse that lights some pixel.
#[inline]
fn verdict_on_lit(ellipse: &Ellipse, canvas: &Canvas) -> Verdict {
    let has_zero_label = canvas.mode() == Mode::Label && ellipse.label() == Some(0);
    if has_zero_label { Verdict::Lost(Cause::ZeroLabel) } else { Verdict::Shows }
}

/// The radius of a disc that fits in a solid sector: that of the unit circle's, times the shorter radius.
#[inline]
fn room_in_sector(ellipse: &Ellipse) -> f64 {
    let Some(sweep) = ellipse.sweep().filter(|_| ellipse.paint() != Paint::Outline) else {
        return 0.0;
    };
    let half = f64::from(sweep.length.min(TURN / 2)) * (PI / f64::from(TURN));
    // This much of the series stays below the sine.
    let sine = half - half.powi(3) * (1.0 / 6.0);
    ellipse.radii().0.min(ellipse.radii().1) * sine / (1.0 + sine)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sector_is_too_small_exactly_if_it_lights_nothing() {
        let rng = &mut fastrand::Rng::with_seed(1);
        let canvas = Canvas::new(200, 200).unwrap().with_mode(Mode::Count);
        let mut empty = 0;
        for _ in 0..100_000 {
            let [x, y, angle, start] = [1.0, 1.0, 360.0, 360.0].map(|most| rng.f64() * most);
            let [rx, ry, length] = [40.0, 40.0, 359.0].map(|most| 0.01 + rng.f64().powi(3) * most);
            let sector = Ellipse::new(100.0 + x, 100.0 + y, rx, ry)
                .with_angle(angle)
                .with_arc(start, start + length)
                .with_paint(Paint::Interior);
            let is_empty = !sector.lights_any(&canvas);
            assert_eq!(
                matches!(
                    judge(&sector, &canvas, Scope::Whole),
                    Verdict::Lost(Cause::TooSmall { .. })
                ),
                is_empty,
                "{sector:?}"
            );
            empty += usize::from(is_empty);
        }
        assert!((10_000..90_000).contains(&empty), "{empty} were empty");
    }
}
