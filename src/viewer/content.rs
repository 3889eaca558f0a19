//! What the viewer shows, and what its own keys do to that.

use std::time::Duration;

use web_time::Instant;

use super::demo::Demo;
use super::marks;
use super::photo::Photo;
use super::table::Table;
use crate::formats::Catalog;
use crate::pictures::Picture;
use crate::window::Key;
use crate::window::cache::Pace;
use crate::window::controls::Policy;
use crate::window::overlay::Item;
use crate::window::session::{Program, Screen, Session};
use crate::{Backend, Canvas, Ellipses, Error, View};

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
    pub next_group_at: Option<Instant>,
    /// The index of the ellipse under the pointer, among those that show.
    pub hovered: Option<usize>,
    /// Whether a frame has been drawn.
    has_shown: bool,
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
            hovered: None,
            has_shown: false,
            message: None,
        };
        content.take(catalog)?;
        Ok(content)
    }

    /// Starts showing it on `screen`, whose window is to have this `size`.
    pub fn open(
        &mut self,
        screen: Box<dyn Screen>,
        (width, height): (u32, u32),
    ) -> Result<Session, Error> {
        let view = View::of(self.canvas).resized(width, height)?.with_specks_kept(true);
        let policy = Policy { is_logical: false, has_keys: true, has_camera: true };
        let mut session = Session::new(screen, view, self.backend, policy)?;
        session.pace = Pace::InSteps;
        self.lay_out(&mut session)?;
        Ok(session)
    }

    /// Shows another table, or without one the demo. A group of the same name stays chosen. If that
    /// fails, nothing changes.
    pub fn show(&mut self, catalog: Option<Catalog>, session: &mut Session) -> Result<(), Error> {
        self.take(catalog)?;
        self.lay_out(session)
    }

    fn take(&mut self, catalog: Option<Catalog>) -> Result<(), Error> {
        let Some(mut table) = catalog.map(Table::new).transpose()? else {
            self.shown = Shown::Demo(Demo::new(self.size));
            self.message = None;
            return Ok(());
        };
        let last = if let Shown::Table(last) = &self.shown { Some(last) } else { None };
        table.position = last.and_then(|last| table.find(last.name(last.position)?)).unwrap_or(0);
        let over_photo = last.and_then(|last| table.find(last.name(last.shown)?));
        table.shown = table.position;
        match picture_of(&table, self.group_pictures.as_ref()) {
            Ok(picture) => {
                self.photo = picture.map(Photo::new).or(self.photo.take());
                self.message = None;
            }
            Err(message) => {
                self.message = Some(message);
                // The picture on show stays, and so must its group. If that is gone, the old table stays.
                if self.photo.is_some() {
                    let Some(position) = over_photo else { return Ok(()) };
                    table.shown = position;
                }
            }
        }
        self.shown = Shown::Table(table.into());
        Ok(())
    }

    /// Gives the session its layers, their bounds, and the back end for them.
    pub fn lay_out(&mut self, session: &mut Session) -> Result<(), Error> {
        let of_size =
            |(width, height): (u32, u32)| [width, height].map(|side| -0.5..=f64::from(side) - 0.5);
        session.bounds = self.natural_size().map(of_size);
        session.layers.scene = None;
        session.backend = session.renderers.resolve(self.backend);
        match &self.shown {
            Shown::Table(table) => {
                session.bounds = session.bounds.take().or_else(|| table.bounds());
                session.layers.scene = Some(table.scene()?);
                session.layers.slices = Vec::new();
            }
            // The demo is there to show the shaders, so it takes even a software GPU.
            Shown::Demo(_) if self.backend == Backend::Auto && session.renderers.gpu.is_some() => {
                session.backend = Backend::Gpu;
            }
            Shown::Demo(_) => {}
        }
        self.show_photo(session);
        Ok(())
    }

    fn show_photo(&self, session: &mut Session) {
        session.layers.backdrop =
            self.photo.as_ref().map(|photo| photo.with_contrast(self.contrast).1);
        session.request_frame();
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
        session.request_frame();
        match picture_of(table, self.group_pictures.as_ref()) {
            Ok(picture) => {
                self.photo = picture.map(Photo::new).or(self.photo.take());
                self.message = None;
            }
            // Ellipses over another group's picture would mislead, so the last good pair stays.
            Err(message) => {
                self.message = Some(message);
                return Ok(());
            }
        }
        table.shown = table.position;
        session.layers.scene = Some(table.scene()?);
        if self.group_pictures.is_some() {
            self.show_photo(session);
        }
        Ok(())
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

    fn change_contrast(&mut self, contrast: i32, session: &mut Session) {
        self.contrast = contrast.clamp(-40, 40);
        if let Some(photo) = &self.photo {
            let (levels, backdrop) = photo.with_contrast(self.contrast);
            let dashes = if cfg!(target_family = "wasm") { "" } else { "--" };
            self.message = Some(format!("{dashes}levels {levels}"));
            session.layers.backdrop = Some(backdrop);
        }
    }

    /// Finds the ellipse under the pointer, and puts its marks in the overlay.
    fn mark_hovered(&mut self, session: &mut Session) {
        session.fit();
        // A window that opens under the pointer is not being pointed at.
        session.controls.pointer.is_pointing &= std::mem::replace(&mut self.has_shown, true);
        let (controls, ellipses) = (&session.controls, ellipses_of(session));
        // A drag keeps the same point under the pointer.
        if !controls.is_dragging() {
            let pick = |position| controls.pick(&controls.camera, ellipses, position);
            self.hovered = controls.pointer.position.and_then(pick);
        }
        let hovered = self.hovered.and_then(|index| ellipses.as_slice().get(index));
        let marks = hovered
            .map(|ellipse| marks::marks(ellipse, &controls.camera, controls.pointer.is_pointing));
        session.layers.overlay.clear();
        session
            .layers
            .overlay
            .extend(marks.map(|ellipses| Item::Ellipses { ellipses, is_antialiased: true }));
    }
}

/// The picture of the chosen group of `table`, if groups have their own. The error is for the user.
fn picture_of(table: &Table, pictures: Option<&GroupPictures>) -> Result<Option<Picture>, String> {
    let Some((read, group)) = pictures.zip(table.group(table.position)) else { return Ok(None) };
    read(&table.catalog, group)
        .map(Some)
        .map_err(|fault| format!("kept the last good picture: {fault}"))
}

/// The ellipses that show: a table's scene, or the demo's slice.
pub fn ellipses_of(session: &Session) -> Ellipses<'_> {
    match &session.layers.scene {
        _ if session.layers.hides_ellipses => Ellipses::Slice(&[]),
        Some(scene) => Ellipses::Scene(scene),
        None => Ellipses::Slice(&session.layers.slices),
    }
}

impl Program for Content {
    fn update(&mut self, session: &mut Session) -> Result<(), Error> {
        if let Shown::Demo(demo) = &mut self.shown {
            demo.advance(&mut session.layers.slices);
            session.wants_frame |= demo.ticked.is_some();
        } else if self.next_group_at.is_some_and(|due| due <= Instant::now()) && session.is_at_rest
        {
            // A group that is slow to draw slows the play, and none is skipped.
            self.next_group_at = Some(Instant::now() + GROUP_TIME);
            self.step(session, |position, _| position + 1)?;
        }
        self.mark_hovered(session);
        Ok(())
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

    /// The front ends make their own titles.
    fn title(&self, _: &Session) -> String {
        "ellipsograph".to_owned()
    }

    fn wake(&mut self, session: &mut Session) -> Option<Instant> {
        let due = self.next_group_at?;
        if due <= Instant::now() {
            session.request_frame();
            return None;
        }
        Some(due)
    }
}
