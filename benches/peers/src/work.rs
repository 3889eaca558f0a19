//! What a frame asks of a GPU, in counts that are the same on any.

use ellipsograph::gpu::Profile;
use ellipsograph::{Backend, Canvas, Ellipse, Mode, Renderer};

use crate::gpu::{Gpu, Ours};
use crate::scenes::{SIZE, Scene};
use crate::{Result, SIZE_4K};

/// The bytes that small frames move, which are largely passes over the whole canvas.
pub fn bytes() -> Result<()> {
    let gpu = Gpu::open()?;
    println!("\n| Scene | Smooth | Canvas | MB moved | Ms by stage |\n|---|---|---|--:|---|");
    for (name, scene) in
        [("sparse", Scene::Sparse), ("chalk", Scene::Chalk), ("swarm", Scene::Swarm)]
    {
        for (is_smooth, size) in [false, true]
            .into_iter()
            .flat_map(|is_smooth| [(is_smooth, SIZE), (is_smooth, SIZE_4K)])
        {
            let mut ours =
                Ours::new(&gpu, Canvas::new(size.0, size.1)?.with_antialiasing(is_smooth))?;
            let profile = profile(&mut ours, &scene.ellipses(scene.count(), size))?;
            println!(
                "| {name} | {is_smooth} | {}x{} | {:.1} | {} |",
                size.0,
                size.1,
                profile.moved_bytes as f64 / 1e6,
                stages(&profile)
            );
        }
    }
    Ok(())
}

/// The first frame compiles the kernels, so this is of the second.
fn profile(ours: &mut Ours, ellipses: &[Ellipse]) -> Result<Profile> {
    ours.profile(ellipses).and_then(|_| ours.profile(ellipses))
}

fn stages(profile: &Profile) -> String {
    let stages =
        profile.stages.iter().map(|(name, time)| format!("{name} {:.1}", time.as_secs_f64() * 1e3));
    stages.collect::<Vec<_>>().join(", ")
}

/// The work of each scene's smooth frame.
pub fn run() -> Result<()> {
    let mut ours = Ours::new(&Gpu::open()?, Canvas::new(SIZE.0, SIZE.1)?.with_antialiasing(true))?;
    println!(
        "\n| Scene | Batches | MB uploaded | MB moved | Million pixels lit | Blended / lit | Ms by stage |"
    );
    println!("|---|--:|--:|--:|--:|--:|---|");
    for (name, scene) in Scene::ALL.into_iter().filter(|(_, scene)| scene.mode() == Mode::Color) {
        let ellipses = scene.ellipses(scene.count(), SIZE);
        let lit = lit_pixels(&ellipses)? as f64;
        let profile = profile(&mut ours, &ellipses)?;
        println!(
            "| {name} | {} | {:.1} | {:.0} | {:.1} | {:.2} | {} |",
            profile.batches,
            profile.uploaded_bytes as f64 / 1e6,
            profile.moved_bytes as f64 / 1e6,
            lit / 1e6,
            profile.blended_pixels as f64 / lit,
            stages(&profile)
        );
    }
    Ok(())
}

/// The pixels of the canvas of which an ellipse covers a sample, summed over the ellipses.
fn lit_pixels(ellipses: &[Ellipse]) -> Result<usize> {
    let mut renderer = Renderer::new(Backend::Cpu)?;
    let count = |ellipse: &Ellipse| {
        let ((x, y), (rx, ry)) = (ellipse.center(), ellipse.radii());
        let reach = rx.max(ry) + 2.0;
        let span =
            |centre: f64, side: u32| (centre - reach) as u32..side.min((centre + reach) as u32);
        let (columns, rows) = (span(x, SIZE.0), span(y, SIZE.1));
        let window = Canvas::new(columns.len() as u32, rows.len() as u32)?
            .with_origin(columns.start.into(), rows.start.into())
            .with_mode(Mode::Coverage);
        Ok(renderer.render(&[*ellipse], &window)?.pixels().iter().filter(|&&it| it > 0).count())
    };
    ellipses.iter().map(count).sum()
}
