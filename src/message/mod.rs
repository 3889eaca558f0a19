//! What the library has to say, in parts that each front end spells in its own terms.

mod advice;
#[cfg(any(feature = "formats", feature = "pictures"))]
pub(crate) mod other_pictures;
mod tally;
mod warning;

use std::fmt;

pub use self::advice::{Advice, Proposal, Setting};
pub(crate) use self::tally::Tally;
pub use self::warning::{Warning, WarningKind};

/// One line about an error or a warning: what is wrong, and what would mend it.
///
/// It displays in plain words. A front end can [spell](Self::spelled) the advice as its users would
/// type it, or offer the [`advice`](Self::advice) as controls.
///
/// ```
/// # #[cfg(feature = "formats")] {
/// use ellipsograph::formats::{self, Options};
/// use ellipsograph::{Phrase, Setting};
///
/// let error = formats::read("x,y,r\n1,2,a".as_bytes(), &Options::default()).unwrap_err();
/// assert_eq!(error.message().advice().next().unwrap().setting, Setting::SkipInvalid);
/// let text = error.message().spelled(|phrase| match phrase {
///     Phrase::Advice(advice) => Some(format!("/{}", advice.setting.name())),
///     _ => None,
/// });
/// assert!(text.ends_with("/skip-invalid would draw the other rows"));
/// # }
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Message(Vec<Phrase>);

/// A part of a [`Message`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Phrase {
    /// Words that are the same everywhere.
    Text(String),
    /// A setting, and perhaps a value for it.
    Advice(Advice),
    /// The data rows that the message is about, counted from 1.
    #[non_exhaustive]
    Rows {
        /// The first few of them.
        first: Vec<u32>,
        /// How many there are.
        count: usize,
    },
    /// Where in a file the cause is.
    #[non_exhaustive]
    Place {
        /// The line, from 1.
        line: u64,
        /// The column's number, from 1, and its name.
        column: Option<(usize, String)>,
    },
}

impl Message {
    /// Each setting that it names, in order.
    pub fn advice(&self) -> impl Iterator<Item = &Advice> {
        self.0.iter().filter_map(|phrase| match phrase {
            Phrase::Advice(advice) => Some(advice),
            _ => None,
        })
    }

    /// Its text, with the words that `spell` gives in place of a phrase's own.
    pub fn spelled(&self, mut spell: impl FnMut(&Phrase) -> Option<String>) -> String {
        self.0.iter().map(|phrase| spell(phrase).unwrap_or_else(|| phrase.to_string())).collect()
    }

    /// This message, and then `more`.
    pub(crate) fn and(mut self, more: impl Into<Self>) -> Self {
        self.0.extend(more.into().0);
        self
    }
}

/// A [`Message`] of format strings, advice, settings, tallies and other messages, one after another.
macro_rules! message {
    (@ $so_far:expr;) => { $so_far };
    (@ $so_far:expr; $text:literal $(, $($rest:tt)*)?) => {
        message!(@ $so_far.and(format!($text)); $($($rest)*)?)
    };
    (@ $so_far:expr; $part:expr $(, $($rest:tt)*)?) => {
        message!(@ $so_far.and($part); $($($rest)*)?)
    };
    ($($parts:tt)+) => { message!(@ $crate::Message::default(); $($parts)+) };
}
pub(crate) use message;

impl From<Phrase> for Message {
    fn from(phrase: Phrase) -> Self {
        Self(vec![phrase])
    }
}

impl From<String> for Message {
    fn from(text: String) -> Self {
        Phrase::Text(text).into()
    }
}

impl From<&str> for Message {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

impl From<Advice> for Message {
    fn from(advice: Advice) -> Self {
        Phrase::Advice(advice).into()
    }
}

impl From<Setting> for Message {
    fn from(setting: Setting) -> Self {
        setting.to(Proposal::Open).into()
    }
}

impl fmt::Display for Message {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|phrase| phrase.fmt(formatter))
    }
}

impl fmt::Display for Phrase {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Text(text) => formatter.write_str(text),
            Self::Advice(advice) => advice.fmt(formatter),
            Self::Rows { first, count } => {
                let rows: Vec<_> = first.iter().map(u32::to_string).collect();
                let plural = if *count == 1 { "" } else { "s" };
                let more = if *count > rows.len() { ", …" } else { "" };
                write!(formatter, "row{plural} {}{more}", rows.join(", "))
            }
            Self::Place { line, column: None } => write!(formatter, "line {line}"),
            Self::Place { line, column: Some((number, name)) } => {
                write!(formatter, "line {line}, column {number} ({name})")
            }
        }
    }
}

/// "1 row", "2 rows".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Text from a file, made safe and short enough for a message.
pub(crate) fn shortened(text: &str) -> String {
    const LONGEST: usize = 48;
    let printable = |character: char| if character.is_control() { ' ' } else { character };
    let mut short: String = text.chars().take(LONGEST).map(printable).collect();
    if text.chars().nth(LONGEST).is_some() {
        short.push('…');
    }
    short
}

/// `words` as one line of a POSIX shell, each in quotes if it needs them.
#[cfg(feature = "cli")]
pub fn shell_line(words: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let is_plain = |letter: char| letter.is_alphanumeric() || "-_=,./:".contains(letter);
    let quoted = |word: &str| {
        if word.chars().all(is_plain) {
            word.to_owned()
        } else {
            format!("'{}'", word.replace('\'', r"'\''"))
        }
    };
    words.into_iter().map(|word| quoted(word.as_ref())).collect::<Vec<_>>().join(" ")
}
