//! `ellipsograph view`.

use crate::Error;
use crate::cli::backend::BackendArguments;
use crate::cli::report;
use crate::cli::scene_arguments::SceneArguments;
use crate::cli::spelling::spelled_error;
use crate::viewer::native::{self, WatchedFile};
use crate::viewer::{Settings, ViewerError};

#[derive(clap::Args)]
#[command(after_help = format!("\
Without INPUT it shows an animated demo. With --size the window opens at that size, at 1:1;
without, it fits the data. The file is read again whenever it changes.

{}

Examples:
  ellipsograph view
  ellipsograph view detections.csv --over photo.png --color lime", native::HELP))]
pub struct Arguments {
    #[command(flatten)]
    scene: SceneArguments,
    #[command(flatten)]
    backend: BackendArguments,
}

pub fn run(args: Arguments) -> anyhow::Result<()> {
    args.backend.check()?;
    args.scene.check()?;
    let Arguments { scene, backend } = args;
    let settings = settings(&scene, &backend)?;
    let file = scene.input.clone().filter(|path| path.is_file()).map(|path| WatchedFile {
        path: path.clone(),
        read: Box::new(move || {
            scene.read(&path, None, None).map_err(|error| spelled_error(&error))
        }),
    });
    native::run(settings, backend.adapter, file, |message| report::note(message))
        .map_err(with_advice)
}

pub fn settings(scene: &SceneArguments, backend: &BackendArguments) -> anyhow::Result<Settings> {
    scene.check_size()?;
    let picture = scene.picture()?;
    let catalog =
        scene.input.as_deref().map(|path| scene.read(path, None, picture.as_ref())).transpose()?;
    let canvas = scene.canvas((1, 1), catalog.as_ref().map_or(&[], |it| &it.ellipses))?;
    Ok(Settings { catalog, picture, canvas, size: scene.size, backend: backend.backend })
}

pub fn with_advice(error: ViewerError) -> anyhow::Error {
    match error {
        ViewerError::Drawing(error) if !matches!(error, Error::Gpu(_)) => error.into(),
        _ => anyhow::anyhow!(
            "{error}; `ellipsograph render` draws to a file without a display or a GPU"
        ),
    }
}
