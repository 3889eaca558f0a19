//! A walk beside the exact one, to be pictured or explained.

use std::collections::BTreeSet;

use super::{Algorithm, Step, WalkError, walk};
use crate::message::counted;

/// A walk, with what a figure shows of it.
///
/// ```
/// use ellipsograph::midpoint::{Algorithm, Figure};
///
/// let figure = Figure::new(Algorithm::TopDown, 8, 1)?;
/// assert!(figure.verdict().contains("loses the tip (8, 0)"));
/// assert!(figure.to_svg().starts_with("<svg"));
/// # Ok::<(), ellipsograph::midpoint::WalkError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Figure {
    pub(super) algorithm: Algorithm,
    pub(super) radii: (i64, i64),
    pub(super) steps: Vec<Step>,
    /// The pixels that the exact walk does not light, and those that only it lights.
    pub(super) extra: BTreeSet<(i64, i64)>,
    pub(super) missing: BTreeSet<(i64, i64)>,
}

/// The two pixels that a step chooses between. Their midpoint is where its decision is taken.
pub(super) type Candidates = [(i64, i64); 2];

impl Figure {
    /// The greatest radius that is pictured.
    pub const MAX_RADIUS: u32 = 1024;

    /// Walks the first quadrant with `algorithm`.
    ///
    /// # Errors
    /// As for [`walk`], or a radius is over [`MAX_RADIUS`](Self::MAX_RADIUS).
    pub fn new(algorithm: Algorithm, rx: u32, ry: u32) -> Result<Self, WalkError> {
        if rx.max(ry) > Self::MAX_RADIUS {
            return Err(WalkError::TooLargeToPicture);
        }
        let pixels =
            |steps: &[Step]| steps.iter().map(|step| (step.x, step.y)).collect::<BTreeSet<_>>();
        let steps = walk(algorithm, rx, ry)?;
        let (lit, exact) = (pixels(&steps), pixels(&walk(Algorithm::Exact, rx, ry)?));
        Ok(Self {
            algorithm,
            radii: (rx.into(), ry.into()),
            steps,
            extra: &lit - &exact,
            missing: &exact - &lit,
        })
    }

    /// The first ellipse on which `algorithm` loses a tip or leaves a gap, by rx and then by ry, each up to 32.
    pub fn of_first_failure(algorithm: Algorithm) -> Option<Self> {
        let radii = (1..=32).flat_map(|rx| (1..=32).map(move |ry| (rx, ry)));
        radii
            .filter_map(|(rx, ry)| Self::new(algorithm, rx, ry).ok())
            .find(|figure| figure.flaw().is_some())
    }

    /// The radii along x and y.
    pub fn radii(&self) -> (u32, u32) {
        (self.radii.0 as u32, self.radii.1 as u32)
    }

    /// The steps, as [`walk`] gives them.
    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    /// A sentence on how the walk differs from the exact one.
    pub fn verdict(&self) -> String {
        let pixels = |count| counted(count, "pixel");
        let faults = match (self.extra.len(), self.missing.len()) {
            (0, 0) => return "It lights exactly the right pixels.".to_owned(),
            (extra, 0) => format!("adds {}", pixels(extra)),
            (0, missing) => format!("misses {}", pixels(missing)),
            (extra, missing) => format!("adds {} and misses {missing}", pixels(extra)),
        };
        let flaw = self.flaw().map(|flaw| format!(", and so {flaw}")).unwrap_or_default();
        format!("It {faults}{flaw}.")
    }

    fn flaw(&self) -> Option<String> {
        let mut pixels: Vec<_> = self.steps.iter().map(|step| (step.x, -step.y)).collect();
        pixels.sort_unstable();
        let has_gap =
            pixels.array_windows().any(|[one, next]| next.0 - one.0 > 1 || next.1 - one.1 > 1);
        let tip = self.missing.get(&(self.radii.0, 0)).map(|tip| format!("loses the tip {tip:?}"));
        tip.or(has_gap.then(|| "leaves a gap".to_owned()))
    }

    /// Whether `step` is one of a walk up from the right tip, which is region 1 with the axes exchanged.
    pub(super) fn is_mirrored(&self, step: &Step) -> bool {
        step.region == 2
            && !matches!(self.algorithm, Algorithm::TopDown | Algorithm::TopDownMidpoint)
    }

    pub(super) fn candidates(&self, step: &Step) -> Candidates {
        let Step { x, y, .. } = *step;
        match step.region {
            1 => [(x + 1, y), (x + 1, y - 1)],
            _ if self.is_mirrored(step) => [(x, y + 1), (x - 1, y + 1)],
            _ => [(x + 1, y - 1), (x, y - 1)],
        }
    }

    /// The step with this index in words, and then the update of the decision value with its numbers.
    /// It is empty past the last step.
    pub fn explain(&self, index: usize) -> Vec<String> {
        let Some(step @ &Step { region, x, y, decision, next }) = self.steps.get(index) else {
            return Vec::new();
        };
        let place = format!("Region {region} lights ({x}, {y}), with d = {decision}.");
        let Some(next) = next else {
            return vec![format!("{place} This part of the walk ends here.")];
        };
        let [outer, inner] = self.candidates(step);
        let midpoint = [outer.0 + inner.0, outer.1 + inner.1].map(|twice| twice as f64 / 2.0);
        let side = if decision < 0 { "inside the curve" } else { "not inside the curve" };
        let choice = format!(
            "{place} So the midpoint ({}, {}) is {side}, and the walk goes {}.",
            midpoint[0],
            midpoint[1],
            step.direction()
        );
        let terms = self.update(step, next);
        let sum =
            |text_of: fn(&Term) -> &str| terms.iter().map(text_of).collect::<Vec<_>>().join(" + ");
        let after = decision + terms.iter().map(|term| term.value).sum::<i128>();
        vec![
            choice,
            format!("d ← d + {}", sum(|term| &term.formula)),
            format!("= {decision} + {}", sum(|term| &term.numbers)),
            format!("= {after}"),
        ]
    }

    /// What the move from `step` adds to the decision value.
    fn update(&self, step: &Step, (right, up): (i64, i64)) -> Vec<Term> {
        let is_mirrored = self.is_mirrored(step);
        let ordered = |one: i64, other: i64| {
            if is_mirrored { [other, one] } else { [one, other] }.map(i128::from)
        };
        let ([a, b], [x, y], [along, rise]) =
            (ordered(self.radii.0, self.radii.1), ordered(step.x, step.y), ordered(right, up));
        let [a_name, b_name, x_name, y_name] =
            if is_mirrored { ["b", "a", "y", "x"] } else { ["a", "b", "x", "y"] };
        let term = |formula, numbers, value| Term { formula, numbers, value };
        let (drop, is_circle) = (-rise, self.algorithm == Algorithm::Circle);
        let mut terms = Vec::new();
        if is_circle {
            terms.push(term(format!("(2{x_name} + 3)"), format!("(2·{x} + 3)"), 2 * x + 3));
            terms
                .extend((drop > 0).then(|| {
                    term(format!("2(1 - {y_name})"), format!("2·(1 - {y})"), 2 * (1 - y))
                }));
        } else if step.region == 2 && !is_mirrored {
            terms.extend((along > 0).then(|| {
                term("8b²(x + 1)".to_owned(), format!("8·{b}²·({x} + 1)"), 8 * b * b * (x + 1))
            }));
            terms.push(term(
                "4a²(3 - 2y)".to_owned(),
                format!("4·{a}²·(3 - 2·{y})"),
                4 * a * a * (3 - 2 * y),
            ));
        } else {
            terms.push(term(
                format!("4{b_name}²(2{x_name} + 3)"),
                format!("4·{b}²·(2·{x} + 3)"),
                4 * b * b * (2 * x + 3),
            ));
            // Each row of a longer drop adds a term like that of one row, and these are their sum.
            let (factor, offset) = (8 * drop, (drop + 1) as f64 / 2.0);
            terms.extend((drop > 0).then(|| {
                term(
                    format!("{factor}{a_name}²({offset} - {y_name})"),
                    format!("{factor}·{a}²·({offset} - {y})"),
                    4 * a * a * drop * (drop + 1 - 2 * y),
                )
            }));
        }
        terms
    }
}

struct Term {
    formula: String,
    numbers: String,
    value: i128,
}
