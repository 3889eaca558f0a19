//! The values that a FITS image's stored numbers stand for.

use std::ops::Range;

use fitsio_pure::image::ImageData;

use super::damaged;
use crate::pictures::cards::Cards;
use crate::pictures::error::PictureError;
use crate::pictures::samples::{Values, zeros};

pub struct Scaling {
    pub bits: i32,
    zero: f64,
    scale: f64,
    blank: Option<i64>,
}

impl Scaling {
    pub fn new(cards: &Cards, is_tiled: bool) -> Result<Self, PictureError> {
        let bits =
            cards.number(if is_tiled { "ZBITPIX" } else { "BITPIX" }).map(|number| number as i32);
        let blank = cards.text("BLANK").or(cards.text("ZBLANK"));
        Ok(Self {
            bits: bits
                .filter(|bits| [8, 16, 32, 64, -32, -64].contains(bits))
                .ok_or_else(|| damaged("BITPIX is missing or wrong"))?,
            zero: cards.number("BZERO").unwrap_or(0.0),
            scale: cards.number("BSCALE").unwrap_or(1.0),
            blank: blank.and_then(|text| text.trim_end_matches(".0").parse().ok()),
        })
    }

    /// Zeros of the smallest type that holds the values.
    pub fn values(&self, pixels: u64) -> Result<Values, PictureError> {
        let Self { zero, scale, blank, .. } = *self;
        Ok(match self.bits {
            8 if (zero, scale, blank) == (0.0, 1.0, None) => Values::U8(zeros(pixels)?),
            16 if (zero, scale, blank) == (32_768.0, 1.0, None) => Values::U16(zeros(pixels)?),
            8 | 16 | -32 if zero.abs() <= 65_536.0 * scale.abs() => Values::F32(zeros(pixels)?),
            _ => Values::F64(zeros(pixels)?),
        })
    }

    #[inline]
    fn of_whole(&self, stored: impl Into<i64>) -> f64 {
        let stored = stored.into();
        if Some(stored) == self.blank {
            f64::NAN
        } else if (self.zero, self.scale) == (-(i64::MIN as f64), 1.0) {
            // As floats, the offset of unsigned 64-bit values would swallow the small ones.
            (stored ^ i64::MIN) as u64 as f64
        } else {
            self.zero + self.scale * stored as f64
        }
    }

    /// Puts the values of `stored[range]` into `values` from `start`.
    pub fn store(
        &self,
        stored: &ImageData,
        range: Range<usize>,
        values: &mut Values,
        start: usize,
    ) {
        let of_float = |stored: f64| self.zero + self.scale * stored;
        match stored {
            ImageData::U8(all) => {
                values.set(start, all[range].iter().map(|&whole| self.of_whole(whole)));
            }
            ImageData::I16(all) => {
                values.set(start, all[range].iter().map(|&whole| self.of_whole(whole)));
            }
            ImageData::I32(all) => {
                values.set(start, all[range].iter().map(|&whole| self.of_whole(whole)));
            }
            ImageData::I64(all) => {
                values.set(start, all[range].iter().map(|&whole| self.of_whole(whole)));
            }
            ImageData::F32(all) => {
                values.set(start, all[range].iter().map(|&float| of_float(float.into())));
            }
            ImageData::F64(all) => {
                values.set(start, all[range].iter().map(|&float| of_float(float)));
            }
        }
    }
}
