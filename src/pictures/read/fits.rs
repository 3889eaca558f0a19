//! FITS images, in storage order. Each plane of each image in the file is a page.
//!
//! `fitsio_pure` interprets headers and decodes data. It wants a whole file in memory, so this
//! steps through the file and hands it only what a page needs.

use std::fs::File;
use std::io::{self, BufReader, Read, Seek};
use std::ops::Range;

use fitsio_pure::hdu::{Hdu, HduInfo};
use fitsio_pure::image::{ImageData, image_dimensions, read_image_data};
use flate2::bufread::MultiGzDecoder;

use super::decoded::Decoded;
use crate::message::Setting;
use crate::pictures::cards::{BLOCK, Cards};
use crate::pictures::error::PictureError;
use crate::pictures::options::{self, PictureOptions};
use crate::pictures::samples::{Samples, Values, zeros};

pub enum Source {
    Plain {
        file: BufReader<File>,
        len: u64,
    },
    /// With its first failure, which the decoder does not repeat.
    Packed(Box<MultiGzDecoder<BufReader<File>>>, Option<String>),
}

impl Source {
    pub fn plain(file: BufReader<File>) -> io::Result<Self> {
        Ok(Self::Plain { len: file.get_ref().metadata()?.len(), file })
    }

    pub fn packed(file: BufReader<File>) -> Self {
        Self::Packed(Box::new(MultiGzDecoder::new(file)), None)
    }

    /// Fails if the file is known to have fewer `bytes` left.
    fn require(&mut self, bytes: u64) -> io::Result<()> {
        match self {
            Self::Plain { file, len } => {
                let has_them = file.stream_position()?.saturating_add(bytes) <= *len;
                if has_them { Ok(()) } else { Err(io::Error::other("it ends within its data")) }
            }
            Self::Packed(..) => Ok(()),
        }
    }

    fn skip(&mut self, bytes: u64) -> io::Result<()> {
        self.require(bytes)?;
        match self {
            Self::Plain { file, .. } => file.seek_relative(bytes as i64),
            Self::Packed(..) => io::copy(&mut self.take(bytes), &mut io::sink()).map(drop),
        }
    }

    /// Reads a packed file to its end, where its checksum is.
    fn finish(mut self) -> Result<(), String> {
        if matches!(self, Self::Packed(_, None)) {
            // Reading keeps any failure.
            let _ = self.skip(u64::MAX);
        }
        match self {
            // Padding after the last member is harmless.
            Self::Packed(_, Some(failure)) if !failure.contains("header") => Err(failure),
            _ => Ok(()),
        }
    }
}

impl Read for Source {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self {
            Self::Plain { file, .. } => file.read(buffer),
            Self::Packed(file, failure) => file.read(buffer).inspect_err(|error| {
                failure.get_or_insert_with(|| error.to_string());
            }),
        }
    }
}

fn damaged(cause: impl std::fmt::Display) -> PictureError {
    PictureError::damaged("FITS", cause)
}

/// A header, and what it says of the data after it.
struct Unit {
    cards: Cards,
    hdu: Hdu,
    /// Empty unless it is an image.
    axes: Vec<usize>,
}

impl Unit {
    fn new(cards: Cards) -> Result<Self, PictureError> {
        // The standard's limit, which the crate allocates by without a check.
        if ["NAXIS", "ZNAXIS", "TFIELDS"]
            .iter()
            .any(|key| cards.number(key).is_some_and(|it| !(0.0..1000.0).contains(&it)))
        {
            return Err(damaged("its number of axes or columns is impossible"));
        }
        let hdu = Hdu::from_cards(cards.parsed(), 0, 0).map_err(damaged)?;
        let axes = image_dimensions(&hdu).ok().filter(|it| it.len() >= 2 && !it.contains(&0));
        Ok(Self { cards, hdu, axes: axes.unwrap_or_default() })
    }

    fn planes(&self) -> u64 {
        self.axes
            .get(2..)
            .map_or(0, |rest| rest.iter().fold(1, |all, &side| all.saturating_mul(side as u64)))
    }

    /// With its padding.
    fn bytes(&self) -> u64 {
        (self.hdu.data_len as u64).min(1 << 62).next_multiple_of(BLOCK as u64)
    }

    /// Decodes one plane, and returns it with the number of the data's bytes that it read.
    fn decode(
        &self,
        source: &mut Source,
        plane: u64,
        options: &PictureOptions,
    ) -> Result<(Decoded, u64), PictureError> {
        let mut decoded = Decoded {
            cards: self.cards.clone(),
            ..Decoded::new(self.axes[0] as u64, self.axes[1] as u64)?
        };
        if options.is_header_only {
            return Ok((decoded, 0));
        }
        let is_tiled = matches!(self.hdu.info, HduInfo::CompressedImage { .. });
        let scaling = Scaling::new(&self.cards, is_tiled)?;
        let (pixels, width) = (decoded.pixels(), scaling.bits.unsigned_abs() as usize / 8);
        let mut values = scaling.values(pixels)?;
        let mut take = |skipped: u64, len: u64, hdu: &Hdu| {
            source.skip(skipped).and_then(|()| source.require(len)).map_err(damaged)?;
            let mut bytes = zeros(len)?;
            source.read_exact(&mut bytes).map_err(damaged)?;
            read_image_data(&bytes, hdu).map_err(explained)
        };
        let read = if is_tiled {
            // The crate unpacks all planes, through buffers that would abort on failure.
            drop(zeros::<[u64; 2]>(pixels.saturating_mul(self.planes()))?);
            let (all, first) =
                (take(0, self.hdu.data_len as u64, &self.hdu)?, (plane * pixels) as usize);
            scaling.store(&all, first..first + pixels as usize, &mut values, 0);
            self.hdu.data_len as u64
        } else {
            let row = Hdu {
                data_len: self.axes[0] * width,
                cards: Vec::new(),
                info: self.hdu.info.clone(),
                ..self.hdu
            };
            let before = plane.saturating_mul(pixels * width as u64);
            for y in 0..self.axes[1] {
                let stored = take(if y == 0 { before } else { 0 }, row.data_len as u64, &row)?;
                scaling.store(&stored, 0..self.axes[0], &mut values, y * self.axes[0]);
            }
            before.saturating_add(pixels * width as u64)
        };
        decoded.samples = Some(Samples::interleaved(values, pixels as usize, 1));
        Ok((decoded, read))
    }
}

fn explained(error: fitsio_pure::Error) -> PictureError {
    match error {
        fitsio_pure::Error::UnsupportedCompression(_) => PictureError::unsupported(
            "this FITS image is tile-compressed in a way that cannot be read; unpack it with funpack",
        ),
        error => damaged(error),
    }
}

/// From stored numbers to the values that they stand for.
struct Scaling {
    bits: i32,
    zero: f64,
    scale: f64,
    blank: Option<i64>,
}

impl Scaling {
    fn new(cards: &Cards, is_tiled: bool) -> Result<Self, PictureError> {
        let bits = cards.number(if is_tiled { "ZBITPIX" } else { "BITPIX" }).map(|it| it as i32);
        let blank = cards.text("BLANK").or(cards.text("ZBLANK"));
        Ok(Self {
            bits: bits
                .filter(|it| [8, 16, 32, 64, -32, -64].contains(it))
                .ok_or_else(|| damaged("BITPIX is missing or wrong"))?,
            zero: cards.number("BZERO").unwrap_or(0.0),
            scale: cards.number("BSCALE").unwrap_or(1.0),
            blank: blank.and_then(|it| it.trim_end_matches(".0").parse().ok()),
        })
    }

    /// Zeros of the smallest type that holds the values.
    fn values(&self, pixels: u64) -> Result<Values, PictureError> {
        let Self { zero, scale, blank, .. } = *self;
        Ok(match self.bits {
            8 if (zero, scale, blank) == (0.0, 1.0, None) => Values::U8(zeros(pixels)?),
            16 if (zero, scale, blank) == (32_768.0, 1.0, None) => Values::U16(zeros(pixels)?),
            8 | 16 | -32 if zero.abs() <= 65_536.0 * scale.abs() => Values::F32(zeros(pixels)?),
            _ => Values::F64(zeros(pixels)?),
        })
    }

    #[inline]
    fn of_whole(&self, stored: impl Into<i64>) -> f64 {
        let stored = stored.into();
        if Some(stored) == self.blank {
            f64::NAN
        } else if (self.zero, self.scale) == (-(i64::MIN as f64), 1.0) {
            // As floats, the offset of unsigned 64-bit values would swallow the small ones.
            (stored ^ i64::MIN) as u64 as f64
        } else {
            self.zero + self.scale * stored as f64
        }
    }

    /// Puts the values of `stored[range]` into `values` from `start`.
    fn store(&self, stored: &ImageData, range: Range<usize>, values: &mut Values, start: usize) {
        let of_float = |stored: f64| self.zero + self.scale * stored;
        match stored {
            ImageData::U8(all) => values.set(start, all[range].iter().map(|&it| self.of_whole(it))),
            ImageData::I16(all) => {
                values.set(start, all[range].iter().map(|&it| self.of_whole(it)));
            }
            ImageData::I32(all) => {
                values.set(start, all[range].iter().map(|&it| self.of_whole(it)));
            }
            ImageData::I64(all) => {
                values.set(start, all[range].iter().map(|&it| self.of_whole(it)));
            }
            ImageData::F32(all) => {
                values.set(start, all[range].iter().map(|&it| of_float(it.into())));
            }
            ImageData::F64(all) => values.set(start, all[range].iter().map(|&it| of_float(it))),
        }
    }
}

pub fn decode(mut source: Source, options: &PictureOptions) -> Result<Decoded, PictureError> {
    let first = Cards::read(&mut source);
    if matches!(source, Source::Packed(..))
        && !first.as_ref().is_ok_and(|cards| cards.text("SIMPLE").is_some())
    {
        return Err(PictureError::unsupported(
            "this is packed with gzip, and is no FITS image; unpack it first",
        ));
    }
    let wanted = u64::from(options.page.unwrap_or(1).saturating_sub(1));
    let (mut next, mut pages, mut found) = (Unit::new(first.map_err(damaged)?), 0, None);
    loop {
        let unit = match next {
            Ok(unit) => unit,
            // What follows the image is only counted.
            Err(_) if found.is_some() => break,
            Err(error) => return Err(error),
        };
        let mut read = 0;
        if found.is_none() && wanted - pages < unit.planes() {
            let decoded;
            (decoded, read) = unit.decode(&mut source, wanted - pages, options)?;
            found = Some(decoded);
        }
        pages = pages.saturating_add(unit.planes());
        match source.skip(unit.bytes().saturating_sub(read)).and_then(|()| Cards::read(&mut source))
        {
            Ok(cards) => next = Unit::new(cards),
            Err(_) => break,
        }
    }
    if !options.is_header_only {
        source.finish().map_err(damaged)?;
    }
    if pages == 0 {
        return Err(PictureError::unsupported(
            "this FITS file has only tables or spectra, or ends before its image; give a picture",
        ));
    }
    options::choose(options.page, pages as usize, Setting::Page)?;
    found
        .map(|decoded| Decoded { pages: pages as usize, ..decoded })
        .ok_or_else(|| damaged("its image is missing"))
}
