//! Names for the values of `--group-by`, from patterns with `{}` and `{stem}`.

use std::collections::{HashMap, HashSet};
use std::path::PathBuf;

use crate::message::{Warning, WarningKind, shortened};

/// Leaves room in a 255-byte name for the rest of the template.
const MAX_BYTES: usize = 120;

/// Changed names past this many are counted, not listed.
const LISTED: usize = 10;

pub fn is_pattern(text: &str) -> bool {
    text.contains("{}") || text.contains("{stem}")
}

/// `value` without its folders, as any system writes them, and without its extension.
pub fn stem(value: &str) -> &str {
    let name = value.rsplit(['/', '\\']).next().unwrap_or_default();
    name.rsplit_once('.').map(|(stem, _)| stem).filter(|stem| !stem.is_empty()).unwrap_or(name)
}

/// What is put in is not searched for braces again.
pub fn filled(pattern: &str, whole: &str, stem: &str) -> String {
    pattern.split("{}").map(|part| part.replace("{stem}", stem)).collect::<Vec<_>>().join(whole)
}

/// A path for each value, all within the folder that `pattern` names, and warnings about the values
/// that had to change for that.
pub fn outputs(pattern: &str, values: &[String]) -> anyhow::Result<(Vec<PathBuf>, Vec<Warning>)> {
    let (mut paths, mut changes, mut owners) = (Vec::new(), Vec::new(), HashMap::new());
    for (value, whole) in values.iter().zip(for_groups(values)) {
        let own_stem = harmless(stem(value));
        let path = filled(pattern, &whole, &own_stem);
        if let Some(other) = owners.insert(path.to_lowercase(), value) {
            anyhow::bail!(
                "the groups {other:?} and {value:?} would both be written as {path}; {{}} in place of {{stem}} keeps them apart"
            );
        }
        if path != filled(pattern, value, stem(value)) {
            let name = if pattern.contains("{}") { whole } else { own_stem };
            changes.push(format!("the group {:?} is written as {name:?}", shortened(value)));
        }
        paths.push(path.into());
    }
    if changes.len() > LISTED {
        changes =
            vec![format!("{}, and {} other names changed likewise", changes[0], changes.len() - 1)];
    }
    Ok((paths, changes.into_iter().map(|it| Warning::new(WarningKind::Meaning, it)).collect()))
}

/// A name for each value that is one harmless path component, and that differs from all
/// the others even on a file system that ignores case. Harmless values keep their own.
fn for_groups(values: &[String]) -> Vec<String> {
    let mut names: Vec<_> = values.iter().map(|value| harmless(value)).collect();
    let mut order: Vec<_> = (0..values.len()).collect();
    order.sort_by_key(|&index| names[index] != values[index]);
    let mut taken = HashSet::new();
    for index in order {
        if !taken.insert(names[index].to_lowercase()) {
            // No harmless name has a `~`, so the group's number makes this one unique.
            names[index] = format!("{}~{}", names[index], index + 1);
        }
    }
    names
}

fn harmless(value: &str) -> String {
    // Combining marks are not alphanumeric, so no two names normalise to the same.
    let keep = |it: char| if it.is_alphanumeric() || " -_.+,=@()".contains(it) { it } else { '_' };
    let mut name: String = value.chars().map(keep).collect();
    name.truncate(name.floor_char_boundary(MAX_BYTES));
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
    let stem = name.split('.').next().unwrap_or_default().to_ascii_lowercase();
    matches!(
        stem.as_bytes(),
        b"con"
            | b"prn"
            | b"aux"
            | b"nul"
            | [b'c', b'o', b'm', b'1'..=b'9']
            | [b'l', b'p', b't', b'1'..=b'9']
    )
}

#[cfg(test)]
mod tests {
    use std::path::{Component, Path};

    use proptest::prelude::*;

    use super::*;

    #[test]
    fn harmless_values_keep_their_names() {
        let values = ["a/b", "a_b", "A_B", "../up", "", "nul", "Zürich 3.5"].map(str::to_owned);
        assert_eq!(
            for_groups(&values),
            ["a_b~1", "a_b", "A_B~3", "__up", "_", "_nul", "Zürich 3.5"]
        );
    }

    #[test]
    fn patterns_take_a_value_and_its_stem_once() {
        assert_eq!(
            ["a/b.c.png", "C:\\x\\y.tif", ".hidden", "a.b/c", ".."].map(stem),
            ["b.c", "y", ".hidden", "c", "."]
        );
        assert_eq!(filled("{stem}/{}", "{stem}", "{}"), "{}/{stem}");
        let values = ["../../x.png", "..", "/etc/y"].map(str::to_owned);
        assert_eq!(
            outputs("out/{stem}.png", &values).unwrap().0,
            ["out/x.png", "out/_.png", "out/y.png"].map(PathBuf::from)
        );
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: prop::test_runner::RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn names_are_distinct_single_components(values in prop::collection::hash_set(r"[aA_~./\\: 12\x00é]{0,4}", 0..60)) {
            let names = for_groups(&Vec::from_iter(values.clone()));
            prop_assert_eq!(names.iter().map(|name| name.to_lowercase()).collect::<HashSet<_>>().len(), values.len());
            for name in &names {
                let components: Vec<_> = Path::new(name).components().collect();
                prop_assert_eq!(components, [Component::Normal(name.as_ref())]);
            }
        }
    }
}
