//! Signs in a picture that a table's coordinates are not its pixels.

use rayon::prelude::*;

use crate::formats::{Catalog, Format, Options};
use crate::message::{Setting, Warning, WarningKind, message};
use crate::pictures::Picture;
use crate::scene::Ellipse;

impl Catalog {
    /// Warnings for drawing it over `picture`, whose calibration may show that the file's
    /// coordinates are not pixels. `options` are those that the file was read with.
    pub fn calibration_warnings(&self, picture: &Picture, options: &Options) -> Vec<Warning> {
        let mut warnings =
            Vec::from_iter(uncalibrated(self, picture).filter(|_| !options.has_units()));
        let is_imagej = self.format == Some(Format::Imagej);
        if is_imagej && picture.calibration.inverts_y && options.invert_y.is_none() {
            let message = message![
                "the picture has ImageJ's \"Invert Y coordinates\" (inverty) set, so the ellipses are likely upside down; give ",
                Setting::InvertY.number(picture.size().1)
            ];
            warnings.push(Warning::new(WarningKind::Meaning, message));
        }
        if is_imagej && picture.calibration.has_origin {
            let message = "the picture has an origin of its own (xorigin, yorigin), which ImageJ takes from each position, so the ellipses are likely shifted; set it to 0,0 in Image > Properties, and measure again";
            warnings.push(Warning::new(WarningKind::Meaning, message));
        }
        warnings
    }
}

/// A warning if the lengths seem to be in the unit that `picture` is calibrated in: they fit it so,
/// and as pixels they would lie in its corner or beyond it.
fn uncalibrated(catalog: &Catalog, picture: &Picture) -> Option<Warning> {
    let is_always_in_pixels = !matches!(
        catalog.format?,
        Format::Table
            | Format::Imagej
            | Format::Regionprops
            | Format::Trackmate
            | Format::TrackmateEllipses
    );
    let is_told = catalog.warnings.iter().any(|warning| warning.kind() == WarningKind::Lengths);
    let (size, unit) = picture.pixel_size().filter(|_| !is_always_in_pixels && !is_told)?;
    let share = |ellipse: &Ellipse| {
        (ellipse.center().0 / f64::from(picture.size().0))
            .max(ellipse.center().1 / f64::from(picture.size().1))
    };
    let farthest = catalog.ellipses.par_iter().map(share).reduce_with(f64::max)?;
    // ImageJ and TrackMate measure in the picture's unit unless they are told otherwise.
    let is_likely =
        matches!(catalog.format?, Format::Imagej | Format::Trackmate | Format::TrackmateEllipses)
            || size < 1.0
            || farthest > 1.0;
    let message = message![
        "the picture's pixels are {size} {unit} wide, and the lengths fit it in that unit, but were taken for pixels; give ",
        Setting::PixelSize.number(size),
        ", or 1 if they are pixels"
    ];
    (size != 1.0 && farthest <= size && is_likely)
        .then(|| Warning::new(WarningKind::Lengths, message))
}
