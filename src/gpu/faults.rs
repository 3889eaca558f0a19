//! Turning wgpu's uncaptured errors, which by default panic, into ours.

use wgpu::{Device, ErrorFilter};

use super::platform;
use crate::error::Error;

/// Runs `work` at once. The future has its result, or the first error that the device reports.
pub(super) fn guarded_async<T, W: FnOnce() -> Result<T, Error>>(
    device: &Device,
    work: W,
) -> impl Future<Output = Result<T, Error>> + use<T, W> {
    let [validation, internal, memory] =
        [ErrorFilter::Validation, ErrorFilter::Internal, ErrorFilter::OutOfMemory]
            .map(|filter| device.push_error_scope(filter));
    let result = work();
    // Out of memory comes first: it is the cause of the validation errors that follow it.
    let faults = [memory, internal, validation].map(wgpu::ErrorScopeGuard::pop);
    async {
        for fault in faults {
            if let Some(fault) = fault.await {
                return Err(crate::error::of_device(&fault));
            }
        }
        result
    }
}

/// Runs `work` in an error scope, without waiting. A browser only reports errors later, so there they
/// are left to the caller's own error scope, or to the device's handler.
pub(crate) fn guarded<T>(
    device: &Device,
    work: impl FnOnce() -> Result<T, Error>,
) -> Result<T, Error> {
    if platform::HAS_PROMPT_ERRORS {
        platform::block_on(guarded_async(device, work))
    } else {
        work()
    }
}
