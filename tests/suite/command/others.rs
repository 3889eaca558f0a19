//! `verify`, `adapters`, `bench`, `trace` and `completions`.

use super::{Folder, Outcome, gpu_options, graphics_apis};
use crate::support::gpu;

#[test]
fn verify_passes_on_every_adapter() {
    if gpu::is_skipped() {
        return;
    }
    for (arguments, case) in
        [("verify", "120000 ellipses"), ("verify table.csv --mode label", "4 ellipses")]
    {
        let outcome = Folder::new().run(arguments);
        assert!(outcome.assert(0, "").stdout.contains(case));
        assert_eq!(
            outcome.stdout.matches("identical to the reference").count(),
            gpu::adapters().len() + 1
        );
    }
}

#[test]
fn verify_reports_as_json() {
    let json =
        |outcome: &Outcome| serde_json::from_str::<serde_json::Value>(&outcome.stdout).unwrap();
    let folder = Folder::new();
    let mut without_gpu = folder.command("verify table.csv --json");
    let failed = Outcome::from(without_gpu.env("WGPU_BACKEND", "noop").output().unwrap());
    let report = json(failed.assert(1, "no GPU adapter"));
    assert_eq!(report["passed"], false);
    assert!(report["error"].as_str().unwrap().contains("no GPU adapter"));
    if gpu::is_skipped() {
        return;
    }

    let report = json(folder.run("verify table.csv --mode coverage --json").assert(0, ""));
    assert_eq!(report["passed"], true);
    let backends = report["backends"].as_array().unwrap();
    assert_eq!(backends.len(), gpu::adapters().len() + 1);
    for (backend, adapter) in backends.iter().zip(gpu::adapters()) {
        assert_eq!(backend["adapter"]["name"], adapter.get_info().name);
        assert_eq!(backend["adapter"]["driver"], adapter.get_info().driver);
    }
    let case = serde_json::json!([{
        "name": "table.csv", "ellipses": 4, "width": 109, "height": 81, "mode": "coverage",
        "antialias": false, "passed": true, "fault": null,
    }]);
    for backend in backends {
        assert_eq!(backend["cases"], case);
    }
}

#[test]
fn verify_saves_chosen_cases_with_commands_that_check_them() {
    let folder = Folder::new();
    let outcome = folder.run("verify --backend cpu --case SECTORS --seed 7 --save out");
    assert!(outcome.assert(0, "saved arcs and sectors, as counts").stdout.contains("seed 7\n"));
    assert_eq!(outcome.stdout.matches("ok  ").count(), 5);
    folder.run("verify --backend cpu --case saturates --save out").assert(0, "");
    assert_eq!(folder.names("out").len(), 12);
    for (name, line) in [
        ("arcs-and-sectors-anti-aliased", "3000 ellipses on 1024x768"),
        ("coverage-that-saturates", "ok   coverage that saturates"),
    ] {
        let script = String::from_utf8(folder.read(&format!("out/{name}.sh"))).unwrap();
        let line_of_shell = script.trim_end().replacen("ellipsograph", super::PROGRAM, 1);
        let mut shell = folder.program("sh");
        let again = shell.args(["-c", &(line_of_shell + " --backend cpu")]).output().unwrap();
        assert!(Outcome::from(again).assert(0, "").stdout.contains(line), "{script}");
    }
}

#[test]
fn verify_lists_the_cases_for_a_name_or_a_seed_that_it_cannot_use() {
    for wrong in ["--case abacus", "--seed -1", "--seed x", "table.csv --seed 3"] {
        Folder::new().run(&format!("verify {wrong}")).assert(2, "\n  opaque fills\n");
    }
}

#[test]
fn verify_warns_of_the_options_that_it_ignores() {
    let folder = Folder::new();
    let without_gpu = |arguments| {
        Outcome::from(folder.command(arguments).env("WGPU_BACKEND", "noop").output().unwrap())
    };
    without_gpu("verify --over a.png --mode color --json").assert(1, "ignoring --mode, --over, ");
    for quiet in ["verify --json --backend gpu", "verify table.csv --mode label"] {
        assert!(!without_gpu(quiet).stderr.contains("warning"), "{quiet}");
    }
    folder.run("verify table.csv --backend reference").assert(0, "checking cpu");
}

#[test]
fn adapters_are_listed_and_can_be_chosen() {
    let folder = Folder::new();
    for api in graphics_apis() {
        let listed = Outcome::from(
            folder.command("adapters").env("WGPU_BACKEND", api.to_str()).output().unwrap(),
        );
        assert!(listed.assert(0, "").stdout.contains("ware]"));
        assert!(
            listed.stdout.lines().all(|line| line.contains(&format!("[{api}, "))),
            "{}",
            listed.stdout
        );
        folder
            .run("render --adapter abacus -o a.png")
            .assert(1, "no GPU adapter matches \"abacus\"; found: ");
    }
}

#[test]
fn bench_prints_one_json_object() {
    for backend in gpu_options().chain(["--backend cpu".to_owned()]) {
        let outcome = Folder::new().run(&format!("bench table.csv {backend} --runs 2 --json"));
        let result: serde_json::Value =
            serde_json::from_str(&outcome.assert(0, "").stdout).unwrap();
        assert_eq!(result["ellipses"], 4);
        assert_eq!(result["backend"], backend.split(' ').nth(1).unwrap());
        assert_eq!(result["adapter"].is_string(), result["backend"] == "gpu");
        assert!(result["median_ms"].is_f64());
        let is_gpu = result["backend"] == "gpu";
        assert_eq!(
            (result["host_ms"].is_f64(), result["uploaded_bytes"].is_u64()),
            (is_gpu, is_gpu)
        );
        let stages = result["stages"].as_array().unwrap();
        assert!(
            stages.last().is_none_or(|last| last["stage"] == "sign_receipt" && last["ms"].is_f64())
        );
    }
}

#[test]
fn trace_marks_what_a_walk_misses() {
    let outcome = Folder::new().run("trace 8 1 --algorithm top-down");
    assert!(
        outcome.assert(0, "").stdout.contains("..#############..\no#.............#o\n"),
        "{}",
        outcome.stdout
    );
}

#[test]
fn trace_as_csv() {
    // With radii (3, 2), region 1 starts at 4·4 - 4·9·2 + 9 and region 2 at 4·9 - 4·4·3 + 4.
    assert_eq!(
        Folder::new().run("trace 3 2 --csv").stdout,
        "region,x,y,decision,move\n1,0,2,-47,east\n1,1,2,1,south-east\n1,2,1,9,south-east\n1,3,0,121,end\n\
         2,3,1,100,north-west*3\n"
    );
}

#[test]
fn completions_and_help() {
    let folder = Folder::new();
    assert!(folder.run("completions bash").stdout.contains("--scale-radii"));
    for command in ["", "render", "verify", "bench", "trace"] {
        assert!(
            folder.run(&format!("{command} --help")).assert(0, "").stdout.contains("Examples:")
        );
    }
}
