//! What becomes of annuli and excluded regions, which no ellipse can express, in each mode.

use std::rc::Rc;

use super::region::Region;
use crate::formats::collector::{Collector, Tags, try_extend};
use crate::formats::error::ReadError;
use crate::formats::options::Options;
use crate::formats::palette::Key;
use crate::message::{Tally, WarningKind, message};
use crate::scene::{Ellipse, Mode, Paint};

/// A region's values for `--group-by`, `--color-by` and `--label-by`, if those are given.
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

pub struct Masks {
    mode: Mode,
    /// Whether to record what it takes to make the other modes from the shapes of colour mode.
    tells_roles: bool,
    /// `n=` makes thousands of ellipses of one line, so the limit on rows does not bound them.
    ellipses: usize,
    excluded: usize,
    annuli: usize,
    excluded_annuli: Tally,
    /// For a label image: the plain regions, which go over the annuli, and the excluded
    /// ones, which go over both.
    deferred: [Vec<(Ellipse, u32, Rc<OwnedTags>)>; 2],
}

impl Masks {
    pub fn new(options: &Options) -> Self {
        Self {
            mode: options.mode,
            tells_roles: options.is_for_any_mode && options.mode == Mode::Color,
            ellipses: 0,
            excluded: 0,
            annuli: 0,
            excluded_annuli: Tally::default(),
            deferred: Default::default(),
        }
    }

    pub fn add(
        &mut self,
        region: Region,
        row: u32,
        tags: OwnedTags,
        collector: &mut Collector,
    ) -> Result<(), ReadError> {
        let Region { rings, curves, is_excluded, display, label, given } = region;
        let label = label.unwrap_or(row);
        let (outermost, innermost) = (rings[0], rings[rings.len() - 1]);
        let is_solid_annulus = rings.len() > 1 && outermost.paint() != Paint::Outline;
        self.excluded += usize::from(is_excluded);
        self.annuli += usize::from(is_solid_annulus && !is_excluded);
        self.ellipses += rings.len();
        if self.ellipses > Ellipse::MAX_COUNT {
            return Err(ReadError::row_limit());
        }
        let mut push =
            |ring: Ellipse, label| collector.push(ring.with_label(label), row, tags.borrowed());
        match self.mode {
            Mode::Count | Mode::Coverage if is_excluded || is_solid_annulus => Ok(()),
            Mode::Label if is_excluded && is_solid_annulus => {
                self.excluded_annuli.add(row);
                Ok(())
            }
            Mode::Label if is_solid_annulus => {
                push(outermost, label)?;
                if innermost.radii() == (0.0, 0.0) { Ok(()) } else { push(innermost, 0) }
            }
            Mode::Label => {
                let (label, tags) = (if is_excluded { 0 } else { label }, Rc::new(tags));
                let entries =
                    rings.into_iter().map(|ring| (ring.with_label(label), row, tags.clone()));
                try_extend(&mut self.deferred[usize::from(is_excluded)], entries)
            }
            _ if self.tells_roles => rings.into_iter().enumerate().try_for_each(|(index, ring)| {
                let bits = [
                    is_excluded,
                    display == Some(Paint::Outline),
                    display == Some(Paint::Fill),
                    curves > 1,
                    index == 0,
                    index + 1 == curves,
                    index >= curves,
                ];
                let role = Some(bits.iter().rfold(0, |role, &bit| role << 1 | u8::from(bit)));
                collector.push(
                    ring.with_label(label),
                    row,
                    Tags { given: Some(given), role, ..tags.borrowed() },
                )
            }),
            _ => rings.into_iter().try_for_each(|ring| push(ring, label)),
        }
    }

    pub fn finish(self, collector: &mut Collector) -> Result<(), ReadError> {
        for (ellipse, row, tags) in self.deferred.into_iter().flatten() {
            collector.push(ellipse, row, tags.borrowed())?;
        }
        let (excluded, annuli) = match self.mode {
            Mode::Label => (
                "cleared to 0, over all other regions",
                "drawn below all other regions, with holes cleared to 0",
            ),
            Mode::Color => ("drawn like the others", "drawn as outlines"),
            _ => (
                "left out, as a sum cannot subtract",
                "left out, as a sum cannot subtract their holes",
            ),
        };
        for (count, kind, treatment) in
            [(self.excluded, "excluded regions", excluded), (self.annuli, "annuli", annuli)]
        {
            if count > 0 {
                collector.warn(WarningKind::LeftOut, format!("{kind} ({count}) are {treatment}"));
            }
        }
        if self.excluded_annuli.count > 0 {
            let message = message![
                "left out the excluded annuli (",
                &self.excluded_annuli,
                "), which a label image cannot express"
            ];
            collector.warn(WarningKind::LeftOut, message);
        }
        Ok(())
    }
}
