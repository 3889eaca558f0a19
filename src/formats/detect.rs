//! Telling a text file's format from its first lines.

use std::io::Read;

use super::catalog::Catalog;
use super::error::{ErrorKind, ReadError};
use super::foreign::{self, WayOn};
use super::lines::{self, Block, Blocks, Line, Text};
use super::markup::{self, Markup};
use super::options::{Format, Options};
use super::parser::{Mismatch, Parser};
use super::table::tools;
use super::{annotations, bytes, delimited, ds9};
use crate::message::other_pictures::{self, DECODED, SIGNATURES};
use crate::message::{Setting, message};

/// How much of a file is searched for its header.
const HEAD_LINES: usize = 10_000;
const HEAD_BYTES: usize = 8 << 20;
/// How much of it is searched for the marks of an annotation tool.
const START_BYTES: u64 = 1 << 16;

pub(super) fn read_text(source: &mut dyn Read, options: &Options) -> Result<Catalog, ReadError> {
    let (magic, mut source) = bytes::peek(source, other_pictures::START_BYTES)?;
    refuse_picture(&magic)?;
    let (start, text) = bytes::peek(lines::decoded(&mut source)?, START_BYTES)?;
    let start = String::from_utf8_lossy(&start);
    let outcome = match annotations::tool_of(&start, options) {
        Some(tool) => annotations::read(tool, text, options),
        // JSON and XML often are one long line.
        None => read_lines(Blocks::new(text), options).map_err(|error| {
            Markup::of(&start).filter(|_| error.line() == Some(1)).map_or(error, Markup::refusal)
        }),
    };
    outcome.map_err(|error| {
        markup::known_refusal(&start).filter(|_| error.kind() != ErrorKind::Row).unwrap_or(error)
    })
}

/// Refuses a picture whose signature is made of letters, which a table could also have.
fn refuse_picture(start: &[u8]) -> Result<(), ReadError> {
    let is_binary = start.contains(&0) || start.starts_with(b"%PDF-");
    match start {
        _ if !is_binary => Ok(()),
        [b'B', b'M', _, _, _, _, 0, 0, ..] => Err(foreign::refusal("a BMP picture", WayOn::Over)),
        [b'I', b'I', b'+', 0, ..] | [b'M', b'M', 0, b'+', ..] => {
            Err(foreign::refusal("a TIFF picture", WayOn::Over))
        }
        _ => match other_pictures::recognise(start, &SIGNATURES) {
            Some((what, way_on)) => Err(undecoded_picture(what, way_on)),
            None => Ok(()),
        },
    }
}

fn undecoded_picture(what: &str, way_on: &str) -> ReadError {
    ReadError::new(message![
        "this is {what}, not a table as text; a {DECODED} picture goes after ",
        Setting::Over,
        ", so {way_on}"
    ])
}

/// Refuses a large `file` if it is of a format that would be held in memory.
pub(super) fn check_size(mut file: impl Read, options: &Options) -> Result<(), ReadError> {
    if let Ok(text) = lines::decoded(&mut file)
        && annotations::tool_of(
            &String::from_utf8_lossy(&bytes::peek(text, START_BYTES)?.0),
            options,
        )
        .is_some()
    {
        return Err(ReadError::limit(annotations::TOO_LARGE));
    }
    Ok(())
}

fn read_lines(mut blocks: Blocks<impl Read>, options: &Options) -> Result<Catalog, ReadError> {
    let mut head = Vec::new();
    while blocks.next_line <= HEAD_LINES as u64
        && head.iter().map(Block::len).sum::<usize>() < HEAD_BYTES
        && let Some(block) = blocks.next()
    {
        head.push(block?);
    }
    let texts: Vec<_> = head.iter().map(Block::decode).collect();
    let lines: Vec<_> = texts.iter().flat_map(Text::lines).take(HEAD_LINES).collect();
    open(&lines, options)?.parse(&mut head.into_iter().map(Ok).chain(blocks))
}

fn open<'a>(head: &[Line<'_>], options: &'a Options) -> Result<Box<dyn Parser + 'a>, ReadError> {
    let Some(first) = head.iter().find(|line| !line.is_blank()) else {
        return Err(ReadError::new("the file is empty"));
    };
    if options.format.map_or_else(|| ds9::is_ds9(head), |format| format == Format::Ds9) {
        return ds9::open(options);
    }
    if is_ipac(head) {
        return Err(ReadError::new(
            "this is an IPAC table; convert it with astropy's Table.read(..., format=\"ascii.ipac\").write(\"table.ecsv\")",
        ));
    }
    let attempts =
        tools::candidates(options).map(|dialect| delimited::open(dialect, head, options));
    Mismatch::first_match(attempts)
        .map_err(|error| Markup::of(first.text).map_or(error, Markup::refusal))
}

/// IPAC's header is between bars, and its rows are not.
fn is_ipac(head: &[Line<'_>]) -> bool {
    let is_text = |line: &&Line<'_>| !line.is_blank() && !line.text.starts_with('\\');
    let is_barred =
        |line: &&Line<'_>| line.text.starts_with('|') && line.text.trim_end().ends_with('|');
    let mut lines = head.iter().filter(is_text);
    lines.next().as_ref().is_some_and(is_barred)
        && lines.find(|line| !is_barred(line)).is_some_and(|row| {
            row.text.starts_with(' ')
                && !row.text.contains(['|', ',', ';'])
                && row.text.contains(|letter: char| letter.is_ascii_digit())
        })
}
