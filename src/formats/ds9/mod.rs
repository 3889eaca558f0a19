//! DS9 region files in image coordinates.

mod region;
mod syntax;

use std::collections::BTreeMap;

use crate::{Ellipse, Mode, Paint};

use self::region::{Arguments, Region, Style};
use self::syntax::Statement;
use super::catalog::try_push;
use super::fault::shortened;
use super::{Collector, Convention, Fault, Format, Line, Mismatch, Opened, Options, Parser, Scale};
use crate::cli::report::counted;

const ELLIPSES: [&str; 3] = ["circle", "ellipse", "annulus"];
const OTHER_SHAPES: [&str; 19] = [
    "box",
    "polygon",
    "line",
    "point",
    "text",
    "vector",
    "ruler",
    "compass",
    "projection",
    "segment",
    "panda",
    "epanda",
    "bpanda",
    "composite",
    "pie",
    "rotbox",
    "field",
    "diamond",
    "rectangle",
];
/// The coordinate systems besides `image`, `physical` and those that start with `wcs`.
const FOREIGN_SYSTEMS: [&str; 10] = [
    "fk4",
    "fk5",
    "icrs",
    "galactic",
    "ecliptic",
    "j2000",
    "b1950",
    "linear",
    "amplifier",
    "detector",
];

fn is_system(keyword: &str) -> bool {
    ["image", "physical"].contains(&keyword)
        || FOREIGN_SYSTEMS.contains(&keyword)
        || keyword.starts_with("wcs")
}

/// Whether the file announces itself, or its first statements are DS9's.
fn is_ds9(head: &[Line<'_>]) -> bool {
    let announces = |line: &Line<'_>| line.text.to_lowercase().contains("region file format: ds9");
    if head.iter().take(5).any(announces) {
        return true;
    }
    for statement in head.iter().flat_map(|line| syntax::statements(line.text)) {
        let keyword = statement.keyword.as_str();
        let is_shape = ELLIPSES.contains(&keyword) || OTHER_SHAPES.contains(&keyword);
        let is_preamble = is_system(keyword) && statement.rest.is_empty()
            || keyword == "global" && statement.rest.contains('=');
        if !is_preamble {
            return is_shape
                && statement.arguments().take(2).filter(|it| region::starts_number(it)).count()
                    == 2;
        }
    }
    head.iter().any(|line| syntax::statements(line.text).next().is_some())
}

pub(super) fn open(head: &[Line<'_>], options: &Options) -> Opened {
    if options.format != Some(Format::Ds9) && !is_ds9(head) {
        return Err(Mismatch { closeness: 0, fault: Fault::new("this is no DS9 region file") });
    }
    options.require_native_convention("a DS9 region file")?;
    let (Scale::Factor(scale), []) = (&options.scale, &options.columns[..]) else {
        let cause = "a DS9 region file has no columns for --columns or --scale-radii to name";
        return Err(Mismatch::certain(Fault::new(cause)));
    };
    Ok(Box::new(Ds9 {
        mode: options.mode,
        scale: *scale,
        group_by: options.group_by.as_ref().map(|property| property.to_lowercase()),
        global: Style { ellipse: options.style, is_filled: false, is_included: true },
        system: "physical".to_owned(),
        used_physical: false,
        other_shapes: BTreeMap::new(),
        excluded: 0,
        annuli: 0,
        deferred: Default::default(),
    }))
}

struct Ds9 {
    mode: Mode,
    scale: f64,
    /// A property, such as `tag`.
    group_by: Option<String>,
    global: Style,
    system: String,
    used_physical: bool,
    other_shapes: BTreeMap<String, usize>,
    /// Those that a mask treats specially.
    excluded: usize,
    annuli: usize,
    /// For a label image: the plain regions, which go over the annuli, and the excluded
    /// ones, which go over both.
    deferred: [Vec<(Ellipse, u32, Option<String>)>; 2],
}

impl Ds9 {
    fn statement(
        &mut self,
        statement: &Statement<'_>,
        line: u64,
        collector: &mut Collector,
    ) -> Result<(), Fault> {
        let keyword = statement.keyword.as_str();
        if is_system(keyword) {
            keyword.clone_into(&mut self.system);
            let next = Statement::new(statement.rest);
            // A shape may follow on the same line.
            let is_shape = !next.keyword.is_empty()
                && !is_system(&next.keyword)
                && !statement.rest.trim_start().starts_with('#');
            return if is_shape { self.statement(&next, line, collector) } else { Ok(()) };
        }
        if keyword == "global" {
            self.global = self
                .global
                .with(syntax::properties(statement.rest))
                .map_err(|it| it.on_line(line))?;
            return Ok(());
        }
        let row = collector.next_row(line)?;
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
            return collector.reject(Fault::new(cause).on_line(line));
        }
        let arguments = Arguments::new(statement);
        self.require_pixels(&arguments).map_err(|fault| fault.on_line(line))?;
        match Region::new(statement, &arguments, self.global, self.scale, self.mode) {
            Ok(region) => {
                let value_of =
                    |wanted: &String| statement.properties().find(|(key, _)| key == wanted);
                let group =
                    self.group_by.as_ref().map(|key| value_of(key).map_or("", |(_, value)| value));
                self.add(region, row, group, collector)
            }
            Err(fault) => collector.reject(fault.on_line(line)),
        }
    }

    fn require_pixels(&mut self, arguments: &Arguments<'_>) -> Result<(), Fault> {
        let what =
            match (self.system.as_str(), arguments.lengths.iter().find(|it| region::is_on_sky(it)))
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
        Err(Fault::new(format!(
            "{what}, which take the image's WCS header to turn into pixels; save the regions from DS9 in image coordinates"
        )))
    }

    fn add(
        &mut self,
        region: Region,
        row: u32,
        group: Option<&str>,
        collector: &mut Collector,
    ) -> Result<(), Fault> {
        let Region { rings, is_excluded } = region;
        let (outermost, innermost) = (rings[0], rings[rings.len() - 1]);
        let is_solid_annulus = rings.len() > 1 && outermost.paint() != Paint::Outline;
        self.excluded += usize::from(is_excluded);
        self.annuli += usize::from(is_solid_annulus && !is_excluded);
        match self.mode {
            Mode::Count | Mode::Coverage if is_excluded || is_solid_annulus => Ok(()),
            Mode::Label if is_excluded && is_solid_annulus => {
                collector.warn(&format!(
                    "left out region {row}, an excluded annulus, which a label image cannot express"
                ));
                Ok(())
            }
            Mode::Label if is_solid_annulus => {
                collector.push(outermost, row, group)?;
                let has_hole = innermost.radii() != (0.0, 0.0);
                if has_hole { collector.push(innermost.with_label(0), row, group) } else { Ok(()) }
            }
            Mode::Label => rings.into_iter().try_for_each(|ring| {
                let ring = if is_excluded { ring.with_label(0) } else { ring };
                try_push(
                    &mut self.deferred[usize::from(is_excluded)],
                    (ring, row, group.map(str::to_owned)),
                )
            }),
            _ => rings.into_iter().try_for_each(|ring| collector.push(ring, row, group)),
        }
    }

    fn mask_warnings(&self) -> impl Iterator<Item = String> {
        let (excluded, annuli) = match self.mode {
            Mode::Label => (
                "cleared to 0, over all other regions",
                "drawn below all other regions, with holes cleared to 0",
            ),
            Mode::Count => (
                "left out, as a count cannot subtract",
                "left out, as a count cannot subtract their holes",
            ),
            Mode::Coverage => (
                "left out, as coverage cannot subtract",
                "left out, as coverage cannot subtract their holes",
            ),
            _ => ("drawn like the others", "drawn as outlines"),
        };
        [(self.excluded, "excluded regions", excluded), (self.annuli, "annuli", annuli)]
            .into_iter()
            .filter(|(count, ..)| *count > 0)
            .map(|(count, kind, treatment)| format!("{kind} ({count}) are {treatment}"))
    }
}

impl Parser for Ds9 {
    fn summary(&self) -> String {
        format!("a DS9 region file ({})", Convention { first_pixel: 1.0, ..Convention::NATIVE })
    }

    fn parse(&mut self, line: Line<'_>, collector: &mut Collector) -> Result<(), Fault> {
        syntax::statements(line.text)
            .try_for_each(|statement| self.statement(&statement, line.number, collector))
    }

    fn finish(&mut self, collector: &mut Collector) -> Result<(), Fault> {
        for (ellipse, row, group) in std::mem::take(&mut self.deferred).into_iter().flatten() {
            collector.push(ellipse, row, group.as_deref())?;
        }
        if self.used_physical {
            collector.warn("physical coordinates are read as image coordinates; they differ if the image was binned or cropped");
        }
        if !self.other_shapes.is_empty() {
            let kinds: Vec<_> =
                self.other_shapes.iter().map(|(kind, count)| format!("{count} {kind}")).collect();
            let total = counted(self.other_shapes.values().sum(), "shape");
            collector.warn(&format!("left out {total} other than ellipses: {}", kinds.join(", ")));
        }
        self.mask_warnings().for_each(|warning| collector.warn(&warning));
        Ok(())
    }
}
