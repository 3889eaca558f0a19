//! What the tests share.

pub mod brute_force;
#[cfg(feature = "gpu")]
pub mod gpu;
pub mod random;

use std::path::{Path, PathBuf};

use ellipsograph::{Backend, Canvas, Color, Ellipse, Image, Mode, Renderer};

pub const MODES: [Mode; 3] = [Mode::Color, Mode::Label, Mode::Count];

/// The two kinds of canvas that count samples.
pub fn sampled(width: u32, height: u32) -> [Canvas; 2] {
    let smooth = canvas(width, height, Mode::Color).with_antialiasing(true);
    [smooth.with_background(Color::rgba(9, 80, 200, 130)), canvas(width, height, Mode::Coverage)]
}

pub fn reference(ellipses: &[Ellipse], canvas: &Canvas) -> Image {
    Renderer::new(Backend::Reference).unwrap().render(ellipses, canvas).unwrap()
}

/// The `cpu` back end, and the `gpu` back end on every adapter.
pub fn tuned_renderers() -> Vec<Renderer> {
    let cpu = [Renderer::new(Backend::Cpu).unwrap()].into_iter();
    #[cfg(feature = "gpu")]
    let cpu = cpu.chain(gpu::renderers_with(&wgpu::Limits::downlevel_defaults()));
    cpu.collect()
}

pub fn canvas(width: u32, height: u32, mode: Mode) -> Canvas {
    Canvas::new(width, height).unwrap().with_mode(mode)
}

/// Checks each of `renderers` against the reference, and returns the reference's image.
#[track_caller]
pub fn agreed_by(
    renderers: &mut [Renderer],
    name: &str,
    ellipses: &[Ellipse],
    canvas: &Canvas,
) -> Image {
    let expected = reference(ellipses, canvas);
    for renderer in renderers {
        let actual = renderer.render(ellipses, canvas).unwrap();
        assert_same(&format!("{name} on {renderer:?}"), canvas, expected.pixels(), actual.pixels());
    }
    expected
}

/// The image that every back end draws.
#[track_caller]
pub fn agreed(name: &str, ellipses: &[Ellipse], canvas: &Canvas) -> Image {
    agreed_by(&mut tuned_renderers(), name, ellipses, canvas)
}

/// Fails at the first differing pixel, with both images saved.
#[track_caller]
pub fn assert_same(name: &str, canvas: &Canvas, expected: &[u32], actual: &[u32]) {
    assert_eq!(expected.len(), actual.len(), "{name}");
    let Some(at) = expected.iter().zip(actual).position(|(left, right)| left != right) else {
        return;
    };
    let width = canvas.width() as usize;
    panic!(
        "{name}: pixel ({}, {}) is {:#x}, not {:#x}; see {} and {}",
        at % width,
        at / width,
        actual[at],
        expected[at],
        save(name, "expected", canvas, expected).display(),
        save(name, "actual", canvas, actual).display(),
    );
}

fn save(name: &str, role: &str, canvas: &Canvas, pixels: &[u32]) -> PathBuf {
    let name: String = name.chars().filter(char::is_ascii_alphanumeric).take(120).collect();
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{name}.{role}.png"));
    let visible = |&pixel: &u32| match canvas.mode() {
        Mode::Color => Color::from_pixel(pixel).to_rgba(),
        _ => (pixel.wrapping_mul(0x9e37_79b1) | 0xff00_0000).to_le_bytes(),
    };
    let file = std::fs::File::create(&path).unwrap();
    let mut encoder = png::Encoder::new(file, canvas.width(), canvas.height());
    encoder.set_color(png::ColorType::Rgba);
    let bytes: Vec<u8> = pixels.iter().flat_map(visible).collect();
    encoder.write_header().unwrap().write_image_data(&bytes).unwrap();
    path
}
