//! What the window shows: the demo, or the user's file.

use std::path::Path;
use std::time::Instant;

use ellipsograph::{Ellipse, Mode};
use rayon::prelude::*;

use super::camera::{self, Bounds};
use crate::args::SceneArguments;
use crate::backdrop::Backdrop;
use crate::formats::Catalog;
use crate::scenes::galaxy;

const DEMO_COUNT: usize = 10_000;
const DEMO_COUNTS: (usize, usize) = (10, 1_000_000);

pub struct Demo {
    count: usize,
    seconds: f64,
    /// When `seconds` was last advanced; `None` while paused.
    ticked: Option<Instant>,
}

impl Demo {
    pub fn pause(&mut self) {
        self.ticked = None;
    }

    pub fn toggle_pause(&mut self) {
        self.ticked = self.ticked.xor(Some(Instant::now()));
    }

    pub fn change_count(&mut self, is_more: bool) {
        self.count = if is_more { self.count * 10 } else { self.count / 10 }
            .clamp(DEMO_COUNTS.0, DEMO_COUNTS.1);
    }
}

pub struct Content {
    pub args: SceneArguments,
    pub catalog: Catalog,
    pub demo: Option<Demo>,
    picture: Option<Backdrop>,
    /// The ellipses of the last frame, if it was zoomed.
    zoomed: Option<Vec<Ellipse>>,
}

impl Content {
    pub fn load(args: SceneArguments) -> anyhow::Result<Self> {
        let picture = args.backdrop()?;
        let catalog = args.input.as_deref().map(|path| args.read(path, None)).transpose()?;
        let demo = catalog.is_none().then(|| Demo {
            count: DEMO_COUNT,
            seconds: 0.0,
            ticked: Some(Instant::now()),
        });
        let mut content =
            Self { args, catalog: catalog.unwrap_or_default(), demo, picture, zoomed: None };
        content.advance(1.0);
        Ok(content)
    }

    /// The file to watch.
    pub fn path(&self) -> Option<&Path> {
        self.args.input.as_deref().filter(|path| path.is_file())
    }

    /// Reads the file again. If that fails, the scene stays as it was.
    pub fn reload(&mut self) -> anyhow::Result<()> {
        if let Some(path) = &self.args.input {
            self.catalog = self.args.read(path, None)?;
            self.zoomed = None;
        }
        Ok(())
    }

    pub fn is_moving(&self) -> bool {
        self.demo.as_ref().is_some_and(|demo| demo.ticked.is_some())
    }

    /// Prepares the next frame's ellipses.
    pub fn advance(&mut self, zoom: f64) {
        if let Some(demo) = &mut self.demo {
            if let Some(ticked) = &mut demo.ticked {
                demo.seconds += std::mem::replace(ticked, Instant::now()).elapsed().as_secs_f64();
            }
            let size = self.args.size.unwrap_or(galaxy::SIZE);
            galaxy::frame(size, demo.count, demo.seconds, &mut self.catalog.ellipses);
        }
        let mut zoomed = self.zoomed.take().unwrap_or_default();
        if zoom != 1.0 {
            self.catalog
                .ellipses
                .par_iter()
                .map(|ellipse| camera::zoomed(ellipse, zoom))
                .collect_into_vec(&mut zoomed);
            self.zoomed = Some(zoomed);
        }
    }

    /// The ellipses as the last frame drew them.
    pub fn ellipses(&self) -> &[Ellipse] {
        self.zoomed.as_ref().unwrap_or(&self.catalog.ellipses)
    }

    pub fn backdrop(&self) -> Option<&Backdrop> {
        self.picture.as_ref().filter(|_| self.args.mode == Mode::Color)
    }

    /// The size at which all of it shows at 1:1, if that is known without a canvas.
    pub fn natural_size(&self) -> Option<(u32, u32)> {
        let picture = self.picture.as_ref().map(|picture| (picture.width, picture.height));
        picture.or(self.demo.as_ref().map(|_| self.args.size.unwrap_or(galaxy::SIZE)))
    }

    pub fn greatest_radius(&self) -> f64 {
        self.catalog.ellipses.iter().map(|it| it.radii().0.max(it.radii().1)).fold(0.0, f64::max)
    }

    /// What "fit" shows: the picture, or else every ellipse with a margin.
    pub fn bounds(&self) -> Bounds {
        if let Some((width, height)) =
            self.natural_size().or(self.catalog.ellipses.is_empty().then_some(galaxy::SIZE))
        {
            return Bounds { least: [0.0; 2], most: [width.into(), height.into()] };
        }
        let mut bounds = Bounds { least: [f64::MAX; 2], most: [f64::MIN; 2] };
        for ellipse in &self.catalog.ellipses {
            let ((rx, ry), (sin, cos)) = (ellipse.radii(), ellipse.angle().to_radians().sin_cos());
            let reach = [(rx * cos).hypot(ry * sin), (rx * sin).hypot(ry * cos)];
            for (axis, centre) in <[f64; 2]>::from(ellipse.center()).into_iter().enumerate() {
                bounds.least[axis] = bounds.least[axis].min(centre - reach[axis]);
                bounds.most[axis] = bounds.most[axis].max(centre + reach[axis] + 1.0);
            }
        }
        let margin = [0, 1].map(|axis| 0.02 * bounds.most[axis] - 0.02 * bounds.least[axis]);
        Bounds {
            least: [0, 1].map(|axis| (bounds.least[axis] - margin[axis]).max(f64::MIN)),
            most: [0, 1].map(|axis| (bounds.most[axis] + margin[axis]).min(f64::MAX)),
        }
    }
}
