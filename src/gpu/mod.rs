//! The GPU back end, for programs that use wgpu themselves.
//!
//! [`Rasterizer`] draws into a texture on the caller's device. For pixels in main
//! memory, [`Renderer`](crate::Renderer) is simpler.

mod adapters;
mod arcs;
mod edges;
mod faults;
mod hairlines;
mod kernels;
mod quadrants;
mod rasterizer;
mod readback;
mod region;
#[cfg(test)]
mod shader_tests;
mod terms;
mod tiles;

pub use adapters::{adapters, describe, open_device};
pub use rasterizer::{Rasterizer, texture_format};
pub(crate) use readback::Readback;

/// Two 16-bit numbers, signed or not, in one word for a shader.
fn halves(low: i32, high: i32) -> u32 {
    u32::from(low as u16) | u32::from(high as u16) << 16
}
