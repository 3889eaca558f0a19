//! Drawing one image into its file.

use std::io::{self, BufWriter};
use std::path::Path;

use anyhow::Context;
use indicatif::ProgressBar;
use rayon::prelude::*;

use super::Arguments;
use crate::Renderer;
use crate::formats::Catalog;
use crate::pictures::{Output, Picture};
use crate::scene::{Canvas, Ellipse, Mode, Scene};
use crate::visibility::shown::ShownLabels;

pub struct Image<'a> {
    pub ellipses: Vec<Ellipse>,
    pub canvas: Canvas,
    /// Unless the mode is colour, only its header.
    pub picture: Option<&'a Picture>,
    pub path: &'a Path,
}

/// What all images of a run share.
pub struct Writer<'a> {
    output: &'a Output,
    /// It counts rows of pixels.
    progress: ProgressBar,
    seeks_hidden_labels: bool,
}

impl<'a> Writer<'a> {
    pub fn new(
        args: &Arguments,
        catalog: &Catalog,
        output: &'a Output,
        progress: ProgressBar,
    ) -> Self {
        let has_labels = args.scene.mode() == Mode::Label && !args.scene.is_mask();
        Self { output, progress, seeks_hidden_labels: has_labels && !catalog.has_holes() }
    }

    /// Returns the indices of the ellipses whose labels later ones have covered.
    pub fn write(
        &self,
        Image { ellipses, canvas, picture, path }: Image<'_>,
        renderer: &mut Renderer,
    ) -> anyhow::Result<Vec<usize>> {
        // Prepared, a strip costs what is in it.
        let (scene, plain) = if canvas.strips().len() > 1 {
            (Some(Scene::new(ellipses)?), Vec::new())
        } else {
            (None, ellipses)
        };
        let ellipses = scene.as_ref().map_or(&plain[..], Scene::ellipses);
        let labels = ellipses.par_iter().filter_map(Ellipse::label);
        let shown =
            self.seeks_hidden_labels.then(|| ShownLabels::new(ellipses.len(), labels)).flatten();
        let below = picture.filter(|_| canvas.mode() == Mode::Color);
        let draw = |strip: &Canvas, pixels: &mut [u32]| {
            let strip = below.map_or(*strip, |picture| picture.paint(strip, pixels));
            match &scene {
                Some(scene) => renderer.render_scene_into(scene, &strip, pixels)?,
                None => renderer.render_into(ellipses, &strip, pixels)?,
            }
            match (&shown, &scene) {
                (Some(shown), Some(scene)) => {
                    let near = scene.near_canvas(&strip).into_par_iter();
                    shown.see(&strip, pixels, near.map(|index| ellipses[index as usize]));
                }
                (Some(shown), None) => shown.see(&strip, pixels, ellipses.par_iter().copied()),
                (None, _) => {}
            }
            self.progress.inc(strip.height().into());
            Ok(())
        };
        let output = picture.into_iter().fold(self.output.clone(), Output::aligned_with);
        if path == "-" {
            output
                .write(BufWriter::new(io::stdout().lock()), &canvas, draw)
                .context("cannot write to standard output")?;
        } else {
            output
                .save(path, &canvas, draw)
                .with_context(|| format!("cannot write {}", path.display()))?;
        }
        let hidden = |shown: ShownLabels| {
            ellipses.par_iter().positions(|it| shown.lacks(it, &canvas)).collect()
        };
        Ok(shown.map(hidden).unwrap_or_default())
    }
}
