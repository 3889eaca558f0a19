//! What is wrong with a file, and where.

use std::fmt;

use crate::Ellipse;

#[derive(Clone, Debug, PartialEq)]
pub struct Fault {
    line: Option<u64>,
    column: Option<String>,
    cause: String,
}

impl Fault {
    pub fn new(cause: impl Into<String>) -> Self {
        Self { line: None, column: None, cause: cause.into() }
    }

    pub fn row_limit() -> Self {
        Self::new(format!("over the row limit of 100 million ({}) rows", Ellipse::MAX_COUNT))
    }

    pub fn on_line(self, line: u64) -> Self {
        Self { line: Some(line), ..self }
    }

    pub fn advising(self, advice: &str) -> Self {
        Self { cause: format!("{}. {advice}", self.cause), ..self }
    }

    /// Names the column by its position from 0, and its header.
    pub fn in_column(self, index: usize, name: &str) -> Self {
        Self { column: Some(format!("{} ({})", index + 1, shortened(name))), ..self }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.line, &self.column) {
            (Some(line), Some(column)) => write!(formatter, "line {line}, column {column}: ")?,
            (Some(line), None) => write!(formatter, "line {line}: ")?,
            (None, _) => {}
        }
        formatter.write_str(&self.cause)
    }
}

/// Text from a file, made safe and short enough for a message.
pub fn shortened(text: &str) -> String {
    const LONGEST: usize = 48;
    let printable = |character: char| if character.is_control() { ' ' } else { character };
    let mut short: String = text.chars().take(LONGEST).map(printable).collect();
    if text.chars().nth(LONGEST).is_some() {
        short.push('…');
    }
    short
}
