//! Colours, paints and other choices as people write them, in files and on the command line.

use crate::message::shortened;
use crate::scene::{Color, Ellipse, Paint};

/// By their names.
pub const PAINTS: [(&str, Paint); 3] =
    [("outline", Paint::Outline), ("fill", Paint::Fill), ("interior", Paint::Interior)];

/// A CSS colour.
///
/// # Errors
/// A message with examples.
pub fn color(text: &str) -> Result<Color, String> {
    // Most colours in a long table are of this form, which the general parser is slow at.
    if let Some(digits) = text.strip_prefix('#').filter(|it| it.len() == 6 && !it.starts_with('+'))
        && let Ok(value) = u32::from_str_radix(digits, 16)
    {
        let [_, red, green, blue] = value.to_be_bytes();
        return Ok(Color::rgb(red, green, blue));
    }
    // The parser takes hex digits without a `#`, which would make colours of "bad" and "123".
    let is_bare_hex = text.trim().bytes().all(|byte| byte.is_ascii_hexdigit());
    match csscolorparser::parse(text) {
        Ok(color) if !is_bare_hex => {
            let [red, green, blue, alpha] = color.to_rgba8();
            Ok(Color::rgba(red, green, blue, alpha))
        }
        _ => Err(format!(
            "unknown colour \"{}\"; use a CSS colour such as red or #ff000080",
            shortened(text)
        )),
    }
}

/// The field of this name.
///
/// # Errors
/// A message that lists them.
pub fn field(name: &str) -> Result<super::Field, String> {
    super::Field::named(name).ok_or_else(|| {
        let fields = super::Field::NAMES.map(|(name, _)| name).join(", ");
        format!("unknown field \"{name}\"; the fields are {fields}")
    })
}

pub(super) fn paint(text: &str) -> Result<Paint, String> {
    PAINTS
        .into_iter()
        .find_map(|(name, paint)| name.eq_ignore_ascii_case(text).then_some(paint))
        .ok_or_else(|| {
            format!("unknown paint \"{}\"; use outline, fill or interior", shortened(text))
        })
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
