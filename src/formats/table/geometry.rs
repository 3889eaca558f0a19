//! The sets of fields that give a position and a size.

use crate::formats::field::Field;
use crate::formats::options::Options;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Geometry {
    Radii,
    Radius,
    Diameter,
    Ellipticity,
    Elongation,
    BoxSize,
    BoxEdges,
    Area,
    /// With the size of `--radius`.
    Point,
}

impl Geometry {
    const SIZED: [Self; 8] = [
        Self::Radii,
        Self::Radius,
        Self::Diameter,
        Self::Ellipticity,
        Self::Elongation,
        Self::BoxSize,
        Self::BoxEdges,
        Self::Area,
    ];

    /// The two fields of the position, then those of the size.
    #[inline]
    pub fn fields(self) -> &'static [Field] {
        use Field::{Bottom, BoxHeight, BoxWidth, Left, Right, Rx, Top, X, Y};
        match self {
            Self::Radii => &[X, Y, Rx, Field::Ry],
            Self::Radius => &[X, Y, Field::Radius],
            Self::Diameter => &[X, Y, Field::Diameter],
            Self::Ellipticity => &[X, Y, Rx, Field::Ellipticity],
            Self::Elongation => &[X, Y, Rx, Field::Elongation],
            Self::BoxSize => &[Left, Top, BoxWidth, BoxHeight],
            Self::BoxEdges => &[Left, Top, Right, Bottom],
            Self::Area => &[X, Y, Field::Area],
            Self::Point => &[X, Y],
        }
    }

    pub fn has_axes(self) -> bool {
        self.fields().contains(&Field::Rx)
    }

    /// Whether its sizes are halved where a convention has full axes.
    pub fn has_radii(self) -> bool {
        self.has_axes() || self == Self::Radius
    }

    /// Whether its radii come out in pixels, and not in the file's unit.
    #[inline]
    pub fn is_in_pixels(self) -> bool {
        matches!(self, Self::BoxSize | Self::BoxEdges | Self::Point)
    }

    /// The geometries that use every geometric field in `--columns`.
    pub fn candidates(options: &Options) -> Vec<Self> {
        if options.radius.is_some() {
            return vec![Self::Point];
        }
        let is_geometric =
            |field: &Field| Self::SIZED.iter().any(|geometry| geometry.fields().contains(field));
        let given =
            options.columns.iter().filter(|(_, name)| !name.is_empty()).map(|(field, _)| *field);
        let given: Vec<_> = given.filter(is_geometric).collect();
        Self::SIZED
            .into_iter()
            .filter(|geometry| given.iter().all(|field| geometry.fields().contains(field)))
            .collect()
    }
}
