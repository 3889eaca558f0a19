//! Turning wgpu's ways of failing into errors.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Duration;

use wgpu::{Device, ErrorFilter, SubmissionIndex};

use crate::Error;

/// A submit is sized to take a fraction of a second, so a GPU this late has hung.
pub(super) const PATIENCE: Duration = Duration::from_mins(2);

/// Runs `work`, and returns as an error whatever would reach the device's
/// uncaptured-error handler, which by default panics.
pub(super) fn guarded<T>(
    device: &Device,
    work: impl FnOnce() -> Result<T, Error>,
) -> Result<T, Error> {
    let scopes = [ErrorFilter::Validation, ErrorFilter::Internal, ErrorFilter::OutOfMemory]
        .map(|filter| device.push_error_scope(filter));
    let result = work();
    // Out of memory comes first: it is the cause of the validation errors that follow it.
    let faults: Vec<_> =
        scopes.into_iter().rev().filter_map(|scope| pollster::block_on(scope.pop())).collect();
    match faults.first() {
        Some(fault) => Err(Error::Gpu(fault.to_string())),
        None => result,
    }
}

/// Blocks until `submission` has finished.
pub(super) fn wait(device: &Device, submission: SubmissionIndex) -> Result<(), Error> {
    let until =
        wgpu::PollType::Wait { submission_index: Some(submission), timeout: Some(PATIENCE) };
    // `poll` has no error for a device that the driver loses meanwhile, and panics instead.
    match catch_unwind(AssertUnwindSafe(|| device.poll(until))) {
        Ok(Ok(_)) => Ok(()),
        Ok(Err(error)) => Err(Error::Gpu(error.to_string())),
        Err(_) => Err(lost()),
    }
}

/// A lost device reports nothing to error scopes; it shows as a buffer that cannot be mapped.
pub(super) fn lost() -> Error {
    Error::Gpu("the device was lost".to_owned())
}
