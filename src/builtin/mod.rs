//! The built-in scenes.

pub mod benchmark;
pub mod conformance;
pub mod galaxy;
