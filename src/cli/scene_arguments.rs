//! The options that say what to draw, and on what.

use std::path::{Path, PathBuf};

use anyhow::anyhow;
use clap::parser::ValueSource;
use clap::{ArgMatches, Args};

use super::picture_arguments::{self, PictureArguments};
use super::usage::{self, Origin, PixelSize, UsageError, named};
use super::{pattern, progress};
use crate::Error;
use crate::cli::report;
use crate::formats::{
    self, AngleUnit, Catalog, DecimalMark, ErrorKind, Field, Format, RadiusFactor, Units,
};
use crate::message::counted;
use crate::pictures::{Picture, PictureFile, PictureOptions};
use crate::scene::{Canvas, Color, Ellipse, Mode, Paint};

/// What to draw, and on what.
#[derive(Args, Clone)]
#[expect(clippy::struct_excessive_bools, reason = "each is a flag")]
pub struct SceneArguments {
    /// A table (text, gzip, xlsx or FITS), DS9 regions, an export of CVAT, Label Studio or VIA, or - for standard input
    pub input: Option<PathBuf>,

    /// Canvas size [default: that of --over, or the one the file states, or to the farthest ellipse]
    #[arg(long, value_name = "WxH", value_parser = usage::size, help_heading = "Canvas")]
    pub size: Option<(u32, u32)>,
    /// Scene coordinates of the first pixel, or auto to start at the top left ellipse
    #[arg(long, value_name = "X,Y", default_value = "0,0", value_parser = usage::origin, allow_hyphen_values = true, help_heading = "Canvas")]
    pub origin: Origin,
    /// What a pixel records: a colour, the last ellipse's label, how many light it, how much of
    /// its area they cover, or in a mask 255 if any lights it
    #[arg(long, default_value = "color", value_parser = named(&modes()), help_heading = "Canvas")]
    mode: (Mode, Option<u32>),
    /// Smooth edges, in colour mode
    #[arg(long, help_heading = "Canvas")]
    pub antialias: bool,
    /// A CSS colour [default: black]
    #[arg(long, value_name = "COLOR", help_heading = "Canvas")]
    pub background: Option<Color>,

    #[command(flatten)]
    pub picture: PictureArguments,

    /// Which pixels are lit [default: outline; interior for label, count and coverage]
    #[arg(long, value_parser = named(Paint::all()), help_heading = STYLE)]
    pub paint: Option<Paint>,
    /// Outline width in pixels, growing inwards
    #[arg(long, value_name = "N", default_value_t = 1, help_heading = STYLE)]
    pub width: u32,
    /// A CSS colour, such as teal or #ff000080
    #[arg(long, default_value = "white", help_heading = STYLE)]
    pub color: Color,
    /// Colour by a column: a colour map for numbers, distinct colours for text
    #[arg(long, value_name = "COLUMN", requires = "input", help_heading = "Input")]
    color_by: Option<String>,
    /// A label for each distinct text of a column, from 1: in the file's order of classes, or sorted
    #[arg(long, value_name = "COLUMN", requires = "input", help_heading = "Input")]
    label_by: Option<String>,

    /// The input's format [default: detected]
    #[arg(long, value_parser = named(Format::all()), help_heading = "Input")]
    pub format: Option<Format>,
    /// Which column holds which field, as in x=long,y=lat
    ///
    /// Fields: x, y; rx and ry, or r, or diameter, or area, or rx and ellipticity or elongation; for
    /// bounding boxes left, top, and box-width and box-height or right and bottom (one past
    /// the last pixel); angle, start, end, color, paint, width, label. FIELD= ignores a column.
    #[arg(long, value_name = "FIELD=NAME", value_delimiter = ',', value_parser = usage::column, help_heading = "Input")]
    pub columns: Vec<(Field, String)>,
    /// The table has no header, so --columns counts from 1, as in x=2,y=3
    #[arg(long, help_heading = "Input")]
    no_header: bool,
    /// The sheet of an xlsx workbook, or the extension of a FITS file [default: the first]
    #[arg(long, value_name = "NAME", help_heading = "Input")]
    sheet: Option<String>,
    /// A pixel's size in the file's unit, which its lengths are divided by, or a column of them
    #[arg(long, value_name = "S[,SY]|COLUMN", value_parser = usage::pixel_size, allow_negative_numbers = true, help_heading = "Input")]
    pixel_size: Option<PixelSize>,
    /// The inverse of --pixel-size, which its lengths are multiplied by
    #[arg(long, value_name = "K[,KY]", conflicts_with = "pixel_size", value_parser = usage::factors, allow_negative_numbers = true, help_heading = "Input")]
    scale: Option<(f64, f64)>,
    /// The file's y runs upwards in a picture of this many rows, as with ImageJ's "Invert Y"
    #[arg(long, value_name = "HEIGHT", help_heading = "Input")]
    invert_y: Option<u32>,
    /// Draw each row as a circle of this many pixels, as for a table of points
    #[arg(long, value_name = "R", value_parser = usage::radius, allow_negative_numbers = true, help_heading = "Input")]
    radius: Option<f64>,
    /// What a table's angles are in [default: as the file states, or the format's own]
    #[arg(long, value_name = "UNIT", value_parser = named(AngleUnit::all()), help_heading = "Input")]
    angle_unit: Option<AngleUnit>,
    /// Draw arcs and sectors, from the columns start and end, or `start_angle` and `end_angle`
    #[arg(long, help_heading = "Input")]
    arcs: bool,
    /// Multiply every radius by a number, or by the column of that name
    #[arg(long, value_name = "K", default_value = "1", value_parser = usage::radius_factor, allow_negative_numbers = true, help_heading = "Input")]
    pub scale_radii: RadiusFactor,
    /// Warn about unusable rows and draw the rest
    #[arg(long, help_heading = "Input")]
    pub skip_invalid: bool,
    /// The decimal mark, where a number such as 1,234 is ambiguous
    #[arg(long, value_name = "MARK", value_parser = named(DecimalMark::all()), help_heading = "Input")]
    pub decimal: Option<DecimalMark>,

    /// rx, ry and r are whole axes, twice the radii
    #[arg(long, help_heading = CONVENTIONS)]
    pub full_axes: bool,
    /// Short for --angle-unit radians
    #[arg(long, conflicts_with = "angle_unit", help_heading = CONVENTIONS)]
    pub radians: bool,
    /// Angles run from +x towards -y, anticlockwise on screen
    #[arg(long, help_heading = CONVENTIONS)]
    pub reverse_angle: bool,
    /// The first pixel is at 1,1
    #[arg(long, help_heading = CONVENTIONS)]
    pub one_based: bool,
}

/// Each with the one label that all ellipses take, if there is one.
fn modes() -> Vec<(&'static str, (Mode, Option<u32>))> {
    let plain = Mode::all().iter().map(|&(name, mode)| (name, (mode, None)));
    plain.chain([("mask", (Mode::Label, Some(255)))]).collect()
}

const STYLE: &str = "Style, for rows that give none";
const CONVENTIONS: &str = "Conventions of a plain table";

impl SceneArguments {
    pub fn mode(&self) -> Mode {
        self.mode.0
    }

    pub fn is_mask(&self) -> bool {
        self.mode.1.is_some()
    }

    pub fn check(&self) -> Result<(), UsageError> {
        let is_solid =
            self.paint.map_or(self.mode() != Mode::Color, |paint| paint != Paint::Outline);
        if self.width == 0 && !is_solid {
            return Err(UsageError("--width must be at least 1 for an outline".to_owned()));
        }
        if self.label_by.is_some() && (self.mode() != Mode::Label || self.is_mask()) {
            return Err(UsageError(
                "--label-by is for --mode label; --color-by gives each class a colour".to_owned(),
            ));
        }
        if self.antialias && matches!(self.mode(), Mode::Label | Mode::Count) {
            let advice = "labels and counts are whole, so --antialias does not go with them; \
                          --mode coverage gives the share of each pixel that is covered";
            return Err(UsageError(advice.to_owned()));
        }
        if self.color_by.is_some() && self.mode() != Mode::Color {
            return Err(UsageError(
                "--color-by is for --mode color; --columns label=NAME makes a column the labels, and --label-by numbers its texts"
                    .to_owned(),
            ));
        }
        Ok(())
    }

    /// Limits come first, before a long read.
    pub fn check_size(&self) -> Result<(), Error> {
        self.size.map_or(Ok(()), |size| self.canvas(size, &[]).map(drop))
    }

    /// A canvas of this size. `--origin auto` goes by `ellipses`.
    pub fn canvas(
        &self,
        (width, height): (u32, u32),
        ellipses: &[Ellipse],
    ) -> Result<Canvas, Error> {
        let canvas = Canvas::new(width, height)?
            .with_mode(self.mode())
            .with_antialiasing(self.antialias)
            .with_background(self.background.unwrap_or(Color::BLACK));
        Ok(match self.origin {
            Origin::At(x, y) => canvas.with_origin(x, y),
            Origin::Auto => canvas.starting_at(ellipses)?,
        })
    }

    /// What the other options say of how to read a picture. Unless the mode is colour, only its
    /// header is needed.
    pub fn picture_options(&self) -> PictureOptions {
        PictureOptions {
            is_header_only: self.mode() != Mode::Color,
            background: self.background,
            ..PictureOptions::default()
        }
    }

    /// Reads the one picture of `--over`, and passes on what there is to say of it.
    pub fn picture(&self) -> anyhow::Result<Option<Picture>> {
        let Some(path) = &self.picture.over else { return Ok(None) };
        let source = self.picture.source(None, &self.picture_options())?;
        let (name, picture) =
            (path.display().to_string(), source.read(&PictureFile::at(path), &source.options)?);
        if picture.is_stretched() {
            report::note(format_args!(
                "{name}: stretched from black to white as by --levels {}",
                picture.levels()
            ));
        }
        report::warnings(&name, picture.warnings());
        Ok(Some(picture))
    }

    pub fn reading_options(
        &self,
        group_by: Option<&str>,
        picture: Option<&Picture>,
    ) -> formats::Options {
        formats::Options {
            format: self.format,
            columns: self.columns.clone(),
            has_header: !self.no_header,
            sheet: self.sheet.clone(),
            decimal_mark: self.decimal,
            full_axes: self.full_axes,
            one_based: self.one_based,
            reverse_angle: self.reverse_angle,
            angle_unit: self.angle_unit.or(self.radians.then_some(AngleUnit::Radians)),
            arcs: self.arcs,
            units: match self.pixel_size {
                Some(PixelSize::Sides(x, y)) => Some(Units::PixelSize(x, y)),
                _ => self.scale.map(|(x, y)| Units::Scale(x, y)),
            },
            pixel_size_column: match &self.pixel_size {
                Some(PixelSize::Column(name)) => Some(name.clone()),
                _ => None,
            },
            invert_y: self.invert_y,
            radius: self.radius,
            scale_radii: self.scale_radii.clone(),
            mode: self.mode(),
            is_for_any_mode: false,
            paint: self.paint,
            width: self.width,
            color: self.color,
            color_by: self.color_by.clone(),
            group_by: group_by.map(str::to_owned),
            skip_invalid: self.skip_invalid,
            label_by: self.label_by.clone(),
            picture_sizes: picture.map(Picture::size).or(self.size).into_iter().collect(),
            group_columns: self.picture.patterns().flat_map(pattern::columns).collect(),
            common_label: self.mode.1,
        }
    }
}

/// The flags of [`SceneArguments`] that were given to a command which takes them.
pub fn given_flags(matches: &ArgMatches) -> Vec<String> {
    given(matches, |_| true).into_iter().map(|(flag, _)| flag).collect()
}

/// The options of the picture that were given, each as one word with its value.
pub fn picture_words(matches: &ArgMatches) -> Vec<String> {
    let options =
        given(matches, |option| option.get_help_heading() == Some(picture_arguments::HEADING));
    options.into_iter().map(|(flag, value)| format!("{flag}={value}")).collect()
}

/// Each chosen option that was given, with its first value.
fn given(matches: &ArgMatches, is_chosen: fn(&clap::Arg) -> bool) -> Vec<(String, String)> {
    let Some((_, matches)) = matches.subcommand() else { return Vec::new() };
    let all = SceneArguments::augment_args(clap::Command::new(""));
    let with_value = |option: &clap::Arg| {
        let id = option.get_id().as_str();
        matches.value_source(id).filter(|source| *source == ValueSource::CommandLine)?;
        let value = matches.get_raw(id)?.next()?.to_string_lossy().into_owned();
        Some((format!("--{}", option.get_long()?), value))
    };
    all.get_arguments().filter(|option| is_chosen(option)).filter_map(with_value).collect()
}

/// Reads the input, and passes on what there is to say of it, and of how it suits `picture`.
pub fn read_input(
    path: &Path,
    options: &formats::Options,
    picture: Option<&Picture>,
) -> anyhow::Result<Catalog> {
    let name = name_of(path);
    let read = if path == "-" {
        formats::read(std::io::stdin().lock(), options)
    } else {
        let bar = progress::bar("reading", path.metadata().map_or(0, |metadata| metadata.len()));
        formats::read_file_through(path, options, |file| bar.wrap_read(file))
    };
    let mut catalog = read.map_err(|error| match error.kind() {
        ErrorKind::Io(_) => anyhow!(error).context(format!("cannot read {name}")),
        _ => anyhow!(error).context(name.clone()),
    })?;
    if let Some(picture) = picture {
        catalog.warnings.extend(catalog.calibration_warnings(picture, options));
    }
    report::note(format_args!(
        "{name}: {}, read as {}",
        counted(catalog.ellipses.len(), "ellipse"),
        catalog.summary
    ));
    report::warnings(&name, &catalog.warnings);
    Ok(catalog)
}

pub fn name_of(path: &Path) -> String {
    if path == "-" { "standard input".to_owned() } else { path.display().to_string() }
}
