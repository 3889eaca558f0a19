//! What a file is from its first bytes: text, text that is packed, or something else.

use std::io::Read;

use flate2::read::MultiGzDecoder;

use super::bytes::peek;
use super::catalog::Catalog;
use super::error::ReadError;
use super::options::Options;
use super::{fits, foreign, xlsx};

const MAGIC_BYTES: u64 = 16;

type ReadText<'a> = dyn FnMut(&mut dyn Read) -> Result<Catalog, ReadError> + 'a;

/// Calls `read_text` with the text that `source` is or holds.
pub(super) fn unpack(
    source: &mut dyn Read,
    options: &Options,
    read_text: &mut ReadText<'_>,
) -> Result<Catalog, ReadError> {
    let (start, mut source) = peek(source, MAGIC_BYTES)?;
    if start.starts_with(b"\x1f\x8b") {
        let (start, mut unpacked) = peek(MultiGzDecoder::new(source), MAGIC_BYTES)?;
        return open(&start, &mut unpacked, options, read_text);
    }
    open(&start, &mut source, options, read_text)
}

fn open(
    start: &[u8],
    source: &mut dyn Read,
    options: &Options,
    read_text: &mut ReadText<'_>,
) -> Result<Catalog, ReadError> {
    if start.starts_with(b"PK\x03\x04") {
        return xlsx::read(source, options, read_text);
    } else if start.starts_with(b"SIMPLE  =") {
        return fits::read(source, options);
    }
    foreign::check_start(start).and_then(|()| read_text(source))
}
