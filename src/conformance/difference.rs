//! Where two images differ.

use std::fmt;

use crate::{Canvas, Color, Image, Mode};

const MARK: Color = Color::rgb(255, 0, 255);

/// Where a candidate's pixels are not the reference's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Difference {
    /// How many pixels differ. On a canvas of several [strips](Canvas::strips), only the first
    /// strip with a difference is counted.
    pub count: usize,
    /// The first of them, in scene coordinates.
    pub pixel: (i64, i64),
    /// The reference's value there.
    pub expected: u32,
    /// The candidate's value there.
    pub actual: u32,
    /// The last ellipse that lights that pixel, if any does, counted from 1.
    pub row: Option<u32>,
    mode: Mode,
}

impl Difference {
    pub(crate) fn find(canvas: &Canvas, expected: &[u32], actual: &[u32]) -> Option<Self> {
        let mut differing = (0..expected.len()).filter(|&at| expected[at] != actual[at]);
        let at = differing.next()?;
        let ((left, top), width) = (canvas.origin(), canvas.width() as usize);
        Some(Self {
            count: 1 + differing.count(),
            pixel: (left + (at % width) as i64, top + (at / width) as i64),
            expected: expected[at],
            actual: actual[at],
            row: None,
            mode: canvas.mode(),
        })
    }
}

/// A dim grey picture of `expected`, with a [`MARK`] wherever `actual` differs.
pub(crate) fn marked(expected: &Image, actual: &[u32]) -> Image {
    let shown = |(&pixel, &actual): (&u32, &u32)| {
        let [red, green, blue, _] = pixel.to_le_bytes();
        let is_color = expected.mode() == Mode::Color;
        let grey = if is_color { red.max(green).max(blue) / 4 } else { 63 * u8::from(pixel != 0) };
        if pixel == actual { Color::rgb(grey, grey, grey) } else { MARK }.to_pixel()
    };
    expected.recolored(expected.pixels().iter().zip(actual).map(shown).collect())
}

impl fmt::Display for Difference {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let value = |pixel: u32| match self.mode {
            Mode::Color => format!("#{:08x}", pixel.swap_bytes()),
            _ => pixel.to_string(),
        };
        let ((x, y), count) = (self.pixel, crate::message::counted(self.count, "differing pixel"));
        write!(
            formatter,
            "{count}; ({x}, {y}) is {}, not {}",
            value(self.actual),
            value(self.expected)
        )?;
        self.row.map_or(Ok(()), |row| write!(formatter, ", under row {row}"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn differences_are_marked_on_a_dimmed_picture() {
        let mut labels = Image::zeroed(&Canvas::new(3, 1).unwrap().with_mode(Mode::Label)).unwrap();
        labels.pixels = vec![0, 7, 7];
        let colors = [Color::BLACK, Color::rgb(63, 63, 63), MARK];
        assert_eq!(marked(&labels, &[0, 7, 8]).pixels(), colors.map(Color::to_pixel));
    }

    #[test]
    fn says_where_and_how_images_differ() {
        let canvas = Canvas::new(2, 2).unwrap().with_origin(10, -5);
        assert_eq!(Difference::find(&canvas, &[1, 2, 3, 4], &[1, 2, 3, 4]), None);
        let difference = Difference::find(&canvas, &[1, 2, 0xff00_00aa, 4], &[1, 2, 0, 5]).unwrap();
        assert_eq!(
            difference.to_string(),
            "2 differing pixels; (10, -4) is #00000000, not #aa0000ff"
        );
    }
}
