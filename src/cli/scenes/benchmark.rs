//! The seeded scenes that `bench` and the peer comparison time.

use ellipsograph::{Color, Ellipse, Paint};
use fastrand::Rng;

pub const SIZE: (u32, u32) = (1920, 1080);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scene {
    Specks,
    Rings,
    Blobs,
    Haze,
    Tilted,
    /// Small outlines that seldom meet, so that no work can be skipped as hidden.
    Sparse,
}

impl Scene {
    pub const ALL: [(&str, Self); 6] = [
        ("specks", Self::Specks),
        ("rings", Self::Rings),
        ("blobs", Self::Blobs),
        ("haze", Self::Haze),
        ("tilted", Self::Tilted),
        ("sparse", Self::Sparse),
    ];

    pub fn count(self) -> usize {
        match self {
            Self::Specks => 1_000_000,
            Self::Tilted => 100_000,
            Self::Rings | Self::Blobs | Self::Haze => 10_000,
            Self::Sparse => 1000,
        }
    }

    /// Centres are uniform on the canvas, each radius is uniform in its range, and colours are random.
    pub fn ellipses(self, count: usize, (width, height): (u32, u32)) -> Vec<Ellipse> {
        let (least, most, paint, alpha) = match self {
            Self::Specks => (1, 8, Paint::Outline, 255),
            Self::Rings => (8, 256, Paint::Outline, 255),
            Self::Blobs => (8, 128, Paint::Fill, 255),
            Self::Haze => (8, 128, Paint::Fill, 32),
            Self::Tilted | Self::Sparse => (2, 32, Paint::Outline, 255),
        };
        let mut rng = Rng::with_seed(self as u64);
        let next = |_| {
            let ranges = [(0, width - 1), (0, height - 1), (least, most), (least, most)];
            let ellipse = if self == Self::Tilted {
                let [x, y, rx, ry] =
                    ranges.map(|(from, to)| f64::from(from) + rng.f64() * f64::from(to - from));
                Ellipse::new(x, y, rx, ry).with_angle(rng.f64() * 180.0)
            } else {
                let [x, y, rx, ry] = ranges.map(|(from, to)| rng.u32(from..=to).into());
                Ellipse::new(x, y, rx, ry)
            };
            ellipse.with_paint(paint).with_color(Color::rgba(
                rng.u8(..),
                rng.u8(..),
                rng.u8(..),
                alpha,
            ))
        };
        (0..count).map(next).collect()
    }
}
