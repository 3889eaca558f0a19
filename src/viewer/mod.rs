//! The viewer: a [window](crate::window) on a table or on the demo, on a desktop or on a page.

mod content;
mod demo;
mod marks;
#[cfg(not(target_family = "wasm"))]
pub mod native;
mod photo;
mod status;
mod table;
#[cfg(target_family = "wasm")]
pub mod web;

#[cfg(not(target_family = "wasm"))]
pub use self::content::Settings;
