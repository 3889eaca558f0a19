//! What the user can say about a file.

use super::error::ReadError;
use super::field::Field;
use crate::message::{Advice, Setting, message};
use crate::scene::names::names;
use crate::scene::{Color, Ellipse, Mode, Paint};

/// Whose columns and convention a file has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// Our own columns, or any that the options describe.
    Table,
    /// A DS9 region file.
    Ds9,
    /// A SExtractor catalogue.
    Sextractor,
    /// ImageJ's Results table.
    Imagej,
    /// scikit-image's `regionprops_table`.
    Regionprops,
    /// The objects of `sep.extract`.
    Sep,
    /// An object table of CellProfiler 4 or later.
    Cellprofiler,
    /// One of CellProfiler 3 or earlier, which has the same columns and another angle.
    Cellprofiler3,
    /// TrackMate's table of spots.
    Trackmate,
    /// The ellipses that TrackMate has fitted to its spots' contours.
    TrackmateEllipses,
    /// A `SourceCatalog` of photutils, such as JWST's catalogues.
    Photutils,
    /// The table of MATLAB's `regionprops`.
    Matlab,
    /// CVAT's XML, for images or for video.
    Cvat,
    /// Label Studio's JSON export.
    LabelStudio,
    /// A JSON export, project or CSV of the VGG Image Annotator.
    Via,
}

impl Format {
    const NAMES: [(&str, Self); 15] = [
        ("table", Self::Table),
        ("ds9", Self::Ds9),
        ("sextractor", Self::Sextractor),
        ("imagej", Self::Imagej),
        ("regionprops", Self::Regionprops),
        ("sep", Self::Sep),
        ("cellprofiler", Self::Cellprofiler),
        ("cellprofiler3", Self::Cellprofiler3),
        ("trackmate", Self::Trackmate),
        ("trackmate-ellipses", Self::TrackmateEllipses),
        ("photutils", Self::Photutils),
        ("matlab", Self::Matlab),
        ("cvat", Self::Cvat),
        ("label-studio", Self::LabelStudio),
        ("via", Self::Via),
    ];

    /// Every format, with the name that `--format` knows it by.
    pub fn all() -> &'static [(&'static str, Self)] {
        &Self::NAMES
    }

    /// Advice to read a file in this format.
    pub(super) fn advice(self) -> Advice {
        Setting::Format.named(Self::NAMES[self as usize].0)
    }
}

/// What separates a number's fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DecimalMark {
    /// `1.5`
    Point,
    /// `1,5`
    Comma,
}

names!(DecimalMark, "decimal mark": Point = "point", Comma = "comma");

/// What a table's angles are in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum AngleUnit {
    /// 360 to a turn.
    Degrees,
    /// 2π to a turn.
    Radians,
}

names!(AngleUnit, "unit of angles": Degrees = "degrees", Radians = "radians");

/// How a file's lengths become pixels, along x and along y.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Units {
    /// They are divided by a pixel's size.
    PixelSize(f64, f64),
    /// They are multiplied by the pixels in a unit.
    Scale(f64, f64),
}

/// The factor on every radius.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum RadiusFactor {
    /// One for all rows.
    Number(f64),
    /// Each row's own, in the column of this name; 1 where that is empty.
    Column(String),
}

/// How to read a file. Start from the default, which detects all that it can, and set fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
#[expect(clippy::struct_excessive_bools, reason = "each is a flag of its own")]
pub struct Options {
    /// Detected if `None`.
    pub format: Option<Format>,
    /// Columns by name; an empty name means that no column holds the field.
    pub columns: Vec<(Field, String)>,
    /// Without a header, the columns are named `1`, `2` and so on.
    pub has_header: bool,
    /// The name of a workbook's sheet, or the name or number of a FITS extension; the first if `None`.
    pub sheet: Option<String>,
    /// Told from the file if `None`.
    pub decimal_mark: Option<DecimalMark>,
    /// For a plain table: `rx`, `ry` and `r` are twice the radii.
    pub full_axes: bool,
    /// For a plain table: the first pixel is at (1, 1).
    pub one_based: bool,
    /// For a plain table: angles run from +x towards -y.
    pub reverse_angle: bool,
    /// If `None`, the one that the file states, or else the format's own.
    pub angle_unit: Option<AngleUnit>,
    /// Reads the columns `start` and `end`, or `start_angle` and `end_angle`, as the ends of arcs.
    /// Naming either in `columns` does so too.
    pub arcs: bool,
    /// Pixels if `None`. It applies to the file's own numbers, before the format's offset.
    pub units: Option<Units>,
    /// The column that has a pixel's size for each row, in place of `units`.
    pub pixel_size_column: Option<String>,
    /// The file's y runs upwards, in a picture of this many rows.
    pub invert_y: Option<u32>,
    /// Makes each row a circle of this many pixels, whatever size it has.
    pub radius: Option<f64>,
    /// Multiplies the radii.
    pub scale_radii: RadiusFactor,
    /// What the ellipses are for. Labels are only read for labels and colours for colours, and
    /// it decides what becomes of DS9's annuli and excluded regions.
    pub mode: Mode,
    /// Reads a table's labels and colours whatever the `mode`, and fills in
    /// [`Catalog::given`](super::Catalog::given), so that it can be drawn in several ways.
    pub is_for_any_mode: bool,
    /// For rows that give none; if `None`, an outline in colour mode and else the interior.
    pub paint: Option<Paint>,
    /// For rows that give none.
    pub width: u32,
    /// For rows that give none. Its alpha also goes to the colours of `color_by`.
    pub color: Color,
    /// The column, or DS9 property, that gives the colours: a map for numbers, else distinct ones.
    pub color_by: Option<String>,
    /// The column, or DS9 property, that gives [`Catalog::groups`](super::Catalog::groups).
    pub group_by: Option<String>,
    /// Further columns whose cells are wanted for each group. Each must be the same throughout a group.
    pub group_columns: Vec<String>,
    /// For lengths in percent of a picture whose size the file does not state: one width and height
    /// for all pictures, or one for each group if the groups are pictures.
    pub picture_sizes: Vec<(u32, u32)>,
    /// Makes an unusable row a warning.
    pub skip_invalid: bool,
    /// The column, or DS9 property, each of whose distinct texts becomes a label.
    /// [`Catalog::classes`](super::Catalog::classes) lists them.
    pub label_by: Option<String>,
    /// The label of every ellipse but DS9's holes, for a mask.
    pub(crate) common_label: Option<u32>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            format: None,
            columns: Vec::new(),
            has_header: true,
            sheet: None,
            decimal_mark: None,
            full_axes: false,
            one_based: false,
            reverse_angle: false,
            angle_unit: None,
            arcs: false,
            units: None,
            pixel_size_column: None,
            invert_y: None,
            radius: None,
            scale_radii: RadiusFactor::Number(1.0),
            mode: Mode::Color,
            is_for_any_mode: false,
            paint: None,
            width: 1,
            color: Color::WHITE,
            color_by: None,
            group_by: None,
            group_columns: Vec::new(),
            picture_sizes: Vec::new(),
            skip_invalid: false,
            label_by: None,
            common_label: None,
        }
    }
}

impl Options {
    pub(super) fn check(&self) -> Result<(), ReadError> {
        if let Some(Units::PixelSize(x, y) | Units::Scale(x, y)) = self.units
            && ![x, y].iter().all(|factor| factor.is_normal() && *factor > 0.0)
        {
            return Err(ReadError::new("a pixel size or scale must be a finite number above zero"));
        }
        if self.units.is_some() && self.pixel_size_column.is_some() {
            return Err(ReadError::new(
                "give one pixel size for all rows or a column of them, not both",
            ));
        }
        if self.label_by.is_some()
            && self.columns.iter().any(|(field, name)| *field == Field::Label && !name.is_empty())
        {
            return Err(ReadError::new(message![
                "both ",
                Setting::LabelBy,
                " and ",
                Setting::Columns,
                " name a column for the labels; give one of them",
            ]));
        }
        let factor = if let RadiusFactor::Number(factor) = self.scale_radii { factor } else { 1.0 };
        if !(factor.is_finite() && factor >= 0.0) {
            return Err(ReadError::new("the factor on the radii must be finite and not negative"));
        }
        let radius = self.radius.unwrap_or_default();
        self.style()
            .with_radii(radius, radius)
            .validate()
            .map_err(|cause| ReadError::new(cause.to_string()))
    }

    /// An ellipse with the paint, width and colour of rows that give none.
    pub(super) fn style(&self) -> Ellipse {
        let usual_paint = if self.mode == Mode::Color { Paint::Outline } else { Paint::Interior };
        let paint = self.paint.unwrap_or(usual_paint);
        // A fill ignores its width, but a row may ask for an outline.
        let width = if paint == Paint::Outline { self.width } else { self.width.max(1) };
        Ellipse::circle(0.0, 0.0, 0.0).with_paint(paint).with_width(width).with_color(self.color)
    }

    /// Whether the unit of lengths is given, for all rows or for each.
    pub(crate) fn has_units(&self) -> bool {
        self.units.is_some() || self.pixel_size_column.is_some()
    }

    /// Whether a table is read for `mode`.
    pub(super) fn is_for(&self, mode: Mode) -> bool {
        self.mode == mode || self.is_for_any_mode
    }

    /// Whether `--columns` says anything of `field`, if only that it has no column.
    pub(super) fn names(&self, field: Field) -> bool {
        self.columns.iter().any(|(given, _)| *given == field)
    }

    /// Whether any of the options that describe a plain table is set.
    pub(super) fn describes_a_table(&self) -> bool {
        self.full_axes || self.one_based || self.reverse_angle
    }
}
