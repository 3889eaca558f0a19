//! One circle, ellipse or annulus of a DS9 file.

use super::arguments::Arguments;
use super::panda::Panda;
use super::style::Style;
use super::syntax::Statement;
use crate::formats::catalog::Given;
use crate::formats::convention::Placement;
use crate::formats::error::ReadError;
use crate::formats::values;
use crate::scene::{Ellipse, Mode, Paint};

pub struct Region {
    /// The concentric boundaries, outermost first; an annulus has several. The outline of a panda
    /// also has its segments here.
    pub rings: Vec<Ellipse>,
    /// How many of those are no segments.
    pub curves: usize,
    /// Whether it is a panda that reaches its centre, so that its innermost ring bounds no hole.
    pub is_pie: bool,
    pub is_excluded: bool,
    /// Whether it shows as outlines, or filled, whatever the paint.
    pub display: Option<Paint>,
    pub label: Option<u32>,
    pub given: Given,
}

impl Region {
    pub fn new(
        statement: &Statement<'_>,
        arguments: &Arguments<'_>,
        mut style: Style,
        (placement, scale): (&Placement, f64),
        mode: Mode,
    ) -> Result<Self, ReadError> {
        let panda =
            statement.keyword.ends_with("panda").then(|| Panda::new(statement)).transpose()?;
        let count = arguments.lengths.len();
        let (is_complete, form) = match statement.keyword.as_str() {
            "circle" => (count == 3, "x, y and a radius"),
            "annulus" => (count >= 4, "x, y and at least two radii"),
            _ => (count >= 4, "x, y, pairs of radii and an angle"),
        };
        if !is_complete {
            return Err(ReadError::new(format!("{} takes {form}", statement.keyword)));
        }
        let (x, y) = placement.mirrored(
            placement.point(arguments.length(0, "x", Ok)?, arguments.length(1, "y", Ok)?),
        );
        let mut radii = arguments.radii()?;
        radii.sort_by(|one, other| (other.0 + other.1).total_cmp(&(one.0 + one.1)));

        // `fill` is a matter of display, which must not change a mask.
        let display = if radii.len() > 1 {
            Some(Paint::Outline)
        } else {
            style.is_filled.then_some(Paint::Fill)
        };
        let display = display.filter(|_| !style.given.paint);
        if let Some(paint) = display.filter(|_| mode == Mode::Color) {
            style.ellipse = style.ellipse.with_paint(paint);
        }
        let curves = panda.as_ref().map_or(radii.len(), Panda::curves);
        let is_pie = panda.as_ref().is_some_and(Panda::is_pie);
        let turned =
            style.ellipse.with_center(x, y).with_angle(placement.degrees(arguments.degrees()?));
        let shapes = match panda {
            Some(panda) => panda.shapes(&style, (x, y), (placement, scale)),
            None => radii.into_iter().map(|(rx, ry)| turned.with_radii(rx, ry)).collect(),
        };
        let ring = |shape| {
            let shape = placement.in_pixels(shape);
            let radius = |length: f64| {
                values::radius(length * scale)
                    .map_err(|cause| ReadError::new(cause).in_column(2, "radius"))
            };
            let ring = shape.with_radii(radius(shape.radii().0)?, radius(shape.radii().1)?);
            ring.validate().map(|()| ring).map_err(|cause| ReadError::new(cause.to_string()))
        };
        Ok(Self {
            rings: shapes.into_iter().map(ring).collect::<Result<_, _>>()?,
            is_excluded: statement.is_excluded || !style.is_included,
            curves,
            is_pie,
            display,
            label: style.label,
            given: style.given,
        })
    }
}
