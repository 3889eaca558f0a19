//! What any format gives of a picture.

use image::metadata::Orientation;

use crate::pictures::cards::Cards;
use crate::pictures::error::PictureError;
use crate::pictures::samples::Samples;
use crate::scene::Canvas;

pub struct Decoded {
    pub size: (u32, u32),
    /// `None` if only the header was read.
    pub samples: Option<Samples>,
    pub orientation: Orientation,
    pub pages: usize,
    /// How many channels it has, if they are no colours.
    pub loose_channels: usize,
    pub pixel_size: Option<(f64, String)>,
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
            pages: 1,
            loose_channels: 1,
            pixel_size: None,
            cards: Cards::default(),
        })
    }

    pub fn pixels(&self) -> u64 {
        u64::from(self.size.0) * u64::from(self.size.1)
    }
}
