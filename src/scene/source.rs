//! Where a back end gets its ellipses: a slice, or the part of a scene that is near a canvas.
//!
//! No pixel may change if any ellipse is invalid, yet a pass that only checks costs a good
//! part of a frame. So planners check what they read, and the rest is checked only if
//! something must be drawn before they have read it.

use std::borrow::Cow;
use std::ops::Range;

use rayon::prelude::*;

use super::index::{self, Area, Index};
use super::lens::Lens;
use super::restyling::Restyling;
use super::{Canvas, Ellipse};
use crate::error::Error;

/// Building an index costs about as much as reading a slice for this many crops.
const CROPS_WORTH_AN_INDEX: usize = 12;
/// An ellipse picked by index costs about this many that are read in order and culled.
const COST_OF_A_PICK: usize = 6;
/// Picked ellipses are copied this many at a time, so that their cache misses overlap.
const GATHER: usize = 64;
/// A thread's share of a pass over a slice.
const CHUNK: usize = 1 << 13;

/// Checks a whole scene, and names the first ellipse that is invalid.
pub(crate) fn validate(ellipses: &[Ellipse]) -> Result<(), Error> {
    validate_from(ellipses, 0)
}

fn validate_from(ellipses: &[Ellipse], first: usize) -> Result<(), Error> {
    check_count(ellipses)?;
    let chunks = ellipses[first..].par_chunks(CHUNK).enumerate();
    let first_fault = chunks.find_map_first(|(number, chunk)| {
        chunk.iter().zip(first + number * CHUNK..).find_map(|(ellipse, index)| {
            ellipse.validate().err().map(|cause| Error::Ellipse { index, cause, call: None })
        })
    });
    first_fault.map_or(Ok(()), Err)
}

fn check_count(ellipses: &[Ellipse]) -> Result<(), Error> {
    if ellipses.len() > Ellipse::MAX_COUNT {
        return Err(Error::TooManyEllipses(ellipses.len()));
    }
    Ok(())
}

#[derive(Clone)]
pub(crate) struct Source<'a> {
    ellipses: &'a [Ellipse],
    index: Option<Cow<'a, Index>>,
    /// The indices of the only ellipses to draw, if that is not all.
    members: Option<&'a [u32]>,
    pub restyling: Restyling<'a>,
    is_checked: bool,
    /// Whether it is drawn on several crops, so that most ellipses may miss each.
    is_cropped: bool,
}

impl<'a> Source<'a> {
    /// Leaves it to the planners to check the ellipses.
    pub fn new(ellipses: &'a [Ellipse]) -> Result<Self, Error> {
        check_count(ellipses).map(|()| Self { is_checked: false, ..Self::valid(ellipses, None) })
    }

    pub fn checked(ellipses: &'a [Ellipse]) -> Result<Self, Error> {
        validate(ellipses).map(|()| Self::valid(ellipses, None))
    }

    pub(super) fn valid(ellipses: &'a [Ellipse], index: Option<&'a Index>) -> Self {
        let (index, restyling) = (index.map(Cow::Borrowed), Restyling::default());
        Self { ellipses, index, members: None, restyling, is_checked: true, is_cropped: false }
    }

    /// Keeps only the ellipses at these `indices`, which rise. They must have been checked.
    pub fn among(&self, indices: &'a [u32]) -> Self {
        // Indices that are all there are need not be looked up.
        let members = Some(indices).filter(|_| indices.len() < self.ellipses.len());
        Self { members, restyling: self.restyling, ..Self::valid(self.ellipses, None) }
    }

    /// Prepares the ellipses to be drawn on `count` crops of a canvas.
    pub fn for_crops(&self, count: usize) -> Result<Source<'_>, Error> {
        let is_checked = self.is_checked || count > 1;
        if is_checked != self.is_checked {
            validate(self.ellipses)?;
        }
        let is_worth_index = count >= CROPS_WORTH_AN_INDEX && self.members.is_none();
        let index = match &self.index {
            Some(index) => Some(Cow::Borrowed(&**index)),
            None if is_worth_index => Some(Cow::Owned(Index::new(self.ellipses)?)),
            None => None,
        };
        Ok(Source { index, is_checked, is_cropped: count > 1, ..*self })
    }

    /// How many ellipses are to be drawn.
    pub fn len(&self) -> usize {
        self.members.map_or(self.ellipses.len(), <[u32]>::len)
    }

    /// How many ellipses the scene has, members or not.
    pub fn scene_len(&self) -> usize {
        self.ellipses.len()
    }

    /// The indices of all that are to be drawn.
    pub fn indices(&self) -> Vec<u32> {
        self.members.map_or_else(|| (0..self.ellipses.len() as u32).collect(), <[u32]>::to_vec)
    }

    /// The ellipse at `index`, in the style that it is drawn in.
    #[inline]
    pub fn ellipse(&self, index: u32) -> Ellipse {
        self.restyling.apply(self.ellipses[index as usize], index as usize)
    }

    /// The ellipse at `index`, with the label that it is drawn with.
    #[inline]
    pub fn labelled(&self, index: u32) -> Ellipse {
        let ellipse = self.ellipse(index);
        ellipse.with_label(ellipse.label().unwrap_or(index + 1))
    }

    /// The indices, in order, of the ellipses whose squares come near enough to light `window`.
    pub fn near(&self, window: &Area) -> Vec<u32> {
        let found = self.index.as_ref().and_then(|index| index.near(window, self.len() / 4));
        match found.as_deref().or(self.members) {
            Some(candidates) => index::sift_among(self.ellipses, candidates, window),
            None => index::sift(self.ellipses, window),
        }
    }

    /// All ellipses that may light `canvas`, and perhaps others.
    pub fn select(&self, canvas: &Canvas) -> Selection<'a> {
        let (window, limit) = (canvas.window(), self.ellipses.len() / COST_OF_A_PICK);
        let picks = self.index.as_ref().and_then(|index| index.near(&window, limit));
        let picks = picks.or_else(|| self.is_cropped.then(|| self.near(&window)));
        let picks = picks.map(Cow::Owned).or(self.members.map(Cow::Borrowed));
        let Self { ellipses: scene, restyling, is_checked, .. } = *self;
        Selection { scene, picks, restyling, lens: canvas.lens(), is_checked }
    }
}

pub(crate) struct Selection<'a> {
    scene: &'a [Ellipse],
    /// Indices into `scene`, unless all of it is selected.
    picks: Option<Cow<'a, [u32]>>,
    lens: Option<Lens>,
    restyling: Restyling<'a>,
    is_checked: bool,
}

impl Selection<'_> {
    pub fn len(&self) -> usize {
        self.picks.as_ref().map_or(self.scene.len(), |picks| picks.len())
    }

    /// The ellipse at `position` as it is to be drawn, and its index in the scene.
    pub fn get(&self, position: usize) -> (Ellipse, usize) {
        let mut ellipse = [Ellipse::circle(0.0, 0.0, 0.0)];
        self.gather(position, &mut ellipse);
        (ellipse[0], self.index(position))
    }

    #[inline(always)]
    fn index(&self, position: usize) -> usize {
        self.picks.as_ref().map_or(position, |picks| picks[position] as usize)
    }

    /// Fills `copies` with the ellipses from position `first` on, as they are to be drawn.
    fn gather(&self, first: usize, copies: &mut [Ellipse]) {
        for (copy, position) in copies.iter_mut().zip(first..) {
            *copy = self.scene[self.index(position)];
        }
        if !self.restyling.is_none() {
            for (copy, position) in copies.iter_mut().zip(first..) {
                *copy = self.restyling.apply(*copy, self.index(position));
            }
        }
        if let Some(lens) = &self.lens {
            for copy in copies.iter_mut().filter(|copy| copy.is_valid()) {
                *copy = lens.apply(copy);
            }
        }
    }

    /// Calls `take` with each ellipse in `range` of the selection and its index in the
    /// scene, for as long as they are valid and it returns true. Returns whether they all were
    /// and it always did.
    #[inline(always)]
    pub fn all(&self, range: Range<usize>, mut take: impl FnMut(&Ellipse, usize) -> bool) -> bool {
        let is_in_place = self.picks.is_none() && self.restyling.is_none() && self.lens.is_none();
        let mut copies = [Ellipse::circle(0.0, 0.0, 0.0); GATHER];
        for start in range.clone().step_by(GATHER) {
            let part = start..range.end.min(start + GATHER);
            let ellipses = if is_in_place {
                &self.scene[part]
            } else {
                self.gather(start, &mut copies[..part.len()]);
                &copies[..part.len()]
            };
            for (ellipse, position) in ellipses.iter().zip(start..) {
                if !(ellipse.is_valid() && take(ellipse, self.index(position))) {
                    return false;
                }
            }
        }
        true
    }

    /// Checks the ellipses from `position` on, unless that has been done. Those before it
    /// must be known to be valid.
    pub fn check_from(&mut self, position: usize) -> Result<(), Error> {
        if !self.is_checked {
            validate_from(self.scene, position)?;
            self.is_checked = true;
        }
        Ok(())
    }
}
