//! What becomes of DS9's annuli and excluded regions, which no one ellipse can express, in each mode.

use std::ops::Range;

use crate::error::Error;
use crate::formats::error::ReadError;
use crate::message::{Warning, WarningKind};
use crate::scene::{Canvas, Ellipse, Mode, Paint, Scene};

/// The most segments that a file's rings are cut into, which bounds what a few lines can allocate.
const MOST_SEGMENTS: usize = 1 << 22;

/// A shape's part in its DS9 region. The bits are stored in Python's pickles, and so never change.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Role(u8);

impl Role {
    pub(super) const EXCLUDED: u8 = 1;
    pub(super) const SHOWN_AS_OUTLINE: u8 = 2;
    pub(super) const SHOWN_FILLED: u8 = 4;
    pub(super) const OF_ANNULUS: u8 = 8;
    pub(super) const OUTERMOST: u8 = 16;
    pub(super) const INNERMOST: u8 = 32;
    /// A straight edge of a sector, which only an outline shows.
    pub(super) const SPOKE: u8 = 64;

    /// The role that [`to_bits`](Self::to_bits) gave these bits.
    pub const fn from_bits(bits: u8) -> Self {
        Self(bits)
    }

    /// The role as a byte, to be stored.
    pub const fn to_bits(self) -> u8 {
        self.0
    }

    fn has(self, bits: u8) -> bool {
        self.0 & bits != 0
    }

    fn starts_region(self) -> bool {
        self.has(Self::OUTERMOST) || !self.has(Self::OF_ANNULUS | Self::SPOKE)
    }
}

/// The ellipses that draw DS9's regions in one mode.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Composition {
    /// In the order to draw them. In a label image, those labelled 0 are holes.
    pub ellipses: Vec<Ellipse>,
    /// For each ellipse, the index of the shape that it comes from.
    pub shapes: Vec<u32>,
    /// What became of annuli and excluded regions.
    pub warnings: Vec<Warning>,
}

/// The shapes of one region, by their indices.
struct Region {
    shapes: Range<usize>,
    is_excluded: bool,
    is_solid: bool,
    is_solid_annulus: bool,
    hole: Option<usize>,
}

/// Applies the rules for DS9's regions to `shapes`, each with its role, as a
/// [`Catalog`](crate::formats::Catalog) that was read for any mode has them.
///
/// Colours show every shape. Sums leave out what they would have to subtract. Labels have the annuli
/// below the plain regions, and the excluded regions cleared over both. A hole belongs to its own
/// region alone.
///
/// # Errors
/// A shape is invalid, or the annuli that overlap are too large.
pub fn compose(shapes: &[Ellipse], roles: &[Role], mode: Mode) -> Result<Composition, ReadError> {
    let roles = &roles[..roles.len().min(shapes.len())];
    let (regions, mut composition) = (regions(shapes, roles), Composition::default());
    let mut push = |ellipse, shape: usize| {
        composition.ellipses.push(ellipse);
        composition.shapes.push(shape as u32);
    };
    // A solid region is its outermost shape, less any hole.
    let kept =
        |region: &Region| region.shapes.clone().take(if region.is_solid { 1 } else { usize::MAX });
    let is_left_out = |region: &Region| region.is_excluded || region.hole.is_some();
    match mode {
        Mode::Color => {
            (0..roles.len()).for_each(|index| push(shown(shapes[index], roles[index]), index));
        }
        Mode::Count | Mode::Coverage => {
            let summed = regions.iter().filter(|region| !is_left_out(region));
            summed.flat_map(kept).for_each(|index| push(shapes[index], index));
        }
        Mode::Label => {
            let mut order: Vec<_> = regions.iter().collect();
            order.sort_by_key(|region| (region.is_excluded, !region.is_solid_annulus));
            let outermost =
                Scene::lazy(order.iter().map(|region| shapes[region.shapes.start]).collect())
                    .map_err(refusal)?;
            let mut room = MOST_SEGMENTS;
            for (position, region) in order.into_iter().enumerate() {
                let labelled =
                    |shape: Ellipse| if region.is_excluded { shape.with_label(0) } else { shape };
                let would_erase = |hole: &usize| {
                    let [x, y] =
                        shapes[*hole].bounds().map(|span| span.start() - 1.0..=span.end() + 1.0);
                    outermost.near(x, y).first().is_some_and(|&first| (first as usize) < position)
                };
                let first = region.shapes.start;
                if let Some(hole) = region.hole.filter(would_erase) {
                    for segment in segments(&shapes[first], &shapes[hole], &mut room)? {
                        push(labelled(segment), first);
                    }
                } else {
                    kept(region).for_each(|index| push(labelled(shapes[index]), index));
                    region.hole.inspect(|&hole| push(shapes[hole].with_label(0), hole));
                }
            }
        }
    }
    Ok(Composition { warnings: warnings(&regions, mode), ..composition })
}

#[expect(clippy::needless_pass_by_value, reason = "`map_err` passes it so")]
fn refusal(error: Error) -> ReadError {
    ReadError::new(error.to_string())
}

fn regions(shapes: &[Ellipse], roles: &[Role]) -> Vec<Region> {
    let mut end = 0;
    let region = |own: &[Role]| {
        let range = end..end + own.len();
        end = range.end;
        let is_solid = shapes[range.start].paint() != Paint::Outline;
        let is_solid_annulus = is_solid && own[0].has(Role::OF_ANNULUS);
        let is_hole = |&index: &usize| {
            is_solid_annulus
                && roles[index].has(Role::INNERMOST)
                && shapes[index].radii() != (0.0, 0.0)
        };
        let (hole, is_excluded) = (range.clone().find(is_hole), own[0].has(Role::EXCLUDED));
        Region { shapes: range, is_excluded, is_solid, is_solid_annulus, hole }
    };
    roles.chunk_by(|_, next| !next.starts_region()).map(region).collect()
}

/// `shape` as DS9 displays it.
fn shown(shape: Ellipse, role: Role) -> Ellipse {
    if role.has(Role::SHOWN_AS_OUTLINE) {
        shape.with_paint(Paint::Outline).with_width(shape.width().max(1))
    } else if role.has(Role::SHOWN_FILLED) {
        shape.with_paint(Paint::Fill)
    } else {
        shape
    }
}

/// Horizontal segments that light the pixels of `outer` that are not in `hole`. Each takes one of `room`.
fn segments(outer: &Ellipse, hole: &Ellipse, room: &mut usize) -> Result<Vec<Ellipse>, ReadError> {
    const SIDE: u32 = 1 << 16;
    let [across, down] = outer.bounds().map(|span| {
        let (first, last) = (*span.start() as i64, *span.end() as i64);
        (first.saturating_sub(2)..last.saturating_add(3)).step_by(SIDE as usize)
    });
    let (style, mut segments) =
        (outer.with_angle(0.0).with_arc(0.0, 360.0).with_paint(Paint::Fill), Vec::new());
    for (left, top) in down.flat_map(|top| across.clone().map(move |left| (left, top))) {
        let canvas = Canvas::new(SIDE, SIDE).map_err(refusal)?.with_origin(left, top);
        let runs_of = |shape: &Ellipse| shape.runs(&canvas).into_iter().flatten();
        let mut gaps = runs_of(hole).peekable();
        for run in runs_of(outer) {
            let mut add = |columns: Range<u32>| {
                if !columns.is_empty() {
                    let radius = f64::from(columns.end - columns.start - 1) / 2.0;
                    let (x, y) =
                        (left as f64 + f64::from(columns.start), top as f64 + f64::from(run.y));
                    segments.push(style.with_center(x + radius, y).with_radii(radius, 0.0));
                }
            };
            let mut start = run.x.start;
            while let Some(gap) =
                gaps.peek().filter(|gap| (gap.y, gap.x.start) < (run.y, run.x.end))
            {
                if gap.y == run.y {
                    add(start..gap.x.start);
                    start = start.max(gap.x.end);
                    if start > run.x.end {
                        break;
                    }
                }
                gaps.next();
            }
            add(start..run.x.end);
        }
        if segments.len() > *room {
            return Err(ReadError::limit(format!(
                "the annuli that overlap other regions are over the limit of {MOST_SEGMENTS} runs of pixels"
            )));
        }
    }
    *room -= segments.len();
    Ok(segments)
}

fn warnings(regions: &[Region], mode: Mode) -> Vec<Warning> {
    let (excluded, annuli) = match mode {
        Mode::Color => ("drawn like the others", None),
        Mode::Label => (
            "cleared to 0, over all other regions",
            Some("drawn below all other regions, with holes cleared to 0"),
        ),
        Mode::Count | Mode::Coverage => (
            "left out, as a sum cannot subtract",
            Some("left out, as a sum cannot subtract their holes"),
        ),
    };
    let tell = |kind: &str, treatment: Option<&str>, is_meant: &dyn Fn(&&Region) -> bool| {
        let count = Some(regions.iter().filter(is_meant).count()).filter(|&count| count > 0)?;
        Some(Warning::new(WarningKind::LeftOut, format!("{kind} ({count}) are {}", treatment?)))
    };
    let is_annulus = |region: &&Region| {
        !region.is_excluded
            && if mode == Mode::Label { region.is_solid_annulus } else { region.hole.is_some() }
    };
    let warnings = [
        tell("excluded regions", Some(excluded), &|region| region.is_excluded),
        tell("annuli", annuli, &is_annulus),
    ];
    warnings.into_iter().flatten().collect()
}
