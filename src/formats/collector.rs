//! The bookkeeping that all formats share. Parts of a file are collected apart, and then joined.

use std::collections::HashMap;

use super::catalog::{Catalog, Given};
use super::classes;
use super::error::{ErrorKind, ReadError};
use super::groups;
use super::options::{Format, Options};
use super::palette::{self, ColorValues, Key};
use crate::message::{Message, Setting, Warning, WarningKind, message};
use crate::scene::Ellipse;

/// Skipped rows past this many are counted, not listed.
const LISTED_SKIPS: usize = 10;

/// Distinct texts, numbered in order of first appearance.
#[derive(Default)]
struct Names {
    texts: Vec<String>,
    numbers: HashMap<String, u32>,
}

impl Names {
    fn number(&mut self, text: &str) -> u32 {
        self.numbers.get(text).copied().unwrap_or_else(|| {
            self.numbers.insert(text.to_owned(), self.texts.len() as u32);
            self.texts.push(text.to_owned());
            self.texts.len() as u32 - 1
        })
    }

    /// The number here of each of `other`'s texts.
    fn adopt(&mut self, other: &Self) -> Vec<u32> {
        other.texts.iter().map(|text| self.number(text)).collect()
    }

    /// Forgets all texts but those of `numbers`, which change to match.
    fn keep_only(&mut self, numbers: &mut [u32]) {
        let texts = std::mem::take(self).texts;
        for number in numbers {
            *number = self.number(&texts[*number as usize]);
        }
    }
}

/// What the options ask of a row, beside its ellipse.
#[derive(Clone, Copy, Default)]
pub(super) struct Tags<'a> {
    pub group: Option<&'a str>,
    pub color: Option<Key<&'a str>>,
    pub class: Option<&'a str>,
    pub given: Option<Given>,
    pub role: Option<super::Role>,
}

#[derive(Default)]
pub(super) struct Collector {
    catalog: Catalog,
    groups: Names,
    keys: Vec<Key<u32>>,
    color_names: Names,
    /// Each ellipse's number in `class_names`, for `--label-by`.
    classes: Vec<u32>,
    class_names: Names,
    /// How many of those the file has listed, and so put in order.
    stated_classes: usize,
    /// How many rows have been numbered.
    pub rows: u32,
    skipped: usize,
    first_skipped: Vec<ReadError>,
    skips_invalid: bool,
}

impl Collector {
    pub fn new(options: &Options) -> Self {
        Self { skips_invalid: options.skip_invalid, ..Self::default() }
    }

    /// Takes the groups and the classes that a file lists, before any row.
    pub fn expect<'a>(&mut self, groups: impl Iterator<Item = &'a str>, classes: &[String]) {
        for name in groups {
            self.groups.number(name);
        }
        for name in classes {
            self.class_names.number(name);
        }
        self.stated_classes = self.class_names.texts.len();
    }

    /// Numbers the next data row. A row that is then skipped keeps its number.
    #[inline]
    pub fn next_row(&mut self, line: u64) -> Result<u32, ReadError> {
        if self.rows as usize == Ellipse::MAX_COUNT {
            return Err(ReadError::row_limit().on_line(line));
        }
        self.rows += 1;
        Ok(self.rows)
    }

    /// Adds a valid ellipse.
    #[inline(always)]
    pub fn push(&mut self, ellipse: Ellipse, row: u32, tags: Tags<'_>) -> Result<(), ReadError> {
        try_push(&mut self.catalog.ellipses, ellipse)?;
        try_push(&mut self.catalog.rows, row)?;
        if let Some(given) = tags.given {
            try_push(&mut self.catalog.given, given)?;
        }
        if let Some(role) = tags.role {
            try_push(&mut self.catalog.roles, role)?;
        }
        if let Some(name) = tags.group {
            try_push(&mut self.catalog.groups, self.groups.number(name))?;
        }
        if let Some(key) = tags.color {
            try_push(&mut self.keys, key.map(|text| self.color_names.number(text)))?;
        }
        if let Some(name) = tags.class {
            try_push(&mut self.classes, self.class_names.number(name))?;
        }
        Ok(())
    }

    /// Adds the next part of the file. Its ellipses without a label take their rows' numbers.
    pub fn append(&mut self, later: &mut Self) -> Result<(), ReadError> {
        let (before, part) = (self.rows, &later.catalog);
        self.rows += later.rows;
        if self.rows as usize > Ellipse::MAX_COUNT {
            return Err(ReadError::row_limit());
        }
        let labelled = |(ellipse, row): (&Ellipse, &u32)| {
            ellipse.with_label(ellipse.label().unwrap_or(before + row))
        };
        try_extend(&mut self.catalog.ellipses, part.ellipses.iter().zip(&part.rows).map(labelled))?;
        try_extend(&mut self.catalog.rows, part.rows.iter().map(|row| before + row))?;
        try_extend(&mut self.catalog.given, part.given.iter().copied())?;
        let groups = self.groups.adopt(&later.groups);
        try_extend(
            &mut self.catalog.groups,
            part.groups.iter().map(|&group| groups[group as usize]),
        )?;
        let colors = self.color_names.adopt(&later.color_names);
        try_extend(
            &mut self.keys,
            later.keys.iter().map(|key| key.map(|color| colors[color as usize])),
        )?;
        let classes = self.class_names.adopt(&later.class_names);
        try_extend(&mut self.classes, later.classes.iter().map(|&class| classes[class as usize]))?;
        self.skipped += later.skipped;
        self.first_skipped.append(&mut later.first_skipped);
        self.first_skipped.truncate(LISTED_SKIPS);
        Ok(())
    }

    /// Stops at an unusable row, or notes it under `--skip-invalid`.
    pub fn reject(&mut self, error: ReadError) -> Result<(), ReadError> {
        if !self.skips_invalid {
            return Err(error
                .of_kind(ErrorKind::Row)
                .advising(message![Setting::SkipInvalid.on(), " would draw the other rows"]));
        }
        self.skipped += 1;
        if self.first_skipped.len() < LISTED_SKIPS {
            self.first_skipped.push(error);
        }
        Ok(())
    }

    /// Takes out the ellipses of `rows`, which are in order, and any group or class that only
    /// they were in.
    pub fn remove_rows(&mut self, rows: &[u32]) {
        fn retain<T>(items: &mut Vec<T>, all_rows: &[u32], removed: &[u32]) {
            let mut kept = all_rows.iter().map(|row| removed.binary_search(row).is_err());
            items.retain(|_| kept.next() == Some(true));
        }
        let Catalog { ellipses, rows: all_rows, given, groups, .. } = &mut self.catalog;
        retain(ellipses, all_rows, rows);
        retain(given, all_rows, rows);
        retain(groups, all_rows, rows);
        retain(&mut self.keys, all_rows, rows);
        retain(&mut self.classes, all_rows, rows);
        all_rows.retain(|row| rows.binary_search(row).is_err());
        self.groups.keep_only(groups);
        self.class_names.keep_only(&mut self.classes);
    }

    pub fn warn(&mut self, kind: WarningKind, message: impl Into<Message>) {
        self.catalog.warnings.push(Warning::new(kind, message));
    }

    pub fn finish(
        mut self,
        format: Format,
        mut summary: String,
        options: &Options,
    ) -> Result<Catalog, ReadError> {
        if let Some(first) = self.first_skipped.first().filter(|_| self.catalog.ellipses.is_empty())
        {
            let advice = format!("No row is left to draw, as all {} are invalid", self.skipped);
            return Err(first.clone().of_kind(ErrorKind::Row).advising(advice));
        }
        for error in std::mem::take(&mut self.first_skipped) {
            self.warn(WarningKind::LeftOut, error.message());
        }
        if self.skipped > 0 {
            self.warn(
                WarningKind::LeftOut,
                format!("skipped {} of {} rows as invalid", self.skipped, self.rows),
            );
        }
        if !self.keys.is_empty() {
            let alpha = options.color.to_rgba()[3];
            summary += &palette::paint(
                &mut self.catalog.ellipses,
                &self.keys,
                &self.color_names.texts,
                alpha,
            );
            self.catalog.color_values = ColorValues {
                column: options.color_by.clone().unwrap_or_default(),
                keys: self.keys,
                texts: self.color_names.texts,
            };
        }
        // The holes of DS9's regions are labelled 0, and must stay so.
        let solid = self
            .catalog
            .ellipses
            .iter_mut()
            .enumerate()
            .filter(|(_, ellipse)| ellipse.label() != Some(0));
        if let Some(label) = options.common_label {
            solid.for_each(|(_, ellipse)| *ellipse = ellipse.with_label(label));
        } else if options.label_by.is_some() {
            let (labels, classes) = classes::in_order(self.class_names.texts, self.stated_classes);
            solid.for_each(|(index, ellipse)| {
                *ellipse = ellipse.with_label(labels[self.classes[index] as usize]);
            });
            summary += &classes::legend(&classes);
            self.catalog.classes = classes;
        }
        groups::name(&mut self.catalog, self.groups.texts, options)?;
        Ok(Catalog { format: Some(format), summary, ..self.catalog })
    }
}

#[inline(always)]
pub(super) fn try_push<T>(items: &mut Vec<T>, item: T) -> Result<(), ReadError> {
    try_reserve(items, 1)?;
    items.push(item);
    Ok(())
}

pub(super) fn try_extend<T>(
    items: &mut Vec<T>,
    more: impl IntoIterator<Item = T, IntoIter: ExactSizeIterator>,
) -> Result<(), ReadError> {
    let more = more.into_iter();
    try_reserve(items, more.len()).map(|()| items.extend(more))
}

/// Makes room, or fails where `Vec` would abort. Growing by a quarter keeps the address
/// space close to what is used, which matters under a memory cap.
#[inline(always)]
fn try_reserve<T>(items: &mut Vec<T>, more: usize) -> Result<(), ReadError> {
    if items.capacity() - items.len() < more
        && items.try_reserve_exact(more + items.len() / 4 + 1024).is_err()
    {
        return Err(ReadError::limit(
            "out of memory for the ellipses, of about 68 bytes each (the row limit is 100 million)",
        ));
    }
    Ok(())
}
