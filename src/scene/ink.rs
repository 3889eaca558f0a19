//! What an ellipse does to the pixels it lights.

use super::color::scale;
use crate::{Ellipse, Mode};

/// Every mode is one rule, `new = value + old * keep / 255` with the product taken
/// byte by byte, so the back ends combine pixels without knowing the mode.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Ink {
    pub value: u32,
    pub keep: u8,
}

impl Ink {
    /// The ink of the ellipse at `index` in its scene.
    #[inline]
    pub fn new(ellipse: &Ellipse, index: usize, mode: Mode) -> Self {
        match mode {
            Mode::Color => {
                let color = ellipse.color();
                Self { value: color.to_pixel(), keep: 255 - color.to_rgba()[3] }
            }
            Mode::Label => Self { value: ellipse.label().unwrap_or(index as u32 + 1), keep: 0 },
            Mode::Count => Self { value: 1, keep: 255 },
        }
    }

    /// Opaque ink hides what lies below, and may light a pixel twice without harm.
    #[inline]
    pub fn is_opaque(self) -> bool {
        self.keep == 0
    }

    #[inline]
    pub fn over(self, old: u32) -> u32 {
        self.value.wrapping_add(scale(old, self.keep))
    }
}
