//! Rows that sum up the others, as ImageJ's Summarize and a spreadsheet's Total do.
//!
//! One word is too little to tell, since a class may be called "max". So such rows are only
//! suspects until the whole table is read.

use crate::formats::error::ReadError;

const WORDS: [&str; 12] = [
    "Mean",
    "SD",
    "Min",
    "Max",
    "Total",
    "Totals",
    "Grand Total",
    "Sum",
    "Average",
    "Median",
    "Std",
    "StdDev",
];

pub struct Suspect {
    pub row: u32,
    /// An index into [`WORDS`].
    word: usize,
    /// Why it gave no ellipse, if it gave none.
    pub error: Option<ReadError>,
}

impl Suspect {
    /// The row, if `cell` is a word for a summary.
    #[inline]
    pub fn new(row: u32, cell: &str) -> Option<Self> {
        if !cell.as_bytes().first()?.is_ascii_alphabetic() {
            return None;
        }
        let word =
            WORDS.iter().position(|word| word.eq_ignore_ascii_case(cell.trim_end_matches(':')))?;
        Some(Self { row, word, error: None })
    }

    pub fn word(&self) -> &'static str {
        WORDS[self.word]
    }
}

/// Whether each of `suspects` is a summary, in a table of `rows`: ImageJ's four in their order,
/// anywhere, and those that close the table with words that no other row has.
pub fn verdicts(suspects: &[Suspect], rows: u32) -> Vec<bool> {
    let mut verdicts = vec![false; suspects.len()];
    if suspects.len() == rows as usize {
        return verdicts;
    }
    for (start, four) in suspects.windows(4).enumerate() {
        if (0..).zip(four).all(|(place, suspect)| {
            suspect.word == place && suspect.row == four[0].row + place as u32
        }) {
            verdicts[start..start + 4].fill(true);
        }
    }
    let mut uses = [0; WORDS.len()];
    suspects
        .iter()
        .zip(&verdicts)
        .filter(|(_, is_summary)| !**is_summary)
        .for_each(|(suspect, _)| uses[suspect.word] += 1);
    for ((suspect, verdict), row) in suspects.iter().zip(&mut verdicts).rev().zip((1..=rows).rev())
    {
        if suspect.row != row || (uses[suspect.word] > 1 && !*verdict) {
            break;
        }
        *verdict = true;
    }
    verdicts
}
