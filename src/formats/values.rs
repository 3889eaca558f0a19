//! The values of single cells, each with the words for what is wrong with it.

use crate::scene::{Ellipse, ParseError};

/// A colour or a paint.
pub(super) fn parsed<T: std::str::FromStr<Err = ParseError>>(text: &str) -> Result<T, String> {
    text.parse().map_err(|error: ParseError| error.to_string())
}

/// A label or width, which may be written as 3.0.
pub(super) fn whole(value: f64, least: u32) -> Result<u32, String> {
    let whole = value as u32;
    if f64::from(whole) == value && whole >= least {
        Ok(whole)
    } else {
        Err(format!("{value} is not a whole number from {least} to {}", u32::MAX))
    }
}

/// A radius, checked here so that the message can name its column.
#[inline]
pub(super) fn radius(value: f64) -> Result<f64, String> {
    match Ellipse::circle(0.0, 0.0, value.clamp(f64::MIN, f64::MAX)).validate() {
        Ok(()) => Ok(value),
        Err(cause) if value.abs() < 1e15 => Err(format!("{cause} ({value})")),
        Err(cause) => Err(format!("{cause} ({value:e})")),
    }
}
