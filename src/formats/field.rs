//! What a column can hold.

/// A part of an ellipse that a column can give.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Field {
    /// The centre's x.
    X,
    /// The centre's y.
    Y,
    /// The radius along the angle.
    Rx,
    /// The radius across it.
    Ry,
    /// A circle's radius.
    Radius,
    /// A circle's diameter.
    Diameter,
    /// 1 - ry / rx.
    Ellipticity,
    /// rx / ry.
    Elongation,
    /// A box's first column.
    Left,
    /// A box's first row.
    Top,
    /// The column after a box's last.
    Right,
    /// The row after a box's last.
    Bottom,
    /// A box's width.
    BoxWidth,
    /// A box's height.
    BoxHeight,
    /// The angle of `Rx`.
    Angle,
    /// A CSS colour.
    Color,
    /// `outline`, `fill` or `interior`.
    Paint,
    /// An outline's width.
    Width,
    /// What label mode draws.
    Label,
    /// Where an arc or a sector starts.
    Start,
    /// Where it ends.
    End,
    /// A circle's area.
    Area,
}

impl Field {
    /// In their order, with the names that `--columns` knows them by.
    pub(crate) const NAMES: [(&str, Self); 22] = [
        ("x", Self::X),
        ("y", Self::Y),
        ("rx", Self::Rx),
        ("ry", Self::Ry),
        ("r", Self::Radius),
        ("diameter", Self::Diameter),
        ("ellipticity", Self::Ellipticity),
        ("elongation", Self::Elongation),
        ("left", Self::Left),
        ("top", Self::Top),
        ("right", Self::Right),
        ("bottom", Self::Bottom),
        ("box-width", Self::BoxWidth),
        ("box-height", Self::BoxHeight),
        ("angle", Self::Angle),
        ("color", Self::Color),
        ("paint", Self::Paint),
        ("width", Self::Width),
        ("label", Self::Label),
        ("start", Self::Start),
        ("end", Self::End),
        ("area", Self::Area),
    ];

    /// The field that `--columns` knows by this name, in any letter case.
    pub fn named(name: &str) -> Option<Self> {
        let name = name.trim().replace('_', "-").to_lowercase();
        let aliases = [("radius", Self::Radius), ("colour", Self::Color)];
        Self::NAMES
            .into_iter()
            .chain(aliases)
            .find_map(|(known, field)| (known == name).then_some(field))
    }

    pub(crate) fn name(self) -> &'static str {
        Self::NAMES[self as usize].0
    }
}

impl std::str::FromStr for Field {
    type Err = crate::ParseError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        Self::named(text).ok_or_else(|| {
            let fields = Self::NAMES.map(|(name, _)| name).join(", ");
            crate::ParseError::new("field", text, format!("the fields are {fields}"))
        })
    }
}
