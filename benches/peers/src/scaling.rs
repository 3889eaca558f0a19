//! How our own time grows with the ellipses, the pixels and the radius.

use std::rc::Rc;

use ellipsograph::{Backend, Canvas, Ellipse, Mode, Paint, Renderer};

use crate::{Result, SIZE, Scene, cpu, gpu, median_ms};

/// √10 times each side of [`SIZE`].
const TEN_TIMES: (u32, u32) = (6072, 3415);

type Load = (Vec<Ellipse>, (u32, u32));

pub fn run() -> Result<()> {
    let device = gpu::Gpu::open()?;
    println!("\n| Change | `cpu` ms | Ratio | `gpu` ms | Ratio |\n|---|--:|--:|--:|--:|");
    let row = |name: &str, loads: [Load; 2]| -> Result<()> {
        let mut contenders = Vec::new();
        for (_, (width, height)) in &loads {
            let canvas = Canvas::new(*width, *height)?;
            contenders.extend([cpu::ours(canvas)?, Box::new(gpu::Ours::new(&device, canvas)?)]);
        }
        let ms = median_ms(4, |index| contenders[index].draw(&loads[index / 2].0))?;
        print_row(name, &ms);
        Ok(())
    };
    for (name, scene) in Scene::ALL.into_iter().take(5) {
        let load = |times: usize, size| (scene.ellipses(times * scene.count(), size), size);
        row(&format!("{name}, ten times the ellipses"), [load(1, SIZE), load(10, SIZE)])?;
        row(&format!("{name}, ten times the pixels"), [load(1, SIZE), load(1, TEN_TIMES)])?;
    }
    for (name, paint) in [("outlines", Paint::Outline), ("fills", Paint::Fill)] {
        row(
            &format!("{name} across the canvas, radius 2,000 to 200,000"),
            [2e3, 2e5].map(|it| (arcs(it, paint), SIZE)),
        )?;
    }
    windows(&device)
}

/// A window in the middle of prepared scenes of 100,000 and of 10 million cells, at one density.
fn windows(device: &Rc<gpu::Gpu>) -> Result<()> {
    let mut loads = Vec::new();
    for (count, side) in [(100_000, 6000), (10_000_000, 60_000)] {
        let scene = ellipsograph::Scene::new(Scene::Cells.ellipses(count, (side, side)))?;
        let middle = i64::from(side) / 2;
        loads.push((
            scene,
            Canvas::new(SIZE.0, SIZE.1)?.with_mode(Mode::Label).with_origin(middle, middle),
        ));
    }
    let (mut on_cpu, mut on_gpu) =
        (Renderer::new(Backend::Cpu)?, gpu::Ours::new(device, loads[0].1)?);
    let mut pixels = vec![0; SIZE.0 as usize * SIZE.1 as usize];
    let ms = median_ms(4, |index| {
        let (scene, canvas) = &loads[index / 2];
        match index % 2 {
            0 => Ok(on_cpu.render_scene_into(scene, canvas, &mut pixels)?),
            _ => on_gpu.draw_scene(scene, canvas),
        }
    })?;
    print_row("a window of a prepared scene, a hundred times the cells", &ms);
    Ok(())
}

/// The times are those of the `cpu` and the `gpu` back end before the change, and after it.
fn print_row(name: &str, ms: &[f64]) {
    let cell = |from: f64, to: f64| format!("{from:.1} to {to:.1} | {:.1}", to / from);
    println!("| {name} | {} | {} |", cell(ms[0], ms[2]), cell(ms[1], ms[3]));
}

/// A thousand ellipses that cross the middle of the canvas in every direction.
fn arcs(radius: f64, paint: Paint) -> Vec<Ellipse> {
    let arc = |index: u32| {
        let degrees = f64::from(index) * 137.5;
        let (sin, cos) = degrees.to_radians().sin_cos();
        Ellipse::new(960.0 - radius * cos, 540.0 - radius * sin, radius, 0.9 * radius)
            .with_angle(degrees)
            .with_paint(paint)
    };
    (0..1000).map(arc).collect()
}
