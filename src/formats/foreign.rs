//! Files that are no tables: what they are, and a way on.

use self::WayOn::{Do, Over, SaveText};
use super::error::ReadError;
use crate::message::{Setting, message};

#[derive(Clone, Copy)]
pub(super) enum WayOn {
    Do(&'static str),
    /// For a picture.
    Over,
    /// For numpy's arrays.
    SaveText,
}

pub(super) const MEASURE: WayOn = Do(
    "in ImageJ, measure with \"Centroid\" and \"Fit ellipse\" and save the Results, or in Python read it with roifile, as the manual shows",
);
const UNPACK: WayOn = Do("unpack it first, or pipe it in as -");
const PANDAS: WayOn = Do("convert it to CSV, as with pandas");

/// How they start, what they are, and a way on.
const BINARY: [(&[u8], &str, WayOn); 15] = [
    (b"PAR1\x15", "a Parquet file", Do("convert it with pandas.read_parquet(...).to_csv(...)")),
    (b"\x89HDF\r\n", "an HDF5 file", PANDAS),
    (b"ARROW1\0", "an Arrow or Feather file", PANDAS),
    (b"SQLite format 3\0", "an SQLite database", Do("export the table as CSV")),
    (b"\x93NUMPY", "a numpy array", SaveText),
    (b"\xd0\xcf\x11\xe0", "an old or encrypted Excel workbook", Do("save it as .xlsx or CSV")),
    (b"Iout\0", "an ImageJ ROI", MEASURE),
    (b"BZh91AY", "packed with bzip2", UNPACK),
    (b"\xfd7zXZ", "packed with xz", UNPACK),
    (b"\x28\xb5\x2f\xfd", "packed with zstd", UNPACK),
    (b"\x1f\x8b", "packed twice with gzip", UNPACK),
    (b"\x89PNG", "a PNG picture", Over),
    (b"\xff\xd8\xff", "a JPEG picture", Over),
    (b"II*\0", "a TIFF picture", Over),
    (b"MM\0*", "a TIFF picture", Over),
];

/// Refuses a file whose first bytes show that it is no text.
pub(super) fn check_start(start: &[u8]) -> Result<(), ReadError> {
    let known = BINARY.iter().find(|(magic, ..)| start.starts_with(magic));
    known.map_or(Ok(()), |&(_, what, way_on)| Err(refusal(what, way_on)))
}

pub(super) fn refusal(what: &str, way_on: WayOn) -> ReadError {
    let way_on = match way_on {
        Do(steps) => steps.into(),
        Over => message!["a picture goes after ", Setting::Over],
        SaveText => {
            message!["write it with numpy.savetxt, and read that with ", Setting::NoHeader.on()]
        }
    };
    ReadError::new(message!["this is {what}, not a table as text; ", way_on])
}
