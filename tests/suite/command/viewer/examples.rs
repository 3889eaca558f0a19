//! The examples that open a window.

use std::process::Stdio;

use super::screen::{Screen, example};
use crate::command::{Folder, Outcome, graphics_apis};

#[test]
fn the_swarm_moves_and_marks_the_body_under_the_pointer() {
    assert!(include_str!("../../../../examples/swarm.rs").lines().count() <= 40);
    for api in graphics_apis() {
        let folder = Folder::new();
        let screen = Screen::of_example(&folder, api, "swarm", "^swarm");
        screen.xdotool("windowsize WINDOW 400 300 mousemove 600 400");
        screen.assert_moves(400, 300);
        let whites = || {
            screen
                .shot(400, 300)
                .chunks(4)
                .filter(|pixel| pixel[..3].iter().all(|&byte| byte > 200))
                .count()
        };
        assert_eq!(whites(), 0);
        screen.xdotool("mousemove 290 150");
        screen.wait_for("a white orbit", || (whites() > 50).then_some(()));
        screen.assert_escape_closes();
    }
}

#[test]
fn the_rosette_is_over_its_sky_in_its_own_colours() {
    for api in graphics_apis() {
        let folder = Folder::new();
        let screen = Screen::of_example(&folder, api, "over_scene", "^rosette");
        screen.xdotool("windowsize WINDOW 300 200");
        screen.wait_for("the sun", || {
            (screen.shot(300, 200)[4 * (100 * 300 + 150)..][..3] == [255, 128, 32]).then_some(())
        });
        screen.assert_moves(300, 200);
        let shot = screen.shot(1, 200);
        assert!(shot[2] > shot[0] && shot[796] > shot[798], "blue above and red below: {shot:?}");
    }
}

#[test]
fn without_a_display_a_window_returns_an_error() {
    let folder = Folder::new();
    let output =
        example(&folder, "swarm").env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY").output();
    Outcome::from(output.unwrap()).assert(1, "Error: Display(");
}

#[test]
fn ffmpeg_makes_a_video_of_a_recording_without_a_display_or_a_gpu() {
    let folder = Folder::new();
    let mut record = example(&folder, "record 45");
    record.env_remove("DISPLAY").env("VK_DRIVER_FILES", "none").env("VK_ICD_FILENAMES", "none");
    let mut record = record.env("WGPU_BACKEND", "vulkan").stdout(Stdio::piped()).spawn().unwrap();
    let run = |program: &str, arguments: &str, input: Stdio| {
        let output = folder.program(program).args(arguments.split(' ')).stdin(input).output();
        let output = output.expect("this test needs ffmpeg, which scripts/test installs");
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    };
    let arguments = "-f image2pipe -framerate 30 -i - -pix_fmt yuv420p waves.mp4";
    assert!(include_str!("../../../../docs/real-time.md").contains(arguments));
    run("ffmpeg", arguments, record.stdout.take().unwrap().into());
    assert!(record.wait().unwrap().success());
    let facts = "-v error -show_entries stream=width,height,nb_frames -of csv=p=0 waves.mp4";
    assert_eq!(run("ffprobe", facts, Stdio::null()).trim(), "640,360,45");
}
