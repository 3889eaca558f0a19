//! `--color-by`: a colour map for numbers, and distinct colours for classes.

use std::collections::HashMap;

use crate::message::shortened;
use crate::scene::{Color, Ellipse};

/// Classes past this many are left out of the legend.
const LISTED_CLASSES: usize = 10;
const MISSING: (u8, u8, u8) = (128, 128, 128);

/// A row's value, whose text is held as a `T`.
#[derive(Clone, Copy, Debug)]
pub(super) enum Key<T> {
    Missing,
    Number(f64),
    Text(T),
}

impl<T> Key<T> {
    #[inline]
    pub fn map<U>(self, convert: impl FnOnce(T) -> U) -> Key<U> {
        match self {
            Self::Missing => Key::Missing,
            Self::Number(value) => Key::Number(value),
            Self::Text(text) => Key::Text(convert(text)),
        }
    }
}

/// The column that coloured a table, and each ellipse's value in it.
#[derive(Clone, Debug, Default)]
#[cfg_attr(
    not(feature = "viewer"),
    expect(dead_code, reason = "only the viewer tells a row's value")
)]
pub(crate) struct ColorValues {
    pub(super) column: String,
    pub(super) keys: Vec<Key<u32>>,
    pub(super) texts: Vec<String>,
}

impl ColorValues {
    /// As in "speed 2.5", for the ellipse at `index`. `None` if no column coloured the table.
    #[cfg(feature = "viewer")]
    pub fn describe(&self, index: usize) -> Option<String> {
        let value = match *self.keys.get(index)? {
            Key::Missing => "missing".to_owned(),
            Key::Number(number) => number.to_string(),
            Key::Text(text) => shortened(&self.texts[text as usize]),
        };
        Some(format!("{} {value}", self.column))
    }
}

/// Colours each ellipse by its key, and returns a legend to follow the summary.
pub(super) fn paint(
    ellipses: &mut [Ellipse],
    keys: &[Key<u32>],
    texts: &[String],
    alpha: u8,
) -> String {
    let mut paint_each = |color_of: &mut dyn FnMut(Key<u32>) -> Option<(u8, u8, u8)>| {
        for (ellipse, &key) in ellipses.iter_mut().zip(keys) {
            let (red, green, blue) = color_of(key).unwrap_or(MISSING);
            *ellipse = ellipse.with_color(Color::rgba(red, green, blue, alpha));
        }
    };
    let number = |key: Key<u32>| if let Key::Number(value) = key { Some(value) } else { None };
    if !keys.iter().any(|key| matches!(key, Key::Text(_))) {
        let numbers = || keys.iter().copied().filter_map(number);
        let (least, most) =
            (numbers().fold(f64::MAX, f64::min), numbers().fold(f64::MIN, f64::max));
        // Halved, so that the widest range does not overflow.
        let share = |value: f64| {
            if least < most {
                (value / 2.0 - least / 2.0) / (most / 2.0 - least / 2.0)
            } else {
                1.0
            }
        };
        paint_each(&mut |key| {
            Some(colorous::VIRIDIS.eval_continuous(share(number(key)?)).into_tuple())
        });
        return if least > most {
            ", all grey for want of a value".to_owned()
        } else {
            format!(", coloured from purple at {least} to yellow at {most}")
        };
    }
    let (mut classes, mut legend) = (HashMap::new(), Vec::new());
    paint_each(&mut |key| {
        let identity = match key {
            Key::Missing => return None,
            Key::Number(value) => (true, value.to_bits()),
            Key::Text(text) => (false, text.into()),
        };
        let count = classes.len();
        Some(*classes.entry(identity).or_insert_with(|| {
            let (red, green, blue) = distinct(count);
            if count < LISTED_CLASSES {
                let name = number(key).map_or_else(
                    || shortened(&texts[identity.1 as usize]),
                    |number| number.to_string(),
                );
                legend.push(format!("{name} #{red:02x}{green:02x}{blue:02x}"));
            }
            (red, green, blue)
        }))
    });
    format!(
        ", coloured {}{}",
        legend.join(", "),
        if classes.len() > LISTED_CLASSES { ", …" } else { "" }
    )
}

/// Tableau's ten, and then hues that step by the golden angle.
fn distinct(class: usize) -> (u8, u8, u8) {
    colorous::TABLEAU10.get(class).copied().map_or_else(
        || {
            colorous::SINEBOW
                .eval_continuous((class as f64 * 0.618_033_988_749_895).fract())
                .into_tuple()
        },
        colorous::Color::into_tuple,
    )
}
