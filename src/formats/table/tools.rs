//! Each tool's column names and convention.

use super::names::Names;
use crate::formats::convention::Convention;
use crate::formats::field::Field::{
    self, Angle, Ellipticity, Elongation, Label, Radius, Rx, Ry, X, Y,
};
use crate::formats::options::{AngleUnit, Format, Options};
use crate::message::{Message, message};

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
    /// Whether these columns are of regions in three dimensions, which cannot be drawn.
    pub is_solid: fn(&Names) -> bool,
    /// The headers of an area, which checks the reading of the sizes.
    pub area: &'static [&'static str],
    /// Whether that area is a count of pixels, and so whole unless lengths are in another unit.
    pub counts_pixels: bool,
    /// The header of a column that tells pictures apart.
    pub picture: Option<&'static str>,
    /// The headers of the ellipse's centre, measured from x and y.
    pub offset: Option<[&'static str; 2]>,
    /// Two headers whose columns differ only in a file that another format reads better, and what
    /// to say then.
    pub telltale: Option<Telltale>,
}

type Telltale = ([&'static str; 2], fn() -> Message);

impl Dialect {
    /// The column that has one of its own headers for `field`.
    pub fn column(&self, field: Field, names: &Names) -> Option<usize> {
        names.find_any(self.headers.iter().find(|(own, _)| *own == field)?.1)
    }

    pub fn is_signed_by(&self, names: &Names) -> bool {
        self.signature.is_empty() || names.find_any(self.signature).is_some()
    }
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
    is_solid: |_| false,
    area: &["area"],
    counts_pixels: false,
    picture: None,
    offset: None,
    telltale: None,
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
    area: &["ISOAREA_IMAGE"],
    ..PLAIN
};

/// Its names changed in versions 1.1 and 3. The axes are one sigma.
const PHOTUTILS: Dialect = Dialect {
    format: Format::Photutils,
    name: "a photutils catalogue",
    convention: Some(Convention::NATIVE),
    headers: &[
        (X, &["x_centroid"]),
        (Y, &["y_centroid"]),
        (Rx, &["semimajor_axis", "semimajor_sigma", "semimajor_axis_sigma"]),
        (Ry, &["semiminor_axis", "semiminor_sigma", "semiminor_axis_sigma"]),
        (Angle, &["orientation"]),
        (Label, &["label", "id"]),
    ],
    signature: &["semimajor_axis", "semimajor_sigma", "semimajor_axis_sigma"],
    ..PLAIN
};

/// Measured with "Centroid" and "Fit ellipse". Its own `Label` is the image's name and its
/// `Width` a bounding box's, so neither is ours.
const IMAGEJ: Dialect = Dialect {
    format: Format::Imagej,
    name: "an ImageJ Results table",
    convention: Some(Convention {
        first_pixel: 0.5,
        full_axes: true,
        reversed_angle: true,
        inverts_as_imagej: true,
        ..Convention::NATIVE
    }),
    headers: &[(X, &["X"]), (Y, &["Y"]), (Rx, &["Major"]), (Ry, &["Minor"]), (Angle, &["Angle"])],
    signature: &["Major", "Minor"],
    counts_pixels: true,
    ..PLAIN
};

const SCIKIT_IMAGE: Convention = Convention {
    full_axes: true,
    angle_unit: AngleUnit::Radians,
    reversed_angle: true,
    zero_angle: 90.0,
    ..Convention::NATIVE
};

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
    is_solid: has_three_centroids,
    counts_pixels: true,
    ..PLAIN
};

/// scikit-image counts axes from 0 after a dash, and MATLAB from 1 after an underscore.
fn has_three_centroids(names: &Names) -> bool {
    let is_third = |column: usize| {
        names.written[column].contains('-')
            || names.find_any(&["centroid-0", "centroid-3"]).is_some()
    };
    names.find("centroid-2").is_some_and(is_third)
}

/// As `writetable` splits the centroid.
const MATLAB: Dialect = Dialect {
    format: Format::Matlab,
    name: "a MATLAB regionprops table",
    convention: Some(Convention {
        first_pixel: 1.0,
        full_axes: true,
        reversed_angle: true,
        ..Convention::NATIVE
    }),
    headers: &[
        (X, &["Centroid_1"]),
        (Y, &["Centroid_2"]),
        (Rx, &["MajorAxisLength"]),
        (Ry, &["MinorAxisLength"]),
        (Angle, &["Orientation"]),
    ],
    signature: &["Centroid_2"],
    is_solid: has_three_centroids,
    counts_pixels: true,
    ..PLAIN
};

const SEP: Dialect = Dialect {
    format: Format::Sep,
    name: "a sep catalogue",
    convention: Some(Convention { angle_unit: AngleUnit::Radians, ..Convention::NATIVE }),
    headers: &[(X, &["x"]), (Y, &["y"]), (Rx, &["a"]), (Ry, &["b"]), (Angle, &["theta"])],
    signature: &["cxx", "tnpix", "npix", "xpeak", "xcpeak", "cflux", "errx2"],
    area: &["npix"],
    ..PLAIN
};

/// From version 4 it stores scikit-image's orientation, in degrees.
const CELLPROFILER: Dialect = Dialect {
    format: Format::Cellprofiler,
    name: "a CellProfiler table, assumed to be of version 4 or later; the format cellprofiler3 is for earlier ones",
    convention: Some(Convention { angle_unit: AngleUnit::Degrees, ..SCIKIT_IMAGE }),
    headers: &[
        (X, &["AreaShape_Center_X", "Location_Center_X"]),
        (Y, &["AreaShape_Center_Y", "Location_Center_Y"]),
        (Rx, &["AreaShape_MajorAxisLength"]),
        (Ry, &["AreaShape_MinorAxisLength"]),
        (Angle, &["AreaShape_Orientation"]),
        (Label, &["ObjectNumber"]),
    ],
    is_solid: |names| names.find("AreaShape_Volume").is_some(),
    area: &["AreaShape_Area"],
    picture: Some("ImageNumber"),
    telltale: Some((["AreaShape_Center_X", "Location_Center_X"], || {
        message![
            "its two centres differ, as they do before version 4, whose angle is another; give ",
            Format::Cellprofiler3.advice(),
            ", or ",
            Format::Cellprofiler.advice(),
            " for version 4 or later"
        ]
    })),
    ..PLAIN
};

/// Its `AreaShape_Center` is the point farthest from the edge, and not the centroid.
const CELLPROFILER_3: Dialect = Dialect {
    format: Format::Cellprofiler3,
    name: "a CellProfiler table of version 3 or earlier",
    convention: Some(Convention { full_axes: true, ..Convention::NATIVE }),
    headers: &[
        (X, &["Location_Center_X", "AreaShape_Center_X"]),
        (Y, &["Location_Center_Y", "AreaShape_Center_Y"]),
        (Rx, &["AreaShape_MajorAxisLength"]),
        (Ry, &["AreaShape_MinorAxisLength"]),
        (Angle, &["AreaShape_Orientation"]),
        (Label, &["ObjectNumber"]),
    ],
    telltale: None,
    ..CELLPROFILER
};

/// Its `ID` starts at 0, which would be lost in a mask, so the label is the row.
const TRACKMATE: Dialect = Dialect {
    format: Format::Trackmate,
    name: "a TrackMate table of spots",
    convention: Some(Convention::NATIVE),
    headers: &[(X, &["POSITION_X"]), (Y, &["POSITION_Y"]), (Radius, &["RADIUS"])],
    telltale: Some((["ELLIPSE_MAJOR", "ELLIPSE_MINOR"], || {
        message![
            "it has ellipses, but the spots were drawn as circles; ",
            Format::TrackmateEllipses.advice(),
            " draws the ellipses, and ",
            Format::Trackmate.advice(),
            " the circles"
        ]
    })),
    ..PLAIN
};

const TRACKMATE_ELLIPSES: Dialect = Dialect {
    format: Format::TrackmateEllipses,
    name: "a TrackMate table of ellipses",
    convention: Some(Convention { angle_unit: AngleUnit::Radians, ..Convention::NATIVE }),
    headers: &[
        (X, &["POSITION_X"]),
        (Y, &["POSITION_Y"]),
        (Rx, &["ELLIPSE_MAJOR"]),
        (Ry, &["ELLIPSE_MINOR"]),
        (Angle, &["ELLIPSE_THETA"]),
    ],
    signature: &["ELLIPSE_MAJOR"],
    offset: Some(["ELLIPSE_X0", "ELLIPSE_Y0"]),
    ..PLAIN
};

/// The annotation tools are no tables, but their readers hand over rows with these headers.
pub const CVAT: Dialect = Dialect {
    format: Format::Cvat,
    name: "CVAT's annotations",
    convention: Some(Convention { first_pixel: 0.5, ..Convention::NATIVE }),
    headers: &[
        (X, &["x"]),
        (Y, &["y"]),
        (Rx, &["rx"]),
        (Ry, &["ry"]),
        (Angle, &["angle"]),
        (Label, &["number"]),
    ],
    area: &[],
    ..PLAIN
};

pub const LABEL_STUDIO: Dialect =
    Dialect { format: Format::LabelStudio, name: "Label Studio's annotations", ..CVAT };

pub const VIA: Dialect = Dialect {
    format: Format::Via,
    name: "VIA's annotations",
    convention: Some(Convention {
        first_pixel: 0.5,
        angle_unit: AngleUnit::Radians,
        ..Convention::NATIVE
    }),
    ..CVAT
};

pub const TABLES: [&Dialect; 11] = [
    &PLAIN,
    &SEXTRACTOR,
    &PHOTUTILS,
    &IMAGEJ,
    &REGIONPROPS,
    &MATLAB,
    &SEP,
    &CELLPROFILER,
    &CELLPROFILER_3,
    &TRACKMATE,
    &TRACKMATE_ELLIPSES,
];

/// The dialects to try, in order.
pub fn candidates(options: &Options) -> impl Iterator<Item = &'static Dialect> {
    let mut all = TABLES;
    // TrackMate's further header lines would pass for a plain table's, and with --radius so
    // would any x and y. But whoever describes a plain table means one.
    if !options.names(X) && !options.describes_a_table() {
        let is_early = |dialect: &Dialect| {
            dialect.format == Format::Trackmate
                || (options.radius.is_some() && dialect.convention.is_some())
        };
        all.sort_by_key(|dialect| !is_early(dialect));
    }
    all.into_iter().filter(|dialect| options.format.is_none_or(|format| format == dialect.format))
}
