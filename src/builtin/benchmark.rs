//! The seeded scenes that `bench` and the peer comparison time.

use fastrand::Rng;

use crate::{Color, Ellipse, Mode, Paint};

pub const SIZE: (u32, u32) = (1920, 1080);
/// In a mixed scene, one ellipse in so many is of another kind.
pub const ODD_ONE: usize = 1500;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scene {
    Specks,
    Rings,
    Blobs,
    Haze,
    Tilted,
    /// Small outlines that seldom meet, so that no work can be skipped as hidden.
    Sparse,
    Motes,
    /// A label image, as microscopists make them.
    Cells,
    /// Specks, of which one in [`ODD_ONE`] has a fractional centre.
    Mixed,
    /// As many rotated outlines as a real-time window has.
    Swarm,
    /// As many classic outlines, all white, as a table without colours gives.
    Chalk,
}

impl Scene {
    pub const ALL: [(&str, Self); 11] = [
        ("specks", Self::Specks),
        ("rings", Self::Rings),
        ("blobs", Self::Blobs),
        ("haze", Self::Haze),
        ("tilted", Self::Tilted),
        ("motes", Self::Motes),
        ("cells", Self::Cells),
        ("sparse", Self::Sparse),
        ("swarm", Self::Swarm),
        ("chalk", Self::Chalk),
        ("mixed", Self::Mixed),
    ];

    pub fn count(self) -> usize {
        match self {
            Self::Specks | Self::Motes | Self::Mixed => 1_000_000,
            Self::Tilted | Self::Cells => 100_000,
            Self::Rings | Self::Blobs | Self::Haze => 10_000,
            Self::Swarm | Self::Chalk => 5000,
            Self::Sparse => 1000,
        }
    }

    pub fn size(self) -> (u32, u32) {
        if self == Self::Cells { (6000, 6000) } else { SIZE }
    }

    pub fn mode(self) -> Mode {
        if self == Self::Cells { Mode::Label } else { Mode::Color }
    }

    /// Whether its numbers are fractional and its angles random; otherwise all are whole.
    pub fn is_rotated(self) -> bool {
        matches!(self, Self::Tilted | Self::Swarm | Self::Motes | Self::Cells)
    }

    /// Centres are uniform on the canvas, each radius is uniform in its range, and colours are random
    /// except in chalk.
    pub fn ellipses(self, count: usize, size: (u32, u32)) -> Vec<Ellipse> {
        self.ellipses_from(&mut Rng::with_seed(self as u64), count, size)
    }

    /// Such ellipses from any generator.
    pub fn ellipses_from(
        self,
        rng: &mut Rng,
        count: usize,
        (width, height): (u32, u32),
    ) -> Vec<Ellipse> {
        let (least, most, paint, alpha) = match self {
            Self::Specks | Self::Mixed => (1.0, 8.0, Paint::Outline, 255),
            Self::Rings => (8.0, 256.0, Paint::Outline, 255),
            Self::Blobs => (8.0, 128.0, Paint::Fill, 255),
            Self::Haze => (8.0, 128.0, Paint::Fill, 32),
            Self::Tilted | Self::Sparse | Self::Swarm | Self::Chalk => {
                (2.0, 32.0, Paint::Outline, 255)
            }
            Self::Motes => (0.5, 4.0, Paint::Fill, 64),
            Self::Cells => (4.0, 10.0, Paint::Interior, 255),
        };
        let next = |index| {
            let mut within = |from: f64, to: f64| {
                if self.is_rotated() {
                    from + rng.f64() * (to - from)
                } else {
                    rng.u32(from as u32..=to as u32).into()
                }
            };
            let (x, y) = (within(0.0, f64::from(width - 1)), within(0.0, f64::from(height - 1)));
            let rx = within(least, most);
            let ry = if self == Self::Cells { within(rx / 2.0, rx) } else { within(least, most) };
            let degrees = if self.is_rotated() { within(0.0, 180.0) } else { 0.0 };
            let color = Color::rgba(rng.u8(..), rng.u8(..), rng.u8(..), alpha);
            let color = if self == Self::Chalk { Color::WHITE } else { color };
            let x = if self == Self::Mixed && index % ODD_ONE == 0 { x + 0.25 } else { x };
            Ellipse::new(x, y, rx, ry).with_angle(degrees).with_paint(paint).with_color(color)
        };
        (0..count).map(next).collect()
    }
}
