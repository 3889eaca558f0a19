//! Looking at a source's first bytes, or reading all of them.

use std::io::{Cursor, Read};

use super::error::ReadError;

/// The first `len` bytes, and all of `source`.
pub(super) fn peek(mut source: impl Read, len: u64) -> Result<(Vec<u8>, impl Read), ReadError> {
    let mut start = Vec::new();
    source
        .by_ref()
        .take(len)
        .read_to_end(&mut start)
        .map_err(|error| ReadError::unreadable(&error))?;
    Ok((start.clone(), Cursor::new(start).chain(source)))
}

/// All of `source`, for a format that is held in memory, or the `refusal` if it has more bytes.
pub(super) fn read_whole(
    source: impl Read,
    limit: u64,
    refusal: &str,
) -> Result<Vec<u8>, ReadError> {
    let mut bytes = Vec::new();
    source
        .take(limit + 1)
        .read_to_end(&mut bytes)
        .map_err(|error| ReadError::unreadable(&error))?;
    if bytes.len() as u64 > limit { Err(ReadError::limit(refusal)) } else { Ok(bytes) }
}
