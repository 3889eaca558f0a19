//! The units in a list of columns above a table, as ECSV and SExtractor write one.

use crate::formats::lines::Line;
use crate::formats::table::Names;

fn comments<'a>(head: &[Line<'a>]) -> impl Iterator<Item = &'a str> {
    let lines = head.iter().filter(|line| !line.is_blank());
    lines.map_while(|line| line.text.trim_start().strip_prefix('#'))
}

/// The unit of each column. ECSV's header is YAML, with an entry for each under `datatype`, such as
/// `- {name: angle, unit: rad, datatype: float64}`, which may also be spread over lines.
pub fn ecsv_units(head: &[Line<'_>]) -> Vec<String> {
    let lines = comments(head).skip_while(|line| line.trim() != "datatype:").skip(1);
    let (mut entries, mut indent) = (Vec::<String>::new(), None);
    for line in lines.filter(|line| !line.trim().is_empty()) {
        let depth = line.len() - line.trim_start().len();
        let indent = *indent.get_or_insert(depth);
        match (line.trim().strip_prefix('-'), entries.last_mut()) {
            (Some(start), _) if depth == indent => entries.push(start.to_owned()),
            (_, Some(entry)) if depth > indent => entry.extend([",", line]),
            _ => break,
        }
    }
    let unit = |entry: &String| {
        let mut pairs = entry.split([',', '{', '}']).filter_map(|pair| pair.split_once(':'));
        let value = pairs.find(|(key, _)| key.trim() == "unit").map(|(_, value)| value);
        value.unwrap_or_default().trim_matches([' ', '\'', '"']).to_owned()
    };
    entries.iter().map(unit).collect()
}

/// Each column's unit, from lines such as `#  9 THETA_IMAGE  Position angle  [deg]`.
pub fn bracketed_units(head: &[Line<'_>], names: &Names) -> Vec<String> {
    let mut units = Vec::new();
    for line in comments(head) {
        let mut words = line.split_whitespace();
        if let Some(column) =
            words.next().and_then(|word| word.parse::<usize>().ok()?.checked_sub(1))
            && names.written.get(column).is_some_and(|name| Some(&**name) == words.next())
            && let Some((_, unit)) =
                line.trim_end().strip_suffix(']').and_then(|rest| rest.rsplit_once('['))
        {
            units.resize(names.written.len(), String::new());
            unit.clone_into(&mut units[column]);
        }
    }
    units
}
