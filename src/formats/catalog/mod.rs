//! What was read from a file.

#[cfg(feature = "pictures")]
mod calibration;
#[cfg(feature = "cli")]
mod framing;

use super::options::Format;
use crate::message::Warning;
use crate::scene::Ellipse;
pub use crate::scene::Given;
use crate::{Error, Job};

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
    /// Each group's cell in the column that it is grouped by. That is its name, unless several pictures
    /// share one: their `group_names` then start with a folder that tells them apart, such as a subset.
    pub group_values: Vec<String>,
    /// Each of [`Options::group_columns`](super::Options::group_columns) that has any value, with its
    /// cell in each group.
    pub group_columns: Vec<(String, Vec<String>)>,
    /// A column that tells groups of one value apart.
    pub(crate) twins_differ_in: &'static str,
    /// The width and height that the file states for the picture of each group, or without groups
    /// for its one picture. It is empty for a format that states none.
    pub sizes: Vec<Option<(u32, u32)>>,
    /// The text of each label, from label 1; empty without [`Options::label_by`](super::Options::label_by).
    pub classes: Vec<String>,
    /// What [`Options::color_by`](super::Options::color_by) found in each ellipse's row.
    #[cfg_attr(
        not(feature = "viewer"),
        allow(dead_code, reason = "only the viewer tells a row's value")
    )]
    pub(crate) color_values: super::palette::ColorValues,
    /// The format that was applied; `None` if nothing was read.
    pub format: Option<Format>,
    /// The columns and the convention that were applied, for the user to check.
    pub summary: String,
    /// One for each cause, and none for a clean file.
    pub warnings: Vec<Warning>,
    /// For DS9's regions that were read for any mode: each ellipse's part in its region, which
    /// [`compose`](super::compose) takes.
    pub roles: Vec<super::Role>,
}

impl Catalog {
    /// A job that draws the ellipses, and names each by its row.
    ///
    /// # Errors
    /// An ellipse was made invalid after reading.
    pub fn job(&self) -> Result<Job<'_>, Error> {
        let has_holes = self.format == Some(Format::Ds9);
        Ok(Job::new(&self.ellipses)?.with_rows(&self.rows).with_holes(has_holes))
    }

    /// For each group, the indices of its ellipses in order.
    pub fn members(&self) -> Vec<Vec<u32>> {
        let mut members = vec![Vec::new(); self.group_names.len()];
        for (index, &group) in (0..).zip(&self.groups) {
            members[group as usize].push(index);
        }
        members
    }

    /// The data row of the ellipse at `index`. A built-in scene has none but its order.
    #[cfg(feature = "cli")]
    pub(crate) fn row(&self, index: usize) -> u32 {
        self.rows.get(index).copied().unwrap_or(index as u32 + 1)
    }
}
