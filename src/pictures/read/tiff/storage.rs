//! How a page's samples are stored, and from a stored row to values.

use std::io::{BufRead, Seek};

use tiff::tags::{ByteOrder, Tag};

use super::{Page, unsupported};
use crate::pictures::error::PictureError;
use crate::pictures::samples::{Values, zeros};

/// The most bytes in a tile that is larger than its picture.
const MAX_SPARE_BYTES: u64 = 1 << 28;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Unsigned,
    Signed,
    Float,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Predictor {
    None,
    /// Each sample is stored less the one to its left.
    Samples,
    /// A row is sorted into planes of bytes, highest first, and each byte is stored so.
    Bytes,
}

pub struct Storage {
    pub size: (usize, usize),
    /// The width and height of a tile, or of a strip.
    pub chunk: (usize, usize),
    pub is_tiled: bool,
    pub channels: usize,
    /// How many of them one chunk has: all, or one.
    pub interleaved: usize,
    pub kind: Kind,
    pub bits: usize,
    is_big_endian: bool,
    predictor: Predictor,
}

impl Storage {
    pub fn of(
        page: &mut Page<impl BufRead + Seek>,
        (width, height): (u32, u32),
    ) -> Result<Self, PictureError> {
        let mut number = |tag, default: u64| page.number(tag).unwrap_or(default) as usize;
        let bits = number(Tag::BitsPerSample, 1);
        let kind = match (number(Tag::SampleFormat, 1), bits) {
            (1 | 4, 1..=32 | 64) => Kind::Unsigned,
            (2, 8 | 16 | 32 | 64) => Kind::Signed,
            (3, 16 | 32 | 64) => Kind::Float,
            (3, _) => return Err(unsupported(format!("{bits}-bit floating-point samples"))),
            (5 | 6, _) => return Err(unsupported("complex samples")),
            _ => return Err(unsupported(format!("{bits}-bit samples of this type"))),
        };
        let predictor = match (number(Tag::Predictor, 1), bits) {
            (1, _) => Predictor::None,
            (2, 8 | 16 | 32 | 64) => Predictor::Samples,
            (3, 16 | 32 | 64) => Predictor::Bytes,
            _ => return Err(unsupported(format!("a predictor on {bits}-bit samples"))),
        };
        let channels = number(Tag::SamplesPerPixel, 1);
        let interleaved = if number(Tag::PlanarConfiguration, 1) == 2 { 1 } else { channels };
        let (tile, size) = (
            (number(Tag::TileWidth, 0), number(Tag::TileLength, 0)),
            (width as usize, height as usize),
        );
        let is_tiled = tile != (0, 0);
        let chunk = if is_tiled {
            tile
        } else {
            (size.0, number(Tag::RowsPerStrip, height.into()).min(size.1))
        };

        let bytes = [chunk.1, interleaved, bits.div_ceil(8)]
            .iter()
            .fold(chunk.0 as u64, |all, &factor| all.saturating_mul(factor as u64));
        if bytes == 0 || (chunk.0 > size.0 || chunk.1 > size.1) && bytes > MAX_SPARE_BYTES {
            return Err(PictureError::damaged("TIFF", "its tiles have an impossible size"));
        }
        let is_big_endian = page.0.byte_order() == ByteOrder::BigEndian;
        Ok(Self {
            size,
            chunk,
            is_tiled,
            channels,
            interleaved,
            kind,
            bits,
            is_big_endian,
            predictor,
        })
    }

    /// The bytes in one row of a chunk.
    pub fn row_bytes(&self) -> usize {
        (self.chunk.0 * self.interleaved * self.bits).div_ceil(8)
    }

    /// Zeros for all of the page, in the smallest type that holds its samples.
    pub fn values(&self) -> Result<Values, PictureError> {
        let len = self.size.0 as u64 * self.size.1 as u64 * self.channels as u64;
        Ok(match (self.kind, self.bits) {
            (_, 64) => Values::F64(zeros(len)?),
            (Kind::Float, _) => Values::F32(zeros(len)?),
            (Kind::Unsigned, ..=8) => Values::U8(zeros(len)?),
            (Kind::Unsigned, ..=16) => Values::U16(zeros(len)?),
            (Kind::Unsigned, _) => Values::U32(zeros(len)?),
            (Kind::Signed, 8) => Values::I8(zeros(len)?),
            (Kind::Signed, 16) => Values::I16(zeros(len)?),
            (Kind::Signed, _) => Values::I32(zeros(len)?),
        })
    }

    /// Puts the first `count` samples of a stored `row` into `values` from `start`. `words` is
    /// room to work in.
    pub fn decode_row(
        &self,
        row: &mut [u8],
        words: &mut Vec<u64>,
        values: &mut Values,
        start: usize,
        count: usize,
    ) {
        if let (Values::U8(items), 8, Predictor::None) = (&mut *values, self.bits, self.predictor) {
            return items[start..][..count].copy_from_slice(&row[..count]);
        }
        words.clear();
        self.gather(row, words, count);
        if self.predictor == Predictor::Samples {
            for index in self.interleaved..count {
                words[index] = words[index].wrapping_add(words[index - self.interleaved]);
            }
        }
        match (values, self.kind) {
            (Values::U8(items), _) => store(&mut items[start..], words, |word| word as u8),
            (Values::U16(items), _) => store(&mut items[start..], words, |word| word as u16),
            (Values::U32(items), _) => store(&mut items[start..], words, |word| word as u32),
            (Values::I8(items), _) => store(&mut items[start..], words, |word| word as i8),
            (Values::I16(items), _) => store(&mut items[start..], words, |word| word as i16),
            (Values::I32(items), _) => store(&mut items[start..], words, |word| word as i32),
            (Values::F32(items), _) if self.bits == 16 => {
                store(&mut items[start..], words, |word| half::f16::from_bits(word as u16).into());
            }
            (Values::F32(items), _) => {
                store(&mut items[start..], words, |word| f32::from_bits(word as u32));
            }
            (Values::F64(items), Kind::Unsigned) => {
                store(&mut items[start..], words, |word| word as f64);
            }
            (Values::F64(items), Kind::Signed) => {
                store(&mut items[start..], words, |word| word as i64 as f64);
            }
            (Values::F64(items), Kind::Float) => store(&mut items[start..], words, f64::from_bits),
        }
    }

    /// The bits of each of the first `count` samples.
    fn gather(&self, row: &mut [u8], words: &mut Vec<u64>, count: usize) {
        let append = |word: u64, byte: &u8| word << 8 | u64::from(*byte);
        let width = self.bits / 8;
        if self.predictor == Predictor::Bytes {
            for index in self.interleaved..row.len() {
                row[index] = row[index].wrapping_add(row[index - self.interleaved]);
            }
            let plane = row.len() / width;
            words
                .extend((0..count).map(|index| row[index..].iter().step_by(plane).fold(0, append)));
        } else if !self.bits.is_multiple_of(8) {
            // Packed from the highest bit, in either byte order.
            words.extend((0..count).map(|index| {
                let (first, end) = (index * self.bits, (index + 1) * self.bits);
                let word = row[first / 8..end.div_ceil(8)].iter().fold(0, append);
                word >> (end.next_multiple_of(8) - end) & ((1 << self.bits) - 1)
            }));
        } else if self.is_big_endian {
            words.extend(
                row.chunks_exact(width).take(count).map(|sample| sample.iter().fold(0, append)),
            );
        } else {
            words.extend(
                row.chunks_exact(width).take(count).map(|sample| sample.iter().rfold(0, append)),
            );
        }
    }
}

fn store<T>(items: &mut [T], words: &[u64], convert: impl Fn(u64) -> T) {
    items.iter_mut().zip(words).for_each(|(item, &word)| *item = convert(word));
}
