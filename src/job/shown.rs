//! Labels that later ellipses cover, which only the drawn image can tell.

use std::hint::black_box;
use std::ops::Range;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use rayon::prelude::*;

use super::verdict::{Cause, Verdict, is_centred_on};
use crate::scene::sine::{rotated, sin_cos, sin_cos_of_steps};
use crate::scene::sweep::{Sweep, TURN};
use crate::scene::{Canvas, Ellipse, Paint};

/// Pixels are fetched this many at a time, so that their cache misses overlap.
const PROBES: usize = 256;

/// A bit for each label that has been seen in an image.
pub(super) struct ShownLabels(Vec<AtomicU32>);

impl ShownLabels {
    /// For an image of `count` ellipses. `None` if there are none, or their labels are too far
    /// apart to keep track of.
    pub fn new(count: usize, labels: impl ParallelIterator<Item = u32>) -> Option<Self> {
        let words = labels.max()? as usize / 32 + 1;
        (words <= 8 * count + (1 << 20))
            .then(|| Self((0..words).map(|_| AtomicU32::new(0)).collect()))
    }

    #[inline]
    pub fn has(&self, label: u32) -> bool {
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
        &self,
        strip: &Canvas,
        pixels: &[u32],
        ellipses: impl IndexedParallelIterator<Item = Ellipse>,
    ) {
        let row = |y: usize| &pixels[y * strip.width() as usize..];
        let is_in_row =
            |sought: &Sought, y: usize| row(y)[sought.columns.clone()].contains(&sought.label);
        // Most show in their likeliest rows, and only the others are looked for in the rest.
        let seek = |ellipse: Ellipse| Sought::new(&ellipse, strip);
        let unseen = ellipses.map(seek).chunks(PROBES).flat_map_iter(|sought| {
            for Sought { likeliest: [x, y], .. } in sought.iter().flatten() {
                black_box(row(*y)[*x]);
            }
            sought.into_iter().flatten().filter(|label| {
                let [x, y] = label.likeliest;
                if row(y)[x] == label.label || is_in_row(label, y) {
                    self.note(label.label);
                }
                !self.has(label.label)
            })
        });
        let unseen: Vec<_> = unseen.collect();
        let area: usize =
            unseen.iter().map(|sought| sought.columns.len() * sought.rows.len()).sum();
        if area > pixels.len() {
            let runs =
                pixels.par_chunks(1 << 16).flat_map_iter(|part| part.chunk_by(PartialEq::eq));
            return runs.for_each(|run| self.note(run[0]));
        }
        unseen.par_iter().for_each(|sought| {
            for y in sought.rows.clone().take(PROBES) {
                black_box(row(y)[sought.likeliest[0]]);
            }
            if sought.rows.clone().any(|y| is_in_row(sought, y)) {
                self.note(sought.label);
            }
        });
    }
}

/// The verdict on an `ellipse` whose label the image of `canvas` lacks.
pub(super) fn judge_absent(ellipse: &Ellipse, canvas: &Canvas) -> Verdict {
    let is_covered = ellipse.label() != Some(0) && ellipse.lights_any(canvas);
    // A part may lie far from its centre, so it is judged wherever it shows.
    let is_at_home = !ellipse.is_whole() || is_centred_on(canvas, ellipse);
    match (is_covered, is_at_home) {
        (true, true) => Verdict::Lost(Cause::Covered),
        (true, false) => Verdict::LostIfCentred(Cause::Covered),
        (false, _) if is_centred_on(canvas, ellipse) => Verdict::CentreOnly,
        (false, _) => Verdict::Elsewhere,
    }
}

/// Where to look for a label.
struct Sought {
    label: u32,
    /// Its ellipse lights no others.
    columns: Range<usize>,
    rows: Range<usize>,
    /// One of those pixels. Only the time of the search depends on it.
    likeliest: [usize; 2],
}

impl Sought {
    /// `None` if `ellipse` has no label, or is far from `canvas`.
    #[inline]
    fn new(ellipse: &Ellipse, canvas: &Canvas) -> Option<Self> {
        let ((x, y), (left, top)) = (ellipse.center(), canvas.origin());
        let axis = |centre: f64, inward: f64, first: i64, side: u32| {
            // Far out, the origin is rounded.
            let reach =
                ellipse.radii().0.max(ellipse.radii().1) + 1.0 + centre.abs() * f64::EPSILON;
            let [start, likeliest, end] = [-reach, inward + 0.5, reach + 1.0]
                .map(|by| ((centre - first as f64 + by) as u32).min(side) as usize);
            (start < end).then(|| (start..end, likeliest.clamp(start, end - 1)))
        };
        let [across, down] = middle_of_part(ellipse).unwrap_or_default();
        let (columns, x) = axis(x, across, left, canvas.width())?;
        let (rows, y) = axis(y, down, top, canvas.height())?;
        Some(Self { label: ellipse.label()?, columns, rows, likeliest: [x, y] })
    }
}

/// From the centre to the middle of an arc, or two thirds of that way in a sector.
#[inline]
fn middle_of_part(ellipse: &Ellipse) -> Option<[f64; 2]> {
    let Sweep { start, length } = ellipse.sweep()?;
    let ((sin, cos), (rx, ry)) = (sin_cos_of_steps(start + length / 2, TURN), ellipse.radii());
    let share = if ellipse.paint() == Paint::Outline { 1.0 } else { 2.0 / 3.0 };
    Some(rotated([share * rx * cos, share * ry * sin], sin_cos(ellipse.angle())))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Backend, Mode, Renderer};

    #[test]
    fn the_labels_seen_are_those_of_the_image() {
        let rng = &mut fastrand::Rng::with_seed(1);
        let canvas = Canvas::new(200, 150).unwrap().with_origin(-30, 7).with_mode(Mode::Label);
        // Few enough to be looked for one by one, and so many that all pixels are read.
        for (count, radius) in [(300, 6.0), (1000, 2.0), (3000, 30.0)] {
            let next = |_| {
                let [x, y, rx, ry, angle, start, length] =
                    [260.0, 200.0, radius, radius, 180.0, 360.0, 720.0]
                        .map(|most| rng.f64() * most);
                let paint = [Paint::Outline, Paint::Fill, Paint::Interior][rng.usize(..3)];
                let ellipse = Ellipse::new(x - 60.0, y - 20.0, rx, ry)
                    .with_angle(angle)
                    .with_arc(start, start + length);
                ellipse.with_paint(paint).with_label(rng.u32(1..=count))
            };
            let ellipses: Vec<_> = (0..count).map(next).collect();
            let image = Renderer::new(Backend::Cpu).unwrap().render(&ellipses, &canvas).unwrap();
            let shown = ShownLabels::new(ellipses.len(), [count].into_par_iter()).unwrap();
            shown.see(&canvas, image.pixels(), ellipses.par_iter().copied());
            for label in 1..=count {
                assert_eq!(shown.has(label), image.pixels().contains(&label), "{label} of {count}");
            }
        }
    }
}
