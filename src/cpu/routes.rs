//! The ways in which the CPU reaches a pixel, and the test that takes each of them.
//!
//! A new route gets a name here and a row in the table of `docs/architecture.md`. The test then
//! fails until a case of the conformance suite takes it.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Route {
    Outlines,
    ClassicArcs,
    Crowds,
    RunsInCrowds,
    Wholes,
    Parts,
    Hiding,
    Stamps,
    TwoEdgedRows,
    AnyRows,
    DoublePrecision,
    /// The last one.
    Mask,
}

impl Route {
    /// Tells the test that this route is being taken. Outside a test it does nothing.
    #[inline(always)]
    pub fn note(self) {
        #[cfg(all(test, feature = "conformance"))]
        tests::TAKEN.set(tests::TAKEN.get() | 1 << self as u32);
        let _ = self;
    }
}

#[cfg(all(test, feature = "conformance"))]
mod tests {
    use std::cell::Cell;

    use fearless_simd::Level;

    use super::Route;
    use crate::conformance::{Case, suite};
    use crate::cpu::{Cpu, mask};
    use crate::scene::{Canvas, Mode, Source};
    use crate::{Ellipse, reference};

    thread_local! {
        /// A bit for each route.
        pub static TAKEN: Cell<u32> = const { Cell::new(0) };
    }

    /// Every instruction set that this machine can run.
    fn levels() -> Vec<Level> {
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        let lesser =
            [Level::new().as_sse4_2().map(Level::Sse4_2), Level::new().as_avx2().map(Level::Avx2)];
        #[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
        let lesser = [None];
        [Level::baseline(), Level::new()].into_iter().chain(lesser.into_iter().flatten()).collect()
    }

    /// Compares each level with the reference, and returns the routes that all of them took.
    fn compare(case: &Case, ellipses: &[Ellipse], canvas: &Canvas) -> u32 {
        let (source, (mut expected, canvas)) =
            (Source::new(ellipses).unwrap(), case.lay_out(canvas).unwrap());
        let below = expected.pixels.clone();
        reference::draw(&source, &canvas, &mut expected.pixels).unwrap();
        let at_level = |level: Level| {
            let what = format!("{} at {level:?} on {canvas:?}", case.name());
            let mut pixels = below.clone();
            TAKEN.set(0);
            Cpu { level, ..Cpu::new() }.draw(&source, &canvas, &mut pixels).unwrap();
            assert!(pixels == expected.pixels, "{what}");
            if canvas.mode() == Mode::Count && canvas.clear_value().is_some() {
                let mut bytes = vec![0; pixels.len()];
                mask::draw(level, &source.select(&canvas), &canvas, &mut bytes, 7);
                assert!(
                    pixels.iter().map(|&count| 7 * u8::from(count > 0)).eq(bytes),
                    "mask of {what}"
                );
            }
            TAKEN.get()
        };
        levels().into_iter().map(at_level).fold(u32::MAX, |all, taken| all & taken)
    }

    /// The routes that `work` returns, with all drawing on its own thread.
    fn assert_takes(routes: u32, work: impl FnOnce() -> u32 + Send) {
        let taken = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap().install(work);
        assert_eq!(format!("{taken:b}"), format!("{routes:b}"), "a bit for each route");
    }

    #[test]
    fn the_conformance_suite_takes_every_route_at_every_simd_level() {
        let in_its_own_mode = |case: &Case| compare(case, case.ellipses(), case.canvas());
        let all = (2 << Route::Mask as u32) - 1;
        assert_takes(all, || suite().iter().map(in_its_own_mode).fold(0, |all, more| all | more));
    }

    #[test]
    fn every_route_is_exact_in_each_mode_that_it_serves() {
        use Route::*;
        let opaque = [Outlines, ClassicArcs, Crowds, RunsInCrowds, Wholes, Parts, Hiding];
        let sampled = [Stamps, TwoEdgedRows, AnyRows, DoublePrecision, Hiding];
        let cases = suite();
        for (mode, is_antialiased, routes) in [
            (Mode::Color, false, &opaque[..]),
            (Mode::Label, false, &opaque),
            (Mode::Count, false, &[Wholes, Parts, Mask]),
            (Mode::Color, true, &sampled),
            (Mode::Coverage, false, &sampled[..4]),
        ] {
            // A corner of each case is enough, and the reference is quick on it.
            let in_a_corner = |case: &Case| {
                let canvas = case.canvas().resized(128, 96).unwrap();
                let is_near = |ellipse: &&Ellipse| ellipse.radii().0 < 1e3;
                let ellipses: Vec<_> = case.ellipses().iter().filter(is_near).copied().collect();
                let depth = if canvas.origin() == (-16, -16) { 1200 } else { ellipses.len() };
                let canvas = canvas.with_mode(mode).with_antialiasing(is_antialiased);
                compare(case, &ellipses[..depth.min(ellipses.len())], &canvas)
            };
            let expected = routes.iter().fold(0, |all, &route| all | 1 << route as u32);
            assert_takes(expected, || {
                cases.iter().map(in_a_corner).fold(0, |all, more| all | more)
            });
        }
    }
}
