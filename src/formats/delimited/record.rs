//! One row's cells to an ellipse.

use crate::Ellipse;

use super::Header;
use super::cells::Cells;
use super::layout::{Geometry, Layout};
use super::numbers::{self, Numbers};
use crate::formats::{Fault, Field, values};

/// Two sizes in one row are the same size if they differ by less than this, in pixels.
const SAME_SIZE: f64 = 1.0 / 256.0;

pub struct Record<'a> {
    pub layout: &'a Layout,
    pub header: &'a Header,
    pub cells: &'a Cells,
    pub numbers: &'a mut Numbers,
    pub line: u64,
}

impl Record<'_> {
    pub fn ellipse(&mut self) -> Result<Ellipse, Fault> {
        self.check_length()?;
        let mut ellipse = self.geometry()?;
        if self.layout.needs_angle() || !self.cell(Field::Angle).is_empty() {
            let degrees = self.layout.convention.degrees(self.number(Field::Angle)?);
            ellipse = ellipse.with_angle(degrees);
        }
        if let Some(color) = self.text(Field::Color, values::color)? {
            ellipse = ellipse.with_color(color);
        }
        if let Some(paint) = self.text(Field::Paint, values::paint)? {
            ellipse = ellipse.with_paint(paint);
        }
        if let Some(width) = self.whole(Field::Width, 1)? {
            ellipse = ellipse.with_width(width);
        }
        if let Some(label) = self.whole(Field::Label, 0)? {
            ellipse = ellipse.with_label(label);
        }
        // Finite cells can still overflow when they are converted.
        ellipse.validate().map_err(|cause| Fault::new(cause.to_string()).on_line(self.line))?;
        Ok(ellipse)
    }

    fn check_length(&self) -> Result<(), Fault> {
        let (length, allowed) = (self.cells.len(), self.header.row_length);
        let has_extra = (allowed.most..length).any(|index| !self.cells.get(index).is_empty());
        if length >= allowed.least && !has_extra {
            return Ok(());
        }
        let hint = if has_extra {
            "; a cell that holds the delimiter, as a decimal comma may, needs quotes"
        } else {
            ""
        };
        let cause =
            format!("the row has {length} cells, but the header has {}{hint}", allowed.most);
        Err(Fault::new(cause).on_line(self.line))
    }

    /// A table may have columns for several kinds of size, with one filled in each row.
    fn geometry(&mut self) -> Result<Ellipse, Fault> {
        let layout = self.layout;
        if let [only] = layout.geometries[..] {
            return self.place(only);
        }
        let mut found: Option<(Ellipse, Field)> = None;
        for &geometry in &layout.geometries {
            let size = &geometry.fields()[2..];
            if size.iter().all(|&field| self.cell(field).is_empty()) {
                continue;
            }
            let ellipse = self.place(geometry)?;
            let (first, first_field) = *found.get_or_insert((ellipse, size[0]));
            let ((rx, ry), (first_rx, first_ry)) = (ellipse.radii(), first.radii());
            if (rx - first_rx).abs().max((ry - first_ry).abs()) >= SAME_SIZE {
                let name = &self.header.names[layout.column(first_field).unwrap_or_default()];
                let cause = format!(
                    "this size differs from that in \"{name}\"; choose one with --columns, such as {}={name}",
                    first_field.name()
                );
                return Err(self.fault(size[0], cause));
            }
        }
        found.map_or_else(|| self.place(layout.geometries[0]), |(ellipse, _)| Ok(ellipse))
    }

    fn place(&mut self, geometry: Geometry) -> Result<Ellipse, Fault> {
        let (fields, convention) = (geometry.fields(), self.layout.convention);
        let (x, y) = (self.number(fields[0])?, self.number(fields[1])?);
        let (first_field, last_field) = (fields[2], fields[fields.len() - 1]);
        let first = self.number(first_field)?;
        let last = if last_field == first_field { first } else { self.number(last_field)? };

        let axis = if convention.full_axes { 0.5 } else { 1.0 };
        let (x, y) = (x - convention.first_pixel, y - convention.first_pixel);
        let shape = match geometry {
            Geometry::Radii => Ellipse::new(x, y, axis * first, axis * last),
            Geometry::Radius => Ellipse::circle(x, y, axis * first),
            Geometry::Diameter => Ellipse::circle(x, y, first / 2.0),
            Geometry::Ellipticity => Ellipse::new(x, y, axis * first, axis * first * (1.0 - last)),
            Geometry::Elongation => Ellipse::new(x, y, axis * first, axis * first / last),
            Geometry::BoxSize => Ellipse::from_box(x, y, first, last),
            Geometry::BoxEdges => Ellipse::from_box(
                x,
                y,
                first - convention.first_pixel - x,
                last - convention.first_pixel - y,
            ),
        };
        let (scale, (rx, ry)) = (self.scale()?, shape.radii());
        let radius = |value: f64, field| {
            // A negative size must not hide behind a scale of zero.
            values::radius(if value < 0.0 { value } else { value * scale })
                .map_err(|cause| self.fault(field, cause))
        };
        let (rx, ry) = (radius(rx, first_field)?, radius(ry, last_field)?);
        Ok(self.layout.style.with_center(shape.center().0, shape.center().1).with_radii(rx, ry))
    }

    fn scale(&mut self) -> Result<f64, Fault> {
        match self.layout.scale_column.filter(|&column| !self.cells.get(column).is_empty()) {
            None => Ok(self.layout.scale),
            Some(column) => match self.number_in(column)? {
                scale if scale >= 0.0 => Ok(scale),
                _ => {
                    Err(locate(self.header, self.line, column, Fault::new("the scale is negative")))
                }
            },
        }
    }

    /// What `parse` makes of a cell, unless it is empty.
    #[inline]
    fn text<T>(
        &self,
        field: Field,
        parse: fn(&str) -> Result<T, String>,
    ) -> Result<Option<T>, Fault> {
        let cell = Some(self.cell(field)).filter(|cell| !cell.is_empty());
        cell.map(parse).transpose().map_err(|cause| self.fault(field, cause))
    }

    /// The whole number in a cell, unless it is empty.
    #[inline]
    fn whole(&mut self, field: Field, least: u32) -> Result<Option<u32>, Fault> {
        if self.cell(field).is_empty() {
            return Ok(None);
        }
        values::whole(self.number(field)?, least).map(Some).map_err(|cause| {
            let may_be_thousands =
                numbers::is_grouped(self.cell(field), &['.', ',']) && self.cell(field).len() > 4;
            let hint = if may_be_thousands {
                "; if that marks thousands, name the decimal mark with --decimal"
            } else {
                ""
            };
            self.fault(field, cause + hint)
        })
    }

    #[inline]
    fn cell(&self, field: Field) -> &str {
        self.layout.column(field).map_or("", |column| self.cells.get(column))
    }

    /// The number in a field that has a column.
    #[inline]
    fn number(&mut self, field: Field) -> Result<f64, Fault> {
        self.number_in(self.layout.column(field).unwrap_or_default())
    }

    #[inline]
    fn number_in(&mut self, column: usize) -> Result<f64, Fault> {
        let here = |fault| locate(self.header, self.line, column, fault);
        match self.cells.get(column) {
            "" => Err(here(Fault::new("the value is missing"))),
            cell => self.numbers.parse(cell, here),
        }
    }

    fn fault(&self, field: Field, cause: String) -> Fault {
        locate(
            self.header,
            self.line,
            self.layout.column(field).unwrap_or_default(),
            Fault::new(cause),
        )
    }
}

fn locate(header: &Header, line: u64, column: usize, fault: Fault) -> Fault {
    fault.on_line(line).in_column(column, &header.names[column])
}
