//! What is wrong with a file, and where.

use std::{fmt, io};

use crate::message::{Message, Phrase, message, shortened};
use crate::scene::Ellipse;

/// Why a file was not read. Its message is one line, with the place, the cause and a way on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ReadError(Box<Details>);

/// Boxed, so that the result of each cell stays small.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    line: Option<u64>,
    column: Option<(usize, String)>,
    cause: Message,
}

/// What a [`ReadError`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// Its bytes could not be had.
    Io(io::ErrorKind),
    /// It is in no format that is known, or does not suit the options.
    Format,
    /// One row is unusable, which [`Options::skip_invalid`](super::Options::skip_invalid) forgives.
    Row,
    /// It is past a limit, or memory ran out.
    Limit,
}

impl ReadError {
    /// What it is about.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The line of the file, from 1, if the cause is in one.
    pub fn line(&self) -> Option<u64> {
        self.0.line
    }

    /// The column, from 1, if the cause is in one.
    pub fn column(&self) -> Option<usize> {
        self.0.column.as_ref().map(|(number, _)| *number)
    }

    /// What it says, with its advice.
    pub fn message(&self) -> Message {
        let (column, cause) = (self.0.column.clone(), self.0.cause.clone());
        match self.0.line {
            Some(line) => message![Phrase::Place { line, column }, ": ", cause],
            None => cause,
        }
    }

    #[cold]
    pub(super) fn new(cause: impl Into<Message>) -> Self {
        Self(Box::new(Details {
            kind: ErrorKind::Format,
            line: None,
            column: None,
            cause: cause.into(),
        }))
    }

    pub(super) fn limit(cause: impl Into<Message>) -> Self {
        Self::new(cause).of_kind(ErrorKind::Limit)
    }

    pub(super) fn unreadable(error: &io::Error) -> Self {
        Self::new(error.to_string()).of_kind(ErrorKind::Io(error.kind()))
    }

    pub(super) fn row_limit() -> Self {
        Self::limit(format!("over the row limit of 100 million ({}) rows", Ellipse::MAX_COUNT))
    }

    pub(super) fn of_kind(mut self, kind: ErrorKind) -> Self {
        self.0.kind = kind;
        self
    }

    pub(super) fn on_line(mut self, line: u64) -> Self {
        self.0.line = Some(line).filter(|&line| line > 0);
        self
    }

    pub(super) fn advising(mut self, advice: impl Into<Message>) -> Self {
        self.0.cause = message![std::mem::take(&mut self.0.cause), ". ", advice];
        self
    }

    /// Names the column by its position from 0, and its header.
    pub(super) fn in_column(mut self, index: usize, name: &str) -> Self {
        self.0.column = Some((index + 1, shortened(name)));
        self
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.message().fmt(formatter)
    }
}

impl std::error::Error for ReadError {}
