//! A mask, which needs neither order nor ink, so that each ellipse is drawn as soon as it is planned.

use fearless_simd::{Level, dispatch};

use super::block::Block;
use super::brush::mark_run;
use super::routes::Route;
use crate::plan::Shape;
use crate::scene::{Canvas, Ellipse};
use crate::snap::Snapper;

/// Stores `value` wherever valid `ellipses` light `mask`, which has the size of the plain `canvas`.
/// It works on one thread, and skips nothing that is hidden.
pub fn add_to_mask(ellipses: &[Ellipse], canvas: &Canvas, mask: &mut [u8], value: u8) {
    draw(Level::new(), ellipses, canvas, mask, value);
}

pub(super) fn draw(
    level: Level,
    ellipses: &[Ellipse],
    canvas: &Canvas,
    mask: &mut [u8],
    value: u8,
) {
    Route::Mask.note();
    let (snapper, width) = (Snapper::new(canvas), canvas.width() as usize);
    let mut block = Block::default();
    dispatch!(level, simd => for ellipse in ellipses {
        let Some(snapped) = snapper.snap(ellipse) else { continue };
        let Some(shape) = Shape::new(&snapped, canvas) else { continue };
        block.for_each_run(simd, &shape, shape.rows.clone(), &shape.columns, #[inline(always)] |row, run| {
            mark_run(simd, &mut mask[row as usize * width..], run, value);
        });
    });
}
