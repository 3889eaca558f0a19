//! What a window shows.

use std::borrow::Cow;
use std::ops::RangeInclusive;

use rayon::prelude::*;

use super::backdrop::Backdrop;
use super::overlay::Item;
use crate::scene::{Ellipse, Mode, Scene};

/// A rectangle of the scene: x, then y.
pub type Bounds = [RangeInclusive<f64>; 2];

/// From the bottom up.
#[derive(Default)]
pub struct Layers {
    pub backdrop: Option<Backdrop>,
    /// Ellipses that stay for many frames.
    pub scene: Option<Scene>,
    /// Ellipses that may change with every frame.
    pub slices: Vec<Ellipse>,
    /// Text that follows points of the scene.
    pub captions: Vec<Caption>,
    /// What is drawn in the window's own coordinates.
    pub overlay: Vec<Item>,
    pub hides_ellipses: bool,
    /// What a fitted view shows besides the ellipses.
    pub backdrop_bounds: Option<Bounds>,
}

pub struct Caption {
    /// The point of the scene at its top left corner.
    pub point: (f64, f64),
    pub lines: String,
    /// Pixels for each one of the font.
    pub scale: u32,
}

impl Layers {
    /// The scene, unless the ellipses are hidden.
    pub fn shown_scene(&self) -> Option<&Scene> {
        self.scene.as_ref().filter(|_| !self.hides_ellipses)
    }

    /// The slices as they are drawn in `mode`. Their labels count on from the scene's.
    pub fn shown_slices(&self, mode: Mode) -> Cow<'_, [Ellipse]> {
        match &self.scene {
            _ if self.hides_ellipses => Cow::Borrowed(&[]),
            Some(scene) if mode == Mode::Label => {
                let numbered = self.slices.iter().zip(scene.ellipses().len() as u32 + 1..);
                numbered
                    .map(|(ellipse, number)| ellipse.with_label(ellipse.label().unwrap_or(number)))
                    .collect()
            }
            _ => Cow::Borrowed(&self.slices),
        }
    }

    /// The backdrop, which only colours have.
    pub fn shown_backdrop(&self, mode: Mode) -> Option<&Backdrop> {
        self.backdrop.as_ref().filter(|_| mode == Mode::Color)
    }

    pub fn bounds(&self) -> Option<Bounds> {
        let of_scene = self.scene.as_ref().map_or(&[][..], Scene::ellipses);
        let of_ellipses = bounds_of(of_scene.par_iter().chain(&self.slices));
        of_ellipses.into_iter().chain(self.backdrop_bounds.clone()).reduce(joined)
    }
}

/// The least rectangle around two.
pub fn joined(one: Bounds, other: Bounds) -> Bounds {
    let [x, y] = one;
    let join = |one: RangeInclusive<f64>, other: &RangeInclusive<f64>| {
        one.start().min(*other.start())..=one.end().max(*other.end())
    };
    let [other_x, other_y] = other;
    [join(x, &other_x), join(y, &other_y)]
}

/// A rectangle around all `ellipses` that can be drawn, with a margin; `None` if there are none.
pub fn bounds_of<'a>(ellipses: impl ParallelIterator<Item = &'a Ellipse>) -> Option<Bounds> {
    let drawn = ellipses.filter(|ellipse| ellipse.is_valid() && !ellipse.is_nothing());
    let all = drawn.map(Ellipse::bounds).reduce_with(joined)?.map(RangeInclusive::into_inner);
    // A scene that is smaller than a pixel has a unit of its own, and a point has no size to fit.
    let longest = (all[0].1 - all[0].0).max(all[1].1 - all[1].0);
    let half_pixel = if longest > 0.0 { (longest / 20.0).min(0.5) } else { 0.5 };
    Some(all.map(|(least, most)| {
        let margin = half_pixel * 1.04 + (0.02 * most - 0.02 * least);
        (least - margin).max(f64::MIN)..=(most + margin).min(f64::MAX)
    }))
}
