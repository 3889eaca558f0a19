//! All integration tests, in one binary so that wgpu is linked once.

mod backends;
#[cfg(feature = "cli")]
mod command;
mod coverage;
mod definition;
#[cfg(feature = "gpu")]
mod embedding;
mod library;
mod pictures;
mod prepared;
mod properties;
#[cfg(feature = "gpu")]
mod scale;
mod support;
mod walks;
