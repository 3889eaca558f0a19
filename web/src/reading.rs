//! What the page says of a file after reading or saving it.

use ellipsograph::{Message, Warning};
use serde_json::{Value, json};

use crate::advice;

/// A `Reading` of `dropped.js`.
#[derive(Default)]
pub struct Reading {
    error: Option<String>,
    summary: Option<String>,
    pub warnings: Vec<String>,
    pub controls: Vec<Value>,
}

impl Reading {
    pub fn new(summary: String, warnings: &[Warning]) -> Self {
        let messages = || warnings.iter().map(Warning::message);
        Self {
            error: None,
            summary: Some(summary),
            warnings: messages().map(advice::spelled).collect(),
            controls: messages().flat_map(advice::controls).collect(),
        }
    }

    pub fn refusal(message: &Message) -> Self {
        Self {
            error: Some(advice::spelled(message)),
            controls: advice::controls(message).collect(),
            ..Self::default()
        }
    }

    pub fn to_json(&self) -> String {
        let Self { error, summary, warnings, controls } = self;
        json!({ "error": error, "summary": summary, "warnings": warnings, "controls": controls })
            .to_string()
    }
}
