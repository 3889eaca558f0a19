//! `ellipsograph trace`.

use std::collections::HashSet;

use crate::midpoint::{self, Algorithm, Step, WalkError};

use crate::cli::report::{self, print};
use crate::cli::usage::{UsageError, named};
use crate::message::counted;

/// Past this radius only the first quadrant is pictured, and past four times it nothing is.
const PICTURE_RADIUS: i64 = 64;

#[derive(clap::Args)]
#[command(after_help = "\
As in the textbooks, y runs up: a walk starts at (0, RY) and heads east.

Examples:
  ellipsograph trace 8 1 --algorithm top-down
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
}

fn algorithms() -> impl clap::builder::TypedValueParser<Value = Algorithm> {
    named(
        &Algorithm::ALL.iter().map(|&algorithm| (algorithm.name(), algorithm)).collect::<Vec<_>>(),
    )
}

pub fn run(args: &Arguments) -> anyhow::Result<()> {
    let steps = match midpoint::walk(args.algorithm, args.rx, args.ry) {
        Err(error @ WalkError::NotACircle) => return Err(UsageError(error.to_string()).into()),
        walked => walked?,
    };
    if args.csv {
        print("region,x,y,decision,move")?;
        let line = |step: &Step| {
            format!("{},{},{},{},{}", step.region, step.x, step.y, step.decision, direction(step))
        };
        return steps.iter().try_for_each(|step| print(line(step)));
    }
    print(format_args!("{} walk, radii ({}, {})\n", args.algorithm.name(), args.rx, args.ry))?;
    print("region       x       y        decision  move")?;
    for step @ Step { region, x, y, decision, .. } in &steps {
        print(format_args!("{region:6} {x:7} {y:7} {decision:15}  {}", direction(step)))?;
    }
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

fn direction(step: &Step) -> String {
    let Some((dx, dy)) = step.next else { return "end".to_owned() };
    let part = |distance: i64, [less, more]: [&str; 2]| {
        let name = if distance < 0 { less } else { more };
        match distance.abs() {
            0 => None,
            1 => Some(name.to_owned()),
            pixels => Some(format!("{name}*{pixels}")),
        }
    };
    let parts = [part(dy, ["south", "north"]), part(dx, ["west", "east"])];
    parts.into_iter().flatten().collect::<Vec<_>>().join("-")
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
