//! An open window: its controls, its layers, and the frames that show them.

use std::time::Duration;

use web_time::Instant;

use super::cache::{Below, LayerCache, Pace, Progress, Subject};
use super::camera::Camera;
use super::composition::{Composition, PendingImage};
use super::controls::{Controls, History, Policy};
use super::input::{Input, Key};
use super::layers::{Bounds, Layers};
use super::overlay::{Item, OverlayCache, clamped};
use super::pixmap::Pixmap;
use super::renderers::{Gpu, Renderers};
use crate::scene::{Ellipses, View};
use crate::text::Text;
use crate::{Backend, Error};

/// How often to ask whether the GPU has finished the last frame.
const POLLING: Duration = Duration::from_millis(1);

/// What fills a window: a user's closure, or the viewer.
pub trait Program {
    /// Sets the layers of the next frame.
    fn update(&mut self, session: &mut Session) -> Result<(), Error>;

    /// Answers a key, after the controls have.
    fn press(&mut self, _: Key, _: &mut Session) -> Result<(), Error> {
        Ok(())
    }

    fn title(&self, session: &Session) -> String;

    /// Does what has become due between events, and returns when more will be.
    fn wake(&mut self, _: &mut Session) -> Option<Instant> {
        None
    }
}

/// Where frames are shown.
pub trait Screen {
    /// `None` without a display.
    fn window(&self) -> Option<&winit::window::Window>;

    fn gpu(&self) -> Option<(&wgpu::Device, &wgpu::Queue)>;

    /// Shows a frame. Returns false if the window turns out to be unseen.
    fn present(
        &mut self,
        composition: &Composition<'_>,
        gpu: Option<&mut Gpu>,
    ) -> Result<bool, Error>;

    /// How many frames the GPU has yet to finish.
    fn frames_in_flight(&self) -> Result<usize, Error> {
        Ok(0)
    }
}

/// The screen of a headless window. It has a GPU only if that is to draw.
#[cfg(not(target_family = "wasm"))]
pub struct NoScreen(pub Option<(wgpu::Device, wgpu::Queue)>);

#[cfg(not(target_family = "wasm"))]
impl Screen for NoScreen {
    fn window(&self) -> Option<&winit::window::Window> {
        None
    }

    fn gpu(&self) -> Option<(&wgpu::Device, &wgpu::Queue)> {
        self.0.as_ref().map(|(device, queue)| (device, queue))
    }

    fn present(&mut self, _: &Composition<'_>, _: Option<&mut Gpu>) -> Result<bool, Error> {
        Ok(true)
    }
}

pub struct Session {
    pub controls: Controls,
    history: History,
    pub layers: Layers,
    /// What draws the layers. It is never [`Backend::Auto`].
    pub backend: Backend,
    pub pace: Pace,
    /// What a fitted view shows. If it is `None`, that is all that the layers hold.
    pub bounds: Option<Bounds>,
    /// Whether something has changed since the last frame.
    pub wants_frame: bool,
    /// Whether the last frame was exact, and not a preview.
    pub is_at_rest: bool,
    pub frame_time: Duration,
    /// When the drawing of the latest picture began. It is `None` once the GPU is known to have finished that.
    unfinished_since: Option<Instant>,
    pub pictures: DrawnLayers,
    pub renderers: Renderers,
    // Last, so that the window outlives everything that draws to it.
    pub screen: Box<dyn Screen>,
}

/// The layers, as far as they have been drawn.
#[derive(Default)]
pub struct DrawnLayers {
    /// The backdrop and the scene. Without either, it has the slices.
    pub base: LayerCache,
    /// The slices on a copy of the base, so that the base is not drawn again while they move.
    top: Option<LayerCache>,
    /// Shows in place of the others, until they change.
    pub substitute: Option<Pixmap>,
    overlay: OverlayCache,
}

impl DrawnLayers {
    /// All ellipses over their backdrop.
    pub fn finished(&self) -> Option<&Pixmap> {
        self.top.as_ref().unwrap_or(&self.base).picture().map(|picture| &picture.pixmap)
    }

    fn composition(&self, controls: &Controls) -> Composition<'_> {
        let picture = self.substitute.as_ref().or(self.finished());
        Composition::new(picture, self.overlay.pixmap(), &controls.camera, controls.has_grid)
    }
}

impl Session {
    pub fn new(
        screen: Box<dyn Screen>,
        view: View,
        backend: Backend,
        policy: Policy,
    ) -> Result<Self, Error> {
        let gpu = screen.gpu().map(|(device, queue)| Gpu::new(device, queue)).transpose()?;
        let (renderers, controls) = (Renderers::new(gpu, backend)?, Controls::new(view, policy));
        Ok(Self {
            history: History::new(&controls),
            controls,
            layers: Layers::default(),
            backend: renderers.resolve(backend),
            pace: Pace::AtOnce,
            bounds: None,
            wants_frame: true,
            is_at_rest: false,
            frame_time: Duration::ZERO,
            unfinished_since: None,
            pictures: DrawnLayers::default(),
            renderers,
            screen,
        })
    }

    pub fn view(&self) -> View {
        self.controls.camera.view
    }

    pub fn request_frame(&mut self) {
        self.wants_frame = true;
    }

    /// Passes the user's `input` to the controls, and a key on to the `program`.
    pub fn handle(&mut self, input: Input, program: &mut dyn Program) -> Result<(), Error> {
        self.apply(input);
        self.request_frame();
        match input {
            Input::Press(key) => program.press(key, self),
            _ => Ok(()),
        }
    }

    pub fn apply(&mut self, input: Input) {
        self.history.apply(input, &mut self.controls);
    }

    /// Starts the input of a new frame. The controls as they are now are what a capture returns to.
    pub fn forget_input(&mut self) {
        self.controls.end_frame();
        self.history = History::new(&self.controls);
    }

    /// Has `program` fill the layers, and shows them. Returns false if the window turns out to be unseen.
    pub fn frame(&mut self, program: &mut dyn Program) -> Result<bool, Error> {
        self.wants_frame = false;
        let shown = program.update(self).and_then(|()| self.show());
        self.forget_input();
        self.distrusting(shown)
    }

    /// Draws the layers as far as the pace allows, and presents them.
    pub fn show(&mut self) -> Result<bool, Error> {
        let (start, was_at_rest) = (Instant::now(), self.is_at_rest);
        let progress = self.draw(self.pace)?;
        self.draw_overlay()?;
        let composition = self.pictures.composition(&self.controls);
        let is_seen = self.screen.present(&composition, self.renderers.gpu.as_mut())?;
        // Nothing waits for this frame, so the next is planned while the GPU draws it. In a run
        // of frames, the time of one is that from its start to the next one's.
        let begins_picture =
            progress != Progress::Unchanged && (was_at_rest || self.unfinished_since.is_none());
        if begins_picture && let Some(earlier) = self.unfinished_since.replace(start) {
            self.frame_time = start - earlier;
        }
        self.wants_frame |= !self.is_at_rest;
        Ok(is_seen)
    }

    /// Moves a camera that is fitted to what it is to show.
    pub fn fit(&mut self) {
        let controls = &mut self.controls;
        if !controls.is_fitted {
            return;
        }
        if self.bounds.is_none() && controls.fitted_bounds.is_none() {
            controls.fitted_bounds = self.layers.bounds();
        }
        if let Some([x, y]) = self.bounds.clone().or(controls.fitted_bounds.clone()) {
            controls.camera = Camera::new(controls.camera.view.fitted_to(x, y));
        }
    }

    /// Brings the pictures of the backdrop and the ellipses nearer to the view.
    pub fn draw(&mut self, pace: Pace) -> Result<Progress, Error> {
        self.fit();
        let canvas = self.controls.camera.drawn_view()?.canvas();
        let Self { layers, pictures, renderers, backend, .. } = self;
        let (scene, slices) = (layers.shown_scene(), layers.shown_slices(canvas.mode()));
        let below = layers.shown_backdrop(canvas.mode()).map_or(Below::Background, Below::Backdrop);
        let has_top =
            !slices.is_empty() && (scene.is_some() || matches!(below, Below::Backdrop(_)));
        let ellipses = match scene {
            Some(scene) => Ellipses::Scene(scene),
            None if has_top => Ellipses::Slice(&[]),
            None => Ellipses::Slice(&slices),
        };
        let mut progress = pictures.base.update(
            renderers,
            Subject { ellipses, below, backend: *backend },
            &canvas,
            pace,
        )?;

        if let Some(base) = pictures.base.picture().filter(|_| has_top) {
            // While the base is behind, the slices are drawn for its view, and so scaled with it.
            let subject = Subject {
                ellipses: Ellipses::Slice(&slices),
                below: Below::Layer(base),
                backend: *backend,
            };
            let top = pictures.top.get_or_insert_default();
            let top_progress = top.update(renderers, subject, &base.pixmap.canvas, Pace::AtOnce)?;
            if progress == Progress::Unchanged {
                progress = top_progress;
            }
        } else {
            pictures.top = None;
        }
        if progress != Progress::Unchanged {
            pictures.substitute = None;
        }
        self.is_at_rest = progress != Progress::Behind;
        Ok(progress)
    }

    fn draw_overlay(&mut self) -> Result<(), Error> {
        let view = self.view();
        let captions = self.layers.captions.iter().map(|caption| {
            let corner = <[f64; 2]>::from(view.to_position(caption.point)).map(clamped);
            Item::Text(Text { lines: caption.lines.clone(), corner, scale: caption.scale })
        });
        let items = captions.chain(self.layers.overlay.iter().cloned()).collect();
        self.pictures.overlay.update(&mut self.renderers, items, view.size())
    }

    /// Times the last picture, if that is finished. Otherwise returns when to ask again.
    pub fn poll(&mut self) -> Result<Option<Instant>, Error> {
        let Some(start) = self.unfinished_since.filter(|_| self.is_at_rest) else {
            return Ok(None);
        };
        if self.screen.frames_in_flight()? > 0 {
            return Ok(Some(Instant::now() + POLLING));
        }
        self.unfinished_since = None;
        self.frame_time = start.elapsed();
        Ok(None)
    }

    /// Finishes the pictures of all layers, whatever the pace.
    pub fn draw_exactly(&mut self) -> Result<(), Error> {
        self.draw(Pace::AtOnce)?;
        self.draw_overlay()
    }

    /// The pixels of the layers as far as they have been drawn.
    pub fn pending_frame(&mut self) -> Result<PendingImage, Error> {
        self.pictures.composition(&self.controls).image(self.renderers.gpu.as_mut())
    }

    /// Waits for [`pending_frame`](Self::pending_frame).
    #[cfg(not(target_family = "wasm"))]
    pub fn read_frame(&mut self) -> Result<crate::Image, Error> {
        let image = pollster::block_on(self.pending_frame()?)?;
        let checked =
            self.renderers.gpu.as_ref().map_or(Ok(()), |gpu| gpu.rasterizer.check_batches());
        self.distrusting(checked).map(|()| image)
    }

    /// Passes `outcome` on. After a fault of the GPU, the pictures that it has drawn may be incomplete.
    fn distrusting<T>(&mut self, outcome: Result<T, Error>) -> Result<T, Error> {
        if let Err(Error::Gpu(_)) = outcome {
            self.pictures = DrawnLayers::default();
        }
        outcome
    }
}
