//! The viewer in a real window, on an X server of the test's own.

use std::fs::File;
use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use ellipsograph::{View, Window, wgpu};

use crate::command::{Folder, PROGRAM};

const ADVICE: &str =
    "the window tests need Xvfb, xdotool and setxkbmap, which scripts/test installs";

/// A process that ends with the test.
struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        self.end();
    }
}

impl Running {
    fn end(&mut self) {
        // Not `kill`, after which an X server leaves its socket behind.
        if self.0.try_wait().is_ok_and(|status| status.is_none()) {
            let _ = Command::new("sh").args(["-c", &format!("kill {}", self.0.id())]).status();
            let _ = self.0.wait();
        }
    }
}

pub fn example(folder: &Folder, name_and_arguments: &str) -> Command {
    let mut words = name_and_arguments.split(' ');
    let name = words.next().unwrap();
    let path = std::path::Path::new(PROGRAM).with_file_name("examples").join(name);
    assert!(path.is_file(), "build the examples first, as `cargo test` without `--test` does");
    let mut command = folder.program(path.to_str().unwrap());
    command.args(words);
    command
}

pub struct Screen<'a> {
    folder: &'a Folder,
    display: String,
    window: String,
    viewer: Running,
    server: Running,
}

impl<'a> Screen<'a> {
    /// Runs `ellipsograph view` with `arguments`, and waits for its window.
    pub fn open(folder: &'a Folder, api: wgpu::Backend, arguments: &str) -> Self {
        Self::of(
            folder,
            api,
            folder.command(&format!("view {arguments}")),
            "^ellipsograph.*ellipse",
        )
    }

    /// Runs one of `examples/`, which `cargo test` builds, with any arguments after its `name`. It waits for a
    /// window with this `title`.
    pub fn of_example(folder: &'a Folder, api: wgpu::Backend, name: &str, title: &str) -> Self {
        Self::of(folder, api, example(folder, name), title)
    }

    fn of(folder: &'a Folder, api: wgpu::Backend, mut view: Command, title: &str) -> Self {
        let options = "-displayfd 1 -screen 0 640x480x24 -fbdir . -nocursor -nolisten tcp -noreset";
        let mut xvfb = folder.program("Xvfb");
        let mut server = Running(
            xvfb.args(options.split(' '))
                .stdout(Stdio::piped())
                .stderr(Stdio::null())
                .spawn()
                .expect(ADVICE),
        );
        let number =
            BufReader::new(server.0.stdout.take().unwrap()).lines().next().expect(ADVICE).unwrap();
        let display = format!(":{number}");

        view.env("DISPLAY", &display)
            .env_remove("WAYLAND_DISPLAY")
            .env("WGPU_BACKEND", api.to_str());
        let viewer =
            Running(view.stderr(File::create(folder.path("stderr")).unwrap()).spawn().unwrap());
        let mut screen = Self { folder, display, window: String::new(), viewer, server };
        screen.window = screen.wait_for("a window", || {
            Some(screen.xdotool(&format!("search --onlyvisible --name {title}")))
                .filter(|it| !it.is_empty())
        });
        screen.xdotool("windowfocus --sync WINDOW");
        screen
    }

    /// `WINDOW` stands for the viewer's.
    pub fn xdotool(&self, arguments: &str) -> String {
        let mut command = self.folder.program("xdotool");
        command
            .args(arguments.replace("WINDOW", &self.window).split(' '))
            .env("DISPLAY", &self.display);
        String::from_utf8(command.output().expect(ADVICE).stdout).unwrap().trim().to_owned()
    }

    /// Starts another program on the same display. It ends when the result is dropped.
    pub fn beside(&self, mut command: Command) -> impl Drop + use<> {
        Running(
            command.env("DISPLAY", &self.display).env_remove("WAYLAND_DISPLAY").spawn().unwrap(),
        )
    }

    pub fn set_layout(&self, layout: &str) {
        // X gives the keyboard that xdotool types on a layout of its own when that is first used.
        self.xdotool("key Shift_L");
        let mut command = self.folder.program("setxkbmap");
        assert!(
            command.arg(layout).env("DISPLAY", &self.display).status().expect(ADVICE).success()
        );
    }

    pub fn stderr(&self) -> String {
        String::from_utf8(self.folder.read("stderr")).unwrap()
    }

    /// The RGBA bytes of the screen's top left corner, where the window is.
    pub fn shot(&self, width: usize, height: usize) -> Vec<u8> {
        // An XWD file: a header, a colour table, and rows of blue, green, red and a spare byte.
        let file = self.folder.read("Xvfb_screen0");
        let field = |index: usize| u32::from_be_bytes(file.as_chunks().0[index]) as usize;
        let rows = file[field(0) + 12 * field(19)..].chunks(field(12)).take(height);
        rows.flat_map(|row| row[..4 * width].chunks(4))
            .flat_map(|it| [it[2], it[1], it[0], 255])
            .collect()
    }

    #[track_caller]
    pub fn wait_for<T>(&self, what: &str, mut look: impl FnMut() -> Option<T>) -> T {
        let start = Instant::now();
        loop {
            if let Some(found) = look() {
                return found;
            }
            if start.elapsed() > Duration::from_mins(1) {
                let kept = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("screen.xwd");
                std::fs::copy(self.folder.path("Xvfb_screen0"), &kept).unwrap();
                panic!(
                    "never saw {what}; see {}\n{}\n{}",
                    kept.display(),
                    self.title(),
                    self.stderr()
                );
            }
            std::thread::sleep(Duration::from_millis(40));
        }
    }

    /// Waits until the window shows, byte for byte, what `render` writes with `arguments`.
    #[track_caller]
    pub fn assert_shows(&self, arguments: &str) {
        self.folder
            .run(&format!("render {arguments} --backend reference -o expected.png"))
            .assert(0, "");
        let (width, expected) = self.folder.png("expected.png");
        self.wait_for(arguments, || {
            (self.shot(width, expected.len() / 4 / width) == expected).then_some(())
        });
    }

    #[track_caller]
    pub fn assert_title_has(&self, text: &str) {
        self.wait_for(text, || self.title().contains(text).then_some(()));
    }

    pub fn title(&self) -> String {
        self.xdotool("getwindowname WINDOW")
    }

    /// Waits until the window has shown several different pictures.
    #[track_caller]
    pub fn assert_moves(&self, width: usize, height: usize) {
        let mut frames = std::collections::HashSet::new();
        self.wait_for("different frames", || {
            (frames.insert(self.shot(width, height)) && frames.len() > 3).then_some(())
        });
    }

    /// The CPU time that the viewer has used, in clock ticks.
    fn ticks(&self) -> u64 {
        let stat = std::fs::read_to_string(format!("/proc/{}/stat", self.viewer.0.id())).unwrap();
        stat.split(' ').skip(13).take(2).map(|ticks| ticks.parse::<u64>().unwrap()).sum()
    }

    /// Waits until the window has `text` at the left margin, in its white letters.
    #[track_caller]
    pub fn assert_says(&self, text: &str) {
        let view = View::new(7 * text.chars().count() as u32, 13).unwrap();
        let mut window = Window::new("text").with_view(view).headless(1.0).unwrap();
        let letters = window.step(|frame| _ = frame.overlay().text((0.0, 0.0), text)).unwrap();
        let width = letters.width() as usize;
        self.wait_for(text, || {
            let shot = self.shot(4 + width, 480);
            let is_white =
                |x: usize, y: usize| shot[4 * (y * (4 + width) + 4 + x)..][..3] == [255; 3];
            let is_at = |top: &usize| {
                let mut pixels = letters.pixels().iter().enumerate();
                pixels.all(|(at, pixel)| {
                    is_white(at % width, top + at / width) == (*pixel == u32::MAX)
                })
            };
            (0..=480 - 13).find(is_at)
        });
    }

    /// Waits until the program uses no processor time for a second.
    #[track_caller]
    pub fn assert_rests(&self) {
        self.wait_for("an idle second", || {
            let before = self.ticks();
            std::thread::sleep(Duration::from_secs(1));
            (self.ticks() == before).then_some(())
        });
    }

    /// Ends the X server, and returns the program's exit status.
    pub fn lose_display(&mut self) -> Option<i32> {
        self.server.end();
        self.exit_status()
    }

    #[track_caller]
    pub fn assert_escape_closes(mut self) {
        self.xdotool("key Escape");
        assert_eq!(self.exit_status(), Some(0), "{}", self.stderr());
    }

    fn exit_status(&mut self) -> Option<i32> {
        let start = Instant::now();
        while self.viewer.0.try_wait().unwrap().is_none()
            && start.elapsed() < Duration::from_mins(1)
        {
            std::thread::sleep(Duration::from_millis(20));
        }
        self.viewer.0.try_wait().unwrap().and_then(|status| status.code())
    }
}
