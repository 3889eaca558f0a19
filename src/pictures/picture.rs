//! A picture to draw over.

use std::fmt;
use std::path::Path;

use image::metadata::Orientation;

use super::cards::Cards;
use super::error::PictureError;
use super::file::PictureFile;
use super::levels::Levels;
use super::options::{self, PictureOptions};
use super::read::{Calibration, Decoded};
use super::samples::{Samples, Values};
use super::stack::Stack;
use crate::message::{Setting, Warning, WarningKind, message};
use crate::scene::resampling::{self, Extent};
use crate::scene::{Canvas, Color, Ink};

/// A PNG, JPEG, BMP, TIFF or FITS image, whose first pixel is at (0, 0) of the scene.
pub struct Picture {
    /// As stored.
    size: (u32, u32),
    orientation: Orientation,
    samples: Option<Samples>,
    levels: Levels,
    is_stretched: bool,
    background: Option<Color>,
    pub(crate) calibration: Calibration,
    pub(super) cards: Cards,
    warnings: Vec<Warning>,
}

impl Picture {
    /// Reads the file, whatever its extension. Its header is checked against the limits of a
    /// [`Canvas`] before any pixel is decoded.
    ///
    /// # Errors
    /// It cannot be read, is of another kind, is damaged or is past a limit.
    pub fn open(path: impl AsRef<Path>, options: &PictureOptions) -> Result<Self, PictureError> {
        PictureFile::at(path.as_ref()).read(options)
    }

    /// A picture of `values` in memory, row by row, with the channels of each pixel together: grey
    /// or red, green and blue, and then any alpha.
    ///
    /// # Errors
    /// The values do not fill `size` with 1 to 4 channels, it is past a limit, or `options` name a
    /// page or a channel that it lacks.
    pub fn from_values(
        values: Values,
        (width, height): (u64, u64),
        options: &PictureOptions,
    ) -> Result<Self, PictureError> {
        let (decoded, len) = (Decoded::new(width, height)?, values.len() as u64);
        let pixels = width * height;
        let channels = (1..=4).find(|channels| channels * pixels == len).ok_or_else(|| {
            PictureError::unsupported(format!(
                "{len} values are not 1 to 4 for each of {width}x{height} pixels"
            ))
        })?;
        let samples = Some(Samples::interleaved(values, pixels as usize, channels as usize));
        Self::new(
            Decoded { samples, ..decoded }.chosen(Stack::of_pages(1).choose(options)?),
            options,
        )
    }

    pub(super) fn new(decoded: Decoded, options: &PictureOptions) -> Result<Self, PictureError> {
        let Decoded {
            size,
            mut samples,
            orientation,
            is_channel,
            loose_channels,
            calibration,
            mut warnings,
            cards,
        } = decoded;
        if let Some(samples) = samples.as_mut().filter(|_| !is_channel) {
            warnings.extend(options::first_only(options.channel, loose_channels, Setting::Channel));
            if options.channel.is_some() {
                (samples.colors, samples.alpha) = (
                    [options::choose(options.channel, samples.channels, Setting::Channel)?; 3],
                    None,
                );
            }
        }
        if orientation != Orientation::NoTransforms && options.applies_rotation.is_none() {
            let message = message![
                "its EXIF data says to turn or mirror it, as photo viewers do, but it was taken as stored; give ",
                Setting::ExifRotation.named("apply"),
                ", or ignore",
            ];
            warnings.push(Warning::new(WarningKind::Meaning, message));
        }
        let stretch =
            samples.as_ref().filter(|_| options.levels.is_none()).and_then(Samples::stretch);
        Ok(Self {
            size,
            orientation: if options.applies_rotation == Some(true) {
                orientation
            } else {
                Orientation::NoTransforms
            },
            levels: options
                .levels
                .or(stretch)
                .unwrap_or(samples.as_ref().map_or(Levels::BYTES, Samples::usual_levels)),
            is_stretched: stretch.is_some(),
            samples,
            background: options.background,
            calibration,
            cards,
            warnings,
        })
    }

    /// Its width and height.
    pub fn size(&self) -> (u32, u32) {
        if self.turning().0 { (self.size.1, self.size.0) } else { self.size }
    }

    /// The values that show as black and white.
    pub fn levels(&self) -> Levels {
        self.levels
    }

    /// Changes them.
    pub fn set_levels(&mut self, levels: Levels) {
        self.levels = levels;
    }

    /// Whether its levels were taken from its values, as those of its type would show it badly.
    pub fn is_stretched(&self) -> bool {
        self.is_stretched
    }

    /// A pixel's width and the name of its unit, if ImageJ or OME metadata gives them.
    pub fn pixel_size(&self) -> Option<(f64, &str)> {
        self.calibration.pixel_size.as_ref().map(|(size, unit)| (*size, unit.as_str()))
    }

    /// What the file has that is not shown.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// Fills `pixels` with what lies below `canvas`, and returns the canvas that draws over them.
    /// Beyond the picture, or if only its header was read, that is the canvas's background. On the
    /// canvas of a [`View`](crate::View) that is zoomed out, each pixel is the average of those that it covers.
    pub fn paint(&self, canvas: &Canvas, pixels: &mut [u32]) -> Canvas {
        self.paint_at((0, 0), canvas, pixels);
        canvas.keeping_pixels()
    }

    /// Paints as [`paint`](Self::paint) does, with the first pixel at `origin` of the scene.
    pub(crate) fn paint_at(&self, origin: (i64, i64), canvas: &Canvas, pixels: &mut [u32]) {
        let Some(samples) = &self.samples else {
            return pixels.fill(canvas.background().to_pixel());
        };
        let ((width, height), (is_transposed, is_x_reversed, is_y_reversed)) =
            (self.size(), self.turning());
        let strides =
            if is_transposed { [self.size.0 as usize, 1] } else { [1, self.size.0 as usize] };
        let stored = |at: u32, side: u32, is_reversed: bool| {
            (if is_reversed { side - 1 - at } else { at }) as usize
        };
        let levels = self.levels.times(samples.stored_per_value);
        let pixel_at = |x: u32, y: u32| {
            let index = stored(x, width, is_x_reversed) * strides[0]
                + stored(y, height, is_y_reversed) * strides[1];
            let ink = Ink::of_color(samples.color(index, levels));
            self.background.map_or(ink.value(), |below| ink.over(below.to_pixel()))
        };
        // At 1:1 the origins are subtracted as integers, since they may be too large for an `f64`.
        let (canvas, origin) = if canvas.lens().is_some() {
            (*canvas, origin)
        } else {
            let (x, y) = canvas.origin();
            (canvas.with_origin(x.saturating_sub(origin.0), y.saturating_sub(origin.1)), (0, 0))
        };
        let corner = [origin.0 as f64 - 0.5, origin.1 as f64 - 0.5];
        let extent = Extent { size: [width, height], corner, density: [1.0; 2] };
        resampling::paint(&canvas, &extent, pixel_at, pixels);
    }

    /// Whether shown x runs along stored y, and whether shown x and y run backwards.
    fn turning(&self) -> (bool, bool, bool) {
        match self.orientation {
            Orientation::NoTransforms => (false, false, false),
            Orientation::FlipHorizontal => (false, true, false),
            Orientation::FlipVertical => (false, false, true),
            Orientation::Rotate180 => (false, true, true),
            Orientation::Rotate90FlipH => (true, false, false),
            Orientation::Rotate90 => (true, true, false),
            Orientation::Rotate270 => (true, false, true),
            Orientation::Rotate270FlipH => (true, true, true),
        }
    }
}

impl fmt::Debug for Picture {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Picture")
            .field("size", &self.size())
            .field("levels", &self.levels)
            .finish_non_exhaustive()
    }
}
