//! `--group-by`: an image for each value. All that can be checked is, before the first is written.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use anyhow::Context;
use rayon::prelude::*;

use super::sources::{self, Remarks, Source};
use super::writer::{Image, Writer};
use super::{Arguments, Written};
use crate::cli::job::Framing;
use crate::cli::{names, overwriting, progress};
use crate::formats::Catalog;
use crate::message::counted;
use crate::pictures::{Output, Picture};
use crate::scene::Canvas;
use crate::visibility::calibration;
use crate::visibility::invisible::Invisible;
use crate::{Backend, Renderer};

/// Up to these sizes, an image's time goes to reading and encoding, which take one core each, so
/// every core makes images of its own. Larger ones are made in turn, to bound the memory.
const SMALL_PIXELS: u64 = 1 << 25;
const SMALL_ELLIPSES: usize = 50_000;

struct Group<'a> {
    /// Indices into the catalogue.
    members: &'a [u32],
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

    let mut order: Vec<_> = (0..catalog.ellipses.len() as u32).collect();
    order.par_sort_unstable_by_key(|&index| (catalog.groups[index as usize], index));
    let mut framing = Framing::new(scene, input, &catalog)?;
    let mut invisible = Invisible::new(scene.mode(), framing.is_crop());
    let (mut groups, mut rest) = (Vec::new(), &order[..]);
    for (number, path) in paths.iter().enumerate() {
        let members;
        (members, rest) = rest
            .split_at(rest.partition_point(|&it| catalog.groups[it as usize] as usize == number));
        let source = sources.get(number);
        let canvas = framing
            .canvas(number, source.map(|it| it.size).or(shared.as_ref().map(Picture::size)))?;
        let with_row =
            |&index: &u32| (catalog.ellipses[index as usize], catalog.row(index as usize));
        invisible.check(members.par_iter().with_min_len(1024).map(with_row), &canvas);
        groups.push(Group { members, canvas, source, path });
    }
    warnings.extend(invisible.warnings(catalog.ellipses.len(), catalog.has_holes()));
    framing.report(&warnings);

    let rows = groups.iter().map(|group| u64::from(group.canvas.height())).sum();
    let mut renderer = args.backend.open()?;
    let queue = Queue {
        groups: &groups,
        next: AtomicUsize::new(0),
        catalog: &catalog,
        shared: shared.as_ref(),
        remarks: Remarks::default(),
        writer: Writer::new(args, &catalog, output, progress::bar("drawing", rows)),
    };
    let is_small = |it: &Group<'_>| {
        it.canvas.pixel_count() <= SMALL_PIXELS && it.members.len() <= SMALL_ELLIPSES
    };
    let is_on_cpu = args.is_auto() || args.backend.backend == Backend::Cpu;
    let hidden_rows = if is_on_cpu && groups.len() > 1 && groups.iter().all(is_small) {
        let work = |_: rayon::BroadcastContext<'_>| queue.work(&mut Renderer::new(Backend::Cpu)?);
        rayon::broadcast(work).into_iter().collect::<anyhow::Result<Vec<_>>>()?.concat()
    } else {
        queue.work(&mut renderer)?
    };
    drop(queue.writer);
    queue.remarks.report();
    let what = format!("{} as {pattern}: {}", counted(groups.len(), "image"), sizes(&groups));
    Ok(Written { what, renderer, hidden_rows })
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
    catalog: &'a Catalog,
    /// The one picture of all groups.
    shared: Option<&'a Picture>,
    remarks: Remarks,
    writer: Writer<'a>,
}

impl Queue<'_> {
    /// Writes groups until none is left or one fails, and returns the rows whose labels are covered.
    fn work(&self, renderer: &mut Renderer) -> anyhow::Result<Vec<u32>> {
        let mut hidden_rows = Vec::new();
        while let Some(group) = self.groups.get(self.next.fetch_add(1, Relaxed)) {
            let hidden = self
                .write(group, renderer)
                .inspect_err(|_| self.next.store(self.groups.len(), Relaxed))?;
            hidden_rows
                .extend(hidden.into_iter().map(|it| self.catalog.row(group.members[it] as usize)));
        }
        Ok(hidden_rows)
    }

    fn write(&self, group: &Group<'_>, renderer: &mut Renderer) -> anyhow::Result<Vec<usize>> {
        let own = group.source.map(|source| self.remarks.open(source)).transpose()?;
        let folder = group.path.parent().unwrap_or(Path::new(""));
        if !folder.is_dir() {
            std::fs::create_dir_all(folder)
                .with_context(|| format!("cannot create {}", folder.display()))?;
        }
        let mut ellipses = Vec::new();
        ellipses.try_reserve_exact(group.members.len()).context("out of memory")?;
        ellipses.extend(group.members.iter().map(|&index| self.catalog.ellipses[index as usize]));
        let picture = own.as_ref().or(self.shared);
        self.writer
            .write(Image { ellipses, canvas: group.canvas, picture, path: group.path }, renderer)
    }
}
