//! Inking: the only place where the CPU back end combines new pixels with old ones.
//!
//! Whole ellipses, parts, stamps and masks all end here, as runs or as vectors of samples.

use std::iter::once;

use fearless_simd::{prelude::*, u8x32, u16x16, u32x4, u32x8};

use crate::plan::Span;
use crate::scene::{Ink, SmoothInk};

/// Applies [`Ink::over`] to `runs` of `pixels`, in vectors of the machine's own width.
#[inline(always)]
pub(super) fn ink_runs<S: Simd>(
    simd: S,
    pixels: &mut [u32],
    runs: impl Iterator<Item = Span>,
    ink: Ink,
) {
    let value = S::u32s::splat(simd, ink.value());
    match ink {
        Ink::Replace(_) => fill_runs(simd, pixels, runs, value),
        Ink::Blend(color) => {
            let keep = S::u16s::splat(simd, (!color >> 24) as u16);
            // The colour is added before the division by 255. The compiler can then fold it into the constant
            // that `by_255` adds for rounding.
            let [even_color, odd_color] = channels::<S, S::u16s>(value.bitcast());
            let (even_color, odd_color) = (even_color * 255, odd_color * 255);
            apply(
                simd,
                pixels,
                runs,
                #[inline(always)]
                |old: S::u32s| {
                    let [even, odd] = channels::<S, S::u16s>(old.bitcast());
                    let even = by_255(even * keep + even_color);
                    let odd = by_255(odd * keep + odd_color);
                    (even | odd << 8).bitcast()
                },
            );
        }
        Ink::Count => apply(
            simd,
            pixels,
            runs,
            #[inline(always)]
            |old: S::u32s| old + value,
        ),
        Ink::Cover(_) => apply(
            simd,
            pixels,
            runs,
            #[inline(always)]
            |old: S::u32s| old.saturating_add(value),
        ),
    }
}

/// [`ink_runs`] for one run.
#[inline(always)]
pub(super) fn ink_run<S: Simd>(simd: S, pixels: &mut [u32], run: Span, ink: Ink) {
    ink_runs(simd, pixels, once(run), ink);
}

/// Stores `value` in the `runs` of an opaque hairline, most of which are very short. A pixel may be
/// stored twice, so four stores draw a run of one to four pixels with no branch on its length.
#[inline(always)]
pub(super) fn fill_short_runs<S: Simd>(
    simd: S,
    pixels: &mut [u32],
    runs: impl Iterator<Item = Span>,
    value: u32,
) {
    for run in runs {
        let last = (run.end - run.start - 1) as usize;
        if last < 4 {
            let pixels = &mut pixels[run.start as usize..][..=last];
            for at in [0, last / 2, last - last / 2, last] {
                pixels[at] = value;
            }
        } else {
            fill_runs(simd, pixels, once(run), S::u32s::splat(simd, value));
        }
    }
}

/// Stores `value` in `runs` of a `mask` of bytes.
#[inline(always)]
pub(super) fn mark_runs<S: Simd>(
    simd: S,
    mask: &mut [u8],
    runs: impl Iterator<Item = Span>,
    value: u8,
) {
    fill_runs(simd, mask, runs, u8x32::splat(simd, value));
}

#[inline(always)]
fn fill_runs<S: Simd, V: SimdInt<S, Element: From<u8>>>(
    simd: S,
    pixels: &mut [V::Element],
    runs: impl Iterator<Item = Span>,
    value: V,
) {
    apply(
        simd,
        pixels,
        runs,
        #[inline(always)]
        |_| value,
    );
}

/// Replaces `runs` of `pixels` by what `combine` makes of them, a vector at a time.
#[inline(always)]
fn apply<S: Simd, V: SimdInt<S, Element: From<u8>>>(
    simd: S,
    pixels: &mut [V::Element],
    runs: impl Iterator<Item = Span>,
    combine: impl Fn(V) -> V,
) {
    for run in runs {
        let (pixels, length) = (&mut pixels[run.start as usize..], (run.end - run.start) as usize);
        if length >= V::LEN {
            // The last vector is read before the others are written, so it may overlap them.
            let last = combine(V::from_slice(simd, &pixels[length - V::LEN..length]));
            for vector in pixels[..length - 1].chunks_exact_mut(V::LEN) {
                combine(V::from_slice(simd, vector)).store_slice(vector);
            }
            last.store_slice(&mut pixels[length - V::LEN..length]);
        } else if let Some(vector) = pixels.get_mut(..V::LEN) {
            let (old, lanes) =
                (V::from_slice(simd, vector), V::from_fn(simd, |lane| (lane as u8).into()));
            let is_lit = lanes.simd_lt(V::splat(simd, (length as u8).into()));
            is_lit.select(combine(old), old).store_slice(vector);
        } else {
            let mut padded = V::splat(simd, 0.into());
            padded.as_mut_slice()[..length].copy_from_slice(&pixels[..length]);
            pixels[..length].copy_from_slice(&combine(padded).as_slice()[..length]);
        }
    }
}

/// A [`SmoothInk`], spread over the lanes of eight pixels.
pub(super) struct Brush<S: Simd> {
    simd: S,
    pub ink: SmoothInk,
    /// What it does to a pixel that it covers whole.
    pub solid: Ink,
    /// The [`channels`] of its colour, made opaque.
    color: [u16x16<S>; 2],
    alpha: u16x16<S>,
}

impl<S: Simd> Brush<S> {
    #[inline(always)]
    pub fn new(simd: S, ink: SmoothInk) -> Self {
        let straight = match ink {
            SmoothInk::Color(color) => u32::from_le_bytes(color.to_rgba()),
            SmoothInk::Coverage => 0,
        };
        let color = channels(u32x8::splat(simd, straight | 0xff00_0000).bitcast());
        let alpha = u16x16::splat(simd, (straight >> 24) as u16);
        Self { simd, ink, solid: ink.at(256), color, alpha }
    }

    /// Inks eight pixels. Each has the number of its covered `samples` in both of its halves.
    #[inline(always)]
    pub fn over(&self, old: u32x8<S>, samples: u16x16<S>) -> u32x8<S> {
        if self.ink == SmoothInk::Coverage {
            return old.saturating_add(samples.bitcast::<u32x8<S>>() >> 16);
        }
        let alpha = (samples * self.alpha + 128) >> 8;
        let keep = alpha ^ 255;
        let [even, odd] = channels::<S, u16x16<S>>(old.bitcast());
        let even = by_255(even * keep) + by_255(self.color[0] * alpha);
        let odd = by_255(odd * keep) + by_255(self.color[1] * alpha);
        (even | odd << 8).bitcast()
    }

    /// Inks four of `pixels` from each of two `starts`, which are in order. A pixel that lies
    /// beyond the slice must have no samples.
    #[inline(always)]
    pub fn ink_fours(&self, pixels: &mut [u32], starts: [i32; 2], samples: u16x16<S>) {
        if let Some(span) = pixels.get_mut(starts[0] as usize..(starts[1] + 4) as usize)
            && let Some((left, rest)) = span.split_first_chunk_mut::<4>()
            && let Some(right) = rest.last_chunk_mut::<4>()
        {
            let old = u32x4::load_array_ref(self.simd, left)
                .combine(u32x4::load_array_ref(self.simd, right));
            let new = self.over(old, samples).split();
            new.0.store_array(left);
            new.1.store_array(right);
        } else {
            ink_each(self.ink, pixels, starts, samples.into());
        }
    }
}

#[cold]
fn ink_each(ink: SmoothInk, pixels: &mut [u32], starts: [i32; 2], samples: [u16; 16]) {
    let counts = samples.into_iter().step_by(2).enumerate();
    for (lane, count) in counts.filter(|&(_, count)| count != 0) {
        let pixel = &mut pixels[(starts[lane / 4] + lane as i32 % 4) as usize];
        *pixel = ink.at(count.into()).over(*pixel);
    }
}

/// Red and blue, and then green and alpha, each in 16 bits.
#[inline(always)]
fn channels<S: Simd, V: SimdInt<S, Element = u16>>(pixels: V) -> [V; 2] {
    [pixels & 0xff, pixels >> 8]
}

/// Divides products of two bytes by 255, rounding to nearest.
#[inline(always)]
fn by_255<S: Simd, V: SimdInt<S, Element = u16>>(products: V) -> V {
    let mut lanes = products + 128;
    // The compiler makes one instruction of this, for which the crate has no name.
    for lane in lanes.as_mut_slice() {
        *lane = ((u32::from(*lane) * 257) >> 16) as u16;
    }
    lanes
}
