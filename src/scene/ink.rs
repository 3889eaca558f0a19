//! What an ellipse does to the pixels it lights.

use super::color::scale;
use super::{Color, Ellipse, Mode};

/// The rule that turns a pixel's old value into its new one. Back ends apply it without knowing
/// the mode.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ink {
    /// Stores a label or an opaque colour.
    Replace(u32),
    /// Puts a premultiplied colour over the old one.
    Blend(u32),
    /// Adds one.
    Count,
    /// Adds so many samples, and stops at `u32::MAX`.
    Cover(u32),
}

impl Ink {
    /// The ink of the ellipse at `index` in its scene, for a pixel that it covers whole.
    #[inline]
    pub fn new(ellipse: &Ellipse, index: usize, mode: Mode) -> Self {
        match mode {
            Mode::Color => Self::of_color(ellipse.color()),
            Mode::Label => Self::Replace(ellipse.label().unwrap_or(index as u32 + 1)),
            Mode::Count => Self::Count,
            Mode::Coverage => Self::Cover(256),
        }
    }

    #[inline]
    pub fn of_color(color: Color) -> Self {
        let pixel = color.to_pixel();
        if color.to_rgba()[3] == u8::MAX { Self::Replace(pixel) } else { Self::Blend(pixel) }
    }

    /// Opaque ink hides what lies below, and may light a pixel twice without harm.
    #[inline]
    pub fn is_opaque(self) -> bool {
        matches!(self, Self::Replace(_))
    }

    /// What it leaves in a pixel that held zero.
    #[inline]
    pub fn value(self) -> u32 {
        match self {
            Self::Replace(value) | Self::Blend(value) | Self::Cover(value) => value,
            Self::Count => 1,
        }
    }

    #[inline]
    pub fn over(self, old: u32) -> u32 {
        match self {
            Self::Replace(value) => value,
            Self::Blend(color) => color + scale(old, !(color >> 24) as u8),
            Self::Count => old.wrapping_add(1),
            Self::Cover(samples) => old.saturating_add(samples),
        }
    }
}

/// The ink of a [sampled](super::Canvas::is_sampled) canvas, which is as strong as the
/// share of a pixel's 256 samples that it covers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SmoothInk {
    Color(Color),
    Coverage,
}

impl SmoothInk {
    #[inline]
    pub fn new(color: Color, mode: Mode) -> Self {
        if mode == Mode::Color { Self::Color(color) } else { Self::Coverage }
    }

    /// The ink of a pixel that has this many `samples` covered.
    #[inline]
    pub fn at(self, samples: u32) -> Ink {
        let Self::Color(color) = self else { return Ink::Cover(samples) };
        let [red, green, blue, alpha] = color.to_rgba();
        let alpha = (u32::from(alpha) * samples + 128) >> 8;
        Ink::of_color(Color::rgba(red, green, blue, alpha as u8))
    }
}
