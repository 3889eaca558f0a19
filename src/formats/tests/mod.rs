//! The readers, on fixtures of our own.

mod annotations;
mod arcs;
mod detection;
mod ds9;
mod identity;
mod misreadings;
mod packed;
mod parts;
mod properties;
mod refusals;
mod tables;
mod tools;
mod writing;

use super::{Catalog, read};
use crate::Ellipse;
use crate::cli::reading_options as options;
use crate::cli::spelling::spelled;

fn try_read(bytes: impl AsRef<[u8]>, flags: &str) -> Result<Catalog, String> {
    read(bytes.as_ref(), &options(flags)).map_err(|fault| spelled(&fault.message()))
}

#[track_caller]
fn catalog(bytes: impl AsRef<[u8]>, flags: &str) -> Catalog {
    let text = String::from_utf8_lossy(bytes.as_ref()).into_owned();
    match try_read(bytes, flags) {
        Ok(catalog) => catalog,
        Err(message) => panic!("{message}\n{text}"),
    }
}

/// Each ellipse as [x, y, rx, ry, angle].
#[track_caller]
fn geometry(bytes: impl AsRef<[u8]>, flags: &str) -> Vec<[f64; 5]> {
    let numbers =
        |it: &Ellipse| [it.center().0, it.center().1, it.radii().0, it.radii().1, it.angle()];
    catalog(bytes, flags).ellipses.iter().map(numbers).collect()
}

fn labels(catalog: &Catalog) -> Vec<u32> {
    catalog.ellipses.iter().filter_map(Ellipse::label).collect()
}

#[track_caller]
fn assert_refused(bytes: impl AsRef<[u8]>, flags: &str, expected: &str) {
    let message = try_read(bytes, flags).expect_err(expected);
    assert!(message.contains(expected), "{message:?} lacks {expected:?}");
}

#[track_caller]
fn assert_noted(catalog: &Catalog, expected: &str) {
    let notes: Vec<_> = catalog
        .warnings
        .iter()
        .map(|warning| spelled(warning.message()))
        .chain([catalog.summary.clone()])
        .collect();
    assert!(notes.iter().any(|note| note.contains(expected)), "{notes:?} lacks {expected:?}");
}

/// It has one warning, with all of `expected` in it.
#[track_caller]
fn assert_warned(bytes: impl AsRef<[u8]>, flags: &str, expected: &[&str]) {
    let warnings = catalog(bytes, flags).warnings;
    let [warning] = &warnings[..] else { panic!("{warnings:?}") };
    assert!(
        expected.iter().all(|part| spelled(warning.message()).contains(part)),
        "{warning} lacks some of {expected:?}"
    );
}

#[track_caller]
fn assert_clean(bytes: impl AsRef<[u8]>, flags: &str) {
    assert_eq!(catalog(bytes, flags).warnings, []);
}
