//! Label Studio's JSON and JSON-MIN. Each task has pictures and annotations, whose results are
//! shapes in percent of their picture's sides. An ellipse's x and y are its centre, as the editor draws
//! it, although the manual says a corner.

use std::collections::{HashMap, HashSet};

use serde_json::{Value, json};

use super::data_set::{DataSet, Shape};
use super::json::{self, Part, cell, items};
use super::pictures::Size;
use crate::formats::error::ReadError;
use crate::message::{Message, Setting, Warning, WarningKind, counted, message, shortened};

const PICTURE_ENDINGS: [&str; 7] = [".png", ".jpg", ".jpeg", ".tif", ".tiff", ".bmp", ".webp"];
const NUMBERS: [&str; 5] = ["x", "y", "radiusX", "radiusY", "rotation"];
/// Other shapes, each by the first of these keys that it has.
const OTHER_KINDS: [(&str, &str); 6] = [
    ("points", "polygon"),
    ("rle", "brush"),
    ("vertices", "vector"),
    ("sequence", "videorectangle"),
    ("height", "rectangle"),
    ("x", "keypoint"),
];

pub fn read(text: &str, set: &mut DataSet<'_>) -> Result<(), ReadError> {
    let is_list = text.trim_start().starts_with('[');
    let tasks = if is_list { json::members(text, 1)? } else { vec![(String::new(), text)] };
    let mut project = Project::default();
    for (_, text) in tasks {
        let part = Part { text, line: set.line_of(text) };
        project.task(&json::tree(text, part.line)?, part, set)?;
    }
    // A key that some task has a shape on names a picture in all of them.
    for (_, source, task) in
        project.further_sources.iter().filter(|(key, ..)| project.used_keys.contains(key))
    {
        list(source, task, set);
    }
    let shared = project.annotations.values().filter(|ids| ids.len() > 1).count();
    let mut warn = |count: usize, kind, message: Message| {
        set.warnings.extend((count > 0).then(|| Warning::new(kind, message)));
    };
    let Project { predicted, skipped, unsure: (unsure, key), .. } = project;
    warn(
        shared,
        WarningKind::Meaning,
        message![
            "several annotations were drawn together in ",
            counted(shared, "task"),
            "; ",
            Setting::GroupBy.named("annotation"),
            " separates them"
        ],
    );
    warn(
        predicted,
        WarningKind::LeftOut,
        message![
            "left out the predictions of ",
            counted(predicted, "task"),
            " with no annotation; Label Studio can make annotations of them"
        ],
    );
    warn(
        skipped,
        WarningKind::Meaning,
        message![
            "nobody labelled ",
            counted(skipped, "skipped task"),
            ", whose annotations are all cancelled, so an empty image there does not mean that the picture has no ellipse"
        ],
    );
    warn(
        unsure,
        WarningKind::Meaning,
        message![
            counted(unsure, "shape"),
            " in tasks of several pictures went to that of the key {key:?}, as no to_name is a key of the task's data; export as JSON, and name each Image after its key"
        ],
    );
    Ok(())
}

#[derive(Default)]
struct Project {
    /// For each picture, the annotations of it: by their place in the file.
    annotations: HashMap<usize, HashSet<usize>>,
    annotation_count: usize,
    /// The keys beside its main one that name a picture in a task, each with its value and the task's id.
    further_sources: Vec<(String, Value, String)>,
    used_keys: HashSet<String>,
    /// How many tasks have only predictions, and how many only cancelled annotations.
    predicted: usize,
    skipped: usize,
    /// How many shapes might be on another picture of their task, and the key that they went to.
    unsure: (usize, String),
}

struct Task<'a> {
    id: String,
    /// The keys of its data that name pictures, with their values. The main one is first.
    sources: Vec<(&'a String, &'a Value)>,
    part: Part<'a>,
}

impl Project {
    fn task(
        &mut self,
        record: &Value,
        part: Part<'_>,
        set: &mut DataSet<'_>,
    ) -> Result<(), ReadError> {
        let task = Task {
            id: cell(&record["id"]),
            sources: sources_of(record.get("data").unwrap_or(record)),
            part,
        };
        let Some(((_, main), further)) = task.sources.split_first() else {
            return Err(ReadError::new(
                "this is no task of Label Studio, whose data names a picture",
            )
            .on_line(part.line));
        };
        let picture = list(main, &task.id, set);
        self.further_sources.extend(
            further.iter().map(|&(key, source)| (key.clone(), source.clone(), task.id.clone())),
        );
        let minimal;
        let annotations = if record.get("data").is_some() {
            items(record.get("annotations").unwrap_or(&record["completions"]))
        } else {
            minimal = [annotation_of_minimal(record)];
            &minimal
        };
        let is_kept = |annotation: &&Value| {
            annotation["was_cancelled"] != true && annotation["skipped"] != true
        };
        let kept: Vec<_> = annotations.iter().filter(is_kept).collect();
        self.predicted += usize::from(kept.is_empty() && !items(&record["predictions"]).is_empty());
        self.skipped += usize::from(kept.is_empty() && !annotations.is_empty());
        for annotation in kept {
            self.annotation_count += 1;
            self.annotations.entry(picture).or_default().insert(self.annotation_count);
            self.annotation(annotation, &task, set)?;
        }
        Ok(())
    }

    /// A region has a result for each control that says something of it, all with one id.
    fn annotation(
        &mut self,
        annotation: &Value,
        task: &Task<'_>,
        set: &mut DataSet<'_>,
    ) -> Result<(), ReadError> {
        let mut regions = HashMap::new();
        for result in items(&annotation["result"]) {
            let (id, value) = (result["id"].as_str(), &result["value"]);
            let shape = match id.and_then(|id| regions.get(id)) {
                Some(&shape) => shape,
                None => self.region(result, &annotation["id"], task, set)?,
            };
            regions.extend(id.map(|id| (id, shape)));
            let Some(shape) = shape.map(|index: usize| &mut set.shapes[index]) else { continue };
            if shape.class.is_empty() {
                shape.class = cell(value.get("ellipselabels").unwrap_or(&value["labels"]));
            }
            let said =
                ["choices", "text", "number", "rating"].iter().find_map(|key| value.get(key));
            shape.attributes.extend(said.map(|said| (cell(&result["from_name"]), cell(said))));
        }
        Ok(())
    }

    /// Adds the shape of `result` if it is an ellipse, and then returns its index.
    fn region(
        &mut self,
        result: &Value,
        annotation: &Value,
        task: &Task<'_>,
        set: &mut DataSet<'_>,
    ) -> Result<Option<usize>, ReadError> {
        let (value, side) =
            (&result["value"], |key: &str| json::number(&result[key]).filter(|side| *side >= 1.0));
        let size = side("original_width").zip(side("original_height"));
        let named = task.sources.iter().find(|(key, _)| result["to_name"] == **key);
        let (key, source) = named.unwrap_or(&task.sources[0]);
        let item = source
            .get(result["item_index"].as_u64().unwrap_or_default() as usize)
            .unwrap_or(source);
        let picture = picture_at(
            item,
            &task.id,
            size.map(|(width, height)| (width as u32, height as u32)),
            set,
        );
        self.used_keys.insert((*key).clone());
        if value.get("radiusX").is_none() {
            let stated = result["type"]
                .as_str()
                .map(|kind| kind.trim_end_matches("labels"))
                .filter(|kind| !kind.is_empty());
            if let Some((_, kind)) = OTHER_KINDS.iter().find(|(key, _)| value.get(key).is_some()) {
                set.leave_out(stated.unwrap_or(kind));
            }
            return Ok(None);
        }
        if named.is_none() && task.sources.len() > 1 {
            self.unsure = (self.unsure.0 + 1, shortened(key));
        }
        let attributes = vec![("annotation".to_owned(), cell(annotation))];
        let mut shape =
            Shape { picture, attributes, is_in_percent: true, ..task.part.shape(value, NUMBERS) };
        size.inspect(|size| shape.scale_to(*size));
        set.add(shape).map(|()| Some(set.shapes.len() - 1))
    }
}

/// A record of JSON-MIN as the annotation that it was made of. It lists the values of each control
/// without their regions' ids, but those of one region have the same geometry.
fn annotation_of_minimal(record: &Value) -> Value {
    let mut results = Vec::new();
    for (control, values) in record.as_object().into_iter().flatten() {
        let mut repeats = HashMap::<_, usize>::new();
        for value in items(values).iter().filter(|value| value.is_object()) {
            let keys = NUMBERS.into_iter().chain(OTHER_KINDS.map(|(key, _)| key)).chain(["width"]);
            let geometry: String = keys.map(|key| value[key].to_string() + " ").collect();
            let repeat =
                repeats.entry(geometry.clone()).and_modify(|repeat| *repeat += 1).or_default();
            let mut result = json!({ "id": format!("{geometry}{repeat}"), "from_name": control, "value": value });
            for key in ["original_width", "original_height", "item_index"] {
                result[key] = value[key].clone();
            }
            results.push(result);
        }
    }
    json!({ "id": record["annotation_id"], "result": results })
}

/// The keys of a task's data that name a picture or a list of them. They are the project's own choice.
fn sources_of(data: &Value) -> Vec<(&String, &Value)> {
    let entries = || data.as_object().into_iter().flatten();
    let address =
        |value: &Value| value.get(0).unwrap_or(value).as_str().unwrap_or_default().to_lowercase();
    let is_picture = |(_, value): &(&String, &Value)| {
        PICTURE_ENDINGS.iter().any(|ending| address(value).contains(ending))
    };
    let usual = ["image", "img"].iter().find_map(|usual| entries().find(|(key, _)| key == usual));
    let Some(main) =
        usual.or(entries().find(is_picture)).or(entries().find(|(_, value)| value.is_string()))
    else {
        return Vec::new();
    };
    // A key that only repeats the name of the main picture's file is no other picture.
    let is_other = |entry: &(&String, &Value)| {
        let is_address = address(entry.1).contains("://")
            && ["image", "img"].iter().any(|word| entry.0.to_lowercase().contains(word));
        let is_repeat = address(main.1).contains(&address(entry.1))
            && !address(entry.1).contains('/')
            && address(main.1).contains('/');
        entry.0 != main.0 && !is_repeat && (is_picture(entry) || is_address)
    };
    [main].into_iter().chain(entries().filter(is_other)).collect()
}

/// Lists the pictures of a `source`, and returns the number of the first.
fn list(source: &Value, task: &str, set: &mut DataSet<'_>) -> usize {
    let addresses = source.as_array().map_or(std::slice::from_ref(source), Vec::as_slice);
    addresses.iter().map(|address| picture_at(address, task, None, set)).min().unwrap_or_default()
}

/// A picture is known by its whole address, and named without what is no part of a path. Local
/// storage has the path in its query.
fn picture_at(address: &Value, task: &str, size: Size, set: &mut DataSet<'_>) -> usize {
    let address = cell(address);
    let mut name = address.clone();
    if address.starts_with("/data/") || address.contains("://") {
        let (path, query) = address.split_once('?').unwrap_or((&address, ""));
        name = percent_encoding::percent_decode_str(query.strip_prefix("d=").unwrap_or(path))
            .decode_utf8_lossy()
            .into_owned();
    }
    set.pictures.find_by(vec![address], &name, &[("task_id", task)], size)
}
