//! Units as they stand in a header, or in a row below it.

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Unit {
    Pixels,
    /// Any other length.
    Physical,
    Degrees,
    Radians,
}

const BRACKETS: [char; 4] = ['(', ')', '[', ']'];

impl Unit {
    /// The unit that `text` is, with or without brackets.
    pub fn named(text: &str) -> Option<Self> {
        let name = text.trim_matches(BRACKETS).trim().to_lowercase();
        Some(match name.as_str() {
            "px" | "pix" | "pixel" | "pixels" => Self::Pixels,
            "nm" | "um" | "µm" | "μm" | "micron" | "microns" | "micrometer" | "micrometre"
            | "mm" | "cm" | "m" | "km" | "in" | "inch" | "å" | "arcsec" | "arcmin" => {
                Self::Physical
            }
            "deg" | "degree" | "degrees" | "°" => Self::Degrees,
            "rad" | "radian" | "radians" => Self::Radians,
            _ => return None,
        })
    }

    /// The unit that a header ends in, as in `x (µm)`, `x_um` or `Centroid X µm`, and its name.
    pub fn ending(header: &str) -> Option<(Self, &str)> {
        let (_, last) = header.trim_end_matches(BRACKETS).rsplit_once(['(', '[', '_', ' ', '/'])?;
        // Alone after a space or `_`, these are likelier to be something else.
        let is_unclear = ["m", "in", "cm"].contains(&last.to_lowercase().as_str())
            && !header.ends_with(BRACKETS);
        Self::named(last).filter(|_| !is_unclear).map(|unit| (unit, last))
    }
}

/// Whether a cell below a header is a unit, or a rule of dashes, and so no data.
pub fn is_unit_or_rule(cell: &str) -> bool {
    let is_bracketed = cell.starts_with(['(', '[']) && cell.ends_with([')', ']']);
    let is_rule = cell.len() >= 2 && cell.bytes().all(|byte| b"-=:".contains(&byte));
    (is_bracketed && !cell.contains(|it: char| it.is_ascii_digit()))
        || is_rule
        || Unit::named(cell).is_some()
}
