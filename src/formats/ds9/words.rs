//! The words of a DS9 region file, and knowing one by them.

use super::{arguments, syntax};
use crate::formats::lines::Line;

pub const ELLIPSES: [&str; 5] = ["circle", "ellipse", "annulus", "panda", "epanda"];
pub const OTHER_SHAPES: [&str; 17] = [
    "box",
    "polygon",
    "line",
    "point",
    "text",
    "vector",
    "ruler",
    "compass",
    "projection",
    "segment",
    "bpanda",
    "composite",
    "pie",
    "rotbox",
    "field",
    "diamond",
    "rectangle",
];
/// The coordinate systems besides `image`, `physical` and those that start with `wcs`.
const FOREIGN_SYSTEMS: [&str; 10] = [
    "fk4",
    "fk5",
    "icrs",
    "galactic",
    "ecliptic",
    "j2000",
    "b1950",
    "linear",
    "amplifier",
    "detector",
];

pub fn is_system(keyword: &str) -> bool {
    ["image", "physical"].contains(&keyword)
        || FOREIGN_SYSTEMS.contains(&keyword)
        || keyword.starts_with("wcs")
}

/// Whether the file announces itself, or its first statements are DS9's.
pub fn is_ds9(head: &[Line<'_>]) -> bool {
    let announces = |line: &Line<'_>| line.text.to_lowercase().contains("region file format: ds9");
    if head.iter().take(5).any(announces) {
        return true;
    }
    for statement in head.iter().flat_map(|line| syntax::statements(line.text)) {
        let keyword = statement.keyword.as_str();
        let is_shape = ELLIPSES.contains(&keyword) || OTHER_SHAPES.contains(&keyword);
        let is_preamble = is_system(keyword) && statement.rest.is_empty()
            || keyword == "tile" && statement.rest.trim().parse::<u32>().is_ok()
            || keyword == "global" && statement.rest.contains('=');
        if !is_preamble {
            return is_shape
                && statement
                    .arguments()
                    .take(2)
                    .filter(|word| arguments::starts_number(word))
                    .count()
                    == 2;
        }
    }
    head.iter().any(|line| syntax::statements(line.text).next().is_some())
}
