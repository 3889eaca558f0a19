//! Knowing JSON and XML by their first characters.

use super::error::ReadError;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Markup {
    Json,
    Xml,
}

impl Markup {
    /// What a text with this `start` seems to be.
    pub fn of(start: &str) -> Option<Self> {
        let mut marks = start.chars().filter(|it| !it.is_whitespace());
        match (marks.next()?, marks.next()) {
            ('{', None | Some('"' | '}'))
            | ('[', None | Some('{' | '[' | '"' | ']' | '-' | '0'..='9')) => Some(Self::Json),
            ('<', Some('?' | '!' | 'A'..='Z' | 'a'..='z')) => Some(Self::Xml),
            _ => None,
        }
    }

    pub fn refusal(self) -> ReadError {
        ReadError::new(match self {
            Self::Json => {
                "this is JSON, but no export of Label Studio or VIA; convert it to CSV, as with pandas.read_json(...).to_csv(...)"
            }
            Self::Xml => {
                "this is XML or HTML, but not CVAT's annotations; export it as CSV from the program that wrote it, or convert a VOTable with astropy's Table.read(...).write(\"table.ecsv\")"
            }
        })
    }
}
