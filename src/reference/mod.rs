//! The reference back end: the two-region midpoint walk, written to be read.
//!
//! It shares nothing with the tuned back ends but the snapping, and walks every
//! curve whole, pixel by pixel.

pub mod midpoint;
mod samples;

use std::ops::RangeInclusive;

use crate::error::Error;
use crate::scene::{Canvas, Ink, SmoothInk, Source};
use crate::snap::ends::Ends;
use crate::snap::quadrants::{self, Share};
use crate::snap::{Conic, Snapped, Snapper, Stroke, UNIT, product};

/// As (y, x), so that sorting groups pixels by row.
type Pixel = (i64, i64);

pub(crate) fn draw(source: &Source<'_>, canvas: &Canvas, pixels: &mut [u32]) -> Result<(), Error> {
    let mut selection = source.select(canvas);
    selection.check_from(0)?;
    if let Some(value) = canvas.clear_value() {
        pixels.fill(value);
    }
    let snapper = Snapper::new(canvas);
    selection.all(0..selection.len(), |ellipse, index| {
        match snapper.snap(ellipse) {
            Some(snapped) if canvas.is_sampled() => {
                let ink = SmoothInk::new(ellipse.color(), canvas.mode());
                samples::paint(&snapped, canvas, |at, count| {
                    pixels[at] = ink.at(count).over(pixels[at]);
                });
            }
            Some(snapped) => {
                let ink = Ink::new(ellipse, index, canvas.mode());
                paint(&snapped, canvas, |at| pixels[at] = ink.over(pixels[at]));
            }
            None => {}
        }
        true
    });
    Ok(())
}

/// Calls `light` once with the index of each canvas pixel that the ellipse lights.
fn paint(ellipse: &Snapped, canvas: &Canvas, mut light: impl FnMut(usize)) {
    let (width, height) = (i64::from(canvas.width()), i64::from(canvas.height()));
    let (conic, inner) = ellipse.conics();
    let edge = outline(&conic, height);
    let inner_edge = inner.map(|inner| outline(&inner, height)).unwrap_or_default();
    let ends = ellipse.ends();
    let arc = ends.map_or_else(|| edge.clone(), |ends| arc(&conic, &ends, &edge));
    let mut light_pixel = |(y, x): Pixel| {
        if (0..width).contains(&x) {
            light((y * width + x) as usize);
        }
    };
    if ellipse.stroke == Stroke::Hairline {
        return arc.into_iter().for_each(light_pixel);
    }
    for row in edge.chunk_by(|left, right| left.0 == right.0) {
        let y = row[0].0;
        let (fill, inner_fill) = (fill_of_row(row, y), fill_of_row(&inner_edge, y));
        let (edge, arc) = (row, row_of(&arc, y));
        for x in *fill.start().max(&0)..=*fill.end().min(&(width - 1)) {
            let is_among = |pixels: &[Pixel]| pixels.binary_search(&(y, x)).is_ok();
            let is_in_wedge =
                || ends.is_none_or(|wedge| wedge.holds([x * UNIT - conic.x, y * UNIT - conic.y]));
            let is_lit = match ellipse.stroke {
                Stroke::Ring(_) if is_among(edge) => is_among(arc),
                Stroke::Ring(_) => !inner_fill.contains(&x) && is_in_wedge(),
                Stroke::Interior => is_inside(&conic, x, y) && is_in_wedge(),
                Stroke::Hairline | Stroke::Fill => {
                    ends.is_none() || is_among(arc) || (is_inside(&conic, x, y) && is_in_wedge())
                }
            };
            if is_lit {
                light_pixel((y, x));
            }
        }
    }
}

fn row_of(pixels: &[Pixel], y: i64) -> &[Pixel] {
    &pixels
        [pixels.partition_point(|pixel| pixel.0 < y)..pixels.partition_point(|pixel| pixel.0 <= y)]
}

/// An ellipse is convex, so a row of its fill runs between that row's outermost outline pixels.
fn fill_of_row(outline: &[Pixel], y: i64) -> RangeInclusive<i64> {
    match row_of(outline, y) {
        [] => RangeInclusive::new(1, 0),
        row => row[0].1..=row[row.len() - 1].1,
    }
}

fn is_inside(conic: &Conic, column: i64, row: i64) -> bool {
    let (x, y) = (column * UNIT - conic.x, row * UNIT - conic.y);
    conic.decision(x, y) <= 0 && x * x <= conic.sxx && y * y <= conic.syy
}

/// The outline's pixels in rows `0..height`, sorted, each once.
fn outline(conic: &Conic, height: i64) -> Vec<Pixel> {
    let mut pixels = Vec::new();
    // Region 1, the flat top and bottom, steps x. Region 2 is region 1 of the transposed curve.
    walk_flat_regions(conic, |x, y| pixels.push((y, x)));
    walk_flat_regions(&conic.transposed(), |y, x| pixels.push((y, x)));
    if pixels.is_empty() {
        for y in nearest_to_centre(conic.y) {
            pixels.extend(nearest_to_centre(conic.x).map(|x| (y, x)));
        }
    }
    pixels.retain(|&(y, _)| (0..height).contains(&y));
    pixels.sort_unstable();
    pixels.dedup();
    pixels
}

/// The pixels of `outline` that belong to an arc.
fn arc(conic: &Conic, ends: &Ends, outline: &[Pixel]) -> Vec<Pixel> {
    let quadrants = quadrants(conic);
    let is_degenerate = conic.sxx == 0 || conic.syy == 0 || quadrants.iter().all(Vec::is_empty);
    let shares: Vec<_> = quadrants::shares(conic, &quadrants::extremes(conic), ends).collect();
    let has = |Share { quadrant, columns, rows }: &Share, (y, x): Pixel| {
        columns.contains(&(x as i32))
            && rows.contains(&(y as i32))
            && (is_degenerate || quadrants[*quadrant].binary_search(&(y, x)).is_ok())
    };
    outline.iter().copied().filter(|&pixel| shares.iter().any(|share| has(share, pixel))).collect()
}

/// For each quadrant, the pixels nearest to its crossings of rows and columns, sorted.
fn quadrants(conic: &Conic) -> [Vec<Pixel>; 4] {
    let mut quadrants: [Vec<Pixel>; 4] = Default::default();
    // Each half of the curve in turn is made the lower one. Its lowest point parts two quadrants.
    for (is_transposed, down, [before, after]) in
        [(false, 1, [1, 0]), (false, -1, [2, 3]), (true, 1, [3, 0]), (true, -1, [2, 1])]
    {
        let half = if is_transposed { conic.transposed() } else { *conic };
        let half = Conic { y: down * half.y, sxy: down * half.sxy, ..half };
        let reach = half.sxx.isqrt();
        let columns =
            (half.x - reach + UNIT - 1).div_euclid(UNIT)..=(half.x + reach).div_euclid(UNIT);
        walk_lower_half(&half, columns, |column, row| {
            let pixel = if is_transposed { (column, down * row) } else { (down * row, column) };
            let x = column * UNIT - half.x;
            // The lowest point is at sxy / sqrt(syy).
            let order = product(x * x.abs(), half.syy).cmp(&product(half.sxy, half.sxy.abs()));
            quadrants[before].extend(order.is_le().then_some(pixel));
            quadrants[after].extend(order.is_ge().then_some(pixel));
        });
    }
    for pixels in &mut quadrants {
        pixels.sort_unstable();
    }
    quadrants
}

/// One pixel, or two if the centre is halfway between them.
fn nearest_to_centre(centre: i64) -> RangeInclusive<i64> {
    (centre + UNIT / 2 - 1).div_euclid(UNIT)..=(centre + UNIT / 2).div_euclid(UNIT)
}

fn walk_flat_regions(conic: &Conic, mut light: impl FnMut(i64, i64)) {
    walk_lower_half(conic, bottom_columns(conic), &mut light);
    let upside_down = Conic { y: -conic.y, sxy: -conic.sxy, ..*conic };
    walk_lower_half(&upside_down, bottom_columns(&upside_down), |x, y| light(x, -y));
}

/// The columns of the flat bottom: from one region switch to the other, and the first
/// column past each, as far as the curve reaches.
fn bottom_columns(conic: &Conic) -> RangeInclusive<i64> {
    let reach = conic.sxx.isqrt();
    // The slope is ∓1 at (sxx ± sxy) / sqrt(sxx + syy ± 2 sxy) from the centre.
    let switch = |sxy: i64| {
        let along = conic.sxx + sxy;
        let squared = product(along, along).checked_div((conic.sxx + conic.syy + 2 * sxy).into());
        // A segment at 45 degrees has that slope everywhere.
        squared.map_or(reach, |squared| along.signum() * squared.isqrt() as i64)
    };
    let first = conic.x - (switch(-conic.sxy) + UNIT).min(reach);
    let last = conic.x + (switch(conic.sxy) + UNIT).min(reach);
    (first + UNIT - 1).div_euclid(UNIT)..=last.div_euclid(UNIT)
}

/// Lights the pixel nearest to the curve's lower crossing of each of `columns`.
fn walk_lower_half(conic: &Conic, columns: RangeInclusive<i64>, mut light: impl FnMut(i64, i64)) {
    if columns.is_empty() {
        return;
    }
    // The midpoint lies between the pixels in rows `row` and `row + 1`.
    let mut row = conic.y.div_euclid(UNIT);
    let mut midpoint = Midpoint::new(conic, *columns.start(), row);
    for column in columns {
        // Between the region switches each loop runs at most once.
        while midpoint.is_above_crossing() {
            midpoint.step_y(1);
            row += 1;
        }
        while !midpoint.after_step_up().is_above_crossing() {
            midpoint.step_y(-1);
            row -= 1;
        }
        light(column, row);
        if midpoint.is_crossing() && midpoint.y == 0 {
            light(column, row + 1);
        }
        midpoint.step_x();
    }
}

/// The decision variable at a midpoint, with the differences that move it by additions alone.
#[derive(Clone, Copy)]
struct Midpoint {
    /// F here.
    decision: i128,
    /// What F gains one pixel to the right, and one pixel down.
    east: i128,
    south: i128,
    /// What those gain in turn: the constant second differences.
    east_per_x: i128,
    south_per_y: i128,
    cross: i128,
    /// Units below the centre.
    y: i64,
    /// For an upright segment, where F is zero all along the column: its squared half length.
    segment: Option<i64>,
}

impl Midpoint {
    fn new(conic: &Conic, column: i64, row: i64) -> Self {
        let (x, y) = (column * UNIT - conic.x, row * UNIT + UNIT / 2 - conic.y);
        let decision = conic.decision(x, y);
        Self {
            decision,
            east: conic.decision(x + UNIT, y) - decision,
            south: conic.decision(x, y + UNIT) - decision,
            east_per_x: product(conic.syy, 2 * UNIT * UNIT),
            south_per_y: product(conic.sxx, 2 * UNIT * UNIT),
            cross: product(conic.sxy, -2 * UNIT * UNIT),
            y,
            segment: (conic.sxx == 0).then_some(conic.syy),
        }
    }

    fn step_x(&mut self) {
        self.decision += self.east;
        self.east += self.east_per_x;
        self.south += self.cross;
    }

    fn step_y(&mut self, direction: i64) {
        if direction > 0 {
            self.decision += self.south;
            self.south += self.south_per_y;
            self.east += self.cross;
        } else {
            self.south -= self.south_per_y;
            self.decision -= self.south;
            self.east -= self.cross;
        }
        self.y += direction * UNIT;
    }

    fn after_step_up(mut self) -> Self {
        self.step_y(-1);
        self
    }

    /// The signs of F and of ∂F/∂y. The second tells the two sides of a thin ellipse
    /// apart when both pass between the same two midpoints.
    fn signs(&self) -> (i128, i128) {
        match self.segment {
            Some(syy) => ((self.y * self.y - syy).into(), self.y.into()),
            None => (self.decision, 2 * self.south - self.south_per_y),
        }
    }

    fn is_crossing(&self) -> bool {
        let (decision, slope) = self.signs();
        decision == 0 && slope >= 0
    }

    /// Whether the lower pixel is the nearer. A tie goes towards the centre.
    fn is_above_crossing(&self) -> bool {
        let (decision, slope) = self.signs();
        decision < 0 || slope < 0 || (self.is_crossing() && self.y < 0)
    }
}
