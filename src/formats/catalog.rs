//! What was read from a file.

use super::options::Format;
use crate::message::Warning;
use crate::scene::Ellipse;

/// A file's ellipses, all valid and in its order, and what its reader had to say.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Catalog {
    /// Each has a label: its own, or else its row's number.
    pub ellipses: Vec<Ellipse>,
    /// Each ellipse's data row, from 1. A row keeps its number when others are skipped.
    pub rows: Vec<u32>,
    /// What each row said of its style; empty without
    /// [`Options::is_for_any_mode`](super::Options::is_for_any_mode).
    pub given: Vec<Given>,
    /// Each ellipse's index in `group_names`; empty without [`Options::group_by`](super::Options::group_by).
    pub groups: Vec<u32>,
    /// In order of first appearance. A picture that a file lists is a group even without an ellipse.
    pub group_names: Vec<String>,
    /// The width and height that the file states for the picture of each group, or without groups
    /// for its one picture. It is empty for a format that states none.
    pub sizes: Vec<Option<(u32, u32)>>,
    /// The text of each label, from label 1; empty without [`Options::label_by`](super::Options::label_by).
    pub classes: Vec<String>,
    /// The format that was applied; `None` if nothing was read.
    pub format: Option<Format>,
    /// The columns and the convention that were applied, for the user to check.
    pub summary: String,
    /// One for each cause, and none for a clean file.
    pub warnings: Vec<Warning>,
    /// For DS9's regions with `is_for_any_mode`: each ellipse's part in its region, as bits.
    pub(crate) roles: Vec<u8>,
}

/// Which of its style an ellipse has from its row, and not from the options.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Given {
    /// Its colour, by a column of colours or by `color_by`.
    pub color: bool,
    /// Its paint.
    pub paint: bool,
    /// Its outline's width.
    pub width: bool,
}

impl Catalog {
    /// The data row of the ellipse at `index`. A built-in scene has none but its order.
    pub(crate) fn row(&self, index: usize) -> u32 {
        self.rows.get(index).copied().unwrap_or(index as u32 + 1)
    }

    /// Whether some ellipses are there to clear others, as in a mask of DS9's annuli.
    pub(crate) fn has_holes(&self) -> bool {
        self.format == Some(Format::Ds9)
    }
}

/// The bits of `Role` in `python/ellipsograph/_regions.py`, for each ellipse of DS9's regions.
#[cfg(feature = "cli")]
pub fn roles(catalog: &Catalog) -> &[u8] {
    &catalog.roles
}
