//! Filling arrays of the caller's type: numbers, straight-alpha colours, and masks.

use bytemuck::Pod;
use fearless_simd::{Level, dispatch};
use rayon::prelude::*;

use super::drawing::Lane;
use super::{Job, Losses};
use crate::cpu::mask;
use crate::error::Error;
use crate::renderer::Renderer;
use crate::renderer::cost::Cost;
use crate::scene::{Canvas, Color, Ellipse, Mode, store_in_place, zeroed};

/// A thread's share of a pass over pixels.
const SHARE: usize = 1 << 16;
/// Ellipses that cost less than this for each pixel of a mask are added to it one by one. Others
/// gain more from skipping what is hidden than the detour through 32-bit pixels costs.
const SPARSE_NS: f64 = 2.0;

/// What [`Job::fill`] can store a pixel as.
///
/// | Type | Mode | Holds |
/// |---|---|---|
/// | integers of 8 to 64 bits | labels and counts | the number |
/// | `f32` | coverage | the area covered |
/// | `[u8; 4]` | colour | red, green, blue and straight alpha |
pub trait Item: sealed::Item {}

mod sealed {
    use super::{Mode, Pod};

    pub trait Item: Pod + Send + Sync {
        const MODES: &[Mode];
        /// The greatest word that fits, which is one less than a power of two.
        const LIMIT: u32 = u32::MAX;
        /// From a word as `store_in_place` leaves it.
        fn of(word: u32) -> Self;
    }
}

macro_rules! integers {
    ($($integer:ty),+) => {$(
        impl Item for $integer {}
        impl sealed::Item for $integer {
            const MODES: &[Mode] = &[Mode::Label, Mode::Count];
            const LIMIT: u32 = if Self::BITS > 32 { u32::MAX } else { Self::MAX as u32 };
            #[inline(always)]
            #[allow(clippy::cast_lossless, reason = "only some of the types are wider")]
            fn of(word: u32) -> Self {
                word as Self
            }
        }
    )+};
}
integers!(u8, u16, u32, u64, i8, i16, i32, i64);

impl Item for f32 {}
impl sealed::Item for f32 {
    const MODES: &[Mode] = &[Mode::Coverage];
    fn of(word: u32) -> Self {
        Self::from_bits(word)
    }
}

impl Item for [u8; 4] {}
impl sealed::Item for [u8; 4] {
    const MODES: &[Mode] = &[Mode::Color];
    fn of(word: u32) -> Self {
        word.to_ne_bytes()
    }
}

impl Job<'_> {
    /// Draws `canvas` into `items`, row by row, whatever they held. It returns the labels that later
    /// ellipses cover; [`foresee`](Self::foresee) has the other losses.
    ///
    /// # Errors
    /// `items` has the wrong length, or a type that does not suit the mode. A value does not fit the
    /// type, memory ran out, the GPU failed, or the job was cancelled.
    pub fn fill<T: Item>(
        &self,
        renderer: &mut Renderer,
        canvas: &Canvas,
        items: &mut [T],
    ) -> Result<Losses, Error> {
        require_mode::<T>(canvas)?;
        let canvas = &canvas.clearing_pixels();
        let draw = |lane: &mut Lane<'_>, strip: &Canvas, near: &[u32], items: &mut [T]| {
            if size_of::<T>() == size_of::<u32>()
                && let Ok(words) = bytemuck::try_cast_slice_mut(items)
            {
                lane.draw(strip, near, words)?;
                self.store(words, strip);
                return require_fit(words, T::LIMIT);
            }
            let words = lane.draw_words(strip, near, |_| {})?;
            self.store(words, strip);
            if convert(words, items, T::of) > T::LIMIT {
                require_fit(words, T::LIMIT)
            } else {
                Ok(())
            }
        };
        self.run(renderer, canvas, |drawing, renderer| {
            drawing.in_strips(renderer, canvas, items, draw)
        })
    }

    /// Stores `value` in each byte of `mask` that an ellipse lights, and 0 in the others. The
    /// canvas's mode does not matter.
    ///
    /// # Errors
    /// `mask` has the wrong length, memory ran out, the GPU failed, or the job was cancelled.
    pub fn fill_mask(
        &self,
        renderer: &mut Renderer,
        canvas: &Canvas,
        mask: &mut [u8],
        value: u8,
    ) -> Result<(), Error> {
        let canvas = &canvas.clearing_pixels().with_mode(Mode::Label);
        let mut job = self.clone().with_label_check(false);
        job.source.restyling.label = (!self.has_holes).then_some(1);
        let draw = |lane: &mut Lane<'_>, strip: &Canvas, near: &[u32], mask: &mut [u8]| {
            if let Some(source) = lane.for_cpu(near).filter(|_| !self.has_holes) {
                let selection = source.select(strip);
                if Cost::of(&selection, 0..near.len(), strip).most_ns
                    < SPARSE_NS * mask.len() as f64
                {
                    mask::draw(Level::new(), &selection, strip, mask, value);
                    return Ok(());
                }
            }
            convert(lane.draw_words(strip, near, |_| {})?, mask, |label| {
                if label == 0 { 0 } else { value }
            });
            Ok(())
        };
        job.run(renderer, canvas, |drawing, renderer| {
            drawing.in_strips(renderer, canvas, mask, draw)
        })
        .map(drop)
    }

    #[cfg_attr(
        not(feature = "pictures"),
        expect(clippy::unused_self, reason = "it has no backdrop")
    )]
    fn store(&self, words: &mut [u32], strip: &Canvas) {
        // Whatever is drawn on an opaque background leaves it opaque, and so as it is stored.
        let is_opaque = strip.background().to_rgba()[3] == u8::MAX;
        #[cfg(feature = "pictures")]
        let is_opaque = is_opaque && self.backdrop.is_none();
        if !(strip.mode() == Mode::Color && is_opaque && cfg!(target_endian = "little")) {
            words.par_chunks_mut(SHARE).for_each(|share| store_in_place(share, strip.mode()));
        }
    }
}

impl Renderer {
    /// A byte for each pixel of `canvas`, row by row: 255 if an ellipse lights it, and else 0.
    ///
    /// ```
    /// use ellipsograph::{Backend, Canvas, Ellipse, Renderer};
    ///
    /// let point = Ellipse::circle(1.0, 0.0, 0.0);
    /// assert_eq!(Renderer::new(Backend::Cpu)?.render_mask(&[point], &Canvas::new(3, 1)?)?, [0, 255, 0]);
    /// # Ok::<(), ellipsograph::Error>(())
    /// ```
    ///
    /// # Errors
    /// An ellipse is invalid, memory ran out, or the GPU failed.
    pub fn render_mask(&mut self, ellipses: &[Ellipse], canvas: &Canvas) -> Result<Vec<u8>, Error> {
        let mut mask = zeroed(canvas.pixel_count())?;
        Job::new(ellipses)?.fill_mask(self, canvas, &mut mask, u8::MAX).map(|()| mask)
    }

    /// Draws over RGBA bytes with straight alpha, as image files and `image::RgbaImage` have them.
    /// A pixel that no ellipse changes keeps its bytes.
    ///
    /// ```
    /// use ellipsograph::{Backend, Canvas, Color, Ellipse, Renderer};
    ///
    /// let mut photo = [200, 100, 50, 3, 0, 0, 255, 128];
    /// let glass = Ellipse::circle(1.0, 0.0, 0.0).with_color(Color::rgba(255, 0, 0, 128));
    /// Renderer::new(Backend::Cpu)?.render_over_rgba8(&[glass], &Canvas::new(2, 1)?, &mut photo)?;
    /// assert_eq!(photo, [200, 100, 50, 3, 170, 0, 85, 192]);
    /// # Ok::<(), ellipsograph::Error>(())
    /// ```
    ///
    /// # Errors
    /// An ellipse is invalid, the mode is not colour or `bytes` has the wrong length, in which case no
    /// byte changes; or the GPU failed.
    pub fn render_over_rgba8(
        &mut self,
        ellipses: &[Ellipse],
        canvas: &Canvas,
        bytes: &mut [u8],
    ) -> Result<(), Error> {
        require_mode::<[u8; 4]>(canvas)?;
        let (have, need) = (bytes.len(), 4 * canvas.pixel_count());
        if have as u64 != need {
            return Err(Error::Target(format!("the buffer has {have} bytes, not {need}")));
        }
        let (canvas, colors) = (&canvas.keeping_pixels(), bytes.as_chunks_mut().0);
        let pixel_of =
            |&[red, green, blue, alpha]: &[u8; 4]| Color::rgba(red, green, blue, alpha).to_pixel();
        let draw = |lane: &mut Lane<'_>, strip: &Canvas, near: &[u32], colors: &mut [[u8; 4]]| {
            let words = lane.draw_words(strip, near, |words| {
                words.iter_mut().zip(&*colors).for_each(|(word, color)| *word = pixel_of(color));
            })?;
            for (color, word) in
                colors.iter_mut().zip(words).filter(|(color, word)| pixel_of(color) != **word)
            {
                *color = Color::from_pixel(*word).to_rgba();
            }
            Ok(())
        };
        let job = Job::new(ellipses)?;
        job.run(self, canvas, |drawing, renderer| drawing.in_strips(renderer, canvas, colors, draw))
            .map(drop)
    }
}

fn require_mode<T: Item>(canvas: &Canvas) -> Result<(), Error> {
    if T::MODES.contains(&canvas.mode()) {
        return Ok(());
    }
    Err(Error::Target(format!(
        "{} cannot hold the mode {}",
        std::any::type_name::<T>(),
        canvas.mode()
    )))
}

/// Stores an item for each word, and returns the bits that are set in any word.
fn convert<T: Send>(words: &[u32], items: &mut [T], item_of: impl Fn(u32) -> T + Sync) -> u32 {
    let convert_share = |(items, words): (&mut [T], &[u32])| {
        dispatch!(Level::new(), _ => items.iter_mut().zip(words).fold(0, |bits, (item, &word)| {
            *item = item_of(word);
            bits | word
        }))
    };
    let shares = items.par_chunks_mut(SHARE).zip(words.par_chunks(SHARE));
    shares.map(convert_share).reduce(|| 0, |one, other| one | other)
}

/// Refuses `words` if one is over `limit`, which is one less than a power of two.
pub(crate) fn require_fit(words: &[u32], limit: u32) -> Result<(), Error> {
    // Without an early exit, the search is vectorised.
    if limit == u32::MAX || words.iter().fold(0, |bits, word| bits | word) <= limit {
        return Ok(());
    }
    Err(Error::ValueTooLarge { value: words.iter().copied().max().unwrap_or_default(), limit })
}
