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

// `camera` and `controls` are plain logic. A `session` shows `layers`: a `painter` draws each on a
// `sheet`, and a screen such as `display` shows those. `events` connects a session and its program
// to winit, and `native` runs them on a desktop.
pub(crate) mod camera;
pub(crate) mod controls;
pub(crate) mod surface;
mod error;
pub(crate) mod events;
#[cfg(not(target_family = "wasm"))]
mod frame;
pub(crate) mod layers;
mod marks;
#[cfg(not(target_family = "wasm"))]
pub(crate) mod native;
pub(crate) mod cache;
#[cfg(not(target_family = "wasm"))]
mod player;
pub(crate) mod session;
pub(crate) mod pixmap;

pub use self::controls::Key;
pub use self::error::WindowError;
#[cfg(not(target_family = "wasm"))]
pub use self::{frame::Frame, player::Window};
