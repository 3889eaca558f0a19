//! The built-in cases.

use fastrand::Rng;

use super::case::Case;
use crate::builtin::benchmark::Scene;
use crate::{Canvas, Color, Ellipse, Error, Mode, Paint};

const SIZE: (u32, u32) = (1024, 768);
/// A pile of this many carries out of 16 bits.
const DEEP: usize = 66_000;

/// Seeded scenes that between them use every shader variant, every route of the CPU, and every paint
/// and mode. Later releases may add more.
pub fn suite() -> Vec<Case> {
    suite_from_seed(0)
}

/// The cases of [`suite`], whose seed is 0, with other ellipses.
#[expect(clippy::missing_panics_doc, reason = "its canvases are constants within the limits")]
pub fn suite_from_seed(seed: u64) -> Vec<Case> {
    let cases =
        cases(&mut Maker(Rng::with_seed(seed))).expect("the canvases are within the limits");
    cases.into_iter().map(|case| Case { seed: Some(seed), ..case }).collect()
}

fn cases(make: &mut Maker) -> Result<Vec<Case>, Error> {
    let colors = Canvas::new(SIZE.0, SIZE.1)?;
    let (labels, counts) = (colors.with_mode(Mode::Label), colors.with_mode(Mode::Count));
    let cropped = colors.with_origin(-77, 130).with_background(Color::rgba(20, 40, 90, 128));
    let wide = Canvas::new(20_000, 40)?.with_mode(Mode::Count);
    let (smooth, areas) = (cropped.with_antialiasing(true), colors.with_mode(Mode::Coverage));
    let spot = Canvas::new(48, 48)?.with_origin(-16, -16);
    let cases = [
        ("all whole radii to 22", grid(Ellipse::new), Canvas::new(1058, 1058)?),
        (
            "all boxes to 23x23",
            grid(|x, y, across, down| Ellipse::from_box(x, y, across + 1.0, down + 1.0)),
            Canvas::new(1058, 1058)?,
        ),
        ("overlapping small outlines", make.scene(Scene::Specks, 120_000), colors),
        ("overlapping large outlines", make.scene(Scene::Rings, 1000), labels),
        ("rotated outlines", make.scene(Scene::Tilted, 3000), labels),
        ("opaque fills", make.scene(Scene::Blobs, 1000), colors),
        ("translucent fills", make.scene(Scene::Haze, 1000), colors),
        ("every paint and angle, in colour", make.mixed(30_000, 14.0, SIZE), cropped),
        ("every paint and angle, as labels", make.mixed(30_000, 14.0, SIZE), labels),
        ("every paint and angle, as counts", make.mixed(30_000, 14.0, SIZE), counts),
        ("ellipses smaller than a pixel", make.mixed(30_000, 1.0, SIZE), counts),
        ("large ellipses", make.mixed(150, 900.0, SIZE), counts),
        ("radii up to the limit", make.giants(), counts),
        ("a pile on one spot", make.mixed(100_000, 5.0, (16, 16)), spot),
        ("a pile that counts past 16 bits", make.pile(DEEP), spot.with_mode(Mode::Count)),
        ("a pile that covers past 16 bits", make.pile(600), spot.with_mode(Mode::Coverage)),
        ("every paint and angle, anti-aliased", make.mixed(10_000, 14.0, SIZE), smooth),
        ("every paint and angle, as coverage", make.mixed(10_000, 14.0, SIZE), areas),
        ("coverage of ellipses smaller than a pixel", make.mixed(30_000, 1.0, SIZE), areas),
        ("opaque fills, anti-aliased", make.scene(Scene::Blobs, 500), smooth),
        ("upright outlines, anti-aliased", make.scene(Scene::Rings, 200), smooth),
        ("small outlines, anti-aliased", make.scene(Scene::Specks, 20_000), smooth),
        ("small outlines among other shapes", make.among_specks(SIZE), cropped),
        ("the same, anti-aliased", make.among_specks((300, 300)), smooth),
        ("coverage of small upright outlines", make.scene(Scene::Specks, 5000), areas),
        ("coverage of large ellipses", make.mixed(60, 900.0, SIZE), areas),
        ("coverage up to the greatest radius", make.giants(), areas),
        ("arcs of upright outlines", make.parts(Maker::classic_outlines), cropped),
        ("arcs and sectors, in colour", make.mixed_parts(10_000, 14.0), cropped),
        ("arcs and sectors, as counts", make.mixed_parts(10_000, 14.0), counts),
        ("arcs and sectors, anti-aliased", make.mixed_parts(3000, 14.0), smooth),
        ("coverage of large sectors", make.mixed_parts(20, 900.0), areas),
        ("arcs up to the greatest radius", make.parts(Maker::giants), counts),
        ("giant sectors, anti-aliased", make.parts(Maker::some_giants), smooth),
        ("a canvas wider than a texture", make.mixed(5000, 40.0, (20_000, 40)), wide),
        ("a crowd among other shapes, as labels", make.among_specks(SIZE), labels),
    ];
    let cases = cases.into_iter().map(|(name, ellipses, canvas)| Case::new(name, ellipses, canvas));
    let mut cases: Vec<_> = cases.chain([saturating(make, spot)]).collect();
    cases.extend(direct_cases(make, cropped, labels)?);
    Ok(cases)
}

/// Scenes of few opaque outlines, whose walks store straight in the texture, and one that must
/// not, as it takes several batches.
fn direct_cases(make: &mut Maker, colors: Canvas, labels: Canvas) -> Result<[Case; 9], Error> {
    let in_white = |ellipse: Ellipse| ellipse.with_color(Color::WHITE);
    let one_ink = make.few_with_arcs().into_iter().map(in_white).collect();
    let kept = Case::new("few outlines over kept pixels", make.few_with_arcs(), colors);
    let stripes = |strip: &Canvas, pixels: &mut [u32]| {
        for (pixel, index) in pixels.iter_mut().zip(0..) {
            *pixel = 0xff00_0000 | (index % 251);
        }
        strip.keeping_pixels()
    };
    // The last crop is narrower than the texture that the others leave, so no render pass can clear it.
    let wide = Canvas::new(9000, 70)?.with_background(Color::rgba(200, 7, 90, 77));
    let wide_labels = wide.with_mode(Mode::Label);
    // Some 540 outlines around this canvas fill a batch, which leaves few for the last.
    let square = Canvas::new(1400, 1400)?.with_mode(Mode::Label);
    let around = |index: u32| Ellipse::circle(700.25, 700.0, 700.0 + f64::from(index) / 2.0);
    let batches = (0..550).map(around).chain(make.few(300, SIZE)).collect();
    Ok([
        Case::new("few outlines that overlap", make.few(900, SIZE), colors),
        Case::new("few outlines and arcs", make.few_with_arcs(), colors),
        Case::new("few outlines and arcs, as labels", make.few_with_arcs(), labels),
        Case::new("few outlines and arcs of one colour", one_ink, colors),
        Case { backdrop: Some(Box::new(stripes)), ..kept },
        Case::new("few outlines across crops", make.few(400, (9000, 70)), wide),
        Case::new("few outlines across crops, as labels", make.few(400, (9000, 70)), wide_labels),
        Case::new("few outlines after other batches", batches, square),
        Case::new("an empty canvas", Vec::new(), colors),
    ])
}

/// It would take 16 million ellipses to fill a pixel's sum, so the sums start nearly full.
fn saturating(make: &mut Maker, spot: Canvas) -> Case {
    let ellipses = [make.pile(20), make.mixed(200, 20.0, (16, 16))].concat();
    let nearly_full = |strip: &Canvas, pixels: &mut [u32]| {
        for (pixel, index) in pixels.iter_mut().zip(0..) {
            *pixel = u32::MAX - index % 61 * 199;
        }
        strip.keeping_pixels()
    };
    let case = Case::new("coverage that saturates", ellipses, spot.with_mode(Mode::Coverage));
    Case { backdrop: Some(Box::new(nearly_full)), ..case }
}

/// 23 by 23 ellipses side by side, each made from its position and its indices.
fn grid(ellipse: fn(f64, f64, f64, f64) -> Ellipse) -> Vec<Ellipse> {
    let cell = |index: u32| {
        let (across, down) = (f64::from(index % 23), f64::from(index / 23));
        ellipse(46.0 * across + 22.0, 46.0 * down + 22.0, across, down)
    };
    (0..23 * 23).map(cell).collect()
}

/// Makes random scenes.
struct Maker(Rng);

impl Maker {
    fn scene(&mut self, scene: Scene, count: usize) -> Vec<Ellipse> {
        scene.ellipses_from(&mut self.0, count, SIZE)
    }

    fn styled(&mut self, ellipse: Ellipse) -> Ellipse {
        let rng = &mut self.0;
        let alpha = if rng.bool() { 255 } else { rng.u8(..) };
        let paints = [Paint::Outline, Paint::Outline, Paint::Fill, Paint::Interior];
        ellipse
            .with_paint(paints[rng.u8(..4) as usize])
            .with_width(if rng.bool() { 1 } else { rng.u32(2..8) })
            .with_color(Color::rgba(rng.u8(..), rng.u8(..), rng.u8(..), alpha))
    }

    /// Coarse grids and special angles make ties common, and a quarter of them are thin.
    fn mixed(&mut self, count: usize, radius: f64, (width, height): (u32, u32)) -> Vec<Ellipse> {
        let next = |_| {
            let rng = &mut self.0;
            let steps = [1.0, 2.0, 4.0, 256.0][rng.u8(..4) as usize];
            let short = if rng.u8(..4) == 0 { 1.0 } else { radius };
            let [x, y, rx, ry] = [width.into(), height.into(), radius, short]
                .map(|most| (rng.f64() * most * steps).round() / steps);
            let angles = [0.0, f64::from(rng.u8(..12)) * 15.0, rng.f64() * 360.0];
            let angle = angles[rng.u8(..3) as usize];
            self.styled(Ellipse::new(x, y, rx, ry).with_angle(angle))
        };
        (0..count).map(next).collect()
    }

    /// Two piles side by side: one of whole discs, and one of sectors that share a pixel.
    fn pile(&mut self, depth: usize) -> Vec<Ellipse> {
        let pair = |_| {
            let disc = Ellipse::circle(0.0, 0.0, 2.5 + self.0.f64()).with_paint(Paint::Interior);
            [disc, disc.with_center(12.0, 0.0).with_arc(0.0, 90.0 + 200.0 * self.0.f64())]
        };
        (0..depth).flat_map(pair).collect()
    }

    /// Small classic outlines, with an ellipse of any kind after every twentieth.
    fn among_specks(&mut self, size: (u32, u32)) -> Vec<Ellipse> {
        let count = (size.0 * size.1 / 400) as usize;
        let specks = Scene::Specks.ellipses_from(&mut self.0, 20 * count, size);
        let pairs = specks.chunks(20).zip(self.mixed(count, 40.0, size));
        pairs.flat_map(|(specks, other)| [specks, &[other]].concat()).collect()
    }

    /// Parts of the ellipses of a scene. Many have an end on a tip, and some are slivers or all but
    /// whole.
    fn parts(&mut self, scene: impl FnOnce(&mut Self) -> Vec<Ellipse>) -> Vec<Ellipse> {
        let (ellipses, rng) = (scene(self), &mut self.0);
        let part = |ellipse: Ellipse| {
            let [start, end] = [(); 2].map(|()| {
                let special = f64::from(rng.i8(-8..8)) * 45.0;
                [0.0, special, special + 1e-3, rng.f64() * 360.0][rng.u8(..4) as usize]
            });
            ellipse.with_arc(start, end)
        };
        ellipses.into_iter().map(part).collect()
    }

    fn mixed_parts(&mut self, count: usize, radius: f64) -> Vec<Ellipse> {
        self.parts(|make| make.mixed(count, radius, SIZE))
    }

    /// Opaque shapes that can claim their pixels: classic outlines, rotated ones and small fills, in
    /// turns, and a few large outlines.
    fn few(&mut self, count: usize, size: (u32, u32)) -> Vec<Ellipse> {
        let next = |index: usize| {
            let kinds = [Scene::Sparse, Scene::Swarm, Scene::Motes];
            let kind = if index % 100 == 99 { Scene::Rings } else { kinds[index % 3] };
            let ellipse = kind.ellipses_from(&mut self.0, 1, size)[0];
            let [red, green, blue, _] = ellipse.color().to_rgba();
            ellipse.with_color(Color::rgb(red, green, blue))
        };
        (0..count).map(next).collect()
    }

    fn few_with_arcs(&mut self) -> Vec<Ellipse> {
        let outlines = |make: &mut Self| {
            [make.scene(Scene::Sparse, 200), make.scene(Scene::Swarm, 200)].concat()
        };
        [self.few(300, SIZE), self.parts(outlines)].concat()
    }

    /// Large ones, and then small ones.
    fn classic_outlines(&mut self) -> Vec<Ellipse> {
        [self.scene(Scene::Rings, 500), self.scene(Scene::Sparse, 3000)].concat()
    }

    /// Each passes through the canvas, some by a sharp tip.
    fn giants(&mut self) -> Vec<Ellipse> {
        let next = |index: i32| {
            let rng = &mut self.0;
            let rx = Ellipse::MAX_RADIUS / 2f64.powi(index % 8);
            let ry = if index % 3 == 0 { rng.f64() * 40.0 } else { rng.f64() * rx };
            let degrees = rng.f64() * 360.0;
            let (sin, cos) = libm::sincos(degrees.to_radians());
            let (x, y) = (rng.f64() * 1024.0 - rx * cos, rng.f64() * 768.0 - rx * sin);
            self.styled(Ellipse::new(x, y, rx, ry).with_angle(degrees))
        };
        (0..48).map(next).collect()
    }

    fn some_giants(&mut self) -> Vec<Ellipse> {
        self.giants().split_off(36)
    }
}
