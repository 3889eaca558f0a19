//! Cutting any hairline, at its four switch points, into the arcs that `walk_arcs.wgsl` steps.

use bytemuck::{Pod, Zeroable};

use super::hairlines::{PIECE_STEPS, Walks};
use super::halves;
use super::kernels::{Kernel, Width};
use super::terms::Terms;
use crate::Canvas;
use crate::plan::quarter::{self, HALF, Offset};
use crate::plan::{Chords, Contour, Span, intersect};
use crate::snap::{Conic, UNIT};

pub(super) const MIRRORED: u32 = 256;
pub(super) const TRANSPOSED: u32 = 512;

/// `Arc` in `shaders/walk_arcs.wgsl`, up to its terms.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Arc {
    pub start: u32,
    pub course: u32,
    pub order: u32,
    pub padding: u32,
}

/// The kernel for arcs of this `width`, and the words in each of them.
pub(super) const fn kernel(width: Width, is_crowd: bool) -> (Kernel, usize) {
    (Kernel::WalkArcs { width, is_crowd }, size_of::<Arc>() / 4 + Terms::words(width))
}

/// Adds the pieces of the outline that may be on the canvas.
pub(super) fn plan(conic: &Conic, order: u32, canvas: &Canvas, walks: &mut Walks) {
    let size = [canvas.width() as i32, canvas.height() as i32];
    if let Some([columns, rows]) = Contour::block_of(conic) {
        // With zero terms every midpoint is a tie, so a walk keeps level with the centre.
        let (flags, along) = if conic.syy == 0 { (TRANSPOSED, columns) } else { (0, rows) };
        let side = Side::new(conic, None, flags, order, size);
        return side.cut(intersect(&along, &side.canvas_rows), walks);
    }
    for turn in [0, TRANSPOSED] {
        let chords = Chords::new(&if turn == 0 { *conic } else { conic.transposed() });
        for flags in [turn, turn | MIRRORED] {
            let side = Side::new(conic, Some(chords), flags, order, size);
            side.cut(intersect(&steep_rows(&side.conic), &side.canvas_rows), walks);
        }
    }
}

/// The rows of the right arc: from one region switch to the other, and the first row
/// past each, as far as the curve reaches. A row too many only lights a pixel twice.
fn steep_rows(conic: &Conic) -> Span {
    // The slope is ±1 at (syy ± sxy) / sqrt(sxx + syy ± 2 sxy) from the centre.
    let past_switch = |sxy: i64| match conic.sxx + conic.syy + 2 * sxy {
        0 => i64::from(i32::MAX),
        squared => ((conic.syy + sxy) as f64 / (squared as f64).sqrt()) as i64 + UNIT + 1,
    };
    let switches = [conic.y - past_switch(-conic.sxy), conic.y + past_switch(conic.sxy)];
    let crossed = quarter::within(Offset::sqrt(conic.syy).around(conic.y));
    intersect(&quarter::within(switches.map(quarter::of)), &crossed)
}

/// One arc, turned to be the right side of `conic`, and the canvas turned with it.
struct Side {
    conic: Conic,
    /// `None` for a curve that lights a rectangle.
    chords: Option<Chords>,
    /// The row and the column, in pixels, at which it is furthest right.
    tip: [f64; 2],
    canvas_columns: Span,
    canvas_rows: Span,
    flags: u32,
    order: u32,
}

impl Side {
    /// `chords` are those of the conic when it is transposed but not yet mirrored.
    fn new(
        conic: &Conic,
        mut chords: Option<Chords>,
        flags: u32,
        order: u32,
        [width, height]: [i32; 2],
    ) -> Self {
        let (mut conic, mut canvas_columns, canvas_rows) = if flags & TRANSPOSED == 0 {
            (*conic, 0..width, 0..height)
        } else {
            (conic.transposed(), 0..height, 0..width)
        };
        if flags & MIRRORED != 0 {
            (conic.x, conic.sxy, canvas_columns) =
                (-conic.x, -conic.sxy, 1 - canvas_columns.end..1);
            chords = chords.map(|it| Chords { x: -it.x, shear: -it.shear, ..it });
        }
        let reach = (conic.sxx as f64).sqrt();
        let tip = [conic.y as f64 + conic.sxy as f64 / reach.max(1.0), conic.x as f64 + reach]
            .map(|it| it / UNIT as f64);
        Self { conic, chords, tip, canvas_columns, canvas_rows, flags, order }
    }

    /// About where the arc crosses `row`, in pixels.
    fn column_at(&self, row: i32) -> f64 {
        self.chords.map_or(self.conic.x as f64 / UNIT as f64, |chords| chords.at(2 * row)[1] / 2.0)
    }

    /// Halves `rows` until each piece is short both ways, or off the canvas.
    fn cut(&self, rows: Span, walks: &mut Walks) {
        if rows.is_empty() {
            return;
        }
        let (first, last) = (self.column_at(rows.start), self.column_at(rows.end - 1));
        let holds_tip = rows.len() > 1
            && (f64::from(rows.start)..f64::from(rows.end - 1)).contains(&self.tip[0]);
        let (least, most) =
            (first.min(last), if holds_tip { self.tip[1] } else { first.max(last) });
        if most < f64::from(self.canvas_columns.start - 1)
            || least > f64::from(self.canvas_columns.end)
        {
            return;
        }
        if rows.len() > PIECE_STEPS || most - least > 2.0 * PIECE_STEPS as f64 {
            let middle = rows.start.midpoint(rows.end);
            self.cut(rows.start..middle, walks);
            return self.cut(middle..rows.end, walks);
        }

        // Offset so that the conversion, which cuts towards zero, rounds to nearest.
        let column = (first + 8192.5) as i32 - 8192;
        let start = [i64::from(column) * UNIT - HALF, i64::from(rows.start) * UNIT];
        let terms = if self.chords.is_some() {
            Terms::new(&self.conic, start, UNIT, 0)
        } else {
            Terms::ZERO
        };
        let centre = quarter::of(self.conic.x).clamp(i16::MIN.into(), i16::MAX.into());
        let arc = Arc {
            start: halves(rows.start, column),
            course: halves(rows.len() as i32, centre) | self.flags,
            order: self.order,
            padding: 0,
        };
        let canvas_row =
            if self.flags & TRANSPOSED == 0 { rows.start.midpoint(rows.end) } else { column.abs() };
        terms.append(&arc, walks.arcs(terms.width, canvas_row, rows.len()));
    }
}
