//! `ellipsograph verify`: the front end to [`conformance`].

use crate::cli::backend::{self, BackendArguments};
use crate::cli::job::Job;
use crate::cli::report;
use crate::cli::scene_arguments::{SceneArguments, name_of};
use crate::conformance::{self, Candidate, Case, Report};
use crate::warning::counted;
use crate::{Backend, Canvas, Error, Mode, Renderer};

#[derive(clap::Args)]
#[command(after_help = "\
Without INPUT it runs the built-in conformance suite. It checks every GPU adapter and the cpu
back end, unless --backend or --adapter chooses among them. It exits with 1 if any pixel differs.

Examples:
  ellipsograph verify
  ellipsograph verify --json > report.json
  ellipsograph verify cells.csv --mode label --adapter vulkan")]
pub struct Arguments {
    /// Print one JSON object with each adapter, its driver and each case, for a bug report
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    scene: SceneArguments,
    #[command(flatten)]
    backend: BackendArguments,
}

/// `scene_flags` are the options of the scene that were given.
pub fn run(args: &Arguments, scene_flags: &[String]) -> anyhow::Result<()> {
    args.backend.check()?;
    args.scene.check()?;
    if args.scene.input.is_none() && !scene_flags.is_empty() {
        report::note(format_args!(
            "warning: ignoring {}, because the built-in suite has its own scenes; \
             give an INPUT to verify a scene of yours",
            scene_flags.join(", ")
        ));
    }
    if args.backend.backend == Backend::Reference {
        report::note("warning: the reference is what others are compared with; checking cpu");
    }
    let cases = match &args.scene.input {
        Some(path) => vec![to_case(name_of(path), Job::load(&args.scene)?)],
        None => conformance::suite(),
    };
    check(&cases, candidates(&args.backend), args.json)
}

fn to_case(name: String, Job { catalog, canvas, picture }: Job) -> Case {
    let mut case = Case::new(name, catalog.ellipses, canvas);
    case.rows = catalog.rows;
    if let Some(picture) = picture.filter(|_| canvas.mode() == Mode::Color) {
        let paint = move |strip: &Canvas, pixels: &mut [u32]| picture.paint(strip, pixels);
        case.backdrop = Some(Box::new(paint));
    }
    case
}

fn candidates(args: &BackendArguments) -> Result<Vec<Candidate<'static>>, Error> {
    let mut candidates = Vec::new();
    if args.uses_gpu() {
        let adapters = backend::adapters(args.adapter.as_deref())?;
        candidates.extend(adapters.iter().map(Candidate::on_adapter));
    }
    if args.backend != Backend::Gpu && args.adapter.is_none() {
        candidates.push(Candidate::new(Renderer::new(Backend::Cpu)?));
    }
    Ok(candidates)
}

/// Prints each case as it ends, or with `json` the whole report, and fails if that has not passed.
fn check(
    cases: &[Case],
    candidates: Result<Vec<Candidate<'_>>, Error>,
    json: bool,
) -> anyhow::Result<()> {
    let mut printed = Ok(());
    let progress = |report: &Report| {
        if !json && printed.is_ok() {
            printed = report.paragraphs().last().map_or(Ok(()), say);
        }
    };
    let report = candidates.map_or_else(Report::from, |candidates| {
        pollster::block_on(conformance::run_async(cases, candidates, progress))
    });
    printed?;
    report.backends.iter().flat_map(|it| &it.error).for_each(backend::report_unopened);
    if json {
        say(report.to_json())?;
    } else if report.passed() {
        let total = counted(cases.iter().map(|it| it.ellipses().len()).sum(), "ellipse");
        for backend in report.backends.iter().filter(|it| it.error.is_none()) {
            say(format!("identical to the reference, {total}: {}", backend.describe()))?;
        }
    }
    report.failure().map_or(Ok(()), |failure| Err(anyhow::anyhow!(failure)))
}

/// Carries on if no one is reading, because the exit status is the verdict.
fn say(line: String) -> anyhow::Result<()> {
    report::print(line)
        .or_else(|error| if error.is::<report::ReaderLeft>() { Ok(()) } else { Err(error) })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Ellipse;
    use crate::cli::exit_status;

    #[test]
    fn one_wrong_pixel_makes_the_command_exit_with_1() {
        let canvas = Canvas::new(9, 9).unwrap();
        let cases = [Case::new("a ring", vec![Ellipse::circle(4.0, 4.0, 3.0)], canvas)];
        for (flipped_bits, status) in [(0, 0), (1, 1)] {
            for json in [false, true] {
                let candidate = Candidate::from_fn("planted", |ellipses, canvas, pixels| {
                    Renderer::new(Backend::Cpu)?.render_into(ellipses, canvas, pixels)?;
                    pixels[40] ^= flipped_bits;
                    Ok(())
                });
                assert_eq!(exit_status(check(&cases, Ok(vec![candidate]), json)), status);
            }
        }
    }
}
