//! A scene as the options describe it: its ellipses, its canvas and the picture below.

use std::path::Path;

use anyhow::{Context, anyhow};

use super::scene_arguments::{SceneArguments, name_of, read_input};
use super::usage::Origin;
use crate::builtin::galaxy;
use crate::cli::report;
use crate::formats::Catalog;
use crate::message::{Warning, WarningKind, counted, shortened};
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
            let canvas = sized(args.canvas((1, 1), &[])?, args.size, picture_size)?;
            let canvas = canvas.map_or_else(|| args.canvas(galaxy::SIZE, &[]), Ok)?;
            let ellipses = galaxy::still((canvas.width(), canvas.height()));
            return Ok(Self {
                catalog: Catalog { ellipses, ..Catalog::default() },
                canvas,
                picture,
            });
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
    /// For each picture that has another size than the file states, the words for that.
    misfits: Vec<String>,
    /// How many groups were fitted, although they stand for pictures that have a size.
    unstated: usize,
}

impl<'a> Framing<'a> {
    pub fn new(
        args: &'a SceneArguments,
        input: &Path,
        catalog: &'a Catalog,
    ) -> anyhow::Result<Self> {
        let corner = args.canvas((1, 1), &catalog.ellipses)?;
        Ok(Self {
            args,
            name: name_of(input),
            catalog,
            corner,
            fitted: None,
            misfits: Vec::new(),
            unstated: 0,
        })
    }

    /// Whoever gives a size or an origin may well mean to crop.
    pub fn is_crop(&self) -> bool {
        self.args.size.is_some() || !matches!(self.args.origin, Origin::At(0, 0) | Origin::Auto)
    }

    pub fn canvas(&mut self, group: usize, picture: Option<(u32, u32)>) -> anyhow::Result<Canvas> {
        let stated = self.catalog.sizes.get(group).copied().flatten();
        if let Some((real, stated)) = picture.zip(stated).filter(|(real, stated)| real != stated) {
            let name = self
                .catalog
                .group_names
                .get(group)
                .map(|name| format!(" for {:?}", shortened(name)));
            self.misfits.push(format!(
                "{}x{}{}, where it is {}x{}",
                stated.0,
                stated.1,
                name.unwrap_or_default(),
                real.0,
                real.1
            ));
        }
        let whose = || {
            self.catalog.group_names.get(group).map_or_else(
                || self.name.clone(),
                |name| format!("{}: the picture {:?}", self.name, shortened(name)),
            )
        };
        if let Some(canvas) =
            sized(self.corner, self.args.size, picture.or(stated)).with_context(whose)?
        {
            return Ok(canvas);
        }
        self.unstated += usize::from(!self.catalog.sizes.is_empty());
        let fit = || fitted(self.catalog, self.corner).with_context(|| self.name.clone());
        let canvas = self.fitted.map_or_else(fit, Ok)?;
        Ok(*self.fitted.insert(canvas))
    }

    /// Passes on what it has found, and the `other` warnings about the input.
    pub fn report(&self, other: &[Warning]) {
        let misfits = self.misfits.first().map(|first| {
            format!(
                "the size that the file states differs from the real one in {}: {first}; the ellipses were not scaled to it",
                counted(self.misfits.len(), "picture")
            )
        });
        let unstated = (self.unstated > 0).then(|| {
            format!(
                "the file states no size for {}, whose images reach to the farthest ellipse of all; --over or --size gives one",
                counted(self.unstated, "picture")
            )
        });
        let own = misfits
            .into_iter()
            .chain(unstated)
            .map(|message| Warning::new(WarningKind::Meaning, message));
        report::warnings(&self.name, &own.chain(other.iter().cloned()).collect::<Vec<_>>());
    }
}

/// `corner` with the size that was asked for, or else that of the rest of the picture.
fn sized(
    corner: Canvas,
    size: Option<(u32, u32)>,
    picture: Option<(u32, u32)>,
) -> anyhow::Result<Option<Canvas>> {
    let rest = |side: u32, origin: i64| i64::from(side).saturating_sub(origin).max(1) as u64;
    let of_picture = picture
        .map(|(width, height)| (rest(width, corner.origin().0), rest(height, corner.origin().1)));
    let size = size.map(|(width, height)| (width.into(), height.into())).or(of_picture);
    Ok(size.map(|(width, height)| corner.resized(width, height)).transpose()?)
}

fn fitted(catalog: &Catalog, corner: Canvas) -> anyhow::Result<Canvas> {
    let reach = |index: &usize| {
        let ellipse = &catalog.ellipses[*index];
        ellipse.center().0.max(ellipse.center().1) + ellipse.radii().0.max(ellipse.radii().1)
    };
    let indices = 0..catalog.ellipses.len();
    anyhow::ensure!(
        !indices.is_empty(),
        "there is no ellipse to size the canvas by; give --size for a blank image"
    );
    corner.fitted_to(&catalog.ellipses).map_err(|error| {
        let farthest = indices.max_by(|one, other| reach(one).total_cmp(&reach(other))).unwrap_or_default();
        let (x, y) = catalog.ellipses[farthest].center();
        let row = catalog.row(farthest);
        anyhow!("to reach data row {row}, at ({x:?}, {y:?}), {error}; correct that row, or give --size and --origin")
    })
}
