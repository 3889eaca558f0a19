//! Conformance tests: does a GPU draw exactly the pixels of the CPU reference?
//!
//! [`run`] draws each [`Case`] on each [`Candidate`], reads the pixels back, compares every one
//! with the reference, and returns a [`Report`]. The cases are the built-in [`suite`], or scenes of
//! your own. A scene that fails is shrunk to a [`SmallCase`]. `ellipsograph verify` and the web page
//! are front ends to this module.
//!
//! ```
//! use ellipsograph::conformance::{self, Candidate, Case};
//! use ellipsograph::{Backend, Canvas, Ellipse, Renderer};
//!
//! let needle = Ellipse::new(32.0, 32.0, 30.0, 0.4).with_angle(40.0);
//! let cases = [Case::new("a needle", vec![needle], Canvas::new(64, 64)?)];
//! let report = conformance::run(&cases, [Candidate::new(Renderer::new(Backend::Cpu)?)]);
//! assert!(report.passed(), "{report}");
//! # Ok::<(), ellipsograph::Error>(())
//! ```

mod candidate;
mod case;
pub(crate) mod difference;
mod report;
mod shrink;
mod suite;
pub(crate) mod trial;

use std::sync::Arc;

pub use self::candidate::Candidate;
pub use self::case::Case;
pub use self::difference::Difference;
pub use self::report::{BackendReport, CaseReport, Fault, Report};
pub use self::suite::{suite, suite_from_seed};
pub use self::trial::SmallCase;
use self::trial::Trial;
use crate::error::Error;

/// Compares each of `candidates` with the reference on each of `cases`. A candidate that draws
/// wrong pixels is given parts of that case too, until few ellipses are left.
pub fn run<'a>(cases: &[Case], candidates: impl IntoIterator<Item = Candidate<'a>>) -> Report {
    let report = async { Ok(run_async(cases, candidates, |_| {}).await) };
    crate::gpu::block_on(report).unwrap_or_else(Report::from)
}

/// The async form of [`run`], which a browser needs. After each case it calls `progress` with the
/// report so far.
pub async fn run_async<'a>(
    cases: &[Case],
    candidates: impl IntoIterator<Item = Candidate<'a>>,
    mut progress: impl FnMut(&Report),
) -> Report {
    let mut candidates: Vec<_> = candidates.into_iter().collect();
    let backends = candidates.iter().map(|candidate| candidate.report.clone()).collect();
    let mut report =
        Report { backends, error: None, seed: cases.iter().find_map(|case| case.seed) };
    for case in cases {
        match compare(case, &mut candidates).await {
            Ok(outcomes) => report.add(outcomes),
            Err(error) => return Report { error: Some(error), ..report },
        }
        progress(&report);
    }
    report
}

/// How each candidate does. It fails if the reference cannot draw `case`.
async fn compare(case: &Case, candidates: &mut [Candidate<'_>]) -> Result<Vec<CaseReport>, Error> {
    let (rows, mut outcomes) = (case.all_rows(), vec![CaseReport::new(case); candidates.len()]);
    for strip in case.canvas.strips() {
        let trial = Trial::new(case, &case.ellipses, &rows, strip)?;
        for (candidate, outcome) in candidates.iter_mut().zip(&mut outcomes) {
            if outcome.fault.is_some() || candidate.report.error.is_some() {
                continue;
            }
            match trial.run(candidate).await {
                Ok(None) => {}
                Ok(Some(failure)) => {
                    outcome.fault = Some(Fault::Pixels(failure.difference));
                    outcome.small = Some(Arc::new(shrink::shrink(case, candidate, failure).await));
                }
                Err(error) => outcome.fault = Some(Fault::Failed(error)),
            }
        }
    }
    Ok(outcomes)
}
