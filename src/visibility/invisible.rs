//! Ellipses that were read, but that the image will not show.

use std::f64::consts::PI;

use rayon::prelude::*;

use super::lit::lights_any;
use crate::formats::Catalog;
use crate::message::{Setting, Tally, Warning, WarningKind, counted, message};
use crate::scene::sweep::TURN;
use crate::scene::{Canvas, Ellipse, Mode, Paint};

/// A disc of this radius holds the pixel centre nearest to its own.
const SURE_RADIUS: f64 = 0.75;

/// Why an ellipse does not show.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Cause {
    OffCanvas,
    NoLength,
    NoSize,
    TooSmall,
    ZeroLabel,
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

/// `is_crop` spares the work of a close look at those whose centres are elsewhere.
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
        if !(lights_any(shown, canvas) || (is_part && lights_any(shown, &plain))) {
            return (!is_crop).then_some(Cause::OffCanvas);
        }
    }
    if can_be_empty && !lights_any(ellipse, canvas) {
        return Some(if rx.min(ry) == 0.0 { Cause::NoSize } else { Cause::TooSmall });
    }
    (canvas.mode() == Mode::Label && ellipse.label() == Some(0)).then_some(Cause::ZeroLabel)
}

/// The ellipses that are known before drawing not to show, on an image of one canvas or of many.
pub struct Invisible {
    mode: Mode,
    /// Whether the image is meant to be a part of the scene. What lies beyond it is then only
    /// missed if that is everything.
    is_crop: bool,
    found: Vec<(u32, Cause)>,
    is_blank: bool,
}

impl Invisible {
    /// None so far.
    pub fn new(mode: Mode, is_crop: bool) -> Self {
        Self { mode, is_crop, found: Vec::new(), is_blank: is_crop }
    }

    /// Looks at `ellipses`, each with its data row. For a crop, those near `canvas` will do.
    pub fn check(
        &mut self,
        ellipses: impl ParallelIterator<Item = (Ellipse, u32)> + Clone,
        canvas: &Canvas,
    ) {
        let is_crop = self.is_crop;
        self.is_blank = self.is_blank && !ellipses.clone().any(|(it, _)| lights_any(&it, canvas));
        self.found
            .par_extend(ellipses.filter_map(|(it, row)| Some((row, cause(&it, canvas, is_crop)?))));
    }

    /// For a scene of `count` ellipses. If it `has_holes`, as DS9's masks do, those are meant
    /// to be labelled 0, and have a warning of their own.
    pub fn warnings(&self, count: usize, has_holes: bool) -> Vec<Warning> {
        let holder = if self.mode == Mode::Coverage { "sample" } else { "pixel centre" };
        let fill = || message![Setting::Paint.named("fill"), " gives each a pixel"];
        let causes = [
            (
                Cause::OffCanvas,
                message![
                    "off the canvas; ",
                    Setting::Origin.named("auto"),
                    " starts at the top left ellipse, and ",
                    Setting::Size,
                    " sets the extent"
                ],
            ),
            (
                Cause::NoSize,
                message![
                    "empty, with a radius of 0, as given or as ",
                    Setting::ScaleRadii,
                    " made it; ",
                    fill()
                ],
            ),
            (
                Cause::NoLength,
                message![
                    "empty, with an arc that ends where it starts; from 0 to 360 degrees is a whole turn"
                ],
            ),
            (Cause::TooSmall, message!["too small or thin to hold a {holder}; ", fill()]),
            (
                Cause::ZeroLabel,
                message![
                    "labelled 0, which is the background; ",
                    Setting::NoLabels.on(),
                    " numbers the rows instead"
                ],
            ),
        ];
        let mut messages = Vec::new();
        for (kind, advice) in causes {
            let mut rows: Vec<_> = self
                .found
                .iter()
                .filter(|(_, cause)| *cause == kind)
                .map(|(row, _)| *row)
                .collect();
            rows.sort_unstable();
            let rows = Tally::from_iter(rows);
            if rows.count > 0 && !(kind == Cause::ZeroLabel && has_holes) {
                let (all, verb) =
                    (counted(count, "ellipse"), if rows.count == 1 { "is" } else { "are" });
                messages.push(message![
                    rows.count.to_string(),
                    " of {all} (",
                    &rows,
                    ") {verb} ",
                    advice
                ]);
            }
        }
        if self.is_blank && messages.is_empty() && count > 0 {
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
}

pub(crate) fn before_drawing(catalog: &Catalog, canvas: &Canvas, is_crop: bool) -> Vec<Warning> {
    let mut invisible = Invisible::new(canvas.mode(), is_crop);
    let ellipses = catalog.ellipses.par_iter().enumerate();
    invisible.check(ellipses.map(|(index, it)| (*it, catalog.row(index))), canvas);
    invisible.warnings(catalog.ellipses.len(), catalog.has_holes())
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
            let is_empty = !lights_any(&sector, &canvas);
            assert_eq!(
                cause(&sector, &canvas, false) == Some(Cause::TooSmall),
                is_empty,
                "{sector:?}"
            );
            empty += usize::from(is_empty);
        }
        assert!((10_000..90_000).contains(&empty), "{empty} were empty");
    }
}
