//! The exports of annotation tools, in which each of many pictures has its shapes.
//!
//! Each reader fills a [`DataSet`], which is then read as a table, so that every option applies.

mod cvat;
mod data_set;
mod json;
mod label_studio;
mod pictures;
mod via;

use std::io::Read;

use self::data_set::DataSet;
use super::bytes::read_whole;
use super::catalog::Catalog;
use super::error::ReadError;
use super::markup::Markup;
use super::options::{Format, Options};
use super::table::tools::{CVAT, Dialect, LABEL_STUDIO, VIA};

/// The file is held in memory.
pub(super) const MAX_BYTES: u64 = 512 << 20;
pub(super) const TOO_LARGE: &str =
    "over the limit of 512 MiB for annotations; export them in parts";
/// No tool nests a tenth as deep. This is `serde_json`'s own limit.
const MAX_DEPTH: usize = 128;

/// The tool whose export has this `start`.
pub(super) fn tool_of(start: &str, options: &Options) -> Option<&'static Dialect> {
    if let Some(format) = options.format {
        return [&CVAT, &LABEL_STUDIO, &VIA].into_iter().find(|tool| tool.format == format);
    }
    let has = |marks: &[&str]| marks.iter().any(|mark| start.contains(mark));
    match Markup::of(start) {
        Some(Markup::Xml) => has(&["<annotations", "<!DOCTYPE annotations"]).then_some(&CVAT),
        Some(Markup::Json) if has(&["\"_via_", "\"shape_attributes\"", "\"file_attributes\""]) => {
            Some(&VIA)
        }
        Some(Markup::Json) if has(&["\"regions\""]) && has(&["\"filename\""]) => Some(&VIA),
        Some(Markup::Json) => {
            let is_task = has(&["\"data\""])
                && has(&["\"annotations\"", "\"completions\"", "\"predictions\""]);
            (is_task || has(&["\"original_width\"", "\"annotation_id\""])).then_some(&LABEL_STUDIO)
        }
        None => start.lines().take(10).any(via::is_header).then_some(&VIA),
    }
}

pub(super) fn read(
    tool: &'static Dialect,
    source: impl Read,
    options: &Options,
) -> Result<Catalog, ReadError> {
    let bytes = read_whole(source, MAX_BYTES, TOO_LARGE)?;
    let text = String::from_utf8(bytes).unwrap_or_else(|error| {
        encoding_rs::WINDOWS_1252.decode_without_bom_handling(error.as_bytes()).0.into_owned()
    });
    let mut set = DataSet::new(&text);
    match tool.format {
        Format::Cvat => cvat::read(&text, &mut set),
        Format::LabelStudio => label_studio::read(&text, &mut set),
        _ => via::read(&text, &mut set),
    }?;
    set.into_catalog(tool, options)
}

fn too_deep() -> ReadError {
    ReadError::limit(format!("over the nesting limit of {MAX_DEPTH} levels"))
}
