//! The `ellipsograph` command: its arguments, its messages, and one module for each of its commands.

mod backend;
mod commands;
mod framing;
mod group_pictures;
mod interrupts;
mod names;
mod overwriting;
mod pattern;
mod picture_arguments;
mod progress;
mod report;
mod scene_arguments;
pub(crate) mod spelling;
mod usage;

use std::error::Error as _;
use std::ffi::OsString;

use clap::{ArgMatches, CommandFactory, FromArgMatches, Parser, Subcommand};

use self::commands::{adapters, bench, completions, render, trace, verify};
use self::usage::UsageError;

/// Draws thousands to millions of ellipses, pixel-exact, on the GPU or the CPU.
#[derive(Parser)]
#[command(
    name = "ellipsograph",
    version,
    max_term_width = 100,
    after_help = "\
Examples:
  ellipsograph render -o galaxy.png
  ellipsograph render cells.csv --mode label --size 2048x2048 -o mask.npy
  ellipsograph view stars.cat --scale-radii 3 --over field.fits
  ellipsograph verify

Exit status: 0 done, 1 failed, 2 wrong usage."
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Draw to an image file
    Render(render::Arguments),
    /// Show a file, or an animated demo, in a window
    #[cfg(feature = "viewer")]
    View(commands::view::Arguments),
    /// Compare every GPU adapter with the CPU reference, pixel by pixel
    Verify(verify::Arguments),
    /// Time drawing
    Bench(bench::Arguments),
    /// Show a classic midpoint walk step by step
    Trace(trace::Arguments),
    /// List the GPU adapters
    Adapters,
    /// Print a shell's completion script
    #[command(after_help = "Example:\n  source <(ellipsograph completions bash)")]
    Completions { shell: clap_complete::Shell },
}

/// Runs the command, and returns its exit status: 0 done, 1 failed, 2 wrong usage. The first of
/// `arguments` is the program's name.
///
/// It uses the process's standard streams. From the first `render` on, an interrupt removes any
/// unfinished file and ends the process.
///
/// ```
/// assert_eq!(ellipsograph::cli::run(["ellipsograph", "trace", "3", "2", "--csv"]), 0);
/// assert_eq!(ellipsograph::cli::run(["ellipsograph", "trace", "3", "4", "--algorithm", "circle"]), 2);
/// ```
pub fn run(arguments: impl IntoIterator<Item = impl Into<OsString> + Clone>) -> u8 {
    hide_decoders_panics();
    let parse = |matches| Ok((Cli::from_arg_matches(&matches)?.command, matches));
    match Cli::command().try_get_matches_from(arguments).and_then(parse) {
        Ok((command, matches)) => {
            exit_status(start_threads().and_then(|()| dispatch(command, &matches)))
        }
        Err(answer) => {
            // If that cannot be written, there is nowhere to say so.
            let _ = answer.print();
            answer.exit_code() as u8
        }
    }
}

/// They become errors, which say all that a user can act on.
fn hide_decoders_panics() {
    static ONCE: std::sync::Once = std::sync::Once::new();
    ONCE.call_once(|| {
        let earlier = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            if !crate::error::panics::IS_CONTAINED.get() {
                earlier(panic);
            }
        }));
    });
}

/// Reports a failure, if that is what `outcome` is.
fn exit_status(outcome: anyhow::Result<()>) -> u8 {
    match outcome {
        Err(error) if !error.is::<report::ReaderLeft>() => {
            report::note(format_args!("error: {}", spelling::spelled_error(&error)));
            if error.is::<UsageError>() { 2 } else { 1 }
        }
        _ => 0,
    }
}

/// Left to itself, rayon panics at first use if a memory or process cap denies it threads.
fn start_threads() -> anyhow::Result<()> {
    match rayon::ThreadPoolBuilder::new().build_global() {
        // One without a cause only says that the threads are there already.
        Err(error) if error.source().is_some() => {
            anyhow::bail!("cannot start threads ({error}); try RAYON_NUM_THREADS=1")
        }
        _ => Ok(()),
    }
}

fn dispatch(command: Command, matches: &ArgMatches) -> anyhow::Result<()> {
    match command {
        Command::Render(args) => render::run(&args),
        #[cfg(feature = "viewer")]
        Command::View(args) => commands::view::run(args),
        Command::Verify(args) => verify::run(&args, matches),
        Command::Bench(args) => bench::run(&args),
        Command::Trace(args) => trace::run(&args),
        Command::Adapters => adapters::run(),
        Command::Completions { shell } => completions::run(shell, Cli::command()),
    }
}

/// The readers' tests give their options as flags.
#[cfg(test)]
pub(crate) fn reading_options(flags: &str) -> crate::formats::Options {
    let arguments =
        ["ellipsograph", "render", "in", "-o", "out"].into_iter().chain(flags.split_whitespace());
    let Command::Render(args) = Cli::try_parse_from(arguments).unwrap().command else {
        unreachable!()
    };
    args.scene.reading_options(args.group_by.as_deref(), None)
}
