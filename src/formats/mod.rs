//! Reading ellipses from the files that people have.
//!
//! Each format has a module with an `open` function that looks at a file's first lines
//! and, if they are its own, returns a [`Parser`] for the whole file.

mod catalog;
mod delimited;
mod ds9;
mod fault;
mod field;
mod imagej;
mod lines;
mod options;
mod regionprops;
mod sextractor;
mod table;
#[cfg(test)]
mod tests;
pub mod values;

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use crate::Ellipse;
use anyhow::{Context, anyhow};

pub use self::catalog::Catalog;
use self::catalog::Collector;
use self::fault::Fault;
pub use self::field::Field;
use self::lines::{Line, Lines};
pub use self::options::{Convention, DecimalMark, Format, Options, Scale};

/// Reads one file in one format.
trait Parser {
    /// Which format and convention is applied, for the user to check.
    fn summary(&self) -> String;

    /// Takes every line of the file in turn, the header's too.
    fn parse(&mut self, line: Line<'_>, collector: &mut Collector) -> Result<(), Fault>;

    fn finish(&mut self, collector: &mut Collector) -> Result<(), Fault>;
}

/// Why a format's `open` declined a file.
struct Mismatch {
    /// How much of the format it saw. If all decline, the closest explains why.
    closeness: usize,
    fault: Fault,
}

impl Mismatch {
    /// The file is in this format, but cannot be read.
    fn certain(fault: Fault) -> Self {
        Self { closeness: usize::MAX, fault }
    }

    fn is_certain(&self) -> bool {
        self.closeness == usize::MAX
    }
}

type Opened = Result<Box<dyn Parser>, Mismatch>;
type Open = fn(&[Line<'_>], &Options) -> Opened;

/// In the order they are tried.
const FORMATS: [(Format, Open); 5] = [
    (Format::Ds9, ds9::open),
    (Format::Table, table::open),
    (Format::Sextractor, sextractor::open),
    (Format::Imagej, imagej::open),
    (Format::Regionprops, regionprops::open),
];

/// Reads the file at `path`, or standard input for `-`.
pub fn load(path: &Path, options: &Options) -> anyhow::Result<Catalog> {
    let name = name_of(path);
    let open = || File::open(path).with_context(|| format!("cannot read {name}"));
    let result = if path == "-" {
        read(io::stdin().lock(), options)
    } else if may_be_too_long(path) && is_too_long(open()?) {
        Err(Fault::row_limit())
    } else {
        read(open()?, options)
    };
    let mut catalog = result.map_err(|fault| anyhow!("{name}: {fault}"))?;
    for note in &mut catalog.notes {
        *note = format!("{name}: {note}");
    }
    Ok(catalog)
}

pub fn name_of(path: &Path) -> String {
    if path == "-" { "standard input".to_owned() } else { path.display().to_string() }
}

fn may_be_too_long(path: &Path) -> bool {
    let shortest_row = "1,1,1\n".len() as u64;
    path.metadata().is_ok_and(|it| it.len() > shortest_row * Ellipse::MAX_COUNT as u64)
}

/// Whether a count of the lines already shows a file to be past the row limit, which
/// spares filling gigabytes to find that out.
fn is_too_long(file: impl Read) -> bool {
    let Ok(mut lines) = Lines::new(file) else { return false };
    let mut rows = 0;
    // A quote can join lines into one row, so the count stops being sure there.
    while let Ok(Some(line)) = lines.next()
        && !line.text.contains('"')
    {
        rows +=
            usize::from(line.text.trim_start().starts_with(|first: char| first.is_ascii_digit()));
        if rows > Ellipse::MAX_COUNT {
            return true;
        }
    }
    false
}

fn read(source: impl Read, options: &Options) -> Result<Catalog, Fault> {
    let mut lines = Lines::new(source)?;
    let head = lines.head()?;
    let head: Vec<_> = (1..).zip(&head).map(|(number, text)| Line { number, text }).collect();
    let mut parser = detect(&head, options)?;

    let mut collector = Collector::new(options);
    for line in head {
        parser.parse(line, &mut collector)?;
    }
    while let Some(line) = lines.next()? {
        parser.parse(line, &mut collector)?;
    }
    parser.finish(&mut collector)?;
    Ok(collector.finish(&parser.summary()))
}

fn detect(head: &[Line<'_>], options: &Options) -> Result<Box<dyn Parser>, Fault> {
    let mut closest: Option<Mismatch> = None;
    if head.iter().any(|line| !line.is_blank()) {
        for (_, open) in
            FORMATS.iter().filter(|(format, _)| options.format.is_none_or(|it| it == *format))
        {
            match open(head, options) {
                Ok(parser) => return Ok(parser),
                Err(mismatch) if mismatch.is_certain() => return Err(mismatch.fault),
                Err(mismatch)
                    if closest.as_ref().is_none_or(|it| it.closeness < mismatch.closeness) =>
                {
                    closest = Some(mismatch);
                }
                Err(_) => {}
            }
        }
    }
    Err(closest.map_or_else(|| Fault::new("the file is empty"), |mismatch| mismatch.fault))
}
