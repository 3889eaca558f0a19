//! Putting a page together from its strips or tiles.

use std::io::{BufRead, Read, Seek, SeekFrom};

use tiff::tags::Tag;

use super::Page;
use super::codecs::Codec;
use super::storage::Storage;
use crate::pictures::error::PictureError;
use crate::pictures::samples::{Samples, Values, zeros};

fn damaged(cause: impl std::fmt::Display) -> PictureError {
    PictureError::damaged("TIFF", cause)
}

/// The samples of `page`, or of the one that is stacked `skipped` pages after it.
pub fn read(
    page: &mut Page<impl BufRead + Seek>,
    storage: &Storage,
    skipped: u64,
) -> Result<Samples, PictureError> {
    let codec = Codec::of(page, storage)?;
    let tags = if storage.is_tiled {
        [Tag::TileOffsets, Tag::TileByteCounts]
    } else {
        [Tag::StripOffsets, Tag::StripByteCounts]
    };
    let [offsets, lengths] = tags.map(|tag| page.numbers(tag));
    let ((width, height), chunk) = (storage.size, storage.chunk);
    let (across, down, planes) =
        (width.div_ceil(chunk.0), height.div_ceil(chunk.1), storage.channels / storage.interleaved);
    if offsets.len() != across * down * planes || lengths.len() != offsets.len() {
        return Err(damaged("it lists the wrong number of strips or tiles"));
    }
    let shift = skipped.saturating_mul((storage.row_bytes() * height * planes) as u64);

    let mut values = storage.values()?;
    let no_data = page
        .0
        .get_tag_ascii_string(Tag::GdalNodata)
        .ok()
        .and_then(|text| text.trim().parse::<f64>().ok());
    let no_data =
        no_data.map(
            |value| if matches!(values, Values::F32(_)) { f64::from(value as f32) } else { value },
        );
    if let Some(value) = no_data.filter(|_| lengths.contains(&0)) {
        values.set(0, std::iter::repeat(value));
    }
    let (mut row, mut words) = (zeros(storage.row_bytes() as u64)?, Vec::new());
    let file = &mut page.0.inner().file;
    let file_len = file.seek(SeekFrom::End(0))?;
    // A sparse file leaves out the chunks that hold nothing.
    for (index, (offset, length)) in
        offsets.into_iter().zip(lengths).enumerate().filter(|(_, (_, length))| *length > 0)
    {
        let (plane, top, left) =
            (index / (across * down), index / across % down * chunk.1, index % across * chunk.0);
        let (rows, count) =
            (chunk.1.min(height - top), chunk.0.min(width - left) * storage.interleaved);
        let offset = offset.saturating_add(shift).min(file_len);
        file.seek(SeekFrom::Start(offset))?;
        let mut stored = codec.open(file, length.min(file_len - offset), storage, rows)?;
        for y in top..top + rows {
            stored.read_exact(&mut row).map_err(damaged)?;
            let start = ((plane * height + y) * width + left) * storage.interleaved;
            storage.decode_row(&mut row, &mut words, &mut values, start, count);
        }
    }
    Ok(Samples {
        is_planar: planes > 1,
        no_data,
        ..Samples::interleaved(values, width * height, storage.channels)
    })
}
