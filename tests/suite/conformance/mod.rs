//! Readback tests: the `cpu` back end and every GPU adapter draw the reference's pixels.

mod backends;
#[cfg(feature = "gpu")]
mod compositing;
#[cfg(feature = "gpu")]
mod embedding;
#[cfg(feature = "conformance")]
mod planted_faults;
#[cfg(feature = "gpu")]
mod scale;
