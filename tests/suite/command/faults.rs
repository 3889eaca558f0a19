//! Limits and faults: a clear error, and nothing lost.

use std::os::unix::fs::{PermissionsExt, symlink};
use std::process::Stdio;
use std::time::{Duration, Instant};

use super::{Folder, Outcome, PROGRAM};

impl Folder {
    /// Runs the command after `setup`, a line of shell.
    fn run_after(&self, setup: &str, arguments: &str) -> Outcome {
        let script = format!("{setup} \"$0\" {arguments}");
        // Each thread takes address space, so a cap must not depend on the core count.
        self.program("sh")
            .args(["-c", &script, PROGRAM])
            .env("RAYON_NUM_THREADS", "2")
            .output()
            .unwrap()
            .into()
    }
}

const MEMORY_CAP: &str = "ulimit -v 400000;";

/// A PNG file that claims a size, and has no pixels.
fn png_header(width: u32, height: u32) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut writer = png::Encoder::new(&mut bytes, width, height).write_header().unwrap();
    writer.write_chunk(png::chunk::IDAT, &[]).unwrap();
    drop(writer);
    bytes
}

#[test]
fn limits_are_refused_by_name_under_a_memory_cap() {
    let folder = Folder::new();
    folder.write("stray.csv", "x,y,r\n1,1,1\n5e8,1,1\n2,2,2\n");
    folder.write("huge.csv", "x,y,r\n1,1,262145\n");
    folder.write("vast.png", png_header(100_000, 100_000));
    folder.write("large.png", png_header(30_000, 30_000));
    for (arguments, message) in [
        ("--size 262145x1", "canvas side limit of 1 to 262144"),
        ("--size 70000x70000", "canvas area limit of 2^32"),
        ("stray.csv", "to reach data row 2"),
        ("huge.csv", "radius is over the limit of 262144"),
        ("table.csv --over vast.png", "canvas area limit"),
        ("table.csv --over large.png", "out of memory"),
        ("/dev/zero", "not text"),
    ] {
        folder
            .run_after(MEMORY_CAP, &format!("render {arguments} --backend cpu -o out.png"))
            .assert(1, message);
    }
    folder
        .run_after(&format!("{MEMORY_CAP} yes | tr -d '\\n' |"), "render - -o out.png")
        .assert(1, "line length limit");
    let endless = format!("{MEMORY_CAP} (echo x,y,r; yes 1,1,1) |");
    folder.run_after(&endless, "render - -o out.png").assert(1, "out of memory");
    assert!(!folder.path("out.png").exists());
}

#[test]
fn an_image_larger_than_memory_is_streamed() {
    let folder = Folder::new();
    let arguments = "render table.csv --mode label --size 16000x16000 --backend cpu -o big.png";
    folder.run_after("ulimit -v 700000;", arguments).assert(0, "16000x16000");
}

#[test]
fn without_an_adapter_auto_uses_the_cpu_and_gpu_fails() {
    let folder = Folder::new();
    let no_adapter = "WGPU_BACKEND=metal";
    folder
        .run_after(no_adapter, "render table.csv -o a.png")
        .assert(0, "back end cpu (this job is too small to gain from a GPU)");
    folder.write("heavy.csv", format!("x,y,r\n{}", "250,250,250\n".repeat(60_000)));
    folder
        .run_after(no_adapter, "render heavy.csv --mode count -o a.png")
        .assert(0, "back end cpu (no hardware GPU found)");
    for arguments in ["render table.csv --backend gpu -o b.png", "verify table.csv", "adapters"] {
        folder.run_after(no_adapter, arguments).assert(1, "no GPU adapter");
    }
    folder
        .run_after("WGPU_BACKEND=glide", "render -o b.png")
        .assert(1, "unknown back end \"glide\"");
    assert!(!folder.path("b.png").exists());
}

#[test]
fn a_failed_write_keeps_the_earlier_file() {
    let folder = Folder::new();
    for name in ["out.png", "out.npy", "out.tif", "out.fits"] {
        folder.write(name, "earlier");
        let arguments = format!("render --mode count --backend cpu -o {name}");
        folder.run_after("ulimit -f 8;", &arguments).assert(1, &format!("cannot write {name}"));
        assert_eq!(folder.read(name), b"earlier");
    }
    assert_eq!(folder.names(""), ["out.fits", "out.npy", "out.png", "out.tif", "table.csv"]);
}

#[test]
fn places_that_cannot_be_written() {
    let folder = Folder::new();
    symlink("/dev/full", folder.path("full.png")).unwrap();
    std::fs::create_dir(folder.path("folder.png")).unwrap();
    for (output, message) in [
        ("full.png", "No space left"),
        ("folder.png", "Is a directory"),
        ("absent/out.png", "No such file"),
        ("/proc/out.png", "cannot write /proc/out.png"),
    ] {
        folder.run(&format!("render table.csv --backend cpu -o {output}")).assert(1, message);
    }
}

#[test]
fn an_output_that_is_an_input_is_refused() {
    let folder = Folder::new();
    folder.run("render table.csv --backend cpu -o photo.png").assert(0, "");
    std::fs::hard_link(folder.path("table.csv"), folder.path("fill.png")).unwrap();
    for arguments in [
        "table.csv -o fill.png",
        "- -o fill.png < table.csv",
        "table.csv --over photo.png -o ./photo.png",
        "table.csv --group-by paint -o {}.png",
    ] {
        folder
            .run_after("", &format!("render {arguments}"))
            .assert(1, "the same file as the input");
    }
    assert_eq!(folder.read("table.csv"), super::TABLE.as_bytes());
}

#[test]
fn replacing_a_file_keeps_its_permissions_and_links() {
    let folder = Folder::new();
    let mode = |name| folder.path(name).metadata().unwrap().permissions().mode() & 0o777;
    folder.run_after("umask 027;", "render table.csv --backend cpu -o real.png").assert(0, "");
    symlink("real.png", folder.path("link.png")).unwrap();
    folder
        .run_after("umask 0;", "render table.csv --backend cpu --size 7x7 -o link.png")
        .assert(0, "");
    assert_eq!((mode("real.png"), folder.png("real.png").0), (0o640, 7));
}

#[test]
fn a_closed_pipe_is_no_panic() {
    for (arguments, code) in
        [("trace 9000 9000", 0), ("completions zsh", 0), ("render --backend cpu -o -", 1)]
    {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let folder = Folder::new();
        let status = folder
            .command(arguments)
            .stdout(writer.try_clone().unwrap())
            .stderr(writer)
            .status()
            .unwrap();
        assert_eq!(status.code(), Some(code), "{arguments}");
    }
}

#[test]
fn an_interrupt_leaves_the_earlier_file_and_nothing_else() {
    for (signal, status) in [("INT", 130), ("TERM", 143), ("HUP", 129)] {
        let folder = Folder::new();
        folder.write("out.png", "earlier");
        // The tests may themselves run with signals ignored, as under `nohup`.
        let mut command = folder.program("env");
        command
            .args(["--default-signal", PROGRAM])
            .args("render table.csv --size 65000x65000 --backend cpu -o out.png".split(' '));
        let child = command.stderr(Stdio::piped()).spawn().unwrap();
        let start = Instant::now();
        while folder.names("").len() < 3 && start.elapsed() < Duration::from_mins(1) {
            std::thread::sleep(Duration::from_millis(5));
        }
        folder
            .program("sh")
            .args(["-c", &format!("kill -{signal} {}", child.id())])
            .status()
            .unwrap();
        Outcome::from(child.wait_with_output().unwrap()).assert(status, "interrupted");
        assert_eq!(folder.names(""), ["out.png", "table.csv"]);
        assert_eq!(folder.read("out.png"), b"earlier");
    }
}

#[test]
fn a_progressive_jpeg_is_refused_where_its_decoder_would_abort() {
    let folder = Folder::new();
    folder.python("Image.new('RGB', (9000, 9000)).save('a.jpg', progressive=True, subsampling=0)");
    folder.write("out.png", "earlier");
    let arguments = "render table.csv --over a.jpg --backend cpu -o out.png";
    folder.run_after("ulimit -v 800000;", arguments).assert(1, "out of memory");
    assert_eq!(folder.read("out.png"), b"earlier");
}
