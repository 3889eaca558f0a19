//! What the viewer shows, and what its own keys do to that.

use std::time::Duration;

use web_time::Instant;

use super::demo::Demo;
use super::photo::Photo;
use super::table::Table;
use crate::formats::Catalog;
use crate::message::counted;
use crate::pictures::Picture;
use crate::window::Key;
use crate::window::events::Program;
use crate::window::session::{Manner, Screen, Session};
use crate::{Backend, Canvas, Error, View, gpu};

/// How long each group shows while they play.
const GROUP_TIME: Duration = Duration::from_millis(100);

/// Reads the picture of the group with this number in a catalogue, or says why it cannot.
pub type GroupPictures = Box<dyn Fn(&Catalog, usize) -> Result<Picture, String>>;

/// What the viewer is asked to show, and with what.
pub struct Settings {
    /// Without one it shows the demo.
    pub catalog: Option<Catalog>,
    pub picture: Option<Picture>,
    pub group_pictures: Option<GroupPictures>,
    /// Its size does not matter. Its origin is the corner of the view at 1:1.
    pub canvas: Canvas,
    /// The window's size in physical pixels, at 1:1. Without one, the view fits the data.
    pub size: Option<(u32, u32)>,
    pub backend: Backend,
}

pub enum Shown {
    Demo(Demo),
    Table(Box<Table>),
}

pub struct Content {
    pub shown: Shown,
    pub photo: Option<Photo>,
    group_pictures: Option<GroupPictures>,
    /// As in [`Settings`].
    canvas: Canvas,
    pub size: Option<(u32, u32)>,
    backend: Backend,
    contrast: i32,
    /// When the next group is due, while they play.
    next_group_at: Option<Instant>,
    /// The outcome of the last save, comparison, reload or step.
    pub message: Option<String>,
}

impl Content {
    pub fn new(
        Settings { catalog, picture, group_pictures, canvas, size, backend }: Settings,
    ) -> Result<Self, Error> {
        let mut content = Self {
            shown: Shown::Demo(Demo::new(size)),
            photo: picture.map(Photo::new),
            group_pictures,
            canvas,
            size,
            backend,
            contrast: 0,
            next_group_at: None,
            message: None,
        };
        if let Some(catalog) = catalog {
            content.shown = Shown::Table(Table::new(catalog)?.into());
            content.read_group_picture();
        }
        Ok(content)
    }

    /// Starts showing it on `screen`, whose window is to have this `size`.
    pub fn open(
        &mut self,
        screen: Box<dyn Screen>,
        (width, height): (u32, u32),
    ) -> Result<Session, Error> {
        let view = View::of(self.canvas).resized(width, height)?.with_specks_kept(true);
        let mut session = Session::new(screen, view, self.backend, Manner::Viewer)?;
        self.lay_out(&mut session)?;
        Ok(session)
    }

    /// Shows another table, or without one the demo. A group of the same name stays chosen. If that
    /// fails, nothing changes.
    pub fn show(&mut self, catalog: Option<Catalog>, session: &mut Session) -> Result<(), Error> {
        let mut table = catalog.map(Table::new).transpose()?;
        if let (Some(table), Shown::Table(last)) = (&mut table, &self.shown) {
            table.choose(last.name(last.position));
        }
        self.shown = table
            .map_or_else(|| Shown::Demo(Demo::new(self.size)), |table| Shown::Table(table.into()));
        self.read_group_picture();
        self.lay_out(session)
    }

    /// Gives the session its layers, their bounds, and the back end for them.
    pub fn lay_out(&mut self, session: &mut Session) -> Result<(), Error> {
        let of_size =
            |(width, height): (u32, u32)| [width, height].map(|side| -0.5..=f64::from(side) - 0.5);
        session.bounds = self.natural_size().map(of_size);
        session.layers.scene = None;
        if let Shown::Table(table) = &mut self.shown {
            session.bounds = session.bounds.take().or_else(|| table.bounds());
            session.layers.loose = Vec::new();
        }
        let is_hardware =
            session.screen.gpu().map(|(device, _)| !gpu::is_software(&device.adapter_info()));
        session.backend = match (self.backend, is_hardware) {
            (Backend::Auto, Some(is_hardware))
                if is_hardware || matches!(self.shown, Shown::Demo(_)) =>
            {
                Backend::Gpu
            }
            (Backend::Auto, _) => Backend::Cpu,
            (asked, _) => asked,
        };
        self.show_group(session, true)
    }

    fn show_group(&mut self, session: &mut Session, has_new_photo: bool) -> Result<(), Error> {
        if let Shown::Table(table) = &mut self.shown {
            (session.layers.scene, table.shown) = (Some(table.scene()?), table.position);
        }
        if has_new_photo {
            session.layers.backdrop =
                self.photo.as_ref().map(|photo| photo.with_contrast(self.contrast).1);
        }
        session.request_redraw();
        Ok(())
    }

    /// Returns false if the chosen group has a picture of its own that cannot be read.
    fn read_group_picture(&mut self) -> bool {
        self.message = None;
        let (Shown::Table(table), Some(read)) = (&self.shown, &self.group_pictures) else {
            return true;
        };
        match table.group(table.position).map(|group| read(&table.catalog, group)) {
            Some(Ok(picture)) => self.photo = Some(Photo::new(picture)),
            Some(Err(fault)) => self.message = Some(format!("kept the last good picture: {fault}")),
            None => {}
        }
        self.message.is_none()
    }

    /// Chooses the group that `step` gives for the present position and the number of groups.
    fn step(
        &mut self,
        session: &mut Session,
        step: impl FnOnce(usize, usize) -> usize,
    ) -> Result<(), Error> {
        let Shown::Table(table) = &mut self.shown else { return Ok(()) };
        if table.group_count() == 0 {
            return Ok(());
        }
        table.position = step(table.position, table.group_count()) % table.group_count();
        session.request_redraw();
        // Ellipses over another group's picture would mislead, so without its own the last group stays.
        if self.read_group_picture() {
            self.show_group(session, self.group_pictures.is_some())
        } else {
            Ok(())
        }
    }

    /// The size at which all of it shows at 1:1, if that is known without a canvas.
    pub fn natural_size(&self) -> Option<(u32, u32)> {
        let of_demo = if let Shown::Demo(demo) = &self.shown { Some(demo.size) } else { None };
        self.photo.as_ref().map(Photo::size).or(of_demo)
    }

    pub fn is_moving(&self) -> bool {
        if let Shown::Demo(demo) = &self.shown {
            demo.ticked.is_some()
        } else {
            self.next_group_at.is_some()
        }
    }

    #[cfg(not(target_family = "wasm"))]
    pub fn pause(&mut self) {
        self.next_group_at = None;
        if let Shown::Demo(demo) = &mut self.shown {
            demo.ticked = None;
        }
    }

    /// How many ellipses there are, in view or not.
    pub fn count(&self, session: &Session) -> usize {
        if let Shown::Demo(demo) = &self.shown {
            demo.count
        } else {
            session.layers.scene.as_ref().map_or(0, |scene| scene.ellipses().len())
        }
    }

    pub fn group(&self) -> Option<String> {
        if let Shown::Table(table) = &self.shown { table.describe_group() } else { None }
    }

    /// The pixel under the pointer, and the row and the numbers of the ellipse there.
    pub fn under_pointer(&self, session: &Session) -> Option<String> {
        let (view, pixel) = session.camera.drawn_pixel(session.controls.pointer?)?;
        let [x, y] = <[f64; 2]>::from(view.to_scene(pixel)).map(|at| (at + 0.5).floor() as i64);
        let describe = |index: usize| {
            let ellipse = session.layers.lower().as_slice().get(index)?;
            let row = if let Shown::Table(table) = &self.shown {
                table.row(index)
            } else {
                index as u32 + 1
            };
            let ((x, y), (rx, ry)) = (ellipse.center(), ellipse.radii());
            let [x, y, rx, ry, angle] =
                [x, y, rx, ry, ellipse.angle()].map(|number| (number * 1e3).round() / 1e3 + 0.0);
            Some(format!(" row {row}: centre ({x}, {y}), radii {rx} and {ry}, angle {angle}"))
        };
        Some(format!("({x}, {y}){}", session.hovered.and_then(describe).unwrap_or_default()))
    }

    /// What draws: the kind of shaders, or another back end.
    pub fn drawn_by(session: &Session) -> String {
        match (session.backend, session.camera.view.canvas().is_sampled()) {
            (Backend::Gpu, false) => "stepping shaders".to_owned(),
            (Backend::Gpu, true) => "sampling shaders".to_owned(),
            (backend, _) => backend.to_string(),
        }
    }

    fn change_contrast(&mut self, contrast: i32, session: &mut Session) {
        self.contrast = contrast.clamp(-40, 40);
        if let Some((levels, backdrop)) =
            self.photo.as_ref().map(|photo| photo.with_contrast(self.contrast))
        {
            (self.message, session.layers.backdrop) = (
                Some(format!(
                    "{}levels {levels}",
                    if cfg!(target_family = "wasm") { "" } else { "--" }
                )),
                Some(backdrop),
            );
        }
    }
}

impl Program for Content {
    fn update(&mut self, session: &mut Session) -> Result<bool, Error> {
        if let Shown::Demo(demo) = &mut self.shown {
            demo.advance(&mut session.layers.loose);
            return Ok(demo.ticked.is_some());
        }
        // A group that is slow to draw slows the play, and none is skipped.
        if self.next_group_at.is_some_and(|due| due <= Instant::now() && session.is_at_rest) {
            self.next_group_at = Some(Instant::now() + GROUP_TIME);
            self.step(session, |position, _| position + 1)?;
        }
        Ok(false)
    }

    fn press(&mut self, key: Key, session: &mut Session) -> Result<(), Error> {
        let is_forward = matches!(key, Key::Character('.' | '>') | Key::PageUp);
        match (key, &mut self.shown) {
            (Key::Character('e'), _) => session.layers.hides_ellipses ^= true,
            (Key::Character('k'), _) => self.change_contrast(self.contrast + 1, session),
            (Key::Character('j'), _) => self.change_contrast(self.contrast - 1, session),
            (Key::Character('l'), _) => self.change_contrast(0, session),
            (Key::Character(' '), Shown::Demo(demo)) => {
                demo.ticked = demo.ticked.xor(Some(Instant::now()));
            }
            (Key::Character(' '), Shown::Table(table)) if table.group_count() > 1 => {
                self.next_group_at = self.next_group_at.xor(Some(Instant::now()));
            }
            (
                Key::Character('.' | '>' | ',' | '<') | Key::PageUp | Key::PageDown,
                Shown::Demo(demo),
            ) => {
                demo.set_count(if is_forward { demo.count * 10 } else { demo.count / 10 });
            }
            (Key::Character('.' | '>') | Key::PageDown, _) => {
                self.step(session, |position, _| position + 1)?;
            }
            (Key::Character(',' | '<') | Key::PageUp, _) => {
                self.step(session, |position, count| position + count - 1)?;
            }
            (Key::Home, _) => self.step(session, |_, _| 0)?,
            (Key::End, _) => self.step(session, |_, count| count - 1)?,
            _ => {}
        }
        Ok(())
    }

    fn title(&self, session: &Session) -> String {
        let (zoom, magnification) = (session.camera.zoom(), session.camera.magnification);
        let adapter = session
            .screen
            .gpu()
            .map(|(device, _)| gpu::describe(&device.adapter_info()))
            .unwrap_or_default();
        let link = if session.backend == Backend::Gpu { " on" } else { ", shown by" };
        let parts = [
            Some("ellipsograph".to_owned()),
            Some(counted(self.count(session), "ellipse")),
            self.group(),
            Some(format!("{:.1} ms", session.frame_time.as_secs_f64() * 1e3)),
            Some(format!("{}{link} {adapter}", Self::drawn_by(session))),
            (zoom != 1.0).then(|| format!("zoom {zoom:.3}")),
            (magnification > 1).then(|| format!("pixels x{magnification}")),
            (matches!(self.shown, Shown::Demo(_)) && !self.is_moving())
                .then(|| "paused".to_owned()),
            self.next_group_at.map(|_| "playing".to_owned()),
            (!session.is_at_rest).then(|| "drawing".to_owned()),
            session.layers.hides_ellipses.then(|| "ellipses hidden".to_owned()),
            self.under_pointer(session),
            self.message.clone(),
        ];
        parts.into_iter().flatten().collect::<Vec<_>>().join(" | ")
    }

    fn wake(&mut self, session: &mut Session) -> Option<Instant> {
        let due = self.next_group_at?;
        if due <= Instant::now() {
            session.request_redraw();
            return None;
        }
        Some(due)
    }
}
