//! The classic midpoint walks, step by step, for teaching and comparison.
//!
//! Each walks the first quadrant of the ellipse with whole radii about the origin.
//! As in the textbooks, y runs up here, so a walk starts at (0, `ry`) and heads east.
//! They differ in when they switch regions, and only [`Algorithm::Exact`] and
//! [`Algorithm::Circle`] always light the pixels that the renderer draws.
//!
//! ```
//! use ellipsograph::midpoint::{Algorithm, walk};
//!
//! let reaches_tip = |algorithm| {
//!     walk(algorithm, 8, 1).map(|steps| steps.iter().any(|step| (step.x, step.y) == (8, 0)))
//! };
//! assert!(reaches_tip(Algorithm::Exact)?);
//! assert!(!reaches_tip(Algorithm::TopDown)?);
//! # Ok::<(), ellipsograph::midpoint::WalkError>(())
//! ```

mod figure;
mod svg;

use std::collections::HashSet;

pub use self::figure::Figure;
use crate::Ellipse;
use crate::plan::last_column;

/// A rule for switching from the flat region to the steep one, with radii a and b.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Algorithm {
    /// Steps x while a²y > b²x, then goes on down. Can miss a tip.
    TopDown,
    /// Steps x while 2b²(x + 1) <= a²(2y - 1), then goes on down. Can miss a tip.
    TopDownMidpoint,
    /// Walks from both tips while a²y >= b²x. Can leave a gap.
    Mirrored,
    /// Walks from both tips while a²(y - 1) > b²(x + 1). Can leave a gap.
    MirroredLookahead,
    /// One octant of a circle, mirrored.
    Circle,
    /// Walks from both tips to switch points that are computed beforehand.
    #[default]
    Exact,
}

impl Algorithm {
    /// Every algorithm.
    pub const ALL: &[Self] = &[
        Self::TopDown,
        Self::TopDownMidpoint,
        Self::Mirrored,
        Self::MirroredLookahead,
        Self::Circle,
        Self::Exact,
    ];

    /// The name that `ellipsograph trace` knows it by.
    pub const fn name(self) -> &'static str {
        match self {
            Self::TopDown => "top-down",
            Self::TopDownMidpoint => "top-down-midpoint",
            Self::Mirrored => "mirrored",
            Self::MirroredLookahead => "mirrored-lookahead",
            Self::Circle => "circle",
            Self::Exact => "exact",
        }
    }
}

/// One lit pixel of a walk.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// 1 in the flat region, 2 in the steep one.
    pub region: u8,
    /// The pixel's column.
    pub x: i64,
    /// The pixel's row, counted upwards.
    pub y: i64,
    /// The decision variable for the move from here: negative if the midpoint is inside.
    pub decision: i128,
    /// That move as (dx, dy), or `None` where the walk ends.
    pub next: Option<(i64, i64)>,
}

/// Why a walk was refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum WalkError {
    /// A radius is greater than [`Ellipse::MAX_RADIUS`].
    #[error("{}", crate::InvalidEllipse::RadiusTooLarge)]
    RadiusTooLarge,
    /// [`Algorithm::Circle`] was given two different radii.
    #[error("the circle algorithm needs two equal radii")]
    NotACircle,
    /// A radius is greater than [`Figure::MAX_RADIUS`].
    #[error("a figure takes radii up to {}", Figure::MAX_RADIUS)]
    TooLargeToPicture,
}

/// The pixels that `algorithm` lights in the first quadrant, in order, each once.
///
/// # Errors
/// A radius is too large, or a circle's radii differ.
pub fn walk(algorithm: Algorithm, rx: u32, ry: u32) -> Result<Vec<Step>, WalkError> {
    if f64::from(rx.max(ry)) > Ellipse::MAX_RADIUS {
        return Err(WalkError::RadiusTooLarge);
    }
    let from_both_tips = |region: fn(u32, u32) -> Vec<Step>| {
        let steep = region(ry, rx).into_iter().map(Step::transposed);
        region(rx, ry).into_iter().chain(steep).collect()
    };
    let mut steps: Vec<Step> = match algorithm {
        Algorithm::TopDown => top_down(rx, ry, |at| at.aa * at.y > at.bb * at.x),
        Algorithm::TopDownMidpoint => {
            top_down(rx, ry, |at| 2 * at.bb * (at.x + 1) <= at.aa * (2 * at.y - 1))
        }
        Algorithm::Mirrored => from_both_tips(mirrored_region),
        Algorithm::MirroredLookahead => from_both_tips(|a, b| {
            Flat::new(a, b).steps_while(|at| at.aa * (at.y - 1) > at.bb * (at.x + 1))
        }),
        Algorithm::Circle if rx != ry => return Err(WalkError::NotACircle),
        Algorithm::Circle => from_both_tips(|radius, _| octant(radius)),
        Algorithm::Exact => from_both_tips(exact_region),
    };
    let mut lit = HashSet::new();
    steps.retain(|step| lit.insert((step.x, step.y)));
    Ok(steps)
}

impl Step {
    /// The move from here in words, such as `south-east`, `south*3-east` or `end`.
    pub(crate) fn direction(&self) -> String {
        let Some((dx, dy)) = self.next else { return "end".to_owned() };
        let part = |distance: i64, [less, more]: [&str; 2]| {
            let name = if distance < 0 { less } else { more };
            match distance.abs() {
                0 => None,
                1 => Some(name.to_owned()),
                pixels => Some(format!("{name}*{pixels}")),
            }
        };
        let parts = [part(dy, ["south", "north"]), part(dx, ["west", "east"])];
        parts.into_iter().flatten().collect::<Vec<_>>().join("-")
    }

    fn new(region: u8, x: i128, y: i128, decision: i128) -> Self {
        Self { region, x: x as i64, y: y as i64, decision, next: None }
    }

    fn transposed(self) -> Self {
        Self { region: 2, x: self.y, y: self.x, next: self.next.map(|(x, y)| (y, x)), ..self }
    }
}

/// Appends `step`, and notes on the one before it the move that led here.
fn extend(steps: &mut Vec<Step>, step: Step) {
    if let Some(last) = steps.last_mut() {
        last.next = Some((step.x - last.x, step.y - last.y));
    }
    steps.push(step);
}

/// Region 1, with second differences: the loop has no multiplication.
struct Flat {
    aa: i128,
    bb: i128,
    x: i128,
    y: i128,
    /// 4 F(x + 1, y - 1/2).
    decision: i128,
    /// What the decision gains by a move east: 4b²(2x + 3).
    east: i128,
    /// What it gains by a move south: 8a²(1 - y).
    south: i128,
}

impl Flat {
    fn new(a: u32, b: u32) -> Self {
        let (aa, bb, y) = (i128::from(a).pow(2), i128::from(b).pow(2), i128::from(b));
        let decision = 4 * bb - 4 * aa * y + aa;
        Self { aa, bb, x: 0, y, decision, east: 12 * bb, south: 8 * aa * (1 - y) }
    }

    fn here(&self) -> Step {
        Step::new(1, self.x, self.y, self.decision)
    }

    fn move_east(&mut self) {
        self.decision += self.east;
        self.east += 8 * self.bb;
        self.x += 1;
    }

    fn move_south(&mut self) {
        self.decision += self.south;
        self.south += 8 * self.aa;
        self.y -= 1;
    }

    fn step(&mut self) {
        if self.decision >= 0 {
            self.move_south();
        }
        self.move_east();
    }

    /// Lights the start and every pixel stepped to.
    fn steps_while(&mut self, goes_on: fn(&Self) -> bool) -> Vec<Step> {
        let mut steps = vec![self.here()];
        // With zero radii some rules hold for ever, so the axis ends every walk.
        while self.y > 0 && goes_on(self) {
            self.step();
            extend(&mut steps, self.here());
        }
        steps
    }
}

fn top_down(a: u32, b: u32, is_flat: fn(&Flat) -> bool) -> Vec<Step> {
    let mut flat = Flat::new(a, b);
    let mut steps = flat.steps_while(is_flat);
    let Flat { aa, bb, mut x, mut y, .. } = flat;
    let mut decision = bb * (2 * x + 1).pow(2) + 4 * aa * (y - 1).pow(2) - 4 * aa * bb;
    if y > 0 {
        // Region 2 decides the move from region 1's last pixel.
        steps.pop();
        steps.push(Step::new(2, x, y, decision));
    }
    while y > 0 {
        if decision < 0 {
            decision += 8 * bb * (x + 1);
            x += 1;
        }
        decision += 4 * aa * (3 - 2 * y);
        y -= 1;
        extend(&mut steps, Step::new(2, x, y, decision));
    }
    steps
}

fn mirrored_region(a: u32, b: u32) -> Vec<Step> {
    let mut flat = Flat::new(a, b);
    let mut steps = Vec::new();
    while flat.y >= 0 && flat.aa * flat.y >= flat.bb * flat.x {
        extend(&mut steps, flat.here());
        flat.step();
    }
    steps
}

fn exact_region(a: u32, b: u32) -> Vec<Step> {
    let mut flat = Flat::new(a, b);
    let mut steps = vec![flat.here()];
    for _ in 0..last_column(a, b) {
        // Only in the last column, past 45 degrees, can this drop by more than one.
        while flat.y > 0 && flat.decision >= 0 {
            flat.move_south();
        }
        flat.move_east();
        extend(&mut steps, flat.here());
    }
    steps
}

fn octant(radius: u32) -> Vec<Step> {
    let (mut x, mut y) = (0, i128::from(radius));
    let (mut decision, mut east, mut south_east) = (1 - y, 3, 5 - 2 * y);
    let mut steps = vec![Step::new(1, x, y, decision)];
    while y > x {
        if decision < 0 {
            decision += east;
            south_east += 2;
        } else {
            decision += south_east;
            south_east += 4;
            y -= 1;
        }
        east += 2;
        x += 1;
        extend(&mut steps, Step::new(1, x, y, decision));
    }
    steps
}
