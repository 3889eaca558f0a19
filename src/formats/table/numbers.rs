//! Numbers with a decimal point or a decimal comma.
//!
//! `1,234` is a little over one in some countries and over a thousand in others. Such a
//! cell is read as the former, and the rest of the file must then bear that out.

use crate::formats::error::ReadError;
use crate::formats::options::DecimalMark;
use crate::message::{Setting, message, shortened};

/// What a file has shown of one mark.
#[derive(Default)]
struct Evidence {
    is_seen: bool,
    /// Whether some cell used it where no thousands separator could stand.
    is_decimal: bool,
    /// The first cell that could be read either way.
    doubt: Option<ReadError>,
}

pub struct Numbers {
    given_mark: Option<DecimalMark>,
    point: Evidence,
    comma: Evidence,
}

impl Numbers {
    pub fn new(given_mark: Option<DecimalMark>) -> Self {
        Self { given_mark, point: Evidence::default(), comma: Evidence::default() }
    }

    /// A short cut for a [`short_decimal`] that tells nothing new about the table's decimal mark.
    #[inline(always)]
    pub fn parse_usual(&self, cell: &[u8]) -> Option<f64> {
        let (value, decimals) = short_decimal(cell)?;
        let may_be_thousands = decimals == Some(3) && value.abs() < 1000.0;
        let is_news = decimals.is_some() && (!self.point.is_decimal || may_be_thousands);
        let is_settled = self.point.doubt.is_some() || !is_news;
        (is_settled && self.given_mark != Some(DecimalMark::Comma)).then_some(value)
    }

    /// Parses any cell. `locate` adds its place to an error.
    #[inline(always)]
    pub fn parse(
        &mut self,
        cell: &str,
        locate: &impl Fn(ReadError) -> ReadError,
    ) -> Result<f64, ReadError> {
        let plain = if self.given_mark == Some(DecimalMark::Comma) {
            None
        } else {
            fast_float2::parse(cell).ok()
        };
        let value: Option<f64> = match plain {
            Some(value) => {
                if self.point.doubt.is_none() {
                    self.point.observe(cell, '.', locate);
                }
                Some(value)
            }
            None => self.parse_unusual(cell, locate),
        };
        value
            .filter(|number| number.is_finite())
            .ok_or_else(|| locate(no_number(cell, value.is_some())))
    }

    #[cold]
    fn parse_unusual(
        &mut self,
        cell: &str,
        locate: &impl Fn(ReadError) -> ReadError,
    ) -> Option<f64> {
        let cell = cell.replace('\u{2212}', "-");
        let has_both = cell.contains('.') && cell.contains(',');
        let is_comma = self
            .given_mark
            .map_or(cell.rfind(',') > cell.rfind('.'), |given| given == DecimalMark::Comma);
        let (mark, separator) = if is_comma { (',', '.') } else { ('.', ',') };
        let (whole, fraction) = cell.split_once(mark).unwrap_or((&cell, ""));
        let separators = [separator, ' ', '\u{a0}', '\u{202f}', '\'', '’'];
        if fraction.contains(separators)
            || whole.contains(separators) && !is_grouped(whole, &separators)
        {
            return None;
        }
        let value = fast_float2::parse(cell.replace(separators, "").replace(',', ".")).ok()?;
        let evidence = if is_comma { &mut self.comma } else { &mut self.point };
        evidence.observe(&cell, mark, locate);
        evidence.is_decimal |= has_both;
        Some(value)
    }

    /// Adds what a later part of the file has shown.
    pub fn append(&mut self, later: &mut Self) {
        for (own, later) in
            [(&mut self.point, &mut later.point), (&mut self.comma, &mut later.comma)]
        {
            own.is_seen |= later.is_seen;
            own.is_decimal |= later.is_decimal;
            own.doubt = own.doubt.take().or(later.doubt.take());
        }
    }

    pub fn saw_decimal_comma(&self) -> bool {
        self.comma.is_seen
    }

    /// Fails if a cell may have been misread. Semicolons between cells vouch for decimal commas.
    pub fn require_no_doubt(&mut self, has_semicolons: bool) -> Result<(), ReadError> {
        let is_comma_sure = !self.point.is_seen && (self.comma.is_decimal || has_semicolons);
        let comma_doubt = self.comma.doubt.take().filter(|_| !is_comma_sure);
        let point_doubt = self.point.doubt.take().filter(|_| self.comma.is_seen);
        comma_doubt.or(point_doubt).filter(|_| self.given_mark.is_none()).map_or(Ok(()), Err)
    }
}

#[cold]
fn no_number(cell: &str, is_parsed: bool) -> ReadError {
    let kind = if is_parsed { "a finite number" } else { "a number" };
    ReadError::new(format!("\"{}\" is not {kind}", shortened(cell)))
}

/// The commonest cell: a sign, digits and at most one point. With at most 15 digits, both they
/// and the power of ten are exact, so their quotient is rounded correctly. With it comes the number of
/// digits after any point.
#[inline(always)]
fn short_decimal(cell: &[u8]) -> Option<(f64, Option<usize>)> {
    const POWERS: [f64; 16] =
        [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];
    let (sign, text) = cell.strip_prefix(b"-").map_or((1.0, cell), |rest| (-1.0, rest));
    if !(1..POWERS.len()).contains(&text.len()) || text == b"." {
        return None;
    }
    let (mut digits, mut decimals) = (0, None);
    for (index, &byte) in text.iter().enumerate() {
        match byte {
            b'0'..=b'9' => digits = 10 * digits + i64::from(byte - b'0'),
            b'.' if decimals.is_none() => decimals = Some(text.len() - 1 - index),
            _ => return None,
        }
    }
    Some((sign * digits as f64 / POWERS[decimals.unwrap_or(0)], decimals))
}

impl Evidence {
    #[inline(always)]
    fn observe(&mut self, cell: &str, mark: char, locate: &impl Fn(ReadError) -> ReadError) {
        let is_three_from_end = cell.len() > 4 && cell.as_bytes()[cell.len() - 4] == mark as u8;
        if is_three_from_end && is_grouped(cell, &[mark]) {
            self.is_seen = true;
            self.doubt.get_or_insert_with(|| {
                locate(ReadError::new(message![
                    "\"{cell}\" is ambiguous, as its \"{mark}\" may mark decimals or thousands; say which with ",
                    Setting::Decimal.named("point"), " or ", Setting::Decimal.named("comma")
                ]))
            });
        } else if !self.is_decimal && cell.contains(mark) {
            (self.is_seen, self.is_decimal) = (true, true);
        }
    }
}

/// Whether `text` is a whole number in groups of three digits.
pub fn is_grouped(text: &str, separators: &[char]) -> bool {
    let is_digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    let mut groups = text.trim_start_matches(['-', '+']).split(separators);
    groups.next().is_some_and(|first| {
        (1..=3).contains(&first.len()) && !first.starts_with('0') && is_digits(first)
    }) && groups.all(|group| group.len() == 3 && is_digits(group))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn short_decimals_are_read_as_the_standard_library_reads_them() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..200_000 {
            let cell: String = (0..rng.usize(..16))
                .map(|_| char::from(b"0123456789.-"[rng.usize(..12)]))
                .collect();
            let expected = cell.parse().ok().map(f64::to_bits);
            assert_eq!(
                short_decimal(cell.as_bytes()).map(|parsed| parsed.0.to_bits()),
                expected,
                "{cell}"
            );
        }
    }

    #[test]
    fn the_short_cut_passes_over_no_evidence() {
        let mut rng = fastrand::Rng::with_seed(1);
        let known = |Numbers { point, .. }: &Numbers| {
            (point.is_seen, point.is_decimal, point.doubt.is_some())
        };
        let mut taken = 0;
        for _ in 0..20_000 {
            let mut numbers = Numbers::new([None, Some(DecimalMark::Comma)][rng.usize(..2)]);
            for _ in 0..4 {
                let cell = format!("{:.*}", rng.usize(..5), (rng.f64() - 0.5) * 4000.0);
                let (before, usual) = (known(&numbers), numbers.parse_usual(cell.as_bytes()));
                let value = numbers.parse(&cell, &|error| error).ok();
                assert!(usual.is_none() || (usual, before) == (value, known(&numbers)), "{cell}");
                taken += usize::from(usual.is_some());
            }
        }
        assert!(taken > 20_000, "only {taken} took it");
    }
}
