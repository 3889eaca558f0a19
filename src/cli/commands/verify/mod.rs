//! `ellipsograph verify`: the front end to [`conformance`].

mod saving;

use std::path::PathBuf;

use anyhow::Context;
use clap::ArgMatches;

use self::saving::Folder;
use crate::cli::backend::{self, BackendArguments};
use crate::cli::framing::Loaded;
use crate::cli::scene_arguments::{self, SceneArguments, name_of};
use crate::cli::usage::UsageError;
use crate::cli::{overwriting, report};
use crate::conformance::{self, Candidate, Case, Report};
use crate::message::counted;
use crate::{Backend, Canvas, Error, Mode, Renderer};

#[derive(clap::Args)]
#[command(after_help = "\
Without INPUT it runs the built-in conformance suite. It checks every GPU adapter and the cpu
back end, unless --backend or --adapter chooses among them. It exits with 1 if any pixel differs.

Examples:
  ellipsograph verify
  ellipsograph verify --json > report.json
  ellipsograph verify --case sectors --seed 7 --save failures
  ellipsograph verify cells.csv --mode label --adapter vulkan")]
pub struct Arguments {
    /// Print one JSON object with each adapter, its driver and each case, for a bug report
    #[arg(long)]
    json: bool,
    /// Only the cases whose names contain this text
    #[arg(long, value_name = "TEXT")]
    case: Option<String>,
    /// Make the built-in scenes from another seed [default: 0]
    #[arg(long, value_name = "N", allow_hyphen_values = true)]
    seed: Option<String>,
    /// Save each case that fails, or that --case chose, with the command that checks it. A failure
    /// also gets its few ellipses that still fail, and their images
    #[arg(long, value_name = "FOLDER")]
    save: Option<PathBuf>,
    #[command(flatten)]
    scene: SceneArguments,
    #[command(flatten)]
    backend: BackendArguments,
}

pub fn run(args: &Arguments, matches: &ArgMatches) -> anyhow::Result<()> {
    args.backend.check()?;
    args.scene.check()?;
    let scene_flags = scene_arguments::given_flags(matches);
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
    let (cases, seed) = chosen_cases(args)?;
    let picture_words = scene_arguments::picture_words(matches);
    let folder = args.save.as_deref().map(|path| Folder { path, seed, picture_words });
    if let Some(folder @ Folder { path, .. }) = &folder {
        let tables: Vec<_> = cases.iter().map(|case| folder.table_of(case)).collect();
        overwriting::refuse(&tables, &args.scene.input)?;
        std::fs::create_dir_all(path)
            .with_context(|| format!("cannot create {}", path.display()))?;
    }
    let report = check(&cases, candidates(&args.backend), args.json)?;
    if let Some(folder) = folder {
        save(&folder, &cases, &report, args.case.is_some())?;
    }
    verdict(&report)
}

/// The cases to run, and the seed of the suite if they are from there.
fn chosen_cases(args: &Arguments) -> anyhow::Result<(Vec<Case>, Option<u64>)> {
    let refusal = |cause: String, cases: &[Case]| {
        let names: Vec<_> = cases.iter().map(Case::name).collect();
        UsageError(format!("{cause}; the cases are:\n  {}", names.join("\n  "))).into()
    };
    let (mut cases, seed) = match (&args.scene.input, &args.seed) {
        (Some(path), None) => (vec![to_case(name_of(path), Loaded::new(&args.scene)?)], None),
        (Some(_), Some(_)) => {
            let cause = "--seed is for the built-in suite, and does not go with an INPUT";
            return Err(refusal(cause.to_owned(), &conformance::suite()));
        }
        (None, text) => {
            let text = text.as_deref().unwrap_or("0");
            let Ok(seed) = text.parse() else {
                let cause = format!("the seed {text:?} is no whole number from 0 to {}", u64::MAX);
                return Err(refusal(cause, &conformance::suite()));
            };
            (conformance::suite_from_seed(seed), Some(seed))
        }
    };
    if let Some(text) = &args.case {
        let is_chosen = |case: &Case| case.name().to_lowercase().contains(&text.to_lowercase());
        if !cases.iter().any(is_chosen) {
            return Err(refusal(format!("no case has {text:?} in its name"), &cases));
        }
        cases.retain(is_chosen);
    }
    Ok((cases, seed))
}

/// Saves the cases that failed, or all if they `were_chosen`.
fn save(
    folder: &Folder<'_>,
    cases: &[Case],
    report: &Report,
    were_chosen: bool,
) -> anyhow::Result<()> {
    let mut is_empty = true;
    for (number, case) in cases.iter().enumerate() {
        let outcomes = || {
            report.backends.iter().filter_map(|backend| Some((backend, backend.cases.get(number)?)))
        };
        if were_chosen || outcomes().any(|(_, outcome)| outcome.fault.is_some()) {
            let failures: Vec<_> = outcomes()
                .filter_map(|(backend, outcome)| Some((backend, outcome.small_case()?)))
                .collect();
            let script = folder.save(case, &failures)?;
            report::note(format_args!("saved {}; {} checks it", case.name(), script.display()));
            is_empty = false;
        }
    }
    if is_empty {
        report::note("nothing was saved, as no case failed; --case chooses some to save");
    }
    Ok(())
}

fn verdict(report: &Report) -> anyhow::Result<()> {
    report.failure().map_or(Ok(()), |failure| Err(anyhow::anyhow!(failure)))
}

fn to_case(name: String, Loaded { catalog, canvas, picture }: Loaded) -> Case {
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

/// Prints each case as it ends, or with `json` the whole report.
fn check(
    cases: &[Case],
    candidates: Result<Vec<Candidate<'_>>, Error>,
    json: bool,
) -> anyhow::Result<Report> {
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
    report.backends.iter().flat_map(|backend| &backend.error).for_each(backend::report_unopened);
    if json {
        return say(report.to_json()).map(|()| report);
    }
    if let Some(seed) = report.seed {
        say(format!("the scenes are from seed {seed}"))?;
    }
    if report.passed() {
        let total = counted(cases.iter().map(|case| case.ellipses().len()).sum(), "ellipse");
        for backend in report.backends.iter().filter(|backend| backend.error.is_none()) {
            say(format!("identical to the reference, {total}: {}", backend.describe()))?;
        }
    }
    Ok(report)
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
                let report = check(&cases, Ok(vec![candidate]), json).unwrap();
                assert_eq!(exit_status(verdict(&report)), status);
            }
        }
    }

    #[test]
    fn a_failure_is_saved_with_its_small_case_and_its_images() {
        let ring =
            |index: u32| Ellipse::circle(f64::from(index % 30), 8.0, f64::from(index) / 10.0);
        let canvas = Canvas::new(30, 16).unwrap().with_mode(Mode::Count);
        let cases = [Case::new("Rings, wide", (0..60).map(ring).collect(), canvas)];
        let candidate = Candidate::from_fn("planted", |ellipses, canvas, pixels| {
            let kept: Vec<_> =
                ellipses.iter().copied().filter(|ellipse| *ellipse != ring(41)).collect();
            Renderer::new(Backend::Cpu)?.render_into(&kept, canvas, pixels)
        });
        let (report, path) = (conformance::run(&cases, [candidate]), tempfile::tempdir().unwrap());
        let folder = Folder { path: path.path(), seed: None, picture_words: Vec::new() };
        save(&folder, &cases, &report, false).unwrap();

        let read =
            |name: &str| std::fs::read(path.path().join(format!("rings-wide.{name}"))).unwrap();
        let small = crate::formats::read(&read("1-planted.small.csv")[..], &Default::default());
        assert_eq!(small.unwrap().ellipses, [ring(41).with_label(1)]);
        assert_ne!(read("1-planted.expected.tif"), read("1-planted.drawn.tif"));
        assert!(read("1-planted.difference.png").starts_with(b"\x89PNG"));
        let script = String::from_utf8(read("sh")).unwrap();
        assert!(
            script.ends_with("small.csv --size=30x16 --origin=0,0 --mode=count --backend=cpu\n")
        );
    }
}
