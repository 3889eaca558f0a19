//! The runs of one shape in a few rows, as a flat list.
//!
//! A CPU mispredicts the end of every loop over runs. So vectors of runs are first packed into one
//! list, with no branch, and a single loop inks them all.

use fearless_simd::{i32x8, mask32x8, mask32x16, prelude::*};

use super::rows::RowRuns;
use crate::plan::Span;

/// The most rows that a list holds the runs of.
pub(super) const MOST_ROWS: usize = 64;
/// The most runs in one row: four passes of an arc, and two runs of a ring on either side of an
/// inverted wedge.
pub(super) const MOST_RUNS: usize = 8;
/// A whole vector is stored after the last run.
const CAPACITY: usize = MOST_ROWS * MOST_RUNS + 8;

/// Each run is a span of indices into rows of pixels. None is empty.
pub(super) struct RunList {
    starts: [i32; CAPACITY],
    ends: [i32; CAPACITY],
    len: usize,
}

impl RunList {
    #[inline(always)]
    pub fn new() -> Self {
        Self { starts: [0; CAPACITY], ends: [0; CAPACITY], len: 0 }
    }

    #[inline(always)]
    pub fn clear(&mut self) {
        self.len = 0;
    }

    /// Appends the runs in the `chosen` lanes.
    #[inline(always)]
    pub fn push<S: Simd>(&mut self, [starts, ends]: RowRuns<S>, chosen: mask32x16<S>) {
        // AVX2 packs eight lanes in one instruction, but needs many to join two such halves.
        let chosen = starts.simd.split_mask32x16(chosen);
        let (starts, ends) = (starts.split(), ends.split());
        self.push_eight(starts.0, ends.0, chosen.0);
        self.push_eight(starts.1, ends.1, chosen.1);
    }

    #[inline(always)]
    fn push_eight<S: Simd>(&mut self, starts: i32x8<S>, ends: i32x8<S>, chosen: mask32x8<S>) {
        starts.compress(chosen).store_slice(&mut self.starts[self.len..self.len + 8]);
        ends.compress(chosen).store_slice(&mut self.ends[self.len..self.len + 8]);
        self.len += chosen.to_bitmask().count_ones() as usize;
    }

    #[inline(always)]
    pub fn iter(&self) -> impl Iterator<Item = Span> {
        self.starts[..self.len].iter().zip(&self.ends).map(|(&start, &end)| start..end)
    }
}
