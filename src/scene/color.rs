//! Colours, and their form as pixels.

/// An 8-bit colour with straight (not premultiplied) alpha.
///
/// ```
/// use ellipsograph::Color;
///
/// let glass = Color::rgba(255, 0, 0, 128);
/// assert_eq!(glass.to_pixel().to_le_bytes(), [128, 0, 0, 128]);
/// assert_eq!(Color::from_pixel(glass.to_pixel()), glass);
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

/// Multiplies each byte of `pixel` by `factor / 255`, rounding to nearest.
#[inline]
pub(super) fn scale(pixel: u32, factor: u8) -> u32 {
    let scaled = |byte| ((u32::from(byte) * u32::from(factor) + 127) / 255) as u8;
    u32::from_le_bytes(pixel.to_le_bytes().map(scaled))
}
