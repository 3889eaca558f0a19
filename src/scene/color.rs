//! Colours, and their form as pixels.

use std::fmt;
use std::str::FromStr;

use super::ParseError;

/// An 8-bit colour with straight (not premultiplied) alpha. It parses from any CSS colour, and
/// prints as `#rrggbb`, or as `#rrggbbaa` if it is not opaque.
///
/// ```
/// use ellipsograph::Color;
///
/// let glass = Color::rgba(255, 0, 0, 128);
/// assert_eq!(glass.to_pixel().to_le_bytes(), [128, 0, 0, 128]);
/// assert_eq!(Color::from_pixel(glass.to_pixel()), glass);
/// assert_eq!(glass.to_string().parse(), Ok(glass));
/// assert_eq!("teal".parse(), Ok(Color::rgb(0, 128, 128)));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Color([u8; 4]);

impl Color {
    /// Opaque black.
    pub const BLACK: Self = Self::rgb(0, 0, 0);
    /// Opaque white.
    pub const WHITE: Self = Self::rgb(255, 255, 255);
    /// No colour at all.
    pub const TRANSPARENT: Self = Self::rgba(0, 0, 0, 0);

    /// An opaque colour.
    pub const fn rgb(red: u8, green: u8, blue: u8) -> Self {
        Self([red, green, blue, 255])
    }

    /// A colour whose `alpha` runs from 0 (invisible) to 255 (opaque).
    pub const fn rgba(red: u8, green: u8, blue: u8, alpha: u8) -> Self {
        Self([red, green, blue, alpha])
    }

    /// Red, green, blue and alpha.
    pub const fn to_rgba(self) -> [u8; 4] {
        self.0
    }

    /// The colour as a pixel of [`Mode::Color`](crate::Mode::Color): premultiplied,
    /// with red in the lowest byte and alpha in the highest.
    #[inline]
    pub fn to_pixel(self) -> u32 {
        let [red, green, blue, alpha] = self.0;
        let opaque = u32::from_le_bytes([red, green, blue, 255]);
        if alpha == 255 { opaque } else { scale(opaque, alpha) }
    }

    /// The colour of a premultiplied pixel, rounded to nearest.
    #[inline]
    pub fn from_pixel(pixel: u32) -> Self {
        let [red, green, blue, alpha] = pixel.to_le_bytes();
        match u32::from(alpha) {
            0 => Self::TRANSPARENT,
            255 => Self::rgb(red, green, blue),
            cover => {
                let straight =
                    |value| ((u32::from(value) * 255 + cover / 2) / cover).min(255) as u8;
                Self::rgba(straight(red), straight(green), straight(blue), alpha)
            }
        }
    }
}

impl fmt::Display for Color {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let digits = format!("#{:08x}", u32::from_be_bytes(self.0));
        formatter.pad(if self.0[3] == u8::MAX { &digits[..7] } else { &digits })
    }
}

impl FromStr for Color {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        // Most colours in a long table are of this form, which the general parser is slow at.
        if let Some(digits) =
            text.strip_prefix('#').filter(|digits| digits.len() == 6 && !digits.starts_with('+'))
            && let Ok(value) = u32::from_str_radix(digits, 16)
        {
            let [_, red, green, blue] = value.to_be_bytes();
            return Ok(Self::rgb(red, green, blue));
        }
        // The parser takes hex digits without a `#`, which would make colours of "bad" and "123".
        let is_bare_hex = text.trim().bytes().all(|byte| byte.is_ascii_hexdigit());
        match csscolorparser::parse(text) {
            Ok(color) if !is_bare_hex => Ok(Self(color.to_rgba8())),
            _ => Err(ParseError::new(
                "colour",
                text,
                "use a CSS colour such as red or #ff000080".to_owned(),
            )),
        }
    }
}

/// Multiplies each byte of `pixel` by `factor / 255`, rounding to nearest.
#[inline]
pub(super) fn scale(pixel: u32, factor: u8) -> u32 {
    // Each byte gets 16 bits of one product. Adding a 256th of it turns division by 256 into that by 255.
    const BYTES: u64 = 0x00ff_00ff_00ff_00ff;
    let spread = (u64::from(pixel) | u64::from(pixel) << 24) & BYTES;
    let products = spread * u64::from(factor) + 0x0080_0080_0080_0080;
    let scaled = (products + (products >> 8 & BYTES)) >> 8 & BYTES;
    (scaled | scaled >> 24) as u32
}

#[cfg(test)]
mod tests {
    #[test]
    fn scaling_rounds_every_byte_to_nearest() {
        for (byte, factor) in (0..=u16::MAX).map(u16::to_le_bytes).map(<(u8, u8)>::from) {
            let bytes = [byte, !byte, byte ^ 0x55, byte.reverse_bits()];
            let rounded =
                bytes.map(|own| (f64::from(own) * f64::from(factor) / 255.0).round() as u8);
            assert_eq!(super::scale(u32::from_le_bytes(bytes), factor).to_le_bytes(), rounded);
        }
    }
}
