//! `ellipsograph verify`.

use crate::{Backend, Canvas, Renderer};

use crate::builtin;
use crate::cli::backend;
use crate::cli::backend::BackendArguments;
use crate::cli::job::Job;
use crate::cli::scene_arguments::{SceneArguments, name_of};
use crate::difference::{self, Difference};
use crate::formats::Catalog;
use crate::pictures;
use crate::report;
use crate::warning::counted;

#[derive(clap::Args)]
#[command(after_help = "\
Without INPUT it runs a built-in conformance suite. It checks every adapter, and the cpu
back end too unless --backend or --adapter narrows that. It exits with 1 on any difference.

Examples:
  ellipsograph verify
  ellipsograph verify cells.csv --mode label --adapter vulkan")]
pub struct Arguments {
    #[command(flatten)]
    scene: SceneArguments,
    #[command(flatten)]
    backend: BackendArguments,
}

pub fn run(args: &Arguments) -> anyhow::Result<()> {
    args.backend.check()?;
    args.scene.check()?;
    let cases = match &args.scene.input {
        Some(path) => vec![(name_of(path), Job::load(&args.scene, None)?)],
        None => builtin::conformance::suite()?
            .into_iter()
            .map(|case| {
                let catalog = Catalog { ellipses: case.ellipses, ..Catalog::default() };
                (case.name, Job { catalog, canvas: case.canvas, picture: None })
            })
            .collect(),
    };
    let mut renderers = renderers(&args.backend)?;
    let mut failures = 0;
    for (name, job) in &cases {
        let outcomes = compare(job, &mut renderers)?;
        failures += outcomes.iter().flatten().count();
        let verdict = if outcomes.iter().all(Option::is_none) { "ok  " } else { "FAIL" };
        let ellipses = counted(job.catalog.ellipses.len(), "ellipse");
        say(format!(
            "{verdict} {name}: {ellipses} on {}x{}",
            job.canvas.width(),
            job.canvas.height()
        ))?;
        for (renderer, fault) in renderers.iter().zip(outcomes) {
            fault.map_or(Ok(()), |fault| {
                say(format!("       {}: {fault}", backend::describe(renderer)))
            })?;
        }
    }
    anyhow::ensure!(
        failures == 0,
        "{failures} of {} comparisons differ from the reference",
        cases.len() * renderers.len()
    );
    let total = counted(cases.iter().map(|(_, job)| job.catalog.ellipses.len()).sum(), "ellipse");
    renderers.iter().try_for_each(|it| {
        say(format!("identical to the reference, {total}: {}", backend::describe(it)))
    })
}

/// Carries on if no one is reading, because the exit status is the verdict.
fn say(line: String) -> anyhow::Result<()> {
    report::print(line)
        .or_else(|error| if error.is::<report::ReaderLeft>() { Ok(()) } else { Err(error) })
}

fn renderers(args: &BackendArguments) -> anyhow::Result<Vec<Renderer>> {
    if !args.uses_gpu() {
        return Ok(vec![Renderer::new(Backend::Cpu)?]);
    }
    let adapters = backend::adapters(args.adapter.as_deref())?;
    let mut renderers: Vec<_> = backend::opened(adapters, backend::on_adapter).collect();
    anyhow::ensure!(!renderers.is_empty(), backend::none_opened());
    if args.backend == Backend::Auto && args.adapter.is_none() {
        renderers.push(Renderer::new(Backend::Cpu)?);
    }
    Ok(renderers)
}

/// For each renderer, the first thing that it got wrong.
fn compare(job: &Job, renderers: &mut [Renderer]) -> anyhow::Result<Vec<Option<String>>> {
    let ellipses = &job.catalog.ellipses;
    let draw = |renderer: &mut Renderer, strip: &Canvas, pixels: &mut Vec<u32>| {
        // What the last renderer left must not pass for this one's work.
        pixels.clear();
        pixels.resize(strip.pixel_count() as usize, 0xdead_beef);
        renderer.render_into(ellipses, &job.lay_out(strip, pixels), pixels)
    };
    let mut reference = Renderer::new(Backend::Reference)?;
    let (mut expected, mut actual) = (Vec::new(), Vec::new());
    let mut faults = vec![None; renderers.len()];
    for strip in pictures::strips(job.canvas) {
        let strip = strip?;
        draw(&mut reference, &strip, &mut expected)?;
        for (renderer, fault) in
            renderers.iter_mut().zip(&mut faults).filter(|(_, fault)| fault.is_none())
        {
            *fault = match draw(renderer, &strip, &mut actual) {
                Err(error) => Some(error.to_string()),
                Ok(()) => Difference::find(&strip, &expected, &actual).map(|found| {
                    let row = difference::topmost(ellipses, found.pixel)
                        .map(|index| job.catalog.row(index));
                    row.map_or_else(|| found.to_string(), |row| format!("{found}, under row {row}"))
                }),
            };
        }
    }
    Ok(faults)
}
