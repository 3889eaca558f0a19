//! The rasterizer inside someone else's wgpu program.

use ellipsograph::gpu::Rasterizer;
use ellipsograph::{Color, Ellipse, Error, Mode, wgpu};

use crate::support::{assert_same, canvas, gpu, random, reference, sampled};

#[test]
fn several_draws_share_one_encoder() {
    for (device, queue) in gpu::devices() {
        let mut rasterizer = Rasterizer::new(&device, &queue).unwrap();
        let mut encoder = device.create_command_encoder(&Default::default());
        let draws =
            [(90, Mode::Color), (200, Mode::Label), (70, Mode::Color)].map(|(side, mode)| {
                let canvas = canvas(side, side, mode);
                let scene = random::scene(side.into(), 200, 15.0, &canvas);
                let texture = rasterizer.create_texture(&canvas).unwrap();
                rasterizer.record(&mut encoder, &scene[..100], &canvas, &texture).unwrap();
                (canvas, scene, texture)
            });
        let (canvas, scene, texture) = &draws[0];
        rasterizer.record(&mut encoder, &scene[100..], &canvas.keeping_pixels(), texture).unwrap();
        queue.submit([encoder.finish()]);

        for ((canvas, scene, texture), count) in draws.iter().zip([200, 100, 100]) {
            let pixels = rasterizer.read_texture(texture).unwrap();
            assert_same(
                "shared encoder",
                canvas,
                reference(&scene[..count], canvas).pixels(),
                &pixels,
            );
        }
    }
}

#[test]
fn a_texture_larger_than_a_buffer_is_drawn_in_regions() {
    let limits = wgpu::Limits {
        max_storage_buffer_binding_size: 1 << 16,
        ..wgpu::Limits::downlevel_defaults()
    };
    for (device, queue) in gpu::devices_with(&limits) {
        let canvas = canvas(300, 270, Mode::Color);
        let scene = random::scene(5, 400, 50.0, &canvas);
        let mut rasterizer = Rasterizer::new(&device, &queue).unwrap();
        let texture = rasterizer.create_texture(&canvas).unwrap();
        rasterizer.submit(&scene[..300], &canvas, &texture).unwrap();
        rasterizer.submit(&scene[300..], &canvas.keeping_pixels(), &texture).unwrap();
        let pixels = rasterizer.read_texture(&texture).unwrap();
        assert_same("regions", &canvas, reference(&scene, &canvas).pixels(), &pixels);
    }
}

/// Opaque outlines that overlap, classic and rotated in turns: few enough to be stored directly.
fn few_outlines(count: u8) -> Vec<Ellipse> {
    let outline = |index: u8| {
        Ellipse::new(f64::from(index) * 9.0, 150.0, 40.0, f64::from(index) * 2.0)
            .with_angle(f64::from(index % 2) * 25.0)
            .with_color(Color::rgb(index, 200, 255 - index))
    };
    (0..count).map(outline).collect()
}

#[test]
fn few_outlines_change_only_their_canvas_in_any_target() {
    const EARLIER: u32 = 0x1234_5678;
    let plain = wgpu::TextureUsages::STORAGE_BINDING
        | wgpu::TextureUsages::COPY_SRC
        | wgpu::TextureUsages::COPY_DST;
    let attachment = plain | wgpu::TextureUsages::RENDER_ATTACHMENT;
    let scene = few_outlines(40);
    for (device, queue) in gpu::devices() {
        let mut rasterizer = Rasterizer::new(&device, &queue).unwrap();
        for (usage, side) in [(attachment, 301), (plain, 301), (attachment, 310)] {
            for mode in [Mode::Color, Mode::Label] {
                let size = wgpu::Extent3d { width: side, height: side, depth_or_array_layers: 1 };
                let texture = device.create_texture(&wgpu::TextureDescriptor {
                    label: None,
                    size,
                    mip_level_count: 1,
                    sample_count: 1,
                    dimension: wgpu::TextureDimension::D2,
                    format: ellipsograph::gpu::texture_format(mode),
                    usage,
                    view_formats: &[],
                    texture_binding_view_dimension: None,
                });
                let rows = wgpu::TexelCopyBufferLayout {
                    bytes_per_row: Some(4 * side),
                    ..Default::default()
                };
                let side = side as usize;
                let bytes = EARLIER.to_le_bytes().repeat(side * side);
                queue.write_texture(texture.as_image_copy(), &bytes, rows, size);

                let canvas = canvas(301, 301, mode).with_background(Color::rgba(9, 80, 200, 130));
                rasterizer.submit(&scene, &canvas, &texture).unwrap();
                let mut expected = vec![EARLIER; side * side];
                for (row, drawn) in
                    expected.chunks_mut(side).zip(reference(&scene, &canvas).pixels().chunks(301))
                {
                    row[..301].copy_from_slice(drawn);
                }
                let pixels = rasterizer.read_texture(&texture).unwrap();
                assert!(pixels == expected, "{usage:?}, {side} pixels a side, {mode}");
            }
        }
    }
}

#[test]
fn few_outlines_go_over_those_of_an_earlier_draw_in_the_same_encoder() {
    let (first, canvas) = (few_outlines(12), canvas(301, 301, Mode::Color));
    let second: Vec<_> = first.iter().map(|outline| outline.with_color(Color::WHITE)).collect();
    let expected = reference(&[&first[..], &second[6..]].concat(), &canvas);
    for (device, queue) in gpu::devices() {
        let mut rasterizer = Rasterizer::new(&device, &queue).unwrap();
        let texture = rasterizer.create_texture(&canvas).unwrap();
        let mut encoder = device.create_command_encoder(&Default::default());
        rasterizer.record(&mut encoder, &first, &canvas, &texture).unwrap();
        rasterizer.record(&mut encoder, &second[6..], &canvas.keeping_pixels(), &texture).unwrap();
        queue.submit([encoder.finish()]);
        assert_same(
            "two draws",
            &canvas,
            expected.pixels(),
            &rasterizer.read_texture(&texture).unwrap(),
        );
    }
}

/// A render pass takes its colour as floats.
#[test]
fn every_byte_of_a_background_survives_a_clear() {
    for (device, queue) in gpu::devices() {
        let mut rasterizer = Rasterizer::new(&device, &queue).unwrap();
        let texture = rasterizer.create_texture(&canvas(2, 1, Mode::Color)).unwrap();
        for byte in 0..=255 {
            for color in [Color::rgb(byte, !byte, byte ^ 0x55), Color::rgba(255, 99, 0, byte)] {
                let canvas = canvas(2, 1, Mode::Color).with_background(color);
                rasterizer.submit(&[], &canvas, &texture).unwrap();
                assert_eq!(rasterizer.read_texture(&texture).unwrap(), [color.to_pixel(); 2]);
            }
        }
    }
}

#[test]
fn few_outlines_move_little_more_than_the_clear() {
    let (canvas, scene) = (canvas(2000, 1000, Mode::Color), few_outlines(20));
    let texture_bytes = 4 * 2000 * 1000;
    for (device, queue) in gpu::devices() {
        let mut rasterizer = Rasterizer::new(&device, &queue).unwrap();
        let texture = rasterizer.create_texture(&canvas).unwrap();
        let mut moved = |canvas| rasterizer.profile(&scene, &canvas, &texture).unwrap().moved_bytes;
        let over_kept_pixels = moved(canvas.keeping_pixels());
        assert!(over_kept_pixels < texture_bytes / 10, "{over_kept_pixels}");
        assert_eq!(moved(canvas), texture_bytes + over_kept_pixels);
    }
}

#[test]
fn an_unsuitable_target_is_an_error_and_the_encoder_stays_usable() {
    for (device, queue) in gpu::devices() {
        let mut rasterizer = Rasterizer::new(&device, &queue).unwrap();
        let mut encoder = device.create_command_encoder(&Default::default());
        let small = canvas(8, 8, Mode::Count);
        let texture = rasterizer.create_texture(&small).unwrap();
        for unsuited in [canvas(9, 8, Mode::Count), canvas(8, 8, Mode::Color)] {
            assert!(matches!(
                rasterizer.record(&mut encoder, &[], &unsuited, &texture),
                Err(Error::Target(_))
            ));
        }
        assert!(matches!(
            rasterizer.create_texture(&canvas(2049, 1, Mode::Color)),
            Err(Error::Target(_))
        ));

        rasterizer
            .record(&mut encoder, &[Ellipse::circle(4.0, 4.0, 1.0)], &small, &texture)
            .unwrap();
        queue.submit([encoder.finish()]);
        assert_eq!(rasterizer.read_texture(&texture).unwrap().iter().sum::<u32>(), 4);
    }
}

#[test]
fn a_destroyed_texture_is_an_error() {
    for (device, queue) in gpu::devices() {
        let (mut rasterizer, canvas) =
            (Rasterizer::new(&device, &queue).unwrap(), canvas(8, 8, Mode::Color));
        let texture = rasterizer.create_texture(&canvas).unwrap();
        texture.destroy();
        assert!(matches!(rasterizer.submit(&[], &canvas, &texture), Err(Error::Gpu(_))));
        assert!(matches!(rasterizer.read_texture(&texture), Err(Error::Gpu(_))));
    }
}

#[test]
fn a_device_with_too_low_limits_is_refused() {
    let limits = wgpu::Limits {
        max_storage_buffer_binding_size: 1 << 12,
        ..wgpu::Limits::downlevel_defaults()
    };
    for (device, queue) in gpu::devices_with(&limits) {
        assert!(matches!(Rasterizer::new(&device, &queue), Err(Error::Gpu(_))));
        let cause = Rasterizer::new(&device, &queue).unwrap_err().gpu_cause();
        assert_eq!(cause, Some(ellipsograph::GpuCause::TooSmall));
    }
}

#[test]
fn a_record_has_one_size_whatever_the_ellipse_s() {
    for (device, queue) in gpu::devices() {
        let (mut rasterizer, canvas) =
            (Rasterizer::new(&device, &queue).unwrap(), canvas(600, 600, Mode::Color));
        let texture = rasterizer.create_texture(&canvas).unwrap();
        let mut bytes = |ellipse: Ellipse| {
            let [few, more] = [10, 110]
                .map(|count| rasterizer.profile(&vec![ellipse; count], &canvas, &texture).unwrap());
            assert_eq!((more.batches, more.stages.len()), (1, 0));
            (more.uploaded_bytes - few.uploaded_bytes) / 100
        };
        for radius in [3.0, 500.0] {
            let classic = Ellipse::new(300.0, 300.0, radius, 2.0);
            assert_eq!(bytes(classic), 16);
            assert_eq!(bytes(classic.with_angle(30.0)), 64);
            assert_eq!(bytes(classic.with_width(2)), 2 * 64);
        }
        assert_eq!(bytes(Ellipse::circle(-2e5, 0.0, 2.001e5)), 64);
    }
}

/// Staging buffers come back while later frames are being recorded.
#[test]
fn frames_in_flight_do_not_disturb_each_other() {
    for (device, queue) in gpu::devices() {
        let (mut rasterizer, canvas) =
            (Rasterizer::new(&device, &queue).unwrap(), canvas(80, 80, Mode::Count));
        let frames: Vec<_> = (0..40)
            .map(|seed| {
                let scene = random::scene(seed, 50 + 37 * (seed as usize % 7), 12.0, &canvas);
                let texture = rasterizer.create_texture(&canvas).unwrap();
                let mut dropped = device.create_command_encoder(&Default::default());
                rasterizer.record(&mut dropped, &scene[..9], &canvas, &texture).unwrap();
                rasterizer.submit(&scene, &canvas, &texture).unwrap();
                (scene, texture)
            })
            .collect();
        for (scene, texture) in frames {
            let pixels = rasterizer.read_texture(&texture).unwrap();
            assert_same("in flight", &canvas, reference(&scene, &canvas).pixels(), &pixels);
        }
    }
}

/// A profile fails if a stage takes more of a buffer than the host has bounded it to.
#[test]
fn awkward_scenes_keep_within_their_bounds() {
    for (device, queue) in gpu::devices() {
        let mut rasterizer = Rasterizer::new(&device, &queue).unwrap();
        for canvas in sampled(96, 96).into_iter().chain([canvas(96, 96, Mode::Label)]) {
            let texture = rasterizer.create_texture(&canvas).unwrap();
            for radius in random::RADII {
                let rng = &mut fastrand::Rng::with_seed(radius.to_bits());
                // One at a time, so that no ellipse's slack hides another's excess.
                for _ in 0..25 {
                    let whole = random::through_window(rng, radius);
                    let centred = random::geometry(rng, radius, [96.0; 2]);
                    let centred = random::painted(rng, centred);
                    for ellipse in [
                        random::painted(rng, whole),
                        random::part(rng, centred),
                        random::end_in_window(rng, radius),
                    ] {
                        let profile = rasterizer.profile(&[ellipse], &canvas, &texture);
                        assert_eq!(profile.map(|it| it.batches), Ok(1), "{ellipse:?}");
                    }
                }
            }
        }
    }
}

#[test]
fn a_smooth_frame_blends_only_the_blocks_that_it_lights() {
    for (device, queue) in gpu::devices() {
        let (mut rasterizer, [smooth, _]) =
            (Rasterizer::new(&device, &queue).unwrap(), sampled(64, 64));
        let texture = rasterizer.create_texture(&smooth).unwrap();
        // It spans three blocks each way, and leaves out the middle one.
        let ring = Ellipse::circle(13.5, 13.5, 5.0);
        let profile = rasterizer.profile(&[ring], &smooth, &texture).unwrap();
        assert_eq!(profile.blended_pixels, 8 * 16);
        let classic = rasterizer.profile(&[Ellipse::circle(9.0, 9.0, 20.0); 2], &smooth, &texture);
        assert_eq!(profile.uploaded_bytes - classic.unwrap().uploaded_bytes, 128 - 2 * 16);
    }
}

#[test]
fn other_kinds_among_classic_outlines_share_their_batch() {
    let canvas = canvas(500, 500, Mode::Color);
    let others = random::scene(3, 40, 30.0, &canvas);
    let ellipse = |index: usize| match others.get(index / 1500).filter(|_| index % 1500 == 700) {
        Some(other) => *other,
        None => Ellipse::circle((index % 499) as f64, (index % 491) as f64, 2.0),
    };
    let scene: Vec<_> = (0..60_000).map(ellipse).collect();
    let expected = reference(&scene, &canvas);
    for (device, queue) in gpu::devices() {
        let mut rasterizer = Rasterizer::new(&device, &queue).unwrap();
        let texture = rasterizer.create_texture(&canvas).unwrap();
        assert_eq!(rasterizer.profile(&scene, &canvas, &texture).unwrap().batches, 1);
        assert_same(
            "mixed",
            &canvas,
            expected.pixels(),
            &rasterizer.read_texture(&texture).unwrap(),
        );
    }
}

/// Long edges are far more work than the tiles that they reach.
#[test]
fn sampling_counts_towards_the_bound_on_a_submit() {
    for (device, queue) in gpu::devices() {
        let (mut rasterizer, [smooth, _]) =
            (Rasterizer::new(&device, &queue).unwrap(), sampled(2048, 32));
        let texture = rasterizer.create_texture(&smooth).unwrap();
        // Each has 64 tiles and 2,112 masks, so no two chunks of 1,024 fit one batch.
        let needles = vec![Ellipse::new(1024.0, 16.0, 2000.0, 14.5); 3000];
        let mut batches = |canvas| rasterizer.profile(&needles, &canvas, &texture).unwrap().batches;
        assert_eq!([batches(smooth.with_antialiasing(false)), batches(smooth)], [1, 3]);
    }
}

#[test]
fn the_async_forms_draw_the_same_and_can_move_between_threads() {
    fn finish<T>(future: impl Future<Output = Result<T, Error>> + Send) -> T {
        pollster::block_on(future).unwrap()
    }
    let canvas = canvas(70, 50, Mode::Label);
    let scene = random::scene(5, 40, 20.0, &canvas);
    for adapter in gpu::adapters() {
        let (device, queue) = finish(ellipsograph::gpu::open_device_async(adapter));
        let mut renderer = ellipsograph::Renderer::on_device(&device, &queue).unwrap();
        let image = finish(renderer.render_async(&scene, &canvas));
        assert_same("async", &canvas, reference(&scene, &canvas).pixels(), image.pixels());

        let mut rasterizer = Rasterizer::new(&device, &queue).unwrap();
        let texture = rasterizer.create_texture(&canvas).unwrap();
        rasterizer.submit(&scene, &canvas, &texture).unwrap();
        assert_eq!(finish(rasterizer.read_texture_async(&texture)), image.pixels());
    }
}
