//! A table, or one part of it, while its rows are being read.

use super::doubts;
use super::layout::Layout;
use super::numbers::Numbers;
use super::record::{Record, Row};
use super::summaries::{self, Suspect};
use super::survey::Survey;
use crate::formats::catalog::Catalog;
use crate::formats::collector::{Collector, Tags, try_extend, try_push};
use crate::formats::error::ReadError;
use crate::formats::options::Options;
use crate::message::{Tally, WarningKind, counted, message};

pub struct Reading<'a> {
    layout: &'a Layout,
    options: &'a Options,
    pub collector: Collector,
    numbers: Numbers,
    survey: Survey,
    suspects: Vec<Suspect>,
}

impl<'a> Reading<'a> {
    pub fn new(layout: &'a Layout, options: &'a Options) -> Self {
        Self {
            layout,
            options,
            collector: Collector::new(options),
            numbers: Numbers::new(options.decimal_mark),
            survey: Survey::default(),
            suspects: Vec::new(),
        }
    }

    /// Adds the row that starts on `line`, which is unusable if its `form` is an error.
    #[inline]
    pub fn add(
        &mut self,
        cells: &impl Row,
        line: u64,
        form: Result<(), ReadError>,
    ) -> Result<(), ReadError> {
        let (layout, row) = (self.layout, self.collector.next_row(line)?);
        let suspect = layout
            .titles
            .iter()
            .find_map(|&column| Suspect::new(row, cells.cell(column).as_text()?));
        let mut record =
            Record { layout, cells, numbers: &mut self.numbers, line, placement: layout.placement };
        let error = match form.and_then(|()| record.ellipse()) {
            Ok((ellipse, stored)) => {
                if suspect.is_none() {
                    self.survey.see(layout, cells, row, &ellipse, stored);
                }
                let group = layout.group_of(cells);
                let class = layout.label_by.map(|column| cells.cell(column).into_text());
                let tags = Tags {
                    group: group.as_deref(),
                    color: layout.color_by.map(|column| record.key(column)),
                    class: class.as_deref(),
                    given: self.options.is_for_any_mode.then_some(stored.given),
                    role: None,
                };
                self.collector.push(ellipse, row, tags)?;
                None
            }
            Err(error) => Some(error),
        };
        match suspect {
            Some(mut suspect) => {
                suspect.error = error;
                try_push(&mut self.suspects, suspect)
            }
            None => error.map_or(Ok(()), |error| self.collector.reject(error)),
        }
    }

    /// Adds the next part of the table.
    pub fn append(&mut self, later: &mut Self) -> Result<(), ReadError> {
        let rows_before = self.collector.rows;
        self.collector.append(&mut later.collector)?;
        self.numbers.append(&mut later.numbers);
        self.survey.append(&later.survey, rows_before);
        later.suspects.iter_mut().for_each(|suspect| suspect.row += rows_before);
        try_extend(&mut self.suspects, later.suspects.drain(..))
    }

    /// Semicolons between cells vouch for decimal commas.
    pub fn finish(mut self, has_semicolons: bool) -> Result<Catalog, ReadError> {
        self.drop_summaries()?;
        self.numbers.require_no_doubt(has_semicolons)?;
        let commas = if self.numbers.saw_decimal_comma() { "; decimal commas" } else { "" };
        let summary = format!("{}{commas}", self.layout.summary());
        let mut catalog =
            self.collector.finish(self.layout.dialect.format, summary, self.options)?;
        catalog.warnings.extend(doubts::warnings(&self.survey, self.layout, self.options));
        Ok(catalog)
    }

    fn drop_summaries(&mut self) -> Result<(), ReadError> {
        let verdicts = summaries::verdicts(&self.suspects, self.collector.rows);
        let (mut rows, mut words) = (Vec::new(), Vec::new());
        for (suspect, is_summary) in std::mem::take(&mut self.suspects).into_iter().zip(verdicts) {
            if is_summary {
                rows.push(suspect.row);
                words.extend(Some(suspect.word()).filter(|word| !words.contains(word)));
            } else if let Some(error) = suspect.error {
                self.collector.reject(error)?;
            }
        }
        if !rows.is_empty() {
            self.collector.remove_rows(&rows);
            let (count, listed) = (counted(rows.len(), "summary row"), Tally::from_iter(rows));
            self.collector.warn(
                WarningKind::LeftOut,
                message!["left out {count} (", words.join(", "), "; ", &listed, ")"],
            );
        }
        Ok(())
    }
}
