//! What a format gives for a file that is its own, and for one that is not.

use super::catalog::Catalog;
use super::error::ReadError;
use super::lines::Block;

/// Reads one text file in one format.
pub(super) trait Parser {
    /// Takes every block of the file in turn, the header's too.
    fn parse(
        self: Box<Self>,
        blocks: &mut dyn Iterator<Item = Result<Block, ReadError>>,
    ) -> Result<Catalog, ReadError>;
}

/// Why a format declined a file.
pub(super) struct Mismatch {
    /// How much of the format it saw. If all decline, the closest explains why.
    pub closeness: usize,
    pub error: ReadError,
}

impl Mismatch {
    /// The file is in this format, but cannot be read.
    pub fn certain(error: ReadError) -> Self {
        Self { closeness: usize::MAX, error }
    }

    pub fn is_certain(&self) -> bool {
        self.closeness == usize::MAX
    }

    /// The first of `attempts` that succeeds or is certain, or else the closest.
    pub fn first_match<T>(attempts: impl Iterator<Item = Result<T, Self>>) -> Result<T, ReadError> {
        let mut closest: Option<Self> = None;
        for attempt in attempts {
            match attempt {
                Ok(found) => return Ok(found),
                Err(mismatch) if mismatch.is_certain() => return Err(mismatch.error),
                Err(mismatch)
                    if closest
                        .as_ref()
                        .is_none_or(|earlier| earlier.closeness < mismatch.closeness) =>
                {
                    closest = Some(mismatch);
                }
                Err(_) => {}
            }
        }
        Err(closest.map_or_else(|| ReadError::new("this is no table"), |mismatch| mismatch.error))
    }
}
