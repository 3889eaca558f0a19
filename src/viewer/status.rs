//! What the viewer has to say about what it shows.

use super::content::{Content, Shown, ellipses_of};
use crate::Backend;
use crate::window::session::Session;

impl Content {
    /// How many ellipses there are, in view or not.
    pub fn count(&self, session: &Session) -> usize {
        if let Shown::Demo(demo) = &self.shown {
            demo.count
        } else {
            session.layers.scene.as_ref().map_or(0, |scene| scene.ellipses().len())
        }
    }

    /// The chosen group, and its place among all.
    pub fn group(&self) -> Option<String> {
        if let Shown::Table(table) = &self.shown { table.describe_group() } else { None }
    }

    /// The pixel under the pointer, and the row, the numbers and any value for the colour of the ellipse there.
    pub fn under_pointer(&self, session: &Session) -> Option<String> {
        let (view, pixel) =
            session.controls.camera.drawn_pixel(session.controls.pointer.position?)?;
        let [x, y] = <[f64; 2]>::from(view.to_scene(pixel)).map(|at| (at + 0.5).floor() as i64);
        let hovered = self.hovered.and_then(|index| self.describe(index, session));
        Some(format!("({x}, {y}){}", hovered.unwrap_or_default()))
    }

    fn describe(&self, index: usize, session: &Session) -> Option<String> {
        let ellipse = ellipses_of(session).as_slice().get(index)?;
        let (row, color_value) = match &self.shown {
            Shown::Table(table) => (table.row(index), table.color_value(index)),
            Shown::Demo(_) => (index as u32 + 1, None),
        };
        let ((x, y), (rx, ry)) = (ellipse.center(), ellipse.radii());
        let [x, y, rx, ry, angle] =
            [x, y, rx, ry, ellipse.angle()].map(|number| (number * 1e3).round() / 1e3 + 0.0);
        let color_value = color_value.map(|value| format!(", {value}")).unwrap_or_default();
        Some(format!(
            " row {row}: centre ({x}, {y}), radii {rx} and {ry}, angle {angle}{color_value}"
        ))
    }
}

/// What draws: the kind of shaders, or another back end.
pub fn drawn_by(session: &Session) -> String {
    match (session.backend, session.view().canvas().is_sampled()) {
        (Backend::Gpu, false) => "stepping shaders".to_owned(),
        (Backend::Gpu, true) => "sampling shaders".to_owned(),
        (backend, _) => backend.to_string(),
    }
}
