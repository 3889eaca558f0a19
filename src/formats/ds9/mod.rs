//! DS9 region files in image coordinates.

mod arguments;
pub(super) mod composing;
mod panda;
mod region;
mod shapes;
mod style;
mod syntax;
mod words;

use std::collections::{BTreeMap, BTreeSet};

use self::arguments::{Arguments, is_on_sky};
use self::panda::Panda;
use self::region::Region;
use self::shapes::{OwnedTags, Shapes};
use self::style::{Style, is_true};
use self::syntax::Statement;
pub(super) use self::words::is_ds9;
use self::words::{ELLIPSES, OTHER_SHAPES, is_system};
use super::catalog::{Catalog, Given};
use super::collector::Collector;
use super::convention::{Convention, Placement};
use super::error::ReadError;
use super::groups;
use super::lines::Block;
use super::options::{AngleUnit, Format, Options, RadiusFactor};
use super::parser::Parser;
use crate::message::{Setting, WarningKind, counted, message, shortened};
use crate::scene::Mode;

pub(super) fn open(options: &Options) -> Result<Box<dyn Parser + '_>, ReadError> {
    Placement::require_own("a DS9 region file", options)?;
    let (RadiusFactor::Number(scale), [], None) =
        (&options.scale_radii, &options.columns[..], &options.pixel_size_column)
    else {
        return Err(ReadError::new(message![
            "a DS9 region file has no columns for ",
            Setting::Columns,
            ", ",
            Setting::PixelSize,
            " or ",
            Setting::ScaleRadii,
            " to name",
        ]));
    };
    if options.radius.is_some() || options.angle_unit == Some(AngleUnit::Radians) {
        return Err(ReadError::new(message![
            "this is a DS9 region file, whose convention is known; ",
            Setting::Radius,
            " and ",
            Setting::Radians,
            " are for tables",
        ]));
    }
    let reads_colors = options.mode == Mode::Color && options.color_by.is_none();
    Ok(Box::new(Ds9 {
        options,
        placement: Placement::new(
            Some(Convention { first_pixel: 1.0, ..Convention::NATIVE }),
            options,
        ),
        scale: *scale,
        collector: Collector::new(options),
        shapes: Shapes::default(),
        global: Style {
            ellipse: options.style(),
            is_filled: false,
            is_included: true,
            reads_colors,
            label: None,
            given: Given { color: options.color_by.is_some(), ..Given::default() },
        },
        composite: None,
        system: "physical".to_owned(),
        used_physical: false,
        tile: 1,
        tiles: BTreeSet::new(),
        other_shapes: BTreeMap::new(),
    }))
}

struct Ds9<'a> {
    options: &'a Options,
    placement: Placement,
    scale: f64,
    collector: Collector,
    shapes: Shapes,
    global: Style,
    /// The style of the composite that the next shape is in, if it overrides its members'.
    composite: Option<Style>,
    system: String,
    used_physical: bool,
    /// The present tile of a mosaic, and all that have an ellipse.
    tile: u32,
    tiles: BTreeSet<u32>,
    other_shapes: BTreeMap<String, usize>,
}

impl Ds9<'_> {
    fn statement(&mut self, statement: &Statement<'_>, line: u64) -> Result<(), ReadError> {
        let keyword = statement.keyword.as_str();
        if is_system(keyword) {
            keyword.clone_into(&mut self.system);
            let next = Statement::new(statement.rest);
            // A shape may follow on the same line.
            let is_shape = !next.keyword.is_empty()
                && !is_system(&next.keyword)
                && !statement.rest.trim_start().starts_with('#');
            return if is_shape { self.statement(&next, line) } else { Ok(()) };
        }
        if keyword == "global" {
            self.global = self
                .global
                .with(syntax::properties(statement.rest))
                .map_err(|error| error.on_line(line))?;
            return Ok(());
        }
        if let ("tile", Some(Ok(tile))) = (keyword, statement.arguments().next().map(str::parse)) {
            self.tile = tile;
            return Ok(());
        }
        let row = self.collector.next_row(line)?;
        let outcome = self.shape(statement, row, line);
        self.composite = self.composite.filter(|_| statement.is_continued);
        outcome
    }

    fn shape(&mut self, statement: &Statement<'_>, row: u32, line: u64) -> Result<(), ReadError> {
        let keyword = statement.keyword.as_str();
        if keyword == "composite" {
            let overrides =
                statement.properties().all(|(key, value)| key != "composite" || is_true(value));
            match self.global.with(statement.properties()) {
                Ok(style) => self.composite = overrides.then_some(style),
                Err(error) => self.collector.reject(error.on_line(line))?,
            }
            return Ok(());
        }
        // Points have the older form `circle point x y` too.
        let is_point = statement.arguments().next() == Some("point");
        if is_point || OTHER_SHAPES.contains(&keyword) {
            *self
                .other_shapes
                .entry(if is_point { "point" } else { keyword }.to_owned())
                .or_default() += 1;
            return Ok(());
        }
        if !ELLIPSES.contains(&keyword) {
            let cause = format!(
                "\"{}\" is no DS9 shape or coordinate system",
                shortened(&format!("{keyword}{}", statement.rest))
            );
            return self.collector.reject(ReadError::new(cause).on_line(line));
        }
        if let Some(operator) = statement.operator() {
            let cause = format!(
                "shapes that the operator {operator} joins are not read; give each a line of its own, with a - before those to exclude"
            );
            return self.collector.reject(ReadError::new(cause).on_line(line));
        }
        if panda::is_ignored(statement) {
            return Ok(());
        }
        let is_panda = keyword.ends_with("panda");
        let arguments =
            if is_panda { Panda::lengths(statement) } else { Arguments::new(statement) };
        self.require_pixels(&arguments).map_err(|error| error.on_line(line))?;
        let region = self.global.with(statement.properties()).and_then(|mut style| {
            if let Some(Style { ellipse, given, .. }) = self.composite {
                style.ellipse =
                    style.ellipse.with_color(ellipse.color()).with_width(ellipse.width());
                (style.given.color, style.given.width) = (given.color, given.width);
            }
            Region::new(
                statement,
                &arguments,
                style,
                (&self.placement, self.scale),
                self.options.mode,
            )
        });
        match region {
            Ok(region) => {
                self.tiles.insert(self.tile);
                let value_of = |name: &String| self.property(statement, &name.to_lowercase());
                let tags = OwnedTags {
                    group: self.options.group_by.as_ref().map(|name| {
                        groups::key(
                            value_of(name).into(),
                            self.options.group_columns.iter().map(|name| value_of(name).into()),
                        )
                        .into_owned()
                    }),
                    color: self.options.color_by.as_ref().map(value_of),
                    class: self.options.label_by.as_ref().map(value_of),
                };
                self.shapes.add(region, row, tags)
            }
            Err(error) => self.collector.reject(error.on_line(line)),
        }
    }

    /// A region's own value of a property; empty if it has none.
    fn property(&self, statement: &Statement<'_>, name: &str) -> String {
        let own =
            statement.properties().find(|(key, _)| key == name).map(|(_, value)| value.to_owned());
        own.or((name == "tile").then(|| self.tile.to_string())).unwrap_or_default()
    }

    fn require_pixels(&mut self, arguments: &Arguments<'_>) -> Result<(), ReadError> {
        let what =
            match (self.system.as_str(), arguments.lengths.iter().find(|length| is_on_sky(length)))
            {
                ("image" | "physical", None) => {
                    self.used_physical |= self.system == "physical";
                    return Ok(());
                }
                ("image" | "physical", Some(argument)) => {
                    format!("{} is in sky coordinates", shortened(argument))
                }
                (system @ ("linear" | "amplifier" | "detector"), _) => {
                    format!("the region is in {system} coordinates")
                }
                (system, _) => format!("the region is in sky coordinates ({})", shortened(system)),
            };
        Err(ReadError::new(format!(
            "{what}, which take the image's WCS header to turn into pixels; save the regions from DS9 in image coordinates, or convert them with to_pixel of astropy regions"
        )))
    }

    fn warn(&mut self) {
        let collector = &mut self.collector;
        if self.used_physical && self.options.units.is_none() {
            let message = "physical coordinates are read as image coordinates; they differ if the image was binned or cropped";
            collector.warn(WarningKind::Lengths, message);
        }
        if self.tiles.len() > 1
            && !self.options.group_by.as_ref().is_some_and(|name| name.eq_ignore_ascii_case("tile"))
        {
            let count = self.tiles.len();
            let message = message![
                "the regions are on {count} tiles of a mosaic, each with pixels of its own, and were drawn on one; ",
                Setting::GroupBy.named("tile"),
                " separates them"
            ];
            collector.warn(WarningKind::Meaning, message);
        }
        if !self.other_shapes.is_empty() {
            let kinds: Vec<_> =
                self.other_shapes.iter().map(|(kind, count)| format!("{count} {kind}")).collect();
            let total = counted(self.other_shapes.values().sum(), "shape");
            collector.warn(
                WarningKind::LeftOut,
                format!("left out {total} other than ellipses: {}", kinds.join(", ")),
            );
        }
    }
}

impl Parser for Ds9<'_> {
    fn parse(
        mut self: Box<Self>,
        blocks: &mut dyn Iterator<Item = Result<Block, ReadError>>,
    ) -> Result<Catalog, ReadError> {
        for block in blocks {
            for line in block?.decode().lines() {
                syntax::statements(line.text)
                    .try_for_each(|statement| self.statement(&statement, line.number))?;
            }
        }
        self.warn();
        let Self { mut collector, shapes, placement, options, .. } = *self;
        shapes.finish(options, &mut collector)?;
        collector.finish(Format::Ds9, format!("a DS9 region file ({placement})"), options)
    }
}
