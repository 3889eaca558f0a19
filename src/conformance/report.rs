//! What a run has found, as a value, as text and as JSON.

use std::fmt;
use std::sync::Arc;

use serde_json::{Value, json};

use super::case::Case;
use super::difference::Difference;
use super::trial::SmallCase;
use crate::error::Error;
use crate::gpu;
use crate::message::counted;
use crate::scene::Canvas;

/// The outcome of a [`run`](super::run). It displays as a line for each case and each fault.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Report {
    /// One for each candidate, in order.
    pub backends: Vec<BackendReport>,
    /// Why the run stopped short, if it did.
    pub error: Option<Error>,
    /// The seed of the built-in suite, if the cases are from there.
    pub seed: Option<u64>,
}

/// How one candidate did.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct BackendReport {
    /// Its back end, such as `gpu`, or the name that it was given.
    pub name: String,
    /// The adapter that it draws on, if it uses one.
    pub adapter: Option<wgpu::AdapterInfo>,
    /// Why that adapter did not open. It then has no cases.
    pub error: Option<Error>,
    /// One for each case that has run.
    pub cases: Vec<CaseReport>,
}

/// How one candidate did on one case.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct CaseReport {
    /// The case's name.
    pub name: String,
    /// How many ellipses it has.
    pub ellipses: usize,
    /// What they were drawn on.
    pub canvas: Canvas,
    /// The first thing that the candidate got wrong, if anything.
    pub fault: Option<Fault>,
    pub(super) small: Option<Arc<SmallCase>>,
}

impl CaseReport {
    pub(super) fn new(case: &Case) -> Self {
        let (name, ellipses, canvas) = (case.name.clone(), case.ellipses.len(), case.canvas);
        Self { name, ellipses, canvas, fault: None, small: None }
    }

    /// The few ellipses that still fail, if the candidate drew wrong pixels.
    pub fn small_case(&self) -> Option<&SmallCase> {
        self.small.as_deref()
    }

    /// The fault as text. It names the ellipse on the wrong pixel only if that has a part in it.
    fn describe_fault(&self) -> Option<String> {
        let mut fault = self.fault.clone()?;
        if let (Fault::Pixels(difference), Some(small)) = (&mut fault, &self.small) {
            difference.row.take_if(|row| !small.rows.contains(row));
        }
        Some(fault.to_string())
    }
}

/// Why a candidate failed a case.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Fault {
    /// It drew other pixels than the reference.
    #[error("{0}")]
    Pixels(Difference),
    /// It could not draw.
    #[error("{0}")]
    Failed(Error),
}

impl Report {
    /// Whether something was compared, and all of it was identical to the reference.
    pub fn passed(&self) -> bool {
        self.failure().is_none()
    }

    /// Why it has not [`passed`](Self::passed), in one line. An adapter that did not open is only a
    /// failure if no other did.
    pub fn failure(&self) -> Option<String> {
        let gpus = || self.backends.iter().filter(|backend| backend.adapter.is_some());
        let cases = || self.backends.iter().flat_map(|backend| &backend.cases);
        let (all, wrong) = (cases().count(), cases().filter(|case| case.fault.is_some()).count());
        if let Some(error) = &self.error {
            Some(error.to_string())
        } else if gpus().next().is_some() && gpus().all(|backend| backend.error.is_some()) {
            Some(gpu::none_opened().to_string())
        } else if all == 0 {
            Some("nothing was compared".to_owned())
        } else {
            (wrong > 0).then(|| format!("{wrong} of {all} comparisons differ from the reference"))
        }
    }

    /// The object that `ellipsograph verify --json` prints.
    pub fn to_json(&self) -> String {
        let report = json!({
            "version": env!("CARGO_PKG_VERSION"),
            "os": std::env::consts::OS, "arch": std::env::consts::ARCH,
            "passed": self.passed(), "error": self.failure(), "seed": self.seed,
            "backends": self.backends.iter().map(BackendReport::to_json).collect::<Value>(),
        });
        format!("{report:#}")
    }

    /// Adds how each candidate did on one case.
    pub(super) fn add(&mut self, outcomes: Vec<CaseReport>) {
        for (backend, outcome) in self.backends.iter_mut().zip(outcomes) {
            backend.cases.extend(backend.error.is_none().then_some(outcome));
        }
    }

    /// For each case, a line with its verdict, and more for each fault in it.
    pub(crate) fn paragraphs(&self) -> impl Iterator<Item = String> {
        let opened = self.backends.iter().find(|backend| backend.error.is_none());
        opened.into_iter().flat_map(|backend| backend.cases.iter().enumerate()).map(
            |(number, case)| {
                let faults = self.backends.iter().filter_map(|backend| {
                    let case = backend.cases.get(number)?;
                    let (fault, name) = (case.describe_fault()?, backend.describe());
                    let small = case.small_case().map(|small| format!("\n         {small}"));
                    Some(format!("\n       {name}: {fault}{}", small.unwrap_or_default()))
                });
                let faults: String = faults.collect();
                format!(
                    "{} {}: {} on {}x{}{faults}",
                    if faults.is_empty() { "ok  " } else { "FAIL" },
                    case.name,
                    counted(case.ellipses, "ellipse"),
                    case.canvas.width(),
                    case.canvas.height(),
                )
            },
        )
    }
}

/// The report of a run that could not start.
impl From<Error> for Report {
    fn from(error: Error) -> Self {
        Self { error: Some(error), ..Self::default() }
    }
}

impl fmt::Display for Report {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.paragraphs().try_for_each(|paragraph| writeln!(formatter, "{paragraph}"))?;
        formatter.write_str(self.failure().as_deref().unwrap_or("identical to the reference"))
    }
}

impl BackendReport {
    pub(super) fn new(name: &str, adapter: Option<wgpu::AdapterInfo>) -> Self {
        Self { name: name.to_owned(), adapter, error: None, cases: Vec::new() }
    }

    /// Its name and its adapter, for people to read.
    pub fn describe(&self) -> String {
        let adapter = self.adapter.as_ref().map(|info| format!(", {}", gpu::describe(info)));
        format!("{}{}", self.name, adapter.unwrap_or_default())
    }

    fn to_json(&self) -> Value {
        let of_case = |case: &CaseReport| {
            let mut object = json!({
                "name": case.name, "ellipses": case.ellipses,
                "width": case.canvas.width(), "height": case.canvas.height(),
                "mode": case.canvas.mode().name(),
                "antialias": case.canvas.is_antialiased(),
                "passed": case.fault.is_none(), "fault": case.describe_fault(),
            });
            if let Some(small) = case.small_case() {
                object["rows"] = small.rows.clone().into();
            }
            object
        };
        let of_adapter = |info: &wgpu::AdapterInfo| {
            json!({
                "name": info.name, "api": info.backend.to_str(), "software": gpu::is_software(info),
                "vendor_id": info.vendor, "device_id": info.device,
                "driver": info.driver, "driver_info": info.driver_info,
            })
        };
        json!({
            "backend": self.name,
            "adapter": self.adapter.as_ref().map(of_adapter),
            "error": self.error.as_ref().map(Error::to_string),
            "cases": self.cases.iter().map(of_case).collect::<Value>(),
        })
    }
}
