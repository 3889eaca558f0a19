//! Warnings that a table may mean something other than it was read as. None changes a pixel.

use std::f64::consts::FRAC_PI_2;

use super::geometry::Geometry;
use super::layout::{ARC_COLUMNS, Layout};
use super::survey::Survey;
use super::tools::{Dialect, TABLES};
use super::units::Unit;
use crate::formats::convention::Convention;
use crate::formats::field::Field;
use crate::formats::options::{AngleUnit, Format, Options, RadiusFactor};
use crate::message::{Advice, Message, Setting, Warning, WarningKind, counted, message, shortened};

/// This many small, fractional angles are no accident.
const TELLING_ANGLES: usize = 12;
const ANGLE_WORDS: [&str; 6] = ["angle", "theta", "orientation", "rotation", "phi", "posang"];

pub fn warnings(
    survey: &Survey,
    layout: &Layout,
    options: &Options,
) -> impl Iterator<Item = Warning> + use<> {
    let doubts = Doubts { survey, layout, options };
    let all = [
        (WarningKind::Lengths, doubts.mixed_lengths().or_else(|| doubts.lengths())),
        (WarningKind::Lengths, doubts.areas()),
        (WarningKind::Angles, doubts.angles().filter(|_| options.angle_unit.is_none())),
        (WarningKind::Meaning, doubts.unused_angle()),
        (WarningKind::Meaning, doubts.unused_arcs()),
        (WarningKind::Meaning, doubts.box_width()),
        (WarningKind::Meaning, doubts.several_pictures()),
        (WarningKind::Meaning, doubts.mixed_families()),
        (WarningKind::Meaning, doubts.convention().filter(|_| options.format.is_none())),
        (WarningKind::Meaning, doubts.zeros()),
        (WarningKind::Meaning, doubts.unfitted()),
    ];
    all.into_iter().filter_map(|(kind, message)| Some(Warning::new(kind, message?)))
}

struct Doubts<'a> {
    survey: &'a Survey,
    layout: &'a Layout,
    options: &'a Options,
}

impl Doubts<'_> {
    fn geometry(&self) -> Geometry {
        self.layout.geometries[0]
    }

    fn scales_radii(&self) -> bool {
        self.options.scale_radii != RadiusFactor::Number(1.0)
    }

    /// The words for the unit of `field`, if the file states one.
    fn stated(&self, field: Field) -> Option<String> {
        let name = self.layout.names.short(self.layout.column(field)?);
        Some(format!("the column \"{name}\" is in {}", shortened(self.layout.unit_of(field)?)))
    }

    /// The words for a unit that a `column` has in a `cell`.
    fn said(&self, (column, cell): &(usize, String)) -> String {
        format!("the column \"{}\" says {}", self.layout.names.short(*column), shortened(cell))
    }

    fn lengths(&self) -> Option<Message> {
        let is_foreign = |field: &&Field| {
            !matches!(field, Field::Ellipticity | Field::Elongation)
                && self
                    .layout
                    .unit_of(**field)
                    .is_some_and(|unit| Unit::named(unit) != Some(Unit::Pixels))
        };
        // Whoever scales the radii may be converting them.
        let fields = self.geometry().fields();
        let fields = if self.scales_radii() && self.layout.placement.has_centres_in_pixels {
            &[]
        } else {
            fields
        };
        let areas = &self.survey.fractional_areas;
        let from_areas = (areas.count > 0 && self.layout.dialect.counts_pixels).then(|| {
            message!["the area is not whole in ", areas.of("row"), ", as one in pixels would be"]
        });
        let stated = fields.iter().find(is_foreign).and_then(|&field| self.stated(field));
        let stated = stated.or(self.survey.length_unit.as_ref().map(|unit| self.said(unit)));
        let sign =
            stated.map(Message::from).or(from_areas).filter(|_| !self.options.has_units())?;
        Some(message![
            sign,
            ", but lengths were taken for pixels; ",
            Setting::PixelSize,
            " gives a pixel's size in the file's unit, or 1 if that is pixels"
        ])
    }

    /// Centres and sizes in two units, which no one pixel size converts.
    fn mixed_lengths(&self) -> Option<Message> {
        let (centre, size) = (self.geometry().fields()[0], *self.geometry().fields().get(2)?);
        let spelling = |field| {
            let unit = self.layout.unit_of(field)?.to_lowercase();
            let unit = unit.trim_end_matches(['2', '²', '^', '*', 's']).replace(['µ', 'μ'], "u");
            Some(if Unit::named(&unit) == Some(Unit::Pixels) {
                String::new()
            } else {
                unit.replace("micron", "um")
            })
        };
        let is_settled = self.layout.placement.has_centres_in_pixels || self.scales_radii();
        (spelling(centre)? != spelling(size)? && !is_settled).then_some(())?;
        Some(message![
            self.stated(centre)?,
            ", and ",
            self.stated(size)?,
            ", but ",
            Setting::PixelSize,
            " takes both to be in the first unit; ",
            Setting::ScaleRadii,
            " multiplies the sizes alone"
        ])
    }

    /// Axes of one sigma enclose a quarter of an object, so a fourfold area only tells against
    /// sizes that were halved.
    fn areas(&self) -> Option<Message> {
        let ([all, quarters, fourfold], geometry) = (self.survey.areas, self.geometry());
        let are_halved =
            geometry == Geometry::Diameter || self.layout.placement.convention.full_axes;
        let is_sized = geometry.has_radii() || geometry == Geometry::Diameter;
        let are_most = |count: usize| count > 0 && 5 * count >= 4 * all;
        let is_plain = self.layout.dialect.convention.is_none();
        let (share, advice) = match (are_most(quarters), are_most(fourfold) && are_halved) {
            (true, _) if is_plain && !are_halved => (
                "a quarter of",
                message![Setting::FullAxes.on(), " takes the sizes for twice the radii"],
            ),
            (true, _) => (
                "a quarter of",
                message![
                    Setting::ScaleRadii.number(0.5),
                    " halves the sizes, as ",
                    Setting::FullAxes,
                    " does in a plain table"
                ],
            ),
            (_, true) => (
                "four times",
                message![Setting::ScaleRadii.number(2), " doubles the sizes, if they are radii"],
            ),
            _ => return None,
        };
        let name =
            self.layout.names.short(self.layout.area.filter(|_| is_sized && !self.scales_radii())?);
        Some(message![
            "the column \"{name}\" is {share} the area of the ellipses as they were read; ",
            advice,
            ", and ",
            Advice::column("area", ""),
            " ignores the column"
        ])
    }

    fn angles(&self) -> Option<Message> {
        let (small, large) = (&self.survey.fractional_angles, &self.survey.large_angles);
        let in_degrees = self.layout.placement.convention.angle_unit == AngleUnit::Degrees;
        // Its versions 4.0.0 to 4.1.3 stored radians, from -π/2 to π/2.
        let is_suspect = self.layout.dialect.format == Format::Cellprofiler
            && self.survey.largest_angle < FRAC_PI_2 + 0.01;
        let telling = if is_suspect { 1 } else { TELLING_ANGLES };
        let has_angles =
            self.layout.column(Field::Angle).or(self.layout.column(Field::Start)).is_some();
        let said = self.survey.angle_unit.as_ref().filter(|_| has_angles);
        let sign = match (self.layout.unit_of(Field::Angle).map(Unit::named), in_degrees) {
            (Some(Some(Unit::Angle(_))), _) => return None,
            (Some(_), _) => self.stated(Field::Angle)?.into(),
            (None, _) if let Some(unit) = said => {
                let is_as_read = Unit::named(&unit.1)
                    == Some(if in_degrees { Unit::DEGREES } else { Unit::RADIANS });
                (!is_as_read).then(|| self.said(unit))?.into()
            }
            (None, true) if small.count >= telling && large.count == 0 => {
                let count = small.count;
                message!["all angles are within ±2π, and {count} are fractional (", small, ")"]
            }
            (None, false) if large.count > 0 => {
                message!["the angle is over 2π in ", large.of("row")]
            }
            _ => return None,
        };
        let (read, other) = if in_degrees {
            ("degrees", Setting::Radians.on())
        } else {
            ("radians", Setting::AngleUnit.named("degrees"))
        };
        Some(message![
            sign,
            ", but angles were taken for {read}; give ",
            other,
            ", or ",
            Setting::AngleUnit.named(read),
            " if that is right"
        ])
    }

    fn unused_angle(&self) -> Option<Message> {
        if self.survey.oblong == 0
            || self.layout.column(Field::Angle).is_some()
            || self.options.names(Field::Angle)
        {
            return None;
        }
        let is_angle = |name: &String| {
            let name = name.to_lowercase();
            let mut words = name.split(|letter: char| !letter.is_alphabetic());
            ["pa", "rot"].contains(&name.as_str()) || words.any(|word| ANGLE_WORDS.contains(&word))
        };
        let of_arcs = [
            ARC_COLUMNS.map(|(field, _)| self.layout.column(field)),
            ARC_COLUMNS.map(|(_, [name, _])| self.layout.names.find(name)),
        ];
        let mut columns = (0..self.layout.names.written.len())
            .filter(|&column| !of_arcs.as_flattened().contains(&Some(column)));
        let name = self
            .layout
            .names
            .short(columns.find(|&column| is_angle(&self.layout.names.written[column]))?);
        let count = counted(self.survey.oblong, "ellipse");
        Some(message![
            "the column \"{name}\" was not used, so {count} lie along the axes; ",
            Advice::column("angle", &name),
            " uses it, and ",
            Advice::column("angle", ""),
            " says not to"
        ])
    }

    fn box_width(&self) -> Option<Message> {
        let height = self
            .layout
            .names
            .find_any(&["height", "length"])
            .filter(|_| self.survey.widths.count > 0 && !self.options.names(Field::Width))?;
        let height = self.layout.names.short(height);
        Some(message![
            "\"width\" was taken for the width of the outline in ",
            self.survey.widths.of("row"),
            ", but beside \"{height}\" it may be a size; ",
            Advice::column("width", ""),
            " ignores it, and ",
            Advice::column("width", "width"),
            " keeps it"
        ])
    }

    fn several_pictures(&self) -> Option<Message> {
        let are_mixed = self.survey.pictures.is_some_and(|(_, varies)| varies)
            && self.options.group_by.is_none();
        let name = self.layout.dialect.picture.filter(|_| are_mixed)?;
        Some(message![
            "the objects are of several pictures, and were drawn on one; ",
            Setting::GroupBy.named(name),
            " separates them"
        ])
    }

    fn unused_arcs(&self) -> Option<Message> {
        let is_settled = |(field, _): &(Field, _)| {
            self.layout.column(*field).is_some() || self.options.names(*field)
        };
        let [start, end] = ARC_COLUMNS.map(|(_, [name, _])| self.layout.names.find_angle(&[name]));
        let (start, end) = start.zip(end).filter(|_| !ARC_COLUMNS.iter().any(is_settled))?;
        let [start, end] = [start, end].map(|column| self.layout.names.short(column));
        Some(message![
            "the columns \"{start}\" and \"{end}\" were not used, so the ellipses are whole; ",
            Setting::Arcs.on(),
            " draws the parts between those angles, and ",
            Advice::column("start", ""),
            " says not to"
        ])
    }

    fn mixed_families(&self) -> Option<Message> {
        let names: Vec<_> =
            self.layout.mixed.iter().map(|&column| self.layout.names.short(column)).collect();
        Some(message![
            Some(names.join(", ")).filter(|_| !names.is_empty())?,
            " were not measured together, and no whole family of columns is there; ",
            Setting::Columns,
            " names those to use"
        ])
    }

    fn convention(&self) -> Option<Message> {
        let told = self.layout.dialect.telltale.filter(|_| self.survey.has_told);
        told.map(|(_, message)| message())
            .or_else(|| self.near_miss())
            .or_else(|| self.lost_convention())
    }

    /// Whether `convention` reads the sizes, and the angle, otherwise than a plain table's.
    fn matters(&self, convention: Convention) -> (bool, bool) {
        let is_turned = convention.reversed_angle
            || convention.angle_unit == AngleUnit::Radians && self.options.angle_unit.is_none();
        (
            convention.full_axes && self.geometry().has_radii(),
            is_turned && self.layout.column(Field::Angle).is_some(),
        )
    }

    /// A tool's convention was applied to columns in the place of some that the table lacks.
    fn near_miss(&self) -> Option<Message> {
        let (dialect, names) = (self.layout.dialect, &self.layout.names);
        let (sizes, angle) = self.matters(dialect.convention?);
        let lacks = |field| dialect.column(field, names).is_none();
        (sizes && lacks(Field::Rx) || angle && lacks(Field::Angle)).then(|| {
            message![
                "it has only some columns of ",
                dialect.name,
                ", but was read in that convention; give ",
                dialect.format.advice(),
                " if that is right, or ",
                Format::Table.advice()
            ]
        })
    }

    /// A tool's own columns were named in `--columns`, and so read as a plain table's.
    fn lost_convention(&self) -> Option<Message> {
        let (layout, names) = (self.layout, &self.layout.names);
        let is_lost = |tool: &&Dialect| {
            let is_used = |field| {
                tool.column(field, names).is_some_and(|column| layout.column(field) == Some(column))
            };
            let is_its = tool.is_signed_by(names)
                && [Field::X, Field::Y]
                    .iter()
                    .all(|&position| tool.column(position, names).is_some());
            tool.convention.is_some_and(|convention| {
                let (sizes, angle) = self.matters(convention);
                let is_shifted = convention.first_pixel != 0.0;
                is_its
                    && (is_used(Field::X) && (is_shifted || sizes)
                        || is_used(Field::Rx) && sizes
                        || is_used(Field::Angle) && angle)
            })
        };
        let is_open = layout.dialect.convention.is_none() && !self.options.describes_a_table();
        let tool = TABLES.into_iter().filter(|_| is_open).find(is_lost)?;
        Some(message![
            "it has the columns of ",
            tool.name.split(',').next()?,
            ", but was read without that convention; give ",
            tool.format.advice(),
            ", or ",
            Format::Table.advice()
        ])
    }

    fn zeros(&self) -> Option<Message> {
        let rows = Some(&self.survey.zeros).filter(|tally| tally.count > 0)?;
        Some(message![
            "position and size are all 0 in ",
            rows.of("row"),
            ", which often means that nothing was found; such a row is drawn as a point, so delete it if it is none"
        ])
    }

    fn unfitted(&self) -> Option<Message> {
        let is_fitted = self.layout.dialect.format == Format::Imagej && self.geometry().has_axes();
        let rows = Some(&self.survey.sizeless).filter(|tally| tally.count > 0 && is_fitted)?;
        Some(message![
            "Major and Minor are 0 in ",
            rows.of("row"),
            ", as ImageJ leaves them where pixels are not square; remove the scale and measure again, or give ",
            Format::Imagej.advice(),
            " ",
            Advice::column("area", "Area"),
            " for circles"
        ])
    }
}
