//! Planning a region's ellipses on all cores, and packing their records into batches.

use std::ops::Range;

use fearless_simd::{Level, dispatch};
use rayon::prelude::*;

use super::chunk::Chunk;
use super::load::{Load, Route};
use crate::error::Error;
use crate::scene::{Canvas, Selection};

/// Ellipses planned at a time, and the fewest that are worth another thread.
const WAVE: usize = 1 << 17;
const MIN_CHUNK: usize = 1024;

/// What one upload and one compute pass draw.
pub(super) struct Batch<'a> {
    pub route: Route,
    pub load: Load,
    /// The records, in order.
    pub parts: Vec<&'a [u32]>,
    /// Whether it starts its region, and whether it ends it.
    pub is_first: bool,
    pub is_last: bool,
}

/// A batch that is being filled.
#[derive(Default)]
struct Pending {
    route: Route,
    load: Load,
    /// Chunks by their number, each with some of its words.
    parts: Vec<(usize, Range<usize>)>,
    follows_another: bool,
}

impl Pending {
    fn batch<'a>(&self, chunks: &'a [Chunk], is_last: bool) -> Batch<'a> {
        let words = |(number, words): &(usize, Range<usize>)| &chunks[*number].words[words.clone()];
        Batch {
            route: self.route,
            load: self.load,
            parts: self.parts.iter().map(words).collect(),
            is_first: !self.follows_another,
            is_last,
        }
    }
}

#[derive(Default)]
pub(super) struct Planner {
    chunks: Vec<Chunk>,
}

impl Planner {
    /// Calls `draw` with each batch: at least one, unless an ellipse is invalid.
    pub fn plan(
        &mut self,
        mut selection: Selection<'_>,
        region: &Canvas,
        buffer_bytes: u64,
        mut draw: impl FnMut(&Batch<'_>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let mut pending = Pending::default();
        for start in (0..selection.len()).step_by(WAVE) {
            let wave = start..selection.len().min(start + WAVE);
            let first_chunk = self.keep_only(&mut pending);
            let Some(end) = self.plan_wave(&selection, &wave, first_chunk, region, buffer_bytes)
            else {
                return selection.check_from(start);
            };
            for (chunk, number) in self.chunks[first_chunk..end].iter().zip(first_chunk..) {
                let limit = Load::limit(chunk.route, region, buffer_bytes);
                for segment in &chunk.segments {
                    let fits = chunk.route == pending.route
                        && (pending.load + segment.load).is_within(&limit);
                    if !fits && !pending.parts.is_empty() {
                        selection.check_from(wave.end)?;
                        draw(&pending.batch(&self.chunks, false))?;
                        pending = Pending { follows_another: true, ..Pending::default() };
                    }
                    (pending.route, pending.load) = (chunk.route, pending.load + segment.load);
                    pending.parts.push((number, segment.words.clone()));
                }
            }
        }
        draw(&pending.batch(&self.chunks, true))
    }

    /// Moves the chunks that `pending` uses to the front, and returns how many they are.
    fn keep_only(&mut self, pending: &mut Pending) -> usize {
        let mut kept = 0;
        for parts in pending.parts.chunk_by_mut(|one, next| one.0 == next.0) {
            self.chunks.swap(kept, parts[0].0);
            for (number, _) in parts {
                *number = kept;
            }
            kept += 1;
        }
        kept
    }

    /// Plans into the chunks from `first`, and returns their end; `None` for an invalid ellipse.
    fn plan_wave(
        &mut self,
        selection: &Selection<'_>,
        wave: &Range<usize>,
        first: usize,
        region: &Canvas,
        buffer_bytes: u64,
    ) -> Option<usize> {
        let share = wave.len().div_ceil(4 * rayon::current_num_threads());
        let chunk_len = share.clamp(MIN_CHUNK, Chunk::MAX_LEN);
        let end = first + wave.len().div_ceil(chunk_len);
        self.chunks.resize_with(end.max(self.chunks.len()), Chunk::default);
        let level = Level::new();
        let plan = |(number, chunk): (usize, &mut Chunk)| {
            let start = wave.start + number * chunk_len;
            let range = start..wave.end.min(start + chunk_len);
            dispatch!(level, _ => chunk.plan(selection, range, region, buffer_bytes))
        };
        self.chunks[first..end].par_iter_mut().enumerate().all(plan).then_some(end)
    }
}
