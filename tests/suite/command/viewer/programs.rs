//! A program's window on a display.

use std::time::{Duration, Instant};

use ellipsograph::window::Button;
use ellipsograph::{Backend, Mode};

use super::screen::{Screen, example};
use crate::command::{Folder, Outcome, graphics_apis};
use crate::window::probe;

#[test]
fn a_display_shows_what_a_headless_window_gives_on_both_back_ends() {
    let cases =
        [("gpu", Mode::Color), ("cpu", Mode::Color), ("gpu", Mode::Label), ("cpu", Mode::Count)];
    for (api, (backend, mode)) in graphics_apis().flat_map(|api| cases.map(|case| (api, case))) {
        let folder = Folder::new();
        let screen = Screen::of_example(&folder, api, &format!("probe {backend} {mode}"), "^probe");
        let (mut twin, mut draw) =
            (probe::window(Backend::Reference, mode).headless(60.0).unwrap(), probe::probe());
        let mut assert_shows = |twin: &mut ellipsograph::window::Headless| {
            let image = twin.step(&mut draw).unwrap();
            let (expected, size) = (
                image.to_rgba8().unwrap(),
                [image.width(), image.height()].map(|side| side as usize),
            );
            screen.wait_for("the headless frame", || {
                (screen.shot(size[0], size[1]) == expected).then_some(())
            });
        };
        assert_shows(&mut twin);
        screen.xdotool(
            "mousemove 40 30 mousedown 1 sleep 0.1 mousemove 77 19 sleep 0.1 mouseup 1 key minus",
        );
        twin.move_pointer((40.0, 30.0))
            .press(Button::Left)
            .move_pointer((77.0, 19.0))
            .release(Button::Left);
        assert_shows(twin.press('-'));
        screen.xdotool("mousemove 150 70 key bracketright bracketright bracketright");
        assert_shows(twin.move_pointer((150.0, 70.0)).press(']').press(']').press(']'));
        screen.xdotool("windowsize WINDOW 301 177");
        assert_shows(twin.resize((301, 177), 1.0).unwrap());
    }
}

#[test]
fn a_program_is_told_of_real_input_and_rests_unseen_and_runs_once() {
    for api in graphics_apis().take(1) {
        let folder = Folder::new();
        let screen = Screen::of_example(&folder, api, "probe auto color", "^probe.pointer");
        // The pointer starts in the middle of the screen, which is outside the window.
        screen.xdotool("keydown f");
        screen.assert_title_has("probe pointer false, buttons [0, 0, 0], f true");
        screen.xdotool("keyup f mousemove 9 9 mousedown 2 mousedown 3");
        screen.assert_title_has("pointer true, buttons [0, 1, 1], f false");
        screen.xdotool("mouseup 2 mouseup 3");

        let cover = screen.beside(folder.command("view table.csv --size 300x300"));
        let (mut frames, mut since) = (0, Instant::now());
        screen.wait_for("no frames", || {
            if std::mem::replace(&mut frames, screen.stderr().len()) != frames {
                since = Instant::now();
            }
            (since.elapsed() > Duration::from_secs(2)).then_some(())
        });
        drop(cover);
        screen.wait_for("frames again", || (screen.stderr().len() > frames + 9).then_some(()));

        screen.xdotool("windowfocus --sync WINDOW");
        screen.assert_escape_closes();
        let said = String::from_utf8(folder.read("stderr")).unwrap();
        assert!(
            said.contains(
                "first: Ok(())\nsecond: cannot open a window: a program can run only one"
            ),
            "{said}"
        );
    }
}

#[test]
fn without_a_display_a_second_window_gives_the_same_cause() {
    let folder = Folder::new();
    let output = example(&folder, "probe auto color")
        .env_remove("DISPLAY")
        .env_remove("WAYLAND_DISPLAY")
        .output();
    Outcome::from(output.unwrap())
        .assert(0, "first: Err(Display(")
        .assert(0, "second: cannot open a display");
}
