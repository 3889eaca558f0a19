//! Writing ellipses as a plain table or as DS9's regions, for the readers here to take back.
//!
//! Only numbers, colours and the names of paints are written, so no cell can pass for a formula.

use std::io::{self, Write};

use super::catalog::Given;
use crate::message::{Tally, Warning, WarningKind, message};
use crate::scene::{Ellipse, Paint};

/// A column that says what `--arcs` does, since `start` and `end` alone may be anything.
pub(super) const ARCS_MARK: &str = "ellipsograph_arcs";
/// The first word of the tags that carry what DS9 has no property for.
pub(super) const OWN_TAG: &str = "ellipsograph";
/// astropy refuses a radius of 0, and this one is drawn as that.
const LEAST_RADIUS: f64 = 1e-6;

/// Each ellipse with its number from 1, and which of its style is to be written.
fn rows<'a>(
    ellipses: &'a [Ellipse],
    given: &'a [Given],
) -> impl Iterator<Item = (u32, &'a Ellipse, Given)> {
    let all = std::iter::repeat(Given { color: true, paint: true, width: true });
    (1..)
        .zip(ellipses)
        .zip(given.iter().copied().chain(all))
        .map(|((row, ellipse), given)| (row, ellipse, given))
}

/// Writes CSV with all that the ellipses have, and every digit of it.
///
/// `given` says which of each one's style to write, as [`Catalog::given`](super::Catalog::given)
/// does. If it is empty, all is written. `sink` should be buffered.
///
/// ```
/// use ellipsograph::{Ellipse, formats};
///
/// let (arcs, mut text) = ([Ellipse::circle(20.0, 10.5, 8.0).with_arc(0.0, 90.0).with_label(1)], Vec::new());
/// formats::write_table(&mut text, &arcs, &[])?;
/// assert_eq!(formats::read(&text[..], &formats::Options::default())?.ellipses, arcs);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// `sink` fails.
pub fn write_table(mut sink: impl Write, ellipses: &[Ellipse], given: &[Given]) -> io::Result<()> {
    let any = |has: fn(Given) -> bool| rows(ellipses, given).any(|(.., given)| has(given));
    let styles = [any(|given| given.color), any(|given| given.paint), any(|given| given.width)];
    let has_arcs = ellipses.iter().any(|ellipse| ellipse.arc().is_some());
    let names = ["color", "paint", "width", "start", "end", ARCS_MARK];
    let names = names.iter().zip(styles.into_iter().chain([has_arcs; 3])).filter(|entry| entry.1);
    writeln!(
        sink,
        "x,y,rx,ry,angle,label{}",
        names.flat_map(|(name, _)| [",", name]).collect::<String>()
    )?;
    for (row, ellipse, given) in rows(ellipses, given) {
        let ((x, y), (rx, ry)) = (ellipse.center(), ellipse.radii());
        write!(sink, "{x},{y},{rx},{ry},{},{}", ellipse.angle(), ellipse.label().unwrap_or(row))?;
        let color = u32::from_be_bytes(ellipse.color().to_rgba());
        let cells: [(bool, &dyn std::fmt::Display); 3] = [
            (given.color, &format_args!("#{color:08x}")),
            (given.paint, &ellipse.paint()),
            (given.width, &ellipse.width()),
        ];
        for ((is_given, cell), _) in cells.into_iter().zip(styles).filter(|entry| entry.1) {
            if is_given { write!(sink, ",{cell}") } else { write!(sink, ",") }?;
        }
        match ellipse.arc() {
            Some((start, end)) => writeln!(sink, ",{start},{end},1"),
            None => writeln!(sink, "{}", if has_arcs { ",,,1" } else { "" }),
        }?;
    }
    Ok(())
}

/// Writes a DS9 region file in image coordinates, and returns warnings about what it cannot hold.
/// Labels and paints go into tags. `given` is as for [`write_table`].
///
/// # Errors
/// `sink` fails.
pub fn write_regions(
    mut sink: impl Write,
    ellipses: &[Ellipse],
    given: &[Given],
) -> io::Result<Vec<Warning>> {
    writeln!(sink, "# Region file format: DS9 version 4.1\nimage")?;
    let [mut translucent, mut interiors, mut arcs, mut empty] =
        std::array::from_fn(|_| Tally::default());
    for (row, ellipse, given) in rows(ellipses, given) {
        let ((x, y), (rx, ry), angle) = (ellipse.center(), ellipse.radii(), ellipse.angle());
        let (x, y, rx, ry) = (x + 1.0, y + 1.0, rx.max(LEAST_RADIUS), ry.max(LEAST_RADIUS));
        match ellipse.arc() {
            _ if ellipse.is_nothing() => {
                empty.add(row);
                continue;
            }
            Some(ends) if !ellipse.is_whole() => {
                arcs.add(row);
                let [start, end] = <[f64; 2]>::from(ends).map(|t| direction(rx, ry, t));
                write!(sink, "epanda({x},{y},{start},{end},1,0,0,{rx},{ry},1,{angle})")
            }
            _ => write!(sink, "ellipse({x},{y},{rx},{ry},{angle})"),
        }?;
        let ([red, green, blue, alpha], paint) = (ellipse.color().to_rgba(), ellipse.paint());
        let label = ellipse.label().unwrap_or(row);
        let properties = [
            given.color.then(|| format!("color=#{red:02x}{green:02x}{blue:02x}")),
            given.width.then(|| format!("width={}", ellipse.width())),
            (given.paint && paint != Paint::Outline).then(|| "fill=1".to_owned()),
            given.paint.then(|| format!("tag={{{OWN_TAG} paint {paint}}}")),
            (label as usize != row as usize - empty.count)
                .then(|| format!("tag={{{OWN_TAG} label {label}}}")),
        ];
        let properties = properties.into_iter().flatten().collect::<Vec<_>>().join(" ");
        writeln!(sink, "{}{properties}", if properties.is_empty() { "" } else { " # " })?;
        if given.color && alpha < u8::MAX {
            translucent.add(row);
        }
        if given.paint && paint == Paint::Interior {
            interiors.add(row);
        }
    }
    let losses = [
        (translucent, "DS9 has no alpha, so it shows opaque colours for"),
        (interiors, "DS9 has no interior paint, so it shows a fill for"),
        (
            arcs,
            "DS9 has no arcs, so it shows the outline of a sector (epanda), which astropy passes over, for",
        ),
        (empty, "DS9 has no arc that ends where it starts, so nothing was written for"),
    ];
    let warning = |(rows, loss): (Tally, &str)| {
        Warning::new(WarningKind::LeftOut, message!["{loss} ", rows.of("ellipse")])
    };
    Ok(losses.into_iter().filter(|(rows, _)| rows.count > 0).map(warning).collect())
}

/// The direction from the centre, from 0 to 360 degrees, of the point at `t` degrees.
fn direction(rx: f64, ry: f64, t: f64) -> f64 {
    let (sin, cos) = libm::sincos(t.to_radians());
    let degrees =
        if rx == ry || t % 90.0 == 0.0 { t } else { libm::atan2(ry * sin, rx * cos).to_degrees() };
    degrees.rem_euclid(360.0)
}
