//! A mask, which needs neither order nor ink, so that each ellipse is drawn as soon as it is planned.

use fearless_simd::{Level, dispatch};

use super::brush::mark_runs;
use super::routes::Route;
use super::run_finder::RunFinder;
use super::run_list::MOST_ROWS;
use crate::plan::Shape;
use crate::scene::{Canvas, Selection};
use crate::snap::Snapper;

/// Stores `value` wherever the valid ellipses of `selection` light the plain `canvas`, and 0
/// elsewhere. It works on one thread, and skips nothing that is hidden.
pub fn draw(level: Level, selection: &Selection<'_>, canvas: &Canvas, mask: &mut [u8], value: u8) {
    Route::Mask.note();
    mask.fill(0);
    let (snapper, width) = (Snapper::new(canvas), canvas.width() as usize);
    let mut finder = RunFinder::new(width);
    dispatch!(level, simd => selection.all(0..selection.len(), #[inline(always)] |ellipse, _| {
        if let Some(snapped) = snapper.snap(ellipse)
            && let Some(shape) = Shape::new(&snapped, canvas)
        {
            for top in shape.rows.clone().step_by(MOST_ROWS) {
                let rows = top..top + MOST_ROWS as i32;
                let runs = finder.find(simd, &shape, &rows, &shape.columns).iter();
                mark_runs(simd, &mut mask[top as usize * width..], runs, value);
            }
        }
        true
    }));
}
