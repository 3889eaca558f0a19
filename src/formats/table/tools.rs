//! Each tool's column names and convention.

use crate::formats::convention::Convention;
use crate::formats::field::Field::{
    self, Angle, Ellipticity, Elongation, Label, Radius, Rx, Ry, X, Y,
};
use crate::formats::options::{AngleUnit, Format, Options};

/// Columns that were measured together.
pub type Family = &'static [(Field, &'static str)];

pub struct Dialect {
    pub format: Format,
    pub name: &'static str,
    /// `None` for a plain table, whose convention the options give. A tool's own table
    /// must have an angle, since its axes mean nothing without one.
    pub convention: Option<Convention>,
    /// Each field's possible headers, best first.
    pub headers: &'static [(Field, &'static [&'static str])],
    /// Sets of rival families. The first whole one of each set is preferred to `headers`.
    pub families: &'static [&'static [Family]],
    /// Where its headers are common words, it is only detected by one of these.
    pub signature: &'static [&'static str],
    /// Headers that rule the file out, with the reason.
    pub refused: &'static [(&'static str, &'static str)],
    /// The header of an area, which in pixels is whole.
    pub area: Option<&'static str>,
    /// The header of a column that tells pictures apart.
    pub picture: Option<&'static str>,
}

const PLAIN: Dialect = Dialect {
    format: Format::Table,
    name: "a plain table",
    convention: None,
    headers: &[
        (X, &["x"]),
        (Y, &["y"]),
        (Rx, &["rx"]),
        (Ry, &["ry"]),
        (Radius, &["radius", "r"]),
        (Field::Diameter, &["diameter"]),
        (Angle, &["angle"]),
        (Field::Color, &["color", "colour"]),
        (Field::Paint, &["paint"]),
        (Field::Width, &["width"]),
        (Label, &["label"]),
    ],
    families: &[],
    signature: &[],
    refused: &[],
    area: None,
    picture: None,
};

const SEXTRACTOR: Dialect = Dialect {
    format: Format::Sextractor,
    name: "a SExtractor catalogue",
    convention: Some(Convention { first_pixel: 1.0, ..Convention::NATIVE }),
    headers: &[
        (X, &["X_IMAGE", "XWIN_IMAGE", "X_IMAGE_DBL"]),
        (Y, &["Y_IMAGE", "YWIN_IMAGE", "Y_IMAGE_DBL"]),
        (Rx, &["A_IMAGE", "AWIN_IMAGE"]),
        (Ry, &["B_IMAGE", "BWIN_IMAGE"]),
        (Ellipticity, &["ELLIPTICITY"]),
        (Elongation, &["ELONGATION"]),
        (Angle, &["THETA_IMAGE", "THETAWIN_IMAGE"]),
        (Label, &["NUMBER"]),
    ],
    families: &[
        &[
            &[(X, "X_IMAGE"), (Y, "Y_IMAGE")],
            &[(X, "XWIN_IMAGE"), (Y, "YWIN_IMAGE")],
            &[(X, "X_IMAGE_DBL"), (Y, "Y_IMAGE_DBL")],
        ],
        &[
            &[(Rx, "A_IMAGE"), (Ry, "B_IMAGE"), (Angle, "THETA_IMAGE")],
            &[(Rx, "A_IMAGE"), (Ellipticity, "ELLIPTICITY"), (Angle, "THETA_IMAGE")],
            &[(Rx, "A_IMAGE"), (Elongation, "ELONGATION"), (Angle, "THETA_IMAGE")],
            &[(Rx, "AWIN_IMAGE"), (Ry, "BWIN_IMAGE"), (Angle, "THETAWIN_IMAGE")],
        ],
    ],
    ..PLAIN
};

/// Measured with "Centroid" and "Fit ellipse". Its own `Label` is the image's name and its
/// `Width` a bounding box's, so neither is ours.
pub const IMAGEJ: Dialect = Dialect {
    format: Format::Imagej,
    name: "an ImageJ Results table",
    convention: Some(Convention {
        first_pixel: 0.5,
        full_axes: true,
        reversed_angle: true,
        ..Convention::NATIVE
    }),
    headers: &[(X, &["X"]), (Y, &["Y"]), (Rx, &["Major"]), (Ry, &["Minor"]), (Angle, &["Angle"])],
    signature: &["Major", "Minor"],
    area: Some("Area"),
    ..PLAIN
};

const SCIKIT_IMAGE: Convention = Convention {
    first_pixel: 0.0,
    full_axes: true,
    angle_unit: AngleUnit::Radians,
    reversed_angle: true,
    zero_angle: 90.0,
};
const SOLID: &str = "these regions are three-dimensional; measure one slice or a projection";

/// With its old and new names, and those of MCMICRO.
const REGIONPROPS: Dialect = Dialect {
    format: Format::Regionprops,
    name: "a scikit-image regionprops table",
    convention: Some(SCIKIT_IMAGE),
    headers: &[
        (X, &["centroid-1", "X_centroid"]),
        (Y, &["centroid-0", "Y_centroid"]),
        (Rx, &["axis_major_length", "major_axis_length"]),
        (Ry, &["axis_minor_length", "minor_axis_length"]),
        (Angle, &["orientation"]),
        (Label, &["label", "CellID"]),
    ],
    refused: &[("centroid-2", SOLID)],
    area: Some("area"),
    ..PLAIN
};

const SEP: Dialect = Dialect {
    format: Format::Sep,
    name: "a sep catalogue",
    convention: Some(Convention { angle_unit: AngleUnit::Radians, ..Convention::NATIVE }),
    headers: &[(X, &["x"]), (Y, &["y"]), (Rx, &["a"]), (Ry, &["b"]), (Angle, &["theta"])],
    signature: &["cxx", "tnpix", "npix", "xpeak", "xcpeak", "cflux", "errx2"],
    ..PLAIN
};

/// From version 4 it stores scikit-image's orientation, in degrees.
const CELLPROFILER: Dialect = Dialect {
    format: Format::Cellprofiler,
    name: "a CellProfiler table, assumed to be of version 4 or later; --format cellprofiler3 is for earlier ones",
    convention: Some(Convention { angle_unit: AngleUnit::Degrees, ..SCIKIT_IMAGE }),
    headers: &[
        (X, &["AreaShape_Center_X", "Location_Center_X"]),
        (Y, &["AreaShape_Center_Y", "Location_Center_Y"]),
        (Rx, &["AreaShape_MajorAxisLength"]),
        (Ry, &["AreaShape_MinorAxisLength"]),
        (Angle, &["AreaShape_Orientation"]),
        (Label, &["ObjectNumber"]),
    ],
    refused: &[("AreaShape_Volume", SOLID)],
    picture: Some("ImageNumber"),
    ..PLAIN
};

const CELLPROFILER_3: Dialect = Dialect {
    format: Format::Cellprofiler3,
    name: "a CellProfiler table of version 3 or earlier",
    convention: Some(Convention { full_axes: true, ..Convention::NATIVE }),
    ..CELLPROFILER
};

/// Its `ID` starts at 0, which would be lost in a mask, so the label is the row.
const TRACKMATE: Dialect = Dialect {
    format: Format::Trackmate,
    name: "a TrackMate table of spots",
    convention: Some(Convention::NATIVE),
    headers: &[(X, &["POSITION_X"]), (Y, &["POSITION_Y"]), (Radius, &["RADIUS"])],
    ..PLAIN
};

/// The dialects to try, in order.
pub fn candidates(options: &Options) -> impl Iterator<Item = &'static Dialect> {
    let mut all = [
        &PLAIN,
        &SEXTRACTOR,
        &IMAGEJ,
        &REGIONPROPS,
        &SEP,
        &CELLPROFILER,
        &CELLPROFILER_3,
        &TRACKMATE,
    ];
    // TrackMate's further header lines would pass for a plain table's, and with --radius so
    // would any x and y. But whoever describes a plain table means one.
    if !options.names(X) && !options.describes_a_table() {
        let is_early = |it: &Dialect| {
            it.format == Format::Trackmate || (options.radius.is_some() && it.convention.is_some())
        };
        all.sort_by_key(|dialect| !is_early(dialect));
    }
    all.into_iter().filter(|dialect| options.format.is_none_or(|format| format == dialect.format))
}
