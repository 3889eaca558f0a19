//! Waiting for the GPU, which a desktop does by blocking and a browser cannot.
//!
//! Both modules have the same items, so no other file of the back end knows which is in use.

#[cfg(not(target_family = "wasm"))]
mod native;
#[cfg(target_family = "wasm")]
mod web;

#[cfg(not(target_family = "wasm"))]
pub(crate) use self::native::*;
#[cfg(target_family = "wasm")]
pub(crate) use self::web::*;
use crate::error::Error;

/// A lost device reports nothing to error scopes. It shows as a buffer that cannot be mapped.
pub(crate) fn lost() -> Error {
    crate::GpuCause::Lost.error("")
}
