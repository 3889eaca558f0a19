//! Choosing whether a batch's pixels pass through buffers, or go straight to the texture.

use super::load::Traits;
use super::planner::Batch;
use crate::scene::Canvas;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Route {
    /// Pixels are put together in buffers, and then every pixel of the crop is stored.
    Buffered,
    /// The crop is cleared, and the walks store what they light. All shapes have one ink, so their
    /// order does not matter.
    Direct,
    /// As `Direct`, after a first walk that claims the pixels.
    DirectAfterClaims,
}

impl Route {
    pub fn of(batch: &Batch<'_>, crop: &Canvas) -> Self {
        let load = &batch.load;
        // Another batch could not blend into what this one has stored.
        let is_alone = batch.is_first && batch.is_last;
        let is_combined = load.traits.has(Traits::OPAQUE | Traits::TRANSLUCENT);
        let only_plots = load.cells == 0 || !(is_combined || crop.is_sampled());
        if !(is_alone && only_plots) {
            return Self::Buffered;
        }
        // A direct route spares a pass over the crop. Its second walk moves as many bytes once about a third
        // of the crop is claimed. With one ink there is no second walk. But once the shapes would cover the
        // crop twice, the spared pass is too small a part of the frame to repay comparing all inks.
        let claimed_fours = u64::from(load.claimed_fours);
        let crop_fours = crop.pixel_count() / 4;
        if claimed_fours <= 2 * crop_fours && batch.has_one_ink() {
            Self::Direct
        } else if claimed_fours <= crop_fours / 3 {
            Self::DirectAfterClaims
        } else {
            Self::Buffered
        }
    }
}

/// What clears a crop for a direct route.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Clearing {
    /// Many GPUs then only mark the texture as clear, and write no pixel.
    RenderPass,
    Shader,
}

#[cfg(all(test, feature = "conformance"))]
mod tests {
    use super::*;
    use crate::builtin::benchmark::Scene;
    use crate::gpu::planner::Planner;
    use crate::scene::{Color, Ellipse, Source};

    /// The route of each batch, on a device with downlevel limits.
    fn routes(ellipses: &[Ellipse], canvas: &Canvas) -> Vec<Route> {
        let limits = wgpu::Limits::downlevel_defaults();
        let (source, mut routes) = (Source::new(ellipses).unwrap(), Vec::new());
        for (_, crop) in canvas.crops(limits.max_texture_dimension_2d, 4032) {
            let note = |batch: &Batch<'_>| {
                routes.push(Route::of(batch, &crop));
                Ok(())
            };
            let buffer_bytes = limits.max_storage_buffer_binding_size;
            Planner::default().plan(source.select(&crop), &crop, buffer_bytes, note).unwrap();
        }
        routes
    }

    #[test]
    fn the_conformance_cases_take_the_routes_that_they_are_for() {
        let suite = crate::conformance::suite();
        for (name, expected) in [
            ("few outlines that overlap", &[Route::DirectAfterClaims][..]),
            ("few outlines and arcs", &[Route::DirectAfterClaims]),
            ("few outlines and arcs, as labels", &[Route::DirectAfterClaims]),
            ("few outlines and arcs of one colour", &[Route::Direct]),
            ("few outlines over kept pixels", &[Route::DirectAfterClaims]),
            ("few outlines across crops", &[Route::DirectAfterClaims; 5]),
            ("few outlines across crops, as labels", &[Route::DirectAfterClaims; 5]),
            ("few outlines after other batches", &[Route::Buffered; 2]),
            ("an empty canvas", &[Route::Direct]),
            ("overlapping small outlines", &[Route::Buffered]),
            ("rotated outlines", &[Route::Buffered]),
        ] {
            let case = suite.iter().find(|case| case.name() == name).unwrap();
            assert_eq!(routes(case.ellipses(), case.canvas()), expected, "{name}");
        }
    }

    #[test]
    fn one_other_ink_in_the_last_chunk_needs_claims() {
        let canvas = Canvas::new(1920, 1080).unwrap();
        let mut chalk = Scene::Chalk.ellipses(1500, (1920, 1080));
        assert_eq!(routes(&chalk, &canvas), [Route::Direct]);
        chalk.push(Ellipse::circle(9.5, 9.0, 5.0).with_color(Color::rgb(255, 255, 254)));
        assert_eq!(routes(&chalk, &canvas), [Route::DirectAfterClaims]);
    }
}
