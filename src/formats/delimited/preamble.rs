//! What comes before a table's first row besides its header: titles above, and units below.

use super::cells::Cells;
use super::header::Header;
use crate::formats::lines::Line;
use crate::formats::options::Format;
use crate::formats::table::{Layout, units};
use crate::message::{Warning, WarningKind, counted};

/// TrackMate has two more lines of names and one of units.
const MAX_LINES_BELOW: usize = 3;

pub struct Preamble {
    /// Its last line, or the header's.
    pub end: u64,
    /// The cells of a row of units; empty if there is none.
    pub units: Vec<String>,
    lines_above: usize,
}

impl Preamble {
    pub fn new(head: &[Line<'_>], header: &Header, layout: &Layout) -> Self {
        let is_text = |line: &&Line<'_>| !line.is_blank() && !line.is_comment();
        let (above, below) = head.split_at(header.names.line as usize);
        let lines_above = above.iter().rev().skip(1).filter(is_text).count();
        let mut preamble = Self { end: header.names.line, units: Vec::new(), lines_above };

        let is_trackmate =
            matches!(layout.dialect.format, Format::Trackmate | Format::TrackmateEllipses);
        let is_name = |cell: &str| {
            is_trackmate
                && !cell.is_empty()
                && !cell.contains(|letter: char| letter.is_ascii_digit())
                && cell != "NaN"
        };
        let rows = below
            .iter()
            .take_while(|line| !line.is_comment())
            .map(|line| (line, Cells::of(line.text, header.delimiter)));
        let rows = rows.filter(|(_, cells)| cells.iter().any(|cell| !cell.is_empty()));
        for (line, cells) in rows.take(MAX_LINES_BELOW) {
            // Beside numbers, a dash is a missing value. Without any, it stands for no unit.
            let has_digits = line.text.contains(|letter: char| letter.is_ascii_digit());
            let is_no_data = |cell: &&str| {
                units::is_unit_or_rule(cell) || is_name(cell) || (*cell == "-" && !has_digits)
            };
            let position =
                layout.geometries[0].fields()[..2].iter().filter_map(|&field| layout.column(field));
            let position: Vec<_> = position.map(|column| cells.get(column)).collect();
            // Units may be stated for some columns only.
            let is_sparse = cells.iter().all(|cell| cell.is_empty() || is_no_data(&cell))
                && cells.iter().any(units::is_unit_or_rule);
            if cells.is_in_quotes() || !(is_sparse || position.iter().all(is_no_data)) {
                break;
            }
            preamble.end = line.number;
            let is_first = preamble.units.is_empty()
                && (position[0] == "-"
                    || position[0].is_empty()
                    || units::is_unit_or_rule(position[0]));
            if is_first || units::Unit::named(position[0]).is_some() {
                preamble.units = cells.iter().map(str::to_owned).collect();
            }
        }
        preamble
    }

    /// For the summary.
    pub fn note(&self) -> &'static str {
        if self.units.is_empty() { "" } else { ", passing over the units below its header" }
    }

    pub fn warning(&self) -> Option<Warning> {
        let message = format!("passed over {} above the header", counted(self.lines_above, "line"));
        (self.lines_above > 0).then(|| Warning::new(WarningKind::LeftOut, message))
    }
}
