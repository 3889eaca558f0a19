//! The library's messages in Python's terms, where advice is a keyword.

use ellipsograph::{Advice, Message, Phrase, Proposal, Setting, Warning};

/// How a message names a row.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rows {
    /// By its line or its number, from 1.
    OfFile,
    /// By its index, from 0.
    OfArray,
}

impl Rows {
    pub fn spelled(self, message: &Message) -> String {
        message.spelled(|phrase| match phrase {
            Phrase::Advice(advice) => Some(keyword(advice)),
            // One flag may follow another, but keywords need a word between them.
            Phrase::Text(text) if text == " " => Some(" and ".to_owned()),
            _ if self == Self::OfFile => None,
            Phrase::Place { line, column: Some((_, name)), .. } => {
                Some(format!("{name}[{}]", line - 1))
            }
            Phrase::Place { line, .. } => Some(format!("index {}", line - 1)),
            Phrase::Rows { first, count, .. } => {
                let indices: Vec<_> = first.iter().map(|row| (row - 1).to_string()).collect();
                let noun = if *count == 1 { "index" } else { "indices" };
                let more = if *count > first.len() { ", …" } else { "" };
                Some(format!("{noun} {}{more}", indices.join(", ")))
            }
            _ => None,
        })
    }

    pub fn spelled_all(self, warnings: &[Warning]) -> Vec<String> {
        warnings.iter().map(|warning| self.spelled(warning.message())).collect()
    }
}

fn keyword(Advice { setting, proposal, .. }: &Advice) -> String {
    let name = setting.name().replace('-', "_");
    match (setting, proposal) {
        (Setting::Size, _) => "shape".to_owned(),
        (Setting::Mode, Proposal::Name(mode)) if mode == "count" => "counts()".to_owned(),
        (Setting::NoLabels, _) => "leaving out the labels".to_owned(),
        (_, Proposal::Open) => name,
        (_, Proposal::On) => format!("{name}=True"),
        (_, Proposal::Number(number)) => format!("{name}={number}"),
        (_, Proposal::Name(value)) => format!("{name}={value:?}"),
        _ => {
            let entries = proposal.columns().into_iter().map(|(field, column)| match column {
                "" => format!("{field:?}: None"),
                _ => format!("{field:?}: {column:?}"),
            });
            format!("{name}={{{}}}", entries.collect::<Vec<_>>().join(", "))
        }
    }
}
