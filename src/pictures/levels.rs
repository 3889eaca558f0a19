//! Which of a picture's values become black and white.

use std::fmt;

/// The share of samples that a stretch lets go black, and white.
const CLIPPED: f64 = 0.005;
/// A picture shows well as it is if those between take this share of its type's range.
const WELL_SPREAD: f64 = 0.25;

/// The values that become black and white. Those between are spread evenly.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Levels {
    low: f64,
    high: f64,
}

impl Levels {
    pub(super) const BYTES: Self = Self { low: 0.0, high: 255.0 };
    pub(super) const WORDS: Self = Self { low: 0.0, high: 65_535.0 };
    pub(super) const UNIT: Self = Self { low: 0.0, high: 1.0 };

    /// `None` unless they are finite and differ. A `high` below `low` gives the negative.
    pub fn new(low: f64, high: f64) -> Option<Self> {
        (high - low).is_normal().then_some(Self { low, high })
    }

    /// The value that becomes black.
    pub fn low(self) -> f64 {
        self.low
    }

    /// The value that becomes white.
    pub fn high(self) -> f64 {
        self.high
    }

    pub(super) fn reversed_if(self, is_reversed: bool) -> Self {
        if is_reversed { Self { low: self.high, high: self.low } } else { self }
    }

    pub(super) fn times(self, factor: f64) -> Self {
        Self { low: self.low * factor, high: self.high * factor }
    }

    /// NaN is black.
    #[inline]
    pub(super) fn byte(self, value: f64) -> u8 {
        (((value - self.low) * 255.0 / (self.high - self.low)) as f32).round() as u8
    }

    /// A stretch for `values`, unless the `usual` levels of their type show them well. It takes
    /// its percentiles from an evenly spread `sample` of them.
    pub(super) fn stretch(
        usual: Option<Self>,
        mut sample: Vec<f64>,
        values: impl Iterator<Item = f64>,
    ) -> Option<Self> {
        sample.retain(|value| value.is_finite());
        let (count, clipped) = (sample.len(), (sample.len() as f64 * CLIPPED) as usize);
        let mut ranked = |rank: usize| *sample.select_nth_unstable_by(rank, f64::total_cmp).1;
        let percentiles = (count > 0).then(|| (ranked(clipped), ranked(count - 1 - clipped)));
        // A few objects on an even ground are all within what would be clipped.
        let (low, high) = percentiles.filter(|(low, high)| low < high).unwrap_or_else(|| {
            let finite = values.filter(|value| value.is_finite());
            finite
                .fold((f64::MAX, f64::MIN), |(low, high), value| (low.min(value), high.max(value)))
        });
        let shows_well = |usual: Self| {
            low >= usual.low
                && high <= usual.high
                && (low >= high || high - low > WELL_SPREAD * usual.high)
        };
        Self::new(low, high).filter(|_| low < high && !usual.is_some_and(shows_well))
    }
}

/// As `--levels` takes them.
impl fmt::Display for Levels {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Most samples were singles, whose doubles have many idle digits.
        let short = |value: f64| {
            if f64::from(value as f32) == value {
                (value as f32).to_string()
            } else {
                value.to_string()
            }
        };
        write!(formatter, "{},{}", short(self.low), short(self.high))
    }
}
