//! `ellipsograph bench`.

mod timing;
#[cfg(feature = "viewer")]
mod window;

use crate::{Backend, Canvas, Ellipse, Error, Mode, Renderer, gpu};
use anyhow::Context;
use serde_json::json;

use self::timing::{Contender, Timing};
use crate::builtin::benchmark::Scene;
use crate::cli::backend;
use crate::cli::backend::BackendArguments;
use crate::cli::framing::Loaded;
use crate::cli::report;
use crate::cli::scene_arguments::{SceneArguments, name_of};
use crate::cli::usage::{UsageError, named};
use crate::conformance::Difference;

#[derive(clap::Args)]
#[command(after_help = "\
Without INPUT it times eight built-in scenes. A frame runs from ellipses in memory to finished
pixels, in memory or in the GPU's texture. Host time is that frame on an infinitely fast GPU:
up to a finished command buffer. An adapter with timestamp queries also gives its time by stage.
Every result is checked against the reference. With --backend auto it times the CPU and the
best adapter.

Examples:
  ellipsograph bench
  ellipsograph bench cells.csv --backend gpu --runs 20 --json")]
pub struct Arguments {
    /// Timed frames, after one to warm up
    #[arg(long, value_name = "N", default_value_t = 5, value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    runs: u32,
    /// Print a JSON object on a line for each scene and back end
    #[arg(long)]
    json: bool,
    /// Only these built-in scenes; sparse, chalk and mixed are only timed if named here
    #[arg(long, value_name = "NAME", value_delimiter = ',', conflicts_with = "input", value_parser = named(&Scene::ALL))]
    scenes: Vec<Scene>,
    /// Time the input or the demo in a window: a frame against the headless one and an empty present,
    /// a drag, and the answer to a zoom
    #[cfg(feature = "viewer")]
    #[arg(long, conflicts_with_all = ["scenes", "json"])]
    window: bool,
    #[command(flatten)]
    scene: SceneArguments,
    #[command(flatten)]
    backend: BackendArguments,
}

pub fn run(args: &Arguments) -> anyhow::Result<()> {
    args.backend.check()?;
    args.scene.check()?;
    if args.scene.picture.over.is_some() {
        return Err(UsageError("bench times drawing alone, and takes no --over".to_owned()).into());
    }
    #[cfg(feature = "viewer")]
    if args.window {
        return window::run(args.runs, &args.scene, &args.backend);
    }
    let own = args
        .scene
        .input
        .as_deref()
        .map(|path| anyhow::Ok((path, Loaded::new(&args.scene)?)))
        .transpose()?;
    let mut contenders = contenders(&args.backend)?;
    if !args.json {
        report::print(format_args!(
            "{:<12} {:>10} {:>10} {:>10} {:>10} {:>11}  back end",
            "scene", "ellipses", "median ms", "best ms", "host ms", "readback ms"
        ))?;
    }
    if let Some((path, job)) = own {
        return measure(args, &mut contenders, &name_of(path), &job.catalog.ellipses, &job.canvas);
    }
    let is_chosen = |scene| {
        if args.scenes.is_empty() {
            !matches!(scene, Scene::Sparse | Scene::Chalk | Scene::Mixed)
        } else {
            args.scenes.contains(&scene)
        }
    };
    Scene::ALL.into_iter().filter(|&(_, scene)| is_chosen(scene)).try_for_each(|(name, scene)| {
        let mut canvas = args.scene.canvas(args.scene.size.unwrap_or(scene.size()), &[])?;
        if canvas.mode() == Mode::Color && !canvas.is_antialiased() {
            canvas = canvas.with_mode(scene.mode());
        }
        let ellipses = scene.ellipses(scene.count(), (canvas.width(), canvas.height()));
        measure(args, &mut contenders, name, &ellipses, &canvas)
    })
}

fn contenders(args: &BackendArguments) -> anyhow::Result<Vec<Contender>> {
    let in_memory = |backend| Ok::<_, Error>(Contender::Memory(Box::new(Renderer::new(backend)?)));
    let on_gpu = || {
        let adapters = backend::adapters(args.adapter.as_deref())?;
        backend::opened(adapters, Contender::on_adapter).next().ok_or_else(gpu::none_opened)
    };
    Ok(match args.backend {
        Backend::Gpu => vec![on_gpu()?],
        Backend::Auto => match on_gpu() {
            Err(Error::NoAdapter) => {
                report::note("no GPU adapter was found, so only the cpu back end is timed");
                vec![in_memory(Backend::Cpu)?]
            }
            gpu => vec![in_memory(Backend::Cpu)?, gpu?],
        },
        other => vec![in_memory(other)?],
    })
}

fn measure(
    args: &Arguments,
    contenders: &mut [Contender],
    name: &str,
    ellipses: &[Ellipse],
    canvas: &Canvas,
) -> anyhow::Result<()> {
    let expected = Renderer::new(Backend::Reference)?.render(ellipses, canvas)?;
    for contender in contenders {
        let (backend, adapter) = match contender {
            Contender::Memory(renderer) => (renderer.backend().name(), None),
            Contender::Gpu(device, ..) => ("gpu", Some(gpu::describe(&device.adapter_info()))),
        };
        let timing = match contender.time(args.runs, ellipses, canvas) {
            Err(error @ Error::Target(_)) => {
                Err(error).context("bench draws into one texture; give a smaller --size")
            }
            timing => Ok(timing?),
        }?;
        if let Some(difference) = Difference::find(canvas, expected.pixels(), &timing.pixels) {
            anyhow::bail!(
                "{name}: the {backend} back end differs from the reference: {difference}"
            );
        }
        let count = ellipses.len();
        report::print(if args.json {
            let Timing { frames, gpu, .. } = &timing;
            let stages = gpu.iter().flat_map(|times| &times.profile.stages);
            let stages: Vec<_> = stages
                .map(|(stage, time)| json!({"stage": stage, "ms": time.as_secs_f64() * 1e3}))
                .collect();
            json!({
                "scene": name, "backend": backend, "adapter": adapter, "ellipses": count,
                "width": canvas.width(), "height": canvas.height(), "runs": args.runs,
                "median_ms": frames.median(), "best_ms": frames.best(),
                "host_ms": gpu.as_ref().map(|times| times.host.median()),
                "readback_ms": gpu.as_ref().map(|times| times.readback_ms),
                "uploaded_bytes": gpu.as_ref().map(|times| times.profile.uploaded_bytes),
                "stages": stages,
            })
            .to_string()
        } else {
            let adapter = adapter.map(|name| format!(", {name}")).unwrap_or_default();
            format!("{name:<12} {count:>10} {}", as_text(&timing, &format!("{backend}{adapter}")))
        })?;
    }
    Ok(())
}

/// The rest of a line of the table, and for a GPU a second line with its profile.
fn as_text(Timing { frames, gpu, .. }: &Timing, drawn_by: &str) -> String {
    let frames = format!("{:>10.2} {:>10.2}", frames.median(), frames.best());
    let Some(gpu) = gpu else { return format!("{frames} {:22}  {drawn_by}", "") };
    let stages = gpu.profile.stages.iter();
    let stages: Vec<_> =
        stages.map(|(stage, time)| format!("{stage} {:.2}", time.as_secs_f64() * 1e3)).collect();
    format!(
        "{frames} {:>10.2} {:>11.2}  {drawn_by}\n{:12} {} bytes uploaded; {}",
        gpu.host.median(),
        gpu.readback_ms,
        "",
        gpu.profile.uploaded_bytes,
        if stages.is_empty() {
            "no timestamp queries".to_owned()
        } else {
            format!("ms in {}", stages.join(", "))
        }
    )
}
