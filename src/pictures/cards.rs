//! The header of a FITS file: cards of 80 characters, in blocks of 36.
//!
//! Cards are kept as they were written, so that a mask's sky coordinates lose no digit.

use std::io::{self, Read, Write};

use fitsio_pure::header::{Card, parse_card};

pub(super) const BLOCK: usize = 2880;
const CARD: usize = 80;
/// Far more than any header has.
const MAX_CARDS: usize = 1 << 18;

#[derive(Clone, Debug, Default)]
pub(super) struct Cards(pub Vec<String>);

pub(super) fn keyword(card: &str) -> &str {
    card[..8].trim_end()
}

impl Cards {
    /// Reads up to the end of the block that has `END`. Only cards with values are kept, each
    /// with the cards that continue it.
    pub fn read(file: &mut impl Read) -> io::Result<Self> {
        let (mut cards, mut block) = (Vec::<String>::new(), [0; BLOCK]);
        for _ in 0..MAX_CARDS / (BLOCK / CARD) {
            file.read_exact(&mut block)?;
            for card in block.chunks(CARD) {
                let printable =
                    |&byte: &u8| if byte.is_ascii_graphic() { char::from(byte) } else { ' ' };
                let card: String = card.iter().map(printable).collect();
                if keyword(&card) == "END" {
                    return Ok(Self(cards));
                }
                match cards.last_mut() {
                    Some(last) if keyword(&card) == "CONTINUE" && last.contains('&') => {
                        *last += &card;
                    }
                    _ => cards.extend(card[8..].starts_with('=').then_some(card)),
                }
            }
        }
        Err(io::Error::other("its header has no end"))
    }

    /// Real headers often have a card that breaks the rules, so those are passed over.
    pub fn parsed(&self) -> Vec<Card> {
        let parse = |card: &String| parse_card(card.as_bytes().first_chunk()?).ok();
        self.0.iter().filter_map(parse).collect()
    }

    /// A value without its quotes and its comment.
    pub fn text(&self, key: &str) -> Option<&str> {
        let value = self.0.iter().find(|card| keyword(card) == key)?[9..CARD].trim_start();
        value
            .strip_prefix('\'')
            .map_or(value.split('/').next(), |quoted| quoted.split('\'').next())
            .map(str::trim)
    }

    pub fn number(&self, key: &str) -> Option<f64> {
        self.text(key)?
            .replace(['D', 'd'], "E")
            .parse()
            .ok()
            .filter(|value: &f64| value.is_finite())
    }

    /// In the fixed format, which the mandatory keywords must have.
    pub fn push(&mut self, key: &str, value: impl std::fmt::Display) {
        self.0.push(format!("{:CARD$}", format!("{key:8}= {:>20}", value.to_string())));
    }

    /// Replaces any card of this `key` by one with a real `value`.
    pub fn set(&mut self, key: &str, value: f64) {
        self.0.retain(|card| keyword(card) != key);
        self.push(key, format!("{value:?}").to_uppercase());
    }

    pub fn write(&self, file: &mut impl Write) -> io::Result<()> {
        let mut bytes = (self.0.concat() + "END").into_bytes();
        bytes.resize(bytes.len().next_multiple_of(BLOCK), b' ');
        file.write_all(&bytes)
    }
}
