//! ImageJ's Results table, measured with "Centroid" and "Fit ellipse".

use super::delimited::{self, Dialect};
use super::{Convention, Field, Line, Opened, Options};

/// Its own `Label` is the image's name and its `Width` a bounding box's, so neither is ours.
const DIALECT: Dialect = Dialect {
    name: "an ImageJ Results table",
    convention: Some(Convention {
        first_pixel: 0.5,
        full_axes: true,
        reversed_angle: true,
        ..Convention::NATIVE
    }),
    headers: &[
        (Field::X, &["X"]),
        (Field::Y, &["Y"]),
        (Field::Rx, &["Major"]),
        (Field::Ry, &["Minor"]),
        (Field::Angle, &["Angle"]),
    ],
    refused: &[],
};

pub(super) fn open(head: &[Line<'_>], options: &Options) -> Opened {
    delimited::open(&DIALECT, head, options)
}
