//! `ellipsograph render`.

mod groups;

use std::io::{self, BufWriter};
use std::path::{Path, PathBuf};

use anyhow::Context;

use crate::cli::backend::{self, BackendArguments};
use crate::cli::framing::Loaded;
use crate::cli::scene_arguments::{SceneArguments, name_of};
use crate::cli::spelling::spelled;
use crate::cli::usage::{UsageError, named};
use crate::cli::{interrupts, overwriting, pattern, progress, report};
use crate::pictures::{Output, Picture, PictureError};
use crate::scene::Mode;
use crate::{Backend, Canvas, Job, Losses, Renderer};

const DEPTHS: [(&str, u32); 3] = [("8", 8), ("16", 16), ("32", 32)];

#[derive(clap::Args)]
#[command(after_help = "\
Without INPUT it draws a built-in scene.

Examples:
  ellipsograph render craters.csv --columns x=long,y=lat --over tile.png -o craters.png
  ellipsograph render Results.csv --pixel-size 0.325 --mode label --over cells.tif -o mask.tif
  ellipsograph render tracks.csv --group-by frame -o 'frames/{}.png'
  ellipsograph render annotations.xml --group-by image --mode mask -o 'masks/{stem}.png'")]
pub struct Arguments {
    /// The image to write: .png, .tif or .jpg, or for the other modes .npy, .tif, .fits or
    /// .png; - is PNG on standard output
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// Leave a TIFF file uncompressed
    #[arg(long)]
    uncompressed: bool,
    /// The depth of a label or count file [default: 16 in PNG, and else 32]
    #[arg(long, value_name = "N", value_parser = named(&DEPTHS))]
    bits: Option<u32>,
    /// One image for each value of this column. In -o, --over and --page, {} stands for the value,
    /// {stem} for that without its folders and extension, and {COLUMN} for another column's. {:04}
    /// pads a number with zeros
    #[arg(long, value_name = "COLUMN", requires = "input")]
    pub group_by: Option<String>,
    #[command(flatten)]
    pub scene: SceneArguments,
    #[command(flatten)]
    backend: BackendArguments,
}

impl Arguments {
    fn output(&self) -> Result<Output, UsageError> {
        let path = &self.output;
        let is_device = path.extension().is_none()
            && path.metadata().is_ok_and(|metadata| !metadata.is_file() && !metadata.is_dir());
        let unfit = |error: PictureError| {
            UsageError(format!(
                "cannot tell how to write {}: {}",
                path.display(),
                spelled(error.message())
            ))
        };
        let output = if path == "-" || is_device {
            Output::png()
        } else {
            Output::for_path(path, self.scene.mode()).map_err(unfit)?
        };
        let output = if self.uncompressed { output.uncompressed() } else { output };
        match self.bits.or(self.scene.is_mask().then_some(8)) {
            None => Ok(output),
            Some(bits) if matches!(self.scene.mode(), Mode::Label | Mode::Count) => {
                output.with_bits(bits).map_err(unfit)
            }
            Some(_) => Err(UsageError("--bits is for --mode label, count and mask".to_owned())),
        }
    }

    /// Whether it is left to the size of the job to choose the back end.
    fn is_auto(&self) -> bool {
        self.backend.backend == Backend::Auto && self.backend.adapter.is_none()
    }
}

/// What was done, for the closing note.
struct Written {
    /// The files, and their size.
    what: String,
    renderer: Renderer,
    losses: Losses,
}

pub fn run(args: &Arguments) -> anyhow::Result<()> {
    args.backend.check()?;
    args.scene.check()?;
    let output = args.output()?;
    let pattern = args.output.to_str().filter(|name| pattern::is_pattern(name));
    if args.group_by.is_some() && pattern.is_none() {
        let advice = "with --group-by the output's name needs {} or {stem} for the value, as in -o 'out/{}.png'";
        return Err(UsageError(advice.to_owned()).into());
    }
    overwriting::refuse([&args.output], args.scene.input.iter().chain(&args.scene.picture.over))?;
    interrupts::clean_up_on_interrupt()?;

    let Written { what, renderer, losses } = match (pattern, &args.scene.input) {
        (Some(pattern), Some(input)) if args.group_by.is_some() => {
            groups::write(args, input, pattern, &output)?
        }
        _ => write_one(args, &output)?,
    };
    if let Some(path) = &args.scene.input {
        report::warnings(&name_of(path), &losses.warnings());
    }
    renderer.gpu_failure().inspect(|failure| backend::report_fallback(failure));
    let why = match renderer.adapter() {
        None if renderer.is_undecided() => " (this job is too small to gain from a GPU)",
        None if args.is_auto() && renderer.gpu_failure().is_none() => " (no hardware GPU found)",
        _ => "",
    };
    report::note(format_args!("wrote {what}, back end {}{why}", backend::describe(&renderer)));
    Ok(())
}

fn write_one(args: &Arguments, output: &Output) -> anyhow::Result<Written> {
    let Loaded { catalog, canvas, picture } = Loaded::new(&args.scene)?;
    let (mut renderer, bar) =
        (args.backend.open()?, progress::bar("drawing", canvas.height().into()));
    let advance = |rows: u32| bar.inc(rows.into());
    let job = catalog.job()?.with_progress(&advance).with_label_check(!args.scene.is_mask());
    let losses = write(job, picture.as_ref(), &mut renderer, &canvas, (output, &args.output))?;
    let what = format!("{}: {}x{}", args.output.display(), canvas.width(), canvas.height());
    Ok(Written { what, renderer, losses })
}

/// Draws one image into its file, or to standard output.
fn write<'a>(
    job: Job<'a>,
    picture: Option<&'a Picture>,
    renderer: &mut Renderer,
    canvas: &Canvas,
    (output, path): (&Output, &Path),
) -> anyhow::Result<Losses> {
    let job = picture.into_iter().fold(job, |job, picture| job.over(picture, (0, 0)));
    if path == "-" {
        let stream = BufWriter::new(io::stdout().lock());
        job.write(renderer, canvas, output, stream).context("cannot write to standard output")
    } else {
        job.save(renderer, canvas, output, path)
            .with_context(|| format!("cannot write {}", path.display()))
    }
}
