//! CVAT's XML 1.1. For images, each `<image>` holds its shapes. For video, each `<track>` holds
//! one shape for each frame.

use std::collections::HashMap;

use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::data_set::{DataSet, Shape};
use super::pictures::Size;
use super::{MAX_DEPTH, too_deep};
use crate::formats::error::ReadError;
use crate::formats::markup::Markup;
use crate::message::shortened;

type Attributes = HashMap<String, String>;

fn damaged(cause: impl std::fmt::Display) -> ReadError {
    let cause = cause.to_string();
    let cause = cause[..cause.floor_char_boundary(200)].replace(char::is_control, " ");
    ReadError::new(format!("this XML is damaged or cut short ({cause}); export it again"))
}

pub fn read(text: &str, set: &mut DataSet<'_>) -> Result<(), ReadError> {
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let mut walk = Walk::default();
    loop {
        let line = set.line_at(reader.buffer_position() as usize);
        let event = reader.read_event().map_err(|error| damaged(error).on_line(line))?;
        let is_last = event == Event::Eof;
        walk.take(event, line, set).map_err(|error| error.on_line(line))?;
        if is_last {
            return Ok(());
        }
    }
}

#[derive(Default)]
struct Walk {
    /// The elements that are open, outermost first.
    open: Vec<(String, Attributes)>,
    has_root: bool,
    /// The text since the latest start tag.
    text: String,
    /// The ellipse that is open.
    shape: Option<Shape>,
    /// The latest task's id, and each task's subset and the size of its frames.
    task: String,
    subsets: HashMap<String, String>,
    frame_sizes: HashMap<String, (u32, u32)>,
}

impl Walk {
    fn take(
        &mut self,
        event: Event<'_>,
        line: u64,
        set: &mut DataSet<'_>,
    ) -> Result<(), ReadError> {
        match event {
            Event::Start(tag) => return self.start(&tag, line, set),
            Event::End(_) => return self.end(set),
            Event::Text(text) => self.text += &text.xml10_content(),
            Event::CData(text) => self.text += &text.xml10_content(),
            Event::GeneralRef(name) => {
                if let Some(character) = name.resolve_char_ref().map_err(damaged)? {
                    self.text.push(character);
                } else {
                    let unknown = || damaged(format!("the entity {} is unknown", shortened(&name)));
                    self.text += resolve_xml_entity(&name).ok_or_else(unknown)?;
                }
            }
            Event::DocType(declarations) if declarations.contains("<!ENTITY") => {
                return Err(ReadError::new(
                    "it declares XML entities, which are never expanded; export it again from CVAT",
                ));
            }
            Event::Eof if !self.has_root => {
                return Err(ReadError::new(
                    "this is not CVAT's XML, which starts with <annotations>",
                ));
            }
            Event::Eof if !self.open.is_empty() => {
                return Err(damaged("an element is never closed"));
            }
            _ => {}
        }
        Ok(())
    }

    fn start(
        &mut self,
        tag: &BytesStart<'_>,
        line: u64,
        set: &mut DataSet<'_>,
    ) -> Result<(), ReadError> {
        let mut own = Attributes::new();
        // The crate's own check for repeats would take quadratic time.
        for attribute in tag.attributes().with_checks(false) {
            let attribute = attribute.map_err(damaged)?;
            let value = attribute.normalized_value(XmlVersion::Implicit1_0).map_err(damaged)?;
            own.insert(attribute.key.as_ref().to_owned(), value.into_owned());
        }
        let name = tag.name().as_ref().to_owned();
        match &self.open[..] {
            [] if name != "annotations" => return Err(Markup::Xml.refusal()),
            [_] if name == "image" => drop(self.image(&own, set)?),
            [_, (parent, outer)] if ["image", "track"].contains(&&**parent) && name != "tag" => {
                self.shape = self
                    .shape_of(&name, &own, (parent == "track", outer), set)?
                    .map(|shape| Shape { line, ..shape });
            }
            open if open.len() >= MAX_DEPTH => return Err(too_deep()),
            _ => {}
        }
        self.has_root = true;
        self.text.clear();
        self.open.push((name, own));
        Ok(())
    }

    fn shape_of(
        &self,
        kind: &str,
        own: &Attributes,
        (is_tracked, outer): (bool, &Attributes),
        set: &mut DataSet<'_>,
    ) -> Result<Option<Shape>, ReadError> {
        let get = |name: &str| own.get(name).or(outer.get(name)).cloned();
        let mut attributes = Vec::new();
        let picture = if is_tracked {
            let frame = get("frame").ok_or_else(|| damaged("a shape has no frame"))?;
            let size = self.frame_sizes.get(outer.get("task_id").unwrap_or(&self.task));
            attributes.push(("track".to_owned(), get("id").unwrap_or_default()));
            attributes.push(("frame".to_owned(), frame.clone()));
            self.picture((&frame, &frame), outer, size.copied(), set)
        } else {
            attributes.push(("frame".to_owned(), get("id").unwrap_or_default()));
            self.image(outer, set)?
        };
        // A track ends with a shape that is marked as outside, and is not there.
        if get("outside").is_some_and(|flag| flag == "1") {
            return Ok(None);
        } else if kind != "ellipse" {
            set.leave_out(kind);
            return Ok(None);
        }
        let [x, y, rx, ry] = ["cx", "cy", "rx", "ry"].map(|name| get(name).unwrap_or_default());
        Ok(Some(Shape {
            picture,
            numbers: [x, y, rx, ry, get("rotation").unwrap_or_else(|| "0".to_owned())],
            class: get("label").unwrap_or_default(),
            attributes,
            layer: get("z_order").and_then(|order| order.parse().ok()).unwrap_or_default(),
            ..Shape::default()
        }))
    }

    fn image(&self, image: &Attributes, set: &mut DataSet<'_>) -> Result<usize, ReadError> {
        let name = image.get("name").ok_or_else(|| damaged("an image has no name"))?;
        let side = |side: &str| image.get(side)?.trim().parse().ok();
        Ok(self.picture(
            (name, image.get("id").map_or("", String::as_str)),
            image,
            side("width").zip(side("height")),
            set,
        ))
    }

    /// A picture is a frame of a task. Only a project's export names the task beside each `element`.
    fn picture(
        &self,
        (name, frame): (&str, &str),
        element: &Attributes,
        size: Size,
        set: &mut DataSet<'_>,
    ) -> usize {
        let task = element.get("task_id").unwrap_or(&self.task);
        let subset = element.get("subset").or(self.subsets.get(task)).map_or("", String::as_str);
        set.pictures.find(name, &[("subset", subset), ("task_id", task), ("frame", frame)], size)
    }

    fn end(&mut self, set: &mut DataSet<'_>) -> Result<(), ReadError> {
        let text = std::mem::take(&mut self.text).trim().to_owned();
        let path: Vec<_> = self.open.iter().map(|(name, _)| name.as_str()).collect();
        match path[..] {
            [_, "meta", .., "labels", "label", "name"] => {
                set.choices.entry("class".to_owned()).or_default().push(text);
            }
            // The points of a skeleton are listed as labels too, but are no classes.
            [_, "meta", .., "labels", "label", "parent"] if !text.is_empty() => {
                set.choices.get_mut("class").and_then(Vec::pop);
            }
            [_, "meta", .., "task", "id"] => self.task = text,
            [_, "meta", .., "task" | "job", "subset"] => {
                _ = self.subsets.insert(self.task.clone(), text);
            }
            [_, "meta", .., "original_size", side] => {
                let (width, height) = self.frame_sizes.entry(self.task.clone()).or_default();
                *(if side == "width" { width } else { height }) = text.parse().unwrap_or_default();
            }
            [_, _, "ellipse", "attribute"] => {
                if let Some((shape, name)) = self.shape.as_mut().zip(self.open[3].1.get("name")) {
                    shape.attributes.push((name.clone(), text));
                }
            }
            [_, _, "ellipse"] => self.shape.take().map_or(Ok(()), |shape| set.add(shape))?,
            _ => {}
        }
        self.open.pop();
        Ok(())
    }
}
