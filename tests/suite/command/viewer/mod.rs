//! `ellipsograph view`, driven with a pointer and keys.

mod examples;
mod large_data;
mod programs;
mod screen;

use std::collections::HashSet;
use std::time::Duration;

use ellipsograph::wgpu;

use self::screen::Screen;
use super::{Folder, Outcome, graphics_apis};

#[test]
fn the_window_shows_what_render_writes() {
    for api in graphics_apis() {
        let folder = Folder::new();
        let screen =
            Screen::open(&folder, api, "table.csv --size 200x150 --background #123 --backend gpu");
        let scene = "table.csv --background #123";
        screen.assert_shows(&format!("{scene} --size 200x150"));

        screen.xdotool("key a");
        screen.assert_shows(&format!("{scene} --size 200x150 --antialias"));
        screen.xdotool("key a mousemove 40 30");
        screen.assert_title_has("| 4 ellipses |");
        screen.assert_title_has("(40, 30) row 1");
        screen.xdotool("mousedown 1 sleep 0.1 mousemove 77 19 sleep 0.1 mouseup 1");
        screen.assert_shows(&format!("{scene} --size 200x150 --origin -37,11"));

        screen.xdotool("windowsize WINDOW 333 201");
        screen.assert_shows(&format!("{scene} --size 333x201 --origin -37,11"));

        screen.xdotool(
            "windowunmap --sync WINDOW windowmap --sync WINDOW windowfocus --sync WINDOW key f",
        );
        screen.assert_title_has("zoom");
        screen.xdotool("key 1");
        screen.assert_shows(&format!("{scene} --size 333x201"));

        screen.xdotool("key c");
        screen.assert_title_has("identical to the reference");
        screen.xdotool("key g");
        screen.wait_for("no verdict", || (!screen.title().contains("identical")).then_some(()));
        screen.xdotool("key h key s");
        screen.assert_title_has("saved ellipsograph-001.png");
        assert!(folder.png("ellipsograph-001.png") == folder.png("expected.png"));
        assert!(screen.stderr().contains("Escape"));
        screen.assert_says("  drag, arrows     pan");
        screen.xdotool("key h");
        screen.assert_shows(&format!("{scene} --size 333x201"));
        screen.assert_escape_closes();
    }
}

#[test]
fn zooming_draws_again_and_magnifying_shows_the_pixels() {
    for api in graphics_apis() {
        let folder = Folder::new();
        folder.write("one.csv", "x,y,rx,ry\n10,8,6,4\n");
        folder.write("double.csv", "x,y,rx,ry\n20.5,16.5,12,8\n");
        let screen = Screen::open(&folder, api, "one.csv --size 160x120 --backend gpu");
        screen.xdotool("mousemove 0 0 key plus plus plus plus");
        screen.assert_shows("double.csv --size 160x120");
        screen.xdotool("key 1 click 5");
        screen.assert_title_has("zoom 0.");

        screen.xdotool("key 1");
        screen.assert_shows("one.csv --size 20x15");
        let (_, small) = folder.png("expected.png");
        let pixel = |at: usize| &small[4 * (at / 160 / 8 * 20 + at % 160 / 8)..][..4];
        let large: Vec<u8> = (0..160 * 120).flat_map(pixel).copied().collect();
        screen.xdotool("key bracketright bracketright bracketright");
        screen.wait_for("a grid", || {
            (screen.shot(2, 2)[8..] == [51, 51, 51, 255, 0, 0, 0, 255]).then_some(())
        });
        screen.xdotool("key g");
        screen.wait_for("magnified pixels", || (screen.shot(160, 120) == large).then_some(()));
    }
}

#[test]
fn a_changed_file_is_shown_over_its_picture_and_a_bad_one_is_not() {
    for api in graphics_apis() {
        let folder = Folder::new();
        folder.run("render --size 240x160 --backend cpu -o photo.png").assert(0, "");
        let screen = Screen::open(&folder, api, "table.csv --over photo.png --size 240x160");
        screen.assert_shows("table.csv --over photo.png");

        folder.write("none.csv", "x,y,r\n");
        screen.xdotool("key e");
        screen.assert_shows("none.csv --over photo.png");
        screen.xdotool("key e j j j k");
        screen.assert_title_has("--levels 0,510");
        screen.assert_shows("table.csv --over photo.png --levels 0,510");
        screen.xdotool("key l");

        folder.write("good.csv", "x,y,r\n100,80,50\n");
        std::fs::copy(folder.path("good.csv"), folder.path("saved.csv")).unwrap();
        std::fs::rename(folder.path("saved.csv"), folder.path("table.csv")).unwrap();
        screen.assert_shows("good.csv --over photo.png");

        folder.write("table.csv", "x,y,r\n1,2,oops\n");
        screen.assert_title_has("kept the last good scene: table.csv: line 2, column 3");
        screen.assert_shows("good.csv --over photo.png");
        screen.assert_rests();
    }
}

#[test]
fn labels_and_counts_get_colours() {
    for api in graphics_apis() {
        // Four labels, or one to three layers, on black.
        for (mode, colours) in [("label", 5), ("count", 4)] {
            let folder = Folder::new();
            folder.write("discs.csv", "x,y,r\n30,30,20\n40,30,20\n35,40,20\n90,70,9\n");
            let screen = Screen::open(
                &folder,
                api,
                &format!("discs.csv --size 120x90 --mode {mode} --backend gpu"),
            );
            let shot = screen.wait_for(mode, || {
                Some(screen.shot(120, 90))
                    .filter(|shot| shot.chunks(4).collect::<HashSet<_>>().len() == colours)
            });
            let viridis_end = [253, 231, 37, 255];
            assert_eq!(shot[4 * (33 * 120 + 35)..][..4] == viridis_end, mode == "count");
            screen.xdotool("key c");
            screen.assert_title_has("identical to the reference");
        }
    }
}

#[test]
fn the_demo_moves_until_it_is_paused() {
    for api in graphics_apis() {
        let folder = Folder::new();
        let screen = Screen::open(&folder, api, "--size 320x200");
        screen.assert_title_has("| 10000 ellipses |");
        screen.assert_title_has("| stepping shaders on ");
        screen.assert_moves(320, 200);
        screen.xdotool("key a");
        screen.assert_title_has("| sampling shaders on ");
        screen.xdotool("key a");

        screen.xdotool("key space period");
        screen.assert_title_has("| 100000 ellipses |");
        screen.xdotool("key comma comma c");
        screen.assert_title_has("| 1000 ellipses |");
        screen.assert_title_has("identical to the reference");
        screen.wait_for("a still picture", || {
            let before = screen.shot(320, 200);
            std::thread::sleep(Duration::from_millis(500));
            (screen.shot(320, 200) == before).then_some(())
        });
        screen.assert_escape_closes();
    }
}

#[test]
fn without_a_display_it_points_to_render() {
    let mut command = Folder::new().command("view");
    let output = command
        .current_dir("/")
        .env_remove("DISPLAY")
        .env_remove("WAYLAND_DISPLAY")
        .output()
        .unwrap();
    Outcome::from(output).assert(1, "cannot open a display").assert(1, "`ellipsograph render`");
}

#[test]
fn without_a_size_it_speaks_in_its_window() {
    for api in graphics_apis() {
        let folder = Folder::new();
        folder.write("one.csv", "x,y,r,speed\n0,0,10,2.5\n");
        let screen = Screen::open(&folder, api, "one.csv --color-by speed");
        screen.assert_says("H: keys");
        screen.xdotool("mousemove 319 239");
        screen.assert_says("(0, 0) row 1: centre (0, 0), radii 10 and 10, angle 0, speed 2.5");
        screen.xdotool("key c");
        screen.assert_says("identical to the reference");
        folder.write("one.csv", "x,y,r,speed\n1,2,oops,3\n");
        screen.assert_says("kept the last good scene: one.csv: line 2");
        screen.xdotool("key h");
        screen.assert_says("  Escape, Q        close");
        assert_eq!(screen.title(), "ellipsograph | one.csv | 1 ellipse | cpu");
        screen.assert_rests();
    }
}

#[test]
fn keys_go_by_their_place_and_shortcuts_are_left_alone() {
    for api in graphics_apis().take(1) {
        let folder = Folder::new();
        let screen = Screen::open(&folder, api, "table.csv --size 200x150");
        screen.xdotool("key ctrl+c key ctrl+q key alt+e key minus");
        screen.assert_title_has("zoom 0.841");
        assert!(!screen.title().contains("hidden") && !screen.title().contains("identical"));
        screen.set_layout("ru");
        // X's number for the key that has E on a US keyboard.
        screen.xdotool("key 26");
        screen.assert_title_has("ellipses hidden");
    }
}

#[test]
fn watching_follows_a_new_folder_and_a_moved_link() {
    for api in graphics_apis().take(1) {
        let folder = Folder::new();
        let make = |name: &str, rows: usize| {
            std::fs::create_dir(folder.path(name)).unwrap();
            folder.write(&format!("{name}/t.csv"), format!("x,y,r\n{}", "9,9,5\n".repeat(rows)));
        };
        let link = |name: &str| {
            let made =
                folder.program("ln").args(["-sf", &format!("{name}/t.csv"), "latest.csv"]).status();
            assert!(made.unwrap().success());
        };
        make("first", 2);
        make("second", 5);
        link("first");
        let screen = Screen::open(&folder, api, "latest.csv --size 50x50");
        std::fs::remove_dir_all(folder.path("first")).unwrap();
        screen.assert_title_has("kept the last good scene");
        make("first", 3);
        screen.assert_title_has("| 3 ellipses |");
        link("second");
        screen.assert_title_has("| 5 ellipses |");
    }
}

#[test]
fn a_lost_display_is_an_error() {
    for api in graphics_apis() {
        let folder = Folder::new();
        // Mesa's software GL never returns from a frame that it was showing, so there the window is still.
        let scene = if api == wgpu::Backend::Gl { "table.csv" } else { "--backend cpu" };
        let mut screen = Screen::open(&folder, api, &format!("{scene} --size 320x200"));
        if api == wgpu::Backend::Gl {
            screen.assert_rests();
        }
        assert_eq!(screen.lose_display(), Some(1), "{}", screen.stderr());
        // Either Xlib notices first, or we do.
        let said = screen.stderr();
        let has_cause = said.contains("X connection to")
            || said.contains("X server")
            || said.contains("display was lost");
        assert!(has_cause && !said.contains("panicked"), "{said}");
    }
}
