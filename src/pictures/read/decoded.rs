//! What any format gives of a picture.

use image::metadata::Orientation;

use crate::message::Warning;
use crate::pictures::cards::Cards;
use crate::pictures::error::PictureError;
use crate::pictures::samples::Samples;
use crate::pictures::stack::Choice;
use crate::scene::Canvas;

/// How a measuring tool would have turned the picture's pixels into coordinates.
#[derive(Clone, Default)]
#[cfg_attr(
    not(feature = "formats"),
    expect(dead_code, reason = "it is only compared with a table")
)]
pub struct Calibration {
    /// A pixel's width, and the name of its unit.
    pub pixel_size: Option<(f64, String)>,
    /// Whether ImageJ's y runs upwards, and whether its origin is away from the corner.
    pub inverts_y: bool,
    pub has_origin: bool,
}

pub struct Decoded {
    pub size: (u32, u32),
    /// `None` if only the header was read.
    pub samples: Option<Samples>,
    pub orientation: Orientation,
    /// Whether the page is itself the channel that was asked for.
    pub is_channel: bool,
    /// How many channels show, and how many it has, if the others are no alpha.
    pub loose_channels: (usize, usize),
    pub calibration: Calibration,
    pub warnings: Vec<Warning>,
    /// Empty unless it is a FITS image.
    pub cards: Cards,
}

impl Decoded {
    /// For a header that gives this size, if that is within the limits.
    pub fn new(width: u64, height: u64) -> Result<Self, PictureError> {
        let canvas = Canvas::new(1, 1)?.resized(width, height)?;
        Ok(Self {
            size: (canvas.width(), canvas.height()),
            samples: None,
            orientation: Orientation::NoTransforms,
            is_channel: false,
            loose_channels: (1, 1),
            calibration: Calibration::default(),
            warnings: Vec::new(),
            cards: Cards::default(),
        })
    }

    /// With what there is to know of how its page was chosen.
    pub fn chosen(mut self, mut choice: Choice) -> Self {
        self.warnings.append(&mut choice.warnings);
        Self { is_channel: choice.is_channel, ..self }
    }

    pub fn pixels(&self) -> u64 {
        u64::from(self.size.0) * u64::from(self.size.1)
    }
}
