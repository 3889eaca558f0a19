//! The host's whole part in drawing an ellipse: check it, snap it, find its switches, and bound
//! what it asks of the GPU.

use std::ops::Range;

use super::layout::{BLOCK, LEG_STEPS, MAX_BANDS, STAMP_RADII, TILE, has_room_for_stamps};
use super::load::{Load, Traits};
use super::records::{self, Cell, Curve, Grid, flags};
use crate::plan::{Classic, ClassicArc, Part, Plan, Progress, Span, Style, intersect, plan_all};
use crate::scene::{Canvas, Selection};
use crate::snap::{Conic, Snapped, Stroke, UNIT};

/// The shaders' estimates put no curve more than this many pixels beside its bounding box.
const SLACK: i32 = 3;

/// The greatest radius, in units, for which a walk's decision variable fits 64 bits. At a distance d
/// from a curve, |F| <= 2 r³ d + r² d², and a walk keeps within 36 pixels of its curve.
const NARROW_RADIUS: i64 = 288 * UNIT;

/// An opaque fill up to this radius, in units, claims its pixels, since a view from far away piles them
/// up. Larger ones would bring the passes that claims need into scenes that gain nothing by them.
const CLAIMING_RADIUS: i64 = 4 * UNIT;

/// Consecutive records that fit one batch.
#[derive(Clone, Debug)]
pub(super) struct Segment {
    /// Its part of the chunk's [`cells`](Chunk::cells).
    pub cells: Range<usize>,
    pub load: Load,
}

/// The records of consecutive ellipses. Its allocations serve one frame after another.
#[derive(Default)]
pub(super) struct Chunk {
    pub cells: Vec<Cell>,
    pub segments: Vec<Segment>,
}

impl Chunk {
    /// The most ellipses. So few cannot be too deep for a batch.
    pub const LEN: usize = 1024;

    /// Plans `range` of `selection`; false if one of them is invalid.
    #[inline(always)]
    pub fn plan(
        &mut self,
        selection: &Selection<'_>,
        range: Range<usize>,
        crop: &Canvas,
        buffer_bytes: u64,
    ) -> bool {
        let mut writer = Writer::new(self, crop, buffer_bytes);
        let are_valid = plan_all(&mut writer, selection, range, crop);
        writer.close_segment();
        are_valid
    }
}

struct Writer<'a> {
    chunk: &'a mut Chunk,
    columns: Span,
    rows: Span,
    is_sampled: bool,
    has_stamps: bool,
    limit: Load,
    /// The load of the open segment, but for its depth.
    load: Load,
    /// For each band, how many more of that segment's pieces it has than the band above.
    depth_steps: [i32; MAX_BANDS + 1],
}

impl Plan for Writer<'_> {
    #[inline(always)]
    fn takes(&self, _: &Classic, style: Style) -> bool {
        self.is_sampled || style.ink.is_opaque()
    }

    #[inline(always)]
    fn add_outline(&mut self, classic: &Classic, style: Style) {
        if self.is_sampled {
            self.add_smooth_outline(classic, style);
        } else {
            self.add_plain_outline(classic, None, style);
        }
    }

    #[inline(always)]
    fn add_arc(&mut self, arc: &ClassicArc, style: Style) {
        self.add_plain_outline(&arc.whole, Some(&arc.progress), style);
    }

    #[inline(always)]
    fn add_other(&mut self, snapped: &Snapped, conics: &(Conic, Option<Conic>), style: Style) {
        let Some(ends) = snapped.ends() else {
            return self.add_curves(snapped, conics, None, style);
        };
        let part = Part::new(&ends, snapped.stroke, &conics.0, conics.1.as_ref(), self.is_sampled);
        if !intersect(&part.columns, &self.columns).is_empty() {
            self.add_curves(snapped, conics, Some(&part), style);
        }
    }
}

impl<'a> Writer<'a> {
    #[inline(always)]
    fn new(chunk: &'a mut Chunk, crop: &Canvas, buffer_bytes: u64) -> Self {
        chunk.cells.clear();
        chunk.segments.clear();
        Self {
            chunk,
            columns: 0..crop.width() as i32,
            rows: 0..crop.height() as i32,
            is_sampled: crop.is_sampled(),
            has_stamps: has_room_for_stamps(buffer_bytes),
            limit: Load::limit(crop, buffer_bytes),
            load: Load::default(),
            depth_steps: [0; MAX_BANDS + 1],
        }
    }

    #[inline(always)]
    fn add_plain_outline(&mut self, classic: &Classic, arc: Option<&Progress>, style: Style) {
        let switches = classic.switches();
        let is_small = classic.rx.max(classic.ry) < LEG_STEPS;
        // A large outline has two regions in each of two halves.
        let cut_legs = switches.iter().map(|last| 2 * (last / LEG_STEPS + 1)).sum();
        self.reserve(Load {
            cells: 1 + u32::from(arc.is_some()),
            legs: if is_small { 2 } else { cut_legs },
            claimed_fours: fours_on_outline(2 * classic.rx + 1, 2 * classic.ry + 1),
            work: classic.rx + classic.ry,
            traits: Traits::CLASSIC_ARC.when(arc.is_some()),
            ..Load::default()
        });
        let flags = u32::from(arc.is_some()) * flags::CLASSIC_ARC;
        self.chunk.cells.push(records::outline(classic, switches, flags, style.word(false)));
        self.chunk.cells.extend(arc.map(records::progress));
    }

    #[inline(always)]
    fn add_smooth_outline(&mut self, classic: &Classic, style: Style) {
        let (columns, rows) = (classic.columns(), intersect(&classic.rows(), &self.rows));
        let has_inner = classic.rx.min(classic.ry) > 0;
        let mut flags = if has_inner { flags::HAS_INNER } else { flags::FILLED };
        let mut load = Load { cells: 1, ..self.layers(&columns, &rows) };
        if self.has_stamps && style.ink.is_opaque() && classic.rx.max(classic.ry) < STAMP_RADII {
            flags |= flags::STAMPED;
            load.traits = Traits::STAMPED;
            self.reserve_in_bands(load, &rows);
        } else {
            let radius = i64::from(classic.rx.max(classic.ry)) * UNIT;
            self.reserve_in_bands(load + self.masks(&columns, &rows, 2, radius), &rows);
        }
        self.chunk.cells.push(records::outline(classic, [0; 2], flags, style.word(true)));
    }

    #[inline(always)]
    fn add_curves(
        &mut self,
        snapped: &Snapped,
        (outer, inner): &(Conic, Option<Conic>),
        part: Option<&Part>,
        style: Style,
    ) {
        let (stroke, radius) = (snapped.stroke, snapped.a.max(snapped.b));
        let (wedge, arc) =
            part.map_or((None, None), |part| (part.wedge.as_ref(), part.arc.as_ref()));
        // An arc without a wedge lights nothing else.
        let has_body = part.is_none() || wedge.is_some();
        let inner = inner.as_ref().filter(|_| has_body);
        let grid = match stroke {
            _ if self.is_sampled => Grid::Samples,
            Stroke::Interior => Grid::Centres,
            _ => Grid::Nearest,
        };
        let is_wide = radius > NARROW_RADIUS;
        let width_flag = u32::from(is_wide) * flags::WIDE;
        let (curve, [columns, rows]) = Curve::new(outer, grid, width_flag);
        let (columns, rows) = (intersect(&columns, &self.columns), intersect(&rows, &self.rows));
        let rows = part.map_or(rows.clone(), |part| intersect(&rows, &part.rows));
        if columns.is_empty() || rows.is_empty() {
            return;
        }
        let is_large = columns.len() >= self.columns.len().min(TILE as usize);
        let is_opaque_fill = stroke.is_solid() && style.ink.is_opaque() && part.is_none();
        let hides = is_opaque_fill && is_large;
        let is_small_fill =
            is_opaque_fill && !hides && radius <= CLAIMING_RADIUS && !self.is_sampled;
        let claims = is_small_fill || stroke == Stroke::Hairline && style.ink.is_opaque();
        let curves = 1 + u32::from(inner.is_some());
        let (rays, passes) = (2 * u32::from(wedge.is_some()), 4 * u32::from(arc.is_some()));
        let mut load = Load {
            cells: curves * Curve::CELLS + rays + passes,
            traits: if is_wide { Traits::WIDE } else { Traits::NARROW }
                | Traits::RING.when(inner.is_some())
                | Traits::HIDES.when(hides)
                | Traits::PART.when(part.is_some())
                | Traits::TRANSLUCENT.when(!style.ink.is_opaque())
                | if claims { Traits::CLAIMS } else { Traits::OPAQUE.when(style.ink.is_opaque()) },
            ..self.layers(&columns, &rows)
        };
        if self.is_sampled {
            // Two rays need no more masks than a curve, and the row of the centre as many again.
            // The blocks that they cut are ordered twice.
            let masks = |curves| self.masks(&columns, &rows, curves, radius);
            load = load + masks(curves + rays) + masks(rays);
        } else {
            // As `fours_of` in the shaders: only the first and the last piece are rounded up.
            let words = 2 * curves * u32::from(has_body) + passes;
            (load.runs, load.layers) = (words * ((rows.len() as u32 + 6) / 4), 0);
        }
        if claims {
            load.claimed_fours = fours_on_outline(columns.len() as u32, rows.len() as u32);
            // No workgroup goes through claims one by one, so they add no depth.
            self.reserve(load);
        } else {
            self.reserve_in_bands(load, &rows);
        }

        let has_hole = stroke == Stroke::Hairline || inner.is_some();
        let flags = (u32::from(!has_hole) * flags::FILLED)
            | (u32::from(hides) * flags::HIDES)
            | (u32::from(claims) * flags::CLAIMS)
            | (u32::from(inner.is_some()) * flags::HAS_INNER)
            | (u32::from(wedge.is_some() && stroke == Stroke::Fill) * flags::INTERIOR)
            | (u32::from(wedge.is_some()) * flags::IN_WEDGE)
            | (u32::from(wedge.is_some_and(|wedge| wedge.is_inverted)) * flags::INVERTED)
            | (u32::from(arc.is_some()) * flags::ON_ARC);
        self.chunk.cells.extend(curve.leading(&rows, flags, style.word(self.is_sampled)).cells());
        if let Some(inner) = inner {
            self.chunk.cells.extend(Curve::new(inner, grid, width_flag).0.cells());
        }
        if let Some(wedge) = wedge {
            self.chunk.cells.extend(records::wedge(wedge));
        }
        if let Some(arc) = arc {
            self.chunk.cells.extend(records::arc(arc, &self.columns, &self.rows));
        }
    }

    /// How many columns of cells of this `size` the shaders may take a bounding box to reach.
    #[inline(always)]
    fn across(&self, columns: &Span, size: u32) -> u32 {
        let reach = intersect(&(columns.start - SLACK..columns.end + SLACK), &self.columns);
        count_of_cells(&reach, size)
    }

    /// The pieces and layers of a bounding box.
    #[inline(always)]
    fn layers(&self, columns: &Span, rows: &Span) -> Load {
        let pieces = count_of_cells(rows, TILE);
        let layers = pieces * self.across(columns, TILE);
        Load { pieces, layers, work: Load::TILE_WORK * layers, ..Load::default() }
    }

    /// The masks of so many `curves` in a bounding box.
    #[inline(always)]
    fn masks(&self, columns: &Span, rows: &Span, curves: u32, radius: i64) -> Load {
        let (across, down) = (self.across(columns, BLOCK), count_of_cells(rows, BLOCK));
        // A curve crosses each column of blocks twice. In each row a side starts in one block, and
        // the error of its estimates can add another, or two for the greatest radii.
        let in_a_row = if radius < 1 << 24 { 2 } else { 3 };
        let masks = (2 * curves * (across + in_a_row * down)).min(across * down);
        // The larger a curve, the more of its lines are too close to call.
        let effort = 1 + (radius / (1024 * UNIT)).min(31) as u32;
        Load { masks, work: Load::MASK_WORK * effort * masks, ..Load::default() }
    }

    #[inline(always)]
    fn reserve(&mut self, more: Load) {
        if !self.load.has_room_for(&more, &self.limit) {
            self.close_segment();
        }
        self.load = self.load + more;
    }

    #[inline(always)]
    fn reserve_in_bands(&mut self, more: Load, rows: &Span) {
        self.reserve(more);
        let first = rows.start as usize / TILE as usize;
        self.depth_steps[first] += 1;
        self.depth_steps[first + more.pieces as usize] -= 1;
    }

    #[inline(always)]
    fn close_segment(&mut self) {
        let load = std::mem::take(&mut self.load);
        if load.cells > 0 {
            let end = self.chunk.cells.len();
            let load = Load { depth: take_depth(&mut self.depth_steps), ..load };
            self.chunk.segments.push(Segment { cells: end - load.cells as usize..end, load });
        }
    }
}

/// How many cells of `size` pixels hold some of `span`, which is within the crop and not empty.
#[inline(always)]
fn count_of_cells(span: &Span, size: u32) -> u32 {
    (span.end as u32 - 1) / size + 1 - span.start as u32 / size
}

/// About how many fours of pixels an outline passes through: one on each side in every row of its
/// bounding box, and two more for every four columns.
#[inline(always)]
fn fours_on_outline(columns: u32, rows: u32) -> u32 {
    2 * rows + columns / 2
}

/// The greatest depth that `steps` reach. They are left as zeros.
fn take_depth(steps: &mut [i32]) -> u32 {
    let depths = steps.iter_mut().scan(0, |depth, step| {
        *depth += std::mem::take(step);
        Some(*depth as u32)
    });
    depths.max().unwrap_or_default()
}
