//! `ellipsograph view`: the storage texture in a window.
//!
//! `camera` and `controls` are plain logic. `content` is what is shown, `painter` draws
//! it, and `presenter` colours it for the screen. `session` ties those together, and
//! `app` and `display` connect it to winit.

mod app;
pub mod bench;
mod camera;
mod content;
mod controls;
mod display;
mod painter;
mod presenter;
mod session;
mod watch;

use crate::cli::args::{BackendArguments, SceneArguments};

#[derive(clap::Args)]
#[command(after_help = format!("\
Without INPUT it shows an animated demo. With --size the window opens at that size, at 1:1;
without, it fits the data. The file is read again whenever it changes.

{}

Examples:
  ellipsograph view
  ellipsograph view detections.csv --over photo.png --color lime", controls::HELP))]
pub struct Arguments {
    #[command(flatten)]
    scene: SceneArguments,
    #[command(flatten)]
    backend: BackendArguments,
}

pub fn run(args: Arguments) -> anyhow::Result<()> {
    args.backend.check()?;
    args.scene.check()?;
    let _ = args.scene.size.map(|size| args.scene.canvas(size)).transpose()?;
    let content = content::Content::load(args.scene)?;
    app::run(content, args.backend)
}
