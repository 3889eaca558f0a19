//! Coverage: the walk along an edge on the grid of samples, 16 by 16 to a pixel.

use std::ops::Range;

use crate::scene::Canvas;
use crate::snap::ends::Ends;
use crate::snap::{Conic, SAMPLE_OFFSET, SAMPLE_STEP, Snapped, UNIT};

const SAMPLES: i64 = UNIT / SAMPLE_STEP;

/// Calls `cover` once with the index of each canvas pixel that has samples in the paint,
/// and with how many.
pub(super) fn paint(ellipse: &Snapped, canvas: &Canvas, mut cover: impl FnMut(usize, u32)) {
    let (width, height) = (i64::from(canvas.width()), i64::from(canvas.height()));
    let (outer, inner) = ellipse.conics();
    let (ends, centre) = (ellipse.ends(), [outer.x, outer.y]);
    let (mut outer, mut inner) = (Interior::new(outer), inner.map(Interior::new));
    let rows = pixels_of(&outer.lines);
    for y in rows.start.max(0)..rows.end.min(height) {
        // Each line of samples has a run on either side of the hole, if there is one.
        let mut runs = Vec::new();
        for line in SAMPLES * y..SAMPLES * (y + 1) {
            let whole = outer.run(line);
            let sides =
                match inner.as_mut().map(|curve| curve.run(line)).filter(|hole| !hole.is_empty()) {
                    Some(hole) => [whole.start..hole.start, hole.end..whole.end],
                    None => [whole, 0..0],
                };
            match &ends {
                Some(ends) => {
                    runs.extend(sides.iter().flat_map(|side| in_wedge(side, line, centre, ends)));
                }
                None => runs.extend(sides),
            }
        }
        runs.retain(|run| !run.is_empty());
        let mut spans: Vec<_> = runs.iter().map(pixels_of).collect();
        spans.sort_by_key(|span| span.start);
        let mut next = 0;
        for span in spans {
            for x in span.start.max(next)..span.end.min(width) {
                let within = |run: &Range<i64>| {
                    (run.end.min(SAMPLES * (x + 1)) - run.start.max(SAMPLES * x)).max(0) as u32
                };
                cover((y * width + x) as usize, runs.iter().map(within).sum());
            }
            next = next.max(span.end);
        }
    }
}

/// The parts of a run that are in a wedge. The rays cut it in three at most, and each of those is
/// in the wedge if its first sample is.
fn in_wedge(run: &Range<i64>, line: i64, centre: [i64; 2], ends: &Ends) -> Vec<Range<i64>> {
    let y = line * SAMPLE_STEP - SAMPLE_OFFSET - centre[1];
    let cut = |[along, down]: [i64; 2]| {
        let is_level = down == 0;
        let x = if is_level { 0 } else { -(-along * y * down.signum()).div_euclid(down.abs()) };
        let sample = (centre[0] + x + SAMPLE_OFFSET + SAMPLE_STEP - 1).div_euclid(SAMPLE_STEP);
        sample.min(run.end).max(run.start)
    };
    let [one, other] = ends.rays().map(cut);
    let holds =
        |part: &Range<i64>| ends.holds([part.start * SAMPLE_STEP - SAMPLE_OFFSET - centre[0], y]);
    let (first, last) = (one.min(other), one.max(other));
    [run.start..first, first..last, last..run.end].into_iter().filter(holds).collect()
}

fn pixels_of(samples: &Range<i64>) -> Range<i64> {
    samples.start.div_euclid(SAMPLES)..(samples.end + SAMPLES - 1).div_euclid(SAMPLES)
}

/// The samples at most `sqrt(square)` units from `centre`.
fn samples_within(centre: i64, square: i64) -> Range<i64> {
    let after = |units: i64| (units + SAMPLE_OFFSET).div_euclid(SAMPLE_STEP) + 1;
    after(centre - square.isqrt() - 1)..after(centre + square.isqrt())
}

/// The samples inside or on a curve, line after line.
struct Interior {
    conic: Conic,
    lines: Range<i64>,
    columns: Range<i64>,
    /// Where each side stood on the last line, and steps on from.
    left: i64,
    right: i64,
}

impl Interior {
    fn new(conic: Conic) -> Self {
        let columns = samples_within(conic.x, conic.sxx);
        let lines = samples_within(conic.y, conic.syy);
        Self { conic, lines, left: columns.start, right: columns.end, columns }
    }

    fn run(&mut self, line: i64) -> Range<i64> {
        if !self.lines.contains(&line) {
            return 0..0;
        }
        let conic = self.conic;
        let y = line * SAMPLE_STEP - SAMPLE_OFFSET - conic.y;
        // Outside the curve, F's slope tells on which side of it a sample is.
        let side = |column: i64| {
            let x = column * SAMPLE_STEP - SAMPLE_OFFSET - conic.x;
            if conic.decision(x, y) <= 0 { 0 } else { conic.slope_x(x, y).signum() }
        };
        self.left = step_to_first(self.left, &self.columns, |column| side(column) >= 0);
        self.right = step_to_first(self.right, &self.columns, |column| side(column) > 0);
        self.left..self.right
    }
}

/// Steps from `column` to the first of `columns` that `is_past`, or to their end.
fn step_to_first(mut column: i64, columns: &Range<i64>, is_past: impl Fn(i64) -> bool) -> i64 {
    while column < columns.end && !is_past(column) {
        column += 1;
    }
    while column > columns.start && is_past(column - 1) {
        column -= 1;
    }
    column
}
