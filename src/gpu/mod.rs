//! The GPU back end, for programs that use wgpu themselves.
//!
//! [`Rasterizer`] draws into a texture on the caller's device, and [`Compositor`] into the caller's
//! render pass. For pixels in main
//! memory, [`Renderer`](crate::Renderer) is simpler.
//!
//! What waits for the GPU has a blocking form and an `_async` form. A browser cannot block, so there
//! the blocking forms return an error. On a desktop wgpu makes progress only while it is polled, so
//! there the async forms wait within their first poll.

// From an ellipse to commands: `planner` runs each `chunk`, which writes `records` and bounds
// their `load`. `schedule` picks the `kernels` of a batch's `route`, and `recorder` records them.
mod adapters;
mod chunk;
mod compositor;
pub(crate) mod faults;
mod kernels;
mod layout;
mod load;
mod offscreen;
mod planner;
pub(crate) mod platform;
pub(crate) mod presenter;
mod profile;
mod rasterizer;
pub(crate) mod readback;
mod receipts;
mod recorder;
mod records;
mod resources;
mod route;
mod schedule;
#[cfg(test)]
pub(crate) mod shader_tests;
mod staging;

#[cfg(feature = "conformance")]
pub(crate) use adapters::none_opened;
pub use adapters::{
    adapters, adapters_async, describe, is_software, open_device, open_device_async,
    open_device_with,
};
pub(crate) use adapters::{check_environment, open_first};
pub use compositor::Compositor;
pub use layout::texture_format;
pub(crate) use offscreen::Offscreen;
pub(crate) use platform::block_on;
pub use profile::Profile;
pub use rasterizer::Rasterizer;
