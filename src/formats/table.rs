//! The native table, and any other that `--columns` and the convention options describe.

use super::delimited::{self, Dialect};
use super::{Field, Line, Opened, Options};

const DIALECT: Dialect = Dialect {
    name: "a plain table",
    convention: None,
    headers: &[
        (Field::X, &["x"]),
        (Field::Y, &["y"]),
        (Field::Rx, &["rx"]),
        (Field::Ry, &["ry"]),
        (Field::Radius, &["radius", "r"]),
        (Field::Diameter, &["diameter"]),
        (Field::Angle, &["angle"]),
        (Field::Color, &["color", "colour"]),
        (Field::Paint, &["paint"]),
        (Field::Width, &["width"]),
        (Field::Label, &["label"]),
    ],
    refused: &[],
};

pub(super) fn open(head: &[Line<'_>], options: &Options) -> Opened {
    delimited::open(&DIALECT, head, options)
}
