//! What is drawn, and on what: plain values that know nothing of back ends.

mod canvas;
mod color;
mod ellipse;
mod ellipses;
mod geometry;
mod image;
mod index;
mod ink;
pub(crate) mod lens;
pub(crate) mod limits;
pub(crate) mod names;
mod oversized;
mod prepared;
#[cfg(any(feature = "pictures", all(feature = "window", not(target_family = "wasm"))))]
pub(crate) mod resampling;
mod restyling;
pub(crate) mod sine;
mod source;
pub(crate) mod sweep;
mod transforms;
mod view;

pub use canvas::{Canvas, Mode};
pub use color::Color;
pub use ellipse::{Ellipse, Paint};
pub use ellipses::Ellipses;
#[cfg(feature = "gpu")]
pub(crate) use ellipses::Fingerprint;
pub(crate) use geometry::on_grid;
pub use image::Image;
pub(crate) use image::{store_in_place, zeroed};
pub(crate) use index::{Area, may_light};
pub(crate) use ink::{Ink, SmoothInk};
pub use names::ParseError;
pub use prepared::Scene;
pub use restyling::Given;
pub(crate) use source::{Selection, Source, validate};
pub use view::View;
