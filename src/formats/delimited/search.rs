//! Finding a column by its name.

use super::Header;
use crate::formats::fault::shortened;
use crate::formats::{Fault, Options};

/// Columns past this many are left out of a message.
const LISTED_COLUMNS: usize = 100;

/// Looks up columns by name: exactly if it can, else ignoring case, spaces, `_` and `-`.
pub struct Search<'a> {
    pub header: &'a Header,
    keys: Vec<String>,
}

fn key(name: &str) -> String {
    name.chars()
        .filter(|it| !it.is_whitespace() && !['_', '-'].contains(it))
        .flat_map(char::to_lowercase)
        .collect()
}

impl<'a> Search<'a> {
    pub fn new(header: &'a Header) -> Self {
        Self { header, keys: header.names.iter().map(|name| key(name)).collect() }
    }

    pub fn find(&self, name: &str) -> Option<usize> {
        let wanted = key(name);
        let exact = self.header.names.iter().position(|it| it == name);
        exact.or_else(|| self.keys.iter().position(|it| *it == wanted && !it.is_empty()))
    }

    /// Twins that differ only in case can be told apart with `--columns`.
    pub fn require_unique(&self, column: usize, options: &Options) -> Result<(), Fault> {
        let names = &self.header.names;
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
            let cause = format!(
                "column {} has the same name; rename one, or pick by exact name with --columns",
                twin + 1
            );
            Err(Fault::new(cause).on_line(self.header.line).in_column(column, &names[column]))
        })
    }

    pub fn listing(&self, cause: &str) -> Fault {
        let names = self.header.names.iter().filter(|name| !name.is_empty());
        let mut found: Vec<_> =
            names.take(LISTED_COLUMNS + 1).map(|name| shortened(name)).collect();
        if let Some(last) = found.get_mut(LISTED_COLUMNS) {
            "…".clone_into(last);
        }
        Fault::new(format!("{cause}. Columns found: {}", found.join(", ")))
            .on_line(self.header.line)
    }
}
