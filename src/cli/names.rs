//! The files that the groups of `--group-by` are written to.

use std::collections::{HashMap, HashSet};
use std::path::PathBuf;

use unicode_normalization::UnicodeNormalization;

use super::pattern::{self, Place};
use crate::formats::Catalog;
use crate::message::{Warning, WarningKind, shortened};

/// Most file systems allow a name 255 bytes.
const MAX_BYTES: usize = 255;

/// Changed names past this many are counted, not listed.
const LISTED: usize = 10;

/// A path for each group, all within the folder that `pattern` names, and warnings about the values
/// that had to change for that.
pub fn outputs(pattern: &str, catalog: &Catalog) -> anyhow::Result<(Vec<PathBuf>, Vec<Warning>)> {
    let values = &catalog.group_values;
    let file_name = pattern.rsplit(std::path::is_separator).next().unwrap_or_default();
    let plain_bytes = file_name
        .len()
        .saturating_sub(pattern::places(file_name).map(|place| place.text.len()).sum());
    let room = MAX_BYTES.saturating_sub(plain_bytes).max(16);
    let own_names = distinct(values, room);
    let (mut paths, mut changes, mut owners) = (Vec::new(), Vec::new(), HashMap::new());
    for (group, value) in values.iter().enumerate() {
        let safe = |place: Place<'_>, text: String| {
            if place.text == "{}" { own_names[&**value].clone() } else { harmless(&text, room) }
        };
        let path = pattern::filled(pattern, catalog, group, safe)?;
        match owners.insert(folded(&path), group) {
            Some(other) if values[other] == *value => {
                return Err(pattern::twins_error(pattern, catalog, [other, group]));
            }
            Some(other) => anyhow::bail!(
                "the groups {:?} and {value:?} would both be written as {path}; {{}} in the name keeps them apart",
                values[other]
            ),
            None => {}
        }
        let changed = |place: Place<'_>| {
            let text = place.value(catalog, group).ok()??;
            Some(safe(place, text.clone())).filter(|name| *name != text)
        };
        let name = pattern::places(pattern).find_map(changed);
        changes.extend(
            name.map(|name| format!("the group {:?} is written as {name:?}", shortened(value))),
        );
        paths.push(path.into());
    }
    if changes.len() > LISTED {
        changes =
            vec![format!("{}, and {} other names changed likewise", changes[0], changes.len() - 1)];
    }
    let is_unknown =
        |place: &Place<'_>| !values.is_empty() && matches!(place.value(catalog, 0), Ok(None));
    changes.extend(pattern::places(pattern).filter(is_unknown).map(|place| {
        format!(
            "{} stays in the output's name as it is, since no column of that name has a value",
            place.text
        )
    }));
    Ok((
        paths,
        changes.into_iter().map(|change| Warning::new(WarningKind::Meaning, change)).collect(),
    ))
}

/// A key that is equal for any two names that some file system takes for one.
fn folded(name: &str) -> String {
    name.to_uppercase().to_lowercase().nfd().collect()
}

/// For each value a name that is one harmless path component, and that no file system takes for
/// another's. Harmless values keep their own.
fn distinct(values: &[String], room: usize) -> HashMap<&str, String> {
    let mut order: Vec<_> = (1..).zip(values).collect();
    order.sort_by_cached_key(|(_, value)| harmless(value, room) != **value);
    let (mut names, mut taken) = (HashMap::new(), HashSet::new());
    for (number, value) in order {
        names.entry(value.as_str()).or_insert_with(|| {
            let (mut name, mut suffix) = (harmless(value, room), String::new());
            while !taken.insert(folded(&name)) {
                suffix = format!("{suffix}~{number}");
                name = harmless(value, room.saturating_sub(suffix.len())) + &suffix;
            }
            name
        });
    }
    names
}

/// `value` as a name of at most `room` bytes that is safe on any system.
fn harmless(value: &str, room: usize) -> String {
    let mut name = value.replace(
        |character: char| character.is_control() || r#"/\<>:"|?*"#.contains(character),
        "_",
    );
    name.truncate(name.floor_char_boundary(room));
    // Leading dots hide a file or climb out of its folder; Windows drops trailing ones.
    let inner = name.trim_matches(['.', ' ']);
    if inner.is_empty() || inner.len() < name.len() || is_reserved(inner) {
        format!("_{inner}")
    } else {
        name
    }
}

/// Windows takes these for devices, whatever their extension.
fn is_reserved(name: &str) -> bool {
    let stem = name.split('.').next().unwrap_or_default().trim_end().to_ascii_lowercase();
    let port = stem
        .strip_prefix("com")
        .or(stem.strip_prefix("lpt"))
        .and_then(|digit| digit.parse::<char>().ok());
    ["con", "prn", "aux", "nul", "conin$", "conout$"].contains(&stem.as_str())
        || port.is_some_and(|digit| "123456789¹²³".contains(digit))
}

#[cfg(test)]
mod tests {
    use std::path::{Component, Path};

    use proptest::prelude::*;

    use super::*;

    fn names(pattern: &str, values: &[&str]) -> anyhow::Result<Vec<String>> {
        let catalog = Catalog {
            group_values: values.iter().map(|&value| value.to_owned()).collect(),
            ..Catalog::default()
        };
        Ok(outputs(pattern, &catalog)?.0.iter().map(|path| path.display().to_string()).collect())
    }

    #[test]
    fn only_what_is_unsafe_changes() {
        let long = "細".repeat(80);
        let safe = [
            "H&E_01",
            "well[3]",
            "Zürich 3.5",
            "a#1~%'!",
            "कोशिका",
            "เซลล์",
            "می\u{200c}رود",
            "e\u{301}",
            &long,
        ];
        assert_eq!(names("{}", &safe).unwrap(), safe);
        let values = ["a/b", "a_b", "A_B", "../up", "", "nul", "COM².x", "q?\t", "é", "e\u{301}"];
        assert_eq!(
            names("{}", &values).unwrap(),
            ["a_b~1", "a_b", "A_B~3", "__up", "_", "_nul", "_COM².x", "q__", "é", "e\u{301}~10"]
        );
        assert_eq!(names("{}.png", &[&"細".repeat(90)]).unwrap()[0].len(), 253);
    }

    #[test]
    fn stems_stay_in_the_folder_and_must_differ() {
        assert_eq!(
            names("out/{stem}.png", &["../../x.png", "..", "/etc/y"]).unwrap(),
            ["out/x.png", "out/_.png", "out/y.png"]
        );
        for twins in [["é.png", "e\u{301}.jpg"], ["a/ς", "b/σ"]] {
            assert!(
                names("{stem}", &twins).unwrap_err().to_string().contains("would both be written")
            );
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: prop::test_runner::RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn names_are_distinct_single_components(values in prop::collection::hash_set(r"[aA_~./\\: 12\x00é]{0,4}", 0..60)) {
            let names = names("{}", &values.iter().map(String::as_str).collect::<Vec<_>>()).unwrap();
            prop_assert_eq!(names.iter().map(|name| name.to_lowercase()).collect::<HashSet<_>>().len(), values.len());
            for name in &names {
                let components: Vec<_> = Path::new(name).components().collect();
                prop_assert_eq!(components, [Component::Normal(name.as_ref())]);
            }
        }
    }
}
