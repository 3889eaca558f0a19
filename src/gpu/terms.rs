//! The start values of a walk along any conic, in the narrowest integers that it allows.

use bytemuck::Pod;

use super::kernels::Width;
use crate::snap::{Conic, product};

/// `Terms` in `shaders/conic.wgsl`.
pub(super) struct Terms {
    values: [i128; 6],
    pub width: Width,
}

impl Terms {
    pub const ZERO: Self = Self { values: [0; 6], width: Width::Bits32 };

    pub const fn words(width: Width) -> usize {
        6 * width.words()
    }

    /// For a walk from `start` in steps of `step`, both in units. It follows the curve,
    /// except that it may go straight down for `stray_steps`.
    #[inline]
    pub fn new(conic: &Conic, start: [i64; 2], step: i64, stray_steps: usize) -> Self {
        let (x, y) = (start[0] - conic.x, start[1] - conic.y);
        let value = conic.decision(x, y);
        let differences = [
            conic.slope_x(x, y) * i128::from(2 * step),
            conic.transposed().slope_x(y, x) * i128::from(2 * step),
            product(conic.syy, step * step),
            product(conic.sxy, -2 * step * step),
            product(conic.sxx, step * step),
        ];
        // Every step adds a multiple of this power of two, so the bits below it can go.
        // One stays, and is set if any of them was, to keep zero apart from nearly zero.
        let shift = differences.iter().fold(0, |bits, term| bits | term).trailing_zeros() - 1;
        let sticky = i128::from(value.trailing_zeros() < shift);
        let [dx, dy, dxx, dxy, dyy] = differences.map(|term| term >> shift);
        let value = value >> shift | sticky;

        // The walk stays within two steps of the curve's bounding box, or of its start.
        let reach =
            |square: i64, start: i64| ((square as f64).sqrt() as i64).max(start.abs()) + 3 * step;
        let (reach_x, reach_y) = (reach(conic.sxx, x), reach(conic.syy, y));
        let per_x = product(conic.syy, reach_x) + product(conic.sxy.abs(), reach_y);
        let per_y = product(conic.sxx, reach_y) + product(conic.sxy.abs(), reach_x);
        // Along the curve F is never more than two steps each way from zero.
        let growth = (2 * per_x + (2 + stray_steps as i128) * per_y) * i128::from(2 * step);
        let width = match (value.abs() + (growth >> shift) + 1).ilog2() {
            ..31 => Width::Bits32,
            31..63 => Width::Bits64,
            _ => Width::Bits128,
        };
        Self { values: [value, dx, dy, dxx, dxy, dyy], width }
    }

    /// Appends a walk to `words`: its `head`, and then these terms.
    #[inline]
    pub fn append(&self, head: &impl Pod, words: &mut Vec<u32>) {
        words.extend_from_slice(bytemuck::cast_slice(std::slice::from_ref(head)));
        match self.width {
            Width::Bits32 => words.extend_from_slice(self.split::<1>().as_flattened()),
            Width::Bits64 => words.extend_from_slice(self.split::<2>().as_flattened()),
            Width::Bits128 => words.extend_from_slice(self.split::<4>().as_flattened()),
        }
    }

    #[inline]
    fn split<const WORDS: usize>(&self) -> [[u32; WORDS]; 6] {
        self.values.map(|term| std::array::from_fn(|word| (term >> (32 * word)) as u32))
    }
}
