//! The properties of DS9's regions.

use super::arguments::number;
use crate::formats::catalog::Given;
use crate::formats::error::ReadError;
use crate::formats::values;
use crate::formats::writing::OWN_TAG;
use crate::scene::{Color, Ellipse};

/// Properties, as `global` sets them and each region overrides them.
#[derive(Clone, Copy)]
pub struct Style {
    pub ellipse: Ellipse,
    pub is_filled: bool,
    pub is_included: bool,
    /// A colour that is not drawn is no reason to stop.
    pub reads_colors: bool,
    pub label: Option<u32>,
    pub given: Given,
}

impl Style {
    pub fn with<'a>(
        mut self,
        properties: impl Iterator<Item = (String, &'a str)>,
    ) -> Result<Self, ReadError> {
        for (key, value) in properties {
            let fault = |cause| ReadError::new(format!("property {key}: {cause}"));
            match key.as_str() {
                "color" if self.reads_colors => {
                    self.ellipse = self.ellipse.with_color(color(value).map_err(fault)?);
                    self.given.color = true;
                }
                "width" => {
                    let width =
                        number(value).and_then(|width| values::whole(width, 0)).map_err(fault)?;
                    self.ellipse = self.ellipse.with_width(width.max(1));
                    self.given.width = true;
                }
                "tag" => match value.split(' ').collect::<Vec<_>>()[..] {
                    [OWN_TAG, "label", label] => self.label = label.parse().ok(),
                    [OWN_TAG, "paint", paint] => {
                        self.ellipse =
                            self.ellipse.with_paint(values::parsed(paint).map_err(fault)?);
                        self.given.paint = true;
                    }
                    _ => {}
                },
                "fill" => self.is_filled = is_true(value),
                "include" => self.is_included = is_true(value),
                _ => {}
            }
        }
        Ok(self)
    }
}

pub fn is_true(value: &str) -> bool {
    !["0", "false", "f", "no", "n", "off"].iter().any(|no| no.eq_ignore_ascii_case(value))
}

/// A colour as Tk takes it: a name may have spaces, and a channel four hex digits.
fn color(text: &str) -> Result<Color, String> {
    let name = text.replace(' ', "").to_lowercase();
    let percent = name
        .strip_prefix("gray")
        .or(name.strip_prefix("grey"))
        .and_then(|digits| digits.parse::<u8>().ok());
    match (name.as_str(), percent) {
        // DS9's own green, its default, is the bright one.
        ("green", _) => Ok(Color::rgb(0, 255, 0)),
        (_, Some(percent @ 0..=100)) => {
            let grey = (f32::from(percent) * 2.55).round() as u8;
            Ok(Color::rgb(grey, grey, grey))
        }
        (hex, _) if hex.starts_with('#') && hex.len() == 13 && hex.is_ascii() => {
            values::parsed(&["#", &hex[1..3], &hex[5..7], &hex[9..11]].concat())
        }
        _ => values::parsed(text).or_else(|unknown| values::parsed(&name).map_err(|_| unknown)),
    }
}
