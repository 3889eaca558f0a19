//! From a scene that fails to the few ellipses that still do.

use super::candidate::Candidate;
use super::case::Case;
use super::trial::{SmallCase, Trial};
use crate::scene::Ellipse;

/// A search ends after this many draws, or once it has drawn the scene so many times over.
const MOST_DRAWS: usize = 400;
const MOST_REPEATS: usize = 24;

/// Takes ellipses away from the scene of `failure` for as long as the rest still fail. The canvas
/// stays as it is, since a fault may depend on where a tile or a band ends.
pub(super) async fn shrink(
    case: &Case,
    candidate: &mut Candidate<'_>,
    failure: SmallCase,
) -> SmallCase {
    let mut search = Search {
        draws_left: MOST_DRAWS,
        ellipses_left: MOST_REPEATS * failure.ellipses.len().max(10_000),
        smallest: failure,
        case,
        candidate,
    };
    // Most faults are those of an ellipse near the first wrong pixel.
    let (x, y) = search.smallest.difference.pixel;
    let is_near = |_, ellipse: &Ellipse| {
        let ((centre_x, centre_y), (rx, ry)) = (ellipse.center(), ellipse.radii());
        (centre_x - x as f64).abs().max((centre_y - y as f64).abs()) <= rx.max(ry) + 4.0
    };
    search.try_only(is_near).await;

    let mut step = search.smallest.ellipses.len();
    while step > 1 || search.try_only(|_, _| false).await {
        step = step.min(search.smallest.ellipses.len()).div_ceil(2);
        let mut first = 0;
        while first < search.smallest.ellipses.len() && search.can_go_on() {
            if !search.try_only(|index, _| !(first..first + step).contains(&index)).await {
                first += step;
            }
        }
    }
    search.smallest
}

struct Search<'a, 'draw> {
    case: &'a Case,
    candidate: &'a mut Candidate<'draw>,
    smallest: SmallCase,
    draws_left: usize,
    ellipses_left: usize,
}

impl Search<'_, '_> {
    fn can_go_on(&self) -> bool {
        self.draws_left > 0 && self.ellipses_left > 0
    }

    /// Leaves out the ellipses that are not `kept`, if the rest fail without them.
    async fn try_only(&mut self, kept: impl Fn(usize, &Ellipse) -> bool) -> bool {
        let all = self.smallest.ellipses.iter().zip(&self.smallest.rows).enumerate();
        let (ellipses, rows): (Vec<Ellipse>, Vec<u32>) = all
            .filter(|(index, (ellipse, _))| kept(*index, ellipse))
            .map(|(_, (ellipse, row))| (*ellipse, *row))
            .unzip();
        if ellipses.len() == self.smallest.ellipses.len() || !self.can_go_on() {
            return false;
        }
        self.draws_left -= 1;
        self.ellipses_left = self.ellipses_left.saturating_sub(ellipses.len());
        let Ok(trial) = Trial::new(self.case, &ellipses, &rows, self.smallest.canvas) else {
            return false;
        };
        let Ok(Some(smaller)) = trial.run(self.candidate).await else { return false };
        self.smallest = smaller;
        true
    }
}
