//! Groups, and the cells of further columns that each must agree on.
//!
//! Rows are collected under a key of all those cells, so a group that does not agree shows as two keys.

use std::borrow::Cow;
use std::collections::HashMap;

use super::catalog::Catalog;
use super::error::ReadError;
use super::options::Options;
use crate::message::shortened;

const SEPARATOR: char = '\x1f';

#[inline]
pub(super) fn key<'a>(
    name: Cow<'a, str>,
    further: impl Iterator<Item = Cow<'a, str>>,
) -> Cow<'a, str> {
    further
        .fold(name, |key, cell| format!("{key}{SEPARATOR}{}", cell.replace(SEPARATOR, " ")).into())
}

/// Gives `catalog` the groups that have these `keys`.
pub(super) fn name(
    catalog: &mut Catalog,
    keys: Vec<String>,
    options: &Options,
) -> Result<(), ReadError> {
    let mut columns: Vec<_> =
        options.group_columns.iter().map(|name| (name.clone(), Vec::new())).collect();
    for mut key in keys {
        for (_, cells) in columns.iter_mut().rev() {
            let at = key.rfind(SEPARATOR).unwrap_or(key.len());
            cells.push(key.split_off(at).trim_start_matches(SEPARATOR).to_owned());
        }
        catalog.group_names.push(key);
    }
    let mut firsts = HashMap::new();
    for (group, name) in catalog.group_names.iter().enumerate() {
        let first = *firsts.entry(name).or_insert(group);
        if let Some((column, cells)) =
            columns.iter().find(|(_, cells)| cells[first] != cells[group])
        {
            let [column, name, one, other] =
                [column, name, &cells[first], &cells[group]].map(|text| shortened(text));
            return Err(ReadError::new(format!(
                "the column {column:?} must be the same throughout a group, but in {name:?} it has {one:?} and {other:?}"
            )));
        }
    }
    columns.retain(|(_, cells)| cells.iter().any(|cell| !cell.is_empty()));
    (catalog.group_values, catalog.group_columns) = (catalog.group_names.clone(), columns);
    Ok(())
}
