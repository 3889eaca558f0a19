//! A slice or a prepared scene, for functions that take either.

use super::{Ellipse, Scene, Source};
use crate::error::Error;

/// Ellipses to draw or to pick from. A reference to a slice, an array, a `Vec` or a [`Scene`] converts to it.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Ellipses<'a> {
    /// Every one is looked at.
    Slice(&'a [Ellipse]),
    /// Only those in sight are looked at.
    Scene(&'a Scene),
}

/// Tells whether ellipses have changed, without a copy of them.
#[cfg(feature = "gpu")]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fingerprint {
    /// Two slices that differ share a hash once in 2^64 times.
    Hash(u64),
    Scene(u64),
}

impl<'a> Ellipses<'a> {
    pub(crate) fn source(self) -> Result<Source<'a>, Error> {
        match self {
            Self::Slice(ellipses) => Source::new(ellipses),
            Self::Scene(scene) => Ok(scene.source()),
        }
    }

    #[cfg(feature = "window")]
    pub(crate) fn as_slice(self) -> &'a [Ellipse] {
        match self {
            Self::Slice(ellipses) => ellipses,
            Self::Scene(scene) => scene.ellipses(),
        }
    }

    #[cfg(feature = "gpu")]
    pub(crate) fn fingerprint(self) -> Fingerprint {
        use std::hash::{BuildHasher, Hasher};

        use rayon::prelude::*;

        let hash_of = |(number, chunk): (usize, &[Ellipse])| {
            let mut hasher = foldhash::quality::FixedState::with_seed(number as u64).build_hasher();
            chunk.iter().flat_map(Ellipse::words).for_each(|word| hasher.write_u64(word));
            hasher.finish()
        };
        match self {
            Self::Slice(ellipses) => Fingerprint::Hash(
                ellipses
                    .par_chunks(1 << 14)
                    .enumerate()
                    .map(hash_of)
                    .reduce(|| 0, u64::wrapping_add),
            ),
            Self::Scene(scene) => Fingerprint::Scene(scene.identity()),
        }
    }
}

impl<'a, T: AsRef<[Ellipse]> + ?Sized> From<&'a T> for Ellipses<'a> {
    fn from(ellipses: &'a T) -> Self {
        Self::Slice(ellipses.as_ref())
    }
}

impl<'a> From<&'a Scene> for Ellipses<'a> {
    fn from(scene: &'a Scene) -> Self {
        Self::Scene(scene)
    }
}
