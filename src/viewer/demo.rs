//! The turning galaxy that shows when there is no table.

use web_time::Instant;

use crate::builtin::galaxy;
use crate::scene::{Ellipse, Paint};

const COUNTS: (usize, usize) = (10, 1_000_000);

pub struct Demo {
    pub size: (u32, u32),
    pub count: usize,
    /// For all its ellipses, in place of their own.
    pub paint: Option<Paint>,
    seconds: f64,
    /// When `seconds` was last advanced; `None` while paused.
    pub ticked: Option<Instant>,
    /// The count, the paint and the time that the ellipses were last made for.
    made: Option<(usize, Option<Paint>, f64)>,
}

impl Demo {
    pub fn new(size: Option<(u32, u32)>) -> Self {
        Self {
            size: size.unwrap_or(galaxy::SIZE),
            count: 10_000,
            paint: None,
            seconds: 0.0,
            ticked: Some(Instant::now()),
            made: None,
        }
    }

    pub fn set_count(&mut self, count: usize) {
        self.count = count.clamp(COUNTS.0, COUNTS.1);
    }

    /// Brings `ellipses`, which it made last time, up to now.
    pub fn advance(&mut self, ellipses: &mut Vec<Ellipse>) {
        if let Some(ticked) = &mut self.ticked {
            self.seconds += std::mem::replace(ticked, Instant::now()).elapsed().as_secs_f64();
        }
        let wanted = Some((self.count, self.paint, self.seconds));
        if std::mem::replace(&mut self.made, wanted) == wanted {
            return;
        }
        galaxy::frame(self.size, self.count, self.seconds, ellipses);
        galaxy::add_comets(self.size, self.seconds, ellipses);
        if let Some(paint) = self.paint {
            for ellipse in ellipses {
                *ellipse = ellipse.with_paint(paint);
            }
        }
    }
}
