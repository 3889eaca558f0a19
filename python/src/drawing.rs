//! Filling an array, strip by strip and step by step, without the GIL.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use ellipsograph::internal::{self, ShownLabels};
use ellipsograph::pictures::Picture;
use ellipsograph::{Backend, Canvas, Ellipse, Mode, Warning};
use pyo3::PyResult;
use pyo3::exceptions::PyKeyboardInterrupt;
use rayon::iter::Either;
use rayon::prelude::*;

use crate::errors;
use crate::pacing::{self, Pacer};
use crate::process::{Process, Tools};
use crate::styled::Styled;
use crate::table::FEW;
use crate::target::Target;

/// A thread's share of a pass over pixels.
const FEW_PIXELS: usize = 1 << 17;
/// A thin strip stays in the cache from its clearing to its last use, unless it would be so low that
/// most ellipses are planned twice.
const THIN_PIXELS: u32 = 1 << 21;
const THIN_ROWS: u32 = 64;
/// The most strips that are drawn at once, which bounds their memory. Other threads help with those.
const MOST_LANES: usize = 8;
/// Ellipses are copied at most this many at a time.
const COPIED: usize = 1 << 18;
/// Up to this many layers of ellipses' squares, a mask gains nothing from skipping what is hidden.
const FEW_LAYERS: f64 = 4.0;

pub struct Drawing<'a> {
    pub styled: Styled<'a>,
    pub process: &'a Process,
    pub canvas: Canvas,
    /// What is drawn over. Its first pixel is the canvas's.
    pub picture: Option<&'a Picture>,
}

impl Drawing<'_> {
    /// If the image `is_whole`, it returns any warning about labels that do not show.
    pub fn fill(
        &self,
        target: Target<'_>,
        tools: &mut Tools,
        is_whole: bool,
    ) -> PyResult<Option<Warning>> {
        let Self { styled, process, canvas, .. } = self;
        let backend = tools.renderer.backend();
        let near = process.run(styled.are_few(), || styled.near(canvas))?;
        let is_small = near.len() <= FEW
            && pacing::is_quick(backend, near.iter().map(|&index| styled.ellipse(index)), canvas);
        let draw = |is_interrupted: &AtomicBool| {
            let mut shown = None;
            if canvas.mode() == Mode::Label && is_whole && !styled.has_holes() && !styled.is_mask {
                let labels = near.par_iter().filter_map(|&index| styled.ellipse(index).label());
                shown = ShownLabels::new(near.len(), labels);
            }
            let painter =
                Painter { drawing: self, near: &near, shown: shown.as_ref(), is_interrupted };
            painter.image(target, tools)?;
            let Some(shown) = shown else { return Ok(None) };
            let hidden = near.par_iter().filter(|&&it| shown.lacks(&styled.ellipse(it), canvas));
            Ok(internal::hidden(hidden.map(|&index| styled.row(index)).collect()))
        };
        if is_small {
            process.run(true, || draw(&AtomicBool::new(false)))?
        } else {
            process.run_interruptibly(draw)?
        }
    }

    /// From the top. A GPU pays for each, so its strips only `are_thin` to spare memory.
    fn strips(&self, are_thin: bool) -> Vec<Canvas> {
        let rows = (THIN_PIXELS / self.canvas.width()).max(THIN_ROWS);
        if are_thin {
            internal::strips_of(self.canvas, rows).collect()
        } else {
            self.canvas.strips().collect()
        }
    }
}

/// What the threads of one drawing share.
struct Painter<'a> {
    drawing: &'a Drawing<'a>,
    /// The indices of the ellipses that may light the canvas.
    near: &'a [u32],
    shown: Option<&'a ShownLabels>,
    is_interrupted: &'a AtomicBool,
}

impl Painter<'_> {
    /// On the CPU, several lanes of strips are drawn side by side, so that no thread waits for another.
    fn image(&self, mut target: Target<'_>, tools: &mut Tools) -> PyResult<()> {
        let (process, is_cpu) = (self.drawing.process, tools.renderer.backend() == Backend::Cpu);
        let strips = self.drawing.strips(is_cpu || !matches!(target, Target::Words(_)));
        let mut strips: Vec<_> = strips.into_iter().map(|it| (it, target.split_off(&it))).collect();
        let count = if is_cpu { rayon::current_num_threads().min(MOST_LANES) } else { 1 };
        let lane_len = strips.len().div_ceil(count);
        let (first, others) = strips.split_at_mut(lane_len);
        let help = |strips: &mut [_]| {
            let mut tools = process.take_tools(Backend::Cpu).map_err(errors::of_drawing)?;
            self.lane(strips, &mut tools).inspect(|()| process.keep_tools(tools))
        };
        let (first, others) = rayon::join(
            || self.lane(first, tools),
            || others.par_chunks_mut(lane_len).try_for_each(help),
        );
        first.and(others)
    }

    fn lane(&self, strips: &mut [(Canvas, Target<'_>)], tools: &mut Tools) -> PyResult<()> {
        let (mut pacer, mut words) = (Pacer::new(tools.renderer.backend()), Vec::new());
        strips.iter_mut().try_for_each(|&mut (strip, ref mut target)| {
            let is_whole = strip.height() == self.drawing.canvas.height();
            let indices = if is_whole { self.near } else { &self.drawing.styled.near(&strip) };
            match target {
                Target::Words(pixels) => self.strip(strip, indices, pixels, tools, &mut pacer),
                Target::Mask(mask) if self.copy_if_sparse(indices, mask.len(), tools) => {
                    mask.fill(0);
                    internal::add_to_mask(&tools.ellipses, &strip, mask, 1);
                    self.go_on()
                }
                _ => {
                    words.resize(strip.width() as usize * strip.height() as usize, 0);
                    self.strip(strip, indices, &mut words, tools, &mut pacer)?;
                    target.store(&words)
                }
            }
        })
    }

    /// Whether the ellipses, which `tools` then hold, are best added to a mask one by one.
    fn copy_if_sparse(&self, indices: &[u32], pixels: usize, tools: &mut Tools) -> bool {
        let styled = self.drawing.styled;
        if tools.renderer.backend() != Backend::Cpu || styled.has_holes() || indices.len() > COPIED
        {
            return false;
        }
        tools.ellipses.clear();
        tools.ellipses.extend(indices.iter().map(|&index| styled.ellipse(index)));
        let square = |it: &Ellipse| (2.0 * it.radii().0.max(it.radii().1) + 1.0).powi(2);
        tools.ellipses.iter().map(square).sum::<f64>() <= FEW_LAYERS * pixels as f64
    }

    fn go_on(&self) -> PyResult<()> {
        if self.is_interrupted.load(Relaxed) {
            Err(PyKeyboardInterrupt::new_err(()))
        } else {
            Ok(())
        }
    }

    fn strip(
        &self,
        mut strip: Canvas,
        indices: &[u32],
        pixels: &mut [u32],
        Tools { renderer, ellipses, .. }: &mut Tools,
        pacer: &mut Pacer,
    ) -> PyResult<()> {
        let Drawing { styled, canvas, picture, .. } = self.drawing;
        if let Some(picture) = picture {
            let _ =
                picture.paint(&strip.with_origin(0, strip.origin().1 - canvas.origin().1), pixels);
            strip = strip.keeping_pixels();
        }
        let all = indices.par_iter().map(|&index| styled.ellipse(index));
        // With no ellipses there is still one step, which clears.
        for first in (0..indices.len().max(1)).step_by(COPIED) {
            all.clone().skip(first).take(COPIED).collect_into_vec(ellipses);
            pacer.in_steps(ellipses, strip, |step| {
                self.go_on()?;
                renderer.render_into(step, &strip, pixels).map_err(errors::of_drawing)?;
                strip = strip.keeping_pixels();
                PyResult::Ok(())
            })?;
        }
        if let Some(shown) = self.shown {
            let copies = ellipses.par_iter().copied();
            let all =
                if indices.len() <= COPIED { Either::Left(copies) } else { Either::Right(all) };
            shown.see(&strip, pixels, all);
        }
        // Whatever is drawn on an opaque background leaves it opaque, and so as it is stored.
        let is_opaque = picture.is_none() && canvas.background().to_rgba()[3] == u8::MAX;
        if !(canvas.mode() == Mode::Color && is_opaque && cfg!(target_endian = "little")) {
            let shares = pixels.par_chunks_mut(FEW_PIXELS);
            shares.for_each(|it| internal::store_in_place(it, canvas.mode()));
        }
        Ok(())
    }
}
