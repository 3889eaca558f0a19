//! The pixels of one ellipse, for callers with a canvas of their own.

use std::cmp::Reverse;
use std::iter::FusedIterator;
use std::ops::Range;

use fearless_simd::{Level, dispatch};

use super::coverage;
use super::run_finder::{BLOCK_ROWS, RunFinder};
use crate::error::InvalidEllipse;
use crate::plan::Shape;
use crate::scene::{Canvas, Ellipse, Mode};
use crate::snap::Snapper;

/// Neighbouring lit pixels in one row, counted from the canvas's first pixel.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Run {
    /// The row.
    pub y: u32,
    /// The columns; never empty.
    pub x: Range<u32>,
}

/// The iterator that [`Ellipse::runs`] returns.
#[derive(Clone, Debug)]
pub struct Runs {
    shape: Option<Shape>,
    /// The runs of the rows in hand, from the last to the first.
    pending: Vec<Run>,
    /// How many rows have been taken in hand.
    rows_done: i32,
}

impl Ellipse {
    /// The pixels that this ellipse lights on `canvas`, from the top down and from left
    /// to right. Runs do not touch, and a row of a whole ellipse has at most two. They are whole
    /// pixels, whatever the canvas's mode and anti-aliasing.
    ///
    /// ```
    /// use ellipsograph::{Canvas, Ellipse};
    ///
    /// let mut rows = [*b"......."; 5];
    /// for run in Ellipse::new(3.0, 2.0, 3.0, 2.0).runs(&Canvas::new(7, 5)?)? {
    ///     rows[run.y as usize][run.x.start as usize..run.x.end as usize].fill(b'#');
    /// }
    /// assert_eq!(&rows[1], b"##...##");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// The ellipse fails [`validate`](Self::validate).
    pub fn runs(&self, canvas: &Canvas) -> Result<Runs, InvalidEllipse> {
        self.validate()?;
        let canvas = &canvas.with_mode(Mode::Count);
        let shape = Snapper::new(canvas)
            .snap(&canvas.seen(self))
            .and_then(|snapped| Shape::new(&snapped, canvas));
        Ok(Runs { shape, pending: Vec::new(), rows_done: 0 })
    }

    /// Whether this valid ellipse covers any sample of a sampled canvas.
    pub(crate) fn covers_any(&self, canvas: &Canvas) -> bool {
        let snapped = Snapper::new(canvas).snap(self);
        let shape = snapped.and_then(|snapped| Shape::new(&snapped, canvas));
        shape.is_some_and(
            |shape| dispatch!(Level::new(), simd => coverage::covers_any(simd, &shape)),
        )
    }
}

impl Iterator for Runs {
    type Item = Run;

    fn next(&mut self) -> Option<Run> {
        let shape = self.shape.as_ref()?;
        while self.pending.is_empty() && self.rows_done < shape.rows.len() as i32 {
            let first_row = shape.rows.start + self.rows_done;
            let rows = first_row..shape.rows.end.min(first_row + BLOCK_ROWS);
            self.rows_done += BLOCK_ROWS;
            // Any width that holds the shape will do, since the indices become columns again.
            let width = shape.columns.end as u32;
            let mut finder = RunFinder::new(width as usize);
            dispatch!(Level::new(), simd => for run in finder.find(simd, shape, &rows, &shape.columns).iter() {
                let y = first_row as u32 + run.start as u32 / width;
                let x = run.start as u32 % width;
                self.pending.push(Run { y, x: x..x + run.len() as u32 });
            });
            self.pending.sort_unstable_by_key(|run| Reverse((run.y, run.x.start)));
            self.pending.dedup_by(|left, right| {
                let touches = (left.y, left.x.end) == (right.y, right.x.start);
                right.x.start = if touches { left.x.start } else { right.x.start };
                touches
            });
        }
        self.pending.pop()
    }
}

impl FusedIterator for Runs {}
