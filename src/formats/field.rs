//! What a column can hold.

use clap::ValueEnum;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Field {
    X,
    Y,
    Rx,
    Ry,
    #[value(name = "r", alias = "radius")]
    Radius,
    Diameter,
    /// 1 - ry / rx.
    Ellipticity,
    /// rx / ry.
    Elongation,
    Left,
    Top,
    Right,
    Bottom,
    BoxWidth,
    BoxHeight,
    Angle,
    #[value(alias = "colour")]
    Color,
    Paint,
    Width,
    Label,
}

impl Field {
    pub const COUNT: usize = Self::Label as usize + 1;

    /// The name that `--columns` knows it by.
    pub fn name(self) -> String {
        self.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
    }
}
