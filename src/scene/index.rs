//! Finding the ellipses near an area without looking at the others.
//!
//! Each ellipse is filed under the grid cell of its centre, on the finest of eight grids
//! whose cells are at least as wide as it is. A grid wraps around, so any centre has a cell.
//! The size of the cells comes from the ellipses, so the scene's unit does not matter.

use std::ops::{Range, RangeInclusive};

use rayon::prelude::*;

use super::{Ellipse, zeroed};
use crate::error::Error;

/// An entry is, from its highest bits: the grid, the cell's row and column, the ellipse's index.
const INDEX_BITS: u32 = 27;
const CELL_BITS: u32 = 17;
const CELLS: i64 = 1 << CELL_BITS;
const GRIDS: usize = 8;
/// A thread's share of a pass over all ellipses.
const CHUNK: usize = 1 << 13;
/// The most ellipses that are looked at to size the cells.
const SAMPLE: usize = 1024;

const _: () = assert!(Ellipse::MAX_COUNT <= 1 << INDEX_BITS);

/// A rectangle of the scene.
#[derive(Clone, Debug)]
pub(crate) struct Area {
    /// Along x, and along y.
    pub ranges: [RangeInclusive<f64>; 2],
    /// An ellipse lights the rectangle only if it comes this near, in units of the scene.
    pub margin: f64,
}

impl Area {
    /// A rectangle of a scene whose unit is a pixel. No paint lights one further outside its curve.
    pub fn of_pixels(ranges: [RangeInclusive<f64>; 2]) -> Self {
        Self { ranges, margin: 1.0 }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Index {
    grids: [Grid; GRIDS],
    /// For each grid, the box around its centres. A search beyond that skips the grid, where it would
    /// otherwise meet a dense cluster each time that the grid wraps around.
    boxes: [CentreBox; GRIDS],
    /// Sorted, so that the cells of one row are together.
    entries: Vec<u64>,
}

#[derive(Clone, Copy, Debug)]
struct Grid {
    /// The greatest radius on the grid. Its cells are twice as wide.
    greatest_radius: f64,
}

/// The least and the greatest coordinate, along x and along y.
#[derive(Clone, Copy, Debug)]
struct CentreBox([(f64, f64); 2]);

impl CentreBox {
    const EMPTY: Self = Self([(f64::INFINITY, f64::NEG_INFINITY); 2]);

    fn joined(self, other: Self) -> Self {
        Self([0, 1].map(|axis| {
            let ((least, most), (other_least, other_most)) = (self.0[axis], other.0[axis]);
            (least.min(other_least), most.max(other_most))
        }))
    }

    /// Whether a centre in the box can be within `reach` of `area`.
    fn comes_near(self, area: &Area, reach: f64) -> bool {
        let meets = |((least, most), range): ((f64, f64), &RangeInclusive<f64>)| {
            most + reach >= *range.start() && least - reach <= *range.end()
        };
        self.0.into_iter().zip(&area.ranges).all(meets)
    }
}

impl Grid {
    fn cell(self, position: f64) -> i64 {
        let cells = position / (2.0 * self.greatest_radius);
        // `floor` is a library call on the oldest x86-64.
        let whole = cells as i64;
        whole.saturating_sub((whole as f64 > cells).into())
    }

    /// The cells that may hold an ellipse which comes within `margin` of `range`, before and after
    /// they wrap.
    fn cells_near(self, range: &RangeInclusive<f64>, margin: f64) -> [Range<i64>; 2] {
        // Far out, where an `f64` is coarse, the range's own ends were rounded.
        let rounding = range.start().abs().max(range.end().abs()) * f64::EPSILON;
        let reach = self.greatest_radius + margin + rounding;
        let (first, last) = (self.cell(range.start() - reach), self.cell(range.end() + reach));
        let count = if reach.is_finite() { last.saturating_sub(first) } else { CELLS };
        let start = first.rem_euclid(CELLS);
        let end = start + count.clamp(-1, CELLS - 1) + 1;
        [start..end.min(CELLS), 0..end - CELLS]
    }
}

/// The grids for these `ellipses`. Most fit the finest, where a cell holds some tens of them.
fn grids_for(ellipses: &[Ellipse]) -> [Grid; GRIDS] {
    // Steps by the golden ratio do not fall in line with the rows of a lattice.
    let pick = |number: usize| {
        let share = (number as f64 * 0.618_033_988_749_895).fract();
        ellipses[(share * ellipses.len() as f64) as usize]
    };
    let sample: Vec<_> = (0..ellipses.len().isqrt().min(SAMPLE)).map(pick).collect();
    let to_neighbour = |ellipse: &Ellipse| {
        let (x, y) = ellipse.center();
        let distances = sample.iter().map(|other| {
            let (other_x, other_y) = other.center();
            (other_x - x).abs().max((other_y - y).abs())
        });
        distances.filter(|distance| *distance > 0.0).reduce(f64::min).unwrap_or(0.0)
    };
    let sampled_share = sample.len() as f64 / ellipses.len() as f64;
    let spacing = median(sample.iter().map(to_neighbour)) * sampled_share.sqrt();
    let radii = || sample.iter().map(|ellipse| ellipse.radii().0.max(ellipse.radii().1));
    let finest = (6.0 * spacing).max(2.0 * median(radii())).clamp(1e-100, 1e100);
    // The last grid but one holds all of the sample, and the last any ellipse at all.
    let ratio =
        (radii().fold(0.0, f64::max) / finest).powf(1.0 / (GRIDS - 2) as f64).max(4.0) * 1.001;
    std::array::from_fn(|level| {
        let least = if level == GRIDS - 1 { Ellipse::MAX_RADIUS } else { 0.0 };
        Grid { greatest_radius: (finest * ratio.powi(level as i32)).max(least) }
    })
}

/// Zero if there are no `values`.
fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values: Vec<_> = values.collect();
    values.sort_unstable_by(f64::total_cmp);
    values.get(values.len() / 2).copied().unwrap_or(0.0)
}

/// The least entry of a cell. `row` counts through all grids.
fn first_entry(row: i64, column: i64) -> u64 {
    ((row * CELLS + column) as u64) << INDEX_BITS
}

fn row_of(entry: u64) -> i64 {
    (entry >> (INDEX_BITS + CELL_BITS)) as i64
}

impl Index {
    /// For valid `ellipses`.
    pub fn new(ellipses: &[Ellipse]) -> Result<Self, Error> {
        let grids = grids_for(ellipses);
        let file_chunk = |(number, (entries, ellipses)): (usize, (&mut [u64], &[Ellipse]))| {
            let mut boxes = [CentreBox::EMPTY; GRIDS];
            for ((entry, ellipse), index) in entries.iter_mut().zip(ellipses).zip(number * CHUNK..)
            {
                let ((x, y), (rx, ry)) = (ellipse.center(), ellipse.radii());
                let level = grids.iter().position(|grid| rx.max(ry) <= grid.greatest_radius);
                let level = level.unwrap_or(GRIDS - 1);
                let [column, row] =
                    [x, y].map(|position| grids[level].cell(position).rem_euclid(CELLS));
                *entry = first_entry(level as i64 * CELLS + row, column) | index as u64;
                boxes[level] = boxes[level].joined(CentreBox([(x, x), (y, y)]));
            }
            boxes
        };
        let mut entries = zeroed(ellipses.len() as u64)?;
        let chunks = entries.par_chunks_mut(CHUNK).zip(ellipses.par_chunks(CHUNK)).enumerate();
        let boxes = chunks.map(file_chunk).reduce(
            || [CentreBox::EMPTY; GRIDS],
            |one, other| std::array::from_fn(|level| one[level].joined(other[level])),
        );
        sort(&mut entries);
        Ok(Self { grids, boxes, entries })
    }

    /// The indices, in order, of all ellipses that may light `area`, and of some more
    /// nearby; `None` if they are more than `limit`.
    pub fn near(&self, area: &Area, limit: usize) -> Option<Vec<u32>> {
        let mut found = Vec::new();
        for (level, grid) in self.grids.iter().enumerate() {
            if !self.boxes[level].comes_near(area, grid.greatest_radius + area.margin) {
                continue;
            }
            let first_row = level as i64 * CELLS;
            let [columns, rows] =
                [0, 1].map(|axis| grid.cells_near(&area.ranges[axis], area.margin));
            for rows in rows {
                let rows = first_row + rows.start..first_row + rows.end;
                for (row, entries) in self.rows(rows) {
                    found.extend(columns.iter().filter(|span| !span.is_empty()).map(|span| {
                        let end = first_entry(row, span.end).wrapping_sub(1);
                        between(entries, first_entry(row, span.start), end)
                    }));
                }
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

    /// Each row of cells within `rows` that has entries, with its entries.
    fn rows(&self, rows: Range<i64>) -> impl Iterator<Item = (i64, &[u64])> {
        let rest =
            &self.entries[self.entries.partition_point(|&entry| row_of(entry) < rows.start)..];
        let mut rest = &rest[..rest.partition_point(|&entry| row_of(entry) < rows.end)];
        std::iter::from_fn(move || {
            let row = row_of(*rest.first()?);
            let len = rest.partition_point(|&entry| row_of(entry) == row);
            Some((row, rest.split_off(..len)?))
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

/// Whether the square around `ellipse` comes near enough to light `area`.
#[inline]
pub(crate) fn may_light(ellipse: &Ellipse, area: &Area) -> bool {
    let ((x, y), (rx, ry)) = (ellipse.center(), ellipse.radii());
    let reach = rx.max(ry) + area.margin;
    let meets = |centre: f64, range: &RangeInclusive<f64>| {
        (centre + reach >= *range.start()) & (centre - reach <= *range.end())
    };
    meets(x, &area.ranges[0]) & meets(y, &area.ranges[1])
}

/// The indices of the `ellipses` that may light `area`, found by reading them all.
pub(super) fn sift(ellipses: &[Ellipse], area: &Area) -> Vec<u32> {
    let len = ellipses.len() as u32;
    let sift_chunk = |first: u32| sifted(ellipses, first..len.min(first + CHUNK as u32), area);
    (0..len).into_par_iter().step_by(CHUNK).map(sift_chunk).collect::<Vec<_>>().concat()
}

/// The indices among `candidates` of the ellipses that may light `area`.
pub(super) fn sift_among(ellipses: &[Ellipse], candidates: &[u32], area: &Area) -> Vec<u32> {
    let sift_chunk = |chunk: &[u32]| sifted(ellipses, chunk.iter().copied(), area);
    candidates.par_chunks(CHUNK).map(sift_chunk).collect::<Vec<_>>().concat()
}

/// The loop has no branch. A scene in random order would mispredict one, and without it cache misses overlap.
fn sifted(
    ellipses: &[Ellipse],
    candidates: impl ExactSizeIterator<Item = u32>,
    area: &Area,
) -> Vec<u32> {
    let (mut indices, mut count) = (vec![0; candidates.len()], 0);
    for index in candidates {
        indices[count] = index;
        count += usize::from(may_light(&ellipses[index as usize], area));
    }
    indices.truncate(count);
    indices
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_dense_cluster_does_not_slow_a_search_elsewhere() {
        let rng = &mut fastrand::Rng::with_seed(2);
        let circle = |index: u32| {
            let (side, radius) = if index % 5 < 3 { (1e-3, 0.0) } else { (2e4, 3.0) };
            Ellipse::circle(rng.f64() * side, rng.f64() * side, radius)
        };
        let index = Index::new(&(0..100_000).map(circle).collect::<Vec<_>>()).unwrap();
        let looked_at =
            index.near(&Area::of_pixels([9e3..=9.5e3, 9e3..=9.5e3]), usize::MAX).unwrap();
        assert!((5..1000).contains(&looked_at.len()), "{}", looked_at.len());
    }

    #[test]
    fn a_search_looks_at_few_ellipses_in_any_unit() {
        let rng = &mut fastrand::Rng::with_seed(1);
        // Spread evenly, and in two clusters that are far apart.
        for gap in [0.0, 1e4] {
            for unit in [1e-9, 1e-3, 1.0, 1e4, 1e9] {
                let circle = |index: u32| {
                    let (x, y) = (rng.f64() + gap * f64::from(index % 2), rng.f64());
                    Ellipse::circle(x * unit, y * unit, (1e-4 * unit).min(Ellipse::MAX_RADIUS))
                };
                let ellipses: Vec<_> = (0..100_000).map(circle).collect();
                let range = 0.5 * unit..=0.51 * unit;
                let area = Area { ranges: [range.clone(), range], margin: 1e-5 * unit };
                let looked_at = Index::new(&ellipses).unwrap().near(&area, usize::MAX).unwrap();
                assert!(
                    (5..1000).contains(&looked_at.len()),
                    "{} in units of {unit}",
                    looked_at.len()
                );
            }
        }
    }
}
