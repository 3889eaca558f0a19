//! A set of a table's rows that is small when most neighbours are in it.

use std::ops::RangeInclusive;

/// Runs of consecutive rows, in any order.
#[derive(Clone, Debug, Default)]
pub(super) struct RowSet(Vec<RangeInclusive<u32>>);

impl RowSet {
    #[inline]
    pub fn insert(&mut self, row: u32) {
        match self.0.last_mut() {
            Some(run) if run.end().checked_add(1) == Some(row) => *run = *run.start()..=row,
            _ => self.0.push(row..=row),
        }
    }

    pub fn append(&mut self, mut other: Self) {
        self.0.append(&mut other.0);
    }

    /// A test of whether a row is in the set.
    pub fn lookup(&self) -> impl Fn(u32) -> bool + use<> {
        let mut runs: Vec<_> = self.0.iter().map(|run| (*run.start(), *run.end())).collect();
        runs.sort_unstable();
        // Runs may overlap, so each takes the farthest end so far.
        let mut farthest = 0;
        for (_, end) in &mut runs {
            farthest = farthest.max(*end);
            *end = farthest;
        }
        move |row| {
            let started = runs.partition_point(|&(start, _)| start <= row);
            started > 0 && runs[started - 1].1 >= row
        }
    }
}
