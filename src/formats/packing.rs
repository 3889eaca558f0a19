//! What a file is from its first bytes: text, text that is packed, or something else.

use std::io::{Cursor, Read};

use flate2::read::MultiGzDecoder;

use super::catalog::Catalog;
use super::error::ReadError;
use super::options::Options;
use super::{detect, xlsx};

const UNPACK: &str = "unpack it first, or pipe it in as -";
const PANDAS: &str = "convert it to CSV, as with pandas";
const OVER: &str = "a picture goes after --over";

/// How other things start, what they are, and a way on.
const OTHERS: [(&[u8], &str, &str); 16] = [
    (b"PAR1\x15", "a Parquet file", "convert it with pandas.read_parquet(...).to_csv(...)"),
    (
        b"SIMPLE  =",
        "a FITS file",
        "convert a FITS table with astropy's Table.read(...).write(\"table.csv\"), or have \
         SExtractor write ASCII_HEAD. A FITS image goes after --over",
    ),
    (b"\x89HDF\r\n", "an HDF5 file", PANDAS),
    (b"ARROW1\0", "an Arrow or Feather file", PANDAS),
    (b"SQLite format 3\0", "an SQLite database", "export the table as CSV"),
    (b"\x93NUMPY", "a numpy array", "write it with numpy.savetxt, and read that with --no-header"),
    (b"\xd0\xcf\x11\xe0", "an old or encrypted Excel workbook", "save it as .xlsx or CSV"),
    (
        b"Iout\0",
        "an ImageJ ROI",
        "measure it with \"Centroid\" and \"Fit ellipse\", and save the Results",
    ),
    (b"BZh91AY", "packed with bzip2", UNPACK),
    (b"\xfd7zXZ", "packed with xz", UNPACK),
    (b"\x28\xb5\x2f\xfd", "packed with zstd", UNPACK),
    (b"\x1f\x8b", "packed twice with gzip", UNPACK),
    (b"\x89PNG", "a PNG picture", OVER),
    (b"\xff\xd8\xff", "a JPEG picture", OVER),
    (b"II*\0", "a TIFF picture", OVER),
    (b"MM\0*", "a TIFF picture", OVER),
];

type ReadText<'a> = dyn FnMut(&mut dyn Read) -> Result<Catalog, ReadError> + 'a;

/// Calls `read_text` with the text that `source` is or holds.
pub(super) fn unpack(
    source: &mut dyn Read,
    options: &Options,
    read_text: &mut ReadText<'_>,
) -> Result<Catalog, ReadError> {
    let (start, mut source) = peek(source)?;
    if start.starts_with(b"\x1f\x8b") {
        let (start, mut unpacked) = peek(MultiGzDecoder::new(source))?;
        return open(&start, &mut unpacked, options, read_text);
    }
    open(&start, &mut source, options, read_text)
}

/// The first bytes, and all of `source`.
fn peek(mut source: impl Read) -> Result<(Vec<u8>, impl Read), ReadError> {
    let mut start = Vec::new();
    source
        .by_ref()
        .take(16)
        .read_to_end(&mut start)
        .map_err(|error| ReadError::unreadable(&error))?;
    Ok((start.clone(), Cursor::new(start).chain(source)))
}

fn open(
    start: &[u8],
    source: &mut dyn Read,
    options: &Options,
    read_text: &mut ReadText<'_>,
) -> Result<Catalog, ReadError> {
    if start.starts_with(b"PK\x03\x04") {
        return xlsx::read(source, options, read_text);
    }
    if let Some((_, what, way_on)) = OTHERS.iter().find(|(magic, ..)| start.starts_with(magic)) {
        return Err(ReadError::new(format!("this is {what}, not a table as text; {way_on}")));
    }
    // JSON and XML often are one long line.
    read_text(source).map_err(|error| match detect::markup(&String::from_utf8_lossy(start)) {
        Some(cause) if error.line() == Some(1) => ReadError::new(cause),
        _ => error,
    })
}
