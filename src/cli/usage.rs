//! Parsing the values of options, and refusing those that do not go together.

use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::pattern;
use crate::formats::{Field, RadiusFactor};
use crate::pictures::Levels;
use crate::scene::{Canvas, Ellipse};

/// Options that are each valid but do not go together; exits with status 2, as clap's own do.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct UsageError(pub String);

/// Parses one of the library's enums, which know nothing of clap.
pub fn named<T: Copy + Send + Sync + 'static>(
    choices: &[(&'static str, T)],
) -> impl TypedValueParser<Value = T> + use<T> {
    let choices = choices.to_vec();
    PossibleValuesParser::new(choices.iter().map(|(name, _)| *name)).try_map(move |given| {
        choices
            .iter()
            .find(|(name, _)| *name == given)
            .map(|(_, value)| *value)
            .ok_or("unknown name")
    })
}

pub fn size(text: &str) -> Result<(u32, u32), String> {
    let side = |side: &str| side.trim().parse().ok().filter(|&side| side > 0);
    text.split_once(['x', 'X', '×'])
        .and_then(|(width, height)| side(width).zip(side(height)))
        .ok_or_else(|| {
            format!(
                "expected WIDTHxHEIGHT, such as 1920x1080, from 1 to the canvas side limit of {}",
                Canvas::MAX_SIDE
            )
        })
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    At(i64, i64),
    /// At the top left ellipse.
    Auto,
}

pub fn origin(text: &str) -> Result<Origin, &'static str> {
    // Short of the very end of the range, so that the far side of any canvas is within it.
    let whole = |number: &str| {
        number.trim().parse().ok().filter(|&pixel| pixel <= i64::MAX - i64::from(Canvas::MAX_SIDE))
    };
    let given = text.split_once(',').and_then(|(x, y)| Some(Origin::At(whole(x)?, whole(y)?)));
    given
        .or((text == "auto").then_some(Origin::Auto))
        .ok_or("expected two whole numbers, such as -100,250, or auto")
}

pub fn column(text: &str) -> Result<(Field, String), String> {
    let (field, name) = text.split_once('=').ok_or("expected FIELD=NAME, such as x=long")?;
    Ok((
        field.parse().map_err(|error: crate::ParseError| error.to_string())?,
        name.trim().to_owned(),
    ))
}

pub fn radius_factor(text: &str) -> Result<RadiusFactor, &'static str> {
    match text.parse::<f64>() {
        Ok(factor) if factor.is_finite() && factor >= 0.0 => Ok(RadiusFactor::Number(factor)),
        Ok(_) => Err("the factor must be finite and not negative"),
        Err(_) => Ok(RadiusFactor::Column(text.to_owned())),
    }
}

pub fn radius(text: &str) -> Result<f64, String> {
    let radius = text.trim().parse().map_err(|_| "expected a number of pixels")?;
    Ellipse::circle(0.0, 0.0, radius).validate().map(|()| radius).map_err(|cause| cause.to_string())
}

/// One factor for both axes, or one for each.
pub fn factors(text: &str) -> Result<(f64, f64), &'static str> {
    let factor = |text: &str| {
        text.trim().parse().ok().filter(|number: &f64| number.is_normal() && *number > 0.0)
    };
    let (x, y) = text.split_once(',').unwrap_or((text, text));
    factor(x).zip(factor(y)).ok_or("expected a number above zero with a decimal point, or one for x and one for y, such as 0.5,0.25")
}

#[derive(Clone)]
pub enum PixelSize {
    Sides(f64, f64),
    Column(String),
}

pub fn pixel_size(text: &str) -> Result<PixelSize, &'static str> {
    let is_numbers = text.split(',').all(|part| part.trim().parse::<f64>().is_ok())
        || text.starts_with(|first: char| first.is_ascii_digit() || "+-.,".contains(first));
    if is_numbers || text.is_empty() {
        factors(text).map(|(x, y)| PixelSize::Sides(x, y))
    } else {
        Ok(PixelSize::Column(text.to_owned()))
    }
}

/// A number, or a pattern that a group's value makes one.
pub fn page(text: &str) -> Result<String, &'static str> {
    let is_fine = text.parse::<u32>().is_ok() || pattern::is_pattern(text);
    is_fine
        .then(|| text.to_owned())
        .ok_or("expected a whole number, or {} for the value of --group-by")
}

pub fn levels(text: &str) -> Result<Levels, &'static str> {
    let levels = text
        .split_once(',')
        .and_then(|(low, high)| Levels::new(low.trim().parse().ok()?, high.trim().parse().ok()?));
    levels.ok_or("expected two different numbers, such as 100,4000")
}
