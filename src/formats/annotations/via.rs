//! The VGG Image Annotator, versions 1 and 2: its JSON export, its project file and its CSV, which
//! has JSON in its cells.

use serde_json::Value;

use super::data_set::{DataSet, Shape};
use super::json::{self, Part, cell};
use crate::formats::delimited::cells::{Cells, Delimiter};
use crate::formats::error::ReadError;
use crate::formats::markup::Markup;

/// VIA knows a picture by its name and this.
const FILE_SIZE: &str = "file_size";
const SHAPE_COLUMN: &str = "region_shape_attributes";
/// VIA has no classes, only attributes that its user names. These names are taken for the class,
/// best first. Without any of them, the first attribute is.
const CLASS_NAMES: [&str; 5] = ["class", "label", "category", "type", "name"];

pub fn is_header(line: &str) -> bool {
    line.to_lowercase().contains(SHAPE_COLUMN)
}

pub fn read(text: &str, set: &mut DataSet<'_>) -> Result<(), ReadError> {
    if Markup::of(text) == Some(Markup::Json) {
        read_json(text, set)
    } else {
        read_csv(text, set)
    }?;
    let names = || set.shapes.iter().flat_map(|shape| &shape.attributes).map(|(name, _)| name);
    let usual =
        CLASS_NAMES.iter().find_map(|usual| names().find(|name| name.eq_ignore_ascii_case(usual)));
    let Some(class) = usual.or(names().next()).cloned() else { return Ok(()) };
    for shape in &mut set.shapes {
        let own = shape.attributes.iter().find(|(name, _)| *name == class);
        shape.class = own.map(|(_, value)| value.clone()).unwrap_or_default();
    }
    let choices = set.choices.get(&class).cloned().unwrap_or_default();
    set.choices.insert("class".to_owned(), choices);
    Ok(())
}

fn read_json(text: &str, set: &mut DataSet<'_>) -> Result<(), ReadError> {
    let declared =
        json::member(text, &["_via_attributes", "region"]).map(|part| json::members(part, 1));
    for (name, attribute) in declared.into_iter().flatten().flatten() {
        let options =
            json::member(attribute, &["options"]).and_then(|part| json::members(part, 1).ok());
        set.choices.insert(name, options.into_iter().flatten().map(|(key, _)| key).collect());
    }
    let pictures = json::member(text, &["_via_img_metadata"]).unwrap_or(text);
    for (_, part) in json::members(pictures, set.line_of(pictures))? {
        let line = set.line_of(part);
        let record = json::tree(part, line)?;
        let name = record["filename"].as_str().ok_or_else(|| {
            ReadError::new("this is no export of VIA 1 or 2, in which each picture has a filename")
                .on_line(line)
        })?;
        let picture = set.pictures.find(name, &[(FILE_SIZE, &cell(&record["size"]))], None);
        // Version 1 has an object with numbers for keys, in place of an array.
        let mut numbered: Vec<_> = record["regions"].as_object().into_iter().flatten().collect();
        numbered.sort_by_key(|(key, _)| key.len());
        for region in
            json::items(&record["regions"]).iter().chain(numbered.into_iter().map(|entry| entry.1))
        {
            add(
                &region["shape_attributes"],
                &region["region_attributes"],
                picture,
                Part { text: part, line },
                set,
            )?;
        }
    }
    Ok(())
}

fn read_csv(text: &str, set: &mut DataSet<'_>) -> Result<(), ReadError> {
    let lines = text.split(['\n', '\r']).filter(|line| !line.trim().is_empty());
    let mut lines = lines.skip_while(|line| !is_header(line));
    let header = lines.next().unwrap_or_default();
    let columns = |delimiter| {
        let names = Cells::of(header.trim_start_matches('#'), delimiter);
        let find = |name: &str| names.iter().position(|header| header.eq_ignore_ascii_case(name));
        Some((
            delimiter,
            find("filename")?,
            find(SHAPE_COLUMN)?,
            ["region_attributes", FILE_SIZE].map(find),
        ))
    };
    let (delimiter, filename, shape, [attributes, size]) =
        Delimiter::ALL.into_iter().find_map(columns).ok_or_else(|| {
            ReadError::new(format!(
                "this is no export of VIA, whose CSV has the columns filename and {SHAPE_COLUMN}"
            ))
        })?;
    let (mut cells, mut line) = (Cells::new(delimiter), 0);
    for part in lines {
        line = if cells.is_in_quotes() { line } else { set.line_of(part) };
        cells.split(part);
        if cells.is_in_quotes() || cells.iter().all(str::is_empty) {
            continue;
        }
        if cells.get(shape).is_empty() {
            return Err(
                ReadError::new(format!("the value of {SHAPE_COLUMN} is missing")).on_line(line)
            );
        }
        let attributes = attributes.map(|column| cells.get(column)).filter(|text| !text.is_empty());
        let (shape, attributes) =
            (json::tree(cells.get(shape), line)?, json::tree(attributes.unwrap_or("{}"), line)?);
        let picture = set.pictures.find(
            cells.get(filename),
            &[(FILE_SIZE, size.map_or("", |column| cells.get(column)))],
            None,
        );
        add(&shape, &attributes, picture, Part { text: "", line }, set)?;
    }
    if cells.is_in_quotes() {
        Err(ReadError::new("a quote is never closed").on_line(line))
    } else {
        Ok(())
    }
}

fn add(
    shape: &Value,
    attributes: &Value,
    picture: usize,
    part: Part<'_>,
    set: &mut DataSet<'_>,
) -> Result<(), ReadError> {
    let radii = match shape["name"].as_str() {
        Some("ellipse") => ["rx", "ry"],
        Some("circle") => ["r", "r"],
        // The CSV has a row without a shape for a picture that has none.
        None if shape.as_object().is_some_and(serde_json::Map::is_empty) => return Ok(()),
        kind => {
            set.leave_out(kind.unwrap_or("unnamed"));
            return Ok(());
        }
    };
    let attributes = attributes.as_object().into_iter().flatten();
    let attributes = attributes.map(|(name, value)| (name.clone(), cell(value))).collect();
    set.add(Shape {
        picture,
        attributes,
        ..part.shape(shape, ["cx", "cy", radii[0], radii[1], "theta"])
    })
}
