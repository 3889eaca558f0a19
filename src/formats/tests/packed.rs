//! gzip, and the limits of workbooks. The command's tests read workbooks that openpyxl wrote.

use std::io::{Cursor, Write};

use flate2::write::GzEncoder;

use super::{assert_refused, geometry};

fn gzip(bytes: impl AsRef<[u8]>) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes.as_ref()).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn gzip_is_read_as_what_it_holds() {
    let expected = [[1.0, 2.0, 3.0, 3.0, 0.0]];
    assert_eq!(geometry(gzip("\u{feff}x;y;r\r\n1;2;3"), ""), expected);
    assert_eq!(geometry([gzip("x,y,r\n"), gzip("1,2,3\n")].concat(), ""), expected);
    assert_eq!(geometry(gzip("image\ncircle(2,3,3)"), ""), expected);
    assert_refused(gzip("SIMPLE  =   T"), "", "FITS");
    assert_refused(gzip(gzip("x,y,r")), "", "packed twice");
}

#[test]
fn damaged_or_endless_gzip_is_refused() {
    let whole = gzip(format!("x,y,r\n{}", "1,2,3\n".repeat(50_000)));
    for cut in [3, whole.len() / 2, whole.len() - 1] {
        assert!(super::try_read(&whole[..cut], "--skip-invalid").is_err(), "{cut}");
    }
    assert_refused(gzip(vec![b'a'; 1 << 20]).repeat(100), "", "line length limit");
}

#[test]
fn a_workbook_of_endless_text_is_refused() {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    archive
        .start_file(
            "xl/sharedStrings.xml",
            zip::write::SimpleFileOptions::default().compression_level(Some(1)),
        )
        .unwrap();
    (0..257).for_each(|_| archive.write_all(&vec![b'a'; 1 << 20]).unwrap());
    assert_refused(archive.finish().unwrap().into_inner(), "", "256 MiB");
}
