//! Ellipses that were read, but that the image will not show.

use std::collections::HashSet;
use std::f64::consts::PI;

use rayon::prelude::*;

use super::Job;
use crate::message::{Message, Setting, Tally, Warning, WarningKind, counted, message};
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

#[inline]
pub(super) fn is_centred_on(canvas: &Canvas, ellipse: &Ellipse) -> bool {
    let ((x, y), (left, top)) = (ellipse.center(), canvas.origin());
    let is_within = |offset: f64, side: u32| (0.0..=f64::from(side - 1)).contains(&offset);
    is_within(x - left as f64, canvas.width()) && is_within(y - top as f64, canvas.height())
}

/// Whether all of it is on the canvas, at any angle.
#[inline]
fn is_within(canvas: &Canvas, ellipse: &Ellipse) -> bool {
    let ((x, y), reach) = (ellipse.center(), ellipse.radii().0.max(ellipse.radii().1));
    [-reach, reach].iter().all(|by| is_centred_on(canvas, &ellipse.with_center(x + by, y + by)))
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

/// Why `ellipse` would not show even alone. `is_crop` spares the work of a close look at those whose centres are elsewhere.
#[inline(always)]
pub(super) fn cause(ellipse: &Ellipse, canvas: &Canvas, is_crop: bool) -> Option<Cause> {
    let (rx, ry) = ellipse.radii();
    let is_centred = is_centred_on(canvas, ellipse);
    if is_crop && !is_centred {
        return None;
    } else if ellipse.is_nothing() {
        return Some(Cause::NoLength);
    }
    let is_part = !ellipse.is_whole();
    let may_be_cut = is_part && !is_within(canvas, ellipse);
    let can_be_empty = if is_part {
        (ellipse.paint() == Paint::Interior || canvas.is_sampled())
            && (may_be_cut || room_in_sector(ellipse) < SURE_RADIUS)
    } else {
        ellipse.paint() == Paint::Interior && rx.min(ry) < SURE_RADIUS
    };
    if !is_centred || may_be_cut {
        let (filled, plain) = (ellipse.with_paint(Paint::Fill), canvas.with_mode(Mode::Count));
        let shown =
            if can_be_empty && ellipse.paint() == Paint::Interior { &filled } else { ellipse };
        if !(shown.lights_any(canvas) || (is_part && shown.lights_any(&plain))) {
            return (!is_crop).then_some(Cause::OffCanvas);
        }
    }
    if can_be_empty && !ellipse.lights_any(canvas) {
        let for_a = if canvas.mode() == Mode::Coverage { "sample" } else { "pixel centre" };
        return Some(if rx.min(ry) == 0.0 { Cause::NoSize } else { Cause::TooSmall { for_a } });
    }
    (canvas.mode() == Mode::Label && ellipse.label() == Some(0)).then_some(Cause::ZeroLabel)
}

/// The ellipses that an image does not show, each with its cause. The losses of several jobs on one
/// table, or of several parts of one image, are [merged](Self::merge) to be told once.
#[derive(Clone, Debug, Default)]
pub struct Losses {
    /// Data rows.
    lost: Vec<(u32, Cause)>,
    /// How many ellipses the table has.
    count: usize,
    /// Whether any canvas was a crop, and whether any crop had a lit pixel.
    has_crop: bool,
    is_crop_lit: bool,
}

impl Job<'_> {
    /// The losses that are known without drawing. If the canvas `is_crop`, it is meant to be a part
    /// of the scene, and what lies beyond it is only missed if that is everything.
    pub fn foresee(&self, canvas: &Canvas, is_crop: bool) -> Losses {
        let source = &self.source;
        let indices = if is_crop { source.near(&canvas.window()) } else { source.indices() };
        let indices = indices.par_iter().with_min_len(1024);
        let cause_of = |index| {
            let is_hole = |cause: &Cause| self.has_holes && *cause == Cause::ZeroLabel;
            cause(&canvas.seen(&source.ellipse(index)), &canvas.through(None), is_crop)
                .filter(|cause| !is_hole(cause))
        };
        let lost = indices.clone().filter_map(|&index| Some((self.row(index), cause_of(index)?)));
        let mut lost: Vec<_> = lost.collect();
        if self.has_holes && !lost.is_empty() {
            // Such a row has several ellipses, and is lost only if they all are.
            let shown = indices.clone().filter(|index| cause_of(**index).is_none());
            let shown: HashSet<_> = shown.map(|&index| self.row(index)).collect();
            lost.retain(|(row, _)| !shown.contains(row));
            lost.dedup_by_key(|(row, _)| *row);
        }
        let is_crop_lit = is_crop && indices.any(|&index| source.ellipse(index).lights_any(canvas));
        Losses { lost, count: source.scene_len(), has_crop: is_crop, is_crop_lit }
    }
}

impl Losses {
    pub(super) fn of_covered(rows: Vec<u32>) -> Self {
        Self {
            lost: rows.into_iter().map(|row| (row, Cause::Covered)).collect(),
            ..Self::default()
        }
    }

    /// Adds the losses of `other`.
    pub fn merge(&mut self, other: Self) {
        self.lost.extend(other.lost);
        self.count = self.count.max(other.count);
        self.has_crop |= other.has_crop;
        self.is_crop_lit |= other.is_crop_lit;
    }

    /// One warning for each cause.
    pub fn warnings(&self) -> Vec<Warning> {
        let mut lost: Vec<_> = self.lost.iter().map(|&(row, cause)| (cause, row)).collect();
        lost.sort_unstable();
        let tell = |alike: &[(Cause, u32)]| {
            self.message(alike[0].0, &alike.iter().map(|(_, row)| *row).collect())
        };
        let mut messages: Vec<_> = lost.chunk_by(|one, next| one.0 == next.0).map(tell).collect();
        if self.has_crop && !self.is_crop_lit && messages.is_empty() && self.count > 0 {
            messages.push(message![
                "no ellipse lights a pixel of the canvas; check ",
                Setting::Origin,
                " and ",
                Setting::Size,
                ", or give ",
                Setting::Origin.named("auto")
            ]);
        }
        messages.into_iter().map(|message| Warning::new(WarningKind::Lost, message)).collect()
    }

    fn message(&self, cause: Cause, rows: &Tally) -> Message {
        let fill = message![Setting::Paint.named("fill"), " gives each a pixel"];
        let fault = match cause {
            Cause::OffCanvas => message![
                "off the canvas; ",
                Setting::Origin.named("auto"),
                " starts at the top left ellipse, and ",
                Setting::Size,
                " sets the extent"
            ],
            Cause::NoSize => message![
                "empty, with a radius of 0, as given or as ",
                Setting::ScaleRadii,
                " made it; ",
                fill
            ],
            Cause::NoLength => message![
                "empty, with an arc that ends where it starts; from 0 to 360 degrees is a whole turn"
            ],
            Cause::TooSmall { for_a } => message!["too small or thin to hold a {for_a}; ", fill],
            Cause::ZeroLabel => message![
                "labelled 0, which is the background; ",
                Setting::NoLabels.on(),
                " numbers the rows instead"
            ],
            Cause::Covered => {
                return message![
                    "later ellipses cover all of ",
                    rows.of("label"),
                    " on this canvas; ",
                    Setting::Mode.named("count"),
                    " shows overlaps, and ",
                    Setting::GroupBy,
                    " separates them"
                ];
            }
        };
        let (all, verb) =
            (counted(self.count, "ellipse"), if rows.count == 1 { "is" } else { "are" });
        message![rows.count.to_string(), " of {all} (", rows, ") {verb} ", fault]
    }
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
                matches!(cause(&sector, &canvas, false), Some(Cause::TooSmall { .. })),
                is_empty,
                "{sector:?}"
            );
            empty += usize::from(is_empty);
        }
        assert!((10_000..90_000).contains(&empty), "{empty} were empty");
    }
}
