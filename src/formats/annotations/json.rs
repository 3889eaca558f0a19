//! JSON a part at a time, since a tree of a whole file would take ten times its size.

use std::collections::HashMap;

use serde_json::Value;
use serde_json::value::RawValue;

use super::data_set::Shape;
use super::too_deep;
use crate::formats::error::ReadError;
use crate::formats::lines::count_line_ends;
use crate::message::shortened;

const MAX_PART_BYTES: usize = 64 << 20;

/// For an error in a text that starts on `line`.
fn explained(error: &serde_json::Error, line: u64) -> ReadError {
    let message = error.to_string();
    let cause = message.split(" at line").next().unwrap_or_default();
    let refusal = if cause.contains("recursion") {
        too_deep()
    } else {
        let cause = cause[..cause.floor_char_boundary(200)].replace(char::is_control, " ");
        ReadError::new(format!(
            "this JSON is damaged, cut short or of another tool ({cause}); export it again"
        ))
    };
    refusal.on_line(line + (error.line() as u64).saturating_sub(1))
}

/// The keys and the texts of an object's members, or the texts of an array's items, in the file's
/// order. `text` starts on `line`.
pub fn members(text: &str, line: u64) -> Result<Vec<(String, &str)>, ReadError> {
    let members = if text.trim_start().starts_with('[') {
        serde_json::from_str::<Vec<&RawValue>>(text)
            .map(|items| items.into_iter().map(|item| (String::new(), item.get())).collect())
    } else {
        serde_json::from_str::<HashMap<String, &RawValue>>(text)
            .map(|map| map.into_iter().map(|(key, member)| (key, member.get())).collect())
    };
    let mut members: Vec<(String, &str)> = members.map_err(|error| explained(&error, line))?;
    members.sort_by_key(|(_, part)| part.as_ptr());
    Ok(members)
}

/// The text of the member at the end of `path`.
pub fn member<'a>(text: &'a str, path: &[&str]) -> Option<&'a str> {
    path.iter().try_fold(text, |text, name| {
        members(text, 1).ok()?.into_iter().find(|(key, _)| key == name).map(|(_, part)| part)
    })
}

/// The tree of a `text` that starts on `line`.
pub fn tree(text: &str, line: u64) -> Result<Value, ReadError> {
    if text.len() > MAX_PART_BYTES {
        return Err(
            ReadError::limit("over the limit of 64 MiB of JSON for one picture").on_line(line)
        );
    }
    serde_json::from_str(text).map_err(|error| explained(&error, line))
}

/// Some JSON, and the line on which it starts.
#[derive(Clone, Copy)]
pub struct Part<'a> {
    pub text: &'a str,
    pub line: u64,
}

impl Part<'_> {
    /// The shape of an `object` within it, whose `keys` are those of x, y, the radii and the angle.
    pub fn shape(self, object: &Value, keys: [&str; 5]) -> Shape {
        let mut shape = Shape {
            numbers: keys.map(|key| cell(&object[key])),
            line: self.line,
            ..Shape::default()
        };
        if object[keys[4]].is_null() {
            shape.numbers[4].push('0');
        }
        let fault_of = |(index, text): (usize, &String)| match text.trim().parse::<f64>() {
            Ok(number) if number < 0.0 && (2..4).contains(&index) => {
                Some((keys[index], "a radius cannot be negative"))
            }
            Ok(number) if number.is_finite() => None,
            _ => Some((keys[index], "that must be a number")),
        };
        if let Some((key, rule)) = shape.numbers.iter().enumerate().find_map(fault_of) {
            let (name, own) = (
                format!("\"{key}\""),
                object.get(key).map_or_else(|| "missing".to_owned(), Value::to_string),
            );
            let is_there = |(at, _): &(usize, _)| {
                self.text[at + name.len()..]
                    .trim_start()
                    .trim_start_matches(':')
                    .trim_start()
                    .starts_with(&own)
            };
            let before = self.text.match_indices(&name).find(is_there).map_or(0, |(at, _)| at);
            shape.line += count_line_ends(&self.text.as_bytes()[..before]);
            shape.fault = Some(format!("{name} is {}, but {rule}", shortened(&own)));
        }
        shape
    }
}

/// A value as a table's cell. Several choices are joined by `+`.
pub fn cell(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        Value::Array(items) => items.iter().map(cell).collect::<Vec<_>>().join("+"),
        Value::Object(boxes) => {
            let ticked = boxes.iter().filter(|(_, is_ticked)| **is_ticked == true);
            ticked.map(|(name, _)| name.as_str()).collect::<Vec<_>>().join("+")
        }
        _ => value.to_string(),
    }
}

/// A number, also if it is in quotes.
pub fn number(value: &Value) -> Option<f64> {
    value.as_f64().or_else(|| value.as_str()?.trim().parse().ok())
}

/// Empty unless it is an array.
pub fn items(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}
