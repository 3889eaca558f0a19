//! Why a picture was not read, or an image not written.

use std::io;

use crate::error::Error;
use crate::message::Message;

/// Its message names the cause in plain words and, where there is one, a way on.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct PictureError {
    kind: PictureErrorKind,
    message: Message,
}

/// What a [`PictureError`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PictureErrorKind {
    /// The file could not be opened, read or written.
    Io(io::ErrorKind),
    /// It is of a kind that is not supported, or that cannot hold these pixels.
    Unsupported,
    /// It is cut short, or breaks its format's rules.
    Damaged,
    /// It is past a limit, or memory ran out.
    Limit,
    /// The pixels to write could not be drawn.
    Drawing,
}

impl PictureError {
    /// What it is about.
    pub fn kind(&self) -> PictureErrorKind {
        self.kind
    }

    /// What it says, with its advice.
    pub fn message(&self) -> &Message {
        &self.message
    }

    pub(super) fn unsupported(message: impl Into<Message>) -> Self {
        Self { kind: PictureErrorKind::Unsupported, message: message.into() }
    }

    pub(super) fn limit(message: impl Into<Message>) -> Self {
        Self { kind: PictureErrorKind::Limit, message: message.into() }
    }

    pub(super) fn damaged(format: &str, cause: impl std::fmt::Display) -> Self {
        let cause = cause.to_string().replace('\n', " ");
        let message = format!(
            "this {format} file is damaged or cut short ({}); copy or export it again",
            cause.trim()
        );
        Self { kind: PictureErrorKind::Damaged, message: message.into() }
    }
}

impl From<io::Error> for PictureError {
    fn from(error: io::Error) -> Self {
        Self { kind: PictureErrorKind::Io(error.kind()), message: error.to_string().into() }
    }
}

impl From<Error> for PictureError {
    fn from(error: Error) -> Self {
        let is_limit = matches!(
            error,
            Error::CanvasSide { .. } | Error::CanvasArea { .. } | Error::OutOfMemory { .. }
        );
        let kind = if is_limit { PictureErrorKind::Limit } else { PictureErrorKind::Drawing };
        Self { kind, message: error.to_string().into() }
    }
}
