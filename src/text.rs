//! Text in a small bitmap font: white, with a black outline, so that it reads on light and on dark.
//!
//! It is drawn on the CPU and apart from the rasterizer, so it is the same on every back end.

use std::sync::LazyLock;

use embedded_graphics::geometry::Point;
use embedded_graphics::image::GetPixel;
use embedded_graphics::mono_font::MonoFont;
use embedded_graphics::mono_font::iso_8859_1::FONT_7X13;
use embedded_graphics::pixelcolor::BinaryColor;

use crate::scene::Color;

/// X11's "fixed", which is in the public domain. It has the characters of Latin-1.
const FONT: MonoFont<'static> = FONT_7X13;
/// A character's cell, in pixels of the font.
pub(crate) const CELL_WIDTH: u32 = FONT.character_size.width;
pub(crate) const CELL_HEIGHT: u32 = FONT.character_size.height;
/// The greatest number of pixels for one of the font.
#[cfg(not(target_family = "wasm"))]
pub(crate) const MAX_SCALE: u32 = 256;

/// A bit for each pixel of a cell, with the leftmost lowest.
type Glyph = [u8; CELL_HEIGHT as usize];

/// What shows for a character that the font lacks.
const BOX: Glyph = [0, 0, 0x3f, 0x21, 0x21, 0x21, 0x21, 0x21, 0x21, 0x21, 0x3f, 0, 0];

static GLYPHS: LazyLock<[Glyph; 256]> =
    LazyLock::new(|| std::array::from_fn(|code| read_glyph(char::from(code as u8))));

fn read_glyph(character: char) -> Glyph {
    if character.is_control() {
        return if character.is_whitespace() { Glyph::default() } else { BOX };
    }
    // The font is a picture of its glyphs, sixteen to a row.
    let index = FONT.glyph_mapping.index(character) as u32;
    let (left, top) = (index % 16 * CELL_WIDTH, index / 16 * CELL_HEIGHT);
    std::array::from_fn(|y| {
        let is_set = |x: &u32| {
            let point = Point::new((left + x) as i32, top as i32 + y as i32);
            FONT.image.pixel(point) == Some(BinaryColor::On)
        };
        (0..CELL_WIDTH).filter(is_set).map(|x| 1 << x).sum()
    })
}

/// Lines of text at a place in an image.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Text {
    pub lines: String,
    /// The top left pixel of the first cell.
    pub corner: [i64; 2],
    /// Pixels for each one of the font, from 1 to `MAX_SCALE`.
    pub scale: u32,
}

impl Text {
    /// The columns and the rows that it may change, its outline included.
    pub fn bounds(&self) -> [std::ops::Range<i64>; 2] {
        let longest = self.lines.lines().map(|line| line.chars().count()).max().unwrap_or(0);
        let cells = [(longest, CELL_WIDTH), (self.lines.lines().count(), CELL_HEIGHT)];
        let scale = i64::from(self.scale);
        [0, 1].map(|axis| {
            let length = cells[axis].0 as i64 * i64::from(cells[axis].1);
            self.corner[axis] - scale..self.corner[axis] + (length + 1) * scale
        })
    }

    /// Draws into `pixels`, an image of this `width` whose first pixel is at `origin`.
    pub fn draw(&self, pixels: &mut [u32], width: u32, origin: (i64, i64)) {
        let (width, scale) = (i64::from(width), i64::from(self.scale));
        let height = pixels.len() as i64 / width;
        let (left, top) = (self.corner[0] - origin.0, self.corner[1] - origin.1);
        // All of the outline comes first, so that it covers no neighbouring letter.
        for (color, spread) in [(Color::BLACK, 1), (Color::WHITE, 0)] {
            for (x, y) in self.dots() {
                let span = |first: i64, at: i64, side: i64| {
                    let [start, end] = [at - spread, at + 1 + spread]
                        .map(|at| (first + at * scale).clamp(0, side));
                    start as usize..end as usize
                };
                for row in span(top, y, height) {
                    pixels[row * width as usize..][span(left, x, width)].fill(color.to_pixel());
                }
            }
        }
    }

    /// The pixels of the font that are set, counted from the corner.
    fn dots(&self) -> impl Iterator<Item = (i64, i64)> {
        let cells = self.lines.lines().zip(0..).flat_map(|(line, row)| {
            line.chars().zip(0..).map(move |(character, column)| (character, column, row))
        });
        cells.flat_map(|(character, column, row): (char, i64, i64)| {
            let glyph = GLYPHS.get(character as usize).unwrap_or(&BOX);
            let (left, top) = (column * i64::from(CELL_WIDTH), row * i64::from(CELL_HEIGHT));
            glyph.iter().zip(top..).flat_map(move |(bits, y)| {
                (0..i64::from(CELL_WIDTH))
                    .filter(move |x| bits >> x & 1 == 1)
                    .map(move |x| (left + x, y))
            })
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// `#` for white, `.` for black, and a space where nothing is drawn.
    fn picture(text: &Text, [width, height]: [u32; 2], origin: (i64, i64)) -> Vec<String> {
        let mut pixels = vec![0; (width * height) as usize];
        text.draw(&mut pixels, width, origin);
        let shown = |pixel: &u32| match *pixel {
            0 => ' ',
            u32::MAX => '#',
            _ => '.',
        };
        pixels.chunks(width as usize).map(|row| row.iter().map(shown).collect()).collect()
    }

    #[test]
    fn letters_are_white_in_a_black_outline_and_a_missing_one_is_a_box() {
        let text = Text { lines: "L日".to_owned(), corner: [1, -1], scale: 1 };
        let expected = [
            "...    ........",
            ".#.    .######.",
            ".#.    .#....#.",
            ".#.    .#.  .#.",
            ".#.    .#.  .#.",
            ".#.    .#.  .#.",
            ".#.    .#.  .#.",
            ".#.    .#.  .#.",
            ".#......#....#.",
            ".######.######.",
            "...............",
        ];
        assert_eq!(picture(&text, [15, 11], (0, 0)), expected);
    }

    #[test]
    fn every_character_of_latin_1_has_a_glyph_of_its_own() {
        let is_twin =
            |code: &usize| GLYPHS[*code] == GLYPHS[usize::from(b'?')] || GLYPHS[*code] == BOX;
        let twins: Vec<_> = (0x20..0x7f).chain(0xa0..0x100).filter(is_twin).collect();
        assert_eq!(twins, [usize::from(b'?')]);
    }

    #[test]
    fn text_stays_in_its_bounds_is_scaled_whole_and_is_cut_without_change() {
        let text = |scale| Text { lines: "µm|\n_Åg".to_owned(), corner: [0; 2], scale };
        let small = picture(&text(1), [25, 30], (-2, -2));
        let large = picture(&text(3), [75, 90], (-6, -6));
        let [columns, rows] = text(3).bounds();
        for (y, row) in large.iter().enumerate() {
            for (x, shown) in row.bytes().enumerate() {
                assert_eq!(shown, small[y / 3].as_bytes()[x / 3]);
                let is_within = columns.contains(&(x as i64 - 6)) && rows.contains(&(y as i64 - 6));
                assert!(is_within || shown == b' ');
            }
        }
        let part: Vec<_> = large[20..50].iter().map(|row| &row[17..40]).collect();
        assert_eq!(picture(&text(3), [23, 30], (11, 14)), part);
    }
}
