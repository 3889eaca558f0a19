//! `ellipsograph view`.

use crate::cli::backend::BackendArguments;
use crate::cli::scene_arguments::SceneArguments;
use crate::viewer::{self, Input, Settings};

#[derive(clap::Args)]
#[command(after_help = format!("\
Without INPUT it shows an animated demo. With --size the window opens at that size, at 1:1;
without, it fits the data. The file is read again whenever it changes.

{}

Examples:
  ellipsograph view
  ellipsograph view detections.csv --over photo.png --color lime", viewer::HELP))]
pub struct Arguments {
    #[command(flatten)]
    scene: SceneArguments,
    #[command(flatten)]
    backend: BackendArguments,
}

pub fn run(args: Arguments) -> anyhow::Result<()> {
    args.backend.check()?;
    args.scene.check()?;
    viewer::run(settings(args.scene, args.backend)?)
}

pub fn settings(scene: SceneArguments, backend: BackendArguments) -> anyhow::Result<Settings> {
    let _ = scene.size.map(|size| scene.canvas(size, &[])).transpose()?;
    let picture = scene.picture()?;
    let catalog =
        scene.input.as_deref().map(|path| scene.read(path, None, picture.as_ref())).transpose()?;
    let canvas = scene.canvas((1, 1), catalog.as_ref().map_or(&[], |it| &it.ellipses))?;
    let size = scene.size;
    let input = scene.input.clone().zip(catalog).map(|(path, catalog)| Input {
        path,
        catalog,
        read: Box::new(move |path| scene.read(path, None, None)),
    });
    Ok(Settings {
        input,
        picture,
        canvas,
        size,
        backend: backend.backend,
        adapter: backend.adapter,
    })
}
