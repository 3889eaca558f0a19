//! Planning a crop's ellipses on all cores, and packing their records into batches.

use std::ops::Range;

use fearless_simd::{Level, dispatch};
use rayon::prelude::*;

use super::chunk::Chunk;
use super::load::Load;
use super::records;
use crate::error::Error;
use crate::scene::{Canvas, Selection};

/// Ellipses planned at a time.
const WAVE: usize = 1 << 17;

/// What one upload and one compute pass draw.
pub(super) struct Batch<'a> {
    pub load: Load,
    /// The records, in order.
    pub parts: Vec<&'a [u32]>,
    /// Whether it starts its crop, and whether it ends it.
    pub is_first: bool,
    pub is_last: bool,
}

impl Batch<'_> {
    /// Whether all its records have the same ink. It stops at the first that differs.
    pub fn has_one_ink(&self) -> bool {
        let cells = self.parts.iter().flat_map(|words| words.as_chunks().0);
        let mut inks = cells.filter_map(records::ink_of);
        inks.next().is_none_or(|first| inks.all(|ink| ink == first))
    }
}

/// A batch that is being filled.
#[derive(Default)]
struct Pending {
    load: Load,
    /// Chunks by their number, each with some of its cells.
    parts: Vec<(usize, Range<usize>)>,
    follows_another: bool,
}

impl Pending {
    fn batch<'a>(&self, chunks: &'a [Chunk], is_last: bool) -> Batch<'a> {
        let words = |(number, cells): &(usize, Range<usize>)| {
            chunks[*number].cells[cells.clone()].as_flattened()
        };
        Batch {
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
        crop: &Canvas,
        buffer_bytes: u64,
        mut draw: impl FnMut(&Batch<'_>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let (mut pending, limit) = (Pending::default(), Load::limit(crop, buffer_bytes));
        for start in (0..selection.len()).step_by(WAVE) {
            let wave = start..selection.len().min(start + WAVE);
            let first_chunk = self.keep_only(&mut pending);
            let Some(end) = self.plan_wave(&selection, &wave, first_chunk, crop, buffer_bytes)
            else {
                return selection.check_from(start);
            };
            for (chunk, number) in self.chunks[first_chunk..end].iter().zip(first_chunk..) {
                for segment in &chunk.segments {
                    if !pending.load.has_room_for(&segment.load, &limit) {
                        selection.check_from(wave.end)?;
                        draw(&pending.batch(&self.chunks, false))?;
                        pending = Pending { follows_another: true, ..Pending::default() };
                    }
                    pending.load = pending.load + segment.load;
                    pending.parts.push((number, segment.cells.clone()));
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
        crop: &Canvas,
        buffer_bytes: u64,
    ) -> Option<usize> {
        // Chunks have one length, so that batches do not depend on the number of threads.
        let end = first + wave.len().div_ceil(Chunk::LEN);
        self.chunks.resize_with(end.max(self.chunks.len()), Chunk::default);
        let level = Level::new();
        let plan = |(number, chunk): (usize, &mut Chunk)| {
            let start = wave.start + number * Chunk::LEN;
            let range = start..wave.end.min(start + Chunk::LEN);
            dispatch!(level, _ => chunk.plan(selection, range, crop, buffer_bytes))
        };
        self.chunks[first..end].par_iter_mut().enumerate().all(plan).then_some(end)
    }
}
