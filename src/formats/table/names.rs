//! The names of a table's columns, and finding one.

use super::units::{self, Unit};
use crate::formats::error::ReadError;
use crate::formats::field::Field;
use crate::formats::options::Options;
use crate::message::{Advice, Message, Proposal, Setting, message, shortened};

/// Columns past this many are left out of a message.
const LISTED_COLUMNS: usize = 100;

#[derive(Clone)]
pub struct Names {
    pub written: Vec<String>,
    /// Each name in lower case, without spaces, `_` and `-`.
    pub keys: Vec<String>,
    /// The header's last line; 0 if there is none.
    pub line: u64,
}

fn key(name: &str) -> String {
    name.chars()
        .filter(|letter| !letter.is_whitespace() && !['_', '-'].contains(letter))
        .flat_map(char::to_lowercase)
        .collect()
}

impl Names {
    pub fn new(names: Vec<String>, line: u64) -> Self {
        Self { keys: names.iter().map(|name| key(name)).collect(), written: names, line }
    }

    /// By its exact name if it can, and else by its key.
    pub fn find(&self, name: &str) -> Option<usize> {
        let wanted = key(name);
        let exact = self.written.iter().position(|header| header == name);
        exact.or_else(|| self.keys.iter().position(|own| *own == wanted && !own.is_empty()))
    }

    pub fn find_any(&self, names: &[&str]) -> Option<usize> {
        names.iter().find_map(|name| self.find(name))
    }

    /// As [`find_any`](Self::find_any), but the header may also end in a unit of angles.
    pub fn find_angle(&self, names: &[&str]) -> Option<usize> {
        let without_unit = |header: &String| {
            let unit = units::ending(header)
                .filter(|unit| matches!(Unit::named(unit), Some(Unit::Angle(_))))?;
            Some(key(header[..header.rfind(unit)?].trim_end_matches(['(', '[', '/'])))
        };
        self.find_any(names).or_else(|| {
            names.iter().find_map(|name| {
                self.written.iter().position(|header| without_unit(header) == Some(key(name)))
            })
        })
    }

    pub fn short(&self, column: usize) -> String {
        shortened(&self.written[column])
    }

    /// Twins that differ only in case can be told apart with `--columns`.
    pub fn require_unique(&self, column: usize, options: &Options) -> Result<(), ReadError> {
        let names = &self.written;
        let is_chosen = options.columns.iter().any(|(_, name)| *name == names[column]);
        let is_twin = |&other: &usize| {
            other != column
                && if is_chosen {
                    names[other] == names[column]
                } else {
                    self.keys[other] == self.keys[column]
                }
        };
        (0..names.len()).find(is_twin).map_or(Ok(()), |twin| {
            let number = twin + 1;
            let cause = message![
                "column {number} has the same name; rename one, or pick by exact name with ",
                Setting::Columns
            ];
            Err(self.locate(ReadError::new(cause), self.line, column))
        })
    }

    #[cold]
    pub fn locate(&self, error: ReadError, line: u64, column: usize) -> ReadError {
        error.on_line(line).in_column(column, &self.written[column])
    }

    /// Advice to choose one of these columns for each of `fields`.
    pub fn choice(&self, fields: &[Field]) -> Advice {
        let fields = fields.iter().map(|field| field.name()).collect();
        let among = self.written.iter().filter(|name| !name.is_empty()).cloned().collect();
        Setting::Columns.to(Proposal::ChooseColumns { fields, among })
    }

    /// An error that ends with a list of the columns.
    pub fn listing(&self, cause: Message) -> ReadError {
        let names = self.written.iter().filter(|name| !name.is_empty());
        let mut found: Vec<_> =
            names.take(LISTED_COLUMNS + 1).map(|name| shortened(name)).collect();
        if let Some(last) = found.get_mut(LISTED_COLUMNS) {
            "…".clone_into(last);
        }
        ReadError::new(message![cause, ". Columns found: ", found.join(", ")]).on_line(self.line)
    }
}
