//! Which ellipse a pointer means.

use crate::scene::{Canvas, Ellipses, Paint, Scene, View};

/// How far from its pixels an ellipse can be picked, in logical pixels.
pub(crate) const REACH: f64 = 4.0;

impl View {
    /// The index of the ellipse at `position`: the topmost that lights that pixel, or else the topmost
    /// within four logical pixels of it, or else the topmost outline around it.
    pub fn pick<'a>(
        &self,
        ellipses: impl Into<Ellipses<'a>>,
        position: (f64, f64),
    ) -> Option<usize> {
        self.pick_within(ellipses.into(), position, (REACH * self.scale_factor()) as u32)
    }

    pub(crate) fn pick_within(
        &self,
        ellipses: Ellipses<'_>,
        (x, y): (f64, f64),
        reach: u32,
    ) -> Option<usize> {
        let (canvas, source) = (self.canvas(), ellipses.source().ok()?);
        let square = |reach: u32| {
            let first = |origin: i64, at: f64| {
                origin.saturating_add((at.floor() - f64::from(reach)) as i64)
            };
            let side = 2 * u64::from(reach) + 1;
            Some(
                canvas
                    .resized(side, side)
                    .ok()?
                    .with_origin(first(canvas.origin().0, x), first(canvas.origin().1, y)),
            )
        };
        let (pixel, around) =
            (square(0).filter(|_| x.is_finite() && y.is_finite())?, square(reach)?);
        let near = source.near(&around.window());
        let topmost = |area: &Canvas, paint: Option<Paint>| {
            near.iter().rfind(|&&index| {
                let ellipse = source.ellipse(index);
                ellipse.is_valid()
                    && ellipse.with_paint(paint.unwrap_or(ellipse.paint())).lights_any(area)
            })
        };
        let picked = topmost(&pixel, None)
            .or_else(|| topmost(&around, None))
            .or_else(|| topmost(&pixel, Some(Paint::Fill)));
        picked.map(|&index| index as usize)
    }
}

impl Scene {
    /// The index of the ellipse at `position` in `view`, as [`View::pick`] finds it.
    pub fn pick(&self, view: &View, position: (f64, f64)) -> Option<usize> {
        view.pick(self, position)
    }
}
