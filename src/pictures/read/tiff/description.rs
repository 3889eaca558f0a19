//! What ImageJ, OME and tifffile say of a file in its first page's description.

use std::io::{BufRead, Seek};

use tiff::decoder::ifd::Value;
use tiff::tags::Tag;

use super::Page;
use crate::message::{Setting, shortened};
use crate::pictures::read::decoded::Calibration;
use crate::pictures::stack::Stack;

pub struct Description {
    text: String,
    pub calibration: Calibration,
}

fn between<'a>(text: &'a str, start: &str, end: char) -> Option<&'a str> {
    text.split_once(start)?.1.split(end).next()
}

/// The value of one of ImageJ's lines.
fn setting<'a>(text: &'a str, key: &str) -> Option<&'a str> {
    between(text.strip_prefix("ImageJ=")?, &format!("\n{key}="), '\n')
}

impl Description {
    pub fn of(page: &mut Page<impl BufRead + Seek>) -> Self {
        let text = page.0.get_tag_ascii_string(Tag::ImageDescription).unwrap_or_default();
        let is_set = |key| {
            setting(&text, key)
                .and_then(|value| value.parse::<f64>().ok())
                .is_some_and(|value| value != 0.0)
        };
        let calibration = Calibration {
            pixel_size: pixel_size(&text, page),
            inverts_y: setting(&text, "inverty")
                .is_some_and(|value| value.eq_ignore_ascii_case("true")),
            has_origin: is_set("xorigin") || is_set("yorigin"),
        };
        Self { text, calibration }
    }

    /// How so many `pages` are arranged.
    pub fn stack(&self, pages: usize) -> Stack {
        let axis = |letter| {
            let (axis, key) = match letter {
                b'C' => (Setting::Channel, "channels"),
                b'Z' => (Setting::Slice, "slices"),
                _ => (Setting::Frame, "frames"),
            };
            let stated = setting(&self.text, key)
                .or_else(|| between(&self.text, &format!(" Size{}=\"", char::from(letter)), '"'));
            (axis, stated.and_then(|count| count.trim().parse().ok()).unwrap_or(1))
        };
        let order = between(&self.text, "DimensionOrder=\"XY", '"')
            .and_then(|order| <[u8; 3]>::try_from(order.as_bytes()).ok());
        let axes = order
            .filter(|order| b"CZT".iter().all(|letter| order.contains(letter)))
            .unwrap_or(*b"CZT")
            .map(axis);
        // OME counts the colours within a page as channels too.
        let of_colors =
            axes.map(|(axis, count)| (axis, if axis == Setting::Channel { 1 } else { count }));
        Stack::with_axes(pages, axes)
            .or_else(|| Stack::with_axes(pages, of_colors))
            .unwrap_or_else(|| Stack::of_pages(pages))
    }

    /// How many pages follow each other under one directory, as in a stack too large for more.
    pub fn stacked_pages(&self, page: &mut Page<impl BufRead + Seek>) -> Option<usize> {
        if page.0.more_images() || page.number(Tag::Compression).is_some_and(|codec| codec != 1) {
            return None;
        }
        let stated = setting(&self.text, "images").and_then(|count| count.parse().ok());
        let implied = || {
            let shape = between(&self.text, "\"shape\": [", ']')
                .filter(|_| self.text.contains("\"truncated\": true"))?;
            let samples = shape
                .split(',')
                .try_fold(1u64, |all, side| all.checked_mul(side.trim().parse().ok()?))?;
            let tags = [Tag::ImageWidth, Tag::ImageLength, Tag::SamplesPerPixel];
            tags.into_iter()
                .try_fold(samples, |rest, tag| rest.checked_div(page.number(tag).unwrap_or(1)))
        };
        stated.or_else(implied).filter(|&count| count > 1).map(|count| count as usize)
    }
}

/// The resolution alone is most often a printer's.
fn pixel_size(text: &str, page: &mut Page<impl BufRead + Seek>) -> Option<(f64, String)> {
    let (size, unit) = if text.starts_with("ImageJ=") {
        let unit = setting(text, "unit").filter(|unit| !unit.starts_with("pixel"))?;
        let Value::Rational(pixels, units) = page.0.get_tag(Tag::XResolution).ok()? else {
            return None;
        };
        (f64::from(units) / f64::from(pixels), unit.replace("\\u00B5", "µ"))
    } else {
        let unit = between(text, "PhysicalSizeXUnit=\"", '"').unwrap_or("µm");
        (between(text, "PhysicalSizeX=\"", '"')?.parse().ok()?, unit.to_owned())
    };
    (size.is_normal() && size > 0.0).then(|| (size, shortened(&unit)))
}
