//! Keeping a layer's sheet up to date, for as little work as its change needs.
//!
//! A pan changes no pixel, so what stays in sight is copied and only the rest is drawn. A long drawing
//! is made in short steps on a second sheet, while the window shows the last finished one.

use std::time::Duration;

use rayon::prelude::*;
use web_time::Instant;

use super::layers::Backdrop;
use super::pixmap::{Easel, Patch, Sheet};
use crate::error::Error;
use crate::job::pacing::Pacer;
use crate::renderer::Backend;
use crate::scene::{Canvas, Ellipse, Ellipses, Fingerprint, Source};

/// About the longest that input waits for drawing.
const STEP: Duration = Duration::from_millis(50);
/// How many of a backdrop's pixels are averaged in one go.
const BACKDROP_PIXELS: f64 = 2e6;

/// What a sheet is to show, whatever the view.
#[derive(Clone, Copy)]
pub struct Subject<'a> {
    pub ellipses: Ellipses<'a>,
    pub backdrop: Option<&'a Backdrop>,
    pub backend: Backend,
}

/// Tells one subject from another.
#[derive(Clone, PartialEq)]
struct Identity(Fingerprint, Option<Backdrop>, Backend);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pace {
    /// The sheet is finished before `paint` returns.
    AtOnce,
    /// `paint` returns after about a step, unless the subject changes too often to ever be finished so.
    InSteps,
}

#[derive(Default)]
pub struct Painter {
    /// The last finished sheet, with what it shows.
    finished: Option<(Sheet, Identity)>,
    /// Shows in place of that until the view or the subject changes.
    pub cover: Option<Sheet>,
    work: Option<Work>,
    spare: Option<Sheet>,
    pacer: Option<(Backend, Pacer)>,
    /// Whether the last sheet that was drawn whole took longer than a step.
    is_heavy: bool,
    greatest_radius: Option<(Fingerprint, f64)>,
    below: Below,
}

/// A sheet in the making.
struct Work {
    sheet: Sheet,
    identity: Identity,
    /// What is left to draw. The last is in hand.
    patches: Vec<Patch>,
    /// For the patch in hand: the indices of the ellipses near it, and how many of those are drawn.
    progress: Option<(Vec<u32>, usize)>,
    /// How long it has taken, unless it began with a copy.
    spent: Option<Duration>,
}

/// The backdrop of the last patch, so that new ellipses do not have it painted again.
#[derive(Default)]
struct Below {
    of: Option<(Backdrop, Canvas)>,
    /// As many whole rows as have been painted.
    pixels: Vec<u32>,
}

impl Painter {
    /// The last finished sheet.
    pub fn sheet(&self) -> Option<&Sheet> {
        self.finished.as_ref().map(|(sheet, _)| sheet)
    }

    /// Works towards a sheet of `subject` on `canvas`. Returns whether that is finished, and whether
    /// there was anything to do.
    pub fn paint(
        &mut self,
        easel: &mut Easel,
        subject: Subject<'_>,
        canvas: &Canvas,
        mut pace: Pace,
    ) -> Result<(bool, bool), Error> {
        let identity =
            Identity(subject.ellipses.fingerprint(), subject.backdrop.cloned(), subject.backend);
        let is_finished = |painter: &Self| {
            painter
                .finished
                .as_ref()
                .is_some_and(|(sheet, of)| sheet.canvas == *canvas && *of == identity)
        };
        if is_finished(self) {
            self.work = None;
            return Ok((true, false));
        }
        self.cover = None;
        let latest = self
            .work
            .as_ref()
            .map(|work| &work.identity)
            .or(self.finished.as_ref().map(|(_, of)| of));
        let is_new = latest.is_none_or(|latest| latest.0 != identity.0);
        if is_new && (self.work.is_some() || matches!(subject.ellipses, Ellipses::Slice(_))) {
            pace = Pace::AtOnce;
        }
        let started = Instant::now();
        while !is_finished(self) {
            // After a pan the work in hand is finished first, since most of it can then be copied.
            let in_hand = self.work.take_if(|work| work.identity == identity);
            let mut work = if let Some(work) = in_hand.filter(|work| {
                self.is_pan(&work.sheet.canvas, canvas, subject.ellipses, identity.0)
            }) {
                work
            } else {
                let work = self.begin(easel, subject, identity.clone(), canvas)?;
                if pace == Pace::InSteps && self.is_heavy && work.spent.is_some() && !is_new {
                    // The last sheet answers first.
                    self.work = Some(work);
                    return Ok((false, true));
                }
                work
            };
            let step_started = Instant::now();
            self.step(easel, subject, &mut work, pace)?;
            work.spent = work.spent.map(|spent| spent + step_started.elapsed());
            self.work = Some(work);
            if let Some(Work { sheet, identity, spent, .. }) =
                self.work.take_if(|work| work.patches.is_empty())
            {
                easel.finish(&sheet);
                self.is_heavy = spent.map_or(self.is_heavy, |spent| spent > STEP);
                self.spare = self.finished.replace((sheet, identity)).map(|(sheet, _)| sheet);
            }
            if pace == Pace::InSteps && started.elapsed() > STEP / 2 {
                break;
            }
        }
        Ok((is_finished(self), true))
    }

    /// Whether the pixels of the canvas `from` are the same on `to`, where the two overlap.
    fn is_pan(
        &mut self,
        from: &Canvas,
        to: &Canvas,
        ellipses: Ellipses<'_>,
        fingerprint: Fingerprint,
    ) -> bool {
        let look = |canvas: &Canvas| {
            let lens = canvas
                .lens()
                .map(|lens| crate::scene::lens::Lens { sight: Default::default(), ..lens });
            canvas.through(lens).with_origin(0, 0).resized(1, 1).ok()
        };
        let scale = to.lens().map_or(1.0, |lens| lens.scale);
        // What is drawn for an oversized ellipse depends on the middle of the view.
        let mut has_oversized = || {
            let radii = ellipses
                .as_slice()
                .par_iter()
                .map(|ellipse| ellipse.radii().0.max(ellipse.radii().1));
            self.greatest_radius.take_if(|(of, _)| *of != fingerprint);
            let (_, radius) = self
                .greatest_radius
                .get_or_insert_with(|| (fingerprint, radii.reduce(|| 0.0, f64::max)));
            *radius * scale > Ellipse::MAX_RADIUS
        };
        from == to || (look(from) == look(to) && (scale <= 1.0 || !has_oversized()))
    }

    /// Starts a sheet with all that can be copied from the finished one.
    fn begin(
        &mut self,
        easel: &Easel,
        subject: Subject<'_>,
        identity: Identity,
        canvas: &Canvas,
    ) -> Result<Work, Error> {
        let spare = self.work.take().map(|work| work.sheet).or(self.spare.take());
        let mut sheet = easel.sheet(canvas, subject.backend == Backend::Gpu, spare)?;
        let last =
            self.finished.as_ref().filter(|(_, of)| *of == identity).map(|(last, _)| last.canvas);
        let shared = last
            .filter(|last| self.is_pan(last, canvas, subject.ellipses, identity.0))
            .and_then(|last| Some((overlap(&last, canvas)?, overlap(canvas, &last)?)));
        let (patches, spent) = match shared.zip(self.sheet()) {
            Some(((source, target), last)) => {
                easel.copy(last, source, &mut sheet, target.corner);
                (around(target, sheet.whole().size), None)
            }
            None => (vec![sheet.whole()], Some(Duration::ZERO)),
        };
        Ok(Work { sheet, identity, patches, progress: None, spent })
    }

    /// Paints some of the backdrop of the patch in hand, or once that is done some of its ellipses.
    fn step(
        &mut self,
        easel: &mut Easel,
        subject: Subject<'_>,
        work: &mut Work,
        pace: Pace,
    ) -> Result<(), Error> {
        let Some(&patch) = work.patches.last() else { return Ok(()) };
        let mut canvas = work.sheet.crop(patch)?;
        if let Some(backdrop) = subject.backdrop.filter(|_| work.progress.is_none()) {
            if !self.below.paint_more(backdrop, &canvas)? {
                return Ok(());
            }
            easel.put(&mut work.sheet, patch, &self.below.pixels);
        }
        if subject.backdrop.is_some() || work.progress.is_some() {
            canvas = canvas.keeping_pixels();
        }
        if pace == Pace::AtOnce && work.progress.is_none() {
            work.patches.pop();
            return easel.draw(&mut work.sheet, patch, &subject.ellipses.source()?, &canvas);
        }

        let source = match subject.ellipses {
            Ellipses::Slice(ellipses) => Source::checked(ellipses)?,
            Ellipses::Scene(scene) => scene.source(),
        };
        let (near, drawn) = work.progress.get_or_insert_with(|| (source.near(&canvas.window()), 0));
        self.pacer.take_if(|(backend, _)| *backend != subject.backend);
        let (_, pacer) =
            self.pacer.get_or_insert_with(|| (subject.backend, Pacer::new(subject.backend, STEP)));
        let (rest, started) = (&near[*drawn..], Instant::now());
        let len = pacer.next_len(&source.among(rest), &canvas);
        easel.draw(&mut work.sheet, patch, &source.among(&rest[..len]), &canvas)?;
        easel.wait()?;
        pacer.learn(started.elapsed());
        *drawn += len;
        if len == rest.len() {
            work.patches.pop();
            work.progress = None;
        }
        Ok(())
    }
}

impl Below {
    /// Paints more rows of `backdrop` on `canvas`, and returns whether it has them all.
    fn paint_more(&mut self, backdrop: &Backdrop, canvas: &Canvas) -> Result<bool, Error> {
        let of = Some((backdrop.clone(), canvas.with_antialiasing(false)));
        if self.of != of {
            self.of = of;
            self.pixels.clear();
        }
        let (width, painted) = (canvas.width(), self.pixels.len());
        let done = (painted / width as usize) as u32;
        let scale = canvas.lens().map_or(1.0, |lens| lens.scale.min(1.0));
        let rows = ((BACKDROP_PIXELS * scale * scale / f64::from(width)) as u32)
            .max(8)
            .min(canvas.height() - done);
        if rows > 0 {
            let band = canvas.resized(width.into(), rows.into())?;
            self.pixels.resize(painted + band.pixel_count() as usize, 0);
            backdrop.0(
                &band.with_origin(canvas.origin().0, canvas.origin().1 + i64::from(done)),
                &mut self.pixels[painted..],
            );
        }
        Ok(done + rows == canvas.height())
    }
}

/// The patch of `canvas` that `other` has too.
fn overlap(canvas: &Canvas, other: &Canvas) -> Option<Patch> {
    let axis = |first: i64, side: u32, other_first: i64, other_side: u32| {
        let [start, end] = [0, other_side]
            .map(|by| (other_first - first + i64::from(by)).clamp(0, side.into()) as u32);
        (start < end).then_some((start, end - start))
    };
    let (x, width) = axis(canvas.origin().0, canvas.width(), other.origin().0, other.width())?;
    let (y, height) = axis(canvas.origin().1, canvas.height(), other.origin().1, other.height())?;
    Some(Patch { corner: [x, y], size: [width, height] })
}

/// The patches that are left of a sheet of this size without `kept`.
fn around(kept: Patch, [width, height]: [u32; 2]) -> Vec<Patch> {
    let [left, top] = kept.corner;
    let [right, bottom] = [left + kept.size[0], top + kept.size[1]];
    let sides = [
        [0, 0, width, top],
        [0, bottom, width, height],
        [0, top, left, bottom],
        [right, top, width, bottom],
    ];
    let patches =
        sides.map(|[x, y, end_x, end_y]| Patch { corner: [x, y], size: [end_x - x, end_y - y] });
    patches.into_iter().filter(|patch| !patch.size.contains(&0)).collect()
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;
    use std::rc::Rc;

    use super::*;
    use crate::gpu::shader_tests::devices;
    use crate::{Color, Mode, Paint, Renderer, Scene, View};

    /// A backdrop whose colours depend on the place, and which counts the pixels that it paints.
    fn checks(painted: Rc<Cell<u64>>) -> Backdrop {
        Backdrop(Rc::new(move |canvas: &Canvas, pixels: &mut [u32]| {
            painted.set(painted.get() + canvas.pixel_count());
            for (at, pixel) in (0..).zip(pixels) {
                let (x, y) = (
                    canvas.origin().0 + at % i64::from(canvas.width()),
                    canvas.origin().1 + at / i64::from(canvas.width()),
                );
                *pixel = Color::rgb(x as u8, y as u8, 9).to_pixel();
            }
        }))
    }

    #[test]
    fn at_rest_the_sheet_is_the_reference_s_whatever_came_before() {
        let rng = &mut fastrand::Rng::with_seed(1);
        let next = |index: usize| {
            let [x, y, rx, ry, angle, end] =
                [300.0, 200.0, 14.0, 9.0, 180.0, 900.0].map(|most| rng.f64() * most);
            let ellipse = Ellipse::new(x, y, rx, ry).with_angle(angle).with_arc(0.0, end);
            ellipse.with_paint(Paint::all()[index % 3].1).with_color(Color::rgba(
                rng.u8(..),
                200,
                rng.u8(..),
                rng.u8(100..),
            ))
        };
        let scene = Scene::new((0..20_000).map(next).collect()).unwrap();
        let gpus = devices().into_iter().map(|gpu| (Some(gpu), Backend::Gpu));
        for (gpu, backend) in gpus.chain([(None, Backend::Cpu)]) {
            let mut easel =
                Easel::new(gpu.as_ref().map(|(device, queue)| (device, queue)), backend).unwrap();
            let (mut painter, mut view) =
                (Painter::default(), View::new(150, 100).unwrap().with_specks_kept(true));
            let (picture, mut has_picture, mut unfinished) = (checks(Rc::default()), false, 0);
            for round in 0..60 {
                let mut by = || f64::from(rng.i32(-40..40));
                view = match round % 2 * (by() as i32).rem_euclid(6) {
                    0 => view.panned(by(), by() / 4.0),
                    1 => view.zoomed_about((by(), by()), (by() / 40.0).exp2()),
                    2 => view.resized((150.0 + by()) as u32, (100.0 + by()) as u32).unwrap(),
                    3 => view.with_antialiasing(!view.canvas().is_antialiased()),
                    4 => view.with_mode(Mode::all()[by().abs() as usize % 3].1),
                    _ => {
                        has_picture ^= true;
                        view.with_mode(Mode::Color)
                    }
                };
                let backdrop =
                    (has_picture && view.canvas().mode() == Mode::Color).then_some(&picture);
                let (subject, canvas) =
                    (Subject { ellipses: (&scene).into(), backdrop, backend }, view.canvas());
                // Short steps, so that most changes meet a sheet that is half drawn.
                (painter.pacer, painter.is_heavy) =
                    (Some((backend, Pacer::new(backend, Duration::from_millis(2)))), true);
                unfinished += usize::from(
                    !painter.paint(&mut easel, subject, &canvas, Pace::InSteps).unwrap().0,
                );
                if round % 3 != 2 {
                    continue;
                }
                while !painter.paint(&mut easel, subject, &canvas, Pace::InSteps).unwrap().0 {}
                let mut expected = vec![0; canvas.pixel_count() as usize];
                backdrop.inspect(|backdrop| backdrop.0(&canvas, &mut expected));
                let over = if backdrop.is_some() { canvas.keeping_pixels() } else { canvas };
                Renderer::new(Backend::Reference)
                    .unwrap()
                    .render_scene_into(&scene, &over, &mut expected)
                    .unwrap();
                let sheet = painter.sheet().unwrap();
                let on_gpu = easel.gpu.as_ref().map(|gpu| {
                    gpu.rasterizer.read_texture(sheet.texture.as_ref().unwrap()).unwrap()
                });
                assert!(
                    *on_gpu.as_ref().unwrap_or(&sheet.pixels) == expected,
                    "round {round} on {backend}: {view:?}"
                );
            }
            assert!(unfinished > 10, "only {unfinished} changes were left unfinished");
        }
    }

    #[test]
    fn a_pan_paints_what_it_uncovers_and_new_ellipses_reuse_the_backdrop() {
        let (painted, mut painter, mut easel) =
            (Rc::new(Cell::new(0)), Painter::default(), Easel::new(None, Backend::Cpu).unwrap());
        let (backdrop, view) =
            (checks(painted.clone()), View::new(200, 100).unwrap().with_zoom(0.3));
        let mut cost = |radius: f64, view: View| {
            let subject = Subject {
                ellipses: Ellipses::Slice(&[Ellipse::circle(0.0, 0.0, radius)]),
                backdrop: Some(&backdrop),
                backend: Backend::Cpu,
            };
            painter.paint(&mut easel, subject, &view.canvas(), Pace::AtOnce).unwrap();
            painted.take()
        };
        assert_eq!(
            [cost(1.0, view), cost(2.0, view), cost(2.0, view.panned(8.0, 0.0))],
            [20_000, 0, 800]
        );
    }
}
