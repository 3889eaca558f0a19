//! Small classic outlines with smooth edges. All of one size cover their pixels alike, so each
//! size is sampled once in a frame, and then only blended.

use std::sync::OnceLock;

use fearless_simd::{Level, dispatch, prelude::*, u16x32, u32x16};

use super::band::{Band, InkedShape};
use super::brush::by_255;
use super::coverage;
use super::outlines::Outline;
use crate::plan::{Quadrant, Shape, intersect};
use crate::scene::{Canvas, Ellipse, Ink, Mode, SmoothInk};
use crate::snap::Snapper;

/// Outlines with smaller radii fit a [`Stamp`].
const RADII: usize = 16;
const SIDE: usize = 2 * RADII;

/// The samples that an outline covers in each pixel of its bounding box, in both halves of a word.
type Stamp = Vec<u32>;

/// Whether it has a stamp, and the stamp's columns are all on a canvas of this `width`.
#[inline(always)]
pub(super) fn fits(quadrant: &Quadrant, width: u32) -> bool {
    let left = quadrant.columns().start;
    (quadrant.rx.max(quadrant.ry) as usize) < RADII
        && left >= 0
        && left + SIDE as i32 <= width as i32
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
    let shape = Snapper::new(&canvas).snap(&ellipse).and_then(|it| Shape::new(&it, &canvas));
    let shape = InkedShape {
        shape: shape.expect("its centre is on the canvas").0,
        ink: Ink::new(&ellipse, 0, Mode::Coverage),
        smooth_ink: Some(SmoothInk::Coverage),
    };
    let (mut samples, all) = (vec![0; SIDE * SIDE], 0..SIDE as i32);
    let mut band = Band { pixels: &mut samples, rows: all.clone(), width: SIDE };
    coverage::draw(level, &mut band, [(&shape, &all)].into_iter());
    samples.into_iter().map(|count| count << 16 | count).collect()
}

/// Draws `layers` in order. Each of their outlines [`fits`], and its value is a straight colour.
pub(super) fn draw<'a>(
    level: Level,
    band: &mut Band<'_>,
    layers: impl Iterator<Item = &'a [Outline]>,
    stamps: &Stamps,
) {
    dispatch!(level, simd => for layer in layers {
        for outline in layer {
            blend(simd, band, outline, stamps.get(level, outline));
        }
    });
}

/// [`SmoothInk::over`] for sixteen pixels at a time.
#[inline(always)]
fn blend<S: Simd>(simd: S, band: &mut Band<'_>, outline: &Outline, stamp: &[u32]) {
    let (rx, ry) = (i32::from(outline.rx), i32::from(outline.ry));
    let (left, top, width) = (outline.x - rx, outline.y - ry, if rx < 8 { 16 } else { SIDE });
    let opaque: u16x32<S> = u32x16::splat(simd, outline.value | 0xff00_0000).bitcast();
    let (even, odd, strength) = (opaque & 0xff, opaque >> 8, (outline.value >> 24) as u16);
    for row in intersect(&(top..outline.y + ry + 1), &band.rows) {
        let start = (row - band.rows.start) as usize * band.width + left as usize;
        let pixels = band.pixels[start..][..width].as_chunks_mut::<16>().0;
        let samples = stamp[(row - top) as usize * SIDE..].as_chunks::<16>().0;
        for (pixels, samples) in pixels.iter_mut().zip(samples) {
            let samples: u16x32<S> = u32x16::load_array_ref(simd, samples).bitcast();
            let old: u16x32<S> = u32x16::load_array_ref(simd, pixels).bitcast();
            let alpha = (samples * strength + 128) >> 8;
            let low = by_255(even * alpha) + by_255((old & 0xff) * (alpha ^ 255));
            let high = by_255(odd * alpha) + by_255((old >> 8) * (alpha ^ 255));
            (low | high << 8).bitcast::<u32x16<S>>().store_array(pixels);
        }
    }
}
