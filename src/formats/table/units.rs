//! Units as a file states them: in a header, in a row below it, or in a list of its columns.

#[derive(Clone, Copy, PartialEq)]
pub enum Unit {
    Pixels,
    /// Any other length.
    Physical,
    /// An angle of so many degrees.
    Angle(f64),
}

const BRACKETS: [char; 4] = ['(', ')', '[', ']'];

impl Unit {
    pub const DEGREES: Self = Self::Angle(1.0);
    pub const RADIANS: Self = Self::Angle(1f64.to_degrees());

    /// The unit that `text` is, with or without brackets. An area counts as its side does.
    pub fn named(text: &str) -> Option<Self> {
        let name = bare(text).to_lowercase();
        Some(match name.trim_end_matches(['2', '²']).trim_end_matches(['^', '*']) {
            "px" | "pix" | "pixel" | "pixels" => Self::Pixels,
            "nm" | "um" | "µm" | "μm" | "micron" | "microns" | "micrometer" | "micrometre"
            | "mm" | "cm" | "m" | "km" | "in" | "inch" | "å" => Self::Physical,
            "deg" | "degree" | "degrees" | "°" => Self::DEGREES,
            "rad" | "radian" | "radians" => Self::RADIANS,
            "mrad" => Self::Angle(1e-3f64.to_degrees()),
            "arcmin" | "arcminute" => Self::Angle(1.0 / 60.0),
            "arcsec" | "arcsecond" => Self::Angle(1.0 / 3600.0),
            "mas" => Self::Angle(1e-3 / 3600.0),
            "hourangle" => Self::Angle(15.0),
            "cycle" => Self::Angle(360.0),
            _ => return None,
        })
    }
}

pub fn bare(unit: &str) -> &str {
    unit.trim_matches(BRACKETS).trim()
}

/// The unit that a header ends in, as in `x (µm)`, `x_um` or `Centroid X µm`.
pub fn ending(header: &str) -> Option<&str> {
    let (_, last) = header.trim_end_matches(BRACKETS).rsplit_once(['(', '[', '_', ' ', '/'])?;
    // Alone after a space or `_`, these are likelier to be something else.
    let is_unclear = ["m", "m2", "in", "cm", "cycle", "mas"]
        .contains(&last.to_lowercase().as_str())
        && !header.ends_with(BRACKETS);
    Unit::named(last).filter(|_| !is_unclear).map(|_| last)
}

/// Whether a column with this key, in lower case and without spaces, names a unit in each row.
pub fn is_header_of_units(key: &str) -> bool {
    let of_what = key.trim_end_matches('s').strip_suffix("unit");
    of_what.is_some_and(|of_what| {
        [
            "",
            "length",
            "size",
            "spatial",
            "position",
            "coordinate",
            "x",
            "xy",
            "r",
            "radius",
            "diameter",
            "angle",
        ]
        .contains(&of_what)
    })
}

/// Whether a cell below a header is a unit, or a rule of dashes, and so no data.
pub fn is_unit_or_rule(cell: &str) -> bool {
    let is_bracketed = cell.starts_with(['(', '[']) && cell.ends_with([')', ']']);
    let is_rule = cell.len() >= 2 && cell.bytes().all(|byte| b"-=:".contains(&byte));
    (is_bracketed && !cell.contains(|letter: char| letter.is_ascii_digit()))
        || is_rule
        || Unit::named(cell).is_some()
}
