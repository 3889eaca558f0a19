//! The commands, one to a module.

pub mod adapters;
pub mod bench;
pub mod completions;
pub mod render;
pub mod trace;
pub mod verify;
#[cfg(feature = "viewer")]
pub mod view;
