//! What is drawn, and on what: plain values that know nothing of back ends.

pub(crate) mod canvas;
mod color;
mod ellipse;
mod image;
mod index;
mod ink;
pub(crate) mod limits;
pub(crate) mod prepared;
pub(crate) mod sine;
mod source;
mod stretch;
pub(crate) mod sweep;

pub use canvas::{Canvas, Mode};
pub use color::Color;
pub use ellipse::{Ellipse, Paint};
pub use image::Image;
pub(crate) use ink::{Ink, SmoothInk};
pub use prepared::Scene;
pub(crate) use source::{Selection, Source, validate};
