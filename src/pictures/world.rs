//! The world coordinates in a FITS header, and how they follow a picture onto a canvas.

use super::cards::{Cards, keyword};
use crate::scene::Canvas;

/// The keywords of world coordinates, without their numbers and the letter of an alternative
/// system: the standard's, then those of its drafts, the Sun, SIP, IRAF and the plates of the
/// Digitized Sky Survey.
const WORLD: &str = "CTYPE CUNIT CRVAL CRPIX CDELT CROTA CD PC PV PS CNAME WCSNAME LONPOLE LATPOLE \
    RADESYS EQUINOX RESTFRQ RESTWAV SPECSYS SSYSOBS VELOSYS OBSGEO- TIMESYS TIMEUNIT DATEREF MJDREF \
    DATE-OBS MJD-OBS DATE-AVG MJD-AVG LONGSTRN RADECSYS EPOCH RESTFREQ VELREF LONGPOLE PROJP \
    DSUN_OBS HGLN_OBS HGLT_OBS CRLN_OBS CRLT_OBS RSUN_REF A B AP BP LTV LTM WAT AMDX AMDY PPO CNPIX \
    PLTRAH PLTRAM PLTRAS PLTDECSN PLTDECD PLTDECM PLTDECS PLTSCALE XPIXELSZ YPIXELSZ";
/// How many of them are numbered by axis.
const BY_AXIS: usize = 11;

/// A picture's world coordinates, and its place in the scene.
#[derive(Clone, Debug, Default)]
pub(super) struct World {
    cards: Cards,
    /// The scene coordinates of the picture's first pixel.
    origin: (i64, i64),
}

impl World {
    pub fn new(header: &Cards, origin: (i64, i64)) -> Self {
        let cards = header.0.iter().filter(|card| is_of_the_plane(keyword(card)));
        Self { cards: Cards(cards.cloned().collect()), origin }
    }

    /// The cards that fit the pixels of `canvas`. `None` if we cannot derive them: for a canvas that
    /// is mirrored, and for a plate solution on one that is zoomed.
    pub fn on(&self, canvas: &Canvas) -> Option<Cards> {
        let (scale, is_mirrored) =
            canvas.lens().map_or((1.0, false), |lens| (lens.scale, lens.is_y_up));
        let mut cards = self.cards.clone();
        let is_positional = |card: &String| {
            ["CTYPE", "CRPIX", "LT", "PLTRAH"].iter().any(|stem| card.starts_with(stem))
        };
        if cards.0.is_empty() || (is_mirrored && !cards.0.iter().any(is_positional)) {
            return Some(cards);
        }
        if is_mirrored || (scale != 1.0 && self.has("PLTRAH")) {
            return None;
        }
        if scale != 1.0 {
            self.rescale(&mut cards, scale);
        }
        let origins =
            [(1, self.origin.0, canvas.origin().0), (2, self.origin.1, canvas.origin().1)];
        for (axis, of_picture, of_canvas) in origins {
            // FITS counts pixels from 1. The picture's pixel p is the canvas's pixel p scale + shift.
            let shift = (i128::from(of_picture) - i128::from(of_canvas)) as f64
                + (of_picture as f64 - 0.5) * (scale - 1.0);
            if shift == 0.0 && scale == 1.0 {
                continue;
            }
            let references = self.systems(axis).map(|system| format!("CRPIX{axis}{system}"));
            for key in references.chain([format!("LTV{axis}")]) {
                cards.set(&key, self.cards.number(&key).unwrap_or(0.0) * scale + shift);
            }
            let plate_corner = format!("CNPIX{axis}");
            if let Some(corner) = self.cards.number(&plate_corner) {
                cards.set(&plate_corner, corner - shift);
            }
        }
        Some(cards)
    }

    /// Changes every length in `cards` for pixels that are `scale` times smaller.
    fn rescale(&self, cards: &mut Cards, scale: f64) {
        for key in self.cards.0.iter().map(|card| keyword(card)) {
            if let (Some(value), Some(power)) = (self.cards.number(key), power_of_scale(key)) {
                cards.set(key, value * scale.powi(power));
            }
        }
        // A pixel's size is 1 where the header does not state it.
        for axis in [1, 2] {
            for system in self.systems(axis) {
                let step = format!("CDELT{axis}{system}");
                let has_matrix =
                    (1..=2).any(|other| self.has(&format!("CD{axis}_{other}{system}")));
                if !(has_matrix || self.has(&step) || self.has("CD001001")) {
                    cards.set(&step, scale.recip());
                }
            }
            let diagonal = format!("LTM{axis}_{axis}");
            if !self.has(&diagonal) {
                cards.set(&diagonal, scale);
            }
        }
    }

    /// The letters of the coordinate systems that have this axis. That of the main one is empty.
    fn systems(&self, axis: u32) -> impl Iterator<Item = String> {
        let letters = std::iter::once(String::new()).chain(('A'..='Z').map(String::from));
        letters.filter(move |system| {
            self.has(&format!("CRPIX{axis}{system}")) || self.has(&format!("CTYPE{axis}{system}"))
        })
    }

    fn has(&self, key: &str) -> bool {
        self.cards.text(key).is_some()
    }
}

/// The power of the zoom by which the value of `key` is multiplied, if it is a length or a ratio of lengths.
fn power_of_scale(key: &str) -> Option<i32> {
    if key.starts_with("CD") {
        return Some(-1);
    } else if key.starts_with("LTM") {
        return Some(1);
    }
    // A distortion's coefficient, such as A_2_1, turns a product of offsets into an offset.
    let (stem, powers) = key.split_once('_')?;
    let (of_x, of_y) = powers.split_once('_')?;
    let degree = of_x.parse::<i32>().ok()? + of_y.parse::<i32>().ok()?;
    ["A", "B", "AP", "BP"].contains(&stem).then_some(1 - degree)
}

/// Whether `key` is one of world coordinates, and of no axis past the second.
fn is_of_the_plane(key: &str) -> bool {
    WORLD.split(' ').enumerate().any(|(place, stem)| {
        let Some(rest) = key.strip_prefix(stem) else { return false };
        let numbers = rest.strip_suffix(|letter: char| letter.is_ascii_uppercase()).unwrap_or(rest);
        if place < BY_AXIS {
            // PV and PS number an axis and then a parameter; the others only axes.
            let axes = if stem.starts_with('P') && stem != "PC" { 1 } else { 2 };
            let is_number = |part: &str| part.parse::<u32>().is_ok();
            let is_old_matrix = ["001001", "001002", "002001", "002002"].contains(&numbers);
            is_old_matrix
                || numbers.split('_').all(is_number)
                    && numbers.split('_').take(axes).all(|axis| ["1", "2"].contains(&axis))
        } else {
            let is_numbered =
                |text: &str| text.bytes().all(|byte| byte.is_ascii_digit() || byte == b'_');
            if stem.len() <= 2 {
                rest == "_ORDER" || rest.len() > 3 && is_numbered(rest)
            } else {
                is_numbered(numbers)
            }
        }
    })
}
