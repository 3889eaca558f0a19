//! FITS images, in storage order. Each plane of each image in the file is a page.

use std::fs::File;
use std::io::{self, BufReader, Read, Seek};

use flate2::bufread::MultiGzDecoder;

use super::decoded::Decoded;
use crate::pictures::cards::{BLOCK, Cards};
use crate::pictures::error::PictureError;
use crate::pictures::options::{self, PictureOptions};
use crate::pictures::samples::{Samples, Values, zeros};

pub enum Source {
    Plain { file: BufReader<File>, len: u64 },
    Packed(Box<MultiGzDecoder<BufReader<File>>>),
}

impl Source {
    pub fn plain(file: BufReader<File>) -> io::Result<Self> {
        Ok(Self::Plain { len: file.get_ref().metadata()?.len(), file })
    }

    pub fn packed(file: BufReader<File>) -> Self {
        Self::Packed(Box::new(MultiGzDecoder::new(file)))
    }

    /// Fails if the file is known to have fewer `bytes` left.
    fn require(&mut self, bytes: u64) -> io::Result<()> {
        match self {
            Self::Plain { file, len } => {
                let has_them = file.stream_position()?.saturating_add(bytes) <= *len;
                if has_them { Ok(()) } else { Err(io::Error::other("it ends within its data")) }
            }
            Self::Packed(_) => Ok(()),
        }
    }

    fn skip(&mut self, bytes: u64) -> io::Result<()> {
        self.require(bytes)?;
        match self {
            Self::Plain { file, .. } => file.seek_relative(bytes as i64),
            Self::Packed(file) => io::copy(&mut file.take(bytes), &mut io::sink()).map(drop),
        }
    }
}

impl Read for Source {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self {
            Self::Plain { file, .. } => file.read(buffer),
            Self::Packed(file) => file.read(buffer),
        }
    }
}

fn damaged(cause: impl std::fmt::Display) -> PictureError {
    PictureError::damaged("FITS", cause)
}

/// A header, and the shape of the data after it.
struct Unit {
    cards: Cards,
    bits: i32,
    axes: Vec<u64>,
    /// With its padding.
    bytes: u64,
}

impl Unit {
    fn new(cards: Cards) -> Result<Self, PictureError> {
        let count = |key: &str| {
            cards.number(key).filter(|it| *it >= 0.0 && it.fract() == 0.0).map(|it| it as u64)
        };
        let required =
            |key: &str| count(key).ok_or_else(|| damaged(format!("{key} is missing or wrong")));
        let bits = cards
            .number("BITPIX")
            .map(|it| it as i32)
            .filter(|it| [8, 16, 32, 64, -32, -64].contains(it));
        let bits = bits.ok_or_else(|| damaged("BITPIX is missing or wrong"))?;
        let axes = (1..=required("NAXIS")?.min(1000)).map(|axis| required(&format!("NAXIS{axis}")));
        let axes = axes.collect::<Result<Vec<_>, _>>()?;
        // In the old layout of random groups, the first axis is zero and does not count.
        let counted = axes.iter().skip(usize::from(cards.text("GROUPS") == Some("T")));
        let samples = if axes.is_empty() {
            0
        } else {
            counted.fold(1u64, |product, &side| product.saturating_mul(side))
        };
        let items = samples
            .saturating_add(count("PCOUNT").unwrap_or(0))
            .saturating_mul(count("GCOUNT").unwrap_or(1));
        let bytes = items
            .saturating_mul(u64::from(bits.unsigned_abs() / 8))
            .min(1 << 62)
            .next_multiple_of(BLOCK as u64);
        Ok(Self { cards, bits, axes, bytes })
    }

    fn planes(&self) -> u64 {
        let is_image = self.cards.text("XTENSION").is_none_or(|kind| kind == "IMAGE")
            && self.axes.len() >= 2
            && !self.axes.contains(&0);
        if is_image {
            self.axes[2..].iter().fold(1, |product, &side| product.saturating_mul(side))
        } else {
            0
        }
    }

    /// Decodes one plane, and returns it with the number of the data's bytes that it read.
    fn decode(
        &self,
        source: &mut Source,
        plane: u64,
        options: &PictureOptions,
    ) -> Result<(Decoded, u64), PictureError> {
        let mut decoded =
            Decoded { cards: self.cards.clone(), ..Decoded::new(self.axes[0], self.axes[1])? };
        if options.is_header_only {
            return Ok((decoded, 0));
        }
        let (pixels, width) = (decoded.pixels(), self.bits.unsigned_abs() as usize / 8);
        let plane_bytes = pixels * width as u64;
        source
            .skip(plane.saturating_mul(plane_bytes))
            .and_then(|()| source.require(plane_bytes))
            .map_err(damaged)?;

        let (zero, scale) =
            (self.cards.number("BZERO").unwrap_or(0.0), self.cards.number("BSCALE").unwrap_or(1.0));
        let blank = self.cards.number("BLANK").filter(|_| self.bits > 0);
        let mut values = match self.bits {
            8 if (zero, scale, blank) == (0.0, 1.0, None) => Values::U8(zeros(pixels)?),
            16 if (zero, scale, blank) == (32_768.0, 1.0, None) => Values::U16(zeros(pixels)?),
            8 | 16 | -32 if zero.abs() <= 65_536.0 * scale.abs() => Values::F32(zeros(pixels)?),
            _ => Values::F64(zeros(pixels)?),
        };
        let mut row = vec![0; decoded.size.0 as usize * width];
        for start in (0..pixels as usize).step_by(decoded.size.0 as usize) {
            source.read_exact(&mut row).map_err(damaged)?;
            for (bytes, at) in row.chunks_exact(width).zip(start..) {
                let stored = self.stored(bytes);
                let value = if Some(stored) == blank { f64::NAN } else { zero + scale * stored };
                match &mut values {
                    Values::U8(items) => items[at] = value as u8,
                    Values::U16(items) => items[at] = value as u16,
                    Values::F32(items) => items[at] = value as f32,
                    Values::F64(items) => items[at] = value,
                    _ => {}
                }
            }
        }
        decoded.samples = Some(Samples::interleaved(values, pixels as usize, 1));
        Ok((decoded, plane.saturating_add(1).saturating_mul(plane_bytes)))
    }

    /// Big-endian, and signed unless it is a byte.
    #[inline]
    fn stored(&self, bytes: &[u8]) -> f64 {
        let word = bytes.iter().fold(0, |word, &byte| word << 8 | u64::from(byte));
        match self.bits {
            8 => word as f64,
            16 => f64::from(word as i16),
            32 => f64::from(word as i32),
            64 => word as i64 as f64,
            -32 => f32::from_bits(word as u32).into(),
            _ => f64::from_bits(word),
        }
    }
}

pub fn decode(mut source: Source, options: &PictureOptions) -> Result<Decoded, PictureError> {
    let first = Cards::read(&mut source);
    if matches!(source, Source::Packed(_))
        && !first.as_ref().is_ok_and(|cards| cards.text("SIMPLE").is_some())
    {
        return Err(PictureError::unsupported(
            "this is packed with gzip, and is no FITS image; unpack it first",
        ));
    }
    let wanted = u64::from(options.page.unwrap_or(1).saturating_sub(1));
    let (mut next, mut pages, mut found, mut has_packed_image) =
        (Unit::new(first.map_err(damaged)?), 0, None, false);
    loop {
        let unit = match next {
            Ok(unit) => unit,
            // What follows the image is only counted.
            Err(_) if found.is_some() => break,
            Err(error) => return Err(error),
        };
        has_packed_image |= unit.cards.text("ZIMAGE") == Some("T");
        let mut read = 0;
        if found.is_none() && wanted - pages < unit.planes() {
            let decoded;
            (decoded, read) = unit.decode(&mut source, wanted - pages, options)?;
            found = Some(decoded);
        }
        pages = pages.saturating_add(unit.planes());
        let Ok(cards) =
            source.skip(unit.bytes.saturating_sub(read)).and_then(|()| Cards::read(&mut source))
        else {
            break;
        };
        next = Unit::new(cards);
    }
    if pages == 0 {
        return Err(PictureError::unsupported(if has_packed_image {
            "this is a tile-compressed FITS image; unpack it with funpack, or write it again with astropy"
        } else {
            "this FITS file has only tables or spectra, or ends before its image; give a picture"
        }));
    }
    options::choose(options.page, pages as usize, "page")?;
    found
        .map(|decoded| Decoded { pages: pages as usize, ..decoded })
        .ok_or_else(|| damaged("its image is missing"))
}
