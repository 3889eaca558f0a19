//! Which column holds which field.

use std::borrow::Cow;

use super::geometry::Geometry;
use super::names::Names;
use super::record::Row;
use super::search::Search;
use super::tools::Dialect;
use super::units::{self, Unit};
use crate::formats::convention::Placement;
use crate::formats::error::ReadError;
use crate::formats::field::Field;
use crate::formats::groups;
use crate::formats::options::{AngleUnit, Options, RadiusFactor};
use crate::formats::parser::Mismatch;
use crate::formats::writing::ARCS_MARK;
use crate::message::{Setting, message};
use crate::scene::{Ellipse, Mode};

/// Real tables also use these names for times and positions, so they count only when asked for.
pub const ARC_COLUMNS: [(Field, [&str; 2]); 2] =
    [(Field::Start, ["start_angle", "start"]), (Field::End, ["end_angle", "end"])];

pub struct Layout {
    pub dialect: &'static Dialect,
    pub names: Names,
    columns: [Option<usize>; Field::NAMES.len()],
    /// Every geometry that the columns give; at least one.
    pub geometries: Vec<Geometry>,
    pub needs_angle: bool,
    pub placement: Placement,
    pub style: Ellipse,
    pub radius: f64,
    pub scale: f64,
    pub scale_column: Option<usize>,
    pub group: Option<usize>,
    /// The column of each of [`Options::group_columns`], if the table has it.
    group_columns: Vec<Option<usize>>,
    pub color_by: Option<usize>,
    pub label_by: Option<usize>,
    pub pixel_size: Option<usize>,
    /// The columns of [`Dialect::offset`].
    pub offset: Option<[usize; 2]>,
    /// The unit of each column, as far as the file states them apart from the header.
    units: Vec<String>,
    /// What takes the angle, the start and the end to the unit of the placement's angles.
    pub angle_factors: [f64; 3],
    /// The columns that are only looked at: where a summary row has its title, and those of
    /// [`Dialect::area`], [`Dialect::picture`] and [`Dialect::telltale`].
    pub titles: Vec<usize>,
    pub area: Option<usize>,
    pub picture: Option<usize>,
    pub telltale: Option<[usize; 2]>,
    /// The columns whose cells name the unit of lengths or of angles.
    pub unit_columns: Vec<usize>,
    /// Whether the first column is one whose cells may start with `#`.
    pub starts_with_text: bool,
    /// Columns in use that are of different families.
    pub mixed: Vec<usize>,
}

impl Layout {
    pub fn new(
        dialect: &'static Dialect,
        names: &Names,
        options: &Options,
    ) -> Result<Self, Mismatch> {
        let mut columns = Search { dialect, names, options, found: [None; Field::NAMES.len()] };
        let unknown = columns.assign();
        let unmatched = columns.prefer_families();
        let geometries = columns.geometries();
        let needs_angle = columns.needs_angle(geometries.first().copied());
        columns.require_all(unknown)?;

        let both = |[one, other]: [&str; 2]| Some([names.find(one)?, names.find(other)?]);
        let mut layout = Self {
            dialect,
            names: names.clone(),
            columns: columns.found,
            needs_angle,
            placement: Placement::new(dialect.convention, options),
            style: options.style(),
            radius: options.radius.unwrap_or_default(),
            scale: 1.0,
            scale_column: None,
            group: None,
            group_columns: options.group_columns.iter().map(|name| names.find(name)).collect(),
            color_by: None,
            label_by: None,
            pixel_size: None,
            offset: dialect.offset.and_then(both).filter(|_| !options.names(Field::X)),
            units: Vec::new(),
            angle_factors: [1.0; 3],
            titles: [0, 1]
                .into_iter()
                .chain(names.find("label").filter(|&column| column > 1))
                .collect(),
            area: names.find_any(dialect.area).filter(|_| !options.names(Field::Area)),
            telltale: dialect
                .telltale
                .and_then(|(headers, _)| both(headers))
                .filter(|_| options.format.is_none() && options.radius.is_none()),
            picture: dialect.picture.and_then(|name| names.find(name)),
            unit_columns: (0..names.keys.len())
                .filter(|&column| units::is_header_of_units(&names.keys[column]))
                .collect(),
            starts_with_text: false,
            mixed: Vec::new(),
            geometries,
        };
        layout.complete(options).map_err(Mismatch::certain)?;
        layout.mixed = unmatched
            .into_iter()
            .filter(|&field| layout.is_used(field))
            .filter_map(|field| layout.column(field))
            .collect();
        Ok(layout)
    }

    #[inline]
    pub fn column(&self, field: Field) -> Option<usize> {
        self.columns[field as usize]
    }

    /// What a row's group is collected under.
    #[inline]
    pub fn group_of<'a>(&self, cells: &'a impl Row) -> Option<Cow<'a, str>> {
        let text = |column| cells.cell(column).into_text();
        Some(groups::key(
            text(self.group?),
            self.group_columns.iter().map(|column| column.map(text).unwrap_or_default()),
        ))
    }

    /// The columns that decide what is drawn.
    pub fn used_columns(&self) -> impl Iterator<Item = usize> {
        let fields = Field::NAMES
            .iter()
            .filter(|(_, field)| self.is_used(*field))
            .map(|(_, field)| self.column(*field));
        fields
            .chain([self.scale_column, self.group, self.color_by, self.label_by, self.pixel_size])
            .flatten()
    }

    /// The unit that the file states for `field`.
    pub fn unit_of(&self, field: Field) -> Option<&str> {
        let column = self.column(field)?;
        let is_unit = |text: &&str| text.contains(|text: char| text.is_alphabetic() || text == '°');
        let listed = self.units.get(column).map(|unit| units::bare(unit)).filter(is_unit);
        listed.or_else(|| units::ending(&self.names.written[column]))
    }

    /// Takes a unit for each column, and honours those that the options leave open.
    pub fn with_units(mut self, units: Vec<String>, options: &Options) -> Self {
        self.units = units;
        let known = |field: Field| self.unit_of(field).and_then(Unit::named);
        let fields = self.geometries[0].fields();
        let has_centres_in_pixels = !self.geometries[0].is_in_pixels()
            && known(fields[0]) == Some(Unit::Pixels)
            && self.unit_of(fields[2]).is_some()
            && known(fields[2]) != Some(Unit::Pixels);
        // The two ends of an arc share a unit that is stated for only one.
        let (start, end) = (known(Field::Start), known(Field::End));
        let angles = [known(Field::Angle), start.or(end), end.or(start)]
            .map(|unit| unit.filter(|_| options.angle_unit.is_none()));

        self.placement.has_centres_in_pixels = has_centres_in_pixels;
        let angle_unit = &mut self.placement.convention.angle_unit;
        match angles[0] {
            Some(Unit::RADIANS) => *angle_unit = AngleUnit::Radians,
            Some(Unit::Angle(_)) => *angle_unit = AngleUnit::Degrees,
            _ => {}
        }
        let common = if *angle_unit == AngleUnit::Radians { 1f64.to_degrees() } else { 1.0 };
        self.angle_factors = angles
            .map(|unit| if let Some(Unit::Angle(degrees)) = unit { degrees / common } else { 1.0 });
        self
    }

    /// Finds the columns that other options name, and refuses what is ambiguous.
    fn complete(&mut self, options: &Options) -> Result<(), ReadError> {
        if self.dialect.convention.is_some() {
            Placement::require_own(self.dialect.name, options)?;
            if !self.geometries[0].has_axes() {
                self.columns[Field::Angle as usize] = None;
            }
        }
        let names = &self.names;
        let is_marked = names.find(ARCS_MARK).is_some() && !options.names(Field::Start);
        if options.arcs
            || is_marked
            || self.column(Field::Start).or(self.column(Field::End)).is_some()
        {
            for (field, headers) in ARC_COLUMNS {
                let own = &mut self.columns[field as usize];
                *own = own.or_else(|| names.find_angle(&headers).filter(|_| !options.names(field)));
                own.ok_or_else(|| {
                    let name = field.name();
                    names.listing(message!["an arc needs a start and an end, but there is no column for {name}; say which to use with ", names.choice(&[field])])
                })?;
            }
        }
        let named = |setting: Setting, name: &str| {
            names.find(name).ok_or_else(|| {
                names.listing(message![setting, " names \"{name}\", but there is no such column"])
            })
        };
        match &options.scale_radii {
            RadiusFactor::Number(factor) => self.scale = *factor,
            RadiusFactor::Column(name) => {
                self.scale_column = Some(named(Setting::ScaleRadii, name)?);
            }
        }
        let optional = |option, name: &Option<String>| {
            name.as_deref().map(|name| named(option, name)).transpose()
        };
        self.group = optional(Setting::GroupBy, &options.group_by)?;
        self.color_by = optional(Setting::ColorBy, &options.color_by)?;
        self.label_by = optional(Setting::LabelBy, &options.label_by)?;
        self.pixel_size = optional(Setting::PixelSize, &options.pixel_size_column)?;
        self.starts_with_text =
            [self.column(Field::Color), self.group, self.color_by, self.label_by]
                .contains(&Some(0));
        // Text in a column that is not drawn is no reason to stop.
        if !options.is_for(Mode::Label) || self.label_by.is_some() || options.common_label.is_some()
        {
            self.columns[Field::Label as usize] = None;
        }
        if !options.is_for(Mode::Color) || self.color_by.is_some() {
            self.columns[Field::Color as usize] = None;
        }
        let others = [self.scale_column, self.group, self.color_by, self.label_by, self.pixel_size];
        let mut used = self.columns.into_iter().chain(others).flatten();
        used.try_for_each(|column| names.require_unique(column, options))
    }

    /// Whether `field` is read if it has a column.
    fn is_used(&self, field: Field) -> bool {
        (Field::Angle as usize..=Field::End as usize).contains(&(field as usize))
            || self.geometries.iter().any(|geometry| geometry.fields().contains(&field))
    }

    pub fn summary(&self) -> String {
        let columns: Vec<_> = Field::NAMES
            .iter()
            .filter(|(_, field)| self.is_used(*field))
            .filter_map(|&(name, field)| {
                let column = self.names.short(self.column(field)?);
                Some(if name == column { column } else { format!("{name}={column}") })
            })
            .collect();
        let sizes =
            self.pixel_size.map(|column| format!(", pixels as in {}", self.names.short(column)));
        format!(
            "{} ({}; {}{})",
            self.dialect.name,
            columns.join(", "),
            self.placement,
            sizes.unwrap_or_default()
        )
    }
}
