//! scikit-image's `regionprops_table`, with its old and new names and those of MCMICRO.

use super::delimited::{self, Dialect};
use super::{Convention, Field, Line, Opened, Options};

const DIALECT: Dialect = Dialect {
    name: "a scikit-image regionprops table",
    convention: Some(Convention {
        first_pixel: 0.0,
        full_axes: true,
        radians: true,
        reversed_angle: true,
        zero_angle: 90.0,
    }),
    headers: &[
        (Field::X, &["centroid-1", "X_centroid"]),
        (Field::Y, &["centroid-0", "Y_centroid"]),
        (Field::Rx, &["axis_major_length", "major_axis_length"]),
        (Field::Ry, &["axis_minor_length", "minor_axis_length"]),
        (Field::Angle, &["orientation"]),
        (Field::Label, &["label", "CellID"]),
    ],
    refused: &[("centroid-2", "these regions are three-dimensional")],
};

pub(super) fn open(head: &[Line<'_>], options: &Options) -> Opened {
    delimited::open(&DIALECT, head, options)
}
