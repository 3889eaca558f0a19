//! `ellipsograph render`.

use std::ops::Range;
use std::path::{Path, PathBuf};

use crate::{Backend, Canvas, Ellipse, Error, Renderer, Scene};
use anyhow::Context;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::cli::args::{BackendArguments, SceneArguments, UsageError};
use crate::cli::backend;
use crate::cli::job::{self, Job};
use crate::cli::report;
use crate::pictures::{self, FileKind, Rows};

#[derive(clap::Args)]
#[command(after_help = "\
Without INPUT it draws a built-in scene.

Examples:
  ellipsograph render craters.csv --columns x=long,y=lat --over tile.png -o craters.png
  ellipsograph render Results.csv --mode label --size 512x512 -o mask.tif
  ellipsograph render tracks.csv --group-by frame -o 'frames/{}.png'")]
pub struct Arguments {
    /// The image to write: .png, or for labels, counts and coverage also .npy or .tif; - is PNG on standard output
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// One image for each value of this column; {} in the output's name stands for the value
    #[arg(long, value_name = "COLUMN", requires = "input")]
    group_by: Option<String>,
    #[command(flatten)]
    scene: SceneArguments,
    #[command(flatten)]
    backend: BackendArguments,
}

impl Arguments {
    fn require_not_an_input(&self, output: &Path) -> anyhow::Result<()> {
        pictures::require_distinct(
            output,
            self.scene.input.iter().chain(&self.scene.over).map(PathBuf::as_path),
        )
    }
}

pub fn run(args: &Arguments) -> anyhow::Result<()> {
    args.backend.check()?;
    args.scene.check()?;
    let kind = FileKind::of(&args.output, args.scene.mode)?;
    let template = args.output.to_str().filter(|name| name.contains("{}"));
    if args.group_by.is_some() && template.is_none() {
        let advice =
            "with --group-by the output's name needs {} for the value, as in -o 'out/{}.png'";
        return Err(UsageError(advice.to_owned()).into());
    }
    args.require_not_an_input(&args.output)?;
    pictures::clean_up_on_interrupt()?;

    let mut job = Job::load(&args.scene, args.group_by.as_deref())?;
    let ellipses = std::mem::take(&mut job.catalog.ellipses);
    let mut writer = Writer { job: &job, kind, renderer: args.backend.open()?, pixels: Vec::new() };
    let written = if let Some(template) = template.filter(|_| args.group_by.is_some()) {
        writer.write_groups(&ellipses, args, template)?;
        format!("{} as {template}", report::counted(job.catalog.group_names.len(), "image"))
    } else {
        writer.write(ellipses, &args.output)?;
        args.output.display().to_string()
    };

    let renderer = &writer.renderer;
    renderer.gpu_failure().inspect(|failure| backend::report_fallback(failure));
    let had_no_gpu = args.backend.backend == Backend::Auto
        && args.backend.adapter.is_none()
        && renderer.adapter().is_none()
        && renderer.gpu_failure().is_none();
    report::note(format_args!(
        "wrote {written}: {}x{}, back end {}{}",
        job.canvas.width(),
        job.canvas.height(),
        backend::describe(renderer),
        match (renderer.is_undecided(), had_no_gpu) {
            (true, _) => " (a GPU would not repay opening)",
            (false, true) => " (no hardware GPU found)",
            (false, false) => "",
        }
    ));
    Ok(())
}

/// One renderer and one buffer for all images.
struct Writer<'a> {
    job: &'a Job,
    kind: FileKind,
    renderer: Renderer,
    pixels: Vec<u32>,
}

impl Writer<'_> {
    fn write(&mut self, ellipses: Vec<Ellipse>, path: &Path) -> anyhow::Result<()> {
        let (kind, job) = (self.kind, self.job);
        let ellipses = match job.strips().count() {
            1 => Ellipses::Plain(ellipses),
            _ => Ellipses::Prepared(Scene::new(ellipses)?),
        };
        pictures::write(
            path,
            kind,
            &job.canvas,
            &mut StripRows { writer: self, ellipses, strips: job.strips(), unread: 0..0 },
        )
    }

    fn write_groups(
        &mut self,
        all: &[Ellipse],
        args: &Arguments,
        template: &str,
    ) -> anyhow::Result<()> {
        let catalog = &self.job.catalog;
        let names = pictures::names::for_groups(&catalog.group_names);
        let paths: Vec<_> =
            names.iter().map(|name| PathBuf::from(template.replace("{}", name))).collect();
        paths.iter().try_for_each(|path| args.require_not_an_input(path))?;
        for (value, name) in
            catalog.group_names.iter().zip(&names).filter(|(value, name)| value != name)
        {
            report::note(format_args!("warning: the group {value:?} is written as {name:?}"));
        }
        let group_of = |index: &u32| catalog.groups[*index as usize];
        let mut order: Vec<_> = (0..all.len() as u32).collect();
        order.sort_unstable_by_key(|index| (group_of(index), *index));

        // It hides itself unless standard error is a terminal.
        let progress = ProgressBar::new(paths.len() as u64)
            .with_style(ProgressStyle::with_template("{wide_bar} {pos}/{len} images, {eta} left")?)
            .with_finish(ProgressFinish::AndClear);
        for (members, path) in
            order.chunk_by(|one, next| group_of(one) == group_of(next)).zip(&paths)
        {
            if let Some(folder) = path.parent() {
                std::fs::create_dir_all(folder)
                    .with_context(|| format!("cannot create {}", folder.display()))?;
            }
            let mut ellipses = Vec::new();
            ellipses.try_reserve_exact(members.len()).context("out of memory")?;
            ellipses.extend(members.iter().map(|&index| all[index as usize]));
            self.write(ellipses, path)?;
            progress.inc(1);
        }
        Ok(())
    }
}

enum Ellipses {
    Plain(Vec<Ellipse>),
    /// So that a strip costs what is in it.
    Prepared(Scene),
}

/// Draws the next strip whenever the encoder has read the last.
struct StripRows<'a, 'job, I> {
    writer: &'a mut Writer<'job>,
    ellipses: Ellipses,
    strips: I,
    unread: Range<usize>,
}

impl<I: Iterator<Item = Result<Canvas, Error>>> Rows for StripRows<'_, '_, I> {
    fn next_row(&mut self) -> anyhow::Result<&[u32]> {
        let Writer { job, renderer, pixels, .. } = &mut *self.writer;
        if self.unread.is_empty() {
            let strip = self.strips.next().context("the image ended early")??;
            let strip = job::lay_out(&strip, job.backdrop.as_ref().map(|it| (it, 1.0)), pixels)?;
            match &self.ellipses {
                Ellipses::Plain(ellipses) => renderer.render_into(ellipses, &strip, pixels)?,
                Ellipses::Prepared(scene) => renderer.render_scene_into(scene, &strip, pixels)?,
            }
            self.unread = 0..pixels.len();
        }
        let start = self.unread.start;
        self.unread.start += job.canvas.width() as usize;
        Ok(&pixels[start..self.unread.start])
    }
}
