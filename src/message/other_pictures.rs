//! Kinds of picture that are known but not decoded. The readers of tables and of pictures both name them.

/// The formats that are decoded.
pub const DECODED: &str = "PNG, JPEG, BMP, TIFF or FITS";
/// How much of a file's start [`recognise`] needs.
pub const START_BYTES: u64 = 256;

pub const FIJI: &str = "open it in Fiji or with Bio-Formats, and save it as TIFF";
pub const CONVERT: &str = "convert it to PNG or TIFF, as with ImageMagick";

/// An offset, the bytes there, what such a file is, and a way on.
pub type Signature = (usize, &'static [u8], &'static str, &'static str);

pub const SIGNATURES: [Signature; 10] = [
    (0, b"ZISRAW", "a Zeiss CZI file", FIJI),
    (0, b"\xda\xce\xbe\x0a", "a Nikon ND2 file", FIJI),
    (0, b"\x70\0\0\0", "a Leica LIF file", FIJI),
    (128, b"DICM", "a DICOM file", FIJI),
    (208, b"MAP ", "an MRC file", FIJI),
    (0, b"GIF8", "a GIF picture", CONVERT),
    (8, b"WEBP", "a WebP picture", CONVERT),
    (4, b"ftyp", "a HEIF or AVIF picture, or a video", CONVERT),
    (4, b"jP  ", "a JPEG 2000 picture", CONVERT),
    (0, b"%PDF", "a PDF document", CONVERT),
];

/// What a file with this `start` is, and a way on, if it has one of the `signatures`.
pub fn recognise(start: &[u8], signatures: &[Signature]) -> Option<(&'static str, &'static str)> {
    let matches = |(offset, magic, ..): &&Signature| {
        start.get(*offset..).is_some_and(|rest| rest.starts_with(magic))
    };
    signatures.iter().find(matches).map(|&(_, _, what, way_on)| (what, way_on))
}
