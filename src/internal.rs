//! What the Python package and the web page share with the command, so that they cannot drift apart.
//!
//! This is no part of the interface. It changes with `python/` and `web/`, and without notice.

pub use crate::cpu::mask::add_to_mask;
pub use crate::formats::catalog::roles;
pub use crate::formats::columns::read_columns_in_units;
pub use crate::formats::values::{color, field};
pub use crate::pictures::picture::picture_of_values;
pub use crate::pictures::samples::Values;
pub use crate::pictures::write::destination::save_whole;
pub use crate::pictures::write::store_in_place;
pub use crate::scene::canvas::strips_of;
pub use crate::scene::prepared::scene_indexed_later;
#[cfg(all(feature = "viewer", target_family = "wasm"))]
pub use crate::viewer::{
    ViewerError,
    web::{Notice, Status, Viewer},
};
pub use crate::visibility::invisible::Invisible;
pub use crate::visibility::shown::{ShownLabels, hidden};
