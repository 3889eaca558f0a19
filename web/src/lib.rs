//! What the page's scripts call: the library's viewer, its readers, its conformance suite and its walks.
//! Anything with a structure crosses as JSON, whose types are in the scripts.

#![cfg(target_family = "wasm")]

mod advice;
mod command;
mod files;
mod reading;
mod settings;
mod verify;
mod viewer;
mod walk;
