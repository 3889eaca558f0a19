//! Texts with places for a group's values: `{}`, `{stem}` and `{COLUMN}`, each also as in `{:04}`.

use crate::formats::Catalog;
use crate::message::shortened;

const STEM: &str = "stem";

#[derive(Clone, Copy)]
pub struct Place<'a> {
    /// As it is written, with its braces.
    pub text: &'a str,
    /// Empty for the group's own value.
    pub name: &'a str,
    /// The least number of digits, if it is for a whole number.
    digits: Option<usize>,
}

impl<'a> Place<'a> {
    fn new(text: &'a str) -> Self {
        let inner = &text[1..text.len() - 1];
        let padded = inner
            .rsplit_once(":0")
            .and_then(|(name, digits)| Some((name, digits.parse::<u8>().ok()?)));
        Self {
            text,
            name: padded.map_or(inner, |(name, _)| name),
            digits: padded.map(|(_, digits)| digits.into()),
        }
    }

    pub fn is_column(self) -> bool {
        !["", STEM].contains(&self.name)
    }

    /// What stands here for a group, or `None` if the input has no such column.
    pub fn value(self, catalog: &Catalog, group: usize) -> anyhow::Result<Option<String>> {
        let value = match self.name {
            "" => &catalog.group_values[group],
            STEM => stem(&catalog.group_values[group]),
            name => match catalog.group_columns.iter().find(|(column, _)| column == name) {
                Some((_, values)) => &values[group],
                None => return Ok(None),
            },
        };
        let Some(digits) = self.digits else { return Ok(Some(value.to_owned())) };
        let whole = value
            .split_once('.')
            .filter(|(_, fraction)| fraction.bytes().all(|digit| digit == b'0'))
            .map_or(value, |(whole, _)| whole);
        match whole.parse::<i128>() {
            Ok(number) => Ok(Some(format!("{number:0digits$}"))),
            Err(_) => anyhow::bail!(
                "{} is for whole numbers, but a group has {:?} there",
                self.text,
                shortened(value)
            ),
        }
    }
}

/// Each place, with the plain text before it, and at last the text after them all.
fn parts(pattern: &str) -> impl Iterator<Item = (&str, Option<Place<'_>>)> {
    pattern.split_inclusive('}').map(|part| match part.rfind('{').filter(|_| part.ends_with('}')) {
        Some(start) => (&part[..start], Some(Place::new(&part[start..]))),
        None => (part, None),
    })
}

pub fn places(pattern: &str) -> impl Iterator<Item = Place<'_>> {
    parts(pattern).filter_map(|(_, place)| place)
}

pub fn is_pattern(text: &str) -> bool {
    places(text).next().is_some()
}

/// The columns that `pattern` names.
pub fn columns(pattern: &str) -> impl Iterator<Item = String> {
    places(pattern).filter(|place| place.is_column()).map(|place| place.name.to_owned())
}

/// `pattern` with a group's values, each as `change` makes it. What is put in is not searched for
/// braces again, and braces around anything but a column stay as they are.
pub fn filled(
    pattern: &str,
    catalog: &Catalog,
    group: usize,
    change: impl Fn(Place<'_>, String) -> String,
) -> anyhow::Result<String> {
    parts(pattern).try_fold(String::new(), |so_far, (text, place)| {
        let Some(place) = place else { return Ok(so_far + text) };
        let value = place
            .value(catalog, group)?
            .map_or_else(|| place.text.to_owned(), |value| change(place, value));
        Ok(so_far + text + &value)
    })
}

/// The refusal of a `pattern` that gives one file to two groups of the same value.
pub fn twins_error(pattern: &str, catalog: &Catalog, [one, other]: [usize; 2]) -> anyhow::Error {
    let (folder, name) =
        pattern.split_at(pattern.rfind(std::path::is_separator).map_or(0, |at| at + 1));
    let [one, other] = [one, other].map(|group| shortened(&catalog.group_names[group]));
    anyhow::anyhow!(
        "the pictures {one:?} and {other:?} have one name, so {pattern} cannot tell them apart, and nothing was written; '{folder}{{{}}}/{name}' can",
        catalog.twins_differ_in
    )
}

/// `value` without its folders, as any system writes them, and without its extension.
fn stem(value: &str) -> &str {
    let name = value.rsplit(['/', '\\']).next().unwrap_or_default();
    name.rsplit_once('.').map(|(stem, _)| stem).filter(|stem| !stem.is_empty()).unwrap_or(name)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn fill(pattern: &str, value: &str) -> anyhow::Result<String> {
        let catalog = Catalog {
            group_values: vec![value.to_owned()],
            group_columns: vec![("z".to_owned(), vec!["7.0".to_owned()])],
            ..Catalog::default()
        };
        filled(pattern, &catalog, 0, |_, value| value)
    }

    #[test]
    fn each_place_is_filled_once() {
        assert_eq!(
            ["a/b.c.png", "C:\\x\\y.tif", ".hidden", "a.b/c", ".."].map(stem),
            ["b.c", "y", ".hidden", "c", "."]
        );
        assert_eq!(fill("{stem}/{{}}}{y}{z}{", "{z}.{}").unwrap(), "{z}/{{z}.{}}}{y}7.0{");
    }

    #[test]
    fn only_whole_numbers_are_padded() {
        assert_eq!(fill("{:04}_{z:02}_{stem:01}", "-12").unwrap(), "-012_07_-12");
        assert!(fill("{:04}", "1.5").unwrap_err().to_string().contains("\"1.5\""));
    }
}
