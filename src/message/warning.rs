//! What the user should know about a file that was read, or an image that was drawn, all the same.

use std::fmt;

use super::Message;

/// One line about one cause, with the setting that settles it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    kind: WarningKind,
    message: Message,
}

/// What a [`Warning`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum WarningKind {
    /// Lengths seem to be in another unit than they were read in.
    Lengths,
    /// Angles do.
    Angles,
    /// A column or a tag may mean something other than it was taken for, or went unused.
    Meaning,
    /// Some of the file is not in the result.
    LeftOut,
    /// Ellipses were read, but do not show.
    Lost,
}

impl Warning {
    pub(crate) fn new(kind: WarningKind, message: impl Into<Message>) -> Self {
        Self { kind, message: message.into() }
    }

    /// What it is about.
    pub fn kind(&self) -> WarningKind {
        self.kind
    }

    /// What it says, with its advice.
    pub fn message(&self) -> &Message {
        &self.message
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.message.fmt(formatter)
    }
}
