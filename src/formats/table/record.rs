//! One row's cells to an ellipse.

use std::borrow::Cow;
use std::f64::consts::PI;

use super::geometry::Geometry;
use super::layout::Layout;
use super::numbers::{self, Numbers};
use crate::formats::catalog::Given;
use crate::formats::convention::Placement;
use crate::formats::error::ReadError;
use crate::formats::field::Field;
use crate::formats::options::Units;
use crate::formats::palette::Key;
use crate::formats::values;
use crate::message::{Advice, Message, Setting, message};
use crate::scene::{Ellipse, Paint};

/// Two sizes in one row are the same size if they differ by less than this, in pixels.
const SAME_SIZE: f64 = 1.0 / 256.0;

#[derive(Clone, Copy)]
pub enum Cell<'a> {
    /// Trimmed.
    Text(&'a str),
    Number(f64),
}

impl<'a> Cell<'a> {
    /// Whether it is empty, or says so as R, pandas, SQL or Python would.
    #[inline]
    fn is_missing(self) -> bool {
        matches!(self, Self::Text("" | "NA" | "N/A" | "<NA>" | "NULL" | "null" | "None"))
    }

    #[inline]
    pub fn as_text(self) -> Option<&'a str> {
        if let Self::Text(text) = self { Some(text) } else { None }
    }

    /// Its number, read leniently, for a column that decides no pixel.
    #[inline]
    pub fn glance(self) -> Option<f64> {
        let value = match self {
            Self::Number(value) => Some(value),
            Self::Text(text) => fast_float2::parse(text)
                .or_else(|_| fast_float2::parse(text.replace(',', ".")))
                .ok(),
        };
        value.filter(|number: &f64| number.is_finite())
    }

    #[inline]
    pub fn into_text(self) -> Cow<'a, str> {
        match self {
            Self::Text(text) => text.into(),
            Self::Number(value) => value.to_string().into(),
        }
    }
}

pub trait Row {
    /// Empty past the end of the row.
    fn cell(&self, column: usize) -> Cell<'_>;

    /// The cell's text as it stands, where that is quicker to have. It may be left empty.
    fn untrimmed(&self, _column: usize) -> &[u8] {
        &[]
    }
}

/// What a row had that its ellipse no longer shows.
#[derive(Clone, Copy)]
pub struct Stored {
    pub angle: Option<f64>,
    /// In the file's unit, and before any factor.
    pub area: f64,
    pub given: Given,
}

pub struct Record<'a, 'b, R> {
    pub layout: &'a Layout,
    pub cells: &'a R,
    pub numbers: &'b mut Numbers,
    pub line: u64,
    /// The layout's, with the row's own pixel size once that is read.
    pub placement: Placement,
}

#[cold]
fn ignoring(field: Field) -> Message {
    message![Advice::column(field.name(), ""), " ignores this column"]
}

// Inlined, a row's ellipse stays in registers from one step to the next.
impl<'a, R: Row> Record<'a, '_, R> {
    #[inline(always)]
    pub fn ellipse(&mut self) -> Result<(Ellipse, Stored), ReadError> {
        if let Some(column) = self.layout.pixel_size {
            self.placement.units = Some(self.pixel_size(column)?);
        }
        let (mut ellipse, geometry) = self.geometry()?;
        let (factors, area) =
            (self.layout.angle_factors, PI * ellipse.radii().0 * ellipse.radii().1);
        let has_angle = self.layout.needs_angle || self.given(Field::Angle).is_some();
        let angle = if has_angle { Some(self.number(Field::Angle)? * factors[0]) } else { None };
        ellipse = ellipse.with_angle(angle.map_or(0.0, |stored| self.placement.degrees(stored)));
        if self.given(Field::Start).or(self.given(Field::End)).is_some() {
            let (start, end) = (self.arc_end(Field::Start)?, self.arc_end(Field::End)?);
            let (start, end) = self.placement.arc(start * factors[1], end * factors[2]);
            ellipse = ellipse.with_arc(start, end);
        }
        let mut ellipse = self.in_pixels(ellipse, geometry)?;
        let color = self
            .text(Field::Color, values::parsed)
            .map_err(|error| error.advising(ignoring(Field::Color)))?;
        let paint = self.text(Field::Paint, values::parsed)?;
        ellipse = ellipse.with_color(color.unwrap_or(ellipse.color()));
        ellipse = ellipse.with_paint(paint.unwrap_or(ellipse.paint()));
        // A width that the paint ignores is kept if it is one, and is no reason to stop.
        let width = match self.whole(Field::Width, 1) {
            Err(_) if ellipse.paint() != Paint::Outline => None,
            width => width?,
        };
        ellipse = ellipse.with_width(width.unwrap_or(ellipse.width()));
        if let Some(label) = self.whole(Field::Label, 0)? {
            ellipse = ellipse.with_label(label);
        }
        // Finite cells can still overflow when they are converted.
        ellipse.validate().map_err(|cause| ReadError::new(cause.to_string()).on_line(self.line))?;
        let given = Given {
            color: color.is_some() || self.layout.color_by.is_some(),
            paint: paint.is_some(),
            width: width.is_some(),
        };
        Ok((ellipse, Stored { angle, area, given }))
    }

    fn pixel_size(&mut self, column: usize) -> Result<Units, ReadError> {
        match self.number_in(column)? {
            size if size.is_normal() && size > 0.0 => Ok(Units::PixelSize(size, size)),
            _ => Err(self.layout.names.locate(
                ReadError::new("a pixel size must be above zero"),
                self.line,
                column,
            )),
        }
    }

    /// The row's value for `--color-by`.
    pub fn key(&mut self, column: usize) -> Key<&'a str> {
        match self.cells.cell(column) {
            cell if cell.is_missing() => Key::Missing,
            Cell::Number(value) => {
                Some(value).filter(|number| number.is_finite()).map_or(Key::Missing, Key::Number)
            }
            Cell::Text(text) => match self.number_in(column) {
                Ok(value) => Key::Number(value),
                // NaN and infinity have no place on a colour map, and neither makes it a class.
                Err(_) if text.parse::<f64>().is_ok() => Key::Missing,
                Err(_) => Key::Text(text),
            },
        }
    }

    /// A table may have columns for several kinds of size, with one filled in each row.
    #[inline(always)]
    fn geometry(&mut self) -> Result<(Ellipse, Geometry), ReadError> {
        let layout = self.layout;
        if let [only] = layout.geometries[..] {
            return Ok((self.place(only)?, only));
        }
        let mut found: Option<(Ellipse, Geometry)> = None;
        for &geometry in &layout.geometries {
            if geometry.fields()[2..].iter().all(|&field| self.given(field).is_none()) {
                continue;
            }
            let ellipse = self.place(geometry)?;
            let (first, first_geometry) = *found.get_or_insert((ellipse, geometry));
            let (rx, ry) = self.in_pixels(ellipse, geometry)?.radii();
            let (first_rx, first_ry) = self.in_pixels(first, first_geometry)?.radii();
            if (rx - first_rx).abs().max((ry - first_ry).abs()) >= SAME_SIZE {
                let first_field = first_geometry.fields()[2];
                let name = layout.names.short(layout.column(first_field).unwrap_or_default());
                let cause = message![
                    "this size differs from that in \"{name}\"; choose one, such as with ",
                    Advice::column(first_field.name(), &name)
                ];
                return Err(self.error(geometry.fields()[2], cause));
            }
        }
        found.map_or_else(|| Ok((self.place(layout.geometries[0])?, layout.geometries[0])), Ok)
    }

    /// The centre in pixels, and the radii: in pixels for a box or a point, else in the file's unit.
    #[inline(always)]
    fn place(&mut self, geometry: Geometry) -> Result<Ellipse, ReadError> {
        let fields = geometry.fields();
        let (mut x, mut y) = (self.number(fields[0])?, self.number(fields[1])?);
        if let Some([across, down]) = self.layout.offset {
            (x, y) = (x + self.number_in(across)?, y + self.number_in(down)?);
        }
        let first = if fields.len() > 2 { self.number(fields[2])? } else { self.layout.radius };
        let last = if fields.len() > 3 { self.number(fields[3])? } else { first };

        let placement = &self.placement;
        let (x, y) = placement.point(x, y);
        let axis = if placement.convention.full_axes { 0.5 } else { 1.0 };
        let shape = match geometry {
            Geometry::Point => Ellipse::circle(x, y, first),
            Geometry::Radii => Ellipse::new(x, y, axis * first, axis * last),
            Geometry::Radius => Ellipse::circle(x, y, axis * first),
            Geometry::Diameter => Ellipse::circle(x, y, first / 2.0),
            Geometry::Area if first < 0.0 => {
                return Err(self.error(Field::Area, format!("the area is negative ({first})")));
            }
            Geometry::Area => Ellipse::circle(x, y, (first / PI).sqrt()),
            Geometry::Ellipticity => Ellipse::new(x, y, axis * first, axis * first * (1.0 - last)),
            Geometry::Elongation => Ellipse::new(x, y, axis * first, axis * first / last),
            Geometry::BoxSize => {
                let (width, height) = placement.lengths(first, last);
                Ellipse::from_box(x, y, width, height)
            }
            Geometry::BoxEdges => {
                let (right, bottom) = placement.point(first, last);
                Ellipse::from_box(x, y, right - x, bottom - y)
            }
        };
        let ((x, y), (rx, ry)) = (placement.mirrored(shape.center()), shape.radii());
        Ok(self.layout.style.with_center(x, y).with_radii(rx, ry))
    }

    /// What [`place`](Self::place) gave, with its radii in pixels, scaled and checked.
    #[inline(always)]
    fn in_pixels(&mut self, ellipse: Ellipse, geometry: Geometry) -> Result<Ellipse, ReadError> {
        let (scale, (rx, ry)) = (self.scale()?, ellipse.radii());
        // A negative size must hide neither behind a stretch nor behind a scale of zero.
        let is_final = geometry.is_in_pixels() || rx < 0.0 || ry < 0.0;
        let ellipse = if is_final { ellipse } else { self.placement.in_pixels(ellipse) };
        let (rx, ry) = ellipse.radii();
        let fields = geometry.fields();
        let radius = |value: f64, place: usize| {
            values::radius(if value < 0.0 { value } else { value * scale })
                .map_err(|cause| self.error(fields[place.min(fields.len() - 1)], cause))
        };
        Ok(ellipse.with_radii(radius(rx, 2)?, radius(ry, 3)?))
    }

    #[inline(always)]
    fn scale(&mut self) -> Result<f64, ReadError> {
        match self.layout.scale_column.filter(|&column| !self.cells.cell(column).is_missing()) {
            None => Ok(self.layout.scale),
            Some(column) => match self.number_in(column)? {
                scale if scale >= 0.0 => Ok(scale),
                _ => Err(self.layout.names.locate(
                    ReadError::new("the scale is negative"),
                    self.line,
                    column,
                )),
            },
        }
    }

    fn arc_end(&mut self, field: Field) -> Result<f64, ReadError> {
        if self.given(field).is_none() {
            let cause = "an arc needs a start and an end; leave both empty for a whole ellipse";
            return Err(self.error(field, cause));
        }
        self.number(field)
    }

    /// What `parse` makes of a cell, unless it is missing.
    #[inline(always)]
    fn text<T>(
        &self,
        field: Field,
        parse: fn(&str) -> Result<T, String>,
    ) -> Result<Option<T>, ReadError> {
        self.given(field)
            .map(|cell| parse(&cell.into_text()))
            .transpose()
            .map_err(|cause| self.error(field, cause))
    }

    /// The whole number in a cell, unless it is missing.
    #[inline(always)]
    fn whole(&mut self, field: Field, least: u32) -> Result<Option<u32>, ReadError> {
        let Some(cell) = self.given(field) else { return Ok(None) };
        let may_be_thousands = || {
            cell.as_text()
                .is_some_and(|text| numbers::is_grouped(text, &['.', ',']) && text.len() > 4)
        };
        let whole = self.number(field).and_then(|number| {
            values::whole(number, least).map_err(|cause| {
                let hint = message![
                    "; if that marks thousands, name the decimal mark with ",
                    Setting::Decimal
                ];
                self.error(
                    field,
                    message![cause, if may_be_thousands() { hint } else { Message::default() }],
                )
            })
        });
        whole.map(Some).map_err(|error| error.advising(ignoring(field)))
    }

    /// A field's cell, unless it is missing.
    #[inline(always)]
    fn given(&self, field: Field) -> Option<Cell<'a>> {
        self.layout
            .column(field)
            .map(|column| self.cells.cell(column))
            .filter(|cell| !cell.is_missing())
    }

    /// The number in a field that has a column.
    #[inline(always)]
    fn number(&mut self, field: Field) -> Result<f64, ReadError> {
        self.number_in(self.layout.column(field).unwrap_or_default())
    }

    #[inline(always)]
    fn number_in(&mut self, column: usize) -> Result<f64, ReadError> {
        match self.numbers.parse_usual(self.cells.untrimmed(column)) {
            Some(value) => Ok(value),
            None => self.any_number_in(column),
        }
    }

    #[inline(never)]
    fn any_number_in(&mut self, column: usize) -> Result<f64, ReadError> {
        let (names, line) = (&self.layout.names, self.line);
        let here = move |error| names.locate(error, line, column);
        match self.cells.cell(column) {
            Cell::Number(value) if value.is_finite() => Ok(value),
            Cell::Number(value) => {
                Err(here(ReadError::new(format!("{value} is not a finite number"))))
            }
            cell @ Cell::Text(text) => self.numbers.parse(text, &here).map_err(|error| {
                if cell.is_missing() { here(ReadError::new("the value is missing")) } else { error }
            }),
        }
    }

    #[cold]
    fn error(&self, field: Field, cause: impl Into<Message>) -> ReadError {
        self.layout.names.locate(
            ReadError::new(cause),
            self.line,
            self.layout.column(field).unwrap_or_default(),
        )
    }
}
