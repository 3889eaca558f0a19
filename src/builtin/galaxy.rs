//! A spiral galaxy made of nothing but ellipses.
//!
//! Its arms are a density wave: each orbit is an ellipse turned a little further than
//! the one inside it, and where they crowd together the stars do too.

use std::f64::consts::TAU;

use crate::{Color, Ellipse, Paint};
use fastrand::Rng;
use rayon::prelude::*;

pub const SIZE: (u32, u32) = (1280, 720);

const HALOS: usize = 36;
const ORBITS: usize = 150;
#[cfg(feature = "viewer")]
const COMETS: usize = 18;
/// A comet's tail is this many arcs, each shorter than the last.
#[cfg(feature = "viewer")]
const TAIL: usize = 8;
/// An orbit's short axis over its long one.
const ROUNDNESS: f64 = 0.79;
/// Radians that the outermost orbit is turned from the innermost.
const WINDING: f64 = 7.4;
/// The disc is seen at a slant, which flattens it by this much, and leans by this angle.
const FLATTENING: f64 = 0.56;
const LEAN: f64 = -0.3;

/// From the core to the rim.
const PALETTE: [[f64; 3]; 5] = [
    [255.0, 240.0, 200.0],
    [255.0, 170.0, 90.0],
    [240.0, 90.0, 150.0],
    [110.0, 120.0, 255.0],
    [60.0, 210.0, 255.0],
];

/// The picture that `render` draws without an input.
#[cfg(all(feature = "cli", not(target_family = "wasm")))]
pub fn still(size: (u32, u32)) -> Vec<Ellipse> {
    let mut ellipses = Vec::new();
    frame(size, 20_000, 0.0, &mut ellipses);
    ellipses
}

/// The radius of the outermost orbit, which no ellipse exceeds.
fn radius((width, height): (u32, u32)) -> f64 {
    (0.53 * f64::from(width)).min(0.9 * f64::from(height))
}

/// Replaces `ellipses` with `count` of them, as they are after `seconds`.
pub fn frame(size: (u32, u32), count: usize, seconds: f64, ellipses: &mut Vec<Ellipse>) {
    let disc = Disc::new(size, seconds);
    let (halos, orbits) = (HALOS.min(count / 4), ORBITS.min(count / 2));
    // Many stars must each be smaller and fainter, or the arms would burn out.
    let star_scale = (20_000.0 / count as f64).powf(0.33).min(1.3);
    (0..count)
        .into_par_iter()
        .map(|index| match index.checked_sub(halos) {
            None => disc.halo(1.0 - index as f64 / halos as f64),
            Some(orbit) if orbit < orbits => disc.orbit((orbit + 1) as f64 / orbits as f64),
            Some(_) => disc.star(
                &mut Rng::with_seed((index as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15)),
                star_scale,
            ),
        })
        .collect_into_vec(ellipses);
}

/// Turns the last few stars of a [`frame`] into comets, whose tails are arcs of their orbits.
#[cfg(feature = "viewer")]
pub fn add_comets(size: (u32, u32), seconds: f64, ellipses: &mut [Ellipse]) {
    let (disc, comets) = (Disc::new(size, seconds), COMETS.min(ellipses.len() / (4 * TAIL)));
    for (comet, tail) in ellipses.rchunks_mut(TAIL).take(comets).enumerate() {
        let distance = 0.2 + 0.8 * (comet + 1) as f64 / comets as f64;
        let head = (137.5 * comet as f64 + 14.0 * seconds / distance) % 360.0;
        for (layer, arc) in tail.iter_mut().enumerate() {
            let share = (layer + 1) as f64 / TAIL as f64;
            *arc = disc
                .orbit(distance)
                .with_arc(head - 40.0 * share * share, head)
                .with_width(2)
                .with_color(tint(distance, 1.0 - share, 70.0));
        }
    }
}

struct Disc {
    x: f64,
    y: f64,
    radius: f64,
    seconds: f64,
}

/// The colour at `distance` from the core, from 0 to 1, mixed with `white` from 0 to 1.
fn tint(distance: f64, white: f64, alpha: f64) -> Color {
    let position = distance.clamp(0.0, 0.999) * (PALETTE.len() - 1) as f64;
    let (from, to) = (PALETTE[position as usize], PALETTE[position as usize + 1]);
    let [red, green, blue] = [0, 1, 2].map(|channel| {
        let value = from[channel] + (to[channel] - from[channel]) * position.fract();
        (value + (255.0 - value) * white) as u8
    });
    Color::rgba(red, green, blue, alpha as u8)
}

impl Disc {
    fn new((width, height): (u32, u32), seconds: f64) -> Self {
        let (x, y) = (f64::from(width) / 2.0, f64::from(height) / 2.0);
        Self { x, y, radius: radius((width, height)), seconds }
    }

    /// The two half axes, as seen, of the orbit at `distance` from the core.
    fn axes(&self, distance: f64) -> [[f64; 2]; 2] {
        let (sin, cos) = libm::sincos(WINDING * distance - 0.06 * self.seconds);
        let (lean_sin, lean_cos) = (LEAN.sin(), LEAN.cos());
        [[cos, sin], [-sin * ROUNDNESS, cos * ROUNDNESS]].map(|[x, y]| {
            let (x, y) = (x * distance * self.radius, y * distance * self.radius * FLATTENING);
            [x * lean_cos - y * lean_sin, x * lean_sin + y * lean_cos]
        })
    }

    fn halo(&self, share: f64) -> Ellipse {
        let distance = 0.6 * share * share;
        Ellipse::new(self.x, self.y, distance * self.radius, distance * self.radius * FLATTENING)
            .with_angle(LEAN.to_degrees())
            .with_paint(Paint::Fill)
            .with_color(tint(1.3 * distance, 0.0, 4.0 + 50.0 * (1.0 - share).powi(2)))
    }

    fn orbit(&self, distance: f64) -> Ellipse {
        // Seen at a slant it is still an ellipse, whose axes are this matrix's eigenvectors.
        let [[ux, uy], [vx, vy]] = self.axes(distance);
        let (xx, yy, xy) = (ux * ux + vx * vx, uy * uy + vy * vy, ux * uy + vx * vy);
        let (mean, spread) = (xx.midpoint(yy), libm::hypot((xx - yy) / 2.0, xy));
        Ellipse::new(self.x, self.y, (mean + spread).sqrt(), (mean - spread).sqrt())
            .with_angle(libm::atan2(2.0 * xy, xx - yy).to_degrees() / 2.0)
            .with_color(tint(distance, 0.0, 96.0 - 44.0 * distance))
    }

    fn star(&self, rng: &mut Rng, scale: f64) -> Ellipse {
        let distance = 0.01 + rng.f64().powf(0.8) * (0.7 + 0.3 * rng.f64());
        let (sin, cos) = libm::sincos(rng.f64() * TAU + 0.12 * self.seconds / (0.15 + distance));
        // No star keeps quite to its orbit.
        let stray = 1.0 + 0.16 * (rng.f64() - rng.f64()) * rng.f64();
        let [[ux, uy], [vx, vy]] =
            self.axes(distance).map(|axis| axis.map(|component| component * stray));
        let size = (0.3 + 1.6 * rng.f64().powi(24)) * scale * self.radius / 660.0;
        // Each is drawn out along its orbit, as in a long exposure.
        Ellipse::new(
            self.x + ux * cos + vx * sin,
            self.y + uy * cos + vy * sin,
            size * (1.0 + 3.0 * rng.f64()),
            size * 0.8,
        )
        .with_angle(libm::atan2(vy * cos - uy * sin, vx * cos - ux * sin).to_degrees())
        .with_paint(if rng.u8(..8) == 0 { Paint::Outline } else { Paint::Fill })
        .with_color(tint(
            distance + 0.2 * (rng.f64() - 0.5),
            0.7 * rng.f64().powi(3),
            (50.0 + 205.0 * rng.f64().powi(2)) * scale.min(1.0),
        ))
    }
}
