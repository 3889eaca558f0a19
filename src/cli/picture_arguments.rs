//! The options of the picture that is drawn over.

use std::path::{Component, Path, PathBuf};

use anyhow::{Context, anyhow};

use super::pattern;
use super::usage::{self, UsageError, named};
use crate::formats::Catalog;
use crate::pictures::{Levels, Picture, PictureFile, PictureOptions};

const ROTATIONS: [(&str, bool); 2] = [("apply", true), ("ignore", false)];
pub const HEADING: &str = "Picture";

#[derive(clap::Args, Clone)]
#[command(group = clap::ArgGroup::new("pages").multiple(true).requires("over"))]
pub struct PictureArguments {
    /// A PNG, JPEG, BMP, TIFF or FITS picture to draw on, with its first pixel at 0,0. With
    /// --group-by, {}, {stem} and {COLUMN} give each group its own
    #[arg(long, value_name = "IMAGE", help_heading = HEADING)]
    pub over: Option<PathBuf>,
    /// The picture's values that become black and white [default: its type's, or else two percentiles]
    #[arg(long, value_name = "LOW,HIGH", requires = "over", value_parser = usage::levels, allow_hyphen_values = true, help_heading = HEADING)]
    levels: Option<Levels>,
    /// Which page of a TIFF file, or image or plane of a FITS file. With --group-by, {} is the
    /// group's value
    #[arg(long, value_name = "N", group = "pages", conflicts_with_all = ["frame", "slice"], value_parser = usage::page, help_heading = HEADING)]
    page: Option<String>,
    /// Which point in time of a hyperstack, or page of any other stack. It takes {} too
    #[arg(long, value_name = "N", group = "pages", value_parser = usage::page, help_heading = HEADING)]
    frame: Option<String>,
    /// Which depth of a hyperstack, or page of any other stack. It takes {} too
    #[arg(long, value_name = "N", group = "pages", value_parser = usage::page, help_heading = HEADING)]
    slice: Option<String>,
    /// The number that --page, --frame and --slice give to the first
    #[arg(long, value_name = "N", default_value_t = 1, requires = "pages", help_heading = HEADING)]
    first_page: u32,
    /// Show only this channel, from 1
    #[arg(long, value_name = "N", requires = "over", help_heading = HEADING)]
    channel: Option<u32>,
    /// Whether to turn a photo as its EXIF data says [default: ignore, with a warning]
    #[arg(long, value_name = "WHAT", requires = "over", value_parser = named(&ROTATIONS), help_heading = HEADING)]
    exif_rotation: Option<bool>,
}

/// A picture's file, and how to read it.
pub struct Source {
    pub path: PathBuf,
    pub options: PictureOptions,
}

impl Source {
    pub fn read(&self, file: &PictureFile, options: &PictureOptions) -> anyhow::Result<Picture> {
        file.read(options).with_context(|| format!("cannot draw over {}", self.path.display()))
    }
}

impl PictureArguments {
    fn pages(&self) -> impl Iterator<Item = &str> {
        [&self.page, &self.frame, &self.slice].into_iter().filter_map(Option::as_deref)
    }

    /// The values of the options that have a place for a group's values.
    pub fn patterns(&self) -> impl Iterator<Item = &str> {
        self.over
            .iter()
            .filter_map(|path| path.to_str())
            .chain(self.pages())
            .filter(|text| pattern::is_pattern(text))
    }

    pub fn has_page_pattern(&self) -> bool {
        self.pages().any(pattern::is_pattern)
    }

    /// The picture of one `group` of a catalogue, or without that the only one. `usual` has the
    /// options that are not these.
    pub fn source(
        &self,
        group: Option<(&Catalog, usize)>,
        usual: &PictureOptions,
    ) -> anyhow::Result<Source> {
        let fill = |text: &str| match group {
            Some((catalog, group)) => pattern::filled(text, catalog, group, |_, value| value),
            None => Ok(text.to_owned()),
        };
        let over = self.over.clone().unwrap_or_default();
        let path = over.to_str().map(fill).transpose()?.map_or_else(|| over.clone(), PathBuf::from);
        let climbs =
            |path: &Path| path.components().filter(|part| *part == Component::ParentDir).count();
        // A pattern that starts with the value leaves the folder to it.
        let is_confined = !over.as_os_str().as_encoded_bytes().starts_with(b"{}");
        anyhow::ensure!(
            !is_confined || climbs(&path) == climbs(&over),
            "{} leads out of the folder that --over names",
            path.display()
        );
        let number = |noun: &str, given: &Option<String>| {
            let Some(text) = given.as_deref().map(fill).transpose()? else { return Ok(None) };
            let number = text.parse::<f64>().ok().filter(|number| number.fract() == 0.0);
            match number.map(|number| number - f64::from(self.first_page) + 1.0) {
                Some(number) if number >= 1.0 => Ok(Some(number as u32)),
                Some(_) => Err(anyhow!(
                    "there is no {noun} {text}, as the first is {}; --first-page 0 counts from 0",
                    self.first_page
                )),
                None if group.is_some() => {
                    Err(anyhow!("the group {text:?} is no number of a {noun}"))
                }
                None => Err(UsageError(format!("--{noun} takes {{}} only with --group-by")).into()),
            }
        };
        let options = PictureOptions {
            page: number("page", &self.page)?,
            frame: number("frame", &self.frame)?,
            slice: number("slice", &self.slice)?,
            channel: self.channel,
            applies_rotation: self.exif_rotation,
            levels: self.levels,
            ..usual.clone()
        };
        Ok(Source { path, options })
    }
}
