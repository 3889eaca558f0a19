//! What a batch asks of the GPU, bounded from its records, so that no buffer can overflow and no
//! submit comes near a driver's watchdog.

use std::ops::{Add, BitOr};

use super::layout;
use crate::scene::{Canvas, Mode};

/// The size of an item of any buffer but `tables`: a cell, a leg, a piece, a four of runs, a layer
/// or a mask.
pub(super) const ITEM_BYTES: u64 = 16;

/// What some ellipse of a batch is. Stages that none needs are left out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Traits(u16);

impl Traits {
    pub const NONE: Self = Self(0);
    /// A curve whose decision variable fits 64 bits, and one whose does not.
    pub const NARROW: Self = Self(1);
    pub const WIDE: Self = Self(2);
    pub const RING: Self = Self(4);
    /// An opaque fill that is as wide as a tile.
    pub const HIDES: Self = Self(8);
    /// A curve that claims its pixels: in a plain frame, an opaque hairline or a small opaque fill.
    pub const CLAIMS: Self = Self(16);
    /// Any other curve, by its ink.
    pub const OPAQUE: Self = Self(32);
    pub const TRANSLUCENT: Self = Self(64);
    pub const STAMPED: Self = Self(128);
    /// An arc or a sector of a curve, and an arc of a classic outline.
    pub const PART: Self = Self(256);
    pub const CLASSIC_ARC: Self = Self(512);

    #[cfg(test)]
    pub fn every() -> impl Iterator<Item = Self> {
        (0..1024).map(Self)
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

/// Defines [`Load`], whose amounts all add up and all have a limit.
macro_rules! load {
    ($($(#[$doc:meta])* $amount:ident,)+) => {
        #[derive(Clone, Copy, Debug, Default)]
        pub(super) struct Load {
            $($(#[$doc])* pub $amount: u32,)+
            pub traits: Traits,
        }

        impl Add for Load {
            type Output = Self;

            #[inline(always)]
            fn add(self, other: Self) -> Self {
                Self { $($amount: self.$amount + other.$amount,)+ traits: self.traits | other.traits }
            }
        }

        impl Load {
            /// Whether `more` can be added within `limit`. An amount that is zero for a whole kind
            /// of record costs nothing to check.
            #[inline(always)]
            pub fn has_room_for(&self, more: &Self, limit: &Self) -> bool {
                $(((more.$amount == 0) | (self.$amount + more.$amount <= limit.$amount)))&+
            }
        }
    };
}

load! {
    /// Exactly how many cells its records take, and how many pieces they make.
    cells,
    pieces,
    /// The most legs of classic outlines.
    legs,
    /// About how many fours of pixels are claimed, each once for every ellipse that claims some of it.
    claimed_fours,
    /// The most fours of words of runs.
    runs,
    /// The most layers, and the most masks that are not a stamp's.
    layers,
    masks,
    /// The GPU's time, in units of about one pixel of a classic outline's radius.
    work,
    /// The most pieces in one band that make no claims.
    depth,
}

impl Load {
    /// The [`work`](Self::work) of a tile that an ellipse reaches, and of one mask.
    pub const TILE_WORK: u32 = 32;
    pub const MASK_WORK: u32 = 4;

    /// The most that one batch may ask on `crop`, with buffers of at most `buffer_bytes`.
    /// Any one ellipse fits, and so do the tables.
    pub fn limit(crop: &Canvas, buffer_bytes: u64) -> Self {
        let items = (buffer_bytes / ITEM_BYTES).min(1 << 24) as u32;
        Self {
            cells: (items - 16).min(1 << 20),
            // Each also has a bit for every strip across the crop.
            pieces: (items / 8).min(5 << 16),
            legs: items.min(1 << 21),
            // Claims take no room in a batch, and the limit on `work` is reached first.
            claimed_fours: 1 << 30,
            runs: (items / 4 * 3).min(1 << 21),
            layers: (items / 4).min(1 << 20),
            masks: (items / 2).min(1 << 22),
            // A fraction of a second on a weak GPU.
            work: 1 << 25,
            // Mesa ends an invocation's loops after 65,535 turns, and a piece takes up to three.
            // Passing over claims takes a turn for 32 of them. Coverage takes a turn for 32 pieces.
            depth: 16_384 * if crop.mode() == Mode::Coverage { 32 } else { most_slices(crop) },
            traits: Traits::NONE,
        }
    }
}

/// How many workgroups may share a tile: for counts, enough to keep any GPU busy.
pub(super) fn most_slices(crop: &Canvas) -> u32 {
    let [columns, bands] = layout::tiles([crop.width(), crop.height()]);
    if crop.mode() == Mode::Count { (32_768 / (columns * bands)).clamp(4, 1024) } else { 1 }
}
