//! `ellipsograph view`.

use crate::cli::backend::BackendArguments;
use crate::cli::report;
use crate::cli::scene_arguments::{SceneArguments, open_picture};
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
  ellipsograph view spots.csv --group-by FRAME --over movie.tif --page '{{}}' --first-page 0", native::HELP))]
pub struct Arguments {
    /// Show one value of this column at a time. In --over and --page, {} stands for the value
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
    let file = scene.input.clone().filter(|path| path.is_file()).map(|path| WatchedFile {
        path: path.clone(),
        read: Box::new(move || {
            scene.read(&path, group_by.as_deref(), None).map_err(|error| spelled_error(&error))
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
    let has_own_pictures = group_by.is_some() && scene.has_picture_pattern();
    let picture = if has_own_pictures { None } else { scene.picture()? };
    let catalog = scene
        .input
        .as_deref()
        .map(|path| scene.read(path, group_by, picture.as_ref()))
        .transpose()?;
    let canvas = scene.canvas((1, 1), catalog.as_ref().map_or(&[], |catalog| &catalog.ellipses))?;
    let group_pictures = has_own_pictures.then(|| {
        let scene = scene.clone();
        let read = move |value: &str| {
            let (path, options) = scene.picture_source(Some(value))?.unwrap_or_default();
            open_picture(&path, &options)
        };
        Box::new(move |catalog: &Catalog, group: usize| {
            read(&catalog.group_names[group]).map_err(|error| spelled_error(&error))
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
