//! The drawing job: all that lies between a table of ellipses and a finished array or file.

mod drawing;
#[cfg(feature = "pictures")]
mod files;
mod items;
mod losses;
pub(crate) mod pacing;
mod rows;
mod shown;
mod touching;
mod verdict;

use std::fmt;
use std::sync::atomic::AtomicBool;

use rayon::prelude::*;

pub use self::items::Item;
#[cfg(feature = "pictures")]
pub(crate) use self::items::require_fit;
pub use self::losses::Losses;
use crate::error::{Error, try_with_capacity};
use crate::scene::{Canvas, Ellipse, Given, Scene, Source};

/// Ellipses, and how to make an image of them: what lies below, who follows the progress, and who
/// may cancel. The command and the Python package both draw through this.
///
/// A job draws strip by strip, so it needs little memory beyond its output, whose type is the
/// caller's choice. It also tells which ellipses the image does not show.
///
/// ```
/// use ellipsograph::{Backend, Canvas, Ellipse, Job, Mode, Paint, Renderer};
///
/// let cells = [2.0, 5.0].map(|radius| Ellipse::circle(8.0, 8.0, radius).with_paint(Paint::Interior));
/// let (canvas, mut labels) = (Canvas::new(16, 16)?.with_mode(Mode::Label), [0u16; 256]);
/// let losses = Job::new(&cells)?.fill(&mut Renderer::new(Backend::Auto)?, &canvas, &mut labels)?;
/// assert_eq!(labels[8 * 16 + 8], 2);
/// assert!(losses.warnings()[0].to_string().contains("cover all of 1 label (row 1)"));
/// # Ok::<(), ellipsograph::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Job<'a> {
    source: Source<'a>,
    rows: &'a [u32],
    has_holes: bool,
    checks_labels: bool,
    /// A picture, and the scene coordinates of its first pixel.
    #[cfg(feature = "pictures")]
    backdrop: Option<(&'a crate::pictures::Picture, (i64, i64))>,
    progress: Option<&'a (dyn Fn(u32) + Sync)>,
    is_cancelled: Option<&'a AtomicBool>,
}

impl<'a> Job<'a> {
    /// A job for `ellipses`, which are drawn in order.
    ///
    /// # Errors
    /// An ellipse is invalid, or there are too many.
    pub fn new(ellipses: &'a [Ellipse]) -> Result<Self, Error> {
        Source::checked(ellipses).map(Self::of)
    }

    /// A job for a prepared scene, which costs only what is near the canvas.
    pub fn of_scene(scene: &'a Scene) -> Self {
        Self::of(scene.source())
    }

    fn of(source: Source<'a>) -> Self {
        Self {
            source,
            rows: &[],
            has_holes: false,
            checks_labels: true,
            #[cfg(feature = "pictures")]
            backdrop: None,
            progress: None,
            is_cancelled: None,
        }
    }

    /// Gives each ellipse the colour, paint and width of `default`, except what its entry in `given`
    /// says is its own. One without an entry has nothing of its own.
    pub fn with_default_style(mut self, default: Ellipse, given: &'a [Given]) -> Self {
        self.source.restyling.defaults = Some((default, given));
        self
    }

    /// Sets the row by which a warning names each ellipse. By default they count from 1. Ellipses
    /// that share a row are one loss, and only if none of them shows.
    pub fn with_rows(self, rows: &'a [u32]) -> Self {
        Self { rows, ..self }
    }

    /// Sets whether ellipses with the label 0 are holes, which clear a mask and are no loss. DS9's
    /// regions have such.
    pub fn with_holes(self, has_holes: bool) -> Self {
        Self { has_holes, ..self }
    }

    /// Sets whether an image of labels is searched for those that later ones cover, as it is by
    /// default. For the parts of a larger image, [merge](Losses::merge) the losses of all.
    pub fn with_label_check(self, checks_labels: bool) -> Self {
        Self { checks_labels, ..self }
    }

    /// Calls `progress`, from any thread, with the number of rows in each finished strip.
    pub fn with_progress(self, progress: &'a (dyn Fn(u32) + Sync)) -> Self {
        Self { progress: Some(progress), ..self }
    }

    /// Gives up with [`Error::Cancelled`] within about a second of `is_cancelled` being set.
    pub fn with_cancelling(self, is_cancelled: &'a AtomicBool) -> Self {
        Self { is_cancelled: Some(is_cancelled), ..self }
    }

    /// Keeps only the ellipses at these `indices`, which rise.
    #[cfg(all(feature = "cli", not(target_family = "wasm")))]
    pub(crate) fn among(&self, indices: &'a [u32]) -> Self {
        Self { source: self.source.among(indices), ..self.clone() }
    }

    /// A copy of the ellipses, in the style that they are drawn in.
    ///
    /// # Errors
    /// Memory ran out.
    pub fn ellipses(&self) -> Result<Vec<Ellipse>, Error> {
        let indices = self.source.indices();
        let mut ellipses = try_with_capacity(indices.len() as u64)?;
        ellipses.par_extend(indices.par_iter().map(|&index| self.source.ellipse(index)));
        Ok(ellipses)
    }

    /// The time that an open GPU would save on `canvas`.
    pub(crate) fn saving_ns(&self, canvas: &Canvas) -> f64 {
        crate::renderer::saving_ns(&self.source, canvas)
    }

    fn row(&self, index: u32) -> u32 {
        self.rows.get(index as usize).copied().unwrap_or(index + 1)
    }
}

impl fmt::Debug for Job<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Job").field("len", &self.source.len()).finish_non_exhaustive()
    }
}
