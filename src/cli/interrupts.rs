//! Making Ctrl-C, `kill`, a hang-up and a file-size cap leave no unfinished file behind.

use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::Context;

use crate::cli::report;
use crate::pictures;

/// Only the first call in a process does anything.
pub fn clean_up_on_interrupt() -> anyhow::Result<()> {
    static IS_HANDLED: AtomicBool = AtomicBool::new(false);
    if IS_HANDLED.swap(true, Ordering::Relaxed) { Ok(()) } else { handle() }
}

fn abandon(status: i32) -> ! {
    let _barred = pictures::write::destination::abandon_unfinished();
    report::note("error: interrupted");
    std::process::exit(status);
}

#[cfg(unix)]
fn handle() -> anyhow::Result<()> {
    use std::io::IsTerminal;

    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM, SIGXFSZ};

    // Under `nohup` a hang-up must stay ignored. Only Linux tells whether it is, but elsewhere
    // `nohup` shows by taking the terminal away.
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let ignored = status
        .lines()
        .find_map(|line| u64::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok());
    let is_heeded = ignored.map_or_else(
        || std::io::stderr().is_terminal(),
        |signals| signals >> (SIGHUP - 1) & 1 == 0,
    );
    let hang_up = is_heeded.then_some(SIGHUP);
    let mut signals =
        signal_hook::iterator::Signals::new([SIGINT, SIGTERM, SIGXFSZ].into_iter().chain(hang_up))?;
    // Once SIGXFSZ has a handler, the write that raised it fails like any other.
    let wait = move || {
        signals.forever().find(|&signal| signal != SIGXFSZ).map(|signal| abandon(128 + signal))
    };
    std::thread::Builder::new().spawn(wait).map(drop).context("cannot handle interrupts")
}

#[cfg(not(unix))]
fn handle() -> anyhow::Result<()> {
    ctrlc::set_handler(|| abandon(130)).context("cannot handle interrupts")
}
