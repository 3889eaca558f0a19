//! What the window shows: the demo, or the user's file.

use rayon::prelude::*;
use web_time::Instant;

use super::camera::{self, Bounds, Camera};
use crate::builtin::galaxy;
use crate::formats::Catalog;
use crate::pictures::{Levels, Picture};
use crate::{Backend, Canvas, Ellipse, Error, Mode, Paint, Scene};

const DEMO_COUNT: usize = 10_000;
const DEMO_COUNTS: (usize, usize) = (10, 1_000_000);

/// What a window is asked to show, and with what.
pub struct Settings {
    /// Without one it shows the demo.
    pub catalog: Option<Catalog>,
    pub picture: Option<Picture>,
    /// Its size does not matter. Its origin is the corner of the view at 1:1.
    pub canvas: Canvas,
    /// The window's size in physical pixels, at 1:1. Without one, the view fits the data.
    pub size: Option<(u32, u32)>,
    pub backend: Backend,
}

pub struct Demo {
    pub count: usize,
    /// For all its ellipses, in place of their own.
    pub paint: Option<Paint>,
    seconds: f64,
    /// When `seconds` was last advanced; `None` while paused.
    pub ticked: Option<Instant>,
}

impl Demo {
    fn new() -> Self {
        Self { count: DEMO_COUNT, paint: None, seconds: 0.0, ticked: Some(Instant::now()) }
    }

    pub fn toggle_pause(&mut self) {
        self.ticked = self.ticked.xor(Some(Instant::now()));
    }

    pub fn set_count(&mut self, count: usize) {
        self.count = count.clamp(DEMO_COUNTS.0, DEMO_COUNTS.1);
    }
}

pub struct Content {
    /// As in [`Settings`].
    pub canvas: Canvas,
    pub size: Option<(u32, u32)>,
    pub backend: Backend,
    /// The file's rows. Its ellipses are in `scene`.
    catalog: Catalog,
    scene: Scene,
    pub demo: Option<Demo>,
    picture: Option<Picture>,
    /// The levels that the picture came with, and the steps taken from them.
    first_levels: Option<Levels>,
    contrast: i32,
    pub hides_ellipses: bool,
    /// The ellipses of the last frame, zoomed, and for a file their indices in `scene`.
    shown: Vec<Ellipse>,
    indices: Vec<u32>,
}

impl Content {
    pub fn new(
        Settings { catalog, picture, canvas, size, backend }: Settings,
    ) -> Result<Self, Error> {
        let mut content = Self {
            canvas: canvas.with_antialiasing(canvas.is_antialiased() || catalog.is_none()),
            size,
            backend,
            catalog: Catalog::default(),
            scene: Scene::new(Vec::new())?,
            demo: None,
            first_levels: picture.as_ref().map(Picture::levels),
            picture,
            contrast: 0,
            hides_ellipses: false,
            shown: Vec::new(),
            indices: Vec::new(),
        };
        content.replace(catalog).map(|()| content)
    }

    /// Shows other ellipses, or without any the demo. If that fails, nothing changes.
    pub fn replace(&mut self, catalog: Option<Catalog>) -> Result<(), Error> {
        let demo = catalog.is_none().then(Demo::new);
        let mut catalog = catalog.unwrap_or_default();
        self.scene = Scene::new(std::mem::take(&mut catalog.ellipses))?;
        (self.catalog, self.demo, self.shown, self.indices) =
            (catalog, demo, Vec::new(), Vec::new());
        Ok(())
    }

    /// Narrows the picture's levels towards black by some `steps`, of which two double the
    /// contrast, or without any restores them. Returns what they then are.
    pub fn change_contrast(&mut self, steps: Option<i32>) -> Option<Levels> {
        let (picture, first) = (self.picture.as_mut()?, self.first_levels?);
        self.contrast = steps.map_or(0, |steps| (self.contrast + steps).clamp(-40, 40));
        let range = (first.high() - first.low()) / (f64::from(self.contrast) / 2.0).exp2();
        picture.set_levels(if self.contrast == 0 {
            first
        } else {
            Levels::new(first.low(), first.low() + range)?
        });
        Some(picture.levels())
    }

    pub fn is_moving(&self) -> bool {
        self.demo.as_ref().is_some_and(|demo| demo.ticked.is_some())
    }

    /// Prepares the ellipses of the next frame.
    pub fn advance(&mut self, camera: &Camera) {
        let zoomed = |ellipse: &Ellipse| camera::zoomed(ellipse, camera.zoom());
        if let Some(demo) = &mut self.demo {
            if let Some(ticked) = &mut demo.ticked {
                demo.seconds += std::mem::replace(ticked, Instant::now()).elapsed().as_secs_f64();
            }
            let size = self.size.unwrap_or(galaxy::SIZE);
            galaxy::frame(size, demo.count, demo.seconds, &mut self.shown);
            galaxy::add_comets(size, demo.seconds, &mut self.shown);
            self.shown
                .par_iter_mut()
                .for_each(|it| *it = zoomed(it).with_paint(demo.paint.unwrap_or(it.paint())));
        } else {
            let [x, y] = camera.window();
            self.indices = self.scene.near(x, y);
            let picked =
                self.indices.par_iter().map(|&index| &self.scene.ellipses()[index as usize]);
            picked.map(zoomed).collect_into_vec(&mut self.shown);
        }
    }

    /// The ellipses that the last frame drew.
    pub fn ellipses(&self) -> &[Ellipse] {
        if self.hides_ellipses { &[] } else { &self.shown }
    }

    /// How many there are, in view or not.
    pub fn count(&self) -> usize {
        self.demo.as_ref().map_or(self.scene.ellipses().len(), |demo| demo.count)
    }

    /// The data row of the last ellipse that lights `pixel` of the last frame.
    pub fn row_at(&self, pixel: (i64, i64)) -> Option<u32> {
        let shown = crate::cpu::lit::topmost(&self.shown, pixel)?;
        Some(self.catalog.row(self.indices.get(shown).map_or(shown, |&index| index as usize)))
    }

    pub fn backdrop(&self) -> Option<&Picture> {
        self.picture.as_ref().filter(|_| self.canvas.mode() == Mode::Color)
    }

    /// The size at which all of it shows at 1:1, if that is known without a canvas.
    pub fn natural_size(&self) -> Option<(u32, u32)> {
        let picture = self.picture.as_ref().map(Picture::size);
        picture.or(self.demo.as_ref().map(|_| self.size.unwrap_or(galaxy::SIZE)))
    }

    pub fn greatest_radius(&self) -> f64 {
        let of_demo = self.demo.as_ref().map(|_| galaxy::radius(self.size.unwrap_or(galaxy::SIZE)));
        let radii = self.scene.ellipses().iter().map(|it| it.radii().0.max(it.radii().1));
        radii.chain(of_demo).fold(0.0, f64::max)
    }

    /// What "fit" shows: the picture, or else every ellipse with a margin.
    pub fn bounds(&self) -> Bounds {
        if let Some((width, height)) =
            self.natural_size().or(self.scene.ellipses().is_empty().then_some(galaxy::SIZE))
        {
            return Bounds { least: [0.0; 2], most: [width.into(), height.into()] };
        }
        let mut bounds = Bounds { least: [f64::MAX; 2], most: [f64::MIN; 2] };
        for ellipse in self.scene.ellipses() {
            for (axis, (least, most)) in
                ellipse.bounds().map(std::ops::RangeInclusive::into_inner).into_iter().enumerate()
            {
                bounds.least[axis] = bounds.least[axis].min(least);
                bounds.most[axis] = bounds.most[axis].max(most + 1.0);
            }
        }
        let margin = [0, 1].map(|axis| 0.02 * bounds.most[axis] - 0.02 * bounds.least[axis]);
        Bounds {
            least: [0, 1].map(|axis| (bounds.least[axis] - margin[axis]).max(f64::MIN)),
            most: [0, 1].map(|axis| (bounds.most[axis] + margin[axis]).min(f64::MAX)),
        }
    }
}
