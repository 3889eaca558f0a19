//! Checks of the shaders that need no GPU.

pub mod checks;

use self::checks::{assert_translates, host_layout, layout, validated};
use super::kernels::{Kernel, Runs, WORKGROUP};
use super::load::{Load, PIECE_BYTES, Route, Traits};
use super::planner::Batch;
use super::records::{Curve, Outline};
use super::schedule::{self, Schedule, Uniforms};
use crate::gpu::layout::{self, TILE};
use crate::scene::Canvas;

const ARCS: Kernel = Kernel::CutOutlines { is_small: false, is_counting: false };

fn all_kernels() -> Vec<Kernel> {
    let mut kernels = vec![
        Kernel::Resolve,
        Kernel::BinBands,
        Kernel::OrderPieces,
        Kernel::Hide,
        Kernel::ClaimRuns,
    ];
    for one in [false, true] {
        let samples = Runs::Samples { has_solid_tiles: one, is_mirrored: one };
        let runs = |has_opaque, has_translucent| Runs::Pixels {
            has_rings: one,
            has_opaque,
            has_translucent,
        };
        kernels.extend([
            Kernel::PlaceBuckets { is_small: one },
            Kernel::BinTiles { is_sampled: one },
            Kernel::SumTiles(runs(false, true)),
            Kernel::SumTiles(samples),
            Kernel::CombineTiles(samples),
            Kernel::CombineTiles(runs(true, true)),
        ]);
        for other in [false, true] {
            kernels.extend([
                Kernel::CutOutlines { is_small: one, is_counting: other },
                Kernel::WalkOutlines { is_small: one, is_crowd: other },
                Kernel::Walk { is_sampled: one, is_wide: other, is_mirrored: false },
                Kernel::CombineTiles(runs(other, !other)),
                Kernel::Store { is_color: one, has_claims: other },
            ]);
        }
    }
    kernels.push(Kernel::Walk { is_sampled: true, is_wide: false, is_mirrored: true });
    kernels
}

#[test]
fn every_shader_translates_to_every_language() {
    for kernel in all_kernels() {
        assert_translates(&kernel.source(), &kernel.constants());
    }
}

#[test]
fn workgroups_have_the_size_that_dispatches_assume() {
    for kernel in all_kernels() {
        let size = validated(&kernel.source()).0.entry_points[0].workgroup_size;
        let expected = match kernel {
            Kernel::CombineTiles { .. } | Kernel::SumTiles { .. } => [TILE, 2, 1],
            Kernel::Resolve | Kernel::Store { .. } => [16, 4, 1],
            _ => [WORKGROUP, 1, 1],
        };
        assert_eq!((size, size.iter().product()), (expected, WORKGROUP), "{kernel:?}");
    }
}

#[test]
fn host_structs_match_the_shaders() {
    let (outlines, curves) = (ARCS.source(), Kernel::Hide.source());
    assert_eq!(
        layout(&curves, "Batch"),
        host_layout!(Uniforms: corner, size, stride, blank, is_blank, records, pieces, slices,
            band_bits, band_words, strip_bits, strip_words, claim_width, record_words)
    );
    assert_eq!(layout(&outlines, "Outline"), host_layout!(Outline: centre, radii, switches, ink));
    assert_eq!(
        layout(&curves, "Curve"),
        host_layout!(Curve: centre, reach, sxx, syy, sxy, tip, shear, stretch, rows, flags, ink)
    );
    assert_eq!(layout(&curves, "Piece").0 as u64, PIECE_BYTES);
    assert_eq!(layout(&outlines, "Arc").0 as u64, PIECE_BYTES);
}

#[test]
fn host_constants_match_the_shaders() {
    for (kernel, name, value) in [
        (Kernel::Hide, "FILLED", Curve::FILLED),
        (Kernel::Hide, "INTERIOR", Curve::INTERIOR),
        (Kernel::Hide, "HAS_INNER", Curve::HAS_INNER),
        (Kernel::Hide, "BLOCK", Curve::BLOCK),
        (Kernel::Hide, "HIDES", Curve::HIDES),
        (Kernel::Hide, "WIDE", Curve::WIDE),
        (Kernel::Hide, "TILE", TILE),
        (Kernel::Hide, "FIRST_FLOOR", schedule::FIRST_FLOOR),
        (ARCS, "ARC_STEPS", Outline::ARC_STEPS),
    ] {
        let (module, _) = validated(&kernel.source());
        let (_, constant) =
            module.constants.iter().find(|(_, it)| it.name.as_deref() == Some(name)).unwrap();
        let literals = [naga::Literal::U32(value), naga::Literal::I32(value as i32)];
        let found = &module.global_expressions[constant.init];
        assert!(literals.map(naga::Expression::Literal).contains(found), "{name} is {found:?}");
    }
}

#[test]
fn the_fullest_batch_fits_every_buffer_and_dispatch() {
    for buffer_bytes in (14..32).flat_map(|bits| [1 << bits, 3 << (bits - 1)]) {
        let side = layout::side_within(buffer_bytes);
        let region = Canvas::new(side, side).unwrap();
        let hairlines = Traits::SMALL | Traits::LARGE | Traits::OPAQUE;
        for (route, traits) in
            [(Route::Outlines, hairlines), (Route::Curves, hairlines), (Route::Curves, Traits::ALL)]
        {
            let load = Load { traits, ..Load::limit(route, &region, buffer_bytes) };
            let batch = Batch { route, load, parts: Vec::new(), is_first: true, is_last: true };
            let schedule = Schedule::new(&batch, &region, [0, 0]);
            assert!(
                schedule.sizes.iter().all(|&size| size <= buffer_bytes),
                "{:?}",
                schedule.sizes
            );
            assert!(
                schedule
                    .dispatches
                    .iter()
                    .flat_map(|(_, groups)| groups)
                    .all(|&count| count <= 65_535)
            );
        }
    }
}
