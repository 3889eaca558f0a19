//! A scene as the options describe it, and drawing it a strip at a time.

use crate::{Canvas, Color, Ellipse, Error, Mode, Renderer};
use anyhow::{Context, anyhow};

use crate::builtin;
use crate::cli::args::SceneArguments;
use crate::cli::report;
use crate::difference;
use crate::formats::{self, Catalog};
use crate::pictures::Backdrop;

/// The most pixels held at once: 128 MiB.
const STRIP_PIXELS: u32 = 1 << 25;

pub struct Job {
    pub catalog: Catalog,
    pub canvas: Canvas,
    /// Only in colour mode.
    pub backdrop: Option<Backdrop>,
}

impl SceneArguments {
    pub fn canvas(&self, (width, height): (u32, u32)) -> Result<Canvas, Error> {
        Ok(Canvas::new(width, height)?
            .with_origin(self.origin.0, self.origin.1)
            .with_mode(self.mode)
            .with_antialiasing(self.antialias)
            .with_background(self.background.unwrap_or(Color::BLACK)))
    }

    /// The picture of `--over`. For labels and counts it only has its size.
    pub fn backdrop(&self) -> anyhow::Result<Option<Backdrop>> {
        self.over
            .as_deref()
            .map(|path| Backdrop::load(path, self.background, self.mode == Mode::Color))
            .transpose()
    }

    /// Reads the input, and passes on what its reader had to say.
    pub fn read(&self, path: &std::path::Path, group_by: Option<&str>) -> anyhow::Result<Catalog> {
        let catalog = formats::load(path, &self.reading_options(group_by))?;
        catalog.notes.iter().for_each(report::note);
        Ok(catalog)
    }
}

impl Job {
    pub fn load(args: &SceneArguments, group_by: Option<&str>) -> anyhow::Result<Self> {
        // Limits come first, before a long read.
        let asked = args.size.map(|size| args.canvas(size)).transpose()?;
        let backdrop = args.backdrop()?;
        let rest_of_picture = backdrop.as_ref().map(|picture| {
            let rest = |side: u32, origin: i64| {
                i64::from(side).saturating_sub(origin).clamp(1, u32::MAX.into()) as u32
            };
            args.canvas((rest(picture.width, args.origin.0), rest(picture.height, args.origin.1)))
        });
        let canvas = asked.map(Ok).or(rest_of_picture).transpose()?;
        let backdrop = backdrop.filter(|_| args.mode == Mode::Color);

        let Some(path) = &args.input else {
            let canvas = canvas.map_or_else(|| args.canvas(builtin::galaxy::SIZE), Ok)?;
            let ellipses = builtin::galaxy::still((canvas.width(), canvas.height()));
            return Ok(Self {
                catalog: Catalog { ellipses, ..Catalog::default() },
                canvas,
                backdrop,
            });
        };
        let catalog = args.read(path, group_by)?;
        let canvas = match canvas {
            Some(canvas) => canvas,
            None => {
                fitted(&catalog, args.canvas((1, 1))?).with_context(|| formats::name_of(path))?
            }
        };
        let shows = |ellipse: &Ellipse| difference::lights_any(ellipse, &canvas);
        if !catalog.ellipses.is_empty() && !catalog.ellipses.iter().any(shows) {
            report::note(
                "warning: no ellipse lights a pixel of the canvas; check --origin and --size",
            );
        }
        Ok(Self { catalog, canvas, backdrop })
    }

    /// The canvas in strips of whole rows, from the top.
    pub fn strips(&self) -> impl Iterator<Item = Result<Canvas, Error>> + use<> {
        let canvas = self.canvas;
        let rows = STRIP_PIXELS / canvas.width();
        (0..canvas.height()).step_by(rows as usize).map(move |top| {
            let (x, y) = canvas.origin();
            Ok(Canvas::new(canvas.width(), rows.min(canvas.height() - top))?
                .with_origin(x, y + i64::from(top))
                .with_mode(canvas.mode())
                .with_antialiasing(canvas.is_antialiased())
                .with_background(canvas.background()))
        })
    }
}

/// Draws `ellipses` on `canvas`, over `backdrop` if there is one, into `pixels`, which it resizes.
pub fn draw(
    renderer: &mut Renderer,
    ellipses: &[Ellipse],
    canvas: &Canvas,
    backdrop: Option<(&Backdrop, f64)>,
    pixels: &mut Vec<u32>,
) -> anyhow::Result<()> {
    let canvas = lay_out(canvas, backdrop, pixels)?;
    Ok(renderer.render_into(ellipses, &canvas, pixels)?)
}

/// Resizes `pixels` for `canvas`, paints `backdrop` on them, and returns the canvas to draw.
pub fn lay_out(
    canvas: &Canvas,
    backdrop: Option<(&Backdrop, f64)>,
    pixels: &mut Vec<u32>,
) -> anyhow::Result<Canvas> {
    let len = canvas.width() as usize * canvas.height() as usize;
    pixels
        .try_reserve_exact(len.saturating_sub(pixels.len()))
        .map_err(|_| anyhow!("out of memory for {len} pixels"))?;
    pixels.resize(len, 0);
    let mut canvas = *canvas;
    if let Some((backdrop, zoom)) = backdrop {
        backdrop.paint(&canvas, zoom, pixels);
        canvas = canvas.keeping_pixels();
    }
    Ok(canvas)
}

fn fitted(catalog: &Catalog, canvas: Canvas) -> anyhow::Result<Canvas> {
    let reach = |index: &usize| {
        let ellipse = &catalog.ellipses[*index];
        ellipse.center().0.max(ellipse.center().1) + ellipse.radii().0.max(ellipse.radii().1)
    };
    let indices = 0..catalog.ellipses.len();
    anyhow::ensure!(
        !indices.is_empty(),
        "there is no ellipse to size the canvas by; give --size for a blank image"
    );
    canvas.fitted_to(&catalog.ellipses).map_err(|error| {
        let farthest = indices.max_by(|one, other| reach(one).total_cmp(&reach(other))).unwrap_or_default();
        let (x, y) = catalog.ellipses[farthest].center();
        let row = catalog.row(farthest);
        anyhow!("to reach data row {row}, at ({x:?}, {y:?}), {error}; correct that row, or give --size and --origin")
    })
}
