//! What a file is from its first bytes: text, text that is packed, or something else.

use std::io::Read;

use flate2::read::MultiGzDecoder;

use super::bytes::peek;
use super::catalog::Catalog;
use super::error::ReadError;
use super::options::Options;
use super::xlsx::MEASURE;
use super::{fits, xlsx};

const MAGIC_BYTES: u64 = 16;
const UNPACK: &str = "unpack it first, or pipe it in as -";
const PANDAS: &str = "convert it to CSV, as with pandas";
const OVER: &str = "a picture goes after --over";

/// How other things start, what they are, and a way on.
const OTHERS: [(&[u8], &str, &str); 15] = [
    (b"PAR1\x15", "a Parquet file", "convert it with pandas.read_parquet(...).to_csv(...)"),
    (b"\x89HDF\r\n", "an HDF5 file", PANDAS),
    (b"ARROW1\0", "an Arrow or Feather file", PANDAS),
    (b"SQLite format 3\0", "an SQLite database", "export the table as CSV"),
    (b"\x93NUMPY", "a numpy array", "write it with numpy.savetxt, and read that with --no-header"),
    (b"\xd0\xcf\x11\xe0", "an old or encrypted Excel workbook", "save it as .xlsx or CSV"),
    (b"Iout\0", "an ImageJ ROI", MEASURE),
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
    if let Some((_, what, way_on)) = OTHERS.iter().find(|(magic, ..)| start.starts_with(magic)) {
        return Err(ReadError::new(format!("this is {what}, not a table as text; {way_on}")));
    }
    read_text(source)
}
