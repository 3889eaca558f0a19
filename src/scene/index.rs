//! Finding the ellipses near a window without looking at the others.
//!
//! Each ellipse is filed under the grid cell of its centre, on the finest of eight grids
//! whose cells are at least as wide as it is. A grid wraps around, so any centre has a cell.

use std::ops::{Range, RangeInclusive};

use rayon::prelude::*;

use super::Ellipse;
use crate::error::{Error, try_with_capacity};

/// An entry is, from its highest bits: the grid, the cell's row and column, the ellipse's index.
const INDEX_BITS: u32 = 27;
const CELL_BITS: u32 = 17;
const CELLS: i64 = 1 << CELL_BITS;
const GRIDS: u32 = 8;
/// A thread's share of a pass over all ellipses.
const CHUNK: usize = 1 << 13;
/// No paint lights a pixel further than this outside the curve.
const MARGIN: f64 = 1.0;

const _: () = assert!(Ellipse::MAX_COUNT <= 1 << INDEX_BITS);

/// A rectangle of the scene: x, then y.
pub(crate) type Window = [RangeInclusive<f64>; 2];

#[derive(Clone, Debug)]
pub(crate) struct Index {
    /// Sorted, so that the cells of one row are together.
    entries: Vec<u64>,
}

/// The greatest radius on a grid. Its cells are twice as wide.
fn greatest_radius(grid: u32) -> f64 {
    f64::from(32 << (2 * grid))
}

fn cell(position: f64, grid: u32) -> i64 {
    let cells = position / (2.0 * greatest_radius(grid));
    // `floor` is a library call on the oldest x86-64.
    let whole = cells as i64;
    whole.saturating_sub((whole as f64 > cells).into())
}

fn first_entry(grid: u32, row: i64, column: i64) -> u64 {
    (((i64::from(grid) * CELLS + row) * CELLS + column) as u64) << INDEX_BITS
}

/// The cells that may hold an ellipse which reaches `range`, before and after they wrap.
fn cells_near(range: &RangeInclusive<f64>, grid: u32) -> [Range<i64>; 2] {
    // Far out, where an `f64` is coarse, the window's own ends were rounded.
    let rounding = range.start().abs().max(range.end().abs()) * f64::EPSILON;
    let reach = greatest_radius(grid) + MARGIN + rounding;
    let (first, last) = (cell(range.start() - reach, grid), cell(range.end() + reach, grid));
    let count = if reach.is_finite() { last.saturating_sub(first) } else { CELLS };
    let start = first.rem_euclid(CELLS);
    let end = start + count.clamp(-1, CELLS - 1) + 1;
    [start..end.min(CELLS), 0..end - CELLS]
}

impl Index {
    /// For valid `ellipses`.
    pub fn new(ellipses: &[Ellipse]) -> Result<Self, Error> {
        let entry = |(index, ellipse): (usize, &Ellipse)| {
            let ((x, y), (rx, ry)) = (ellipse.center(), ellipse.radii());
            let grid = (0..GRIDS).find(|&grid| rx.max(ry) <= greatest_radius(grid));
            let grid = grid.unwrap_or(GRIDS - 1);
            let [column, row] = [x, y].map(|position| cell(position, grid).rem_euclid(CELLS));
            first_entry(grid, row, column) | index as u64
        };
        let mut entries = try_with_capacity(ellipses.len() as u64)?;
        ellipses.par_iter().enumerate().map(entry).collect_into_vec(&mut entries);
        sort(&mut entries);
        Ok(Self { entries })
    }

    /// The indices, in order, of all ellipses that may light `window`, and of some more
    /// nearby; `None` if they are more than `limit`.
    pub fn near(&self, [x, y]: &Window, limit: usize) -> Option<Vec<u32>> {
        let mut found = Vec::new();
        for grid in 0..GRIDS {
            let last_entry = first_entry(grid, CELLS - 1, CELLS - 1) | ((1 << INDEX_BITS) - 1);
            let on_grid = between(&self.entries, first_entry(grid, 0, 0), last_entry);
            if on_grid.is_empty() {
                continue;
            }
            let spans = cells_near(x, grid);
            for row in cells_near(y, grid).into_iter().flatten() {
                found.extend(spans.iter().filter(|span| !span.is_empty()).map(|span| {
                    let end = first_entry(grid, row, span.end).wrapping_sub(1);
                    between(on_grid, first_entry(grid, row, span.start), end)
                }));
            }
        }
        let count = found.iter().map(|entries| entries.len()).sum();
        (count <= limit).then(|| {
            let mut indices = Vec::with_capacity(count);
            for entries in found {
                indices.extend(entries.iter().map(|&entry| entry as u32 % (1 << INDEX_BITS)));
            }
            sort(&mut indices);
            indices
        })
    }
}

/// The standard library's sort is several times as fast as rayon's on one thread.
fn sort(items: &mut [impl Ord + Send]) {
    if items.len() <= 16 * CHUNK {
        items.sort_unstable();
    } else {
        items.par_sort_unstable();
    }
}

fn between(entries: &[u64], first: u64, last: u64) -> &[u64] {
    let rest = &entries[entries.partition_point(|&entry| entry < first)..];
    &rest[..rest.partition_point(|&entry| entry <= last)]
}

/// Whether the square around `ellipse` comes near enough to light `window`.
#[inline]
pub(crate) fn may_light(ellipse: &Ellipse, [across, down]: &Window) -> bool {
    let ((x, y), (rx, ry)) = (ellipse.center(), ellipse.radii());
    let reach = rx.max(ry) + MARGIN;
    let meets = |centre: f64, range: &RangeInclusive<f64>| {
        (centre + reach >= *range.start()) & (centre - reach <= *range.end())
    };
    meets(x, across) & meets(y, down)
}

/// The indices of the `ellipses` that may light `window`, found by reading them all.
pub(super) fn sift(ellipses: &[Ellipse], window: &Window) -> Vec<u32> {
    let len = ellipses.len() as u32;
    let sift_chunk = |first: u32| sifted(ellipses, first..len.min(first + CHUNK as u32), window);
    (0..len).into_par_iter().step_by(CHUNK).map(sift_chunk).collect::<Vec<_>>().concat()
}

/// The indices among `candidates` of the ellipses that may light `window`.
pub(super) fn sift_among(ellipses: &[Ellipse], candidates: &[u32], window: &Window) -> Vec<u32> {
    let sift_chunk = |chunk: &[u32]| sifted(ellipses, chunk.iter().copied(), window);
    candidates.par_chunks(CHUNK).map(sift_chunk).collect::<Vec<_>>().concat()
}

/// It has no branch, which a scene in random order would mispredict, so cache misses overlap too.
fn sifted(
    ellipses: &[Ellipse],
    candidates: impl ExactSizeIterator<Item = u32>,
    window: &Window,
) -> Vec<u32> {
    let (mut indices, mut count) = (vec![0; candidates.len()], 0);
    for index in candidates {
        indices[count] = index;
        count += usize::from(may_light(&ellipses[index as usize], window));
    }
    indices.truncate(count);
    indices
}
