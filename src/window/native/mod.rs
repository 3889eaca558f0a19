//! A window on a desktop.

mod app;
mod opening;
mod wayland;

pub use self::app::run;
pub use self::opening::{Opening, event_loop};
