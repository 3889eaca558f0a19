//! `ellipsograph view`.

use std::cell::Cell;

use crate::cli::backend::BackendArguments;
use crate::cli::group_pictures::GroupPictures;
use crate::cli::report;
use crate::cli::scene_arguments::{SceneArguments, read_input};
use crate::cli::spelling::spelled_error;
use crate::formats::Catalog;
use crate::viewer::Settings;
use crate::viewer::native::{self, WatchedFile};
use crate::window::WindowError;
use crate::{Backend, Error};

#[derive(clap::Args)]
#[command(after_help = format!("\
Without INPUT it shows an animated demo. With --size the window opens at that size, at 1:1;
without, it fits the data. The file is read again whenever it changes.

{}

Examples:
  ellipsograph view
  ellipsograph view detections.csv --over photo.png --color lime
  ellipsograph view spots.csv --group-by FRAME --over movie.tif --frame '{{}}' --first-page 0", native::HELP))]
pub struct Arguments {
    /// Show one value of this column at a time. In --over, --page and --frame, {} stands for the value
    #[arg(long, value_name = "COLUMN", requires = "input")]
    group_by: Option<String>,
    #[command(flatten)]
    scene: SceneArguments,
    #[command(flatten)]
    backend: BackendArguments,
}

pub fn run(args: Arguments) -> anyhow::Result<()> {
    args.backend.check()?;
    args.scene.check()?;
    let Arguments { group_by, scene, backend } = args;
    let settings = settings(&scene, group_by.as_deref(), &backend)?;
    let options = scene.reading_options(group_by.as_deref(), settings.picture.as_ref());
    let file = scene.input.clone().filter(|path| path.is_file()).map(|path| WatchedFile {
        path: path.clone(),
        read: Box::new(move || {
            let pictures = group_by.as_ref().and_then(|_| GroupPictures::new(&scene));
            let catalog = pictures.map_or_else(
                || read_input(&path, &options, None),
                |pictures| pictures.read_input(&path, &options),
            );
            catalog.map_err(|error| spelled_error(&error))
        }),
    });
    native::run(settings, backend.adapter.as_deref(), file, |message| report::note(message))
        .map_err(with_advice)
}

pub fn settings(
    scene: &SceneArguments,
    group_by: Option<&str>,
    backend: &BackendArguments,
) -> anyhow::Result<Settings> {
    scene.check_size()?;
    let pictures = group_by.and_then(|_| GroupPictures::new(scene));
    let picture = if pictures.is_some() { None } else { scene.picture()? };
    let options = scene.reading_options(group_by, picture.as_ref());
    let read = |path| match &pictures {
        Some(pictures) => pictures.read_input(path, &options),
        None => read_input(path, &options, picture.as_ref()),
    };
    let catalog = scene.input.as_deref().map(read).transpose()?;
    let canvas = scene.canvas((1, 1), catalog.as_ref().map_or(&[], |catalog| &catalog.ellipses))?;
    let group_pictures = pictures.map(|pictures| {
        let has_reported = Cell::new(false);
        Box::new(move |catalog: &Catalog, group| {
            let picture = pictures.source(catalog, group).and_then(|source| pictures.open(&source));
            // The first picture speaks for all, or playing would fill the terminal.
            if picture.is_ok() && !has_reported.replace(true) {
                pictures.report();
            }
            picture.map_err(|error| spelled_error(&error))
        }) as _
    });
    // Naming an adapter is asking for it.
    let is_named = backend.adapter.is_some() && backend.backend == Backend::Auto;
    Ok(Settings {
        catalog,
        picture,
        group_pictures,
        canvas,
        size: scene.size,
        backend: if is_named { Backend::Gpu } else { backend.backend },
    })
}

pub fn with_advice(error: WindowError) -> anyhow::Error {
    match error {
        WindowError::Drawing(error) if !matches!(error, Error::Gpu(_)) => error.into(),
        _ => anyhow::anyhow!(
            "{error}; `ellipsograph render` draws to a file without a display or a GPU"
        ),
    }
}
