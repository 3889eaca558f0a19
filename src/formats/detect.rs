//! Telling a text file's format from its first lines.

use std::io::Read;

use super::catalog::Catalog;
use super::error::ReadError;
use super::lines::{Block, Blocks, Line, Text};
use super::options::{Format, Options};
use super::parser::{Mismatch, Parser};
use super::table::tools;
use super::{delimited, ds9};

/// How much of a file is searched for its header.
const HEAD_LINES: usize = 10_000;
const HEAD_BYTES: usize = 8 << 20;

pub(super) fn read_text(source: &mut dyn Read, options: &Options) -> Result<Catalog, ReadError> {
    let (mut blocks, mut head) = (Blocks::new(source)?, Vec::new());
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
    let attempts =
        tools::candidates(options).map(|dialect| delimited::open(dialect, head, options));
    Mismatch::first_match(attempts).map_err(|error| match markup(first.text) {
        Some(cause) => ReadError::new(cause),
        None => error,
    })
}

/// What to say of text that was read as no table, if it starts as other things do.
pub(super) fn markup(start: &str) -> Option<&'static str> {
    let mut marks = start.chars().filter(|it| !it.is_whitespace());
    match (marks.next()?, marks.next()) {
        ('{', None | Some('"' | '}'))
        | ('[', None | Some('{' | '[' | '"' | ']' | '-' | '0'..='9')) => Some(
            "this is JSON, not a table; convert it to CSV, as with pandas.read_json(...).to_csv(...)",
        ),
        ('<', Some('?' | '!' | 'A'..='Z' | 'a'..='z')) => Some(
            "this is XML or HTML, not a table; export it as CSV from the program that wrote it, \
             or convert a VOTable with astropy's Table.read(...).write(\"table.csv\")",
        ),
        _ => None,
    }
}
