//! `ellipsograph bench`.

use std::time::Instant;

use anyhow::Context;
use ellipsograph::gpu::{self, Rasterizer};
use ellipsograph::{Backend, Canvas, Ellipse, Error, Renderer, wgpu};

use crate::args::{BackendArguments, SceneArguments, UsageError, named};
use crate::difference::Difference;
use crate::job::{self, Job};
use crate::scenes::benchmark::{self, Scene};
use crate::{backend, report};

#[derive(clap::Args)]
#[command(after_help = "\
Without INPUT it times five built-in scenes on 1920x1080. A frame runs from ellipses in memory
to finished pixels, in memory or in the GPU's texture. Every result is checked against the
reference. With --backend auto it times the CPU and the best adapter.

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
    /// Only these built-in scenes; sparse is a sixth, in which nothing is hidden
    #[arg(long, value_name = "NAME", value_delimiter = ',', conflicts_with = "input", value_parser = named(&Scene::ALL))]
    scenes: Vec<Scene>,
    /// Time the viewer's demo in a window, against the headless frame and an empty present
    #[cfg(feature = "viewer")]
    #[arg(long, conflicts_with_all = ["input", "scenes", "json"])]
    window: bool,
    #[command(flatten)]
    scene: SceneArguments,
    #[command(flatten)]
    backend: BackendArguments,
}

enum Contender {
    Memory(Box<Renderer>),
    Gpu(wgpu::Device, Box<Rasterizer>),
}

struct Timing {
    /// Sorted.
    frames_ms: Vec<f64>,
    readback_ms: Option<f64>,
    pixels: Vec<u32>,
}

pub fn run(args: &Arguments) -> anyhow::Result<()> {
    args.backend.check()?;
    if args.scene.over.is_some() {
        return Err(UsageError("bench times drawing alone, and takes no --over".to_owned()).into());
    }
    #[cfg(feature = "viewer")]
    if args.window {
        return crate::viewer::bench::run(args.runs, &args.scene, args.backend.adapter.as_deref());
    }
    let own = args
        .scene
        .input
        .as_deref()
        .map(|path| anyhow::Ok((path, Job::load(&args.scene, None)?)))
        .transpose()?;
    let mut contenders = contenders(&args.backend)?;
    if !args.json {
        report::print(format_args!(
            "{:<12} {:>10} {:>10} {:>10} {:>11}  back end",
            "scene", "ellipses", "median ms", "best ms", "readback ms"
        ))?;
    }
    if let Some((path, job)) = own {
        return measure(
            args,
            &mut contenders,
            &crate::formats::name_of(path),
            &job.catalog.ellipses,
            &job.canvas,
        );
    }
    let canvas = args.scene.canvas(args.scene.size.unwrap_or(benchmark::SIZE))?;
    let is_chosen = |scene| {
        if args.scenes.is_empty() { scene != Scene::Sparse } else { args.scenes.contains(&scene) }
    };
    Scene::ALL.into_iter().filter(|&(_, scene)| is_chosen(scene)).try_for_each(|(name, scene)| {
        let ellipses = scene.ellipses(scene.count(), (canvas.width(), canvas.height()));
        measure(args, &mut contenders, name, &ellipses, &canvas)
    })
}

fn contenders(args: &BackendArguments) -> anyhow::Result<Vec<Contender>> {
    let in_memory = |backend| Ok::<_, Error>(Contender::Memory(Box::new(Renderer::new(backend)?)));
    let on_gpu = || {
        let (device, queue) = gpu::open_device(&backend::adapters(args.adapter.as_deref())?[0])?;
        Ok(Contender::Gpu(device.clone(), Box::new(Rasterizer::new(&device, &queue)?)))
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
            Contender::Memory(renderer) => (backend::name(renderer.backend()), None),
            Contender::Gpu(device, _) => ("gpu", Some(gpu::describe(&device.adapter_info()))),
        };
        let Timing { frames_ms, readback_ms, pixels } =
            contender.time(args.runs, ellipses, canvas)?;
        if let Some(difference) = Difference::find(canvas, expected.pixels(), &pixels) {
            anyhow::bail!(
                "{name}: the {backend} back end differs from the reference: {difference}"
            );
        }
        let (median_ms, best_ms, count) = (median(&frames_ms), frames_ms[0], ellipses.len());
        report::print(if args.json {
            serde_json::json!({
                "scene": name, "backend": backend, "adapter": adapter, "ellipses": count,
                "width": canvas.width(), "height": canvas.height(), "runs": args.runs,
                "median_ms": median_ms, "best_ms": best_ms, "readback_ms": readback_ms,
            })
            .to_string()
        } else {
            let readback = readback_ms.map(|ms| format!("{ms:.2}")).unwrap_or_default();
            let adapter = adapter.map(|it| format!(", {it}")).unwrap_or_default();
            format!(
                "{name:<12} {count:>10} {median_ms:>10.2} {best_ms:>10.2} {readback:>11}  {backend}{adapter}"
            )
        })?;
    }
    Ok(())
}

impl Contender {
    fn time(&mut self, runs: u32, ellipses: &[Ellipse], canvas: &Canvas) -> anyhow::Result<Timing> {
        match self {
            Self::Memory(renderer) => {
                let mut pixels = Vec::new();
                let frames_ms =
                    time_frames(runs, || job::draw(renderer, ellipses, canvas, None, &mut pixels))?;
                Ok(Timing { frames_ms, readback_ms: None, pixels })
            }
            Self::Gpu(device, rasterizer) => {
                let texture = rasterizer
                    .create_texture(canvas)
                    .context("bench draws into one texture; give a smaller --size")?;
                let frames_ms = time_frames(runs, || {
                    rasterizer.submit(ellipses, canvas, &texture)?;
                    Ok(device.poll(wgpu::PollType::wait_indefinitely()).map(drop)?)
                })?;
                let start = Instant::now();
                let pixels = rasterizer.read_texture(&texture)?;
                Ok(Timing { frames_ms, readback_ms: Some(milliseconds_since(start)), pixels })
            }
        }
    }
}

fn time_frames(
    runs: u32,
    mut frame: impl FnMut() -> anyhow::Result<()>,
) -> anyhow::Result<Vec<f64>> {
    frame()?;
    let timed = |_| {
        let start = Instant::now();
        frame().map(|()| milliseconds_since(start))
    };
    let mut times = (0..runs).map(timed).collect::<anyhow::Result<Vec<_>>>()?;
    times.sort_by(f64::total_cmp);
    Ok(times)
}

pub fn milliseconds_since(start: Instant) -> f64 {
    start.elapsed().as_secs_f64() * 1e3
}

pub fn median(sorted: &[f64]) -> f64 {
    sorted[(sorted.len() - 1) / 2].midpoint(sorted[sorted.len() / 2])
}
