//! FITS images, in storage order. Each plane of each image in the file is a page.
//!
//! `fitsio_pure` interprets headers and decodes data. It wants a whole file in memory, so this
//! steps through the file and hands it only what a page needs.

mod scaling;
mod unpacking;

use std::fs::File;
use std::io::{self, BufReader, Seek, SeekFrom};

use fitsio_pure::hdu::{Hdu, HduInfo};
use fitsio_pure::image::{ImageData, image_dimensions, read_image_data};

use self::scaling::Scaling;
use self::unpacking::Unpacking;
use super::Input;
use super::decoded::Decoded;
use crate::pictures::cards::{BLOCK, Cards};
use crate::pictures::error::PictureError;
use crate::pictures::options::PictureOptions;
use crate::pictures::samples::{Samples, zeros};
use crate::pictures::stack::Stack;

/// What is known of a file from reading it before.
#[derive(Default)]
pub struct Index {
    /// For each image: where its header starts, and how many pages there are up to its end.
    images: Vec<(u64, u64)>,
    unpacked: Option<BufReader<File>>,
    /// All planes of the last tile-compressed image, with where its data starts.
    cube: Option<(u64, ImageData)>,
}

pub fn decode(
    file: &mut dyn Input,
    is_packed: bool,
    index: &mut Index,
    options: &PictureOptions,
) -> Result<Decoded, PictureError> {
    let Index { images, unpacked, cube } = index;
    if !is_packed {
        return decode_plain(file, images, cube, options);
    }
    let mut stream = Unpacking::new(file);
    // Without room for that, each page is unpacked from the start of the file.
    if !images.is_empty() && unpacked.is_none() {
        *unpacked = stream.spool().ok();
    }
    if let Some(file) = unpacked {
        return decode_plain(file, images, cube, options);
    }
    stream.rewind()?;
    if !Cards::read(&mut stream).is_ok_and(|cards| cards.text("SIMPLE").is_some()) {
        return Err(PictureError::unsupported(
            "this is packed with gzip, and is no FITS image; unpack it first",
        ));
    }
    let decoded = decode_plain(&mut stream, images, cube, options)?;
    if options.is_header_only {
        Ok(decoded)
    } else {
        stream.finish().map(|()| decoded).map_err(damaged)
    }
}

fn decode_plain(
    file: &mut dyn Input,
    images: &mut Vec<(u64, u64)>,
    cube: &mut Option<(u64, ImageData)>,
    options: &PictureOptions,
) -> Result<Decoded, PictureError> {
    // The page is read on the way, since a packed file would have to be unpacked again to go back.
    let likely =
        u64::from(options.page.or(options.frame).or(options.slice).unwrap_or(1).saturating_sub(1));
    let (mut start, mut pages, mut found) = (0, 0, None);
    let is_new = images.is_empty();
    let mut listed = Vec::new();
    while is_new && let Some(unit) = Unit::at(file, start, found.is_some())? {
        if found.is_none() && likely - pages < unit.planes() {
            found = Some(unit.decode(file, likely - pages, cube, options)?);
        }
        pages = pages.saturating_add(unit.planes());
        listed.extend((unit.planes() > 0).then_some((start, pages)));
        start = unit.data_start.saturating_add(unit.bytes());
    }
    images.append(&mut listed);
    let Some(&(_, pages)) = images.last() else {
        return Err(PictureError::unsupported(
            "this FITS file has only tables or spectra, or ends before its image; give a picture",
        ));
    };
    let choice = Stack::of_pages(pages as usize).choose(options)?;
    let page = choice.index as u64;
    let decoded = if let Some(decoded) = found.filter(|_| page == likely) {
        decoded
    } else {
        let (start, end) = images[images.partition_point(|&(_, end)| end <= page)];
        let unit = Unit::at(file, start, false)?
            .filter(|unit| end - page <= unit.planes())
            .ok_or_else(|| damaged("its image is missing"))?;
        unit.decode(file, unit.planes() - (end - page), cube, options)?
    };
    Ok(decoded.chosen(choice))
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
    data_start: u64,
}

impl Unit {
    /// The unit whose header is at `start`, or `None` at the end of the file. What follows the image is
    /// only counted, so there `is_lenient` takes a damaged header for the end.
    fn at(
        mut file: &mut dyn Input,
        start: u64,
        is_lenient: bool,
    ) -> Result<Option<Self>, PictureError> {
        match file.seek(SeekFrom::Start(start)).and_then(|_| Cards::read(&mut file)) {
            Ok(cards) => Self::new(cards, file.stream_position()?)
                .map(Some)
                .or_else(|error| if is_lenient { Ok(None) } else { Err(error) }),
            Err(error) if start == 0 => Err(damaged(error)),
            Err(_) => Ok(None),
        }
    }

    fn new(cards: Cards, data_start: u64) -> Result<Self, PictureError> {
        // The standard's limit, which the crate allocates by without a check.
        if ["NAXIS", "ZNAXIS", "TFIELDS"]
            .iter()
            .any(|key| cards.number(key).is_some_and(|count| !(0.0..1000.0).contains(&count)))
        {
            return Err(damaged("its number of axes or columns is impossible"));
        }
        let hdu = Hdu::from_cards(cards.parsed(), 0, 0).map_err(damaged)?;
        let axes =
            image_dimensions(&hdu).ok().filter(|sides| sides.len() >= 2 && !sides.contains(&0));
        Ok(Self { cards, hdu, axes: axes.unwrap_or_default(), data_start })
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

    fn decode(
        &self,
        file: &mut dyn Input,
        plane: u64,
        cube: &mut Option<(u64, ImageData)>,
        options: &PictureOptions,
    ) -> Result<Decoded, PictureError> {
        let mut decoded = Decoded {
            cards: self.cards.clone(),
            ..Decoded::new(self.axes[0] as u64, self.axes[1] as u64)?
        };
        if options.is_header_only {
            return Ok(decoded);
        }
        let is_tiled = matches!(self.hdu.info, HduInfo::CompressedImage { .. });
        let scaling = Scaling::new(&self.cards, is_tiled)?;
        let (pixels, width) = (decoded.pixels(), scaling.bits.unsigned_abs() as usize / 8);
        let mut values = scaling.values(pixels)?;
        let skipped = if is_tiled { 0 } else { plane.saturating_mul(pixels * width as u64) };
        file.seek(SeekFrom::Start(self.data_start.saturating_add(skipped))).map_err(cut_short)?;
        let mut take = |hdu: &Hdu| {
            let mut bytes = zeros(hdu.data_len as u64)?;
            file.read_exact(&mut bytes).map_err(cut_short)?;
            read_image_data(&bytes, hdu).map_err(explained)
        };
        if is_tiled {
            let all = if let Some((_, all)) =
                cube.take().filter(|(start, _)| *start == self.data_start)
            {
                all
            } else {
                // The crate unpacks all planes, through buffers that would abort on failure.
                drop(zeros::<[u64; 2]>(pixels.saturating_mul(self.planes()))?);
                take(&self.hdu)?
            };
            let first = (plane * pixels) as usize;
            scaling.store(&all, first..first + pixels as usize, &mut values, 0);
            *cube = (self.planes() > 1).then_some((self.data_start, all));
        } else {
            let row = Hdu {
                data_len: self.axes[0] * width,
                cards: Vec::new(),
                info: self.hdu.info.clone(),
                ..self.hdu
            };
            for y in 0..self.axes[1] {
                scaling.store(&take(&row)?, 0..self.axes[0], &mut values, y * self.axes[0]);
            }
        }
        decoded.samples = Some(Samples::interleaved(values, pixels as usize, 1));
        Ok(decoded)
    }
}

fn cut_short(error: io::Error) -> PictureError {
    if error.kind() == io::ErrorKind::UnexpectedEof {
        damaged("it ends within its data")
    } else {
        damaged(error)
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
