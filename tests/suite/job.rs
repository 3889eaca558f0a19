//! The drawing job, and the masks and photos that are drawn through it.

use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};

use ellipsograph::{
    Backend, Canvas, Color, Ellipse, Error, Given, Job, Losses, Mode, Paint, Renderer, Scene,
    Setting,
};

use crate::support::{canvas, random, reference, tuned_renderers};

fn cpu() -> Renderer {
    Renderer::new(Backend::Cpu).unwrap()
}

#[test]
fn every_type_holds_the_reference_s_pixels_across_strips() {
    // Three strips, and so two lanes.
    let labels = canvas(32_768, 150, Mode::Label).with_origin(-7, 9);
    let ellipses = random::scene(1, 3000, 40.0, &labels);
    let scene = Scene::new(ellipses.clone()).unwrap();
    let len = 32_768 * 150;
    let [counts, areas, colors] = [Mode::Count, Mode::Coverage, Mode::Color]
        .map(|mode| labels.with_mode(mode).with_background(Color::TRANSPARENT));
    let expected = [labels, counts, areas, colors].map(|canvas| reference(&ellipses, &canvas));
    for mut renderer in tuned_renderers() {
        for job in [Job::new(&ellipses).unwrap(), Job::of_scene(&scene)] {
            let (mut wide, mut narrow, mut floats, mut bytes) =
                (vec![9u32; len], vec![9i16; len], vec![9.0; len], vec![[9; 4]; len]);
            job.fill(&mut renderer, &labels, &mut wide).unwrap();
            job.fill(&mut renderer, &counts, &mut narrow).unwrap();
            job.fill(&mut renderer, &areas, &mut floats).unwrap();
            job.fill(&mut renderer, &colors, &mut bytes).unwrap();
            assert!(wide == expected[0].pixels(), "{renderer:?}");
            assert!(
                narrow.iter().map(|&count| count as u32).eq(expected[1].pixels().iter().copied())
            );
            assert!(expected[2].pixels().iter().map(|&samples| samples as f32 / 256.0).eq(floats));
            assert!(
                expected[3]
                    .pixels()
                    .iter()
                    .map(|&pixel| Color::from_pixel(pixel).to_rgba())
                    .eq(bytes)
            );
        }
    }
}

#[test]
fn a_mask_is_where_anything_is_counted() {
    let counts = canvas(300, 200, Mode::Count);
    // The CPU adds few ellipses one by one, and draws many as labels.
    for count in [20, 5000] {
        let ellipses: Vec<_> = random::scene(2, count, 25.0, &counts)
            .iter()
            .map(|ellipse| ellipse.with_label(0))
            .collect();
        let image = reference(&ellipses, &counts);
        let expected: Vec<_> =
            image.pixels().iter().map(|&count| if count > 0 { 255 } else { 0 }).collect();
        for mut renderer in tuned_renderers() {
            let smooth = counts.with_mode(Mode::Color).with_antialiasing(true);
            assert!(renderer.render_mask(&ellipses, &smooth).unwrap() == expected, "{renderer:?}");
        }
    }
}

#[test]
fn straight_alpha_is_blended_rightly_and_otherwise_kept() {
    let canvas = canvas(97, 60, Mode::Color).with_antialiasing(true);
    let (ellipses, rng) = (random::scene(3, 12, 20.0, &canvas), &mut fastrand::Rng::with_seed(1));
    let photo: Vec<Color> =
        (0..97 * 60).map(|_| Color::rgba(rng.u8(..), rng.u8(..), rng.u8(..), rng.u8(..))).collect();
    let mut pixels: Vec<_> = photo.iter().map(|color| color.to_pixel()).collect();
    Renderer::new(Backend::Reference)
        .unwrap()
        .render_into(&ellipses, &canvas.keeping_pixels(), &mut pixels)
        .unwrap();
    let drawn = |(color, pixel): (&Color, u32)| {
        if color.to_pixel() == pixel { *color } else { Color::from_pixel(pixel) }
    };
    let expected: Vec<_> = photo.iter().zip(pixels).map(drawn).flat_map(Color::to_rgba).collect();
    for mut renderer in tuned_renderers() {
        let mut bytes: Vec<_> = photo.iter().copied().flat_map(Color::to_rgba).collect();
        assert!(bytes != expected);
        renderer.render_over_rgba8(&ellipses, &canvas, &mut bytes).unwrap();
        assert!(bytes == expected, "{renderer:?}");
        assert!(matches!(
            renderer.render_over_rgba8(&[], &canvas, &mut bytes[1..]),
            Err(Error::Target(_))
        ));
        assert!(matches!(
            renderer.render_over_rgba8(&[], &canvas.with_mode(Mode::Label), &mut bytes),
            Err(Error::Target(_))
        ));
    }
}

#[test]
fn a_type_that_cannot_hold_the_pixels_is_refused() {
    let (dot, labels) =
        ([Ellipse::circle(0.0, 0.0, 0.0).with_label(128)], canvas(1, 1, Mode::Label));
    let job = Job::new(&dot).unwrap();
    assert!(job.fill(&mut cpu(), &labels, &mut [0u8]).is_ok());
    assert!(matches!(
        job.fill(&mut cpu(), &labels, &mut [0i8]),
        Err(Error::ValueTooLarge { value: 128, limit: 127, .. })
    ));
    assert!(matches!(job.fill(&mut cpu(), &labels, &mut [0f32]), Err(Error::Target(_))));
    assert!(matches!(job.fill(&mut cpu(), &labels, &mut [0u8; 2]), Err(Error::Target(_))));
}

#[test]
fn a_job_tells_its_progress_and_stops_when_cancelled() {
    let counts = canvas(32_768, 1000, Mode::Count);
    let (ellipses, mut pixels) = (random::scene(4, 100, 30.0, &counts), vec![0u8; 32_768_000]);
    let (rows, is_cancelled) = (AtomicU32::new(0), AtomicBool::new(false));
    let count = |more| _ = rows.fetch_add(more, Relaxed);
    let job = Job::new(&ellipses).unwrap().with_cancelling(&is_cancelled);
    job.clone().with_progress(&count).fill(&mut cpu(), &counts, &mut pixels).unwrap();
    assert_eq!(rows.swap(0, Relaxed), 1000);

    let cancel = |more| {
        count(more);
        is_cancelled.store(true, Relaxed);
    };
    let outcome = job.with_progress(&cancel).fill(&mut cpu(), &counts, &mut pixels);
    assert_eq!(outcome.unwrap_err(), Error::Cancelled);
    assert!(rows.load(Relaxed) < 1000);
}

#[test]
fn steps_between_looks_at_the_flag_change_no_pixel() {
    let (canvas, never) = (canvas(600, 600, Mode::Color), AtomicBool::new(false));
    let glass = |index: u32| {
        Ellipse::circle(f64::from(index % 600), 300.0, 290.0)
            .with_paint(Paint::Fill)
            .with_color(Color::rgba(index as u8, 90, 9, 40))
    };
    let (ellipses, mut bytes) = ((0..4000).map(glass).collect::<Vec<_>>(), vec![[0; 4]; 360_000]);
    Job::new(&ellipses)
        .unwrap()
        .with_cancelling(&never)
        .fill(&mut cpu(), &canvas, &mut bytes)
        .unwrap();
    assert!(Some(bytes.concat()) == cpu().render(&ellipses, &canvas).unwrap().to_rgba8());
}

#[test]
fn a_default_style_is_for_what_is_not_given() {
    let (own, default) = (
        Ellipse::circle(5.0, 5.0, 3.0).with_width(2),
        Ellipse::circle(0.0, 0.0, 0.0).with_paint(Paint::Fill),
    );
    let mut given = [Given::default()];
    given[0].width = true;
    let twice = [own; 2];
    let styled = Job::new(&twice).unwrap().with_default_style(default, &given).ellipses().unwrap();
    assert_eq!(styled, [own.with_paint(Paint::Fill), own.with_paint(Paint::Fill).with_width(1)]);
}

#[test]
fn losses_name_their_rows_and_carry_advice() {
    let ellipses = [Ellipse::circle(5.0, 5.0, 2.0), Ellipse::circle(-50.0, 5.0, 2.0)];
    let warnings = Job::new(&ellipses)
        .unwrap()
        .with_rows(&[4, 7])
        .foresee(&canvas(9, 9, Mode::Color), false)
        .warnings();
    let text = warnings[0].to_string();
    assert!(
        text.starts_with("1 of 2 ellipses (row 7) is off the canvas") && !text.contains("--"),
        "{text}"
    );
    let settings: Vec<_> = warnings[0].message().advice().map(|advice| advice.setting).collect();
    assert_eq!(settings, [Setting::Origin, Setting::Size]);
}

#[test]
fn a_fill_needs_no_width() {
    let disc = Ellipse::circle(9.0, 9.0, 6.5).with_paint(Paint::Fill);
    for canvas in [canvas(20, 20, Mode::Count), canvas(20, 20, Mode::Coverage)] {
        assert_eq!(
            crate::support::agreed("no width", &[disc.with_width(0)], &canvas),
            reference(&[disc], &canvas)
        );
    }
}

#[test]
fn choices_parse_from_what_they_print() {
    assert!(
        Mode::all()
            .iter()
            .all(|(name, mode)| mode.to_string() == *name && name.parse() == Ok(*mode))
    );
    assert!(
        Paint::all()
            .iter()
            .all(|(name, paint)| paint.to_string() == *name && name.parse() == Ok(*paint))
    );
    assert_eq!(
        ("GPU".parse(), format!("{:>4}", Backend::Cpu)),
        (Ok(Backend::Gpu), " cpu".to_owned())
    );
    assert_eq!(
        [Color::rgb(0, 128, 9), Color::TRANSPARENT].map(|color| color.to_string()),
        ["#008009", "#00000000"]
    );
    assert!("bad".parse::<Color>().is_err());
}

#[test]
fn tiles_warn_as_one_canvas_does() {
    let rng = &mut fastrand::Rng::with_seed(9);
    let whole = canvas(30, 10, Mode::Label);
    let tiles = [0, 10, 20].map(|left| canvas(10, 10, Mode::Label).with_origin(left, 0));
    let told =
        |losses: Losses| losses.warnings().iter().map(ToString::to_string).collect::<Vec<_>>();
    let mut kinds = std::collections::HashSet::new();
    for _ in 0..3000 {
        let ellipse = |_| {
            // Many are centred between two tiles.
            let x = [9.5, 19.25, 19.75, 40.0 * rng.f64() - 5.0][rng.usize(..4)];
            let [rx, ry] = [(); 2].map(|()| [0.1, 0.6, 3.0][rng.usize(..3)] * rng.f64());
            let interior =
                Ellipse::new(x, 2.0 + 5.0 * rng.f64(), rx, ry).with_paint(Paint::Interior);
            let start = 360.0 * rng.f64();
            match rng.u8(..12) {
                0 => interior.with_label(0),
                // A ring that has no pixel in the tile of its centre, and what can cover it.
                1 => Ellipse::circle(15.0, 5.0, 9.0),
                2 => Ellipse::circle(15.0, 5.0, 10.0).with_paint(Paint::Fill),
                3 | 4 => interior.with_radii(9.0, ry).with_arc(start, start + 9.0),
                _ => interior,
            }
        };
        let ellipses: Vec<_> = (0..4).map(ellipse).collect();
        let job = Job::new(&ellipses).unwrap();
        for is_crop in [false, true] {
            let losses_on = |canvases: &[Canvas]| {
                let mut losses = Losses::default();
                for canvas in canvases {
                    let mut labels = vec![0u8; 10 * canvas.width() as usize];
                    losses.merge(job.foresee(canvas, is_crop));
                    losses.merge(job.fill(&mut cpu(), canvas, &mut labels).unwrap());
                }
                told(losses)
            };
            let expected = losses_on(&[whole]);
            assert_eq!(losses_on(&tiles), expected, "{ellipses:?}, crop: {is_crop}");
            let phrases = ["off the canvas", "too small", "labelled 0", "cover all"];
            kinds.extend(phrases.into_iter().filter(|phrase| expected.concat().contains(phrase)));
        }
    }
    assert_eq!(kinds.len(), 4, "{kinds:?}");
}

#[test]
fn a_flag_that_is_set_after_the_last_strip_stops_the_label_check() {
    let (pile, is_cancelled) = ([Ellipse::circle(4.0, 4.0, 3.0); 9], AtomicBool::new(false));
    let cancel = |_| is_cancelled.store(true, Relaxed);
    let job = Job::new(&pile).unwrap().with_cancelling(&is_cancelled).with_progress(&cancel);
    let outcome = job.fill(&mut cpu(), &canvas(9, 9, Mode::Label), &mut [0u8; 81]);
    assert_eq!(outcome.unwrap_err(), Error::Cancelled);
}

#[cfg(feature = "pictures")]
#[test]
fn a_picture_keeps_its_place_under_any_view() {
    use ellipsograph::View;
    use ellipsograph::pictures::{Picture, PictureOptions, Values};

    let white = Picture::from_values(Values::U8(vec![255; 32]), (8, 4), &PictureOptions::default())
        .unwrap();
    let job = Job::new(&[]).unwrap().over(&white, (20, 20));
    for zoom in [0.25, 0.5, 1.0, 4.0] {
        let upright = View::new(200, 200).unwrap().zoomed_about((0.0, 0.0), zoom);
        for view in [upright, upright.with_y_up().with_center(30.0, 30.0)] {
            let mut pixels = vec![[0; 4]; 40_000];
            job.fill(&mut cpu(), &view.canvas(), &mut pixels).unwrap();
            for (pixel, at) in pixels.iter().zip(0..) {
                let (x, y) = view.to_scene((f64::from(at % 200) + 0.5, f64::from(at / 200) + 0.5));
                let depth = (4.0 - (x - 23.5).abs()).min(2.0 - (y - 21.5).abs()) * zoom;
                assert!(
                    depth.abs() < 0.5 || pixel[3] == if depth > 0.0 { 255 } else { 0 },
                    "{at} in {view:?}"
                );
            }
        }
    }
}
