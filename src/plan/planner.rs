//! The loop that both tuned back ends plan with. It checks and snaps each ellipse, and tells classic
//! outlines and their arcs, which are drawn in a faster way, from the rest.

use std::ops::Range;

use super::{Classic, ClassicArc, Span, intersect};
use crate::scene::{Canvas, Color, Ellipse, Ink, Mode, Selection};
use crate::snap::{Conic, Snapped, Snapper, Turn};

/// Ellipses are planned in several loops over this many. A CPU overlaps the turns of a short loop,
/// where in a long one it would wait for each square root. The sines take a vector at a time.
const GROUP: usize = 64;

/// What a back end makes of each kind of ellipse. They arrive in input order.
pub(crate) trait Plan {
    /// Whether the back end draws `classic` as a classic outline, and not as any other ellipse.
    fn takes(&self, classic: &Classic, style: Style) -> bool;
    /// Adds a classic outline whose bounding box meets the canvas.
    fn add_outline(&mut self, classic: &Classic, style: Style);
    /// Adds a classic arc whose rows meet the canvas. A sampled canvas has no such arcs.
    fn add_arc(&mut self, arc: &ClassicArc, style: Style);
    /// Adds an ellipse that is not drawn as a classic outline or arc, with its [conics](Snapped::conics).
    fn add_other(&mut self, snapped: &Snapped, conics: &(Conic, Option<Conic>), style: Style);
}

#[derive(Clone, Copy)]
pub(crate) struct Style {
    /// What the ellipse does to a pixel that it covers whole.
    pub ink: Ink,
    /// With straight alpha, which smooth edges need.
    pub color: Color,
}

impl Style {
    /// The style of the ellipse at `index` in its scene.
    #[inline(always)]
    pub fn new(ellipse: &Ellipse, index: usize, mode: Mode) -> Self {
        Self { ink: Ink::new(ellipse, index, mode), color: ellipse.color() }
    }

    /// With samples the straight colour, and else the value of the ink.
    #[inline(always)]
    pub fn word(self, is_sampled: bool) -> u32 {
        if is_sampled { u32::from_le_bytes(self.color.to_rgba()) } else { self.ink.value() }
    }
}

enum Kind {
    Outline(Classic),
    Arc(ClassicArc),
    Other(Snapped),
}

/// Adds to `plan` those in `range` of `selection` that may light `canvas`; false if one is invalid.
#[inline(always)]
pub(crate) fn plan_all(
    plan: &mut impl Plan,
    selection: &Selection<'_>,
    range: Range<usize>,
    canvas: &Canvas,
) -> bool {
    let (snapper, size) = (Snapper::new(canvas), [canvas.width(), canvas.height()]);
    let (mut waiting, mut angles) = (Vec::with_capacity(GROUP), [0.0; GROUP]);
    let mut conics = Vec::with_capacity(GROUP);
    for start in range.clone().step_by(GROUP) {
        let are_valid = selection.all(
            start..range.end.min(start + GROUP),
            #[inline(always)]
            |ellipse, index| {
                let style = Style::new(ellipse, index, canvas.mode());
                match kind(ellipse, &snapper, size, |classic| plan.takes(classic, style)) {
                    Some(Kind::Outline(classic)) if waiting.is_empty() => {
                        plan.add_outline(&classic, style);
                    }
                    Some(kind) => {
                        angles[waiting.len()] = ellipse.angle();
                        waiting.push((kind, style));
                    }
                    None => {}
                }
                true
            },
        );
        if !are_valid {
            return false;
        }
        if waiting.is_empty() {
            continue;
        }
        let mut turns = [Turn::default(); GROUP];
        for (turn, &degrees) in turns.iter_mut().zip(&angles) {
            *turn = Turn::new(degrees);
        }
        for ((kind, _), &turn) in waiting.iter().zip(&turns) {
            if let Kind::Other(snapped) = kind {
                conics.push(snapped.conics_with(turn));
            }
        }
        let mut others = 0;
        for &(ref kind, style) in &waiting {
            match kind {
                Kind::Outline(classic) => plan.add_outline(classic, style),
                Kind::Arc(arc) => plan.add_arc(arc, style),
                Kind::Other(snapped) => {
                    plan.add_other(snapped, &conics[others], style);
                    others += 1;
                }
            }
        }
        waiting.clear();
        conics.clear();
    }
    true
}

/// `None` if a valid `ellipse` cannot light a canvas of this `size`.
#[inline(always)]
fn kind(
    ellipse: &Ellipse,
    snapper: &Snapper,
    size: [u32; 2],
    takes: impl Fn(&Classic) -> bool,
) -> Option<Kind> {
    if let Some(classic) = Classic::quickly(ellipse, snapper, size)
        && takes(&classic)
    {
        return Some(Kind::Outline(classic));
    }
    let snapped = snapper.snap(ellipse)?;
    let meets = |columns: &Span, rows: &Span| {
        let is_met = |span, side: u32| !intersect(span, &(0..side as i32)).is_empty();
        is_met(columns, size[0]) && is_met(rows, size[1])
    };
    match Classic::new(&snapped).filter(takes) {
        None => Some(Kind::Other(snapped)),
        Some(classic) if !meets(&classic.columns(), &classic.rows()) => None,
        Some(classic) if snapped.sweep.is_none() => Some(Kind::Outline(classic)),
        Some(classic) => match ClassicArc::new(classic, &snapped) {
            Some(arc) => meets(&classic.columns(), &arc.rows).then_some(Kind::Arc(arc)),
            None => Some(Kind::Other(snapped)),
        },
    }
}
