//! Which ellipse a pointer means.

use crate::scene::{Ellipse, Ellipses, Paint, Scene, View};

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
        self.pick_within(ellipses.into(), position, &[(REACH * self.scale_factor()) as u32])
    }

    /// Picks with other `reaches`, in pixels from centre to centre. They rise, and each is tried in turn.
    pub(crate) fn pick_within(
        &self,
        ellipses: Ellipses<'_>,
        (x, y): (f64, f64),
        reaches: &[u32],
    ) -> Option<usize> {
        if !(x.is_finite() && y.is_finite()) {
            return None;
        }
        let (canvas, source) = (self.canvas(), ellipses.source().ok()?);
        let column = canvas.origin().0.saturating_add(x.floor() as i64);
        let row = canvas.origin().1.saturating_add(y.floor() as i64);
        let centred = |down: i64, [half_width, half_height]: [i64; 2]| {
            let area =
                canvas.resized(2 * half_width as u64 + 1, 2 * half_height as u64 + 1).ok()?;
            let top = row.saturating_add(down - half_height);
            Some(area.with_origin(column.saturating_sub(half_width), top))
        };
        let (pixel, widest) = (centred(0, [0; 2])?, centred(0, [(*reaches.last()?).into(); 2])?);
        let near = source.near(&widest.window());
        let topmost = |is_hit: &dyn Fn(&Ellipse) -> bool| {
            near.iter().map(|&index| index as usize).rfind(|&index| {
                let ellipse = source.ellipse(index as u32);
                ellipse.is_valid() && is_hit(&ellipse)
            })
        };
        let topmost_within = |&reach: &u32| {
            let reach = i64::from(reach);
            let row_of_disc = |down: i64| centred(down, [(reach * reach - down * down).isqrt(), 0]);
            let (square, disc) =
                (centred(0, [reach; 2])?, (-reach..=reach).filter_map(row_of_disc));
            topmost(&|ellipse| {
                ellipse.lights_any(&square) && disc.clone().any(|row| ellipse.lights_any(&row))
            })
        };
        topmost(&|ellipse| ellipse.lights_any(&pixel))
            .or_else(|| reaches.iter().find_map(topmost_within))
            .or_else(|| topmost(&|ellipse| ellipse.with_paint(Paint::Fill).lights_any(&pixel)))
    }
}

impl Scene {
    /// The index of the ellipse at `position` in `view`, as [`View::pick`] finds it.
    pub fn pick(&self, view: &View, position: (f64, f64)) -> Option<usize> {
        view.pick(self, position)
    }
}
