//! Writes frames of a simulation to standard output as PNGs, with no display and no GPU:
//!
//! ```sh
//! cargo run --release --example record 300 | ffmpeg -f image2pipe -framerate 30 -i - -pix_fmt yuv420p waves.mp4
//! ```

use std::error::Error;
use std::f64::consts::TAU;
use std::io::{ErrorKind, Write};

use ellipsograph::window::Frame;
use ellipsograph::{Color, Ellipse, Paint, View, Window};

/// Forty pendulums, seen from above. Each swings once more in a minute than the one before it.
fn draw(frame: &mut Frame) {
    let bob = |index: u8| {
        let phase = TAU * f64::from(20 + index) * frame.seconds() / 60.0;
        Ellipse::new(
            28.0 + 15.0 * f64::from(index),
            190.0 - 140.0 * phase.cos(),
            6.0,
            6.0 + 8.0 * phase.sin().abs(),
        )
        .with_paint(Paint::Fill)
        .with_color(Color::rgb(255 - 5 * index, 170, 60 + 5 * index))
    };
    let (bobs, clock) = ((0..40).map(bob).collect::<Vec<_>>(), format!("{:.2} s", frame.seconds()));
    frame.draw(&bobs);
    frame.overlay().text((8.0, 8.0), &clock);
}

fn main() -> Result<(), Box<dyn Error>> {
    let frames: u64 = std::env::args()
        .nth(1)
        .and_then(|frames| frames.parse().ok())
        .ok_or("usage: record FRAMES")?;
    let view = View::new(640, 360)?.with_antialiasing(true);
    let mut window = Window::new("waves").with_view(view).headless(30.0)?;
    let mut output = std::io::stdout().lock();
    for _ in 0..frames {
        let png = window.step(draw)?.encode_png()?;
        match output.write_all(&png).and_then(|()| output.flush()) {
            // The reader has all that it wants.
            Err(error) if error.kind() == ErrorKind::BrokenPipe => break,
            written => written?,
        }
    }
    Ok(())
}
