//! Finding the work that later, opaque fills would hide.

use super::{Span, cells_touched, cells_within};

/// The cells of one band that are hidden, filled in from the last ellipse to the first.
pub(crate) struct Occlusion {
    hidden: Vec<bool>,
    open_cells: usize,
    cell_width: i32,
    canvas_width: i32,
}

impl Occlusion {
    pub fn new(canvas_width: i32, cell_width: i32) -> Self {
        let cells = cells_touched(&(0..canvas_width), cell_width).len();
        Self { hidden: vec![false; cells], open_cells: cells, cell_width, canvas_width }
    }

    /// Whether nothing earlier in the scene can show anywhere in the band.
    #[inline]
    pub fn is_total(&self) -> bool {
        self.open_cells == 0
    }

    /// The cells that hold some of `columns` and are not hidden.
    #[inline]
    pub fn open_cells(&self, columns: &Span) -> impl DoubleEndedIterator<Item = i32> {
        cells_touched(columns, self.cell_width).filter(|&cell| !self.hidden[cell as usize])
    }

    /// Records that `columns` are opaque in every row of the band.
    #[inline]
    pub fn hide(&mut self, columns: &Span) {
        for cell in cells_within(columns, self.cell_width, self.canvas_width) {
            let was_hidden = std::mem::replace(&mut self.hidden[cell as usize], true);
            self.open_cells -= usize::from(!was_hidden);
        }
    }
}
