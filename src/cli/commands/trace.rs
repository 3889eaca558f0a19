//! `ellipsograph trace`.

use std::collections::HashSet;
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::Context;

use crate::cli::report::{self, print};
use crate::cli::usage::{UsageError, named};
use crate::message::counted;
use crate::midpoint::{self, Algorithm, Figure, Step, WalkError};
use crate::pictures::save_whole;

/// Past this radius only the first quadrant is pictured, and past four times it nothing is.
const PICTURE_RADIUS: i64 = 64;

#[derive(clap::Args)]
#[command(after_help = "\
As in the textbooks, y runs up: a walk starts at (0, RY) and heads east.

Examples:
  ellipsograph trace 8 1 --algorithm top-down
  ellipsograph trace 8 5 -o walk.svg
  ellipsograph trace 12 7 --csv")]
pub struct Arguments {
    /// The radius along x, a whole number
    rx: u32,
    /// The radius along y
    ry: u32,
    /// The rule for switching regions
    #[arg(long, value_name = "NAME", default_value = "exact", value_parser = algorithms())]
    algorithm: Algorithm,
    /// Print only region,x,y,decision,move, a line for each lit pixel of the first quadrant
    #[arg(long)]
    csv: bool,
    /// Write a figure of the walk, in place of the text; - is standard output
    #[arg(short, long, value_name = "FILE.svg")]
    output: Option<PathBuf>,
}

fn algorithms() -> impl clap::builder::TypedValueParser<Value = Algorithm> {
    named(
        &Algorithm::ALL.iter().map(|&algorithm| (algorithm.name(), algorithm)).collect::<Vec<_>>(),
    )
}

pub fn run(args: &Arguments) -> anyhow::Result<()> {
    if let Some(path) = &args.output {
        save(args, path)?;
        if !args.csv {
            return Ok(());
        }
    }
    let steps = midpoint::walk(args.algorithm, args.rx, args.ry).map_err(refusal)?;
    if args.csv {
        print("region,x,y,decision,move")?;
        let line = |step: &Step| {
            format!("{},{},{},{},{}", step.region, step.x, step.y, step.decision, step.direction())
        };
        return steps.iter().try_for_each(|step| print(line(step)));
    }
    print(format_args!("{} walk, radii ({}, {})\n", args.algorithm.name(), args.rx, args.ry))?;
    print("region       x       y        decision  move")?;
    for step @ Step { region, x, y, decision, .. } in &steps {
        print(format_args!("{region:6} {x:7} {y:7} {decision:15}  {}", step.direction()))?;
    }
    regions(&steps)?;
    let pixels = |steps: &[Step]| steps.iter().map(|step| (step.x, step.y)).collect::<HashSet<_>>();
    let (lit, exact) =
        (pixels(&steps), pixels(&midpoint::walk(Algorithm::Exact, args.rx, args.ry)?));
    picture(&lit, &exact)?;
    match (lit.difference(&exact).count(), exact.difference(&lit).count()) {
        (0, 0) => print("\nThe same pixels as exact."),
        (extra, missing) => print(format_args!(
            "\nIn each quadrant it differs from exact: {} extra (+), {} missing (o).",
            counted(extra, "pixel"),
            counted(missing, "pixel")
        )),
    }
}

fn save(args: &Arguments, path: &Path) -> anyhow::Result<()> {
    if path != "-"
        && !path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("svg"))
    {
        return Err(UsageError(format!(
            "the figure is SVG, so {} must end in .svg",
            path.display()
        ))
        .into());
    }
    let svg = Figure::new(args.algorithm, args.rx, args.ry).map_err(refusal)?.to_svg();
    if path == "-" {
        return print(svg.trim_end());
    }
    save_whole(path, |file| file.write_all(svg.as_bytes()))
        .with_context(|| format!("cannot write {}", path.display()))
}

fn refusal(error: WalkError) -> anyhow::Error {
    if error == WalkError::NotACircle { UsageError(error.to_string()).into() } else { error.into() }
}

/// The first quadrant, with each pixel as the number of its region, and where the regions end.
fn regions(steps: &[Step]) -> anyhow::Result<()> {
    let (right, top) =
        steps.iter().fold((0, 0), |(right, top), step| (right.max(step.x), top.max(step.y)));
    if right.max(top) <= PICTURE_RADIUS {
        print("\nThe first quadrant, by region:")?;
        for y in (0..=top).rev() {
            let symbol = |x| {
                steps
                    .iter()
                    .find(|step| (step.x, step.y) == (x, y))
                    .map_or('·', |step| char::from(b'0' + step.region))
            };
            print((0..=right).flat_map(|x| [' ', symbol(x)]).collect::<String>())?;
        }
    }
    let last = steps.iter().rfind(|step| step.region == 1);
    last.map_or(Ok(()), |Step { x, y, .. }| {
        print(format_args!("The switch from region 1 comes after ({x}, {y})."))
    })
}

fn picture(lit: &HashSet<(i64, i64)>, exact: &HashSet<(i64, i64)>) -> anyhow::Result<()> {
    let (right, top) =
        lit.union(exact).fold((0, 0), |(right, top), &(x, y)| (x.max(right), y.max(top)));
    if right.max(top) > 4 * PICTURE_RADIUS {
        report::note(format_args!("no picture: a radius is over {}", 4 * PICTURE_RADIUS));
        return Ok(());
    }
    let (left, bottom) = if right.max(top) > PICTURE_RADIUS { (0, 0) } else { (-right, -top) };
    print("")?;
    (bottom..=top).rev().try_for_each(|y| {
        let symbol =
            |x: i64| match (lit.contains(&(x.abs(), y.abs())), exact.contains(&(x.abs(), y.abs())))
            {
                (true, true) => '#',
                (true, false) => '+',
                (false, true) => 'o',
                (false, false) => '.',
            };
        print((left..=right).map(symbol).collect::<String>())
    })
}
