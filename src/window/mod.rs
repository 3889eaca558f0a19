//! A real-time window, with pan, zoom and picking, for a program that names neither winit nor wgpu.
//!
//! ```no_run
//! use ellipsograph::{Ellipse, Window};
//!
//! Window::new("orbit").run(|frame| {
//!     let orbit = Ellipse::new(640.0, 400.0, 300.0, 120.0).with_angle(20.0 * frame.seconds());
//!     frame.draw(&[orbit]);
//! })?;
//! # Ok::<(), ellipsograph::window::WindowError>(())
//! ```
//!
//! A frame's closure also runs without a display, in a [`Headless`] window, which gives each frame as an image.

// A frame goes this way:
//
//   `input` -> `controls` move the `camera` -> a `Program` fills the `layers`
//     -> a `cache` for each layer draws what has changed, on a `pixmap`
//     -> their `composition` goes to a `Screen`
//
// A `session` holds all of that. Only the two ends differ between windows: input comes from winit's
// `events` or from a script, and the screen is a `surface` or nothing at all.
pub(crate) mod backdrop;
pub(crate) mod cache;
pub(crate) mod camera;
pub(crate) mod composition;
pub(crate) mod controls;
mod draft;
mod error;
pub(crate) mod events;
pub(crate) mod input;
mod keyboard;
pub(crate) mod layers;
#[cfg(not(target_family = "wasm"))]
pub(crate) mod native;
pub(crate) mod overlay;
pub(crate) mod pixmap;
#[cfg(not(target_family = "wasm"))]
mod program;
pub(crate) mod renderers;
pub(crate) mod session;
pub(crate) mod surface;
#[cfg(test)]
mod tests;

pub use self::error::WindowError;
pub use self::input::{Button, Key};
#[cfg(not(target_family = "wasm"))]
pub use self::program::{Frame, Headless, Overlay, Window};
