//! Keeping a layer's picture up to date, for as little work as its change needs.
//!
//! A pan changes no pixel, so what stays in sight is copied and only the rest is drawn. A long drawing
//! is made in short steps on a second pixmap, while the window shows the last finished picture.

use std::time::Duration;

use rayon::prelude::*;
use web_time::Instant;

use super::backdrop::{Backdrop, PaintedBackdrop};
use super::draft::{Draft, Tools};
use super::pixmap::{Pixmap, Rect};
use super::renderers::Renderers;
use crate::error::Error;
use crate::job::pacing::Pacer;
use crate::renderer::Backend;
use crate::scene::lens::Lens;
use crate::scene::{Canvas, Ellipse, Ellipses, Fingerprint};

/// About the longest that input waits for drawing.
const STEP: Duration = Duration::from_millis(50);

/// What a layer is to show, whatever the view.
#[derive(Clone, Copy)]
pub struct Subject<'a> {
    pub ellipses: Ellipses<'a>,
    pub below: Below<'a>,
    pub backend: Backend,
}

/// What a layer's ellipses are drawn over.
#[derive(Clone, Copy)]
pub enum Below<'a> {
    Background,
    Backdrop(&'a Backdrop),
    /// Another layer's picture, of the same canvas and back end.
    Layer(&'a Picture),
}

/// Tells one subject from another, without holding on to it.
#[derive(Clone, PartialEq)]
struct Contents {
    ellipses: Fingerprint,
    backdrop: Option<Backdrop>,
    /// The lineage of the layer below.
    layer: Option<u64>,
    backend: Backend,
}

impl Contents {
    fn of(Subject { ellipses, below, backend }: Subject<'_>) -> Self {
        let (backdrop, layer) = match below {
            Below::Background => (None, None),
            Below::Backdrop(backdrop) => (Some(backdrop.clone()), None),
            Below::Layer(picture) => (None, Some(picture.lineage)),
        };
        Self { ellipses: ellipses.fingerprint(), backdrop, layer, backend }
    }
}

/// A pixmap, and what it shows.
pub struct Picture {
    pub pixmap: Pixmap,
    contents: Contents,
    /// A number that a picture shares with those that were panned from it, and so agree where they overlap.
    lineage: u64,
}

/// What may be drawn in steps, while an older picture shows. A drawing that fits one step never waits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pace {
    /// No drawing takes steps. The picture is finished before `update` returns.
    AtOnce,
    /// A new view of the same subject may take steps.
    #[cfg_attr(
        target_family = "wasm",
        expect(dead_code, reason = "a page has no program of the user's")
    )]
    ViewsInSteps,
    /// A new view, backdrop or scene may take steps. A scene that replaces an unfinished one is drawn at once,
    /// or one that changes often would never show.
    #[cfg_attr(
        not(any(test, feature = "viewer")),
        expect(dead_code, reason = "only the viewer waits so")
    )]
    InSteps,
}

/// What a call of [`LayerCache::update`] came to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Progress {
    /// The picture was right already.
    Unchanged,
    /// The picture is right now.
    Finished,
    /// The picture is an older one, or there is none yet.
    Behind,
}

#[derive(Default)]
enum State {
    #[default]
    Empty,
    Finished(Picture),
    /// The `last` finished picture shows while the `draft` is drawn.
    Drawing {
        last: Option<Picture>,
        draft: Box<Draft>,
    },
}

pub struct LayerCache {
    state: State,
    /// About how long one step of a long drawing takes.
    step: Duration,
    /// Whether the last picture that was drawn whole needed several steps, and longer than one should take.
    is_heavy: bool,
    /// The memory for the next draft.
    spare: Option<Pixmap>,
    pacer: Option<(Backend, Pacer)>,
    backdrop: PaintedBackdrop,
    greatest_radius: Option<(Fingerprint, f64)>,
    lineages: u64,
}

impl Default for LayerCache {
    fn default() -> Self {
        Self::with_step(STEP)
    }
}

impl LayerCache {
    pub fn with_step(step: Duration) -> Self {
        Self {
            state: State::Empty,
            step,
            is_heavy: false,
            spare: None,
            pacer: None,
            backdrop: PaintedBackdrop::default(),
            greatest_radius: None,
            lineages: 0,
        }
    }

    /// Makes the next step as short as the very first, which is taken before any speed is known.
    #[cfg(test)]
    pub fn forget_speed(&mut self) {
        self.pacer = None;
    }

    /// The last finished picture.
    pub fn picture(&self) -> Option<&Picture> {
        match &self.state {
            State::Empty => None,
            State::Finished(picture) => Some(picture),
            State::Drawing { last, .. } => last.as_ref(),
        }
    }

    /// Works towards a picture of `subject` on `canvas`.
    pub fn update(
        &mut self,
        renderers: &mut Renderers,
        subject: Subject<'_>,
        canvas: &Canvas,
        pace: Pace,
    ) -> Result<Progress, Error> {
        let contents = Contents::of(subject);
        let is_in_steps = self.may_take_steps(pace, subject, &contents);
        let (started, was_drawing) = (Instant::now(), matches!(self.state, State::Drawing { .. }));
        let mut progress = Progress::Unchanged;
        loop {
            let (last, draft) = self.take_apart();
            let last = match last {
                Some(last) if last.contents == contents && last.pixmap.canvas == *canvas => {
                    self.state = State::Finished(last);
                    return Ok(progress);
                }
                outdated => outdated,
            };
            // A draft for an earlier view is finished first. Otherwise a zoom that goes on would never show.
            let is_useful = |draft: &Draft| {
                let own = &draft.picture.pixmap.canvas;
                let is_near_enough = is_in_steps && draft.is_begun() && has_same_look(own, canvas);
                draft.picture.contents == contents && (own == canvas || is_near_enough)
            };
            let mut draft = match draft {
                Some(draft) if is_useful(&draft) => draft,
                useless => {
                    let spare = useless.map(|draft| draft.picture.pixmap).or(self.spare.take());
                    let pixmap = renderers.pixmap(canvas, subject.backend, spare)?;
                    self.begin(renderers, pixmap, last.as_ref(), subject, &contents).into()
                }
            };

            // Show the previous picture now, and start drawing on the next call, so that input is answered at once.
            let has_preview = last.as_ref().is_some_and(|last| last.contents == contents);
            let waits =
                is_in_steps && self.is_heavy && has_preview && !was_drawing && !draft.is_begun();
            if !waits {
                let deadline = is_in_steps.then(|| started + self.step / 2);
                self.advance(renderers, &mut draft, subject, deadline)?;
            }
            if !draft.is_finished() {
                self.state = State::Drawing { last, draft };
                return Ok(Progress::Behind);
            }
            if let Some(time) = draft.time {
                self.is_heavy = draft.was_interrupted && time > self.step;
            }
            self.spare = last.map(|last| last.pixmap);
            self.state = State::Finished(draft.picture);
            progress = Progress::Finished;
        }
    }

    fn take_apart(&mut self) -> (Option<Picture>, Option<Box<Draft>>) {
        match std::mem::take(&mut self.state) {
            State::Empty => (None, None),
            State::Finished(last) => (Some(last), None),
            State::Drawing { last, draft } => (last, Some(draft)),
        }
    }

    fn may_take_steps(&self, pace: Pace, subject: Subject<'_>, contents: &Contents) -> bool {
        let (latest, is_drawing) = match &self.state {
            State::Empty => (None, false),
            State::Finished(picture) => (Some(&picture.contents), false),
            State::Drawing { draft, .. } => (Some(&draft.picture.contents), true),
        };
        match pace {
            Pace::AtOnce => false,
            Pace::ViewsInSteps => latest == Some(contents),
            Pace::InSteps => {
                let has_same_ellipses =
                    latest.is_some_and(|latest| latest.ellipses == contents.ellipses);
                has_same_ellipses || (matches!(subject.ellipses, Ellipses::Scene(_)) && !is_drawing)
            }
        }
    }

    /// Starts a draft on `pixmap`, with all that can be copied from the `last` picture.
    fn begin(
        &mut self,
        renderers: &Renderers,
        mut pixmap: Pixmap,
        last: Option<&Picture>,
        subject: Subject<'_>,
        contents: &Contents,
    ) -> Draft {
        let canvas = pixmap.canvas;
        if let Some(last) = last.filter(|last| last.contents == *contents)
            && self.is_pan(&last.pixmap.canvas, &canvas, subject.ellipses, contents.ellipses)
            && let Some(source) = Rect::shared(&last.pixmap.canvas, &canvas)
            && let Some(target) = Rect::shared(&canvas, &last.pixmap.canvas)
        {
            renderers.copy(&last.pixmap, source, &mut pixmap, target.corner);
            let picture = Picture { pixmap, contents: contents.clone(), lineage: last.lineage };
            return Draft::panned(picture, target);
        }
        self.lineages += 1;
        Draft::blank(Picture { pixmap, contents: contents.clone(), lineage: self.lineages })
    }

    /// Draws until `draft` is finished, or until a step leaves a rectangle unfinished after the `deadline`.
    fn advance(
        &mut self,
        renderers: &mut Renderers,
        draft: &mut Draft,
        subject: Subject<'_>,
        deadline: Option<Instant>,
    ) -> Result<(), Error> {
        if self.pacer.as_ref().is_none_or(|(backend, _)| *backend != subject.backend) {
            self.pacer = Some((subject.backend, Pacer::new(subject.backend, self.step)));
        }
        while !draft.is_finished() {
            let pacer = self.pacer.as_mut().filter(|_| deadline.is_some()).map(|(_, pacer)| pacer);
            let is_rect_done =
                draft.step(subject, Tools { renderers, backdrop: &mut self.backdrop, pacer })?;
            if !is_rect_done && deadline.is_some_and(|deadline| Instant::now() >= deadline) {
                break;
            }
        }
        Ok(())
    }

    /// Whether the pixels of the canvas `from` are the same on `to`, where the two overlap.
    fn is_pan(
        &mut self,
        from: &Canvas,
        to: &Canvas,
        ellipses: Ellipses<'_>,
        fingerprint: Fingerprint,
    ) -> bool {
        let zoom =
            |canvas: &Canvas| canvas.lens().map(|lens| Lens { sight: Default::default(), ..lens });
        if !has_same_look(from, to) || zoom(from) != zoom(to) {
            return false;
        }
        // The stand-in for an oversized ellipse depends on what is in sight.
        to.scale() <= 1.0
            || self.greatest_radius(ellipses, fingerprint) * to.scale() <= Ellipse::MAX_RADIUS
    }

    fn greatest_radius(&mut self, ellipses: Ellipses<'_>, fingerprint: Fingerprint) -> f64 {
        if let Some((_, radius)) = self.greatest_radius.filter(|(of, _)| *of == fingerprint) {
            return radius;
        }
        let radii =
            ellipses.as_slice().par_iter().map(|ellipse| ellipse.radii().0.max(ellipse.radii().1));
        let radius = radii.reduce(|| 0.0, f64::max);
        self.greatest_radius = Some((fingerprint, radius));
        radius
    }
}

/// Whether two canvases differ only in their place, their size and their zoom.
fn has_same_look(one: &Canvas, other: &Canvas) -> bool {
    let look = |canvas: &Canvas| {
        let is_y_up = canvas.lens().is_some_and(|lens| lens.is_y_up);
        (canvas.mode(), canvas.background(), canvas.is_antialiased(), is_y_up)
    };
    look(one) == look(other)
}
