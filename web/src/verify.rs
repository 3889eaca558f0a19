//! The conformance suite on the browser's adapter.

use ellipsograph::conformance::{self, Candidate, Report, SmallCase};
use ellipsograph::{formats, gpu, web, wgpu};
use js_sys::Function;
use wasm_bindgen::prelude::*;

/// The small case's ellipses, below a comment with the command that checks them.
fn table_of(small: &SmallCase) -> Option<String> {
    let mut table =
        format!("# ellipsograph verify small-case.csv {}\n", web::shell_line(small.flags()))
            .into_bytes();
    formats::write_table(&mut table, &small.ellipses, &[]).ok()?;
    String::from_utf8(table).ok()
}

/// The JSON of `ellipsograph verify --json`, for a run that could not start or end.
#[wasm_bindgen(js_name = failedReport)]
pub fn failed_report(reason: &str) -> Result<String, JsError> {
    let mut report: serde_json::Value = serde_json::from_str(&Report::default().to_json())?;
    report["error"] = reason.into();
    Ok(format!("{report:#}"))
}

/// Runs the suite, and returns the JSON of `ellipsograph verify --json`. After each case,
/// `progress` gets the JSON so far, the number of cases, and if that case failed its small case as a
/// table. `adapter_name` stands in for the name,
/// which most browsers leave empty.
#[wasm_bindgen]
pub async fn verify(
    adapter_name: String,
    #[wasm_bindgen(unchecked_param_type = "(json: string, cases: number, table?: string) => void")]
    progress: Function,
) -> String {
    let to_json = |report: &Report| {
        let mut report = report.clone();
        for adapter in report.backends.iter_mut().filter_map(|backend| backend.adapter.as_mut()) {
            adapter.name.clone_from(&adapter_name);
        }
        report.to_json()
    };
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle());
    let candidate = match gpu::adapters_async(&instance, None).await {
        Ok(adapters) => Candidate::on_adapter_async(&adapters[0]).await,
        Err(error) => return Report::from(error).to_json(),
    };
    let cases = conformance::suite();
    let tell = |report: &Report| {
        // The run goes on even if its progress cannot be shown.
        let small = report.backends.first().and_then(|backend| backend.cases.last()?.small_case());
        drop(progress.call3(
            &JsValue::NULL,
            &to_json(report).into(),
            &cases.len().into(),
            &small.and_then(table_of).into(),
        ));
    };
    to_json(&conformance::run_async(&cases, [candidate], tell).await)
}
