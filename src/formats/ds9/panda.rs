//! DS9's `panda` and `epanda`: annuli that are cut into sectors.
//!
//! Their angles are directions from the centre, counted from the turned major axis towards +y. Ours
//! are values of t, which differ from those on an ellipse.

use super::arguments::{self, Arguments};
use super::style::Style;
use super::syntax::Statement;
use crate::formats::convention::Placement;
use crate::formats::error::ReadError;
use crate::formats::values;
use crate::scene::{Ellipse, Paint};

/// The most sectors or rings that one may ask for.
const MAX_DIVISIONS: u32 = 10_000;

pub struct Panda {
    /// In increasing order, and at most a turn apart.
    directions: Vec<f64>,
    /// From the outermost to the innermost, in the file's unit.
    radii: Vec<(f64, f64)>,
    degrees: f64,
}

/// DS9 writes an uneven one as a line for each cell. The first then has lists of all its angles
/// and radii, and says of the others that they are to be ignored.
pub fn is_ignored(statement: &Statement<'_>) -> bool {
    statement.properties().any(|(key, value)| key == statement.keyword && value == "ignore")
}

/// The angles and the radii of an uneven panda, as in `# panda=(0 90 180)(10 20 40)`.
fn lists<'a>(statement: &Statement<'a>) -> Option<[Vec<&'a str>; 2]> {
    let (_, rest) = statement.rest.split_once('#')?.1.split_once("panda=(")?;
    let (directions, rest) = rest.split_once(")(")?;
    Some(
        [directions, rest.split_once(')')?.0]
            .map(|text| text.split([' ', ',']).filter(|text| !text.is_empty()).collect()),
    )
}

impl Panda {
    /// The arguments that are lengths, for the check that they are in pixels.
    pub fn lengths<'a>(statement: &Statement<'a>) -> Arguments<'a> {
        let radii = 5..if statement.keyword == "epanda" { 9 } else { 7 };
        let is_length = |(at, _): &(usize, &str)| *at < 2 || radii.contains(at);
        Arguments::of_lengths(
            statement.arguments().enumerate().filter(is_length).map(|entry| entry.1).collect(),
        )
    }

    pub fn new(statement: &Statement<'_>) -> Result<Self, ReadError> {
        let words: Vec<_> = statement.arguments().collect();
        let per_ring = if statement.keyword == "epanda" { 2 } else { 1 };
        let rings_at = 5 + 2 * per_ring;
        if !(rings_at + 1..=rings_at + per_ring).contains(&words.len()) {
            return Err(ReadError::new(format!(
                "{} takes x, y, two angles, a number of sectors, an inner and an outer size, and a number of rings",
                statement.keyword
            )));
        }
        let here =
            |at: usize, name: &'static str| move |cause| ReadError::new(cause).in_column(at, name);
        let divisions = |at: usize| {
            let count = words[at].parse().ok().filter(|count| (1..=MAX_DIVISIONS).contains(count));
            count.ok_or_else(|| here(at, "number")(format!("it must be from 1 to {MAX_DIVISIONS}")))
        };
        let listed = lists(statement);
        let [directions, radii] =
            listed.clone().unwrap_or([words[2..4].to_vec(), words[5..rings_at].to_vec()]);
        let directions = directions.into_iter().map(arguments::degrees);
        let mut directions = directions.collect::<Result<Vec<_>, _>>().map_err(here(2, "angle"))?;
        let radius = |word| {
            arguments::length(word)
                .and_then(|length| if length < 0.0 { values::radius(length) } else { Ok(length) })
        };
        let radii = radii
            .into_iter()
            .map(radius)
            .collect::<Result<Vec<_>, _>>()
            .map_err(here(5, "radius"))?;
        let mut radii: Vec<_> =
            radii.chunks_exact(per_ring).map(|ring| (ring[0], ring[per_ring - 1])).collect();
        if directions.len().min(radii.len()) < 2 {
            return Err(ReadError::new("its lists need at least two angles and two sizes"));
        }

        // An angle that equals the one before it is a whole turn on.
        directions[0] %= 360.0;
        for at in 1..directions.len() {
            let step = (directions[at] - directions[at - 1]).rem_euclid(360.0);
            directions[at] = (directions[at - 1] + if step == 0.0 { 360.0 } else { step })
                .min(directions[0] + 360.0);
        }
        if listed.is_none() {
            let (sectors, rings) = (divisions(4)?, divisions(rings_at)?);
            let between = |from: f64, to: f64, step: u32, count: u32| {
                from + (to - from) * (f64::from(step) / f64::from(count))
            };
            directions = (0..=sectors)
                .map(|sector| between(directions[0], directions[1], sector, sectors))
                .collect();
            let (inner, outer) = (radii[0], radii[1]);
            radii = (0..=rings)
                .map(|ring| {
                    (between(inner.0, outer.0, ring, rings), between(inner.1, outer.1, ring, rings))
                })
                .collect();
        }
        radii.sort_by(|one, other| (other.0 + other.1).total_cmp(&(one.0 + one.1)));
        let degrees = words.get(rings_at + 1).map(|word| arguments::degrees(word)).transpose();
        Ok(Self {
            directions,
            radii,
            degrees: degrees.map_err(here(rings_at + 1, "angle"))?.unwrap_or(0.0),
        })
    }

    /// How many rings it has. A pie has no inner one.
    pub fn curves(&self) -> usize {
        1 + self.radii[1..].iter().filter(|ring| **ring != (0.0, 0.0)).count()
    }

    pub fn is_pie(&self) -> bool {
        self.curves() < self.radii.len()
    }

    /// Its rings from the outermost in, with radii in the file's unit. As an outline it also has a
    /// segment along each direction, from the innermost ring to the outermost.
    pub fn shapes(
        &self,
        style: &Style,
        (x, y): (f64, f64),
        (placement, scale): (&Placement, f64),
    ) -> Vec<Ellipse> {
        let turned = style.ellipse.with_center(x, y).with_angle(placement.degrees(self.degrees));
        let (first, last) = (self.directions[0], self.directions[self.directions.len() - 1]);
        let is_closed = last - first >= 360.0 - 1e-9;
        let ring = |&(rx, ry): &(f64, f64)| {
            let (start, end) = placement.arc(parameter(rx, ry, first), parameter(rx, ry, last));
            if is_closed {
                turned.with_radii(rx, ry)
            } else {
                turned.with_radii(rx, ry).with_arc(start, end)
            }
        };
        let mut shapes: Vec<_> = self.radii[..self.curves()].iter().map(ring).collect();
        if turned.paint() == Paint::Outline {
            let [outer, inner] = [self.radii[0], self.radii[self.radii.len() - 1]];
            shapes.extend(self.directions.iter().skip(is_closed.into()).map(|&direction| {
                let [near, far] = [inner, outer].map(|(rx, ry)| {
                    let (sin, cos) = libm::sincos(parameter(rx, ry, direction).to_radians());
                    libm::hypot(rx * cos, ry * sin)
                });
                let degrees = placement.degrees(self.degrees + direction);
                let ((sin, cos), middle) =
                    (libm::sincos(degrees.to_radians()), scale * near.midpoint(far));
                let (right, down) = placement.lengths(middle * cos, middle * sin);
                turned
                    .with_center(x + right, y + down)
                    .with_radii((far - near).abs() / 2.0, 0.0)
                    .with_angle(degrees)
            }));
        }
        shapes
    }
}

/// The value of t at which an ellipse is in this `direction`, all in degrees.
fn parameter(rx: f64, ry: f64, direction: f64) -> f64 {
    if rx == ry || direction % 90.0 == 0.0 {
        return direction;
    }
    let (sin, cos) = libm::sincos(direction.to_radians());
    libm::atan2(rx * sin, ry * cos).to_degrees()
}
