//! The picture of each group, where `--over` or `--page` has a place for the group's value.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;

use crate::cli::report;
use crate::cli::scene_arguments::{SceneArguments, open_picture};
use crate::cli::spelling::{spelled, spelled_error};
use crate::message::counted;
use crate::pictures::{Picture, PictureOptions};

/// Unusable pictures past this many are counted, not listed.
const LISTED: usize = 20;

pub struct Source {
    pub path: PathBuf,
    options: PictureOptions,
    pub size: (u32, u32),
}

impl Source {
    fn of(scene: &SceneArguments, value: &str) -> anyhow::Result<Option<Self>> {
        let Some((path, options)) = scene.picture_source(Some(value))? else { return Ok(None) };
        let source = Self { path, options, size: (0, 0) };
        Ok(Some(Self { size: source.header()?.size(), ..source }))
    }

    pub fn header(&self) -> anyhow::Result<Picture> {
        open_picture(&self.path, &PictureOptions { is_header_only: true, ..self.options.clone() })
    }
}

/// Reads the header of each group's picture, and fails with all that are missing or unusable.
pub fn find(scene: &SceneArguments, values: &[String]) -> anyhow::Result<Vec<Source>> {
    let found: Vec<_> = values.par_iter().map(|value| Source::of(scene, value)).collect();
    let faults = || found.iter().filter_map(|it| it.as_ref().err());
    let count = faults().count();
    if count > 0 {
        let lines: Vec<_> = faults()
            .take(LISTED)
            .map(|fault| spelled_error(fault).replace(char::is_control, " "))
            .collect();
        anyhow::bail!(
            "{count} of {} cannot be used, so nothing was written:\n  {}{}",
            counted(values.len(), "picture"),
            lines.join("\n  "),
            if count > LISTED { "\n  …" } else { "" }
        );
    }
    Ok(found.into_iter().flatten().flatten().collect())
}

/// What there is to say of the pictures: for each remark, how many it is about, and the first.
#[derive(Default)]
pub struct Remarks(Mutex<BTreeMap<String, (usize, PathBuf)>>);

impl Remarks {
    pub fn open(&self, source: &Source) -> anyhow::Result<Picture> {
        let picture = open_picture(&source.path, &source.options)?;
        let stretched = picture.is_stretched().then(|| {
            "stretched from black to white, each by its own values; --levels gives all the same"
                .to_owned()
        });
        let mut remarks = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let warnings = picture.warnings().iter().map(|warning| spelled(warning.message()));
        for remark in warnings.map(|warning| format!("warning: {warning}")).chain(stretched) {
            let (count, first) = remarks.entry(remark).or_insert_with(|| (0, source.path.clone()));
            *count += 1;
            if source.path < *first {
                first.clone_from(&source.path);
            }
        }
        Ok(picture)
    }

    pub fn report(self) {
        for (remark, (count, first)) in self.0.into_inner().unwrap_or_else(PoisonError::into_inner)
        {
            let others = if count > 1 {
                format!(" and {}", counted(count - 1, "other"))
            } else {
                String::new()
            };
            report::note(format_args!("{}{others}: {remark}", first.display()));
        }
    }
}
