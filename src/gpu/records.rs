//! All that the GPU is told of an ellipse: one record of fixed size for each of its curves.

use bytemuck::{Pod, Zeroable};

use crate::plan::quarter::{self, Offset};
use crate::plan::{Contour, Quadrant, Span};
use crate::snap::{Conic, UNIT};

/// Two 16-bit numbers, signed or not, in one word.
#[inline(always)]
fn halves(low: i32, high: i32) -> u32 {
    u32::from(low as u16) | u32::from(high as u16) << 16
}

/// `Outline` in `shaders/stages/cut_outlines.wgsl`.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Outline {
    pub centre: u32,
    pub radii: u32,
    pub switches: u32,
    pub ink: u32,
}

impl Outline {
    /// The most steps that one invocation takes. Outlines with smaller radii are not cut.
    pub const ARC_STEPS: u32 = 32;

    #[inline(always)]
    pub fn new(quadrant: &Quadrant, ink: u32) -> Self {
        let [flat, steep] = quadrant.switches();
        Self {
            centre: halves(quadrant.x, quadrant.y),
            radii: halves(quadrant.rx as i32, quadrant.ry as i32),
            switches: halves(flat as i32, steep as i32),
            ink,
        }
    }

    /// The most arcs that it is cut into, if it is large: those of two regions in two halves.
    /// A small one is an arc for each region.
    #[inline(always)]
    pub fn arcs(&self) -> u64 {
        let regions = [self.switches & 0xffff, self.switches >> 16];
        regions.iter().map(|last| 2 * u64::from(last / Self::ARC_STEPS + 1)).sum()
    }
}

/// `Curve` in `shaders/shared/curve.wgsl`, which explains the fields and the flags.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Curve {
    pub centre: [i32; 2],
    pub reach: [i32; 2],
    pub sxx: [u32; 2],
    pub syy: [u32; 2],
    pub sxy: [u32; 2],
    pub tip: i32,
    pub shear: f32,
    pub stretch: f32,
    pub rows: u32,
    pub flags: u32,
    pub ink: u32,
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
    pub const FILLED: u32 = 1;
    pub const INTERIOR: u32 = 2;
    pub const HAS_INNER: u32 = 4;
    pub const BLOCK: u32 = 8;
    pub const HIDES: u32 = 16;
    pub const WIDE: u32 = 32;

    /// The greatest radius, in units, that is walked in 64 bits. A walk keeps within 36
    /// pixels of its curve, and at a distance d from it |F| <= 2 r³ d + r² d² < 2^63.
    pub const NARROW_RADIUS: i64 = 288 * UNIT;

    /// The record, without rows or ink, and the columns and rows that it may light.
    #[inline(always)]
    pub fn new(conic: &Conic, grid: Grid, flags: u32) -> (Self, [Span; 2]) {
        let (across, down) = (Offset::sqrt(conic.sxx), Offset::sqrt(conic.syy));
        let span = |reach: Offset, centre: i64| match grid {
            Grid::Nearest => quarter::nearest(reach.around(centre), quarter::of(centre)),
            Grid::Centres => quarter::within(reach.around(centre)),
            Grid::Samples => quarter::pixels_of(&reach.samples_around(centre)),
        };
        let mut spans = [span(across, conic.x), span(down, conic.y)];
        let words = |square: i64| [square as u32, (square >> 32) as u32];
        let mut curve = Self {
            centre: [conic.x as i32, conic.y as i32],
            reach: [across.half_units(), down.half_units()],
            sxx: words(conic.sxx),
            syy: words(conic.syy),
            sxy: words(conic.sxy),
            flags: flags | if grid == Grid::Centres { Self::INTERIOR } else { 0 },
            ..Self::zeroed()
        };
        if grid == Grid::Samples {
            curve.flags |= if conic.syy == 0 { Self::BLOCK } else { 0 };
        } else if let Some(block) = Contour::block_of(conic) {
            spans = if grid == Grid::Nearest { block } else { spans };
            curve.become_block(&spans);
        }
        if curve.flags & Self::BLOCK == 0 {
            let per_syy = (conic.syy as f64).recip();
            curve.shear = (conic.sxy as f64 * per_syy) as f32;
            curve.stretch = (conic.rounded_determinant().sqrt() * per_syy) as f32;
            if conic.sxy != 0 {
                curve.tip = Offset::over_sqrt(conic.sxy, conic.sxx).half_units();
            }
        }
        (curve, spans)
    }

    /// Makes its bounding box run from the first to the last pixel centre of `spans`.
    #[cold]
    fn become_block(&mut self, spans: &[Span; 2]) {
        self.flags |= Self::BLOCK;
        for (axis, span) in spans.iter().enumerate() {
            self.centre[axis] = (span.start + span.end - 1) * (UNIT / 2) as i32;
            self.reach[axis] = (span.end - 1 - span.start) * UNIT as i32;
        }
    }

    #[inline(always)]
    pub fn placed(self, rows: &Span, ink: u32) -> Self {
        Self { rows: halves(rows.start, rows.end), ink, ..self }
    }
}
