//! The storage texture in a window.
//!
//! `camera` and `controls` are plain logic. `content` is what is shown, `painter` draws
//! it, and `presenter` colours it for the screen. `session` ties those together, and
//! `app`, `display` and `wayland` connect it to winit.

mod app;
mod bench;
mod camera;
mod content;
mod controls;
mod display;
mod painter;
mod presenter;
mod session;
mod settings;
mod watch;
mod wayland;

pub use self::app::run;
pub use self::bench::run as bench;
pub use self::controls::HELP;
pub use self::settings::{Input, Settings};
