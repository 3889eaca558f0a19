//! The numbers of a DS9 statement.

use super::syntax::Statement;
use crate::formats::error::ReadError;
use crate::formats::values;
use crate::message::shortened;

/// The most rings that `n=` may ask for.
const MAX_RINGS: u32 = 10_000;

pub fn number(text: &str) -> Result<f64, String> {
    let value = text.parse().ok().filter(|value: &f64| value.is_finite());
    value.ok_or_else(|| format!("\"{}\" is not a finite number", shortened(text)))
}

/// An angle, which may end in `d` or `r` for degrees or radians.
pub fn degrees(text: &str) -> Result<f64, String> {
    match text.strip_suffix('r') {
        Some(radians) => number(radians).map(f64::to_degrees),
        None => number(text.trim_end_matches('d')),
    }
}

/// A number, which may end in `i` or `p` for image or physical pixels.
pub fn length(text: &str) -> Result<f64, String> {
    number(text.trim_end_matches(['i', 'p']))
}

pub fn starts_number(argument: &str) -> bool {
    argument.starts_with(|first: char| first.is_ascii_digit() || "+-.".contains(first))
}

/// Whether an argument is in degrees, arcminutes, arcseconds, radians or sexagesimal.
pub fn is_on_sky(argument: &str) -> bool {
    starts_number(argument)
        && (argument.contains(':') || argument.ends_with(['"', '\'', 'd', 'r', 's']))
}

/// A statement's arguments, sorted by what they mean.
pub struct Arguments<'a> {
    /// The centre, then the radii.
    pub lengths: Vec<&'a str>,
    angle: Option<&'a str>,
    ring_count: Option<&'a str>,
    /// Radii to a ring.
    per_ring: usize,
}

impl<'a> Arguments<'a> {
    pub fn new(statement: &Statement<'a>) -> Self {
        let words = statement.arguments().flat_map(|word| word.split('='));
        let mut lengths: Vec<_> = words.filter(|word| !word.is_empty()).collect();
        let named = lengths.iter().position(|word| word.eq_ignore_ascii_case("n"));
        let ring_count =
            named.map(|at| lengths.drain(at..lengths.len().min(at + 2)).nth(1).unwrap_or_default());
        let per_ring = if statement.keyword == "ellipse" { 2 } else { 1 };
        let angle = if lengths.len() % per_ring == 1 { lengths.pop() } else { None };
        Self { lengths, angle, ring_count, per_ring }
    }

    pub fn of_lengths(lengths: Vec<&'a str>) -> Self {
        Self { lengths, angle: None, ring_count: None, per_ring: 1 }
    }

    pub fn degrees(&self) -> Result<f64, ReadError> {
        let degrees = self.angle.map_or(Ok(0.0), degrees);
        degrees.map_err(|cause| ReadError::new(cause).in_column(self.lengths.len(), "angle"))
    }

    pub fn length(
        &self,
        index: usize,
        name: &str,
        check: impl Fn(f64) -> Result<f64, String>,
    ) -> Result<f64, ReadError> {
        length(self.lengths[index])
            .and_then(check)
            .map_err(|cause| ReadError::new(cause).in_column(index, name))
    }

    /// In the file's unit.
    pub fn radii(&self) -> Result<Vec<(f64, f64)>, ReadError> {
        let radius = |index| {
            self.length(index, "radius", |length| {
                if length < 0.0 { values::radius(length) } else { Ok(length) }
            })
        };
        let starts = (2..self.lengths.len()).step_by(self.per_ring);
        let radii: Vec<_> = starts
            .map(|at| Ok((radius(at)?, radius(at + self.per_ring - 1)?)))
            .collect::<Result<_, ReadError>>()?;
        let Some(count) = self.ring_count else { return Ok(radii) };
        match (count.parse::<u32>(), &radii[..]) {
            (Ok(count @ 1..=MAX_RINGS), &[inner, outer]) => {
                let between = |ring: u32, from: f64, to: f64| {
                    (from + (to - from) * f64::from(ring) / f64::from(count))
                        .clamp(from.min(to), from.max(to))
                };
                Ok((0..=count)
                    .map(|ring| (between(ring, inner.0, outer.0), between(ring, inner.1, outer.1)))
                    .collect())
            }
            _ => Err(ReadError::new(format!(
                "n= takes 1 to {MAX_RINGS} rings, between an inner and an outer size"
            ))),
        }
    }
}
