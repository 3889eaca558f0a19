//! Writing to the terminal without `println!`, which panics on a closed pipe.

use std::fmt::Display;
use std::io::{self, Write};

use super::spelling::spelled;
use crate::message::Warning;

/// Whatever read standard output, such as `head`, has had enough. That is no failure.
#[derive(Debug, thiserror::Error)]
#[error("standard output was closed")]
pub struct ReaderLeft;

/// A line on standard error. If that cannot be written, there is nowhere to say so.
pub fn note(message: impl Display) {
    let _ = writeln!(io::stderr(), "{message}");
}

/// A line of results on standard output.
pub fn print(line: impl Display) -> anyhow::Result<()> {
    writeln!(io::stdout(), "{line}").map_err(|error| match error.kind() {
        io::ErrorKind::BrokenPipe => ReaderLeft.into(),
        _ => anyhow::Error::new(error).context("cannot write to standard output"),
    })
}

/// A line for each, about the file of this `name`.
pub fn warnings(name: &str, warnings: &[Warning]) {
    for warning in warnings {
        note(format_args!("{name}: warning: {}", spelled(warning.message())));
    }
}
