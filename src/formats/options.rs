//! What the user can say about a file.

use crate::{Ellipse, Mode};
use clap::ValueEnum;

use super::Field;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Table,
    Ds9,
    Sextractor,
    Imagej,
    Regionprops,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum DecimalMark {
    Point,
    Comma,
}

/// The factor on every radius.
#[derive(Clone, Debug)]
pub enum Scale {
    Factor(f64),
    Column(String),
}

/// How a file's numbers differ from ours.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Convention {
    /// The file's coordinates of the first pixel's centre.
    pub first_pixel: f64,
    /// Whether `rx` and `ry` are whole axes, twice the radii.
    pub full_axes: bool,
    pub radians: bool,
    /// Whether angles run from +x towards -y.
    pub reversed_angle: bool,
    /// Our angle, in degrees, where the file's is zero.
    pub zero_angle: f64,
}

impl Convention {
    pub const NATIVE: Self = Self {
        first_pixel: 0.0,
        full_axes: false,
        radians: false,
        reversed_angle: false,
        zero_angle: 0.0,
    };

    pub fn degrees(&self, stored: f64) -> f64 {
        let degrees = if self.radians { stored.to_degrees() } else { stored };
        self.zero_angle + if self.reversed_angle { -degrees } else { degrees }
    }
}

impl std::fmt::Display for Convention {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(
            formatter,
            "first pixel at {}, {}, angles in {} from {}",
            self.first_pixel,
            if self.full_axes { "full axes" } else { "semi-axes" },
            if self.radians { "radians" } else { "degrees" },
            match (self.reversed_angle, self.zero_angle == 0.0) {
                (false, _) => "+x towards +y",
                (true, true) => "+x towards -y",
                (true, false) => "+y towards +x",
            }
        )
    }
}

#[derive(Clone, Debug)]
pub struct Options {
    pub format: Option<Format>,
    /// Columns by name; an empty name means that no column holds the field.
    pub columns: Vec<(Field, String)>,
    /// The convention of a plain table.
    pub convention: Convention,
    pub decimal_mark: Option<DecimalMark>,
    /// The paint, width and colour of rows that give none.
    pub style: Ellipse,
    pub mode: Mode,
    pub scale: Scale,
    pub group_by: Option<String>,
    pub skip_invalid: bool,
}

impl Options {
    /// Refuses the options that describe a plain table, for a format with its own convention.
    pub(super) fn require_native_convention(&self, format: &str) -> Result<(), super::Mismatch> {
        if self.convention == Convention::NATIVE {
            return Ok(());
        }
        Err(super::Mismatch::certain(super::Fault::new(format!(
            "this is {format}, whose convention is known; --full-axes, --radians, \
             --reverse-angle and --one-based are for plain tables"
        ))))
    }
}
