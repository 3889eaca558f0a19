//! The shapes of a file's regions, which are kept until all are known and can be composed.

use super::composing::{Role, compose};
use super::region::Region;
use crate::formats::collector::{Collector, Tags, try_extend};
use crate::formats::error::ReadError;
use crate::formats::options::Options;
use crate::formats::palette::Key;
use crate::scene::{Ellipse, Given, Mode, Paint};

/// A region's values for the options that group, colour and label by a property, if those are given.
pub struct OwnedTags {
    pub group: Option<String>,
    pub color: Option<String>,
    pub class: Option<String>,
}

impl OwnedTags {
    fn borrowed(&self) -> Tags<'_> {
        let key = |text| match str::parse::<f64>(text) {
            Ok(value) if value.is_finite() => Key::Number(value),
            _ if text.is_empty() => Key::Missing,
            _ => Key::Text(text),
        };
        Tags {
            group: self.group.as_deref(),
            color: self.color.as_deref().map(key),
            class: self.class.as_deref(),
            ..Tags::default()
        }
    }
}

#[derive(Default)]
pub struct Shapes {
    ellipses: Vec<Ellipse>,
    roles: Vec<Role>,
    /// For each region: the index of its first shape, its row, its tags, and what it gives of its style.
    regions: Vec<(usize, u32, OwnedTags, Given)>,
}

impl Shapes {
    pub fn add(&mut self, region: Region, row: u32, tags: OwnedTags) -> Result<(), ReadError> {
        let Region { rings, curves, is_pie, is_excluded, display, label, given } = region;
        // `n=` makes thousands of ellipses of one line, so the limit on rows does not bound them.
        if self.ellipses.len() + rings.len() > Ellipse::MAX_COUNT {
            return Err(ReadError::row_limit());
        }
        let role = |index: usize| {
            let bits = [
                (Role::EXCLUDED, is_excluded),
                (Role::SHOWN_AS_OUTLINE, display == Some(Paint::Outline)),
                (Role::SHOWN_FILLED, display == Some(Paint::Fill)),
                (Role::OF_ANNULUS, curves > 1),
                (Role::OUTERMOST, index == 0),
                (Role::INNERMOST, index + 1 == curves && !is_pie),
                (Role::SPOKE, index >= curves),
            ];
            Role::from_bits(
                bits.into_iter().filter(|(_, is_set)| *is_set).map(|(bit, _)| bit).sum(),
            )
        };
        try_extend(&mut self.regions, [(self.ellipses.len(), row, tags, given)])?;
        try_extend(&mut self.roles, (0..rings.len()).map(role))?;
        try_extend(
            &mut self.ellipses,
            rings.into_iter().map(|ring| ring.with_label(label.unwrap_or(row))),
        )
    }

    pub fn finish(self, options: &Options, collector: &mut Collector) -> Result<(), ReadError> {
        let region_of = |shape: usize| {
            &self.regions[self.regions.partition_point(|region| region.0 <= shape) - 1]
        };
        if options.is_for_any_mode && options.mode == Mode::Color {
            return self.ellipses.iter().enumerate().try_for_each(|(index, shape)| {
                let (_, row, tags, given) = region_of(index);
                let role = Some(self.roles[index]);
                collector.push(*shape, *row, Tags { given: Some(*given), role, ..tags.borrowed() })
            });
        }
        let composition = compose(&self.ellipses, &self.roles, options.mode)?;
        for (ellipse, shape) in composition.ellipses.into_iter().zip(composition.shapes) {
            let (_, row, tags, _) = region_of(shape as usize);
            collector.push(ellipse, *row, tags.borrowed())?;
        }
        for warning in composition.warnings {
            collector.warn(warning.kind(), warning.message().clone());
        }
        Ok(())
    }
}
