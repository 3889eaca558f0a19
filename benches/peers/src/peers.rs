//! Times Ellipsograph beside its peers, all in one run on the same scenes.
//!
//! Without arguments it prints the first tables of `docs/performance.md`. Arguments choose among them:
//! scene names, any of `cpu`, `gpu` and `host`, `smooth` for anti-aliased frames, and `4k` for a
//! canvas of 3840x2160 in the first two.
//!
//! Or one argument names another table: `cliffs` for scenes that could cost far more than their parts,
//! `bytes` and `work` for what a frame asks of any GPU, `scaling` for how our time grows with the scene,
//! `mixtures` for what a few odd ellipses cost, `arcs` for what parts cost, and `limits` for how much
//! faster the CPU could be.

mod arcs;
mod cliffs;
mod cpu;
mod gpu;
mod host;
mod limits;
mod mixtures;
mod paths;
mod scaling;
#[path = "../../../src/builtin/benchmark.rs"]
mod scenes;
mod vello_gpu;
mod work;

use std::time::{Duration, Instant};

// The scenes find the last three here.
use ellipsograph::{Backend, Canvas, Color, Ellipse, Mode, Paint, Renderer};

use crate::scenes::{SIZE, Scene};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

const SIZE_4K: (u32, u32) = (3840, 2160);
const ROUNDS: usize = 7;
/// In each round a contender draws frames for about this long, and at least one.
const TURN: Duration = Duration::from_millis(60);

/// One way to draw a scene.
trait Contender {
    fn name(&self) -> String;
    /// Whether it can draw this scene at all.
    fn supports(&self, _: Scene) -> bool {
        true
    }
    /// One frame: from ellipses in memory to finished pixels, clearing included.
    fn draw(&mut self, ellipses: &[Ellipse]) -> Result<()>;
    /// The last frame, as premultiplied RGBA.
    fn pixels(&mut self) -> Result<Vec<u32>>;
}

fn main() -> Result<()> {
    let arguments: Vec<_> = std::env::args().skip(1).filter(|it| it != "--bench").collect();
    match &arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        [] => contests(&[])
            .and_then(|()| contests(&["smooth"]))
            .and_then(|()| contests(&["gpu", "sparse", "4k"]))
            .and_then(|()| cliffs::run())
            .and_then(|()| work::bytes()),
        ["cliffs"] => cliffs::run(),
        ["bytes"] => work::bytes(),
        ["work"] => work::run(),
        ["scaling"] => scaling::run(),
        ["mixtures"] => mixtures::run(),
        ["arcs"] => arcs::run(),
        ["limits"] => limits::run(),
        chosen => contests(chosen),
    }
}

fn contests(arguments: &[&str]) -> Result<()> {
    let (scene_names, tables) = (Scene::ALL.map(|(name, _)| name), ["cpu", "gpu", "host"]);
    let known: Vec<_> = scene_names.iter().chain(&tables).chain(&["smooth", "4k"]).collect();
    if let Some(unknown) = arguments.iter().find(|given| !known.contains(given)) {
        return Err(format!("{unknown} is none of {known:?}").into());
    }
    let is_chosen = |name: &str, among: &[&str]| {
        let mut given = arguments.iter().filter(|it| among.contains(it)).peekable();
        given.peek().is_none() || given.any(|given| *given == name)
    };
    let is_smooth = arguments.contains(&"smooth");
    let scenes: Vec<_> =
        Scene::ALL.into_iter().filter(|(name, _)| is_chosen(name, &scene_names)).collect();
    let size = if arguments.contains(&"4k") { SIZE_4K } else { SIZE };
    let canvas = Canvas::new(size.0, size.1)?.with_antialiasing(is_smooth);
    for table in tables.into_iter().filter(|table| is_chosen(table, &tables)) {
        let mut contenders = match table {
            "cpu" => cpu::contenders(canvas)?,
            "gpu" => gpu::contenders(canvas)?,
            _ => return host::run(&scenes, is_smooth),
        };
        println!(
            "\n| Scene | Contender | Median ms | Times ours | Mean error |\n|---|---|--:|--:|--:|"
        );
        // No peer here draws labels; benches/masks.py has those that do.
        for &(name, scene) in scenes.iter().filter(|(_, scene)| scene.mode() == canvas.mode()) {
            let mut able: Vec<_> = contenders.iter_mut().filter(|it| it.supports(scene)).collect();
            compare(name, &scene.ellipses(scene.count(), size), &canvas, &mut able)?;
        }
    }
    Ok(())
}

/// Prints a row for each contender; ours is the first.
fn compare(
    scene: &str,
    ellipses: &[Ellipse],
    canvas: &Canvas,
    contenders: &mut [&mut Box<dyn Contender>],
) -> Result<()> {
    let medians = median_ms(contenders.len(), |index| contenders[index].draw(ellipses))?;
    let errors = check(ellipses, canvas, contenders.iter_mut().map(|it| &mut **it))?;
    for ((contender, ms), error) in contenders.iter().zip(&medians).zip(errors) {
        let name = contender.name();
        println!("| {scene} | {name} | {ms:.2} | {:.1} | {:.1}% |", ms / medians[0], 100.0 * error);
    }
    Ok(())
}

/// The [`mean_error`] of each contender's last frame. Ours is the first, and must have none.
fn check<'a>(
    ellipses: &[Ellipse],
    canvas: &Canvas,
    contenders: impl Iterator<Item = &'a mut Box<dyn Contender>>,
) -> Result<Vec<f64>> {
    // The reference takes minutes over a million smooth ellipses, and the tests compare with it.
    let judge = if canvas.is_antialiased() { Backend::Cpu } else { Backend::Reference };
    let expected = Renderer::new(judge)?.render(ellipses, canvas)?.into_pixels();
    let mut errors = Vec::new();
    for (index, contender) in contenders.enumerate() {
        let (name, pixels) = (contender.name(), contender.pixels()?);
        let error = mean_error(&expected, &pixels, canvas.width() as usize);
        let has_drawn = if index == 0 { pixels == expected } else { error < 0.2 };
        if !has_drawn {
            return Err(format!("{name} did not draw: its mean error is {error:.2}").into());
        }
        errors.push(error);
    }
    Ok(errors)
}

/// The median milliseconds of each of `count` kinds of frame.
fn median_ms(count: usize, mut frame: impl FnMut(usize) -> Result<()>) -> Result<Vec<f64>> {
    median_of(count, |index| {
        let start = Instant::now();
        frame(index).map(|()| start.elapsed())
    })
}

/// The median milliseconds of each of `count` kinds of frame that time themselves.
fn median_of(count: usize, mut frame: impl FnMut(usize) -> Result<Duration>) -> Result<Vec<f64>> {
    let mut times = vec![Vec::new(); count];
    // In turns, so that a change in the machine's load falls on all alike. Round 0 warms up.
    for round in 0..=ROUNDS {
        for (index, times) in times.iter_mut().enumerate() {
            let turn = Instant::now();
            while turn.elapsed() < TURN {
                let time = frame(index)?;
                times.extend((round > 0).then_some(time));
            }
        }
    }
    let median = |times: &mut Vec<Duration>| {
        times.sort();
        times[times.len() / 2].as_secs_f64() * 1e3
    };
    Ok(times.iter_mut().map(median).collect())
}

/// How far an image is from the reference in blocks of 8x8 pixels, which forgives a
/// peer its own choice of edge pixels: 0 is the same, and 1 is as far as a blank image.
fn mean_error(expected: &[u32], actual: &[u32], width: usize) -> f64 {
    let blocks = |pixels: &[u32]| {
        let mut sums = vec![0i64; 3 * pixels.len().div_ceil(64)];
        for (at, pixel) in pixels.iter().enumerate() {
            let block = at / width / 8 * (width / 8) + at % width / 8;
            sums[3 * block..][..3]
                .iter_mut()
                .zip(pixel.to_le_bytes())
                .for_each(|(sum, it)| *sum += i64::from(it));
        }
        sums
    };
    let (expected, actual) = (blocks(expected), blocks(actual));
    let distance: i64 = expected.iter().zip(&actual).map(|(one, other)| (one - other).abs()).sum();
    distance as f64 / expected.iter().sum::<i64>() as f64
}
