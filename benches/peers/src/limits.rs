//! Our closest scenes, each beside its fastest peer and beside its limit: the time to read the
//! ellipses and store their pixels, with all else known beforehand.

use std::hint::black_box;
use std::ops::Range;
use std::time::Instant;

use ellipsograph::{Backend, Canvas, Ellipse, Mode, Renderer};
use fearless_simd::{Level, dispatch};
use rayon::prelude::*;

use crate::gpu::{Gpu, Ours, Recorder};
use crate::{Result, SIZE, Scene, check, cpu, median_ms, median_of};

const WIDTH: usize = SIZE.0 as usize;
/// A band's pixels can be numbered in 16 bits, and fit a core's cache.
const BAND_PIXELS: usize = 32 * WIDTH;
/// The pixels of a shorter run are listed one by one.
const LONG_RUN: usize = 8;

pub fn run() -> Result<()> {
    println!("\n| Scene | Ours, ms | Peer | Times faster | Limit, ms | Times the limit |");
    println!("|---|--:|---|--:|--:|--:|");
    for (name, scene, is_smooth, peer) in [
        ("specks", Scene::Specks, false, "imageproc"),
        ("rings", Scene::Rings, false, "imageproc"),
        ("smooth rings", Scene::Rings, true, "vello_cpu"),
        ("smooth haze", Scene::Haze, true, "vello_cpu"),
        ("smooth tilted", Scene::Tilted, true, "vello_cpu"),
    ] {
        let canvas = Canvas::new(SIZE.0, SIZE.1)?.with_antialiasing(is_smooth);
        print_row(name, peer, time_frames(scene, &canvas, peer)?);
    }
    print_row("tilted, host time", "our `cpu` frame", time_host(Scene::Tilted)?);
    Ok(())
}

fn print_row(scene: &str, peer: &str, [ours, theirs, limit]: [f64; 3]) {
    let (lead, excess) = (theirs / ours, ours / limit);
    println!("| {scene} | {ours:.2} | {peer} | {lead:.2} | {limit:.2} | {excess:.1} |");
}

/// The milliseconds of our frame, of the peer's in its best setting, and of the limit.
fn time_frames(scene: Scene, canvas: &Canvas, peer: &str) -> Result<[f64; 3]> {
    let ellipses = scene.ellipses(scene.count(), SIZE);
    let mut contenders = vec![cpu::ours(*canvas)?];
    contenders.extend(cpu::contenders(*canvas)?.into_iter().filter(|it| it.name().contains(peer)));
    let (bands, expected) = list_pixels(&ellipses, canvas)?;
    let mut pixels = vec![0; expected.len()];
    let ms = median_ms(contenders.len() + 1, |index| match contenders.get_mut(index) {
        Some(contender) => contender.draw(&ellipses),
        None => {
            black_box(ellipses.par_iter().map(|it| it.center().0.to_bits() >> 32).sum::<u64>());
            let bands = pixels.par_chunks_mut(BAND_PIXELS).zip(&bands);
            bands.for_each(|(pixels, band)| dispatch!(Level::new(), _ => band.store(pixels)));
            Ok(())
        }
    })?;
    if pixels != expected {
        return Err("the limit did not store every pixel".into());
    }
    check(&ellipses, canvas, contenders.iter_mut())?;
    let (limit, peers) = ms[1..].split_last().ok_or("no times")?;
    Ok([ms[0], peers.iter().copied().fold(f64::MAX, f64::min), *limit])
}

/// Times the host. Its limit is a copy, since a curve's record is as large as an ellipse.
fn time_host(scene: Scene) -> Result<[f64; 3]> {
    let (canvas, ellipses) = (Canvas::new(SIZE.0, SIZE.1)?, scene.ellipses(scene.count(), SIZE));
    let gpu = Gpu::open()?;
    let (mut ours, mut on_cpu) = (Ours::new(&gpu, canvas)?, cpu::ours(canvas)?);
    let mut records = ellipses.clone();
    let ms = median_of(3, |index| {
        let (start, mut commands) = (Instant::now(), None);
        match index {
            0 => commands = Some(ours.record(&ellipses)?),
            1 => on_cpu.draw(&ellipses)?,
            _ => (black_box(&mut records).par_chunks_mut(1024).zip(ellipses.par_chunks(1024)))
                .for_each(|(to, from)| to.copy_from_slice(from)),
        }
        let time = start.elapsed();
        commands.map_or(Ok(()), |commands| gpu.run(commands)).map(|()| time)
    })?;
    Ok([ms[0], ms[1], ms[2]])
}

/// The pixels that a scene lights in one band.
#[derive(Clone, Default)]
struct Band {
    /// For each ellipse its colour, and how many of `singles` and of `runs` are its own.
    pieces: Vec<(u32, u16, u16)>,
    singles: Vec<u16>,
    runs: Vec<Range<u16>>,
}

impl Band {
    fn add(&mut self, color: u32, runs: &[Range<usize>]) {
        let before = (self.singles.len(), self.runs.len());
        for run in runs {
            let start = (run.start % BAND_PIXELS) as u16;
            let pixels = start..start + run.len() as u16;
            if run.len() < LONG_RUN { self.singles.extend(pixels) } else { self.runs.push(pixels) }
        }
        let (singles, runs) = (self.singles.len() - before.0, self.runs.len() - before.1);
        self.pieces.push((color, singles as u16, runs as u16));
    }

    #[inline(always)]
    fn store(&self, pixels: &mut [u32]) {
        pixels.fill(0);
        let (mut singles, mut runs) = (&self.singles[..], &self.runs[..]);
        for &(color, single_count, run_count) in &self.pieces {
            for &at in singles.split_off(..usize::from(single_count)).unwrap_or_default() {
                pixels[usize::from(at)] = color;
            }
            for run in runs.split_off(..usize::from(run_count)).unwrap_or_default() {
                let run = &mut pixels[run.start.into()..run.end.into()];
                // The last store overlaps the others, so that no pixel is stored alone.
                for vector in run.as_chunks_mut::<LONG_RUN>().0 {
                    *vector = [color; LONG_RUN];
                }
                run.last_chunk_mut::<LONG_RUN>().into_iter().for_each(|it| it.fill(color));
            }
        }
    }
}

/// The bands, and the picture that storing them must give. In a plain frame, an ellipse is left
/// out of a band in which it is wholly hidden.
fn list_pixels(ellipses: &[Ellipse], canvas: &Canvas) -> Result<(Vec<Band>, Vec<u32>)> {
    let mut renderer = Renderer::new(Backend::Cpu)?;
    let labels = renderer.render(ellipses, &canvas.with_mode(Mode::Label))?.into_pixels();
    let mut picture = vec![0; labels.len()];
    let mut bands = vec![Band::default(); labels.len().div_ceil(BAND_PIXELS)];
    for (ellipse, label) in ellipses.iter().zip(1..) {
        let (runs, color) = (lit_runs(ellipse, canvas, &mut renderer)?, ellipse.color().to_pixel());
        runs.iter().for_each(|run| picture[run.clone()].fill(color));
        for runs in runs.chunk_by(|one, next| one.start / BAND_PIXELS == next.start / BAND_PIXELS) {
            if canvas.is_antialiased() || runs.iter().any(|it| labels[it.clone()].contains(&label))
            {
                bands[runs[0].start / BAND_PIXELS].add(color, runs);
            }
        }
    }
    Ok((bands, picture))
}

/// As indices of the canvas's pixels, in order.
fn lit_runs(
    ellipse: &Ellipse,
    canvas: &Canvas,
    renderer: &mut Renderer,
) -> Result<Vec<Range<usize>>> {
    if !canvas.is_antialiased() {
        let index = |x: u32, y: u32| y as usize * WIDTH + x as usize;
        let runs = ellipse.runs(canvas)?;
        return Ok(runs.map(|run| index(run.x.start, run.y)..index(run.x.end, run.y)).collect());
    }
    let ((x, y), (rx, ry)) = (ellipse.center(), ellipse.radii());
    let reach = rx.max(ry) + 2.0;
    let [columns, rows] = [(x, SIZE.0), (y, SIZE.1)].map(|(centre, side)| {
        (centre - reach) as usize..((centre + reach) as usize).min(side as usize)
    });
    let moved = ellipse.with_center(x - columns.start as f64, y - rows.start as f64);
    let window = Canvas::new(columns.len() as u32, rows.len() as u32)?.with_mode(Mode::Coverage);
    let samples = renderer.render(&[moved], &window)?.into_pixels();
    let mut runs = Vec::new();
    for (row, samples) in rows.zip(samples.chunks(columns.len())) {
        let mut at = row * WIDTH + columns.start;
        for alike in samples.chunk_by(|one, next| (*one == 0) == (*next == 0)) {
            runs.extend((alike[0] != 0).then_some(at..at + alike.len()));
            at += alike.len();
        }
    }
    Ok(runs)
}
