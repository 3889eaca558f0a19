//! Label Studio's JSON and JSON-MIN. Each task has a picture and annotations, whose results are
//! shapes in percent of the picture's sides. An ellipse's x and y are its centre, as the editor draws
//! it, although the manual says a corner.

use std::collections::HashMap;

use serde_json::Value;

use super::data_set::{DataSet, Shape};
use super::json::{self, cell, items};
use crate::formats::error::ReadError;
use crate::message::{Setting, Warning, WarningKind, counted, message};

const PICTURE_ENDINGS: [&str; 7] = [".png", ".jpg", ".jpeg", ".tif", ".tiff", ".bmp", ".webp"];

pub fn read(text: &str, set: &mut DataSet<'_>) -> Result<(), ReadError> {
    let is_list = text.trim_start().starts_with('[');
    let tasks = if is_list { json::members(text, 1)? } else { vec![(String::new(), text)] };
    let (mut shared, mut predicted) = (0, 0);
    for (_, part) in tasks {
        let line = set.line_of(part);
        let task = json::tree(part, line)?;
        let data = task.get("data").unwrap_or(&task);
        let source = source_of(data).ok_or_else(|| {
            ReadError::new("this is no task of Label Studio, whose data names a picture")
                .on_line(line)
        })?;
        for name in source.as_array().map_or(std::slice::from_ref(source), Vec::as_slice) {
            set.picture(&file_name(&cell(name)), None);
        }
        let mut reader = Task { source, line, set };
        if task.get("data").is_none() {
            // JSON-MIN has the values of the results beside the data, with the sizes in them.
            let values = task.as_object().into_iter().flatten().flat_map(|(_, it)| items(it));
            for value in values.filter(|it| it.is_object()) {
                reader.region(value, value, &task["annotation_id"])?;
            }
            continue;
        }
        let annotations = items(task.get("annotations").unwrap_or(&task["completions"]));
        let kept: Vec<_> = annotations.iter().filter(|it| it["was_cancelled"] != true).collect();
        shared += usize::from(kept.len() > 1);
        predicted += usize::from(kept.is_empty() && !items(&task["predictions"]).is_empty());
        kept.into_iter().try_for_each(|annotation| reader.annotation(annotation))?;
    }
    if shared > 0 {
        let message = message![
            "several annotations were drawn together in ",
            counted(shared, "task"),
            "; ",
            Setting::GroupBy.named("annotation"),
            " separates them"
        ];
        set.warnings.push(Warning::new(WarningKind::Meaning, message));
    }
    if predicted > 0 {
        let message = format!(
            "left out the predictions of {} with no annotation; Label Studio can make annotations of them",
            counted(predicted, "task")
        );
        set.warnings.push(Warning::new(WarningKind::LeftOut, message));
    }
    Ok(())
}

/// The address of a task's picture, or a list of them. Its key is the project's own choice.
fn source_of(data: &Value) -> Option<&Value> {
    let first = |value: &Value| value.get(0).unwrap_or(value).as_str().map(str::to_lowercase);
    let is_picture = |it: &&Value| {
        first(it).is_some_and(|name| PICTURE_ENDINGS.iter().any(|end| name.contains(end)))
    };
    let usual = ["image", "img"].iter().find_map(|key| data.get(key));
    let mut values = data.as_object()?.values();
    usual.or(values.clone().find(is_picture)).or(values.find(|it| it.is_string()))
}

/// An address without what is no part of a path. Local storage has the path in its query.
fn file_name(address: &str) -> String {
    if !address.starts_with("/data/") && !address.contains("://") {
        return address.to_owned();
    }
    let (path, query) = address.split_once('?').unwrap_or((address, ""));
    let path = query.strip_prefix("d=").unwrap_or(path);
    percent_encoding::percent_decode_str(path).decode_utf8_lossy().into_owned()
}

struct Task<'a, 'b> {
    source: &'a Value,
    line: u64,
    set: &'a mut DataSet<'b>,
}

impl Task<'_, '_> {
    /// A region has a result for each control that says something of it, all with one id.
    fn annotation(&mut self, annotation: &Value) -> Result<(), ReadError> {
        let mut regions = HashMap::new();
        for result in items(&annotation["result"]) {
            let (id, value) = (result["id"].as_str(), &result["value"]);
            let shape = match id.and_then(|id| regions.get(id)) {
                Some(&shape) => shape,
                None => self.region(result, value, &annotation["id"])?,
            };
            regions.extend(id.map(|id| (id, shape)));
            let Some(shape) = shape.map(|index: usize| &mut self.set.shapes[index]) else {
                continue;
            };
            if shape.class.is_empty() {
                shape.class = class_of(value);
            }
            let said =
                ["choices", "text", "number", "rating"].iter().find_map(|key| value.get(key));
            shape.attributes.extend(said.map(|it| (cell(&result["from_name"]), cell(it))));
        }
        Ok(())
    }

    /// Adds the shape in `value` if it is an ellipse, and then returns its index.
    fn region(
        &mut self,
        result: &Value,
        value: &Value,
        annotation: &Value,
    ) -> Result<Option<usize>, ReadError> {
        let side = |key: &str| json::number(&result[key]).filter(|it| *it >= 1.0);
        let size = side("original_width").zip(side("original_height"));
        let item = result["item_index"].as_u64().unwrap_or_default() as usize;
        let name = file_name(&cell(self.source.get(item).unwrap_or(self.source)));
        let picture =
            self.set.picture(&name, size.map(|(width, height)| (width as u32, height as u32)));
        if value.get("radiusX").is_none() {
            if ["x", "points", "rle", "vertices", "sequence"]
                .iter()
                .any(|key| value.get(key).is_some())
            {
                self.set.leave_out(
                    result["type"].as_str().unwrap_or("other").trim_end_matches("labels"),
                );
            }
            return Ok(None);
        }
        let pixels = |key: &str, side: Option<f64>| match (json::number(&value[key]), side) {
            (Some(percent), Some(side)) => (percent * side / 100.0).to_string(),
            (Some(percent), None) => format!("{percent}% with no original_width or height"),
            (None, _) => format!("{}%", cell(&value[key])),
        };
        let (width, height) = size.unzip();
        let angle =
            value.get("rotation").filter(|it| !it.is_null()).map_or_else(|| "0".to_owned(), cell);
        self.set.add(Shape {
            picture,
            numbers: [
                pixels("x", width),
                pixels("y", height),
                pixels("radiusX", width),
                pixels("radiusY", height),
                angle,
            ],
            class: class_of(value),
            attributes: vec![("annotation".to_owned(), cell(annotation))],
            layer: 0,
            line: self.line,
        })?;
        Ok(Some(self.set.shapes.len() - 1))
    }
}

fn class_of(value: &Value) -> String {
    cell(value.get("ellipselabels").unwrap_or(&value["labels"]))
}
