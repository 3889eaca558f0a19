//! Tables as text: a header that names columns, then a row per ellipse.

pub(super) mod cells;
mod header;
mod listed;
mod numbered;
mod preamble;
mod rows;

use super::lines::Line;
use super::options::{Format, Options};
use super::parser::{Mismatch, Parser};
use super::table::Layout;
use super::table::tools::Dialect;

pub(super) fn open<'a>(
    dialect: &'static Dialect,
    head: &[Line<'_>],
    options: &'a Options,
) -> Result<Box<dyn Parser + 'a>, Mismatch> {
    let numbered = (dialect.format == Format::Sextractor && options.has_header)
        .then(|| numbered::header(head))
        .flatten();
    // The form of SExtractor's header is evidence too.
    let evidence = if numbered.is_some() { 2 } else { 0 };
    let header = match numbered {
        Some(header) => header,
        None if options.has_header => header::find(dialect, head, options)?,
        None => header::numbers_for(head),
    };
    let layout = Layout::new(dialect, &header.names, options).map_err(|mismatch| Mismatch {
        closeness: mismatch.closeness.saturating_add(evidence),
        ..mismatch
    })?;
    let preamble = preamble::Preamble::new(head, &header, &layout);
    let units = [
        preamble.units.clone(),
        listed::ecsv_units(head),
        listed::bracketed_units(head, &header.names),
    ];
    let layout = layout.with_units(
        units.into_iter().find(|stated| !stated.is_empty()).unwrap_or_default(),
        options,
    );
    Ok(Box::new(rows::Table { header, preamble, layout, options }))
}
