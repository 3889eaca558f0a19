//! The GPU back end, for programs that use wgpu themselves.
//!
//! [`Rasterizer`] draws into a texture on the caller's device. For pixels in main
//! memory, [`Renderer`](crate::Renderer) is simpler.

// From an ellipse to commands: `planner` runs each `chunk`, which writes `records` and bounds
// their `load`. `schedule` picks a batch's `kernels`, and `recorder` records them.
mod adapters;
mod chunk;
mod faults;
mod kernels;
mod layout;
mod load;
mod planner;
mod profile;
mod rasterizer;
mod readback;
mod recorder;
mod records;
mod resources;
mod schedule;
#[cfg(test)]
pub(crate) mod shader_tests;
mod staging;

pub use adapters::{adapters, describe, is_software, open_device, open_device_with};
pub(crate) use adapters::{check_environment, open_first};
pub use layout::texture_format;
pub use profile::Profile;
pub use rasterizer::Rasterizer;
pub(crate) use readback::Readback;
