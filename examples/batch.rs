//! A headless batch: one renderer, many masks.
//!
//! `cargo run --release --example batch`

use ellipsograph::{Backend, Canvas, Ellipse, Error, Mode, Paint, Renderer};

fn main() -> Result<(), Error> {
    // Opening a GPU is slow next to drawing, so one renderer serves every image.
    let mut renderer = Renderer::new(Backend::Auto)?;
    let canvas = Canvas::new(256, 256)?.with_mode(Mode::Label);
    println!("drawing with {:?}", renderer.backend());

    for hour in 0..8 {
        let cell = |index: u32| {
            let (x, y) = (f64::from(32 + index % 4 * 64), f64::from(32 + index / 4 * 64));
            Ellipse::new(x, y, 10.0 + 2.5 * f64::from(hour), 8.5)
                .with_angle(f64::from(index * 23))
                .with_paint(Paint::Interior)
        };
        let cells: Vec<_> = (0..16).map(cell).collect();
        let mask = renderer.render(&cells, &canvas)?;
        let area = mask.pixels().iter().filter(|&&label| label == 1).count();
        println!("hour {hour}: cell 1 covers {area} pixels");
    }
    Ok(())
}
