//! The picture of each group, where the options of the picture have places for a group's values.

use std::collections::{BTreeMap, HashMap, VecDeque};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use anyhow::Context;
use rayon::prelude::*;

use super::picture_arguments::{PictureArguments, Source};
use super::scene_arguments::{SceneArguments, read_input};
use super::spelling::{spelled, spelled_error};
use super::{pattern, report};
use crate::formats::{self, Catalog, Options, ReadError};
use crate::message::{Setting, counted};
use crate::pictures::{Picture, PictureFile, PictureOptions};

/// Unusable pictures past this many are counted, not listed.
const LISTED: usize = 20;
/// So many files are kept with the index of their pages.
const KEPT_FILES: usize = 32;

pub struct GroupPictures {
    scene: SceneArguments,
    /// The latest is first.
    files: Mutex<VecDeque<(PathBuf, Arc<PictureFile>)>>,
    /// For each remark, how many pictures it is about, and the first of them.
    remarks: Mutex<BTreeMap<String, (usize, PathBuf)>>,
}

impl GroupPictures {
    /// `None` if all groups share one picture, or have none.
    pub fn new(scene: &SceneArguments) -> Option<Self> {
        scene.picture.patterns().next().map(|_| Self {
            scene: scene.clone(),
            files: Mutex::default(),
            remarks: Mutex::default(),
        })
    }

    fn arguments(&self) -> &PictureArguments {
        &self.scene.picture
    }

    /// Reads the input. If its shapes need their pictures' sizes, it is read again with those.
    pub fn read_input(&self, path: &Path, options: &Options) -> anyhow::Result<Catalog> {
        let lacks_sizes = |error: &anyhow::Error| {
            let message = error.downcast_ref().map(ReadError::message).unwrap_or_default();
            path.is_file() && message.advice().any(|advice| advice.setting == Setting::Size)
        };
        match read_input(path, options, None) {
            Err(error) if lacks_sizes(&error) => {
                let with_sizes = |picture_sizes| Options { picture_sizes, ..options.clone() };
                let groups = formats::read_file(path, &with_sizes(vec![(1, 1)]))
                    .context(path.display().to_string())?;
                read_input(
                    path,
                    &with_sizes(
                        self.find_all(&groups)?.into_iter().map(|(_, size)| size).collect(),
                    ),
                    None,
                )
            }
            outcome => outcome,
        }
    }

    pub fn source(&self, catalog: &Catalog, group: usize) -> anyhow::Result<Source> {
        self.arguments().source(Some((catalog, group)), &self.scene.picture_options())
    }

    pub fn header(&self, source: &Source) -> anyhow::Result<Picture> {
        source.read(
            &self.file(&source.path),
            &PictureOptions { is_header_only: true, ..source.options.clone() },
        )
    }

    /// Reads a picture, and keeps what there is to say of it for [`report`](Self::report).
    pub fn open(&self, source: &Source) -> anyhow::Result<Picture> {
        let picture = source.read(&self.file(&source.path), &source.options)?;
        let stretched = picture.is_stretched().then(|| {
            "stretched from black to white, each by its own values; --levels gives all the same"
                .to_owned()
        });
        let mut remarks = self.remarks.lock().unwrap_or_else(PoisonError::into_inner);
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

    /// Each group's picture and its size, or an error with all that are missing or unusable.
    pub fn find_all(&self, catalog: &Catalog) -> anyhow::Result<Vec<(Source, (u32, u32))>> {
        let find = |group| {
            let source = self.source(catalog, group)?;
            self.header(&source).map(|header| (source, header.size()))
        };
        let found: Vec<_> = (0..catalog.group_names.len()).into_par_iter().map(find).collect();
        let faults = || found.iter().filter_map(|outcome| outcome.as_ref().err());
        let count = faults().count();
        if count > 0 {
            let lines: Vec<_> = faults()
                .take(LISTED)
                .map(|fault| spelled_error(fault).replace(char::is_control, " "))
                .collect();
            anyhow::bail!(
                "{count} of {} cannot be used, so nothing was written:\n  {}{}",
                counted(found.len(), "picture"),
                lines.join("\n  "),
                if count > LISTED { "\n  …" } else { "" }
            );
        }
        let (found, mut owners): (Vec<_>, _) =
            (found.into_iter().flatten().collect(), HashMap::new());
        for (group, (Source { path, options }, _)) in found.iter().enumerate() {
            if let Some(twin) = owners.insert(
                (&catalog.group_values[group], path, [options.page, options.frame, options.slice]),
                group,
            ) {
                return Err(pattern::twins_error(
                    self.arguments().patterns().next().unwrap_or_default(),
                    catalog,
                    [twin, group],
                ));
            }
        }
        Ok(found)
    }

    /// Says what there is to say of the pictures that were opened since the last report.
    pub fn report(&self) {
        for (remark, (count, first)) in
            std::mem::take(&mut *self.remarks.lock().unwrap_or_else(PoisonError::into_inner))
        {
            let others = if count > 1 {
                format!(" and {}", counted(count - 1, "other"))
            } else {
                String::new()
            };
            report::note(format_args!("{}{others}: {remark}", first.display()));
        }
    }

    fn file(&self, path: &Path) -> Arc<PictureFile> {
        let new = || (path.to_owned(), Arc::new(PictureFile::at(path)));
        if !self.arguments().has_page_pattern() {
            return new().1;
        }
        let mut files = self.files.lock().unwrap_or_else(PoisonError::into_inner);
        let known = files.iter().position(|(known, _)| known == path);
        let entry = known.and_then(|index| files.remove(index)).unwrap_or_else(new);
        files.truncate(KEPT_FILES - 1);
        files.push_front_mut(entry).1.clone()
    }
}
