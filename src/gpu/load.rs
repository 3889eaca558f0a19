//! What a batch asks of the GPU, bounded from its records, so that no buffer can overflow.

use std::ops::{Add, BitOr};

use super::layout;
use crate::scene::{Canvas, Mode};

/// The two ways through the shaders.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Route {
    /// Classic outlines, which claim pixels in any order.
    Outlines,
    /// Any ellipses: walked into runs, which claim pixels too if all are opaque hairlines,
    /// and are otherwise combined tile by tile.
    #[default]
    Curves,
}

/// What some ellipse of a batch is. Stages that none needs are left out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Traits(u8);

impl Traits {
    pub const NONE: Self = Self(0);
    /// An outline that is not cut, or a curve that is walked in 64 bits.
    pub const SMALL: Self = Self(1);
    pub const LARGE: Self = Self(2);
    pub const RING: Self = Self(4);
    /// A fill that is as wide as a tile.
    pub const LARGE_FILL: Self = Self(8);
    pub const OPAQUE: Self = Self(16);
    pub const TRANSLUCENT: Self = Self(32);
    /// Anything but a hairline.
    pub const AREA: Self = Self(64);
    /// A curve whose left side is not the mirror image of its right on the grid of samples.
    pub const LOPSIDED: Self = Self(128);
    #[cfg(test)]
    pub const ALL: Self = Self(u8::MAX);

    #[cfg(test)]
    pub fn every() -> impl Iterator<Item = Self> {
        (0..=Self::ALL.0).map(Self)
    }

    /// Whether sampled curves can all be stored as the lengths of chords, in 16 bits.
    pub fn are_mirrored(self) -> bool {
        !self.has(Self::LOPSIDED) && !self.has(Self::LARGE)
    }

    #[inline(always)]
    pub fn when(self, holds: bool) -> Self {
        if holds { self } else { Self::NONE }
    }

    pub fn has(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

impl BitOr for Traits {
    type Output = Self;

    #[inline(always)]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Load {
    pub record_bytes: u64,
    /// Of curves, exactly how many; of outlines, the most arcs.
    pub pieces: u64,
    pub run_bytes: u64,
    /// Of curves, the tiles of their bounding boxes; of outlines, the sum of their radii.
    pub work: u64,
    /// The most pieces in one band.
    pub depth: u64,
    pub traits: Traits,
}

impl Add for Load {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self {
            record_bytes: self.record_bytes + other.record_bytes,
            pieces: self.pieces + other.pieces,
            run_bytes: self.run_bytes + other.run_bytes,
            work: self.work + other.work,
            depth: self.depth + other.depth,
            traits: self.traits | other.traits,
        }
    }
}

/// The size of a `Piece`, and of an `Arc`.
pub(super) const PIECE_BYTES: u64 = 16;

impl Load {
    /// The least depth that any batch may have.
    pub const LEAST_DEPTH: usize = 4096;

    /// The most that one batch may ask on `region`, with buffers of at most `buffer_bytes`.
    /// Any one ellipse fits, and so do the tables.
    pub fn limit(route: Route, region: &Canvas, buffer_bytes: u64) -> Self {
        // Mesa ends an invocation's loops after 65,535 turns. A layer takes up to three, and
        // with samples four more, one for each side of a ring.
        let layers = Self::LEAST_DEPTH as u64 * if region.is_sampled() { 1 } else { 4 };
        Self {
            record_bytes: buffer_bytes.saturating_sub(256).min(16 << 20),
            pieces: match route {
                Route::Outlines => (buffer_bytes / PIECE_BYTES).min(1 << 21),
                // Each also has a bit for every strip across the region.
                Route::Curves => (buffer_bytes / PIECE_BYTES / 8).min(5 << 16),
            },
            run_bytes: buffer_bytes.min(32 << 20),
            // A fraction of a second on a weak GPU, far from any watchdog.
            work: if route == Route::Curves { 1 << 20 } else { 1 << 25 },
            depth: layers * u64::from(most_slices(region)),
            traits: Traits::NONE,
        }
    }

    #[inline(always)]
    #[expect(clippy::needless_bitwise_bool, reason = "it runs for every ellipse")]
    pub fn is_within(&self, limit: &Self) -> bool {
        (self.record_bytes <= limit.record_bytes)
            & (self.pieces <= limit.pieces)
            & (self.run_bytes <= limit.run_bytes)
            & (self.work <= limit.work)
            & (self.depth <= limit.depth)
    }
}

/// Whether the order of the ellipses makes no difference.
pub(super) fn is_sum(region: &Canvas) -> bool {
    matches!(region.mode(), Mode::Count | Mode::Coverage)
}

/// How many workgroups may share a tile: for a sum, enough to keep any GPU busy.
pub(super) fn most_slices(region: &Canvas) -> u32 {
    let [columns, bands] = layout::tiles([region.width(), region.height()]);
    if is_sum(region) { (32_768 / (columns * bands)).clamp(4, 1024) } else { 1 }
}
