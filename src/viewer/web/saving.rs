//! Saving a table on a page: the file and the warnings of `ellipsograph render`, in memory.

use std::borrow::Cow;

use crate::formats::Catalog;
use crate::message::{Message, Setting, Warning, message};
use crate::pictures::{Output, Picture, PictureError};
use crate::{Backend, Canvas, Job, Losses, Renderer};

/// A page saves on its only thread, and into memory.
const MOST_PIXELS: u64 = 1 << 28;

/// What `ellipsograph render` would write for a table. Start from [`new`](Self::new), and set fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Export<'a> {
    catalog: &'a Catalog,
    /// It has the origin, the mode, the smoothing and the background. Its size does not matter.
    corner: Canvas,
    /// Whether the canvas starts at the top left ellipse, whatever its origin.
    pub starts_at_ellipses: bool,
    /// If `None`, the canvas reaches as far as the picture does, or else the ellipses.
    pub size: Option<(u32, u32)>,
    /// The picture below the ellipses.
    pub picture: Option<&'a Picture>,
    /// The number in the catalogue of the one group to draw.
    pub group: Option<usize>,
}

/// The outcome of an [`Export`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Exported {
    /// The file.
    pub bytes: Vec<u8>,
    /// What the file does not show, and doubts about its size.
    pub warnings: Vec<Warning>,
}

impl<'a> Export<'a> {
    /// All of `catalog`, with the origin, the mode, the smoothing and the background of `canvas`.
    pub fn new(catalog: &'a Catalog, canvas: Canvas) -> Self {
        Self {
            catalog,
            corner: canvas,
            starts_at_ellipses: false,
            size: None,
            picture: None,
            group: None,
        }
    }

    /// Draws it in the format that the extension of `name` stands for.
    ///
    /// # Errors
    /// The canvas is too large, or the format cannot hold its pixels.
    pub fn write(&self, name: &str) -> Result<Exported, Message> {
        let canvas = self.canvas()?;
        check_size(&canvas).map_err(|cause| {
            message!["{cause}; for a part of it, give ", Setting::Origin, " or ", Setting::Size]
        })?;
        let drawn = self.drawn();
        let job = drawn.job().map_err(|error| error.to_string())?;

        // Whoever gives a size or an origin may well mean to crop.
        let has_origin = !self.starts_at_ellipses && self.corner.origin() != (0, 0);
        let is_crop = has_origin || self.size.is_some();
        let group = (self.group.unwrap_or(0), self.picture.map(Picture::size));
        let mut warnings = self.catalog.size_warnings(&[group], self.size);
        warnings.extend(job.foresee(&canvas, is_crop).warnings());

        let (bytes, covered) =
            encode(job, self.picture, &canvas, name).map_err(|error| error.message().clone())?;
        warnings.extend(covered.warnings());
        Ok(Exported { bytes, warnings })
    }

    fn canvas(&self) -> Result<Canvas, Message> {
        let catalog = self.catalog;
        let mut corner = self.corner;
        if self.starts_at_ellipses {
            corner = corner.starting_at(&catalog.ellipses).map_err(|error| error.to_string())?;
        }
        let picture = self.picture.map(Picture::size);
        match catalog.sized_canvas(self.group.unwrap_or(0), corner, self.size, picture) {
            Ok(Some(canvas)) => Ok(canvas),
            Ok(None) => catalog.fitted_canvas(corner),
            Err(error) => Err(message!["{error}; give a smaller ", Setting::Size]),
        }
    }

    /// The catalogue, or the part of it that is in the group.
    fn drawn(&self) -> Cow<'a, Catalog> {
        let catalog = self.catalog;
        let Some(group) = self.group else { return Cow::Borrowed(catalog) };
        let members =
            (0..catalog.groups.len()).filter(|&index| catalog.groups[index] as usize == group);
        Cow::Owned(Catalog {
            ellipses: members.clone().map(|index| catalog.ellipses[index]).collect(),
            rows: members.map(|index| catalog.row(index)).collect(),
            format: catalog.format,
            ..Catalog::default()
        })
    }
}

/// The error says why a page cannot save `canvas`.
pub(super) fn check_size(canvas: &Canvas) -> Result<(), String> {
    if canvas.pixel_count() <= MOST_PIXELS {
        return Ok(());
    }
    let (width, height) = (canvas.width(), canvas.height());
    Err(format!("the whole canvas has {width}x{height} pixels, which only the command can write"))
}

/// The bytes of a file with this `name`, and the labels that later ellipses cover.
pub(super) fn encode<'a>(
    mut job: Job<'a>,
    picture: Option<&'a Picture>,
    canvas: &Canvas,
    name: &str,
) -> Result<(Vec<u8>, Losses), PictureError> {
    if let Some(picture) = picture {
        job = job.over(picture, (0, 0));
    }
    let output = Output::for_path(name, canvas.mode())?;
    let mut bytes = Vec::new();
    let covered = job.write(&mut Renderer::new(Backend::Cpu)?, canvas, &output, &mut bytes)?;
    Ok((bytes, covered))
}
