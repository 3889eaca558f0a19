//! Scenes that could cost far more than their parts, each beside what it should be near.

use ellipsograph::{Backend, Canvas, Color, Ellipse, Paint, Renderer};

use crate::gpu::{Gpu, Ours};
use crate::scenes::{SIZE, Scene};
use crate::{Contender, Result, cpu, median_ms};

pub fn run() -> Result<()> {
    let (gpu, canvas) = (Gpu::open()?, Canvas::new(SIZE.0, SIZE.1)?);
    println!("\n| Scene | Ms | Measured against | Ms | Ratio |\n|---|--:|---|--:|--:|");
    let row = |scene: &str, against: &str, ms: Vec<f64>| {
        println!("| {scene} | {:.3} | {against} | {:.3} | {:.2} |", ms[0], ms[1], ms[0] / ms[1])
    };

    let (specks, mut on_cpu) = (
        [Scene::Mixed, Scene::Specks].map(|scene| scene.ellipses(scene.count(), SIZE)),
        cpu::ours(canvas)?,
    );
    row("mixed, `cpu`", "specks", median_ms(2, |index| on_cpu.draw(&specks[index]))?);

    let (square, needles) = (Canvas::new(1024, 1024)?, needles());
    let mut looks = [Ours::new(&gpu, square.with_antialiasing(true))?, Ours::new(&gpu, square)?];
    row(
        "200 needles of radius 262,144, smooth, `gpu`",
        "the same, plain",
        median_ms(2, |index| looks[index].draw(&needles))?,
    );

    let (small, mut renderer) = (Canvas::new(256, 256)?, Renderer::new(Backend::Cpu)?);
    let cells = Scene::Cells.ellipses(20, (256, 256));
    let image = renderer.render(&cells, &small)?;
    let convert_or_draw = |index| {
        let length = if index == 0 {
            image.to_rgba8().map_or(0, |bytes| bytes.len())
        } else {
            renderer.render(&cells, &small)?.pixels().len()
        };
        if length == 0 { Err("there are no pixels".into()) } else { Ok(()) }
    };
    row("`to_rgba8` of 20 cells on 256x256", "drawing them", median_ms(2, convert_or_draw)?);

    let mut on_gpu = Ours::new(&gpu, canvas)?;
    for (name, alpha) in [("opaque", 255), ("translucent", 64)] {
        let filled = |mote: &Ellipse| {
            mote.with_paint(Paint::Fill).with_color(Color::rgba(255, 99, 0, alpha))
        };
        let spread: Vec<_> = Scene::Motes.ellipses(100_000, SIZE).iter().map(filled).collect();
        let piled: Vec<_> = spread.iter().map(|mote| mote.with_center(100.0, 100.0)).collect();
        let ms = median_ms(2, |index| on_gpu.draw([&piled, &spread][index]))?;
        row(&format!("100,000 {name} motes on one spot, `gpu`"), "the same, spread out", ms);
    }
    Ok(())
}

/// Each crosses the middle of a canvas of 1024x1024, in a direction of its own.
fn needles() -> Vec<Ellipse> {
    let needle = |index: u32| {
        Ellipse::new(512.0, 512.0, Ellipse::MAX_RADIUS, 3.0)
            .with_angle(f64::from(index) * 0.9 + 0.3)
    };
    (0..200).map(needle).collect()
}
