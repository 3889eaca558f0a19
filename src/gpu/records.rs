//! All that the GPU is told of an ellipse: a record of fixed size for each of its curves.
//!
//! `shaders/shared/records.wgsl` draws their layout, and explains the flags.

use bytemuck::{Pod, Zeroable};

use crate::plan::{Arc, Classic, Contour, Progress, Span, Wedge};
use crate::snap::quarter::{self, Offset};
use crate::snap::{Conic, UNIT};

pub(super) mod flags {
    pub const OUTLINE: u32 = 1 << 30;
    pub const CURVE: u32 = 1 << 31;
    pub const FILLED: u32 = 1;
    pub const INTERIOR: u32 = 2;
    pub const HAS_INNER: u32 = 4;
    pub const RECTANGLE: u32 = 8;
    pub const HIDES: u32 = 16;
    pub const WIDE: u32 = 32;
    pub const CLAIMS: u32 = 64;
    pub const STAMPED: u32 = 128;
    pub const CLASSIC_ARC: u32 = 1 << 26;
    pub const IN_WEDGE: u32 = 256;
    pub const INVERTED: u32 = 512;
    pub const ON_ARC: u32 = 1024;
}

/// The unit in which records are addressed.
pub(super) type Cell = [u32; 4];

/// The ink of the record that starts with `cell`, if one does.
pub(super) fn ink_of(cell: &Cell) -> Option<u32> {
    let mark = cell[1] & (flags::OUTLINE | flags::CURVE);
    (mark == flags::OUTLINE || mark == flags::CURVE).then_some(cell[3])
}

/// Two 16-bit numbers, signed or not, in one word.
#[inline(always)]
fn halves(low: i32, high: i32) -> u32 {
    u32::from(low as u16) | u32::from(high as u16) << 16
}

/// The record of a classic outline. Smooth frames need no `switches`.
#[inline(always)]
pub(super) fn outline(classic: &Classic, [flat, steep]: [u32; 2], flags: u32, ink: u32) -> Cell {
    [
        halves(classic.x, classic.y),
        flags::OUTLINE | steep << 17 | flat << 8 | flags,
        halves(classic.rx as i32, classic.ry as i32),
        ink,
    ]
}

/// The second cell of a classic outline's record, which only an arc has.
#[inline(always)]
pub(super) fn progress(&Progress { first, last }: &Progress) -> Cell {
    bytemuck::cast([first, last])
}

/// What follows the curves of a sector.
#[inline(always)]
pub(super) fn wedge(wedge: &Wedge) -> [Cell; 2] {
    [(wedge.rays[0], wedge.column), (wedge.rays[1], wedge.line)]
        .map(|(ray, origin)| [ray.offset, ray.run, ray.rise, origin].map(i32::cast_unsigned))
}

/// The last cells of the record of an arc on a crop with these `columns` and `rows`.
#[inline(always)]
pub(super) fn arc(arc: &Arc, columns: &Span, rows: &Span) -> [Cell; 4] {
    let within =
        |span: &Span, all: &Span| halves(span.start.clamp(0, all.end), span.end.clamp(0, all.end));
    std::array::from_fn(|number| {
        let pass = &arc.passes[number / 2][number % 2];
        let crest = arc.extremes[1][0] as u32;
        [
            within(&pass.rows, rows),
            within(&pass.upper, columns),
            within(&pass.lower, columns),
            crest,
        ]
    })
}

/// The record of any other curve. `shaders/shared/curve.wgsl` explains the fields.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Curve {
    pub rows: u32,
    pub flags: u32,
    pub tip: i32,
    pub ink: u32,
    pub sxx: [u32; 2],
    pub centre: [i32; 2],
    pub syy: [u32; 2],
    pub reach: [i32; 2],
    pub sxy: [u32; 2],
    pub shear: f32,
    pub aspect: f32,
}

/// What of a curve counts as lit.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Grid {
    /// The pixels nearest to it, and those between them.
    Nearest,
    /// The pixel centres within it.
    Centres,
    /// The samples within it.
    Samples,
}

impl Curve {
    pub const CELLS: u32 = (size_of::<Self>() / size_of::<Cell>()) as u32;

    /// The record, without its mark, rows or ink, and the columns and rows that it may light.
    #[inline(always)]
    pub fn new(conic: &Conic, grid: Grid, flags: u32) -> (Self, [Span; 2]) {
        let [across, down] = conic.reach;
        let span = |reach: Offset, centre: i64| match grid {
            Grid::Nearest => quarter::nearest(reach.around(centre), quarter::of(centre)),
            Grid::Centres => quarter::within(reach.around(centre)),
            Grid::Samples => quarter::pixels_of(&reach.samples_around(centre)),
        };
        let mut spans = [span(across, conic.x), span(down, conic.y)];
        // F is zero all along a level segment's line. With this it has the segment's ends, and
        // `reach` still keeps it to that one line.
        let conic = &Conic { syy: conic.syy.max((grid == Grid::Samples).into()), ..*conic };
        let words = |square: i64| [square as u32, (square >> 32) as u32];
        let mut curve = Self {
            centre: [conic.x as i32, conic.y as i32],
            reach: [across.half_units(), down.half_units()],
            sxx: words(conic.sxx),
            syy: words(conic.syy),
            sxy: words(conic.sxy),
            flags: flags | if grid == Grid::Centres { flags::INTERIOR } else { 0 },
            ..Self::zeroed()
        };
        if grid != Grid::Samples
            && let Some(rectangle) = Contour::block_of(conic)
        {
            spans = if grid == Grid::Nearest { rectangle } else { spans };
            curve.become_rectangle(&spans);
            return (curve, spans);
        }
        let per_syy = (conic.syy as f64).recip();
        curve.shear = (conic.sxy as f64 * per_syy) as f32;
        curve.aspect = (conic.rounded_determinant().sqrt() * per_syy) as f32;
        if conic.sxy != 0 {
            curve.tip = Offset::over_sqrt(conic.sxy, conic.sxx).half_units();
        }
        (curve, spans)
    }

    /// Makes its bounding box run from the first to the last pixel centre of `spans`.
    #[cold]
    fn become_rectangle(&mut self, spans: &[Span; 2]) {
        self.flags |= flags::RECTANGLE;
        for (axis, span) in spans.iter().enumerate() {
            self.centre[axis] = (span.start + span.end - 1) * (UNIT / 2) as i32;
            self.reach[axis] = (span.end - 1 - span.start) * UNIT as i32;
        }
    }

    /// As an ellipse's first curve.
    #[inline(always)]
    pub fn leading(self, rows: &Span, flags: u32, ink: u32) -> Self {
        let flags = flags::CURVE | self.flags | flags;
        Self { rows: halves(rows.start, rows.end), flags, ink, ..self }
    }

    #[inline(always)]
    pub fn cells(self) -> [Cell; Self::CELLS as usize] {
        bytemuck::cast(self)
    }
}
