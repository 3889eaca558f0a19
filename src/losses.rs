//! Ellipses that were read, but that the image will not show.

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

#[derive(Clone, Copy, PartialEq, Eq)]
enum Loss {
    OffCanvas,
    NoSize,
    TooSmall,
    ZeroLabel,
}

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

/// If the canvas `is_crop`, what lies beyond it is only missed if that is everything.
pub(crate) fn before_drawing(catalog: &Catalog, canvas: &Canvas, is_crop: bool) -> Vec<Warning> {
    let (ellipses, mut warnings) = (&catalog.ellipses, Vec::new());
    let found = ellipses
        .par_iter()
        .enumerate()
        .filter_map(|(index, it)| Some((catalog.row(index), loss(it, canvas, is_crop)?)));
    let found: Vec<_> = found.collect();
    let holder = if canvas.mode() == Mode::Coverage { "sample" } else { "pixel centre" };
    let too_small =
        format!("too small or thin to hold a {holder}; --paint fill gives each a pixel");
    for (kind, cause) in [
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
    ] {
        let rows: Tally =
            found.iter().filter(|(_, loss)| *loss == kind).map(|(row, _)| *row).collect();
        // DS9's holes and excluded regions are meant to be 0, and have a warning of their own.
        if rows.count > 0 && !(kind == Loss::ZeroLabel && catalog.format == Some(Format::Ds9)) {
            let verb = if rows.count == 1 { "is" } else { "are" };
            let message = format!(
                "{} of {} ({rows}) {verb} {cause}",
                rows.count,
                counted(ellipses.len(), "ellipse")
            );
            warnings.push(Warning::new(WarningKind::Lost, message));
        }
    }
    if is_crop
        && warnings.is_empty()
        && !ellipses.is_empty()
        && !ellipses.par_iter().any(|it| lights_any(it, canvas))
    {
        let message = "no ellipse lights a pixel of the canvas; check --origin and --size, or give --origin auto";
        warnings.push(Warning::new(WarningKind::Lost, message));
    }
    warnings
}

/// A warning if the lengths seem to be in the unit that `picture` is calibrated in: they fit it so,
/// and as pixels they would lie in its corner or beyond it.
pub(crate) fn uncalibrated(catalog: &Catalog, picture: &Picture) -> Option<Warning> {
    let is_always_in_pixels = !matches!(
        catalog.format?,
        Format::Table | Format::Imagej | Format::Regionprops | Format::Trackmate
    );
    let is_told = catalog
        .warnings
        .iter()
        .any(|it| it.kind() == WarningKind::Units && it.to_string().contains("--pixel-size"));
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
        .then(|| Warning::new(WarningKind::Units, message))
}

/// A bit for each label that has been seen in an image.
pub(crate) struct ShownLabels(Vec<AtomicU32>);

impl ShownLabels {
    /// `None` where covering is meant, or the labels are too far apart to keep track of.
    pub fn new(catalog: &Catalog, ellipses: &[Ellipse]) -> Option<Self> {
        let greatest = ellipses.par_iter().filter_map(Ellipse::label).max()? as usize;
        let is_modest = greatest / 32 <= 8 * ellipses.len() + (1 << 20);
        (is_modest && catalog.format != Some(Format::Ds9))
            .then(|| Self((0..=greatest / 32).map(|_| AtomicU32::new(0)).collect()))
    }

    fn has(&self, label: u32) -> bool {
        self.0[label as usize / 32].load(Relaxed) >> (label % 32) & 1 != 0
    }

    pub fn see(&mut self, pixels: &[u32]) {
        pixels.par_chunks(1 << 16).for_each(|part| {
            // Most of a mask is empty, and most of the rest is runs.
            for group in
                part.chunks(32).filter(|group| group.iter().fold(0, |any, label| any | label) != 0)
            {
                for run in group.chunk_by(PartialEq::eq).filter(|run| !self.has(run[0])) {
                    self.0[run[0] as usize / 32].fetch_or(1 << (run[0] % 32), Relaxed);
                }
            }
        });
    }

    /// The indices of those that light the canvas about their centres, and yet do not show.
    pub fn hidden(&self, ellipses: &[Ellipse], canvas: &Canvas) -> Vec<usize> {
        let is_hidden = |it: &Ellipse| {
            it.label().is_some_and(|label| !self.has(label))
                && is_centred_on(canvas, it)
                && loss(it, canvas, true).is_none()
        };
        ellipses.par_iter().positions(is_hidden).collect()
    }
}

/// For the `rows` that [`ShownLabels::hidden`] found.
pub(crate) fn hidden(mut rows: Vec<u32>) -> Option<Warning> {
    rows.sort_unstable();
    let rows = Tally::from_iter(rows);
    let message = format!(
        "later ellipses cover all of {} ({rows}) on this canvas; --mode count shows overlaps, and --group-by separates them",
        counted(rows.count, "label")
    );
    (rows.count > 0).then(|| Warning::new(WarningKind::Lost, message))
}
