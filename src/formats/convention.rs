//! From a file's numbers to ours.

use std::fmt;

use super::error::ReadError;
use super::options::{AngleUnit, Options, Units};
use crate::message::{Setting, message};
use crate::scene::Ellipse;

/// How a format's numbers differ from ours.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Convention {
    /// The file's coordinates of the first pixel's centre.
    pub first_pixel: f64,
    /// Whether `rx` and `ry` are whole axes, twice the radii.
    pub full_axes: bool,
    pub angle_unit: AngleUnit,
    /// Whether angles run from +x towards -y.
    pub reversed_angle: bool,
    /// Our angle, in degrees, where the file's is zero.
    pub zero_angle: f64,
    /// ImageJ's "Invert Y" stores height - 1 - y although its pixels are centred on halves,
    /// and leaves the angles as they were.
    pub inverts_as_imagej: bool,
}

impl Convention {
    pub const NATIVE: Self = Self {
        first_pixel: 0.0,
        full_axes: false,
        angle_unit: AngleUnit::Degrees,
        reversed_angle: false,
        zero_angle: 0.0,
        inverts_as_imagej: false,
    };
}

/// A convention, with what the options say of one file.
#[derive(Clone, Copy, Debug)]
pub(super) struct Placement {
    pub convention: Convention,
    pub units: Option<Units>,
    /// Whether the file says that its centres are in pixels, so that `units` are for sizes alone.
    pub has_centres_in_pixels: bool,
    /// If y runs upwards: the sum of a y as stored and the same y as it would run downwards.
    mirror: Option<f64>,
    mirrors_angles: bool,
}

impl Placement {
    /// For a format with a convention of its `own`, or else for a plain table.
    pub fn new(own: Option<Convention>, options: &Options) -> Self {
        let mut convention = own.unwrap_or(Convention {
            first_pixel: f64::from(options.one_based),
            full_axes: options.full_axes,
            reversed_angle: options.reverse_angle,
            ..Convention::NATIVE
        });
        convention.angle_unit = options.angle_unit.unwrap_or(convention.angle_unit);
        let is_imagej = convention.inverts_as_imagej;
        let offset = if is_imagej { 0.0 } else { 2.0 * convention.first_pixel };
        let mirror = options.invert_y.map(|height| f64::from(height) - 1.0 + offset);
        Self {
            convention,
            units: options.units,
            has_centres_in_pixels: false,
            mirror,
            mirrors_angles: mirror.is_some() && !is_imagej,
        }
    }

    /// Refuses the options that describe a plain table, for a format with its own convention.
    pub fn require_own(format: &str, options: &Options) -> Result<(), ReadError> {
        if options.describes_a_table() {
            return Err(ReadError::new(message![
                "this is {format}, whose convention is known; ",
                Setting::FullAxes,
                ", ",
                Setting::ReverseAngle,
                " and ",
                Setting::OneBased,
                " are for plain tables"
            ]));
        }
        Ok(())
    }

    /// Two lengths in pixels, along x and along y.
    #[inline]
    pub fn lengths(&self, x: f64, y: f64) -> (f64, f64) {
        match self.units {
            None => (x, y),
            Some(Units::PixelSize(across, down)) => (x / across, y / down),
            Some(Units::Scale(across, down)) => (x * across, y * down),
        }
    }

    /// A point, before it is [mirrored](Self::mirrored).
    #[inline]
    pub fn point(&self, x: f64, y: f64) -> (f64, f64) {
        let (x, y) = if self.has_centres_in_pixels { (x, y) } else { self.lengths(x, y) };
        (x - self.convention.first_pixel, y - self.convention.first_pixel)
    }

    #[inline]
    pub fn mirrored(&self, (x, y): (f64, f64)) -> (f64, f64) {
        (x, self.mirror.map_or(y, |sum| sum - 2.0 * self.convention.first_pixel - y))
    }

    #[inline]
    pub fn degrees(&self, stored: f64) -> f64 {
        let Convention { angle_unit, reversed_angle, zero_angle, .. } = self.convention;
        let degrees = if angle_unit == AngleUnit::Radians { stored.to_degrees() } else { stored };
        let degrees = zero_angle + if reversed_angle { -degrees } else { degrees };
        if self.mirrors_angles { -degrees } else { degrees }
    }

    /// Our start and end, for those of an arc as stored.
    #[inline]
    pub fn arc(&self, start: f64, end: f64) -> (f64, f64) {
        let is_radians = self.convention.angle_unit == AngleUnit::Radians;
        let [start, end] =
            [start, end].map(|angle| if is_radians { angle.to_degrees() } else { angle });
        if self.convention.reversed_angle == self.mirrors_angles {
            (start, end)
        } else {
            (-end, -start)
        }
    }

    /// `ellipse` with its radii in pixels, from the file's unit. Pixels that are not square stretch
    /// it into another ellipse.
    #[inline(always)]
    pub fn in_pixels(&self, ellipse: Ellipse) -> Ellipse {
        if self.units.is_none_or(|(Units::PixelSize(x, y) | Units::Scale(x, y))| x == y) {
            let (rx, ry) = self.lengths(ellipse.radii().0, ellipse.radii().1);
            return ellipse.with_radii(rx, ry);
        }
        ellipse.stretched(|x, y| self.lengths(x, y))
    }
}

impl fmt::Display for Placement {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let convention = self.convention;
        write!(
            formatter,
            "first pixel at {}, {}, angles in {} from {}",
            convention.first_pixel,
            if convention.full_axes { "full axes" } else { "semi-axes" },
            if convention.angle_unit == AngleUnit::Radians { "radians" } else { "degrees" },
            match (convention.reversed_angle, convention.zero_angle == 0.0) {
                (false, _) => "+x towards +y",
                (true, true) => "+x towards -y",
                (true, false) => "+y towards +x",
            }
        )?;
        match self.units {
            Some(Units::PixelSize(x, y)) => write!(formatter, ", pixels of {x} by {y}")?,
            Some(Units::Scale(x, y)) => write!(formatter, ", scaled by {x} and {y}")?,
            None => {}
        }
        formatter.write_str(if self.mirror.is_some() { ", y inverted" } else { "" })
    }
}
