//! The search for each field's column, and what to say if one is missing.

use super::geometry::Geometry;
use super::names::Names;
use super::tools::{Dialect, Family};
use crate::formats::error::ReadError;
use crate::formats::field::Field;
use crate::formats::options::{Format, Options};
use crate::formats::parser::Mismatch;
use crate::message::{Message, Setting, message};

const SKY_COLUMNS: [&str; 8] =
    ["ra", "raj2000", "ra_icrs", "ra_deg", "alpha_j2000", "alphawin_j2000", "x_world", "glon"];
const SKY_ADVICE: &str = ". Sky coordinates must first become pixels, by the image's header: with astropy, \
                          x, y = WCS(header).world_to_pixel_values(ra, dec)";

pub struct Search<'a> {
    pub dialect: &'static Dialect,
    pub names: &'a Names,
    pub options: &'a Options,
    pub found: [Option<usize>; Field::NAMES.len()],
}

impl<'a> Search<'a> {
    /// Returns a name in `--columns` that the header lacks, if there is one.
    pub fn assign(&mut self) -> Option<&'a str> {
        let mut unknown = None;
        for (field, name) in self.options.columns.iter().filter(|(_, name)| !name.is_empty()) {
            self.found[*field as usize] = self.names.find(name);
            unknown = unknown.or(self.found[*field as usize].is_none().then_some(name.as_str()));
        }
        // A column that was given another meaning, such as `box-width=width`, loses its usual one.
        let taken = self.found;
        for (field, names) in
            self.dialect.headers.iter().filter(|(field, _)| !self.options.names(*field))
        {
            self.found[*field as usize] =
                self.names.find_any(names).filter(|column| !taken.contains(&Some(*column)));
        }
        unknown
    }

    /// Returns the fields of any set that has no whole family, and is left a mixture.
    pub fn prefer_families(&mut self) -> Vec<Field> {
        let mut unmatched = Vec::new();
        for rivals in self.dialect.families {
            let mut fields: Vec<_> =
                rivals.iter().copied().flatten().map(|(field, _)| *field).collect();
            fields.sort_by_key(|&field| field as usize);
            fields.dedup();
            if fields.iter().any(|&field| self.options.names(field)) {
                continue;
            }
            let is_there = |(_, name): &(Field, &str)| self.names.find(name).is_some();
            let is_complete = |family: &&Family| family.iter().all(is_there);
            // Without a whole one, the two sizes at least should be of one family.
            let has_sizes = |family: &&Family| family[..2].iter().all(is_there);
            let whole = rivals.iter().find(is_complete);
            if let Some(family) = whole.or(rivals.iter().find(has_sizes)) {
                fields
                    .iter()
                    .filter(|&&field| field != Field::Angle)
                    .for_each(|&field| self.found[field as usize] = None);
                for (field, name) in family.iter().filter(|member| is_there(member)) {
                    self.found[*field as usize] = self.names.find(name);
                }
            }
            if whole.is_none() {
                unmatched.extend(fields);
            }
        }
        unmatched
    }

    fn absent(&self, geometry: Geometry) -> Vec<Field> {
        geometry
            .fields()
            .iter()
            .copied()
            .filter(|&field| self.found[field as usize].is_none())
            .collect()
    }

    pub fn geometries(&self) -> Vec<Geometry> {
        let whole = Geometry::candidates(self.options)
            .into_iter()
            .filter(|&geometry| self.absent(geometry).is_empty());
        // A tool's several measures of one size agree but for rounding.
        whole.take(if self.dialect.convention.is_some() { 1 } else { usize::MAX }).collect()
    }

    pub fn needs_angle(&self, geometry: Option<Geometry>) -> bool {
        let is_declined =
            self.options.names(Field::Angle) && self.found[Field::Angle as usize].is_none();
        self.dialect.convention.is_some()
            && geometry.is_some_and(Geometry::has_axes)
            && !is_declined
    }

    /// The fields that the nearest geometry lacks.
    fn missing(&self) -> Vec<Field> {
        let has_own_axes = self.dialect.convention.is_some()
            && self.dialect.headers.iter().any(|(field, _)| *field == Field::Rx);
        let distance = |geometry: &Geometry| {
            (has_own_axes && !geometry.has_axes(), self.absent(*geometry).len())
        };
        let nearest = Geometry::candidates(self.options).into_iter().min_by_key(distance);
        let mut missing = nearest
            .map_or_else(|| Geometry::Radii.fields().to_vec(), |geometry| self.absent(geometry));
        if self.needs_angle(nearest) && self.found[Field::Angle as usize].is_none() {
            missing.push(Field::Angle);
        }
        missing
    }

    /// A plain table is the default; another dialect must show columns of its own.
    fn closeness(&self) -> usize {
        let dialect = self.dialect;
        let is_own = |(field, names): &&(Field, &[&str])| {
            matches!(field, Field::X | Field::Y | Field::Rx | Field::Ry)
                && self.names.find_any(names).is_some()
        };
        let is_signed = self.options.format.is_some() || dialect.is_signed_by(self.names);
        match dialect.convention {
            None => 1,
            Some(_) if is_signed => 2 * dialect.headers.iter().filter(is_own).count(),
            Some(_) => 0,
        }
    }

    pub fn require_all(&self, unknown: Option<&str>) -> Result<(), Mismatch> {
        let (closeness, missing) = (self.closeness(), self.missing());
        if (self.dialect.is_solid)(self.names) {
            let cause = "these regions are three-dimensional; measure one slice or a projection";
            return Err(Mismatch::certain(ReadError::new(cause).on_line(self.names.line)));
        }
        let cause = match unknown {
            Some(name) => {
                message![Setting::Columns, " names \"{name}\", but there is no such column"]
            }
            None if !missing.is_empty() => self.advice(&missing),
            None if closeness == 0 && self.options.format.is_none() => {
                message!["this is not ", self.dialect.name]
            }
            None => return Ok(()),
        };
        Err(Mismatch { closeness, error: self.names.listing(cause) })
    }

    fn advice(&self, missing: &[Field]) -> Message {
        let lacks_size = missing.contains(&Field::Radius) || missing.contains(&Field::Rx);
        let looks_like_sep = self.names.find("a").and(self.names.find("theta")).is_some()
            && self.options.format.is_none();
        let way_on = if missing.contains(&Field::X) && self.names.find_any(&SKY_COLUMNS).is_some() {
            SKY_ADVICE.into()
        } else if lacks_size && looks_like_sep {
            message![", or give ", Format::Sep.advice()]
        } else if lacks_size && self.names.keys.iter().any(|key| key.starts_with("area")) {
            message![
                ", or give ",
                self.names.choice(&[Field::Area]),
                " for circles of a column's area, or ",
                Setting::Radius,
                " for points"
            ]
        } else if lacks_size && !missing.contains(&Field::X) {
            message![", or give ", Setting::Radius, " for points"]
        } else {
            Message::default()
        };
        let names: Vec<_> = missing.iter().map(|field| field.name()).collect();
        let (dialect, names) = (self.dialect.name, names.join(", "));
        let others =
            if missing.contains(&Field::Radius) { " (or rx and ry, or diameter)" } else { "" };
        message![
            "as {dialect}, it has no column for {names}{others}; say which to use with ",
            self.names.choice(missing),
            way_on
        ]
    }
}
