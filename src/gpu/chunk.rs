//! The host's whole part in drawing an ellipse: check it, snap it, find its switches.

use std::ops::Range;

use bytemuck::Pod;

use super::layout::{MAX_BANDS, TILE};
use super::load::{Load, Route, Traits};
use super::records::{Curve, Grid, Outline};
use crate::plan::{Quadrant, Span, cells_touched, intersect};
use crate::scene::{Canvas, Ellipse, Ink, Selection};
use crate::snap::{Conic, SAMPLE_STEP, Snapped, Snapper, Stroke};

/// Curves are planned in two loops over this many. A CPU overlaps the turns of a short loop, where
/// in a long one it would wait for each square root.
const BLOCK: usize = 128;

/// Consecutive records that fit one batch.
#[derive(Clone, Debug)]
pub(super) struct Segment {
    /// Its part of the chunk's [`words`](Chunk::words).
    pub words: Range<usize>,
    pub load: Load,
}

/// The records of consecutive ellipses. Its allocations serve one frame after another.
#[derive(Default)]
pub(super) struct Chunk {
    pub route: Route,
    pub words: Vec<u32>,
    pub segments: Vec<Segment>,
}

impl Chunk {
    /// The most ellipses. So few cannot be too deep for a batch.
    pub const MAX_LEN: usize = Load::LEAST_DEPTH;

    /// Plans `range` of `selection`; false if one of them is invalid.
    #[inline(always)]
    pub fn plan(
        &mut self,
        selection: &Selection<'_>,
        range: Range<usize>,
        region: &Canvas,
        buffer_bytes: u64,
    ) -> bool {
        let (snapper, size) = (Snapper::new(region), [region.width(), region.height()]);
        let is_sampled = region.is_sampled();
        let mut writer = Writer::new(self, Route::Outlines, region, buffer_bytes);
        let are_classic = selection.all(
            range.clone(),
            #[inline(always)]
            |ellipse, index| {
                let quick = Quadrant::quickly(ellipse, &snapper, size).filter(|_| !is_sampled);
                let quadrant = match quick {
                    Some(quadrant) => Some(quadrant),
                    None => match snapper.snap(ellipse) {
                        Some(snapped) => Quadrant::new(&snapped),
                        None => return true,
                    },
                };
                let ink = Ink::new(ellipse, index, region.mode());
                let Some(quadrant) = quadrant.filter(|_| ink.is_opaque()) else { return false };
                writer.add_outline(&quadrant, ink);
                true
            },
        );
        if are_classic {
            writer.close_segment();
            return true;
        }
        let mut writer = Writer::new(self, Route::Curves, region, buffer_bytes);
        let mut block = Vec::with_capacity(BLOCK);
        for start in range.clone().step_by(BLOCK) {
            let are_valid = selection.all(
                start..range.end.min(start + BLOCK),
                #[inline(always)]
                |ellipse, index| {
                    if let Some(snapped) = snapper.snap(ellipse) {
                        block.push(Turned::new(&snapped, ellipse, index, region));
                    }
                    true
                },
            );
            if !are_valid {
                return false;
            }
            for turned in &block {
                writer.add_curves(turned);
            }
            block.clear();
        }
        writer.close_segment();
        true
    }
}

/// An ellipse that is halfway to its records.
struct Turned {
    outer: Conic,
    inner: Option<Conic>,
    stroke: Stroke,
    is_wide: bool,
    is_opaque: bool,
    /// With samples a straight colour, and else the value of its [`Ink`].
    ink: u32,
}

impl Turned {
    #[inline(always)]
    fn new(snapped: &Snapped, ellipse: &Ellipse, index: usize, region: &Canvas) -> Self {
        let ((outer, inner), ink) = (snapped.conics(), Ink::new(ellipse, index, region.mode()));
        let straight = u32::from_le_bytes(ellipse.color().to_rgba());
        Self {
            outer,
            inner,
            stroke: snapped.stroke,
            is_wide: snapped.a.max(snapped.b) > Curve::NARROW_RADIUS,
            is_opaque: ink.is_opaque(),
            ink: if region.is_sampled() { straight } else { ink.value },
        }
    }
}

struct Writer<'a> {
    chunk: &'a mut Chunk,
    columns: Span,
    rows: Span,
    is_sampled: bool,
    limit: Load,
    /// The load of the open segment, but for its depth.
    load: Load,
    /// For each band, how many more of that segment's pieces it has than the band above.
    depth_steps: [i32; MAX_BANDS + 1],
}

impl<'a> Writer<'a> {
    #[inline(always)]
    fn new(chunk: &'a mut Chunk, route: Route, region: &Canvas, buffer_bytes: u64) -> Self {
        chunk.route = route;
        chunk.words.clear();
        chunk.segments.clear();
        Self {
            chunk,
            columns: 0..region.width() as i32,
            rows: 0..region.height() as i32,
            is_sampled: region.is_sampled(),
            limit: Load::limit(route, region, buffer_bytes),
            load: Load::default(),
            depth_steps: [0; MAX_BANDS + 1],
        }
    }

    #[inline(always)]
    fn add_outline(&mut self, quadrant: &Quadrant, ink: Ink) {
        let outline = Outline::new(quadrant, ink.value);
        let is_small = quadrant.rx.max(quadrant.ry) < Outline::ARC_STEPS;
        self.reserve(Load {
            record_bytes: size_of::<Outline>() as u64,
            pieces: if is_small { 2 } else { outline.arcs() },
            work: (quadrant.rx + quadrant.ry).into(),
            traits: if is_small { Traits::SMALL } else { Traits::LARGE },
            ..Load::default()
        });
        self.push(&outline);
    }

    #[inline(always)]
    fn add_curves(&mut self, turned: &Turned) {
        let &Turned { ref outer, ref inner, stroke, is_wide, is_opaque, ink } = turned;
        let grid = match stroke {
            _ if self.is_sampled => Grid::Samples,
            Stroke::Interior => Grid::Centres,
            _ => Grid::Nearest,
        };
        let width_flag = if is_wide { Curve::WIDE } else { 0 };
        let (mut curve, [columns, rows]) = Curve::new(outer, grid, width_flag);
        let (columns, rows) = (intersect(&columns, &self.columns), intersect(&rows, &self.rows));
        if columns.is_empty() || rows.is_empty() {
            return;
        }
        let is_solid = stroke.is_solid();
        let is_large = columns.len() >= self.columns.len().min(TILE as usize);
        let hides = is_solid && is_large && is_opaque;
        curve.flags |= (u32::from(is_solid) * Curve::FILLED)
            | (u32::from(hides) * Curve::HIDES)
            | (u32::from(inner.is_some()) * Curve::HAS_INNER);

        let curves = 1 + u64::from(inner.is_some());
        let bands = cells_touched(&rows, TILE as i32);
        // As `run_fours` in the shaders: only the first and the last piece are rounded up.
        let fours = if self.is_sampled { 2 * rows.len() } else { (rows.len() + 6) / 4 };
        self.reserve(Load {
            record_bytes: curves * size_of::<Curve>() as u64,
            pieces: bands.len() as u64,
            run_bytes: curves * 32 * fours as u64,
            work: (bands.len() * cells_touched(&columns, TILE as i32).len()) as u64,
            depth: 0,
            traits: if is_wide { Traits::LARGE } else { Traits::SMALL }
                | Traits::RING.when(inner.is_some())
                | Traits::AREA.when(stroke != Stroke::Hairline)
                | Traits::LOPSIDED.when(
                    outer.x % (SAMPLE_STEP / 2) != 0
                        || outer.sxy != 0
                        || inner.is_some_and(|it| it.sxy != 0),
                )
                | Traits::LARGE_FILL.when(is_solid && is_large)
                | if is_opaque { Traits::OPAQUE } else { Traits::TRANSLUCENT },
        });
        self.depth_steps[bands.start as usize] += 1;
        self.depth_steps[bands.end as usize] -= 1;

        self.push(&curve.placed(&rows, ink));
        if let Some(inner) = inner {
            self.push(&Curve::new(inner, grid, width_flag).0);
        }
    }

    #[inline(always)]
    fn reserve(&mut self, more: Load) {
        if !(self.load + more).is_within(&self.limit) {
            self.close_segment();
        }
        self.load = self.load + more;
    }

    #[inline(always)]
    fn push(&mut self, record: &impl Pod) {
        self.chunk.words.extend_from_slice(bytemuck::cast_slice(std::slice::from_ref(record)));
    }

    #[inline(always)]
    fn close_segment(&mut self) {
        let load = std::mem::take(&mut self.load);
        if load.record_bytes > 0 {
            let depths = self.depth_steps.iter_mut().scan(0, |depth, step| {
                *depth += std::mem::take(step);
                Some(*depth as u64)
            });
            let end = self.chunk.words.len();
            self.chunk.segments.push(Segment {
                words: end - load.record_bytes as usize / 4..end,
                load: Load { depth: depths.max().unwrap_or_default(), ..load },
            });
        }
    }
}
