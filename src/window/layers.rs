//! What a window shows.

use std::ops::RangeInclusive;
use std::rc::Rc;

use rayon::prelude::*;

use crate::scene::{Canvas, Ellipse, Ellipses, Scene};

/// A rectangle of the scene: x, then y.
pub type Bounds = [RangeInclusive<f64>; 2];

type Paint = dyn Fn(&Canvas, &mut [u32]);

/// Paints a picture on any canvas. Clones are equal, and nothing else is.
#[derive(Clone)]
pub struct Backdrop(pub Rc<Paint>);

impl PartialEq for Backdrop {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

/// From the bottom up.
#[derive(Default)]
pub struct Layers {
    pub backdrop: Option<Backdrop>,
    /// Ellipses that stay for many frames.
    pub scene: Option<Scene>,
    /// Ellipses that may change with every frame.
    pub loose: Vec<Ellipse>,
    pub hides_ellipses: bool,
}

impl Layers {
    /// The ellipses that are drawn on the background: the scene, or without one the loose ones.
    pub fn lower(&self) -> Ellipses<'_> {
        match &self.scene {
            _ if self.hides_ellipses => Ellipses::Slice(&[]),
            Some(scene) => scene.into(),
            None => Ellipses::Slice(&self.loose),
        }
    }

    /// The loose ellipses, if there is a scene below them. They are drawn apart, so that it stays.
    pub fn upper(&self) -> Option<Ellipses<'_>> {
        (self.scene.is_some() && !self.loose.is_empty() && !self.hides_ellipses)
            .then_some(Ellipses::Slice(&self.loose))
    }

    pub fn bounds(&self) -> Option<Bounds> {
        bounds_of(
            self.scene.as_ref().map_or(&[][..], Scene::ellipses).par_iter().chain(&self.loose),
        )
    }
}

/// A rectangle around all valid `ellipses` and their pixels, with a margin; `None` if there are none.
pub fn bounds_of<'a>(ellipses: impl ParallelIterator<Item = &'a Ellipse>) -> Option<Bounds> {
    let each = ellipses
        .filter(|ellipse| ellipse.is_valid())
        .map(|ellipse| ellipse.bounds().map(RangeInclusive::into_inner));
    let all = each.reduce_with(|one, other| {
        [0, 1].map(|axis| (one[axis].0.min(other[axis].0), one[axis].1.max(other[axis].1)))
    })?;
    // A scene that is smaller than a pixel has a unit of its own, and a point has no size to fit.
    let longest = (all[0].1 - all[0].0).max(all[1].1 - all[1].0);
    let half_pixel = if longest > 0.0 { (longest / 20.0).min(0.5) } else { 0.5 };
    Some(all.map(|(least, most)| {
        let margin = half_pixel * 1.04 + (0.02 * most - 0.02 * least);
        (least - margin).max(f64::MIN)..=(most + margin).min(f64::MAX)
    }))
}
