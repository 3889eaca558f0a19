//! A scene as the options describe it: its ellipses, its canvas and the picture below.

use std::path::Path;

use anyhow::{Context, anyhow};

use super::scene_arguments::{SceneArguments, name_of, read_input};
use super::spelling::spelled;
use super::usage::Origin;
use crate::builtin::galaxy;
use crate::cli::report;
use crate::formats::Catalog;
use crate::message::{Warning, shortened};
use crate::pictures::Picture;
use crate::scene::Canvas;

pub struct Loaded {
    pub catalog: Catalog,
    pub canvas: Canvas,
    /// Unless the mode is colour, only its header.
    pub picture: Option<Picture>,
}

impl Loaded {
    pub fn new(args: &SceneArguments) -> anyhow::Result<Self> {
        args.check_size()?;
        let picture = args.picture()?;
        let picture_size = picture.as_ref().map(Picture::size);
        let Some(path) = &args.input else {
            let mut catalog = Catalog::default();
            let canvas =
                catalog.sized_canvas(0, args.canvas((1, 1), &[])?, args.size, picture_size)?;
            let canvas = canvas.map_or_else(|| args.canvas(galaxy::SIZE, &[]), Ok)?;
            catalog.ellipses = galaxy::still((canvas.width(), canvas.height()));
            return Ok(Self { catalog, canvas, picture });
        };
        let catalog =
            read_input(path, &args.reading_options(None, picture.as_ref()), picture.as_ref())?;
        let mut framing = Framing::new(args, path, &catalog)?;
        let canvas = framing.canvas(0, picture_size)?;
        framing.report(&catalog.job()?.foresee(&canvas, framing.is_crop()).warnings());
        Ok(Self { catalog, canvas, picture })
    }
}

/// Finds the canvas for a file's ellipses, or for each group of them.
pub struct Framing<'a> {
    args: &'a SceneArguments,
    name: String,
    catalog: &'a Catalog,
    corner: Canvas,
    /// Out to the farthest ellipse of any group, once that was needed.
    fitted: Option<Canvas>,
    /// Each group that has been given a canvas, with the size of its picture.
    framed: Vec<(usize, Option<(u32, u32)>)>,
}

impl<'a> Framing<'a> {
    pub fn new(
        args: &'a SceneArguments,
        input: &Path,
        catalog: &'a Catalog,
    ) -> anyhow::Result<Self> {
        let corner = args.canvas((1, 1), &catalog.ellipses)?;
        Ok(Self { args, name: name_of(input), catalog, corner, fitted: None, framed: Vec::new() })
    }

    /// Whoever gives a size or an origin may well mean to crop.
    pub fn is_crop(&self) -> bool {
        self.args.size.is_some() || !matches!(self.args.origin, Origin::At(0, 0) | Origin::Auto)
    }

    pub fn canvas(&mut self, group: usize, picture: Option<(u32, u32)>) -> anyhow::Result<Canvas> {
        self.framed.push((group, picture));
        let whose = || {
            self.catalog.group_names.get(group).map_or_else(
                || self.name.clone(),
                |name| format!("{}: the picture {:?}", self.name, shortened(name)),
            )
        };
        let sized = self.catalog.sized_canvas(group, self.corner, self.args.size, picture);
        if let Some(canvas) = sized.with_context(whose)?.or(self.fitted) {
            return Ok(canvas);
        }
        let fitted = self.catalog.fitted_canvas(self.corner);
        let canvas = fitted.map_err(|cause| anyhow!(spelled(&cause)).context(self.name.clone()))?;
        self.fitted = Some(canvas);
        Ok(canvas)
    }

    /// Passes on what it has found, and the `other` warnings about the input.
    pub fn report(&self, other: &[Warning]) {
        report::warnings(&self.name, &self.catalog.size_warnings(&self.framed, self.args.size));
        report::warnings(&self.name, other);
    }
}
