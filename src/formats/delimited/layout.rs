//! Which column holds which field.

use crate::{Ellipse, Mode};
use clap::ValueEnum;

use super::search::Search;
use super::{Dialect, Header};
use crate::formats::fault::shortened;
use crate::formats::{Convention, Fault, Field, Mismatch, Options, Scale};

/// A set of fields that gives a position and a size.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Geometry {
    Radii,
    Radius,
    Diameter,
    Ellipticity,
    Elongation,
    BoxSize,
    BoxEdges,
}

impl Geometry {
    const ALL: [Self; 7] = [
        Self::Radii,
        Self::Radius,
        Self::Diameter,
        Self::Ellipticity,
        Self::Elongation,
        Self::BoxSize,
        Self::BoxEdges,
    ];

    /// The two fields of the position, then those of the size.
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
        }
    }
}

pub struct Layout {
    dialect: &'static Dialect,
    columns: [Option<usize>; Field::COUNT],
    /// Every geometry that the columns give; at least one.
    pub geometries: Vec<Geometry>,
    pub convention: Convention,
    pub style: Ellipse,
    pub scale: f64,
    pub scale_column: Option<usize>,
    pub group: Option<usize>,
}

impl Layout {
    pub fn new(
        dialect: &'static Dialect,
        header: &Header,
        options: &Options,
    ) -> Result<Self, Mismatch> {
        let search = Search::new(header);
        let mut layout = Self {
            dialect,
            columns: [None; Field::COUNT],
            geometries: Vec::new(),
            convention: dialect.convention.unwrap_or(options.convention),
            style: options.style,
            scale: 1.0,
            scale_column: None,
            group: None,
        };
        let unknown = layout.assign_columns(&search, options);
        layout.choose_geometries(options);
        let missing = layout.missing_fields(options);
        if unknown.is_some() || !missing.is_empty() {
            let cause = unknown.map_or_else(
                || layout.advice(&missing),
                |name| format!("--columns names \"{name}\", but there is no such column"),
            );
            return Err(Mismatch { closeness: layout.closeness(), fault: search.listing(&cause) });
        }
        layout.complete(&search, options).map_err(Mismatch::certain)?;
        Ok(layout)
    }

    #[inline]
    pub fn column(&self, field: Field) -> Option<usize> {
        self.columns[field as usize]
    }

    pub fn needs_angle(&self) -> bool {
        self.dialect.convention.is_some()
    }

    /// Whether the first column is one whose cells may start with `#`.
    pub fn starts_with_text(&self) -> bool {
        self.column(Field::Color) == Some(0) || self.group == Some(0)
    }

    /// Returns a name in `--columns` that the header lacks, if there is one.
    fn assign_columns<'a>(&mut self, search: &Search<'_>, options: &'a Options) -> Option<&'a str> {
        let mut unknown = None;
        for (field, name) in options.columns.iter().filter(|(_, name)| !name.is_empty()) {
            self.columns[*field as usize] = search.find(name);
            unknown = unknown.or(self.column(*field).is_none().then_some(name.as_str()));
        }
        // A column that was given another meaning, such as `box-width=width`, loses its usual one.
        let taken = self.columns;
        for (field, names) in self.dialect.headers {
            if !options.columns.iter().any(|(given, _)| given == field) {
                let found = names.iter().find_map(|name| search.find(name));
                self.columns[*field as usize] =
                    found.filter(|column| !taken.contains(&Some(*column)));
            }
        }
        unknown
    }

    /// The geometries that use every geometric field in `--columns`.
    fn candidates(options: &Options) -> impl Iterator<Item = Geometry> {
        let is_geometric =
            |field: &Field| Geometry::ALL.iter().any(|it| it.fields().contains(field));
        let given =
            options.columns.iter().filter(|(_, name)| !name.is_empty()).map(|(field, _)| *field);
        let given: Vec<_> = given.filter(is_geometric).collect();
        Geometry::ALL
            .into_iter()
            .filter(move |it| given.iter().all(|field| it.fields().contains(field)))
    }

    fn absent(&self, geometry: Geometry) -> Vec<Field> {
        geometry.fields().iter().copied().filter(|&field| self.column(field).is_none()).collect()
    }

    fn choose_geometries(&mut self, options: &Options) {
        self.geometries =
            Self::candidates(options).filter(|&it| self.absent(it).is_empty()).collect();
        if self.needs_angle() {
            // A tool's several measures of one size agree but for rounding.
            self.geometries.truncate(1);
        }
    }

    fn missing_fields(&self, options: &Options) -> Vec<Field> {
        // No tool's own table holds circles.
        let is_likely = |it: &Geometry| !self.needs_angle() || it.fields().contains(&Field::Rx);
        let nearest = Self::candidates(options)
            .filter(is_likely)
            .map(|it| self.absent(it))
            .min_by_key(Vec::len);
        let mut missing = nearest.unwrap_or_else(|| Geometry::Radii.fields().to_vec());
        if self.needs_angle() && self.column(Field::Angle).is_none() {
            missing.push(Field::Angle);
        }
        missing
    }

    /// A plain table is the default; another dialect must show columns of its own.
    fn closeness(&self) -> usize {
        let is_own = |(field, _): &&(Field, _)| {
            matches!(field, Field::Rx | Field::Ry) && self.column(*field).is_some()
        };
        if self.needs_angle() { 2 * self.dialect.headers.iter().filter(is_own).count() } else { 1 }
    }

    fn advice(&self, missing: &[Field]) -> String {
        let names: Vec<_> = missing.iter().map(|field| field.name()).collect();
        let example: Vec<_> = names.iter().map(|name| format!("{name}=NAME")).collect();
        let sizes =
            if missing.contains(&Field::Radius) { " (or rx and ry, or diameter)" } else { "" };
        format!(
            "as {}, it has no column for {}{sizes}; say which to use with --columns {}",
            self.dialect.name,
            names.join(", "),
            example.join(",")
        )
    }

    /// Finds the columns that other options name, and refuses what is ambiguous.
    fn complete(&mut self, search: &Search<'_>, options: &Options) -> Result<(), Fault> {
        if let Some((_, reason)) =
            self.dialect.refused.iter().find(|(name, _)| search.find(name).is_some())
        {
            return Err(Fault::new(*reason).on_line(search.header.line));
        }
        let named = |option: &str, name: &str| {
            search.find(name).ok_or_else(|| {
                search.listing(&format!("{option} names \"{name}\", but there is no such column"))
            })
        };
        match &options.scale {
            Scale::Factor(factor) => self.scale = *factor,
            Scale::Column(name) => self.scale_column = Some(named("--scale-radii", name)?),
        }
        self.group =
            options.group_by.as_deref().map(|name| named("--group-by", name)).transpose()?;
        // Text in a column that this mode does not draw is no reason to stop.
        if options.mode != Mode::Label {
            self.columns[Field::Label as usize] = None;
        }
        let used = self.columns.iter().chain([&self.scale_column, &self.group]).flatten();
        used.copied().try_for_each(|column| search.require_unique(column, options))
    }

    pub fn summary(&self, header: &Header) -> String {
        let is_used = |field: Field| {
            field as usize >= Field::Angle as usize
                || self.geometries.iter().any(|it| it.fields().contains(&field))
        };
        let columns: Vec<_> = Field::value_variants()
            .iter()
            .filter(|&&field| is_used(field))
            .filter_map(|&field| {
                let (name, column) = (field.name(), shortened(&header.names[self.column(field)?]));
                Some(if name == column { name } else { format!("{name}={column}") })
            })
            .collect();
        format!("{} ({}; {})", self.dialect.name, columns.join(", "), self.convention)
    }
}
