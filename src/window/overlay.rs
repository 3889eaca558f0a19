//! The top layer: text and ellipses in the window's own pixels, which the CPU draws.

use std::ops::Range;

use super::pixmap::Pixmap;
use super::renderers::Renderers;
use crate::error::Error;
use crate::renderer::Backend;
use crate::scene::{Canvas, Color, Ellipse, Ink, Source};
use crate::text::Text;

/// How far a panel reaches beyond its text, in pixels of the font.
const PANEL_MARGIN: i64 = 3;
const PANEL: Color = Color::rgba(0, 0, 0, 160);

#[derive(Clone, Debug, PartialEq)]
pub enum Item {
    Ellipses {
        ellipses: Vec<Ellipse>,
        is_antialiased: bool,
    },
    Text(Text),
    /// Text on a dark, translucent rectangle.
    #[cfg_attr(
        any(target_family = "wasm", not(feature = "viewer")),
        expect(dead_code, reason = "only the viewer on a desktop has one")
    )]
    Panel(Text),
}

impl Item {
    /// The columns and the rows that it may change.
    fn bounds(&self) -> Option<[Range<i64>; 2]> {
        let grown =
            |spans: [Range<i64>; 2], by: i64| spans.map(|span| span.start - by..span.end + by);
        match self {
            Self::Ellipses { ellipses, .. } => {
                // A smooth arc can reach beyond its own bounds, but not beyond the whole ellipse's.
                let of_one = |ellipse: &Ellipse| {
                    let spans = ellipse.with_arc(0.0, 360.0).bounds();
                    grown(spans.map(|span| clamped(*span.start())..clamped(*span.end())), 3)
                };
                ellipses.iter().filter(|ellipse| !ellipse.is_nothing()).map(of_one).reduce(joined)
            }
            Self::Text(text) => Some(text.bounds()),
            Self::Panel(text) => Some(grown(text.bounds(), PANEL_MARGIN * i64::from(text.scale))),
        }
    }

    fn draw(&self, renderers: &mut Renderers, pixmap: &mut Pixmap) -> Result<(), Error> {
        let canvas = pixmap.canvas;
        match self {
            Self::Ellipses { ellipses, is_antialiased } => {
                let canvas = canvas.with_antialiasing(*is_antialiased).keeping_pixels();
                return renderers.draw(pixmap, pixmap.whole(), &Source::new(ellipses)?, &canvas);
            }
            Self::Text(text) => text.draw(&mut pixmap.pixels, canvas.width(), canvas.origin()),
            Self::Panel(text) => {
                let area = self.bounds().and_then(|bounds| canvas_of(bounds, &canvas));
                if let Some(rect) =
                    area.and_then(|area| super::pixmap::Rect::shared(&canvas, &area))
                {
                    for row in pixmap.rows(rect) {
                        for pixel in &mut pixmap.pixels[row] {
                            *pixel = Ink::of_color(PANEL).over(*pixel);
                        }
                    }
                }
                text.draw(&mut pixmap.pixels, canvas.width(), canvas.origin());
            }
        }
        Ok(())
    }
}

/// The overlay as it was last drawn.
#[derive(Default)]
pub struct OverlayCache {
    items: Vec<Item>,
    window_size: (u32, u32),
    /// Just large enough for the items, so that a line of text costs no pass over the window.
    pixmap: Option<Pixmap>,
}

impl OverlayCache {
    pub fn pixmap(&self) -> Option<&Pixmap> {
        self.pixmap.as_ref()
    }

    /// Draws `items` in order, unless they and the window's size are as they were.
    pub fn update(
        &mut self,
        renderers: &mut Renderers,
        items: Vec<Item>,
        window_size: (u32, u32),
    ) -> Result<(), Error> {
        if items == self.items && window_size == self.window_size {
            return Ok(());
        }
        let spare = std::mem::take(self).pixmap;
        let window = Canvas::new(window_size.0, window_size.1)?;
        let shown =
            items.iter().filter_map(|item| Some((item, canvas_of(item.bounds()?, &window)?)));
        let (shown, areas): (Vec<_>, Vec<_>) = shown.unzip();
        let bounds = areas.iter().map(spans_of).reduce(joined);
        if let Some(canvas) = bounds.and_then(|bounds| canvas_of(bounds, &window)) {
            let mut pixmap = renderers.pixmap(&canvas, Backend::Cpu, spare)?;
            pixmap.pixels.fill(0);
            for item in shown {
                item.draw(renderers, &mut pixmap)?;
            }
            self.pixmap = Some(pixmap);
        }
        self.items = items;
        self.window_size = window_size;
        Ok(())
    }
}

/// A coordinate as a pixel's. Far outside any window it is clamped, so that sums cannot overflow.
pub fn clamped(at: f64) -> i64 {
    (at.floor() as i64).clamp(-(1 << 40), 1 << 40)
}

fn joined(one: [Range<i64>; 2], other: [Range<i64>; 2]) -> [Range<i64>; 2] {
    let [x, y] = one;
    let [other_x, other_y] = other;
    [(x, other_x), (y, other_y)]
        .map(|(one, other)| one.start.min(other.start)..one.end.max(other.end))
}

fn spans_of(canvas: &Canvas) -> [Range<i64>; 2] {
    let (left, top) = canvas.origin();
    [left..left + i64::from(canvas.width()), top..top + i64::from(canvas.height())]
}

/// The part of `within` that has these columns and rows, if there is one.
fn canvas_of([columns, rows]: [Range<i64>; 2], within: &Canvas) -> Option<Canvas> {
    let [own_columns, own_rows] = spans_of(within);
    let (left, top) = (columns.start.max(own_columns.start), rows.start.max(own_rows.start));
    let width = u32::try_from(columns.end.min(own_columns.end) - left).ok()?;
    let height = u32::try_from(rows.end.min(own_rows.end) - top).ok()?;
    Some(Canvas::new(width, height).ok()?.with_origin(left, top))
}
