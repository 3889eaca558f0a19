//! The `ellipsograph` command, run as its users run it.

mod data_sets;
#[cfg(target_os = "linux")]
mod faults;
mod figures;
mod inputs;
mod other_tables;
mod others;
mod pictures;
mod python;
mod render;
mod samples;
mod stacks;
#[cfg(all(feature = "viewer", target_os = "linux"))]
mod viewer;

use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use ellipsograph::wgpu;

use crate::support::gpu;

const PROGRAM: &str = env!("CARGO_BIN_EXE_ellipsograph");
const TABLE: &str = "x,y,rx,ry,angle,color,paint,width
40,30,25.5,12,30,#ff8000,fill,
70,50,30,30,0,#4080ff80,fill,
60,40,50,9.25,-20,#c0ffee,outline,3
20,60,14,8,0,#777,,
";

/// A folder to run the command in.
struct Folder(tempfile::TempDir);

struct Outcome {
    code: Option<i32>,
    stdout: String,
    stderr: String,
}

impl From<Output> for Outcome {
    fn from(output: Output) -> Self {
        let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
        let outcome = Self {
            code: output.status.code(),
            stdout: text(&output.stdout),
            stderr: text(&output.stderr),
        };
        assert!(!outcome.stderr.contains("panicked"), "{}", outcome.stderr);
        outcome
    }
}

impl Outcome {
    #[track_caller]
    fn assert(&self, code: i32, message: &str) -> &Self {
        assert_eq!(self.code, Some(code), "{}", self.stderr);
        assert!(self.stderr.contains(message), "{:?} lacks {message:?}", self.stderr);
        self
    }
}

impl Folder {
    /// With [`TABLE`] in it as `table.csv`.
    fn new() -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        folder.write("table.csv", TABLE);
        folder
    }

    fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), contents).unwrap();
    }

    fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    fn names(&self, folder: &str) -> Vec<String> {
        let entries = std::fs::read_dir(self.path(folder)).unwrap();
        let mut names: Vec<_> =
            entries.map(|it| it.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    fn program(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.0.path());
        command
    }

    /// `arguments` are split at spaces.
    fn command(&self, arguments: &str) -> Command {
        let mut command = self.program(PROGRAM);
        command.args(arguments.split_whitespace());
        command
    }

    fn run(&self, arguments: &str) -> Outcome {
        self.command(arguments).output().unwrap().into()
    }

    /// The width and the bytes of a PNG file's pixels.
    fn png(&self, name: &str) -> (usize, Vec<u8>) {
        let mut reader =
            png::Decoder::new(std::io::Cursor::new(self.read(name))).read_info().unwrap();
        let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
        (reader.next_frame(&mut bytes).unwrap().width as usize, bytes)
    }

    /// The values in a `.npy` file.
    fn npy(&self, name: &str) -> Vec<u32> {
        let bytes = self.read(name);
        let start = 10 + usize::from(u16::from_le_bytes([bytes[8], bytes[9]]));
        bytes[start..].as_chunks().0.iter().map(|&word| u32::from_le_bytes(word)).collect()
    }
}

/// Each adapter's graphics API, as `--adapter` and `WGPU_BACKEND` know it.
fn graphics_apis() -> impl Iterator<Item = wgpu::Backend> {
    gpu::adapters().iter().map(|adapter| adapter.get_info().backend)
}

/// The options that choose each GPU adapter in turn.
fn gpu_options() -> impl Iterator<Item = String> {
    graphics_apis().map(|api| format!("--backend gpu --adapter [{api},"))
}
