//! `--label-by`: a label for each distinct text.

use crate::message::shortened;

/// Classes past this many are left out of the legend.
const LISTED: usize = 100;

/// The label of each of `names`, and the names in the order of their labels. The first `stated`
/// keep their places. The others are sorted, by value if they are numbers, and an empty name comes
/// last so that it moves no other.
pub(super) fn in_order(names: Vec<String>, stated: usize) -> (Vec<u32>, Vec<String>) {
    let value = |name: &str| name.parse::<f64>().ok();
    let are_numbers = names[stated..].iter().all(|name| name.is_empty() || value(name).is_some());
    let rank = |name: &str| value(name).filter(|_| are_numbers).unwrap_or_default();
    let mut labels = vec![0; names.len()];
    let mut sorted: Vec<_> = names.into_iter().enumerate().collect();
    sorted[stated..].sort_by(|(_, one), (_, other)| {
        let by_emptiness = one.is_empty().cmp(&other.is_empty());
        by_emptiness.then(rank(one).total_cmp(&rank(other))).then(one.cmp(other))
    });
    for (label, (number, _)) in (1..).zip(&sorted) {
        labels[*number] = label;
    }
    (labels, sorted.into_iter().map(|(_, name)| name).collect())
}

/// To follow the summary.
pub(super) fn legend(classes: &[String]) -> String {
    let entry = |(label, name): (u32, &String)| format!("{label} = \"{}\"", shortened(name));
    let entries: Vec<_> = (1..).zip(classes).take(LISTED).map(entry).collect();
    let more = if classes.len() > LISTED { ", …" } else { "" };
    if classes.is_empty() {
        String::new()
    } else {
        format!("; labels {}{more}", entries.join(", "))
    }
}
