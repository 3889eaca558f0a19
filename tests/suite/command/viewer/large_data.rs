//! What keeps the viewer truthful on large, changing and grouped data.

use std::collections::HashSet;
use std::fmt::Write;

use ellipsograph::formats::{self, Options};
use ellipsograph::{Color, View};
use fastrand::Rng;

use super::screen::Screen;
use crate::command::{Folder, graphics_apis};
use crate::support::reference;

/// The fourth root of 2.
const ZOOM_STEP: f64 = 1.189_207_115_002_721;

/// A table of translucent ellipses of radii 2 to 14, within this width and height.
fn scattered(count: usize, [width, height]: [f64; 2]) -> String {
    let (rng, mut table) = (&mut Rng::with_seed(7), "x,y,rx,ry,angle,color\n".to_owned());
    for _ in 0..count {
        let [x, y, rx, ry, angle] = [width, height, 12.0, 12.0, 180.0].map(|most| rng.f64() * most);
        writeln!(
            table,
            "{x:.2},{y:.2},{:.2},{:.2},{angle:.1},#{:06x}c0",
            rx + 2.0,
            ry + 2.0,
            rng.u32(..1 << 24)
        )
        .unwrap();
    }
    table
}

#[test]
fn at_rest_the_window_is_the_reference_whatever_came_before() {
    let table = scattered(60_000, [1500.0, 1000.0]);
    let ellipses = formats::read(table.as_bytes(), &Options::default()).unwrap().ellipses;
    for (api, backend) in graphics_apis().zip(["gpu", "cpu"]) {
        let (folder, rng) = (Folder::new(), &mut Rng::with_seed(2));
        folder.write("many.csv", &table);
        let screen =
            Screen::open(&folder, api, &format!("many.csv --size 200x150 --backend {backend}"));
        let mut view =
            View::new(200, 150).unwrap().with_background(Color::BLACK).with_specks_kept(true);
        for _ in 0..8 {
            // Several inputs at once, so that they meet pictures that are half drawn.
            let (width, height) = (rng.u32(120..260), rng.u32(120..200));
            let [x, y, to_x, to_y] = [(); 4].map(|()| rng.u8(..100));
            let (key, factor) =
                if rng.u8(..3) == 0 { ("plus", ZOOM_STEP) } else { ("minus", ZOOM_STEP.recip()) };
            screen.xdotool(&format!("mousemove {x} {y} mousedown 1 sleep 0.1 mousemove {to_x} {to_y} sleep 0.1 mouseup 1"));
            view = view.panned(f64::from(to_x) - f64::from(x), f64::from(to_y) - f64::from(y));
            if rng.bool() {
                screen.xdotool(&format!("key {key} {key} {key} {key} a"));
                view = (0..4)
                    .fold(view, |view, _| view.zoomed_about((to_x.into(), to_y.into()), factor))
                    .with_antialiasing(!view.canvas().is_antialiased());
            }
            screen.xdotool(&format!("windowsize WINDOW {width} {height} key Right"));
            view = view.resized(width, height).unwrap().panned(-64.0, 0.0);
            let expected = reference(&ellipses, &view.canvas()).to_rgba8().unwrap();
            screen.wait_for("the reference", || {
                (screen.shot(width as usize, height as usize) == expected).then_some(())
            });
        }
        // A zoom is first answered with a preview, which neither key may see.
        screen.xdotool("key minus s");
        screen.assert_title_has("saved");
        let (width, saved) = folder.png("ellipsograph-001.png");
        screen.xdotool("key c");
        screen.assert_title_has("identical to the reference");
        screen.wait_for("what was saved", || {
            (screen.shot(width, view.size().1 as usize) == saved).then_some(())
        });
    }
}

#[test]
fn fitted_counts_leave_no_ellipse_out() {
    for api in graphics_apis() {
        let folder = Folder::new();
        let rows =
            (0..200).map(|index| format!("{},{},2\n", 3301 * (index % 20), 3499 * (index / 20)));
        folder.write("far.csv", rows.fold("x,y,r\n".to_owned(), |table, row| table + &row));
        let screen = Screen::open(&folder, api, "far.csv --mode count");
        screen.assert_title_has("| 200 ellipses | cpu");
        // The status line is white and black, and so has none of the colour map's yellow.
        screen.wait_for("200 specks", || {
            let shot = screen.shot(640, 480);
            (shot.chunks(4).filter(|pixel| pixel[..3] == [253, 231, 37]).count() == 200)
                .then_some(())
        });
    }
}

#[test]
fn a_shrunken_picture_is_averaged() {
    for api in graphics_apis() {
        let folder = Folder::new();
        let mut encoder =
            png::Encoder::new(std::fs::File::create(folder.path("lines.png")).unwrap(), 400, 400);
        encoder.set_color(png::ColorType::Grayscale);
        encoder.write_header().unwrap().write_image_data(&[0, 0, 0, 200].repeat(40_000)).unwrap();
        folder.write("none.csv", "x,y,r\n");
        let screen = Screen::open(&folder, api, "none.csv --over lines.png --size 100x100");
        screen.xdotool("mousemove 0 0 key minus minus minus minus minus minus minus minus");
        screen.wait_for("grey", || {
            (screen.shot(100, 100) == [50, 50, 50, 255].repeat(10_000)).then_some(())
        });
    }
}

#[test]
fn a_file_that_never_rests_is_shown_meanwhile_and_in_the_end() {
    for api in graphics_apis() {
        let folder = Folder::new();
        let screen = Screen::open(&folder, api, "table.csv --size 100x80");
        let (mut seen, mut count) = (HashSet::new(), 0);
        screen.wait_for("five states", || {
            count += 1;
            folder.write("next.csv", scattered(count, [100.0, 80.0]));
            std::fs::rename(folder.path("next.csv"), folder.path("table.csv")).unwrap();
            seen.insert(screen.shot(100, 80));
            (seen.len() > 5).then_some(())
        });
        screen.assert_shows("table.csv --size 100x80");
    }
}

#[test]
fn groups_are_stepped_through_and_played_each_over_its_picture() {
    for api in graphics_apis() {
        let folder = Folder::new();
        folder.write("frames.csv", "frame,x,y,r\n10,50,40,30\n2,20,20,9\n2,70,20,9\n3,5,5,4\n");
        folder.write("two.csv", "x,y,r\n20,20,9\n70,20,9\n");
        folder.write("ten.csv", "x,y,r\n50,40,30\n");
        for (frame, color) in [(2, "navy"), (10, "teal")] {
            folder
                .run(&format!("render table.csv --size 100x80 --background {color} -o {frame}.png"))
                .assert(0, "");
        }
        let screen =
            Screen::open(&folder, api, "frames.csv --group-by frame --over {}.png --size 100x80");
        screen.assert_title_has("| 2 ellipses | 2 (1 of 3) |");
        screen.assert_shows("two.csv --over 2.png");
        screen.xdotool("key period");
        screen.assert_title_has("kept the last good picture: cannot draw over 3.png");
        screen.assert_shows("two.csv --over 2.png");
        // A new table keeps the pair too, and brings the new rows of its group.
        folder.write("frames.csv", "frame,x,y,r\n10,50,40,30\n2,20,20,9\n2,70,20,5\n3,5,5,4\n");
        folder.write("two.csv", "x,y,r\n20,20,9\n70,20,5\n");
        screen.assert_shows("two.csv --over 2.png");
        screen.xdotool("key End");
        screen.assert_shows("ten.csv --over 10.png");
        screen.xdotool("key space");
        screen.assert_title_has("playing");
        screen.assert_shows("two.csv --over 2.png");
        screen.assert_shows("ten.csv --over 10.png");

        let cover = screen.beside(folder.command("view table.csv --size 300x300"));
        screen.assert_rests();
        drop(cover);
        screen.assert_shows("two.csv --over 2.png");
        screen.assert_shows("ten.csv --over 10.png");
    }
}

#[test]
fn the_ellipse_around_the_pointer_is_named_and_marked() {
    for api in graphics_apis() {
        let folder = Folder::new();
        folder.write("one.csv", "x,y,rx,ry,angle\n10.25,8,6,4,30\n");
        let screen = Screen::open(&folder, api, "one.csv --size 200x150");
        let has = |color: [u8; 3]| screen.shot(200, 150).chunks(4).any(|pixel| pixel[..3] == color);
        let (mark, switch) = ([255, 200, 60], [86, 180, 233]);
        screen.xdotool("mousemove 10 8");
        screen.assert_title_has("(10, 8) row 1: centre (10.25, 8), radii 6 and 4, angle 30");
        screen.wait_for("a ring", || (has(mark) && !has(switch)).then_some(()));
        screen.xdotool("mousemove 100 100");
        screen.assert_shows("one.csv --size 200x150");
        screen.xdotool("mousemove 0 0 key bracketright bracketright bracketright mousemove 84 66");
        screen.wait_for("the true curve and its switches", || {
            (has(mark) && has(switch)).then_some(())
        });
    }
}
