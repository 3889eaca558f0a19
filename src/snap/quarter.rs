//! Positions along a row or column, known just well enough to round them exactly.
//!
//! A quarter is a position in quarter pixels. An even one is exact: a pixel centre, or
//! the point halfway between two. An odd one stands for everything strictly between its
//! neighbours. `shaders/stages/walk_edges.wgsl` and `cpu::rows` round them as this module does.

use super::{SAMPLE_OFFSET, SAMPLE_STEP, Span, UNIT, product, round_even};

/// Units in half a pixel.
pub(crate) const HALF: i64 = UNIT / 2;

/// A distance in half units; like a quarter, it is odd if it is not exact.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Offset(i64);

impl Offset {
    pub const ZERO: Self = Self(0);

    /// The square root of less than 2^53 square units.
    #[inline]
    pub fn sqrt(square: i64) -> Self {
        let nearest = round_even((square as f64).sqrt());
        Self(2 * nearest + (square - nearest * nearest).signum())
    }

    #[inline]
    pub fn from_half_units(half_units: i64) -> Self {
        Self(half_units)
    }

    #[inline]
    pub fn half_units(self) -> i32 {
        self.0 as i32
    }

    /// The whole units in a distance that is not negative.
    #[inline]
    pub fn floor(self) -> i64 {
        self.0 >> 1
    }

    /// The samples that are at most this far from `centre`, which is in units.
    #[inline]
    pub fn samples_around(self, centre: i64) -> Span {
        let [before, last] = [-self.floor() - 1, self.floor()]
            .map(|distance| (centre + distance + SAMPLE_OFFSET).div_euclid(SAMPLE_STEP) as i32);
        before + 1..last + 1
    }

    /// `numerator / sqrt(square)`, for a positive `square`.
    #[inline]
    pub fn over_sqrt(numerator: i64, square: i64) -> Self {
        let nearest = round_even(numerator.abs() as f64 / (square as f64).sqrt());
        let excess = product(numerator, numerator) - product(nearest * nearest, square);
        Self(numerator.signum() * (2 * nearest + excess.signum() as i64))
    }

    /// The quarters this far before and after `centre`, which is in units.
    #[inline]
    pub fn around(self, centre: i64) -> [i32; 2] {
        [2 * centre - self.0, 2 * centre + self.0].map(|half_units| {
            let is_inexact = half_units % (2 * HALF) != 0;
            2 * half_units.div_euclid(2 * HALF) as i32 + i32::from(is_inexact)
        })
    }
}

/// The quarter of a position in units.
#[inline]
pub(crate) fn of(units: i64) -> i32 {
    Offset::ZERO.around(units)[0]
}

/// The pixels whose centres lie from `first` to `last`.
#[inline]
pub(crate) fn within([first, last]: [i32; 2]) -> Span {
    (first + 3) >> 2..(last >> 2) + 1
}

/// The pixels from the one nearest to `first` to the one nearest to `last`.
/// A tie goes towards `centre`, and both ways at the centre itself.
#[inline]
pub(crate) fn nearest([first, last]: [i32; 2], centre: i32) -> Span {
    (first + 1 + i32::from(first < centre)) >> 2..((last + 2 - i32::from(last > centre)) >> 2) + 1
}

/// The pixels that hold some of `samples`.
#[inline]
pub(crate) fn pixels_of(samples: &Span) -> Span {
    if samples.is_empty() { 0..0 } else { samples.start >> 4..(samples.end + 15) >> 4 }
}
