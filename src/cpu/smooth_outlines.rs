//! Small classic outlines with smooth edges. All of one size cover their pixels alike, so each
//! size is sampled once in a frame, and then only blended.

use std::sync::OnceLock;

use fearless_simd::{Level, dispatch, prelude::*, u32x8};

use super::band::{Band, InkedShape};
use super::brush::Brush;
use super::coverage;
use super::outlines::Outline;
use crate::plan::{Classic, Shape, Style, intersect};
use crate::scene::{Canvas, Color, Ellipse, Mode, SmoothInk};
use crate::snap::Snapper;

/// Outlines with smaller radii fit a [`Stamp`].
const RADII: usize = 16;
const SIDE: usize = 2 * RADII;

/// The samples that an outline covers in each pixel of its bounding box, in both halves of a word.
type Stamp = Vec<u32>;

/// Whether it has a stamp, and the stamp's columns are all on a canvas of this `width`.
#[inline(always)]
pub(super) fn fits(classic: &Classic, width: u32) -> bool {
    let left = classic.columns().start;
    (classic.rx.max(classic.ry) as usize) < RADII && left >= 0 && left + SIDE as i32 <= width as i32
}

/// A stamp for each pair of radii, sampled when a frame first needs it.
pub(super) struct Stamps(Vec<OnceLock<Stamp>>);

impl Stamps {
    pub fn new() -> Self {
        Self(vec![OnceLock::new(); RADII * RADII])
    }

    #[inline(always)]
    fn get(&self, level: Level, &Outline { rx, ry, .. }: &Outline) -> &Stamp {
        let sampled = || sample(level, rx.into(), ry.into());
        self.0[usize::from(rx) * RADII + usize::from(ry)].get_or_init(sampled)
    }
}

fn sample(level: Level, rx: f64, ry: f64) -> Stamp {
    let canvas =
        Canvas::new(SIDE as u32, SIDE as u32).expect("a small size").with_mode(Mode::Coverage);
    let ellipse = Ellipse::new(rx, ry, rx, ry);
    let shape =
        Snapper::new(&canvas).snap(&ellipse).and_then(|snapped| Shape::new(&snapped, &canvas));
    let shape = InkedShape {
        shape: shape.expect("its centre is on the canvas"),
        style: Style::new(&ellipse, 0, Mode::Coverage),
    };
    let (mut samples, all) = (vec![0; SIDE * SIDE], 0..SIDE as i32);
    let mut band = Band { pixels: &mut samples, rows: all.clone(), width: SIDE };
    coverage::draw(level, &mut band, Mode::Coverage, [(&shape, &all)].into_iter());
    samples.into_iter().map(|count| count << 16 | count).collect()
}

/// Draws `layers` in order. Each of their outlines [`fits`], and its value is a straight colour.
pub(super) fn draw<'a>(
    level: Level,
    band: &mut Band<'_>,
    mode: Mode,
    layers: impl Iterator<Item = &'a [Outline]>,
    stamps: &Stamps,
) {
    dispatch!(level, simd => for layer in layers {
        for outline in layer {
            let [red, green, blue, alpha] = outline.value.to_le_bytes();
            let brush = Brush::new(simd, SmoothInk::new(Color::rgba(red, green, blue, alpha), mode));
            press(simd, &brush, band, outline, stamps.get(level, outline));
        }
    });
}

#[inline(always)]
fn press<S: Simd>(
    simd: S,
    brush: &Brush<S>,
    band: &mut Band<'_>,
    outline: &Outline,
    stamp: &[u32],
) {
    let (rx, ry) = (i32::from(outline.rx), i32::from(outline.ry));
    let (left, top, width) = (outline.x - rx, outline.y - ry, (2 * rx as usize + 8) / 8 * 8);
    for row in intersect(&(top..outline.y + ry + 1), &band.rows) {
        let start = (row - band.rows.start) as usize * band.width + left as usize;
        let pixels = band.pixels[start..][..width].as_chunks_mut::<8>().0;
        let samples = stamp[(row - top) as usize * SIDE..].as_chunks::<8>().0;
        for (pixels, samples) in pixels.iter_mut().zip(samples) {
            let samples = u32x8::load_array_ref(simd, samples).bitcast();
            brush.over(u32x8::load_array_ref(simd, pixels), samples).store_array(pixels);
        }
    }
}
