//! `--group-by`: an image for each value. All that can be checked is, before the first is written.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use anyhow::Context;

use super::sources::{self, Remarks, Source};
use super::{Arguments, Written};
use crate::cli::framing::Framing;
use crate::cli::{calibration, names, overwriting, progress};
use crate::message::counted;
use crate::pictures::{Output, Picture};
use crate::scene::Canvas;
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
    let shared = if scene.has_picture_pattern() { None } else { scene.picture()? };
    let catalog = scene.read(input, args.group_by.as_deref(), shared.as_ref())?;
    let (paths, mut warnings) = names::outputs(pattern, &catalog.group_names)?;
    let sources = if scene.has_picture_pattern() {
        sources::find(scene, &catalog.group_names)?
    } else {
        Vec::new()
    };
    overwriting::refuse(
        &paths,
        sources.iter().map(|it| &it.path).chain([input]).chain(&scene.over),
    )?;
    if let Some(first) = sources.first() {
        warnings.extend(calibration::warnings(
            &catalog,
            &first.header()?,
            &scene.reading_options(None),
        ));
    }

    let members = catalog.members();
    let mut framing = Framing::new(scene, input, &catalog)?;
    let (whole, mut losses) =
        (catalog.job()?.with_label_check(!scene.is_mask()), Losses::default());
    let mut groups = Vec::new();
    for (number, (path, members)) in paths.iter().zip(&members).enumerate() {
        let source = sources.get(number);
        let canvas = framing
            .canvas(number, source.map(|it| it.size).or(shared.as_ref().map(Picture::size)))?;
        let is_small = canvas.pixel_count() <= SMALL_PIXELS && members.len() <= SMALL_ELLIPSES;
        let job = whole.among(members);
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
        remarks: Remarks::default(),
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
    queue.remarks.report();
    let what = format!("{} as {pattern}: {}", counted(groups.len(), "image"), sizes(&groups));
    Ok(Written { what, renderer, losses })
}

fn sizes(groups: &[Group<'_>]) -> String {
    let mut sizes = groups.iter().map(|it| (it.canvas.width(), it.canvas.height()));
    match sizes.next() {
        Some((width, height)) if sizes.all(|it| it == (width, height)) => {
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
    remarks: Remarks,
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
        let own = group.source.map(|source| self.remarks.open(source)).transpose()?;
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
