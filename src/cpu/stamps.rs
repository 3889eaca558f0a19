//! Small whole-numbered hairlines: each pair of radii is walked once a frame, and then
//! stamped wherever it recurs.

use std::sync::OnceLock;

use super::band::Band;
use crate::midpoint::{self, Algorithm};
use crate::plan::Quadrant;

pub(super) const MAX_RADIUS: u32 = 15;
const RADII: usize = MAX_RADIUS as usize + 1;

/// One use of a stamp. It must lie within the canvas's columns.
#[derive(Clone, Copy)]
pub(super) struct Imprint {
    /// The first pixel of its bounding box.
    left: u32,
    top: i16,
    /// The index of its stamp.
    radii: u8,
    value: u32,
}

impl Imprint {
    /// `None` if the outline runs off the side of a canvas `width` pixels wide.
    #[inline]
    pub fn new(outline: &Quadrant, width: u32, value: u32) -> Option<Self> {
        let left = u32::try_from(outline.x - outline.rx as i32).ok()?;
        (left + 2 * outline.rx < width).then(|| Self {
            left,
            top: (outline.y - outline.ry as i32) as i16,
            radii: (outline.rx as usize * RADII + outline.ry as usize) as u8,
            value,
        })
    }
}

struct Stamp {
    /// Each pixel's distance from the bounding box's first, in rising order.
    offsets: Vec<u32>,
    /// Where each row starts in `offsets`, and where the last one ends.
    row_starts: Vec<usize>,
}

impl Stamp {
    fn new(rx: i64, ry: i64, width: i64) -> Self {
        let quadrant = midpoint::walk(Algorithm::Exact, rx as u32, ry as u32).unwrap_or_default();
        let mirrored = quadrant.iter().flat_map(|step| {
            [(-1, -1), (1, -1), (-1, 1), (1, 1)]
                .map(|(right, down)| ((ry + down * step.y) * width + rx + right * step.x) as u32)
        });
        let mut offsets: Vec<u32> = mirrored.collect();
        offsets.sort_unstable();
        offsets.dedup();
        let row_start = |row| offsets.partition_point(|&offset| i64::from(offset) < row * width);
        Self { row_starts: (0..=2 * ry + 1).map(row_start).collect(), offsets }
    }
}

/// The stamps for one canvas width, each made when it is first needed.
pub(super) struct Stamps([OnceLock<Stamp>; RADII * RADII]);

impl Stamps {
    pub fn new() -> Self {
        Self([const { OnceLock::new() }; _])
    }

    #[inline(always)]
    pub fn draw(&self, imprint: &Imprint, band: &mut Band<'_>) {
        let radii = usize::from(imprint.radii);
        let stamp = self.0[radii].get_or_init(|| {
            Stamp::new((radii / RADII) as i64, (radii % RADII) as i64, band.width as i64)
        });
        let top = i32::from(imprint.top);
        let height = stamp.row_starts.len() as i32 - 1;
        let [start, end] = [band.rows.start, band.rows.end]
            .map(|row| stamp.row_starts[(row - top).clamp(0, height) as usize]);
        let corner = (top - band.rows.start) as isize * band.width as isize + imprint.left as isize;
        for &offset in &stamp.offsets[start..end] {
            band.pixels[(corner + offset as isize) as usize] = imprint.value;
        }
    }
}
