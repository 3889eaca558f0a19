//! The start values and switch points that `walk_edges.wgsl` steps from.

use bytemuck::{Pod, Zeroable};

use super::halves;
use super::kernels::Kernel;
use crate::plan::quarter::HALF;
use crate::plan::{Contour, Span, intersect};
use crate::snap::{Conic, UNIT, product};

pub(super) const MIRRORED: u32 = 1;
pub(super) const INTERIOR: u32 = 2;
pub(super) const RING: u32 = 4;

/// `Edge` in `shaders/walk_edges.wgsl`.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Edge {
    pub first_run: u32,
    pub start_and_tip: u32,
    pub centre: u32,
    pub course: u32,
    pub tip_rows: u32,
    pub hollow_rows: u32,
}

/// The kernel for each integer width: 1, 2 and 4 words.
pub(super) const KERNELS: [Kernel; 3] =
    [Kernel::WalkEdges32, Kernel::WalkEdges64, Kernel::WalkEdges128];
/// The fields of `Terms` in the shader.
pub(super) const TERMS: usize = 6;
/// The most that one edge uploads to one buffer.
pub(super) const MAX_BYTES: usize = TERMS * size_of::<i128>();

/// Edges that share an integer width.
#[derive(Default)]
pub(super) struct EdgeList {
    pub edges: Vec<Edge>,
    /// The words of each edge's `Terms`.
    pub start_values: Vec<u32>,
}

/// Edges, sorted by the narrowest of [`KERNELS`] that can walk them.
#[derive(Default)]
pub(super) struct Edges(pub [EdgeList; 3]);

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
                start_and_tip: halves(start, face(tip.column, 1).clamp(-1, width)),
                centre: halves(
                    face(contour.centre[0], 4).clamp(-16, 4 * width + 16),
                    (contour.centre[1] - 2 * top_line).clamp(-1, 255),
                ),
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
            if met.is_empty() {
                self.push_edge::<1>(edge, [0; TERMS]);
                continue;
            }
            let (terms, bits) = start_values(&conic, start, &met, is_clipped);
            match bits {
                ..=32 => self.push_edge::<1>(edge, terms),
                33..=64 => self.push_edge::<2>(edge, terms),
                _ => self.push_edge::<4>(edge, terms),
            }
        }
    }

    #[inline]
    fn push_edge<const WORDS: usize>(&mut self, edge: Edge, terms: [i128; TERMS]) {
        let list = &mut self.0[WORDS.ilog2() as usize];
        let words = terms
            .map(|term| std::array::from_fn::<_, WORDS, _>(|word| (term >> (32 * word)) as u32));
        list.edges.push(edge);
        list.start_values.extend_from_slice(words.as_flattened());
    }
}

/// The shader's `Terms` at half pixel `start` of the first of `lines`, and the bits,
/// sign included, that a walk down those lines needs.
#[inline]
fn start_values(conic: &Conic, start: i32, lines: &Span, is_clipped: bool) -> ([i128; TERMS], u32) {
    let x = i64::from(start) * HALF - conic.x;
    let y = i64::from(lines.start) * HALF - conic.y;
    let value = conic.decision(x, y);
    let differences = [
        conic.slope_x(x, y) * i128::from(2 * HALF),
        conic.transposed().slope_x(y, x) * i128::from(2 * HALF),
        product(conic.syy, HALF * HALF),
        product(conic.sxy, -2 * HALF * HALF),
        product(conic.sxx, HALF * HALF),
    ];
    // Every step adds a multiple of this power of two, so the bits below it can go.
    // One stays, and is set if any of them was, to keep zero apart from nearly zero.
    let shift = differences.iter().fold(0, |bits, term| bits | term).trailing_zeros() - 1;
    let sticky = i128::from(value.trailing_zeros() < shift);
    let [dx, dy, dxx, dxy, dyy] = differences.map(|term| term >> shift);
    let value = value >> shift | sticky;

    // The walk stays within two steps of the curve's bounding box, or of its start.
    let reach =
        |square: i64, start: i64| ((square as f64).sqrt() as i64).max(start.abs()) + 3 * HALF;
    let (reach_x, reach_y) = (reach(conic.sxx, x), reach(conic.syy, y));
    let step_x = product(conic.syy, reach_x) + product(conic.sxy.abs(), reach_y);
    let step_y = product(conic.sxx, reach_y) + product(conic.sxy.abs(), reach_x);
    // On the curve F is never more than a step or two from zero. While the walk waits
    // at the side of the region, F can gain a step on every line.
    let steps_y = if is_clipped { 2 + lines.len() as i128 } else { 2 };
    let growth = (2 * step_x + steps_y * step_y) * i128::from(2 * HALF);
    let greatest = value.abs() + (growth >> shift) + 1;
    ([value, dx, dy, dxx, dxy, dyy], i128::BITS + 1 - greatest.leading_zeros())
}
