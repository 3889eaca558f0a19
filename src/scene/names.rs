//! Choices as people write them.

/// Text that is not one of the names of a choice, or not a colour.
///
/// ```
/// use ellipsograph::{Mode, Paint};
///
/// assert_eq!("label".parse(), Ok(Mode::Label));
/// let error = "solid".parse::<Paint>().unwrap_err();
/// assert_eq!(error.to_string(), "unknown paint \"solid\"; use outline, fill or interior");
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("unknown {noun} \"{text}\"; {remedy}")]
pub struct ParseError {
    noun: &'static str,
    text: String,
    remedy: String,
}

impl ParseError {
    pub(crate) fn new(noun: &'static str, text: &str, remedy: String) -> Self {
        Self { noun, text: crate::message::shortened(text), remedy }
    }
}

/// The one of `choices` that `text` names, in any letter case.
pub(crate) fn choose<T: Copy>(
    noun: &'static str,
    text: &str,
    choices: &[(&str, T)],
) -> Result<T, ParseError> {
    let chosen = choices.iter().find(|(name, _)| name.eq_ignore_ascii_case(text));
    chosen.map(|(_, choice)| *choice).ok_or_else(|| {
        let mut names: Vec<_> = choices.iter().map(|(name, _)| *name).collect();
        let last = names.pop().unwrap_or_default();
        ParseError::new(noun, text, format!("use {} or {last}", names.join(", ")))
    })
}

/// Gives each variant of an enum a name, by which it is listed, printed and parsed.
macro_rules! names {
    ($choice:ident, $noun:literal: $($variant:ident = $name:literal),+) => {
        impl $choice {
            /// Every variant, with its name.
            pub const fn all() -> &'static [(&'static str, Self)] {
                &[$(($name, Self::$variant)),+]
            }

            /// The name that it is printed as, and parsed from.
            pub const fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name),+
                }
            }
        }

        impl std::fmt::Display for $choice {
            fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                formatter.pad(self.name())
            }
        }

        impl std::str::FromStr for $choice {
            type Err = $crate::ParseError;

            fn from_str(text: &str) -> Result<Self, Self::Err> {
                $crate::scene::names::choose($noun, text, Self::all())
            }
        }
    };
}
pub(crate) use names;
