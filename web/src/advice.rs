//! The library's messages in the page's terms, where advice is a control.

use ellipsograph::formats::{AngleUnit, DecimalMark, Format};
use ellipsograph::{Advice, Message, Phrase, Proposal, Setting};
use serde_json::{Value, json};

use crate::settings::{self, COLUMN_KEY};

/// A table that lacks one of these may have its sizes in any of them.
const SIZES: [&str; 5] = ["r", "diameter", "rx", "ry", "angle"];

/// The text of `message`, which calls each setting as its control is labelled.
pub fn spelled(message: &Message) -> String {
    message.spelled(|phrase| {
        let Phrase::Advice(Advice { setting, proposal, .. }) = phrase else { return None };
        let of_column = |(field, name): (&str, &str)| {
            format!("“{}: {}”", column_label(field), if name.is_empty() { "none" } else { name })
        };
        Some(match proposal {
            _ if *setting == Setting::Over => "“Open a file…”".to_owned(),
            _ if *setting == Setting::NoLabels => of_column(("label", "")),
            Proposal::ChooseColumns { .. } => "the controls below".to_owned(),
            Proposal::Columns(_) => {
                proposal.columns().into_iter().map(of_column).collect::<Vec<_>>().join(", ")
            }
            Proposal::Name(value) | Proposal::Number(value) => {
                format!("“{}: {value}”", label(*setting))
            }
            _ => format!("“{}”", label(*setting)),
        })
    })
}

/// The controls with which the advice in `message` can be taken, each a `Control` of `advice.js`.
pub fn controls(message: &Message) -> impl Iterator<Item = Value> {
    message.advice().filter(|advice| settings::is_offered(advice.setting)).flat_map(|Advice { setting, proposal, .. }| {
        let column = |field: &str, choices: &[String], suggestion: Option<&str>| json!({ "key": format!("{COLUMN_KEY}{field}"), "label": column_label(field), "choices": choices, "suggestion": suggestion });
        match proposal {
            Proposal::ChooseColumns { fields, among, .. } => {
                let lacks_size = fields.iter().any(|field| SIZES[..4].contains(field));
                let further = SIZES.iter().filter(|field| lacks_size && !fields.contains(field));
                fields.iter().chain(further).map(|field| column(field, among, None)).collect()
            }
            Proposal::Columns(pairs) => pairs.iter().map(|(field, name)| column(field, std::slice::from_ref(name), Some(name))).collect(),
            _ if *setting == Setting::Columns => Vec::new(),
            _ if *setting == Setting::NoLabels => vec![column("label", &[String::new()], None)],
            _ => {
                let suggestion = match proposal {
                    Proposal::Open if *setting == Setting::Origin => Some("auto".to_owned()),
                    _ => Some(proposal.to_string()).filter(|value| !value.is_empty()),
                };
                vec![json!({ "key": setting.name(), "label": label(*setting), "isSwitch": settings::is_switch(*setting), "choices": choices(*setting), "suggestion": suggestion, "form": form(*setting) })]
            }
        }
    })
}

fn label(setting: Setting) -> String {
    let words = match setting {
        Setting::SkipInvalid => "skip bad rows",
        Setting::Decimal => "decimal mark",
        other => other.name(),
    };
    words[..1].to_uppercase() + &words[1..].replace('-', " ")
}

fn column_label(field: &str) -> String {
    format!("Column of {field}")
}

/// How a typed value is written, if that is not a plain number or name.
fn form(setting: Setting) -> Option<&'static str> {
    match setting {
        Setting::Size => Some("width x height"),
        Setting::Origin => Some("x,y"),
        _ => None,
    }
}

/// `None` for a setting that is typed.
fn choices(setting: Setting) -> Option<Vec<&'static str>> {
    fn names<T>(all: &[(&'static str, T)]) -> Vec<&'static str> {
        all.iter().map(|(name, _)| *name).collect()
    }
    Some(match setting {
        Setting::Format => names(Format::all()),
        Setting::Decimal => names(DecimalMark::all()),
        Setting::AngleUnit => names(AngleUnit::all()),
        Setting::ExifRotation => vec!["apply", "ignore"],
        _ => return None,
    })
}
