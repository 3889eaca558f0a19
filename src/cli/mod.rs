//! The `ellipsograph` command.

pub(crate) mod args;
pub(crate) mod backend;
mod commands;
pub(crate) mod job;
pub(crate) mod report;

use std::process::ExitCode;

use clap::Parser;

use crate::cli::args::{Cli, Command, UsageError};

/// Runs the command with the arguments of the process.
pub fn main() -> ExitCode {
    let cli = Cli::parse();
    let Err(error) = start_threads().and_then(|()| run(cli.command)) else {
        return ExitCode::SUCCESS;
    };
    if error.is::<report::ReaderLeft>() {
        return ExitCode::SUCCESS;
    }
    report::note(format_args!("error: {error:#}"));
    ExitCode::from(if error.is::<UsageError>() { 2 } else { 1 })
}

/// Left to itself, rayon panics at first use if a memory or process cap denies it threads.
fn start_threads() -> anyhow::Result<()> {
    rayon::ThreadPoolBuilder::new()
        .build_global()
        .map_err(|error| anyhow::anyhow!("cannot start threads ({error}); try RAYON_NUM_THREADS=1"))
}

fn run(command: Command) -> anyhow::Result<()> {
    match command {
        Command::Render(args) => commands::render::run(&args),
        #[cfg(feature = "viewer")]
        Command::View(args) => crate::viewer::run(args),
        Command::Verify(args) => commands::verify::run(&args),
        Command::Bench(args) => commands::bench::run(&args),
        Command::Trace(args) => commands::trace::run(&args),
        Command::Adapters => commands::adapters::run(),
        Command::Completions { shell } => commands::completions::run(shell),
    }
}
