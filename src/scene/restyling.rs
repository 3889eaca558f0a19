//! Styles that are settled only when ellipses are drawn.

use super::Ellipse;

/// Which parts of its style an ellipse has from its row of a table. Options supply the rest.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Given {
    /// Its colour, by a column of colours or by `color_by`.
    pub color: bool,
    /// Its paint.
    pub paint: bool,
    /// Its outline's width.
    pub width: bool,
}

/// What is changed in each ellipse on its way to a back end, so that the scene need not be copied.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Restyling<'a> {
    /// An ellipse with the style for whatever is not given, and what each ellipse gives.
    pub defaults: Option<(Ellipse, &'a [Given])>,
    /// The label that all take.
    pub label: Option<u32>,
}

impl Restyling<'_> {
    pub fn is_none(&self) -> bool {
        self.defaults.is_none() && self.label.is_none()
    }

    #[inline]
    pub fn apply(&self, mut ellipse: Ellipse, index: usize) -> Ellipse {
        if let Some((default, given)) = &self.defaults {
            let given = given.get(index).copied().unwrap_or_default();
            let from = |is_given| if is_given { &ellipse } else { default };
            // A width of 0 is valid on a fill, which may become an outline here.
            ellipse = ellipse
                .with_color(from(given.color).color())
                .with_paint(from(given.paint).paint())
                .with_width(from(given.width).width().max(1));
        }
        self.label.map_or(ellipse, |label| ellipse.with_label(label))
    }
}
