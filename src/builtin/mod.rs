//! The built-in scenes.

#[cfg_attr(
    any(not(feature = "cli"), target_family = "wasm"),
    expect(dead_code, reason = "without the command, only the suite uses some scenes")
)]
pub mod benchmark;
#[cfg(any(feature = "cli", feature = "viewer"))]
pub mod galaxy;
