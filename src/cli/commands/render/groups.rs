//! `--group-by`: an image for each value. All that can be checked is, before the first is written.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use anyhow::Context;

use super::{Arguments, Written};
use crate::cli::framing::Framing;
use crate::cli::group_pictures::GroupPictures;
use crate::cli::picture_arguments::Source;
use crate::cli::scene_arguments::read_input;
use crate::cli::{names, overwriting, pattern, progress};
use crate::formats::Catalog;
use crate::message::{counted, shortened};
use crate::pictures::{Output, Picture};
use crate::scene::{Canvas, Mode};
use crate::{Backend, Job, Losses, Renderer};

/// Up to these sizes, an image's time goes to reading and encoding, which take one core each, so
/// every core makes images of its own. Larger ones are made in turn, to bound the memory.
const SMALL_PIXELS: u64 = 1 << 25;
const SMALL_ELLIPSES: usize = 50_000;

struct Group<'a> {
    job: Job<'a>,
    is_small: bool,
    canvas: Canvas,
    source: Option<&'a Source>,
    path: &'a PathBuf,
}

pub fn write(
    args: &Arguments,
    input: &PathBuf,
    pattern: &str,
    output: &Output,
) -> anyhow::Result<Written> {
    let scene = &args.scene;
    scene.check_size()?;
    let pictures = GroupPictures::new(scene);
    let shared = if pictures.is_some() { None } else { scene.picture()? };
    let mut options = scene.reading_options(args.group_by.as_deref(), shared.as_ref());
    options.group_columns.extend(pattern::columns(pattern));
    let catalog = match &pictures {
        Some(pictures) => pictures.read_input(input, &options),
        None => read_input(input, &options, shared.as_ref()),
    }?;
    let (paths, mut warnings) = names::outputs(pattern, &catalog)?;
    let sources =
        pictures.as_ref().map_or(Ok(Vec::new()), |pictures| pictures.find_all(&catalog))?;
    overwriting::refuse(
        &paths,
        sources.iter().map(|(source, _)| &source.path).chain([input]).chain(&scene.picture.over),
    )?;
    if let Some((pictures, (first, _))) = pictures.as_ref().zip(sources.first()) {
        warnings.extend(catalog.calibration_warnings(&pictures.header(first)?, &options));
    }

    let members = catalog.members();
    let mut framing = Framing::new(scene, input, &catalog)?;
    let (whole, mut losses) =
        (catalog.job()?.with_label_check(!scene.is_mask()), Losses::default());
    let mut groups = Vec::new();
    for (number, (path, members)) in paths.iter().zip(&members).enumerate() {
        let (source, size) = sources.get(number).map(|(source, size)| (source, *size)).unzip();
        let canvas = framing.canvas(number, size.or(shared.as_ref().map(Picture::size)))?;
        let is_small = canvas.pixel_count() <= SMALL_PIXELS && members.len() <= SMALL_ELLIPSES;
        let job = whole.among(members);
        if output.may_refuse(&canvas, greatest_value(&catalog, members, canvas.mode())) {
            let trial = job.clone().with_label_check(false).write(
                &mut Renderer::new(Backend::Cpu)?,
                &canvas,
                output,
                std::io::sink(),
            );
            trial.with_context(|| unfit(&catalog, number))?;
        }
        losses.merge(job.foresee(&canvas, framing.is_crop()));
        groups.push(Group { job, is_small, canvas, source, path });
    }
    warnings.extend(losses.warnings());
    framing.report(&warnings);

    let rows = groups.iter().map(|group| u64::from(group.canvas.height())).sum();
    let mut renderer = args.backend.open()?;
    renderer.expect(groups.iter().map(|group| group.job.saving_ns(&group.canvas)).sum());
    let queue = Queue {
        groups: &groups,
        next: AtomicUsize::new(0),
        shared: shared.as_ref(),
        pictures: pictures.as_ref(),
        output,
        bar: progress::bar("drawing", rows),
    };
    let is_on_cpu = renderer.backend() == Backend::Cpu;
    let mut losses = Losses::default();
    if is_on_cpu && groups.len() > 1 && groups.iter().all(|group| group.is_small) {
        for part in rayon::broadcast(|_| queue.work(&mut Renderer::new(Backend::Cpu)?)) {
            losses.merge(part?);
        }
    } else if renderer.is_undecided() {
        // The groups have been counted, and must not count again.
        losses = queue.work(&mut Renderer::new(Backend::Cpu)?)?;
    } else {
        losses = queue.work(&mut renderer)?;
    }
    drop(queue.bar);
    pictures.inspect(GroupPictures::report);
    let what = format!("{} as {pattern}: {}", counted(groups.len(), "image"), sizes(&groups));
    Ok(Written { what, renderer, losses })
}

/// No pixel of the image of these `members` has a greater label or count.
fn greatest_value(catalog: &Catalog, members: &[u32], mode: Mode) -> u64 {
    let labels = members.iter().filter_map(|&index| catalog.ellipses[index as usize].label());
    if mode == Mode::Label { labels.max().map_or(0, u64::from) } else { members.len() as u64 }
}

fn unfit(catalog: &Catalog, group: usize) -> String {
    let classes = Some(catalog.classes.len())
        .filter(|&count| count > 0)
        .map(|count| format!(" (there are {count} classes)"));
    format!(
        "nothing was written, as the format cannot hold the group {:?}{}",
        shortened(&catalog.group_names[group]),
        classes.unwrap_or_default()
    )
}

fn sizes(groups: &[Group<'_>]) -> String {
    let mut sizes = groups.iter().map(|group| (group.canvas.width(), group.canvas.height()));
    match sizes.next() {
        Some((width, height)) if sizes.all(|size| size == (width, height)) => {
            format!("{width}x{height}")
        }
        Some(_) => "of several sizes".to_owned(),
        None => "the input has no group".to_owned(),
    }
}

/// The groups that are still to be written, for any thread to take.
struct Queue<'a> {
    groups: &'a [Group<'a>],
    next: AtomicUsize,
    /// The one picture of all groups.
    shared: Option<&'a Picture>,
    pictures: Option<&'a GroupPictures>,
    output: &'a Output,
    /// It counts rows of pixels.
    bar: indicatif::ProgressBar,
}

impl Queue<'_> {
    /// Writes groups until none is left or one fails, and returns what they lose.
    fn work(&self, renderer: &mut Renderer) -> anyhow::Result<Losses> {
        let mut losses = Losses::default();
        while let Some(group) = self.groups.get(self.next.fetch_add(1, Relaxed)) {
            let stop_all = |_: &anyhow::Error| self.next.store(self.groups.len(), Relaxed);
            losses.merge(self.write(group, renderer).inspect_err(stop_all)?);
        }
        Ok(losses)
    }

    fn write(&self, group: &Group<'_>, renderer: &mut Renderer) -> anyhow::Result<Losses> {
        let own = self
            .pictures
            .zip(group.source)
            .map(|(pictures, source)| pictures.open(source))
            .transpose()?;
        let folder = group.path.parent().unwrap_or(Path::new(""));
        if !folder.is_dir() {
            std::fs::create_dir_all(folder)
                .with_context(|| format!("cannot create {}", folder.display()))?;
        }
        let advance = |rows: u32| self.bar.inc(rows.into());
        let (job, picture) =
            (group.job.clone().with_progress(&advance), own.as_ref().or(self.shared));
        super::write(job, picture, renderer, &group.canvas, (self.output, group.path))
    }
}
