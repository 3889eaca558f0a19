//! `ellipsograph bench --window`: what showing a frame adds to drawing it.

use super::timing::Times;
use crate::cli::backend::BackendArguments;
use crate::cli::commands::view;
use crate::cli::report;
use crate::cli::scene_arguments::SceneArguments;
use crate::message::counted;
use crate::viewer::native::{self, FrameTimes};

pub fn run(runs: u32, scene: &SceneArguments, backend: &BackendArguments) -> anyhow::Result<()> {
    let settings = view::settings(scene, backend)?;
    let FrameTimes { ellipses, adapter, runs } =
        native::time_frames(runs, settings, backend.adapter.clone()).map_err(view::with_advice)?;
    let [shown, headless, empty] = [0, 1, 2].map(|kind| {
        Times::new(runs.iter().map(|it| it[kind].as_secs_f64() * 1e3).collect()).median()
    });
    report::print(format_args!(
        "{} on {adapter}\ndemo frame     {shown:8.2} ms\nheadless frame {headless:8.2} ms\n\
         empty present  {empty:8.2} ms\ndemo / (headless + empty present) = {:.2}",
        counted(ellipses, "ellipse"),
        shown / (headless + empty)
    ))
}
