//! A job at work on one canvas: strips, lanes of strips, and the steps of each.

use std::borrow::Cow;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use rayon::prelude::*;

use super::losses::SHARE;
use super::pacing::Pacer;
use super::shown::{ShownLabels, judge_absent};
use super::{Job, Losses};
use crate::error::Error;
use crate::renderer::{Backend, Renderer};
use crate::scene::{Canvas, Mode, Source};

/// A thin strip stays in the cache from its clearing to its last use.
const THIN_PIXELS: u32 = 1 << 21;
/// In fewer rows than this, most ellipses would be planned for two strips.
const THIN_ROWS: u32 = 64;
/// The most strips that are drawn at once, which bounds their memory. Other threads help with those.
#[cfg(not(target_family = "wasm"))]
const MOST_LANES: usize = 8;

/// How long a step should take. Each costs a pass over the strip, and on a GPU two transfers.
const STEP: Duration = Duration::from_millis(400);

/// How many ellipses are sought in a strip between two looks at the flag for cancelling.
const SOUGHT_AT_ONCE: usize = 1 << 20;

/// What the threads of one drawing share.
pub(super) struct Drawing<'a> {
    job: &'a Job<'a>,
    canvas: Canvas,
    source: Source<'a>,
    /// The indices of the ellipses that may light the canvas.
    near: Vec<u32>,
    shown: Option<ShownLabels>,
}

/// Draws neighbouring strips, one after another.
pub(super) struct Lane<'a> {
    drawing: &'a Drawing<'a>,
    renderer: &'a mut Renderer,
    /// `None` if nobody can cancel, so that one step will do.
    pacer: Option<Pacer>,
    /// A strip's pixels, for an output that cannot be drawn in.
    words: Vec<u32>,
}

impl Job<'_> {
    /// Prepares to draw `canvas`, lets `work` do so, and returns the labels that were covered.
    pub(super) fn run<E: From<Error>>(
        &self,
        renderer: &mut Renderer,
        canvas: &Canvas,
        work: impl FnOnce(&Drawing<'_>, &mut Renderer) -> Result<(), E>,
    ) -> Result<Losses, E> {
        if renderer.is_undecided() {
            renderer.expect(self.saving_ns(canvas));
        }
        let source = self.source.for_crops(thin_strips(canvas).len())?;
        self.go_on()?;
        let near = source.near(&canvas.window());
        let labels =
            near.par_iter().with_min_len(SHARE).filter_map(|&index| source.labelled(index).label());
        let seeks_labels = canvas.mode() == Mode::Label
            && self.checks_labels
            && !self.has_holes
            && source.len() > 1;
        let shown = seeks_labels.then(|| ShownLabels::new(near.len(), labels)).flatten();
        let drawing = Drawing { job: self, canvas: *canvas, source, near, shown };
        work(&drawing, renderer)?;
        Ok(drawing.covered_labels()?)
    }

    fn go_on(&self) -> Result<(), Error> {
        let is_cancelled = self.is_cancelled.is_some_and(|flag| flag.load(Relaxed));
        if is_cancelled { Err(Error::Cancelled) } else { Ok(()) }
    }
}

fn thin_strips(canvas: &Canvas) -> impl ExactSizeIterator<Item = Canvas> + use<> {
    canvas.strips_of((THIN_PIXELS / canvas.width()).max(THIN_ROWS))
}

impl Drawing<'_> {
    /// Calls `draw` for each strip of `area`, with its share of `items` and the ellipses near it.
    /// On the CPU several lanes run side by side, so that no thread waits for another.
    pub fn in_strips<T: Send>(
        &self,
        renderer: &mut Renderer,
        area: &Canvas,
        mut items: &mut [T],
        draw: impl Fn(&mut Lane<'_>, &Canvas, &[u32], &mut [T]) -> Result<(), Error> + Sync,
    ) -> Result<(), Error> {
        area.require_len(items.len())?;
        let is_cpu = renderer.backend() == Backend::Cpu;
        // Each strip costs a GPU a submit, so there they are thin only if they need a buffer.
        let is_thin = is_cpu || size_of::<T>() != size_of::<u32>();
        let strips: Vec<_> =
            if is_thin { thin_strips(area).collect() } else { area.strips().collect() };
        let with_items =
            |strip: Canvas| Some((strip, items.split_off_mut(..strip.pixel_count() as usize)?));
        let mut strips: Vec<_> = strips.into_iter().filter_map(with_items).collect();

        let run_lane = |(strips, renderer): (&mut [(Canvas, &mut [T])], &mut Renderer)| {
            // A browser has no other thread to cancel from, and no clock in the standard library.
            let is_paced = self.job.is_cancelled.is_some() && !cfg!(target_family = "wasm");
            let pacer = is_paced.then(|| Pacer::new(renderer.backend(), STEP));
            let mut lane = Lane { drawing: self, renderer, pacer, words: Vec::new() };
            strips.iter_mut().try_for_each(|(strip, items)| {
                self.job.go_on()?;
                draw(&mut lane, strip, &self.near(strip), items)?;
                self.job.progress.inspect(|progress| progress(strip.height()));
                Ok(())
            })
        };
        // In a browser there is one thread, and a renderer cannot go to another.
        #[cfg(not(target_family = "wasm"))]
        if is_cpu
            && let lanes @ 2.. = rayon::current_num_threads().min(MOST_LANES).min(strips.len())
        {
            let lane_len = strips.len().div_ceil(lanes);
            return strips
                .par_chunks_mut(lane_len)
                .zip(renderer.lanes(lanes))
                .try_for_each(run_lane);
        }
        run_lane((&mut strips, renderer))
    }

    fn near(&self, strip: &Canvas) -> Cow<'_, [u32]> {
        if strip.height() == self.canvas.height() {
            Cow::Borrowed(&self.near)
        } else {
            Cow::Owned(self.source.near(&strip.window()))
        }
    }

    /// Which labels the finished image shows, and which it lacks.
    fn covered_labels(&self) -> Result<Losses, Error> {
        let Some(shown) = &self.shown else { return Ok(Losses::default()) };
        let plain = self.canvas.through(None);
        let check_share = |share: &[u32]| {
            self.job.go_on()?;
            let mut losses = Losses::default();
            for &index in share {
                let ellipse = self.source.labelled(index);
                if ellipse.label().is_some_and(|label| shown.has(label)) {
                    losses.note_uncovered(self.job.row(index));
                } else {
                    losses.note(
                        self.job.row(index),
                        judge_absent(&self.canvas.seen(&ellipse), &plain),
                    );
                }
            }
            Ok(losses)
        };
        let shares = self.near.par_chunks(SHARE).map(check_share);
        shares.try_reduce(Losses::default, |one, other| Ok(one.merged(other)))
    }
}

impl Lane<'_> {
    /// Draws any backdrop, and the ellipses at the indices `near`.
    pub fn draw(&mut self, strip: &Canvas, near: &[u32], pixels: &mut [u32]) -> Result<(), Error> {
        let Drawing { source, shown, .. } = self.drawing;
        let mut strip = *strip;
        #[cfg(feature = "pictures")]
        self.drawing.job.paint_backdrop(&mut strip, pixels);
        let mut rest = near;
        // With no ellipses there is still one step, which clears.
        loop {
            self.drawing.job.go_on()?;
            let len = self
                .pacer
                .as_mut()
                .map_or(rest.len(), |pacer| pacer.next_len(&source.among(rest), &strip));
            #[cfg(not(target_family = "wasm"))]
            let started = std::time::Instant::now();
            self.renderer.draw_as_decided(&source.among(&rest[..len]), &strip, pixels)?;
            #[cfg(not(target_family = "wasm"))]
            if let Some(pacer) = &mut self.pacer {
                pacer.learn(started.elapsed());
            }
            (strip, rest) = (strip.keeping_pixels(), &rest[len..]);
            if rest.is_empty() {
                break;
            }
        }
        if let Some(shown) = shown {
            for sought in near.chunks(SOUGHT_AT_ONCE) {
                self.drawing.job.go_on()?;
                let ellipses = sought.par_iter().map(|&index| strip.seen(&source.labelled(index)));
                shown.see(&strip, pixels, ellipses);
            }
        }
        Ok(())
    }

    /// Draws into the lane's own `words`. They start as `first` fills them, if the strip keeps its pixels.
    pub fn draw_words(
        &mut self,
        strip: &Canvas,
        near: &[u32],
        first: impl FnOnce(&mut [u32]),
    ) -> Result<&mut [u32], Error> {
        let mut words = std::mem::take(&mut self.words);
        words.resize(strip.pixel_count() as usize, 0);
        if strip.keeps_pixels() {
            first(&mut words);
        }
        self.draw(strip, near, &mut words)?;
        self.words = words;
        Ok(&mut self.words)
    }

    /// The ellipses at the indices `near`, if the CPU draws them.
    pub fn for_cpu<'a>(&'a self, near: &'a [u32]) -> Option<Source<'a>> {
        (self.renderer.backend() == Backend::Cpu).then(|| self.drawing.source.among(near))
    }
}
