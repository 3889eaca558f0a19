//! A layer's picture in the making: the rectangles that are left to draw, and the step that draws more.

use std::time::Duration;

use web_time::Instant;

use super::backdrop::PaintedBackdrop;
use super::cache::{Below, Picture, Subject};
use super::pixmap::Rect;
use super::renderers::Renderers;
use crate::error::Error;
use crate::job::pacing::Pacer;
use crate::scene::{Canvas, Ellipses, Source};

pub struct Draft {
    pub picture: Picture,
    /// What is left to draw. The last is in hand.
    rects: Vec<Rect>,
    /// How far the rectangle in hand has got.
    stage: Stage,
    /// Drawing time so far. `None` after a pan, which draws too little to show what a whole frame costs.
    pub time: Option<Duration>,
    /// Whether some rectangle has needed more than one step.
    pub was_interrupted: bool,
}

enum Stage {
    /// What lies below the ellipses is not in place yet.
    Below,
    /// `near` has the indices of the ellipses that may light the rectangle. The first `drawn` are done.
    Ellipses { near: Vec<u32>, drawn: usize },
}

/// What a step draws with.
pub struct Tools<'a> {
    pub renderers: &'a mut Renderers,
    pub backdrop: &'a mut PaintedBackdrop,
    /// Limits how many ellipses a step draws. Without one, a step draws all that are left.
    pub pacer: Option<&'a mut Pacer>,
}

impl Draft {
    /// A draft of which nothing is drawn yet.
    pub fn blank(picture: Picture) -> Self {
        let rects = vec![picture.pixmap.whole()];
        Self {
            picture,
            rects,
            stage: Stage::Below,
            time: Some(Duration::ZERO),
            was_interrupted: false,
        }
    }

    /// A draft whose `kept` part has been copied from the picture before a pan.
    pub fn panned(picture: Picture, kept: Rect) -> Self {
        let rects = kept.around(picture.pixmap.whole().size);
        Self { picture, rects, stage: Stage::Below, time: None, was_interrupted: false }
    }

    pub fn is_finished(&self) -> bool {
        self.rects.is_empty()
    }

    /// Whether any time has gone into it.
    pub fn is_begun(&self) -> bool {
        self.time != Some(Duration::ZERO) || self.was_interrupted
    }

    /// Draws more of the rectangle in hand, and returns whether that is now done.
    pub fn step(&mut self, subject: Subject<'_>, tools: Tools<'_>) -> Result<bool, Error> {
        let Some(&rect) = self.rects.last() else { return Ok(true) };
        let started = Instant::now();
        let is_done = self.draw(rect, subject, tools)?;
        if is_done {
            self.rects.pop();
            self.stage = Stage::Below;
        } else {
            self.was_interrupted = true;
        }
        self.time = self.time.map(|time| time + started.elapsed());
        Ok(is_done)
    }

    fn draw(&mut self, rect: Rect, subject: Subject<'_>, tools: Tools<'_>) -> Result<bool, Error> {
        let Tools { renderers, backdrop, pacer } = tools;
        let pixmap = &mut self.picture.pixmap;
        let crop = pixmap.crop(rect)?;
        let canvas = match (&self.stage, subject.below) {
            (Stage::Ellipses { .. }, _) => crop.keeping_pixels(),
            (Stage::Below, Below::Background) => crop,
            (Stage::Below, Below::Backdrop(below)) => {
                let Some(pixels) = backdrop.paint_more(below, &crop)? else { return Ok(false) };
                renderers.put(pixmap, rect, pixels);
                crop.keeping_pixels()
            }
            (Stage::Below, Below::Layer(below)) => {
                renderers.copy(&below.pixmap, rect, pixmap, rect.corner);
                crop.keeping_pixels()
            }
        };
        if pacer.is_none() && matches!(self.stage, Stage::Below) {
            renderers.draw(pixmap, rect, &subject.ellipses.source()?, &canvas)?;
            return Ok(true);
        }
        self.draw_some(rect, &canvas, subject.ellipses, renderers, pacer)
    }

    /// Draws as many of the remaining ellipses as `pacer` allows, and returns whether those were all.
    fn draw_some(
        &mut self,
        rect: Rect,
        canvas: &Canvas,
        ellipses: Ellipses<'_>,
        renderers: &mut Renderers,
        mut pacer: Option<&mut Pacer>,
    ) -> Result<bool, Error> {
        let source = match ellipses {
            Ellipses::Slice(ellipses) => Source::checked(ellipses)?,
            Ellipses::Scene(scene) => scene.source(),
        };
        let (near, drawn) = match std::mem::replace(&mut self.stage, Stage::Below) {
            Stage::Below => (source.near(&canvas.window()), 0),
            Stage::Ellipses { near, drawn } => (near, drawn),
        };
        let (rest, started) = (&near[drawn..], Instant::now());
        let len =
            pacer.as_mut().map_or(rest.len(), |pacer| pacer.next_len(&source.among(rest), canvas));
        renderers.draw(&mut self.picture.pixmap, rect, &source.among(&rest[..len]), canvas)?;
        if let Some(pacer) = pacer {
            renderers.wait()?;
            pacer.learn(started.elapsed());
        }
        let is_done = len == rest.len();
        self.stage = Stage::Ellipses { near, drawn: drawn + len };
        Ok(is_done)
    }
}
