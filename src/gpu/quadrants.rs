//! Cutting a classic outline into the pieces that `walk_quadrants.wgsl` steps.

use bytemuck::{Pod, Zeroable};

use super::hairlines::{PIECE_STEPS, Walks};
use super::halves;
use super::kernels::Kernel;
use crate::Canvas;
use crate::plan::{Quadrant, last_column};

pub(super) const STEEP: u32 = 1 << 27;
pub(super) const UPPER: u32 = 1 << 28;

/// The kernel, and the words in each piece.
pub(super) const fn kernel(both_halves: bool, is_crowd: bool) -> (Kernel, usize) {
    (Kernel::WalkQuadrants { both_halves, is_crowd }, size_of::<Piece>() / 4)
}

/// `Piece` in `shaders/walk_quadrants.wgsl`.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Piece {
    pub centre: u32,
    pub radii: u32,
    pub course: u32,
    pub order: u32,
}

/// Adds the pieces of both regions that have a mirror image on the canvas.
#[inline(always)]
pub(super) fn plan(outline: &Quadrant, order: u32, canvas: &Canvas, walks: &mut Walks) {
    let &Quadrant { x: centre_x, y: centre_y, rx, ry } = outline;
    let is_small = rx.max(ry) < PIECE_STEPS as u32;
    let mut push = |row: i32, [a, b]: [u32; 2], [x, y, last_x]: [u32; 3], flags: u32| {
        let piece = Piece {
            centre: halves(centre_x, centre_y),
            radii: halves(a as i32, b as i32),
            course: x | y << 9 | last_x << 18 | flags,
            order,
        };
        let words: [u32; 4] = bytemuck::cast(piece);
        walks.quadrants(is_small, row, (last_x - x) as usize + 1).extend_from_slice(&words);
    };
    let (flat_switch, steep_switch) = (last_column(rx, ry), last_column(ry, rx));
    if is_small {
        // One piece to a region, with both halves in the same band.
        push(centre_y, [rx, ry], [0, ry, flat_switch], 0);
        return push(centre_y, [ry, rx], [0, rx, steep_switch], STEEP);
    }
    for ([a, b], switch, steep) in [([rx, ry], flat_switch, 0), ([ry, rx], steep_switch, STEEP)] {
        for x in (0..=switch).step_by(PIECE_STEPS) {
            let (y, last_x) = (nearest_row(a, b, x), switch.min(x + PIECE_STEPS as u32 - 1));
            // The least and the greatest distance from the centre, on each axis.
            let (along, across) = ([x, last_x], [y.saturating_sub(last_x - x), y]);
            let [columns, rows] = if steep == 0 { [along, across] } else { [across, along] };
            if mirror_images(centre_x, columns, canvas.width()) == [false; 2] {
                continue;
            }
            let [upper, lower] = mirror_images(centre_y, rows, canvas.height());
            let middle = rows[0].midpoint(rows[1]) as i32;
            if upper {
                push(centre_y - middle, [a, b], [x, y, last_x], steep | UPPER);
            }
            if lower {
                push(centre_y + middle, [a, b], [x, y, last_x], steep);
            }
        }
    }
}

/// Whether any pixel from `near` to `far` before `centre`, and after it, is within `0..side`.
#[inline(always)]
fn mirror_images(centre: i32, [near, far]: [u32; 2], side: u32) -> [bool; 2] {
    let (near, far, side) = (near as i32, far as i32, side as i32);
    [centre - near >= 0 && centre - far < side, centre + far >= 0 && centre + near < side]
}

/// A walk's start value: the row nearest to the curve in column `x`, at most `a`.
///
/// Up to [`Quadrant::MAX_RADIUS`] the curve never passes within 10^-10 of a midpoint,
/// which is far more than these operations can be off by.
#[inline]
fn nearest_row(a: u32, b: u32, x: u32) -> u32 {
    if x == 0 {
        return b;
    }
    (f64::from(b) * f64::from(a * a - x * x).sqrt() / f64::from(a) + 0.5) as u32
}
