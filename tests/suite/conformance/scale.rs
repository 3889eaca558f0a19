//! Scenes and canvases beyond what a device holds, and devices that fail.

use ellipsograph::{Backend, Color, Ellipse, Error, Mode, Paint, Renderer, wgpu};

use crate::support::{
    MODES, agreed, agreed_by, assert_same, canvas, gpu, random, reference, sampled, tuned_renderers,
};

fn tiny_limits() -> wgpu::Limits {
    wgpu::Limits {
        max_texture_dimension_2d: 50,
        max_storage_buffer_binding_size: 16 << 10,
        max_buffer_size: 16 << 10,
        ..wgpu::Limits::downlevel_defaults()
    }
}

#[test]
fn every_seam_between_tiles_and_batches_is_invisible() {
    let mut renderers = gpu::renderers_with(&tiny_limits());
    for mode in MODES {
        let canvas = canvas(173, 131, mode).with_origin(-9, 4);
        let mut scene = random::scene(11, 700, 45.0, &canvas);
        scene.extend((0..3000).map(|index| {
            Ellipse::circle((index % 170).into(), (index % 131).into(), (index % 7 / 6 * 40).into())
        }));
        agreed_by(&mut renderers, "tiny limits", &scene, &canvas);
        let thin =
            |it: &Ellipse| it.with_paint(Paint::Outline).with_width(1).with_color(Color::WHITE);
        agreed_by(
            &mut renderers,
            "tiny limits, hairlines",
            &scene.iter().rev().map(thin).collect::<Vec<_>>(),
            &canvas,
        );
    }
}

#[test]
fn seams_are_invisible_with_samples_too() {
    let mut renderers = gpu::renderers_with(&tiny_limits());
    for canvas in sampled(173, 131) {
        let canvas = canvas.with_origin(-9, 4);
        agreed_by(&mut renderers, "tiny limits", &random::scene(11, 300, 45.0, &canvas), &canvas);
    }
}

#[test]
fn a_canvas_200_000_pixels_wide() {
    let renderers = &mut tuned_renderers();
    for mode in MODES {
        let canvas = canvas(200_000, 24, mode);
        let mut scene = random::scene(2, 3000, 12.0, &canvas);
        scene.push(Ellipse::new(1e5, 12.0, 99_990.5, 9.0).with_angle(0.002).with_width(2));
        agreed_by(renderers, "wide", &scene, &canvas);
    }
}

#[test]
fn a_canvas_200_000_pixels_tall() {
    let canvas = canvas(24, 200_000, Mode::Label);
    let mut scene = random::scene(2, 3000, 12.0, &canvas);
    scene.push(Ellipse::new(12.0, 1e5, 9.0, 99_990.0));
    agreed("tall", &scene, &canvas);
}

/// The scene has the longest walks, across a whole crop and back, side by side in one workgroup.
#[test]
fn needles_across_the_widest_region() {
    let limits =
        wgpu::Limits { max_texture_dimension_2d: 4096, ..wgpu::Limits::downlevel_defaults() };
    let mut renderers = gpu::renderers_with(&limits);
    let needle = |index: u32| {
        let (rx, ry) = (f64::from(2040 + index % 3 * 9000), 0.5 + f64::from(index % 16));
        Ellipse::new(2048.3, 16.0 + f64::from(index % 5) / 4.0, rx, ry)
            .with_angle(f64::from(index % 7) * 0.03)
    };
    let scene: Vec<_> = (0..256).map(needle).collect();
    agreed_by(&mut renderers, "needles", &scene, &canvas(4096, 32, Mode::Count));
    agreed_by(&mut renderers, "sampled needles", &scene, &canvas(4096, 32, Mode::Coverage));
    agreed_by(&mut renderers, "opaque needles", &scene[..12], &canvas(4096, 32, Mode::Label));
}

#[test]
fn a_pile_of_150_000_on_one_spot() {
    let renderers = &mut tuned_renderers();
    let disc = |index: u32| {
        let [red, green, ..] = index.wrapping_mul(0x9e37_79b1).to_be_bytes();
        // The earliest are the largest, so that the first layers show too.
        Ellipse::circle(20.0, 20.0, 9.0 - f64::from(index) / 25_000.0)
            .with_paint(Paint::Fill)
            .with_color(Color::rgba(red, green, 40, 3))
    };
    let scene: Vec<_> = (0..150_000).map(disc).collect();
    for mode in MODES {
        let image = agreed_by(renderers, "pile", &scene, &canvas(40, 40, mode));
        assert!(mode == Mode::Color || image.pixel(20, 20) == Some(150_000));
    }
    for canvas in sampled(40, 40) {
        agreed_by(renderers, "sampled pile", &scene[..40_000], &canvas);
    }
    let outlines = vec![Ellipse::circle(20.0, 20.0, 5.0); 150_000];
    assert_eq!(
        agreed_by(renderers, "outlines", &outlines, &canvas(40, 40, Mode::Label)).pixel(25, 20),
        Some(150_000)
    );
}

#[test]
fn a_lost_device_is_an_error() {
    let canvas = canvas(64, 64, Mode::Color);
    let scene = random::scene(1, 50, 10.0, &canvas);
    for frames_before in 0..2 {
        for (device, queue) in gpu::devices() {
            let mut renderer = Renderer::on_device(&device, &queue).unwrap();
            (0..frames_before).for_each(|_| drop(renderer.render(&scene, &canvas).unwrap()));
            device.destroy();
            for scene in [&scene[..], &[]] {
                assert!(matches!(renderer.render(scene, &canvas), Err(Error::Gpu(_))));
                let error = renderer.render(scene, &canvas).unwrap_err();
                assert_eq!(error.gpu_cause(), Some(ellipsograph::GpuCause::Lost), "{error}");
            }
        }
    }
}

/// Whenever the device goes, finished tiles must not be blended a second time.
#[test]
fn with_a_fallback_the_cpu_takes_over_where_the_gpu_stopped() {
    let canvas = canvas(400, 400, Mode::Count);
    let scene = random::scene(1, 500, 30.0, &canvas);
    let expected = reference(&scene, &canvas);
    for delay_ms in [0, 30, 200] {
        for (device, queue) in gpu::devices_with(&tiny_limits()) {
            let mut renderer = Renderer::on_device(&device, &queue).unwrap().with_cpu_fallback();
            std::thread::scope(|scope| {
                scope.spawn(|| {
                    std::thread::sleep(std::time::Duration::from_millis(delay_ms));
                    device.destroy();
                });
                for _ in 0..1000 {
                    let mut pixels = vec![0; 400 * 400];
                    renderer.render_into(&scene, &canvas.keeping_pixels(), &mut pixels).unwrap();
                    assert_same("fallback", &canvas, expected.pixels(), &pixels);
                    if renderer.gpu_failure().is_some() {
                        break;
                    }
                }
            });
            assert!(matches!(renderer.gpu_failure(), Some(Error::Gpu(_))));
            assert_eq!(renderer.backend(), Backend::Cpu);
        }
    }
}
