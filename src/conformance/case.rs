//! One scene to compare.

use std::fmt;

use crate::error::Error;
use crate::scene::{Canvas, Ellipse, Image};

/// What a pixel holds before a candidate draws, so that none can pass for its work.
const UNDRAWN: u32 = 0xdead_beef;

/// Paints what lies below a strip of the canvas, and returns the canvas to draw over that.
type Backdrop = dyn Fn(&Canvas, &mut [u32]) -> Canvas + Send + Sync;

/// Ellipses and a canvas, with a name for the report.
pub struct Case {
    pub(super) name: String,
    pub(super) ellipses: Vec<Ellipse>,
    pub(super) canvas: Canvas,
    /// The data row of each ellipse, if they come from a file.
    pub(crate) rows: Vec<u32>,
    pub(crate) backdrop: Option<Box<Backdrop>>,
    /// What the built-in suite was made from.
    pub(super) seed: Option<u64>,
}

impl Case {
    /// A scene of your own.
    pub fn new(name: impl Into<String>, ellipses: Vec<Ellipse>, canvas: Canvas) -> Self {
        Self { name: name.into(), ellipses, canvas, rows: Vec::new(), backdrop: None, seed: None }
    }

    /// What the report calls it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its ellipses, in order.
    pub fn ellipses(&self) -> &[Ellipse] {
        &self.ellipses
    }

    /// What they are drawn on.
    pub fn canvas(&self) -> &Canvas {
        &self.canvas
    }

    /// The row of each ellipse, counted from 1.
    pub(super) fn all_rows(&self) -> Vec<u32> {
        let row = |index: usize| self.rows.get(index).copied().unwrap_or(index as u32 + 1);
        (0..self.ellipses.len()).map(row).collect()
    }

    /// An image that is ready for a `strip` of the canvas, and the canvas to draw on it.
    pub(crate) fn lay_out(&self, strip: &Canvas) -> Result<(Image, Canvas), Error> {
        let mut image = Image::zeroed(strip)?;
        image.pixels.fill(UNDRAWN);
        let canvas = self.backdrop.as_ref().map_or(*strip, |paint| paint(strip, &mut image.pixels));
        Ok((image, canvas))
    }
}

impl fmt::Debug for Case {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Case").field("name", &self.name).finish_non_exhaustive()
    }
}
