//! The command line.

use std::path::PathBuf;

use crate::{Backend, Canvas, Color, Ellipse, Mode, Paint};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum};

use crate::cli::commands::{bench, render, trace, verify};
use crate::formats::{self, Convention, DecimalMark, Field, Format, Scale, values};

/// Options that are each valid but do not go together; exits with status 2, as clap's own do.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct UsageError(pub String);

/// Draws thousands to millions of ellipses, pixel-exact, on the GPU or the CPU.
#[derive(Parser)]
#[command(
    version,
    max_term_width = 100,
    after_help = "\
Examples:
  ellipsograph render -o galaxy.png
  ellipsograph render cells.csv --mode label --size 2048x2048 -o mask.npy
  ellipsograph view stars.cat --scale-radii 3 --over field.png
  ellipsograph verify

Exit status: 0 done, 1 failed, 2 wrong usage."
)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Draw to an image file
    Render(render::Arguments),
    /// Show a file, or an animated demo, in a window
    #[cfg(feature = "viewer")]
    View(crate::viewer::Arguments),
    /// Compare every GPU adapter with the CPU reference, pixel by pixel
    Verify(verify::Arguments),
    /// Time drawing
    Bench(bench::Arguments),
    /// Show a classic midpoint walk step by step
    Trace(trace::Arguments),
    /// List the GPU adapters
    Adapters,
    /// Print a shell's completion script
    #[command(after_help = "Example:\n  source <(ellipsograph completions bash)")]
    Completions { shell: clap_complete::Shell },
}

/// What to draw, and on what.
#[derive(Args, Clone)]
#[expect(clippy::struct_excessive_bools, reason = "each is a flag")]
pub struct SceneArguments {
    /// A table, DS9 region file or SExtractor catalogue, or - for standard input
    pub input: Option<PathBuf>,

    /// Canvas size [default: that of --over, or to the farthest ellipse]
    #[arg(long, value_name = "WxH", value_parser = size, help_heading = "Canvas")]
    pub size: Option<(u32, u32)>,
    /// Scene coordinates of the first pixel
    #[arg(long, value_name = "X,Y", default_value = "0,0", value_parser = origin, allow_hyphen_values = true, help_heading = "Canvas")]
    pub origin: (i64, i64),
    /// What a pixel records: a colour, the last ellipse's label, how many light it, or how
    /// much of its area they cover
    #[arg(long, default_value = "color", value_parser = named(&MODES), help_heading = "Canvas")]
    pub mode: Mode,
    /// Smooth edges, in colour mode
    #[arg(long, help_heading = "Canvas")]
    pub antialias: bool,
    /// A CSS colour [default: black]
    #[arg(long, value_name = "COLOR", value_parser = values::color, help_heading = "Canvas")]
    pub background: Option<Color>,
    /// A PNG, JPEG or TIFF picture to draw on, with its first pixel at 0,0
    #[arg(long, value_name = "IMAGE", help_heading = "Canvas")]
    pub over: Option<PathBuf>,

    /// Which pixels are lit [default: outline; interior for label, count and coverage]
    #[arg(long, value_parser = named(&values::PAINTS), help_heading = STYLE)]
    pub paint: Option<Paint>,
    /// Outline width in pixels, growing inwards
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..), help_heading = STYLE)]
    pub width: u32,
    /// A CSS colour, such as teal or #ff000080
    #[arg(long, default_value = "white", value_parser = values::color, help_heading = STYLE)]
    pub color: Color,

    /// The input's format [default: detected]
    #[arg(long, help_heading = "Input")]
    pub format: Option<Format>,
    /// Which column holds which field, as in x=long,y=lat
    ///
    /// Fields: x, y; rx and ry, or r, or diameter, or rx and ellipticity or elongation; for
    /// bounding boxes left, top, and box-width and box-height or right and bottom (one past
    /// the last pixel); angle, color, paint, width, label. FIELD= ignores a column.
    #[arg(long, value_name = "FIELD=NAME", value_delimiter = ',', value_parser = column, help_heading = "Input")]
    pub columns: Vec<(Field, String)>,
    /// Multiply every radius by a number, or by the column of that name
    #[arg(long, value_name = "K", default_value = "1", value_parser = scale, allow_negative_numbers = true, help_heading = "Input")]
    pub scale_radii: Scale,
    /// Warn about unusable rows and draw the rest
    #[arg(long, help_heading = "Input")]
    pub skip_invalid: bool,
    /// The decimal mark, where a number such as 1,234 is ambiguous
    #[arg(long, value_name = "MARK", help_heading = "Input")]
    pub decimal: Option<DecimalMark>,

    /// rx, ry and r are whole axes, twice the radii
    #[arg(long, help_heading = CONVENTIONS)]
    pub full_axes: bool,
    /// Angles are in radians
    #[arg(long, help_heading = CONVENTIONS)]
    pub radians: bool,
    /// Angles run from +x towards -y, anticlockwise on screen
    #[arg(long, help_heading = CONVENTIONS)]
    pub reverse_angle: bool,
    /// The first pixel is at 1,1
    #[arg(long, help_heading = CONVENTIONS)]
    pub one_based: bool,
}

const STYLE: &str = "Style, for rows that give none";
const CONVENTIONS: &str = "Conventions of a plain table";

impl SceneArguments {
    pub fn check(&self) -> Result<(), UsageError> {
        if self.antialias && matches!(self.mode, Mode::Label | Mode::Count) {
            let advice = "labels and counts are whole, so --antialias does not go with them; \
                          --mode coverage gives the share of each pixel that is covered";
            return Err(UsageError(advice.to_owned()));
        }
        Ok(())
    }

    pub fn reading_options(&self, group_by: Option<&str>) -> formats::Options {
        let usual_paint = if self.mode == Mode::Color { Paint::Outline } else { Paint::Interior };
        formats::Options {
            format: self.format,
            columns: self.columns.clone(),
            convention: Convention {
                first_pixel: if self.one_based { 1.0 } else { 0.0 },
                full_axes: self.full_axes,
                radians: self.radians,
                reversed_angle: self.reverse_angle,
                ..Convention::NATIVE
            },
            decimal_mark: self.decimal,
            style: Ellipse::circle(0.0, 0.0, 0.0)
                .with_paint(self.paint.unwrap_or(usual_paint))
                .with_width(self.width)
                .with_color(self.color),
            mode: self.mode,
            scale: self.scale_radii.clone(),
            group_by: group_by.map(str::to_owned),
            skip_invalid: self.skip_invalid,
        }
    }
}

/// What does the drawing.
#[derive(Args, Clone)]
pub struct BackendArguments {
    /// auto takes a hardware GPU if the job repays opening it, else the CPU; gpu also takes a software adapter, and never falls back
    #[arg(long, default_value = "auto", value_parser = named(&BACKENDS), help_heading = "Back end")]
    pub backend: Backend,
    /// Part of an adapter's line in `ellipsograph adapters`; `WGPU_BACKEND` is honoured too
    #[arg(long, value_name = "NAME", help_heading = "Back end")]
    pub adapter: Option<String>,
}

const MODES: [(&str, Mode); 4] = [
    ("color", Mode::Color),
    ("label", Mode::Label),
    ("count", Mode::Count),
    ("coverage", Mode::Coverage),
];
pub const BACKENDS: [(&str, Backend); 4] = [
    ("auto", Backend::Auto),
    ("gpu", Backend::Gpu),
    ("cpu", Backend::Cpu),
    ("reference", Backend::Reference),
];

/// Parses one of the library's enums, which know nothing of clap.
pub fn named<T: Copy + Send + Sync + 'static>(
    choices: &[(&'static str, T)],
) -> impl TypedValueParser<Value = T> + use<T> {
    let choices = choices.to_vec();
    PossibleValuesParser::new(choices.iter().map(|(name, _)| *name)).try_map(move |given| {
        choices
            .iter()
            .find(|(name, _)| *name == given)
            .map(|(_, value)| *value)
            .ok_or("unknown name")
    })
}

fn size(text: &str) -> Result<(u32, u32), String> {
    let side = |side: &str| side.trim().parse().ok().filter(|&side| side > 0);
    text.split_once(['x', 'X', '×'])
        .and_then(|(width, height)| side(width).zip(side(height)))
        .ok_or_else(|| {
            format!(
                "expected WIDTHxHEIGHT, such as 1920x1080, from 1 to the canvas side limit of {}",
                Canvas::MAX_SIDE
            )
        })
}

fn origin(text: &str) -> Result<(i64, i64), &'static str> {
    // Short of the very end of the range, so that the far side of any canvas is within it.
    let whole = |number: &str| {
        number.trim().parse().ok().filter(|&it| it <= i64::MAX - i64::from(Canvas::MAX_SIDE))
    };
    text.split_once(',')
        .and_then(|(x, y)| whole(x).zip(whole(y)))
        .ok_or("expected two whole numbers, such as -100,250")
}

fn column(text: &str) -> Result<(Field, String), String> {
    let (field, name) = text.split_once('=').ok_or("expected FIELD=NAME, such as x=long")?;
    let field = Field::from_str(&field.trim().replace('_', "-"), true).map_err(|_| {
        let fields: Vec<_> = Field::value_variants().iter().map(|field| field.name()).collect();
        format!("unknown field \"{field}\"; the fields are {}", fields.join(", "))
    })?;
    Ok((field, name.trim().to_owned()))
}

fn scale(text: &str) -> Result<Scale, &'static str> {
    match text.parse::<f64>() {
        Ok(factor) if factor.is_finite() && factor >= 0.0 => Ok(Scale::Factor(factor)),
        Ok(_) => Err("the factor must be finite and not negative"),
        Err(_) => Ok(Scale::Column(text.to_owned())),
    }
}
