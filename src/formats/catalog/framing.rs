//! The canvas that a file's ellipses are saved on, for the command and for the page.

use super::Catalog;
use crate::message::{Message, Setting, Warning, WarningKind, counted, message, shortened};
use crate::{Canvas, Error};

type Size = (u32, u32);

impl Catalog {
    /// `corner` with the size that was `asked` for. Without one, it reaches to the far corner of the
    /// group's `picture`, or of the picture that the file describes. `None` if there is neither.
    pub(crate) fn sized_canvas(
        &self,
        group: usize,
        corner: Canvas,
        asked: Option<Size>,
        picture: Option<Size>,
    ) -> Result<Option<Canvas>, Error> {
        let rest = |side: u32, origin: i64| i64::from(side).saturating_sub(origin).max(1) as u64;
        let (left, top) = corner.origin();
        let (width, height) = match (asked, picture.or(self.stated_size(group))) {
            (Some((width, height)), _) => (width.into(), height.into()),
            (None, Some((width, height))) => (rest(width, left), rest(height, top)),
            (None, None) => return Ok(None),
        };
        corner.resized(width, height).map(Some)
    }

    /// `corner`, out to the farthest ellipse of any group.
    pub(crate) fn fitted_canvas(&self, corner: Canvas) -> Result<Canvas, Message> {
        if self.ellipses.is_empty() {
            return Err(message![
                "there is no ellipse to size the canvas by; give ",
                Setting::Size,
                " for a blank image"
            ]);
        }
        let reach = |index: &usize| {
            let ellipse = &self.ellipses[*index];
            ellipse.center().0.max(ellipse.center().1) + ellipse.radii().0.max(ellipse.radii().1)
        };
        corner.fitted_to(&self.ellipses).map_err(|error| {
            let farthest = (0..self.ellipses.len())
                .max_by(|one, other| reach(one).total_cmp(&reach(other)))
                .unwrap_or_default();
            let (x, y) = self.ellipses[farthest].center();
            let row = self.row(farthest);
            message![
                "to reach data row {row}, at ({x:?}, {y:?}), {error}; correct that row, or give ",
                Setting::Size,
                " and ",
                Setting::Origin
            ]
        })
    }

    /// Warnings about the sizes that the file states, or fails to. `groups` has each group that is
    /// drawn, with the size of its picture.
    pub(crate) fn size_warnings(
        &self,
        groups: &[(usize, Option<Size>)],
        asked: Option<Size>,
    ) -> Vec<Warning> {
        let mut misfits = Vec::new();
        let mut unstated = 0;
        for &(group, picture) in groups {
            match (self.stated_size(group), picture) {
                (Some(stated), Some(real)) if stated != real => misfits.push((group, stated, real)),
                (None, None) if asked.is_none() && !self.sizes.is_empty() => unstated += 1,
                _ => {}
            }
        }
        let mut messages = Vec::new();
        if let Some(&(group, (width, height), (real_width, real_height))) = misfits.first() {
            let pictures = counted(misfits.len(), "picture");
            let name = self.group_names.get(group);
            let whose = name.map(|name| format!(" for {:?}", shortened(name))).unwrap_or_default();
            messages.push(message![
                "the size that the file states differs from the real one in {pictures}: {width}x{height}{whose}, where it is {real_width}x{real_height}; the ellipses were not scaled to it"
            ]);
        }
        if unstated > 0 {
            let pictures = counted(unstated, "picture");
            messages.push(message![
                "the file states no size for {pictures}, whose images reach to the farthest ellipse of all; ",
                Setting::Over,
                " or ",
                Setting::Size,
                " gives one"
            ]);
        }
        messages.into_iter().map(|message| Warning::new(WarningKind::Meaning, message)).collect()
    }

    fn stated_size(&self, group: usize) -> Option<Size> {
        self.sizes.get(group).copied().flatten()
    }
}
