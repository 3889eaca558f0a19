//! The rows that one warning is about.

use super::{Message, Phrase, counted, message};

/// Rows past this many are counted, not listed.
const LISTED: usize = 5;

/// It shows as "row 3", or as "rows 3, 8, 9, 12, 40, …".
#[derive(Clone, Debug, Default)]
pub(crate) struct Tally {
    pub count: usize,
    first: Vec<u32>,
}

impl Tally {
    #[inline]
    pub fn add(&mut self, row: u32) {
        self.count += 1;
        if self.first.len() < LISTED {
            self.first.push(row);
        }
    }

    /// As in "2 rows (rows 3, 8)".
    pub fn of(&self, noun: &str) -> Message {
        message![counted(self.count, noun), " (", self, ")"]
    }

    /// Adds the rows of a later part of the file, which has `rows_before` it.
    #[cfg(feature = "formats")]
    pub fn append(&mut self, later: &Self, rows_before: u32) {
        self.count += later.count;
        self.first.extend(later.first.iter().map(|row| row + rows_before));
        self.first.truncate(LISTED);
    }
}

impl FromIterator<u32> for Tally {
    fn from_iter<I: IntoIterator<Item = u32>>(rows: I) -> Self {
        let mut tally = Self::default();
        rows.into_iter().for_each(|row| tally.add(row));
        tally
    }
}

impl From<&Tally> for Message {
    fn from(Tally { count, first }: &Tally) -> Self {
        Phrase::Rows { first: first.clone(), count: *count }.into()
    }
}
