//! A mask, which needs neither order nor ink, so that each ellipse is drawn as soon as it is planned.

use fearless_simd::{Level, dispatch};

use super::block::PartBlock;
use super::rows::BLOCK_ROWS;
use crate::plan::Shape;
use crate::scene::{Canvas, Ellipse};
use crate::snap::Snapper;

/// A run of up to this many pixels takes one load and one store.
const SHORT: usize = 32;

/// Sets what valid `ellipses` light in `mask`, which has the size of the plain `canvas`. It works on
/// one thread, and skips nothing that is hidden.
pub fn add_to_mask(ellipses: &[Ellipse], canvas: &Canvas, mask: &mut [bool]) {
    let (snapper, width) = (Snapper::new(canvas), canvas.width() as usize);
    let mut block = PartBlock::default();
    dispatch!(Level::new(), simd => for ellipse in ellipses {
        let Some(snapped) = snapper.snap(ellipse) else { continue };
        let Some((shape, arc)) = Shape::new(&snapped, canvas) else { continue };
        for first_row in shape.rows.clone().step_by(BLOCK_ROWS as usize) {
            block.fill_with_any(simd, &shape, arc.as_ref(), first_row);
            let rows = first_row as usize..shape.rows.end.min(first_row + BLOCK_ROWS) as usize;
            for (starts, ends) in block.starts.iter().zip(&block.ends).take(block.len) {
                for ((row, &start), &end) in rows.clone().zip(starts).zip(ends) {
                    set_first(&mut mask[row * width + start as usize..], (end - start) as usize);
                }
            }
        }
    });
}

#[inline(always)]
fn set_first(pixels: &mut [bool], count: usize) {
    static EDGE: [[bool; SHORT]; 2] = [[true; SHORT], [false; SHORT]];
    match pixels.first_chunk_mut::<SHORT>() {
        Some(pixels) if count <= SHORT => {
            let run = &EDGE.as_flattened()[SHORT - count..][..SHORT];
            pixels.iter_mut().zip(run).for_each(|(pixel, is_lit)| *pixel |= is_lit);
        }
        _ => pixels[..count].fill(true),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Backend, Mode, Paint, Renderer};

    #[test]
    fn it_holds_the_pixels_that_the_reference_counts() {
        let rng = &mut fastrand::Rng::with_seed(1);
        let canvas = Canvas::new(90, 50).unwrap().with_origin(-7, 11).with_mode(Mode::Count);
        let mut reference = Renderer::new(Backend::Reference).unwrap();
        for _ in 0..5000 {
            let next = |_| {
                let (radius, grid) = ([2, 12, 70][rng.usize(..3)], [1, 2, 256][rng.usize(..3)]);
                let [x, y, rx, ry, angle, start, end] = [100, 70, radius, radius, 2, 360, 360]
                    .map(|most| f64::from(rng.u32(..most * grid)) / f64::from(grid));
                let whole = Ellipse::new(x - 10.0, y, rx, ry)
                    .with_angle(90.0 * angle)
                    .with_paint([Paint::Outline, Paint::Fill, Paint::Interior][rng.usize(..3)])
                    .with_width(rng.u32(1..4));
                if rng.bool() { whole } else { whole.with_arc(start, end) }
            };
            let ellipses = [0, 1].map(next);
            let mut mask = vec![false; 90 * 50];
            add_to_mask(&ellipses, &canvas, &mut mask);
            let counts = reference.render(&ellipses, &canvas).unwrap();
            assert!(counts.pixels().iter().map(|&count| count > 0).eq(mask), "{ellipses:?}");
        }
    }
}
