//! The header of SExtractor's `ASCII_HEAD` catalogues, which has a line for each column.

use super::cells::Delimiter;
use super::header::{Header, first_row};
use crate::formats::lines::Line;
use crate::formats::table::Names;

/// Far more than any catalogue has, and few enough to name.
const MAX_COLUMNS: usize = 1 << 16;

/// Reads the lines `#  4 X_IMAGE  Object position along x`.
pub fn header(head: &[Line<'_>]) -> Option<Header> {
    let mut names = Vec::new();
    let mut last_line = 0;
    for line in head.iter().filter(|line| !line.is_blank()) {
        let Some(comment) = line.text.trim_start().strip_prefix('#') else {
            if names.is_empty() {
                continue;
            }
            break;
        };
        let mut words = comment.split_whitespace();
        if let Some(Ok(number)) = words.next().map(str::parse::<usize>)
            && let Some(name) = words.next()
            && (if names.is_empty() {
                number == 1
            } else {
                (names.len() + 1..MAX_COLUMNS).contains(&number)
            })
        {
            // The further elements of a vector column have no line of their own.
            names.resize(number - 1, String::new());
            names.push(name.to_owned());
            last_line = line.number;
        }
    }
    // The last column can be a vector too, so only the first row tells how long rows are.
    let first_row = first_row(head, last_line);
    let length = first_row.map_or(0, |text| text.split_whitespace().count()).max(names.len());
    (names.len() >= 2)
        .then(|| Header::exact(Names::new(names, last_line), Delimiter::Blanks, length))
}
