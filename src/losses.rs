//! Ellipses that were read, but that the image will not show.

use std::hint::black_box;
use std::ops::Range;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use rayon::prelude::*;

use crate::difference::lights_any;
use crate::formats::tally::Tally;
use crate::formats::{Catalog, Format};
use crate::pictures::Picture;
use crate::scene::{Canvas, Ellipse, Mode, Paint};
use crate::warning::{Warning, WarningKind, counted};

/// An interior with no shorter radius holds the pixel centre nearest to its own.
const SURE_RADIUS: f64 = 0.75;
/// Pixels are fetched this many at a time, so that their cache misses overlap.
const PROBES: usize = 256;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Loss {
    OffCanvas,
    NoSize,
    TooSmall,
    ZeroLabel,
}

#[inline]
fn is_centred_on(canvas: &Canvas, ellipse: &Ellipse) -> bool {
    let ((x, y), (left, top)) = (ellipse.center(), canvas.origin());
    let is_within = |offset: f64, side: u32| (0.0..=f64::from(side - 1)).contains(&offset);
    is_within(x - left as f64, canvas.width()) && is_within(y - top as f64, canvas.height())
}

/// `is_crop` spares the work of a close look at those whose centres are elsewhere.
fn loss(ellipse: &Ellipse, canvas: &Canvas, is_crop: bool) -> Option<Loss> {
    let (rx, ry) = ellipse.radii();
    let can_be_empty = ellipse.paint() == Paint::Interior && rx.min(ry) < SURE_RADIUS;
    if !is_centred_on(canvas, ellipse) {
        if is_crop {
            return None;
        } else if !lights_any(
            &if can_be_empty { ellipse.with_paint(Paint::Fill) } else { *ellipse },
            canvas,
        ) {
            return Some(Loss::OffCanvas);
        }
    }
    if can_be_empty && !lights_any(ellipse, canvas) {
        return Some(if rx.min(ry) == 0.0 { Loss::NoSize } else { Loss::TooSmall });
    }
    (canvas.mode() == Mode::Label && ellipse.label() == Some(0)).then_some(Loss::ZeroLabel)
}

/// The losses that are known before drawing, on an image of one canvas or of many.
pub struct Losses {
    mode: Mode,
    /// Whether the image is meant to be a part of the scene. What lies beyond it is then only
    /// missed if that is everything.
    is_crop: bool,
    found: Vec<(u32, Loss)>,
    is_blank: bool,
}

impl Losses {
    /// None so far.
    pub fn new(mode: Mode, is_crop: bool) -> Self {
        Self { mode, is_crop, found: Vec::new(), is_blank: is_crop }
    }

    /// Looks at `ellipses`, each with its data row. For a crop, those near `canvas` will do.
    pub fn foresee(
        &mut self,
        ellipses: impl ParallelIterator<Item = (Ellipse, u32)> + Clone,
        canvas: &Canvas,
    ) {
        let is_crop = self.is_crop;
        self.is_blank = self.is_blank && !ellipses.clone().any(|(it, _)| lights_any(&it, canvas));
        self.found
            .par_extend(ellipses.filter_map(|(it, row)| Some((row, loss(&it, canvas, is_crop)?))));
    }

    /// For a scene of `count` ellipses. If it `has_holes`, as DS9's masks do, those are meant
    /// to be labelled 0, and have a warning of their own.
    pub fn warnings(&self, count: usize, has_holes: bool) -> Vec<Warning> {
        let holder = if self.mode == Mode::Coverage { "sample" } else { "pixel centre" };
        let too_small =
            format!("too small or thin to hold a {holder}; --paint fill gives each a pixel");
        let causes = [
            (
                Loss::OffCanvas,
                "off the canvas; --origin auto starts at the top left ellipse, and --size sets the extent",
            ),
            (
                Loss::NoSize,
                "empty, with a radius of 0, as given or as --scale-radii made it; --paint fill gives each a pixel",
            ),
            (Loss::TooSmall, &too_small),
            (
                Loss::ZeroLabel,
                "labelled 0, which is the background; --columns label= numbers the rows instead",
            ),
        ];
        let mut messages = Vec::new();
        for (kind, cause) in causes {
            let rows: Tally =
                self.found.iter().filter(|(_, loss)| *loss == kind).map(|(row, _)| *row).collect();
            if rows.count > 0 && !(kind == Loss::ZeroLabel && has_holes) {
                let (all, verb) =
                    (counted(count, "ellipse"), if rows.count == 1 { "is" } else { "are" });
                messages.push(format!("{} of {all} ({rows}) {verb} {cause}", rows.count));
            }
        }
        if self.is_blank && messages.is_empty() && count > 0 {
            let message = "no ellipse lights a pixel of the canvas; check --origin and --size, or give --origin auto";
            messages.push(message.to_owned());
        }
        messages.into_iter().map(|message| Warning::new(WarningKind::Lost, message)).collect()
    }
}

pub(crate) fn before_drawing(catalog: &Catalog, canvas: &Canvas, is_crop: bool) -> Vec<Warning> {
    let mut losses = Losses::new(canvas.mode(), is_crop);
    let ellipses = catalog.ellipses.par_iter().enumerate();
    losses.foresee(ellipses.map(|(index, it)| (*it, catalog.row(index))), canvas);
    losses.warnings(catalog.ellipses.len(), catalog.has_holes())
}

/// A warning if the lengths seem to be in the unit that `picture` is calibrated in: they fit it so,
/// and as pixels they would lie in its corner or beyond it.
pub(crate) fn uncalibrated(catalog: &Catalog, picture: &Picture) -> Option<Warning> {
    let is_always_in_pixels = !matches!(
        catalog.format?,
        Format::Table | Format::Imagej | Format::Regionprops | Format::Trackmate
    );
    let is_told = catalog.warnings.iter().any(|it| it.kind() == WarningKind::Lengths);
    let (size, unit) = picture.pixel_size().filter(|_| !is_always_in_pixels && !is_told)?;
    let share = |it: &Ellipse| {
        (it.center().0 / f64::from(picture.size().0))
            .max(it.center().1 / f64::from(picture.size().1))
    };
    let farthest = catalog.ellipses.par_iter().map(share).reduce_with(f64::max)?;
    // ImageJ and TrackMate measure in the picture's unit unless they are told otherwise.
    let is_likely = matches!(catalog.format?, Format::Imagej | Format::Trackmate)
        || size < 1.0
        || farthest > 1.0;
    let message = format!(
        "the picture's pixels are {size} {unit} wide, and the lengths fit it in that unit, but were taken for pixels; \
         give --pixel-size {size}, or 1 if they are pixels"
    );
    (size != 1.0 && farthest <= size && is_likely)
        .then(|| Warning::new(WarningKind::Lengths, message))
}

/// A bit for each label that has been seen in an image.
pub struct ShownLabels(Vec<AtomicU32>);

impl ShownLabels {
    /// For an image of `count` ellipses. `None` if there are too few for one to hide another, or
    /// their labels are too far apart to keep track of.
    pub fn new(count: usize, labels: impl ParallelIterator<Item = u32>) -> Option<Self> {
        let words = labels.max().filter(|_| count > 1)? as usize / 32 + 1;
        (words <= 8 * count + (1 << 20))
            .then(|| Self((0..words).map(|_| AtomicU32::new(0)).collect()))
    }

    #[inline]
    fn has(&self, label: u32) -> bool {
        self.0[label as usize / 32].load(Relaxed) >> (label % 32) & 1 != 0
    }

    #[inline]
    fn note(&self, label: u32) {
        if !self.has(label) {
            self.0[label as usize / 32].fetch_or(1 << (label % 32), Relaxed);
        }
    }

    /// Notes the labels in a finished `strip` of the image. `ellipses` are all that may light it.
    pub fn see(
        &mut self,
        strip: &Canvas,
        pixels: &[u32],
        ellipses: impl IndexedParallelIterator<Item = Ellipse>,
    ) {
        let row = |y: usize| &pixels[y * strip.width() as usize..];
        let middle = |span: &Range<usize>| span.start.midpoint(span.end);
        // Most show in their middle rows, and only the others are looked for in the rest.
        let unseen = ellipses.chunks(PROBES).flat_map_iter(|block| {
            let mut sought = Vec::with_capacity(block.len());
            for ellipse in &block {
                let square = ellipse.label().zip(square_around(ellipse, strip));
                sought.extend(square.map(|(label, [columns, rows])| (label, columns, rows)));
            }
            for (_, columns, rows) in &sought {
                black_box(row(middle(rows))[middle(columns)]);
            }
            sought.into_iter().filter(|(label, columns, rows)| {
                let line = row(middle(rows));
                if line[middle(columns)] == *label || line[columns.clone()].contains(label) {
                    self.note(*label);
                }
                !self.has(*label)
            })
        });
        let unseen: Vec<_> = unseen.collect();
        let area: usize = unseen.iter().map(|(_, columns, rows)| columns.len() * rows.len()).sum();
        if area > pixels.len() {
            let runs =
                pixels.par_chunks(1 << 16).flat_map_iter(|part| part.chunk_by(PartialEq::eq));
            return runs.for_each(|run| self.note(run[0]));
        }
        unseen.into_par_iter().for_each(|(label, columns, mut rows)| {
            if rows.any(|y| row(y)[columns.clone()].contains(&label)) {
                self.note(label);
            }
        });
    }

    /// Whether `ellipse` lights the canvas about its centre, and yet does not show.
    #[inline]
    pub fn lacks(&self, ellipse: &Ellipse, canvas: &Canvas) -> bool {
        ellipse.label().is_some_and(|label| !self.has(label))
            && is_centred_on(canvas, ellipse)
            && loss(ellipse, canvas, true).is_none()
    }
}

/// The columns and rows of `canvas` beyond which `ellipse` lights none, unless there are none.
#[inline]
fn square_around(ellipse: &Ellipse, canvas: &Canvas) -> Option<[Range<usize>; 2]> {
    let ((x, y), (left, top)) = (ellipse.center(), canvas.origin());
    let span = |centre: f64, first: i64, side: u32| {
        // Far out, the origin is rounded.
        let reach = ellipse.radii().0.max(ellipse.radii().1) + 1.0 + centre.abs() * f64::EPSILON;
        let [start, end] = [-reach, reach + 1.0].map(|by| (centre - first as f64 + by) as usize);
        Some(start..end.min(side as usize)).filter(|it| !it.is_empty())
    };
    Some([span(x, left, canvas.width())?, span(y, top, canvas.height())?])
}

/// For the data `rows` of those that [`ShownLabels::lacks`].
pub fn hidden(mut rows: Vec<u32>) -> Option<Warning> {
    if rows.is_empty() {
        return None;
    }
    rows.sort_unstable();
    let rows = Tally::from_iter(rows);
    let message = format!(
        "later ellipses cover all of {} ({rows}) on this canvas; --mode count shows overlaps, and --group-by separates them",
        counted(rows.count, "label")
    );
    Some(Warning::new(WarningKind::Lost, message))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Backend, Renderer};

    #[test]
    fn the_labels_seen_are_those_of_the_image() {
        let rng = &mut fastrand::Rng::with_seed(1);
        let canvas = Canvas::new(200, 150).unwrap().with_origin(-30, 7).with_mode(Mode::Label);
        // Few enough to be looked for one by one, and so many that all pixels are read.
        for (count, radius) in [(300, 6.0), (1000, 2.0), (3000, 30.0)] {
            let next = |_| {
                let [x, y, rx, ry, angle] =
                    [260.0, 200.0, radius, radius, 180.0].map(|most| rng.f64() * most);
                let paint = [Paint::Outline, Paint::Fill, Paint::Interior][rng.usize(..3)];
                let ellipse = Ellipse::new(x - 60.0, y - 20.0, rx, ry).with_angle(angle);
                ellipse.with_paint(paint).with_label(rng.u32(1..=count))
            };
            let ellipses: Vec<_> = (0..count).map(next).collect();
            let image = Renderer::new(Backend::Cpu).unwrap().render(&ellipses, &canvas).unwrap();
            let mut shown = ShownLabels::new(ellipses.len(), [count].into_par_iter()).unwrap();
            shown.see(&canvas, image.pixels(), ellipses.par_iter().copied());
            for label in 1..=count {
                assert_eq!(shown.has(label), image.pixels().contains(&label), "{label} of {count}");
            }
        }
    }
}
