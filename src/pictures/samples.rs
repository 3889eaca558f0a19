//! A picture's values as its file holds them, so that its levels can change.

use bytemuck::Pod;

use super::error::PictureError;
use super::levels::Levels;
use crate::scene::Color;

/// About how many samples the percentiles are taken from.
const SAMPLE: usize = 1 << 18;

/// A picture's samples, in their own type.
#[derive(Clone, Debug)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each is named after its type")]
pub enum Values {
    U8(Vec<u8>),
    U16(Vec<u16>),
    I8(Vec<i8>),
    I16(Vec<i16>),
    U32(Vec<u32>),
    I32(Vec<i32>),
    F32(Vec<f32>),
    F64(Vec<f64>),
}

/// Evaluates `$body` with `$items` bound to the vector, whatever its type.
macro_rules! with_items {
    ($values:expr, $items:ident => $body:expr) => {
        match $values {
            Values::U8($items) => $body,
            Values::U16($items) => $body,
            Values::I8($items) => $body,
            Values::I16($items) => $body,
            Values::U32($items) => $body,
            Values::I32($items) => $body,
            Values::F32($items) => $body,
            Values::F64($items) => $body,
        }
    };
}

/// Zeros that cost nothing until they are written, so a header that lies costs little.
pub(super) fn zeros<T: Pod>(len: u64) -> Result<Vec<T>, PictureError> {
    let items = usize::try_from(len).ok().and_then(|len| bytemuck::try_zeroed_vec(len).ok());
    let megabytes = len.saturating_mul(size_of::<T>() as u64).div_ceil(1_000_000);
    items.ok_or_else(|| {
        PictureError::limit(format!("out of memory for a picture that needs {megabytes} MB"))
    })
}

impl Values {
    pub(super) fn len(&self) -> usize {
        with_items!(self, items => items.len())
    }

    pub(super) fn bytes_mut(&mut self) -> &mut [u8] {
        with_items!(self, items => bytemuck::cast_slice_mut(items))
    }

    /// Stores as many `values` as there are, or as fit, from `start`.
    pub(super) fn set(&mut self, start: usize, values: impl Iterator<Item = f64>) {
        with_items!(self, items => items[start..].iter_mut().zip(values).for_each(|(item, value)| *item = value as _));
    }

    #[inline]
    fn get(&self, index: usize) -> f64 {
        fn widen(item: impl Into<f64>) -> f64 {
            item.into()
        }
        with_items!(self, items => widen(items[index]))
    }

    /// The levels of the type itself, if it has any.
    fn usual_levels(&self) -> Option<Levels> {
        match self {
            Self::U8(_) => Some(Levels::BYTES),
            Self::U16(_) => Some(Levels::WORDS),
            Self::F32(_) | Self::F64(_) => Some(Levels::UNIT),
            _ => None,
        }
    }
}

pub(super) struct Samples {
    pub values: Values,
    pub pixels: usize,
    pub channels: usize,
    /// Whether each channel is whole before the next, rather than each pixel.
    pub is_planar: bool,
    /// The channels that show as red, green and blue, and as alpha.
    pub colors: [usize; 3],
    pub alpha: Option<usize>,
    /// The greatest alpha.
    pub opaque: f64,
    pub is_premultiplied: bool,
    /// Whether the least value is meant to be white.
    pub is_negative: bool,
    /// A pixel with this value in all its colours counts as NaN.
    pub no_data: Option<f64>,
    /// More than 1 where values of under 8 bits have been spread over a byte.
    pub stored_per_value: f64,
}

impl Samples {
    /// Grey or colours, each with or without alpha, by the number of `channels`.
    pub fn interleaved(values: Values, pixels: usize, channels: usize) -> Self {
        let colors = if channels >= 3 { [0, 1, 2] } else { [0; 3] };
        let alpha = channels.is_multiple_of(2).then(|| channels - 1);
        let opaque = values.usual_levels().unwrap_or(Levels::BYTES).high();
        Self {
            values,
            pixels,
            channels,
            is_planar: false,
            colors,
            alpha,
            opaque,
            is_premultiplied: false,
            is_negative: false,
            no_data: None,
            stored_per_value: 1.0,
        }
    }

    #[inline]
    pub fn get(&self, pixel: usize, channel: usize) -> f64 {
        self.values.get(if self.is_planar {
            channel * self.pixels + pixel
        } else {
            pixel * self.channels + channel
        })
    }

    /// The values that show as red, green and blue, and the pixel's opacity from 0 to 1.
    #[inline]
    fn shown(&self, pixel: usize) -> ([f64; 3], f64) {
        let opacity = self.alpha.map_or(1.0, |channel| self.get(pixel, channel) / self.opaque);
        let values = self.colors.map(|channel| self.get(pixel, channel));
        if self.no_data.is_some_and(|none| values == [none; 3]) {
            ([f64::NAN; 3], opacity)
        } else if self.is_premultiplied && opacity > 0.0 {
            (values.map(|value| value / opacity), opacity)
        } else {
            (values, opacity)
        }
    }

    /// Whether alpha stays within its range, and is somewhere more than faint.
    pub fn has_plausible_alpha(&self) -> bool {
        let most = (0..self.pixels).map(|pixel| self.shown(pixel).1).fold(0.0, f64::max);
        (0.25..=1.0).contains(&most)
    }

    pub fn usual_levels(&self) -> Levels {
        let stored = self.values.usual_levels().unwrap_or(Levels::BYTES);
        Levels::new(0.0, (stored.high() / self.stored_per_value).round())
            .unwrap_or(stored)
            .reversed_if(self.is_negative)
    }

    /// Levels that show it better than those of its type, if there are any.
    pub fn stretch(&self) -> Option<Levels> {
        if matches!(self.values, Values::U8(_)) {
            return None;
        }
        let of_pixel = |pixel: usize| self.shown(pixel).0;
        // Steps by the golden ratio, which no row length or pattern keeps time with.
        let scattered = |number: usize| {
            ((number as f64 * 0.618_033_988_749_895).fract() * self.pixels as f64) as usize
        };
        let chosen = (0..self.pixels.min(SAMPLE))
            .map(|number| if self.pixels > SAMPLE { scattered(number) } else { number });
        let levels = Levels::stretch(
            self.values.usual_levels(),
            chosen.flat_map(of_pixel).collect(),
            (0..self.pixels).flat_map(of_pixel),
        );
        levels.map(|found| found.reversed_if(self.is_negative))
    }

    #[inline]
    pub fn color(&self, pixel: usize, levels: Levels) -> Color {
        let (values, opacity) = self.shown(pixel);
        let [red, green, blue] = if self.colors[0] == self.colors[1] {
            [levels.byte(values[0]); 3]
        } else {
            values.map(|value| levels.byte(value))
        };
        Color::rgba(red, green, blue, self.alpha.map_or(255, |_| Levels::UNIT.byte(opacity)))
    }
}
