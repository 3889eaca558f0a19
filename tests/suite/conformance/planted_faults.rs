//! A conformance run finds faults that are planted, and says where they are.

use ellipsograph::conformance::{self, Candidate, Case, Difference, Fault, Report};
use ellipsograph::{Backend, Ellipse, Error, Mode, Paint, Renderer};

use crate::support::canvas;

/// One case that any order draws alike, and two discs that overlap in the pixel (5, 3) alone.
fn cases() -> [Case; 2] {
    let disc =
        |x, label| Ellipse::circle(x, 3.0, 2.0).with_paint(Paint::Interior).with_label(label);
    let labels = canvas(12, 7, Mode::Label);
    [
        Case::new("nothing", Vec::new(), labels),
        Case::new("two discs", vec![disc(3.0, 7), disc(7.0, 9)], labels),
    ]
}

/// The report on the `cpu` back end with these changes to its ellipses and its pixels.
fn planted(before: fn(&mut Vec<Ellipse>), after: fn(&mut [u32])) -> Report {
    let candidate = Candidate::from_fn("planted", |ellipses, canvas, pixels| {
        let mut ellipses = ellipses.to_vec();
        before(&mut ellipses);
        Renderer::new(Backend::Cpu)?.render_into(&ellipses, canvas, pixels)?;
        if !ellipses.is_empty() {
            after(pixels);
        }
        Ok(())
    });
    conformance::run(&cases(), [Candidate::new(Renderer::new(Backend::Cpu).unwrap()), candidate])
}

/// How many pixels differ, the first of them, its right and its wrong value, and its row.
fn only_fault(report: &Report) -> (usize, (i64, i64), u32, u32, Option<u32>) {
    assert_eq!(report.failure().unwrap(), "1 of 4 comparisons differ from the reference");
    let case = &report.backends[1].cases[1];
    assert_eq!(case.name, "two discs");
    let Some(Fault::Pixels(Difference { count, pixel, expected, actual, row, .. })) = case.fault
    else {
        panic!("{report}")
    };
    (count, pixel, expected, actual, row)
}

#[test]
fn a_faithful_candidate_passes() {
    let report = planted(|_| {}, |_| {});
    assert!(report.passed(), "{report}");
}

#[test]
fn one_wrong_pixel() {
    let report = planted(|_| {}, |pixels| pixels[6 * 12 + 11] = 5);
    assert_eq!(only_fault(&report), (1, (11, 6), 0, 5, None));
}

#[test]
fn a_missing_ellipse() {
    let report = planted(|ellipses| ellipses.truncate(1), |_| {});
    assert_eq!(only_fault(&report), (13, (7, 1), 9, 0, Some(2)));
}

#[test]
fn the_wrong_order() {
    let report = planted(|ellipses| ellipses.reverse(), |_| {});
    assert_eq!(only_fault(&report), (1, (5, 3), 9, 7, Some(2)));
    let fault = "1 differing pixel; (5, 3) is 7, not 9, under row 2";
    let text = format!("FAIL two discs: 2 ellipses on 12x7\n       planted: {fault}\n");
    assert!(report.to_string().contains(&text), "{report}");
    let json: serde_json::Value = serde_json::from_str(&report.to_json()).unwrap();
    assert_eq!(json["passed"], false);
    assert_eq!(json["backends"][1]["cases"][1]["fault"], fault);
}

/// The `cpu` back end on the ellipses that `spoil` leaves, for the built-in case of this `name`.
fn shrunk(name: &str, spoil: impl Fn(&[Ellipse]) -> Vec<Ellipse>) -> (Case, Report) {
    let case = conformance::suite().into_iter().find(|case| case.name() == name).unwrap();
    let mut cpu = Renderer::new(Backend::Cpu).unwrap();
    let candidate = Candidate::from_fn("planted", |ellipses, canvas, pixels| {
        cpu.render_into(&spoil(ellipses), canvas, pixels)
    });
    let report = conformance::run(std::slice::from_ref(&case), [candidate]);
    (case, report)
}

fn small_rows(report: &Report) -> &[u32] {
    &report.backends[0].cases[0].small_case().unwrap().rows
}

#[test]
fn a_fault_in_one_kind_of_ellipse_is_shrunk_to_one_of_that_kind() {
    let is_rare = |ellipse: &Ellipse| ellipse.width() == 7 && ellipse.angle() == 45.0;
    let shift = |ellipse: &Ellipse| ellipse.translated(f64::from(is_rare(ellipse)), 0.0);
    let (case, report) =
        shrunk("every paint and angle, as counts", |all| all.iter().map(shift).collect());
    let &[row] = small_rows(&report) else { panic!("{report}") };
    assert!(is_rare(&case.ellipses()[row as usize - 1]));
    let text = report.to_string();
    assert!(text.contains(&format!("\n         it fails with row {row} alone\n")), "{text}");
    assert!(!text.contains("under row") || text.contains(&format!("under row {row}\n")), "{text}");
    let json: serde_json::Value = serde_json::from_str(&report.to_json()).unwrap();
    assert_eq!(
        (&json["backends"][0]["cases"][0]["rows"][0], &json["seed"]),
        (&row.into(), &0.into())
    );
}

#[test]
fn a_fault_of_order_is_shrunk_to_two_ellipses() {
    let (_, report) = shrunk("opaque fills", |all| all.iter().rev().copied().collect());
    assert_eq!(small_rows(&report).len(), 2, "{report}");
}

#[test]
fn a_fault_of_depth_is_shrunk_to_the_least_pile() {
    let first_255 = |all: &[Ellipse]| all[..all.len().min(255)].to_vec();
    let (_, report) = shrunk("a pile that counts past 16 bits", first_255);
    assert_eq!(small_rows(&report).len(), 256, "{report}");
}

#[test]
fn a_fault_of_the_blank_canvas_blames_no_ellipse() {
    let idle = Candidate::from_fn("idle", |_, _, _| Ok(()));
    assert_eq!(small_rows(&conformance::run(&cases()[1..], [idle])), [0u32; 0]);
}

#[test]
fn another_seed_gives_the_same_kinds_of_scene() {
    let [first, again, other] = [0, 0, 7].map(conformance::suite_from_seed);
    assert!(first.iter().map(Case::name).eq(other.iter().map(Case::name)));
    assert!(first.iter().map(Case::ellipses).eq(again.iter().map(Case::ellipses)));
    let alike = first.iter().zip(&other).filter(|(one, other)| one.ellipses() == other.ellipses());
    let names: Vec<_> = alike.map(|(case, _)| case.name()).collect();
    assert_eq!(names, ["all whole radii to 22", "all boxes to 23x23", "an empty canvas"]);
}

#[test]
fn a_candidate_that_draws_nothing_or_fails_does_not_pass() {
    let lost = Error::Gpu("lost".to_owned());
    let idle = Candidate::from_fn("idle", |_, _, _| Ok(()));
    let failing = Candidate::from_fn("failing", |_, _, _| Err(lost.clone()));
    let report = conformance::run(&cases(), [idle, failing]);
    assert_eq!(report.failure().unwrap(), "4 of 4 comparisons differ from the reference");
    assert_eq!(report.backends[1].cases[0].fault, Some(Fault::Failed(lost)));
}

#[test]
fn a_run_that_compares_nothing_does_not_pass() {
    let cpu = || [Candidate::new(Renderer::new(Backend::Cpu).unwrap())];
    assert_eq!(conformance::run(&[], cpu()).failure().unwrap(), "nothing was compared");
    assert!(!conformance::run(&cases(), []).passed());
    let invalid = vec![Ellipse::circle(0.0, 0.0, -1.0)];
    let report =
        conformance::run(&[Case::new("invalid", invalid, canvas(1, 1, Mode::Count))], cpu());
    assert!(matches!(report.error, Some(Error::Ellipse { index: 0, .. })) && !report.passed());
}
