//! All integration tests, in one binary so that wgpu is linked once.

mod arcs;
#[cfg(feature = "cli")]
mod command;
mod conformance;
mod coverage;
mod definition;
mod geometry;
mod job;
mod library;
mod pictures;
mod prepared;
mod properties;
mod support;
mod views;
mod walks;
#[cfg(feature = "window")]
mod window;
