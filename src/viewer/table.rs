//! A file's ellipses, to be shown all at once or a group at a time.

use rayon::prelude::*;

use crate::error::Error;
use crate::formats::Catalog;
use crate::message::shortened;
use crate::scene::Scene;
use crate::window::layers::{Bounds, bounds_of};

pub struct Table {
    /// The file's rows and groups. Its ellipses are in `whole`.
    pub catalog: Catalog,
    whole: Scene,
    /// Each group's number and the indices of its ellipses, in the order that they are shown in.
    groups: Vec<(usize, Vec<u32>)>,
    /// The place in that order of the group that the user has chosen.
    pub position: usize,
    /// The place of the group that shows. It is another only if the chosen one could not be shown.
    pub shown: usize,
}

impl Table {
    /// Groups that are all numbers, as frames are, come in their order, and others in the file's.
    pub fn new(mut catalog: Catalog) -> Result<Self, Error> {
        let mut groups: Vec<_> = catalog.members().into_iter().enumerate().collect();
        let numbers: Result<Vec<f64>, _> =
            catalog.group_names.iter().map(|name| name.trim().parse()).collect();
        if let Ok(numbers) = numbers {
            groups.sort_by(|one, other| numbers[one.0].total_cmp(&numbers[other.0]));
        }
        let ellipses = std::mem::take(&mut catalog.ellipses);
        let whole = if groups.is_empty() { Scene::new(ellipses) } else { Scene::lazy(ellipses) }?;
        Ok(Self { catalog, whole, groups, position: 0, shown: 0 })
    }

    pub fn group_count(&self) -> usize {
        self.groups.len()
    }

    /// The number in the catalogue of the group at `position`.
    pub fn group(&self, position: usize) -> Option<usize> {
        self.groups.get(position).map(|(number, _)| *number)
    }

    pub fn name(&self, position: usize) -> Option<&str> {
        Some(&self.catalog.group_names[self.group(position)?])
    }

    /// The position of the group of this name.
    pub fn find(&self, name: &str) -> Option<usize> {
        (0..self.groups.len()).find(|&position| self.name(position) == Some(name))
    }

    /// As in "12 (3 of 40)".
    pub fn describe_group(&self) -> Option<String> {
        Some(format!(
            "{} ({} of {})",
            shortened(self.name(self.position)?),
            self.position + 1,
            self.groups.len()
        ))
    }

    /// The ellipses of the group that shows, or without groups all.
    pub fn scene(&self) -> Result<Scene, Error> {
        let Some((_, members)) = self.groups.get(self.shown) else {
            return Ok(self.whole.clone());
        };
        Scene::new(members.iter().map(|&index| self.whole.ellipses()[index as usize]).collect())
    }

    /// The data row of the ellipse at `index` in the scene that shows.
    pub fn row(&self, index: usize) -> u32 {
        self.catalog.row(self.in_catalog(index))
    }

    /// The column that colours the ellipse at `index` in the scene that shows, and its value there.
    pub fn color_value(&self, index: usize) -> Option<String> {
        self.catalog.color_values.describe(self.in_catalog(index))
    }

    fn in_catalog(&self, index: usize) -> usize {
        let member = self.groups.get(self.shown).and_then(|(_, members)| members.get(index));
        member.map_or(index, |&member| member as usize)
    }

    /// `look` with the size that the file states for the group that shows, or else out to the farthest
    /// ellipse of all.
    #[cfg(target_family = "wasm")]
    pub fn canvas(&self, look: crate::Canvas) -> Result<crate::Canvas, Error> {
        match self.catalog.sizes.get(self.group(self.shown).unwrap_or(0)) {
            Some(&Some((width, height))) => look.resized(width.into(), height.into()),
            _ => look.fitted_to(self.whole.ellipses()),
        }
    }

    /// Of all groups together, so that the view holds still while they play.
    pub fn bounds(&self) -> Option<Bounds> {
        bounds_of(self.whole.ellipses().par_iter())
    }
}
