//! SExtractor catalogues: `ASCII_HEAD`, or the same columns under an ordinary header.

use super::delimited::{self, Delimiter, Dialect, Header, RowLength, Rows};
use super::lines::MAX_LINE_BYTES;
use super::{Convention, Field, Line, Mismatch, Opened, Options};

const DIALECT: Dialect = Dialect {
    name: "a SExtractor catalogue",
    convention: Some(Convention { first_pixel: 1.0, ..Convention::NATIVE }),
    headers: &[
        (Field::X, &["X_IMAGE", "XWIN_IMAGE", "X_IMAGE_DBL"]),
        (Field::Y, &["Y_IMAGE", "YWIN_IMAGE", "Y_IMAGE_DBL"]),
        (Field::Rx, &["A_IMAGE", "AWIN_IMAGE"]),
        (Field::Ry, &["B_IMAGE", "BWIN_IMAGE"]),
        (Field::Ellipticity, &["ELLIPTICITY"]),
        (Field::Elongation, &["ELONGATION"]),
        (Field::Angle, &["THETA_IMAGE", "THETAWIN_IMAGE"]),
        (Field::Label, &["NUMBER"]),
    ],
    refused: &[],
};

pub(super) fn open(head: &[Line<'_>], options: &Options) -> Opened {
    let Some(header) = numbered_header(head) else {
        return delimited::open(&DIALECT, head, options);
    };
    Rows::open(&DIALECT, header, options).map_err(|mismatch| Mismatch {
        // The header's form is evidence too.
        closeness: mismatch.closeness.saturating_add(2),
        ..mismatch
    })
}

/// Reads the lines `#  4 X_IMAGE  Object position along x`.
fn numbered_header(head: &[Line<'_>]) -> Option<Header> {
    let mut names = Vec::new();
    let mut last_line = 0;
    for line in head.iter().filter(|line| !line.is_blank()) {
        let Some(comment) = line.text.trim_start().strip_prefix('#') else {
            if names.is_empty() {
                continue;
            }
            break;
        };
        let mut words = comment.split_whitespace();
        if let Some(Ok(number)) = words.next().map(str::parse::<usize>)
            && let Some(name) = words.next()
            && (if names.is_empty() {
                number == 1
            } else {
                (names.len() + 1..MAX_LINE_BYTES).contains(&number)
            })
        {
            // The further elements of a vector column have no line of their own.
            names.resize(number - 1, String::new());
            names.push(name.to_owned());
            last_line = line.number;
        }
    }
    // The last column can be a vector too, so only the first row tells how long rows are.
    let first_row = delimited::first_row(head, last_line);
    let length = first_row.map_or(0, |text| text.split_whitespace().count()).max(names.len());
    (names.len() >= 2).then_some(Header {
        names,
        line: last_line,
        delimiter: Delimiter::Blanks,
        row_length: RowLength::exactly(length),
    })
}
