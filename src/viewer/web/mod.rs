//! The viewer on a page: the winit event loop around a canvas, and a handle for the page's controls.

mod app;
mod plain_screen;
mod saving;

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

use futures_channel::oneshot;
use wgpu::web_sys::HtmlCanvasElement;
use winit::event_loop::EventLoop;
use winit::platform::web::EventLoopExtWebSys;
use winit::window::Window;

use self::app::App;
use self::plain_screen::PlainScreen;
pub use self::saving::{Export, Exported};
use super::content::{Content, Settings, Shown, ellipses_of};
use super::photo::Photo;
use crate::formats::Catalog;
pub use crate::message::shell_line;
use crate::pictures::{Picture, PictureError};
use crate::window::camera::Camera;
use crate::window::input::Input;
use crate::window::session::{Screen, Session};
use crate::window::surface::Surface;
use crate::window::{Key, WindowError, events};
use crate::{Backend, Canvas, Error, Image, Job, Paint, gpu};

/// What a page shows beside the canvas.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[expect(clippy::struct_excessive_bools, reason = "they are independent")]
pub struct Status {
    /// How many ellipses the scene has.
    pub count: usize,
    /// The time of the last frame.
    pub frame_ms: f64,
    /// How much the geometry and its pixels are enlarged, together.
    pub zoom: f64,
    /// Whether the demo or the groups are playing.
    pub is_moving: bool,
    /// Whether the picture is exact, and nothing is being dragged.
    pub is_at_rest: bool,
    /// Whether edges are smooth.
    pub is_antialiased: bool,
    /// Whether the ellipses are hidden.
    pub is_hidden: bool,
    /// The kind of shaders that draw, or another back end.
    pub drawn_by: String,
    /// The chosen group, and its place among all.
    pub group: Option<String>,
    /// The pixel under the pointer, and the ellipse there.
    pub under_pointer: Option<String>,
}

/// What the viewer tells its page.
#[derive(Debug)]
#[non_exhaustive]
pub enum Notice {
    /// A frame was shown, or something else has changed.
    Status(Status),
    /// The key for saving was pressed.
    Save,
    /// The GPU did not open, so the CPU draws.
    WithoutGpu(WindowError),
    /// The GPU has failed, and nothing more will be drawn.
    Failed(Error),
}

/// A handle to the viewer in a canvas. Its methods fail once the GPU has.
#[derive(Clone, Default)]
pub struct Viewer(Rc<RefCell<Option<(Session, Content)>>>);

#[expect(clippy::missing_errors_doc, reason = "the type's own comment says it for all")]
impl Viewer {
    /// Starts the demo in `canvas`, whose size is left to the page's style. A page can have one.
    /// Without WebGPU the canvas only takes input, and each frame goes to `show`.
    pub async fn open(
        canvas: HtmlCanvasElement,
        has_webgpu: bool,
        show: impl Fn(&Image) + 'static,
        notify: impl Fn(Notice) + 'static,
    ) -> Result<Self, WindowError> {
        let (viewer, (sender, window), notify) =
            (Self::default(), oneshot::channel(), Rc::new(notify));
        EventLoop::new().map_err(WindowError::window)?.spawn_app(App::new(
            canvas,
            sender,
            viewer.clone(),
            notify.clone(),
        ));
        let window =
            Arc::new(window.await.map_err(WindowError::window)?.map_err(WindowError::window)?);
        let display = if has_webgpu {
            display(window.clone()).await.map_err(|error| notify(Notice::WithoutGpu(error))).ok()
        } else {
            None
        };
        let screen: Box<dyn Screen> = match display {
            Some(display) => Box::new(display),
            None => Box::new(PlainScreen { window, show: Box::new(show) }),
        };
        let settings = Settings {
            catalog: None,
            picture: None,
            group_pictures: None,
            canvas: Canvas::new(1, 1)?,
            size: None,
            backend: Backend::Auto,
        };
        let mut content = Content::new(settings)?;
        let mut session = content.open(screen, (1, 1))?;
        session.controls.is_fitted = true;
        viewer.0.replace(Some((session, content)));
        Ok(viewer)
    }

    fn with<T>(
        &self,
        change: impl FnOnce(&mut Session, &mut Content) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let mut opened = self.0.borrow_mut();
        let (session, content) = opened.as_mut().ok_or_else(gpu::platform::lost)?;
        let outcome = change(session, content);
        // The event loop sleeps while the page's own scripts run.
        if let Some(window) = session.screen.window().filter(|_| session.wants_frame) {
            window.request_redraw();
        }
        outcome
    }

    /// Shows a file's ellipses, or without any the demo. If that fails, the picture stays as it was.
    pub fn show(&self, catalog: Option<Catalog>, fits_view: bool) -> Result<(), Error> {
        self.with(|session, content| {
            content.show(catalog, session)?;
            session.controls.is_fitted |= fits_view;
            session.layers.hides_ellipses &= !fits_view;
            Ok(())
        })
    }

    /// Puts a picture below the ellipses and fits the view to it, or takes the picture away.
    pub fn set_picture(&self, picture: Option<Picture>) -> Result<(), Error> {
        self.with(|session, content| {
            content.photo = picture.map(Photo::new);
            session.controls.is_fitted = true;
            content.lay_out(session)
        })
    }

    /// Sets the mode, the smoothing and the background, as `canvas` has them.
    pub fn set_look(&self, canvas: &Canvas) -> Result<(), Error> {
        self.with(|session, _| {
            session.controls.change_views(|view| {
                view.with_mode(canvas.mode())
                    .with_antialiasing(canvas.is_antialiased())
                    .with_background(canvas.background())
            });
            session.request_frame();
            Ok(())
        })
    }

    /// Sets the demo's number of ellipses, and a paint for all of them.
    pub fn set_demo(&self, count: usize, paint: Option<Paint>) -> Result<(), Error> {
        self.with(|session, content| {
            if let Shown::Demo(demo) = &mut content.shown {
                demo.paint = paint;
                demo.set_count(count);
            }
            session.request_frame();
            Ok(())
        })
    }

    /// Does what this key does in the window.
    pub fn press(&self, key: Key) -> Result<(), Error> {
        self.with(|session, content| press(session, content, key))
    }

    /// What the canvas shows at rest.
    pub async fn snapshot(&self) -> Result<Image, Error> {
        let pending = self.with(|session, _| {
            events::follow_window(session).map_err(|error| Error::Gpu(error.to_string()))?;
            session.layers.overlay.clear();
            session.request_frame();
            session.draw_exactly()?;
            session.pending_frame()
        });
        pending?.await
    }

    /// Lends `look` the picture below the ellipses, with the levels that it shows at. `look` must
    /// not use the viewer.
    pub fn with_picture<T>(&self, look: impl FnOnce(Option<&Picture>) -> T) -> Result<T, Error> {
        self.with(|_, content| {
            Ok(look(content.photo.as_ref().map(|photo| photo.picture.borrow()).as_deref()))
        })
    }

    /// The number in its catalogue of the group that shows.
    pub fn group(&self) -> Result<Option<usize>, Error> {
        self.with(|_, content| match &content.shown {
            Shown::Table(table) => Ok(table.group(table.shown)),
            Shown::Demo(_) => Ok(None),
        })
    }

    /// The whole canvas, as `render` writes it to a file with this `name`. For a table, an
    /// [`Export`] also gives the warnings, and takes an origin and a size.
    pub fn render(&self, name: &str) -> Result<Vec<u8>, PictureError> {
        let mut opened = self.0.borrow_mut();
        let (session, content) = opened.as_mut().ok_or_else(gpu::platform::lost)?;
        let (look, layers) =
            (session.view().canvas().through(None).with_origin(0, 0), &session.layers);
        let ellipses = layers.scene.as_ref().map_or(&layers.slices[..], crate::Scene::ellipses);
        let canvas = match (content.natural_size(), &content.shown) {
            (Some((width, height)), _) => look.resized(width.into(), height.into()),
            (None, Shown::Table(table)) => table.canvas(look),
            (None, Shown::Demo(_)) => look.fitted_to(ellipses),
        }?;
        saving::check_size(&canvas).map_err(Error::Target)?;
        let picture = content.photo.as_ref().map(|photo| photo.picture.borrow());
        let job = Job::new(ellipses)?.with_label_check(false);
        saving::encode(job, picture.as_deref(), &canvas, name).map(|(bytes, _)| bytes)
    }
}

async fn display(window: Arc<Window>) -> Result<Surface, WindowError> {
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle());
    let adapters = gpu::adapters_async(&instance, None).await?;
    Surface::new(window, instance, &adapters, wgpu::PresentMode::Fifo).await
}

fn press(session: &mut Session, content: &mut Content, key: Key) -> Result<(), Error> {
    session.handle(Input::Press(key), content)?;
    session.apply(Input::Release(key));
    keep_in_sight(session, key);
    Ok(())
}

/// A page has no option for the origin, so at 1:1 it goes to the data if that is far from there.
fn keep_in_sight(session: &mut Session, key: Key) {
    let (view, Some([x, y])) = (session.view(), &session.bounds) else { return };
    let is_in_sight = |span: &std::ops::RangeInclusive<f64>, side: u32| {
        *span.end() >= 0.0 && *span.start() < side.into()
    };
    if key == Key::Character('1')
        && !(is_in_sight(x, view.size().0) && is_in_sight(y, view.size().1))
    {
        let middle = (x.start().midpoint(*x.end()), y.start().midpoint(*y.end()));
        let distance = |ellipse: &&crate::Ellipse| {
            (ellipse.center().0 - middle.0).hypot(ellipse.center().1 - middle.1)
        };
        let nearest = ellipses_of(session)
            .as_slice()
            .iter()
            .min_by(|one, other| distance(one).total_cmp(&distance(other)));
        let (x, y) = nearest.map_or(middle, crate::Ellipse::center);
        session.controls.camera = Camera::new(view.with_center(x, y));
    }
}
