//! The world coordinates in a FITS header, and how they follow a picture onto a canvas.

use super::cards::{Cards, keyword};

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

impl Cards {
    /// Adds the world coordinates of `picture`, for an image whose first pixel is at `origin` in it.
    pub fn extend_with_world(&mut self, picture: &Self, origin: (i64, i64)) {
        let mut world =
            Self(picture.0.iter().filter(|card| is_of_the_plane(keyword(card))).cloned().collect());
        if world.0.is_empty() {
            return;
        }
        for (axis, by) in [(1, origin.0), (2, origin.1)].into_iter().filter(|&(_, by)| by != 0) {
            let has =
                |stem: &str, system: &str| picture.text(&format!("{stem}{axis}{system}")).is_some();
            let systems = std::iter::once(String::new()).chain(('A'..='Z').map(String::from));
            let systems = systems.filter(|system| has("CRPIX", system) || has("CTYPE", system));
            let mut moves: Vec<_> =
                systems.map(|system| (format!("CRPIX{axis}{system}"), -by as f64)).collect();
            moves.push((format!("LTV{axis}"), -by as f64));
            moves.extend(has("CNPIX", "").then(|| (format!("CNPIX{axis}"), by as f64)));
            for (key, distance) in moves {
                // One that is absent is zero.
                let moved = picture.number(&key).unwrap_or_default() + distance;
                world.0.retain(|card| keyword(card) != key);
                world.push(&key, format!("{moved:?}").to_uppercase());
            }
        }
        self.0.append(&mut world.0);
    }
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
