//! The readers, on fixtures of our own.

mod ds9;
mod properties;
mod tables;
mod tools;

use crate::Ellipse;
use clap::Parser;

use super::{Catalog, Options, read};
use crate::cli::args::SceneArguments;

#[derive(Parser)]
struct Flags {
    #[command(flatten)]
    scene: SceneArguments,
    #[arg(long)]
    group_by: Option<String>,
}

fn options(flags: &str) -> Options {
    let flags =
        Flags::try_parse_from(["test"].into_iter().chain(flags.split_whitespace())).unwrap();
    flags.scene.reading_options(flags.group_by.as_deref())
}

fn try_read(bytes: impl AsRef<[u8]>, flags: &str) -> Result<Catalog, String> {
    read(bytes.as_ref(), &options(flags)).map_err(|fault| fault.to_string())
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
    assert!(
        catalog.notes.iter().any(|note| note.contains(expected)),
        "{:?} lacks {expected:?}",
        catalog.notes
    );
}
