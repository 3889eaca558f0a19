//! What was read from a file, and the bookkeeping that all formats share.

use std::collections::HashMap;

use crate::Ellipse;

use super::{Fault, Options};

/// Skipped rows past this many are counted, not listed.
const LISTED_SKIPS: u64 = 10;

#[derive(Debug, Default)]
pub struct Catalog {
    pub ellipses: Vec<Ellipse>,
    /// Each ellipse's data row, from 1.
    pub rows: Vec<u32>,
    /// Each ellipse's index in `group_names`; empty without `--group-by`.
    pub groups: Vec<u32>,
    /// In order of first appearance.
    pub group_names: Vec<String>,
    /// What the user should know: the convention applied, and whatever was left out.
    pub notes: Vec<String>,
}

impl Catalog {
    /// The data row of the ellipse at `index`. A built-in scene has none but its order.
    pub fn row(&self, index: usize) -> usize {
        self.rows.get(index).map_or(index + 1, |&row| row as usize)
    }
}

pub(super) struct Collector {
    catalog: Catalog,
    group_indices: HashMap<String, u32>,
    rows: u32,
    skipped: u64,
    skips_invalid: bool,
}

impl Collector {
    pub fn new(options: &Options) -> Self {
        Self {
            catalog: Catalog::default(),
            group_indices: HashMap::new(),
            rows: 0,
            skipped: 0,
            skips_invalid: options.skip_invalid,
        }
    }

    /// Numbers the next data row. A row that is then skipped keeps its number.
    pub fn next_row(&mut self, line: u64) -> Result<u32, Fault> {
        if self.rows as usize == Ellipse::MAX_COUNT {
            return Err(Fault::row_limit().on_line(line));
        }
        self.rows += 1;
        Ok(self.rows)
    }

    /// Adds a valid ellipse; without a label of its own it takes its row's number.
    pub fn push(&mut self, ellipse: Ellipse, row: u32, group: Option<&str>) -> Result<(), Fault> {
        let catalog = &mut self.catalog;
        try_push(&mut catalog.ellipses, ellipse.with_label(ellipse.label().unwrap_or(row)))?;
        try_push(&mut catalog.rows, row)?;
        if let Some(name) = group {
            let index = self.group_indices.get(name).copied().unwrap_or_else(|| {
                let index = catalog.group_names.len() as u32;
                catalog.group_names.push(name.to_owned());
                self.group_indices.insert(name.to_owned(), index);
                index
            });
            try_push(&mut catalog.groups, index)?;
        }
        Ok(())
    }

    /// Stops at an unusable row, or notes it under `--skip-invalid`.
    pub fn reject(&mut self, fault: Fault) -> Result<(), Fault> {
        if !self.skips_invalid {
            return Err(fault.advising("--skip-invalid would draw the other rows"));
        }
        self.skipped += 1;
        if self.skipped <= LISTED_SKIPS {
            self.warn(&fault.to_string());
        }
        Ok(())
    }

    pub fn warn(&mut self, warning: &str) {
        self.catalog.notes.push(format!("warning: {warning}"));
    }

    pub fn finish(mut self, summary: &str) -> Catalog {
        if self.skipped > 0 {
            self.warn(&format!("skipped {} of {} rows as invalid", self.skipped, self.rows));
        }
        let count = crate::cli::report::counted(self.catalog.ellipses.len(), "ellipse");
        self.catalog.notes.insert(0, format!("{count}, read as {summary}"));
        self.catalog
    }
}

/// Pushes, or fails where `Vec` would abort. Growing by a quarter keeps the address
/// space close to what is used, which matters under a memory cap.
pub(super) fn try_push<T>(items: &mut Vec<T>, item: T) -> Result<(), Fault> {
    if items.len() == items.capacity() && items.try_reserve_exact(items.len() / 4 + 1024).is_err() {
        return Err(Fault::new(format!(
            "out of memory after {} ellipses, of about 60 bytes each (the row limit is 100 million)",
            items.len()
        )));
    }
    items.push(item);
    Ok(())
}
