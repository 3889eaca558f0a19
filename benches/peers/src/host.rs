//! Host time: a frame on an infinitely fast GPU, from ellipses to a finished command buffer.

use std::time::Instant;

use ellipsograph::Canvas;

use crate::gpu::{Gpu, Ours, Quads, Recorder};
use crate::{Result, Scene, cpu, median_of};

pub fn run(scenes: &[(&str, Scene)], is_smooth: bool) -> Result<()> {
    let gpu = Gpu::open()?;
    println!("\n| Scene | Host ms | Whole `cpu` frame, ms | `cpu` / host | The quads' host ms |");
    println!("|---|--:|--:|--:|--:|");
    for &(name, scene) in scenes {
        let (size, ellipses) = (scene.size(), scene.ellipses(scene.count(), scene.size()));
        let canvas =
            Canvas::new(size.0, size.1)?.with_mode(scene.mode()).with_antialiasing(is_smooth);
        let mut on_cpu = cpu::ours(canvas)?;
        let mut recorders: [Box<dyn Recorder>; 2] =
            [Box::new(Ours::new(&gpu, canvas)?), Box::new(Quads::new(gpu.clone(), canvas))];
        let ms = median_of(3, |index| {
            let start = Instant::now();
            let Some(recorder) = recorders.get_mut(index) else {
                return on_cpu.draw(&ellipses).map(|()| start.elapsed());
            };
            let commands = recorder.record(&ellipses)?;
            let time = start.elapsed();
            gpu.run(commands).map(|()| time)
        })?;
        println!("| {name} | {:.2} | {:.1} | {:.1} | {:.2} |", ms[0], ms[2], ms[2] / ms[0], ms[1]);
    }
    Ok(())
}
