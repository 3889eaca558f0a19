//! `ellipsograph bench --window`: what showing a frame adds to drawing it, and how soon input is answered.

use super::timing::Times;
use crate::cli::backend::BackendArguments;
use crate::cli::commands::view;
use crate::cli::report;
use crate::cli::scene_arguments::SceneArguments;
use crate::message::counted;
use crate::viewer::native::{self, FrameTimes};

pub fn run(runs: u32, scene: &SceneArguments, backend: &BackendArguments) -> anyhow::Result<()> {
    let settings = view::settings(scene, None, backend)?;
    let FrameTimes { ellipses, adapter, backend, runs } =
        native::time_frames(runs, settings, backend.adapter.as_deref())
            .map_err(view::with_advice)?;
    let runs: Vec<_> = runs
        .iter()
        .map(|run| {
            [
                run.shown,
                run.headless,
                run.empty_present,
                run.drag,
                run.answer,
                run.longest_wait,
                run.exact,
            ]
        })
        .collect();
    let [shown, headless, empty, drag, answer, wait, exact] = std::array::from_fn(|kind| {
        Times::new(runs.iter().map(|run| run[kind].as_secs_f64() * 1e3).collect()).median()
    });
    let name = if scene.input.is_some() { "live" } else { "demo" };
    report::print(format_args!(
        "{} on {adapter}\n{name} frame     {shown:8.2} ms\nheadless frame {headless:8.2} ms\n\
         empty present  {empty:8.2} ms\n{name} / (headless + empty present) = {:.2}\n\
         as a scene, drawn by {backend}:\nzoom to answer {answer:8.2} ms\nlongest wait   {wait:8.2} ms\n\
         zoom to exact  {exact:8.2} ms\ndrag by 8      {drag:8.2} ms\ndrag / zoom to exact = {:.3}",
        counted(ellipses, "ellipse"),
        shown / (headless + empty),
        drag / exact
    ))
}
