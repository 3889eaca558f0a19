//! Draws thousands to millions of ellipses, pixel-exact, on the GPU or the CPU.
//!
//! ```
//! use ellipsograph::{Backend, Canvas, Color, Ellipse, Paint, Renderer};
//!
//! let ellipses = [
//!     Ellipse::circle(64.0, 48.0, 30.0).with_paint(Paint::Fill).with_color(Color::rgb(255, 180, 60)),
//!     Ellipse::new(64.0, 48.0, 60.0, 14.0).with_angle(-20.0).with_width(2),
//! ];
//! let image = Renderer::new(Backend::Auto)?.render(&ellipses, &Canvas::new(128, 96)?)?;
//! assert_eq!(image.pixel(64, 48).map(Color::from_pixel), Some(Color::rgb(255, 180, 60)));
//! # Ok::<(), ellipsograph::Error>(())
//! ```
//!
//! Which pixels an [`Ellipse`] lights is defined by geometry (see [`Paint`]), and every
//! [`Backend`] gives exactly those.
//!
//! | To get | Use |
//! |---|---|
//! | pixels in memory | [`Renderer`] |
//! | an array of any type or a file, with progress, cancelling and warnings | [`Job`] |
//! | many windows of one large scene | [`Scene`] |
//! | pan, zoom and picking | [`View`] |
//! | a window of your own, with or without a display | `window::Window` |
//! | ellipses over your own render pass | `gpu::Compositor` |
//! | a texture on your own wgpu device | `gpu::Rasterizer` |
//! | the runs of one ellipse | [`Ellipse::runs`] |
//! | ellipses from a file, or an image in one | `formats`, `pictures` |
//! | a test of a GPU against the CPU reference | `conformance` |
//! | the textbook walks, step by step | [`midpoint`] |
//!
//! # Features
//!
//! | Feature | Adds |
//! |---|---|
//! | `gpu` | the compute-shader back end |
//! | `formats` | reading tables and region files |
//! | `pictures` | reading and writing images |
//! | `conformance` | comparing any renderer with the reference |
//! | `window` | a real-time window |
//! | `cli`, `viewer` | the `ellipsograph` command, and its `view` |
//!
//! All are on by default. Without them this is a small CPU rasterizer.

#![cfg_attr(docsrs, feature(doc_cfg))]

#[cfg(feature = "conformance")]
mod builtin;
#[cfg(all(feature = "cli", not(target_family = "wasm")))]
pub mod cli;
#[cfg(feature = "conformance")]
pub mod conformance;
mod cpu;
mod error;
#[cfg(feature = "formats")]
pub mod formats;
#[cfg(feature = "gpu")]
pub mod gpu;
mod job;
mod message;
#[cfg(feature = "pictures")]
pub mod pictures;
mod plan;
mod reference;
mod renderer;
mod scene;
mod snap;
#[cfg(feature = "window")]
mod text;
#[cfg(feature = "viewer")]
mod viewer;
#[cfg(feature = "window")]
pub mod window;

pub use cpu::runs::{Run, Runs};
pub use error::{Error, GpuCause, InvalidEllipse};
pub use job::{Item, Job, Losses};
pub use message::{Advice, Message, Phrase, Proposal, Setting, Warning, WarningKind};
pub use reference::midpoint;
pub use renderer::{Backend, Renderer};
pub use scene::{
    Canvas, Color, Ellipse, Ellipses, Given, Image, Mode, Paint, ParseError, Scene, View,
};
#[cfg(all(feature = "viewer", target_family = "wasm"))]
pub use viewer::web;
/// The wgpu whose types this crate takes and returns.
#[cfg(feature = "gpu")]
pub use wgpu;
#[cfg(all(feature = "window", not(target_family = "wasm")))]
pub use window::Window;

#[cfg(all(doctest, feature = "pictures", feature = "window"))]
#[doc = include_str!("../README.md")]
#[doc = include_str!("../docs/real-time.md")]
struct Manual;
