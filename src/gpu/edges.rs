//! The start values and switch points that `walk_edges.wgsl` steps from.

use bytemuck::{Pod, Zeroable};

use super::kernels::{Kernel, Width};
use super::terms::Terms;
use crate::plan::quarter::HALF;
use crate::plan::{Contour, Span, intersect};
use crate::snap::UNIT;

pub(super) const MIRRORED: u32 = 1;
pub(super) const INTERIOR: u32 = 2;
pub(super) const RING: u32 = 4;

/// `Edge` in `shaders/walk_edges.wgsl`, up to its terms.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Edge {
    pub first_run: u32,
    pub start: i32,
    pub tip: i32,
    pub centre_x: i32,
    pub centre_y: i32,
    pub course: u32,
    pub tip_rows: u32,
    pub hollow_rows: u32,
}

/// The kernel for edges of this `width`, and the words in each of them.
pub(super) const fn kernel(width: Width) -> (Kernel, usize) {
    (Kernel::WalkEdges(width), size_of::<Edge>() / 4 + Terms::words(width))
}

/// The words of edges, by the narrowest [`Width`] that can walk them.
#[derive(Default)]
pub(super) struct Edges(pub [Vec<u32>; 3]);

/// A bit for each row of `span` among the 32 from `first_row`.
#[inline]
pub(super) fn row_bits(span: &Span, first_row: i32) -> u32 {
    let before = |row: i32| ((1u64 << (row - first_row).clamp(0, 32)) - 1) as u32;
    before(span.end) & !before(span.start)
}

impl Edges {
    /// Adds both sides of `contour` in up to 32 `rows` of a region `width` pixels wide.
    /// Their runs go to word `first_run` and the one after it.
    pub fn push(
        &mut self,
        contour: &Contour,
        rows: &Span,
        width: i32,
        first_run: u32,
        is_ring: bool,
    ) {
        let top_line = 2 * rows.start - 1;
        let met = intersect(&contour.lines, &(top_line..2 * rows.end));
        let (met_lines, crossings) = if met.is_empty() {
            ([0; 2], [0.0; 2])
        } else {
            (
                [met.start, met.end].map(|line| (line - top_line) as u32),
                contour.chords.at(met.start),
            )
        };
        let is_clipped = contour.columns.start < 0 || contour.columns.end > width;
        let flags = if contour.is_interior { INTERIOR } else { 0 } | if is_ring { RING } else { 0 };

        for (side, is_mirrored) in [true, false].into_iter().enumerate() {
            // Mirrors a position that is counted in `per_pixel` steps a pixel.
            let face = |position: i32, per_pixel: i32| {
                if is_mirrored { per_pixel * (width - 1) - position } else { position }
            };
            let mut conic = contour.conic;
            if is_mirrored {
                (conic.x, conic.sxy) = (i64::from(width - 1) * UNIT - conic.x, -conic.sxy);
            }
            // A guess is enough: the walk settles on the crossing before it uses it.
            let start =
                face(crossings[side] as i32 + i32::from(is_mirrored), 2).clamp(-4, 2 * width + 2);
            let tip = &contour.tips[side];
            let edge = Edge {
                first_run: first_run + side as u32,
                start,
                tip: face(tip.column, 1),
                centre_x: face(contour.centre[0], 4),
                centre_y: contour.centre[1] - 2 * top_line,
                course: u32::from_le_bytes(
                    [
                        rows.len() as u32,
                        met_lines[0],
                        met_lines[1],
                        flags | if is_mirrored { MIRRORED } else { 0 },
                    ]
                    .map(|byte| byte as u8),
                ),
                tip_rows: if contour.is_interior { 0 } else { row_bits(&tip.rows, rows.start) },
                hollow_rows: row_bits(&contour.hollow_rows, rows.start),
            };
            let terms = if met.is_empty() {
                Terms::ZERO
            } else {
                // While the walk waits at the side of the region, it strays from the curve.
                let stray_lines = if is_clipped { met.len() } else { 0 };
                Terms::new(
                    &conic,
                    [start, met.start].map(|half| i64::from(half) * HALF),
                    HALF,
                    stray_lines,
                )
            };
            terms.append(&edge, &mut self.0[terms.width as usize]);
        }
    }

    /// Moves every edge's runs on by `words`.
    pub fn shift_runs(&mut self, words: u32) {
        for (width, edges) in Width::ALL.into_iter().zip(&mut self.0) {
            for edge in edges.chunks_exact_mut(kernel(width).1) {
                edge[std::mem::offset_of!(Edge, first_run) / 4] += words;
            }
        }
    }
}
