//! Checks of the shaders that draw nothing.

pub mod checks;

use std::collections::HashSet;
use std::io::Write;

use self::checks::{assert_translates, host_layout, layout, validated};
use super::kernels::{Kernel, WORKGROUP};
use super::load::{Load, PIECE_BYTES, Route, Traits};
use super::planner::Batch;
use super::records::{Curve, Outline};
use super::resources::Resources;
use super::schedule::{self, Schedule, Uniforms};
use crate::gpu::layout::{self, TILE};
use crate::gpu::{self, faults};
use crate::scene::{Canvas, Mode};

const ARCS: Kernel = Kernel::CutOutlines { is_small: false, is_counting: false };

/// Every variant that any batch is scheduled with.
fn all_kernels() -> Vec<Kernel> {
    let plain = Canvas::new(64, 64).unwrap();
    let regions =
        [Mode::Color, Mode::Label, Mode::Count, Mode::Coverage].map(|mode| plain.with_mode(mode));
    let mut kernels = HashSet::new();
    for region in regions.into_iter().chain([plain.with_antialiasing(true)]) {
        for route in [Route::Outlines, Route::Curves] {
            let full = Load::limit(route, &region, 1 << 20);
            let loads = Traits::every()
                .flat_map(|traits| [0, full.work].map(|work| Load { work, traits, ..full }));
            for (load, is_last) in
                loads.chain([Load::default()]).flat_map(|it| [(it, false), (it, true)])
            {
                let batch = Batch { route, load, parts: Vec::new(), is_first: true, is_last };
                let dispatches = Schedule::new(&batch, &region, [0, 0]).dispatches;
                kernels.extend(dispatches.into_iter().map(|(kernel, _)| kernel));
            }
        }
    }
    let mut kernels = Vec::from_iter(kernels);
    kernels.sort_by_key(|kernel| format!("{kernel:?}"));
    kernels
}

#[test]
fn every_stage_is_scheduled() {
    let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/shaders/stages")).unwrap();
    let files: HashSet<_> =
        folder.map(|it| it.unwrap().file_name().into_string().unwrap()).collect();
    assert_eq!(files, all_kernels().iter().map(|it| format!("{}.wgsl", it.name())).collect());
}

#[test]
fn every_shader_translates_to_every_language() {
    for (number, kernel) in all_kernels().into_iter().enumerate() {
        let name = format!("{}-{number}", kernel.name());
        assert_translates(&name, &kernel.source(), &kernel.constants());
    }
}

#[test]
fn every_kernel_compiles_on_every_adapter() {
    if std::env::var_os("ELLIPSOGRAPH_SKIP_GPU").is_some_and(|value| value == "1") {
        // Past the harness's capture.
        return writeln!(
            std::io::stderr(),
            "compiling kernels SKIPPED, as ELLIPSOGRAPH_SKIP_GPU=1"
        )
        .unwrap();
    }
    let descriptor = wgpu::InstanceDescriptor::new_without_display_handle_from_env();
    for adapter in gpu::adapters(&wgpu::Instance::new(descriptor), None).unwrap() {
        let (device, _queue) = gpu::open_device(&adapter).unwrap();
        let mut resources = Resources::new(&device, 0);
        for kernel in all_kernels() {
            let compiled = faults::guarded(&device, || Ok(resources.pipeline(kernel)));
            assert_eq!(
                compiled.err(),
                None,
                "{kernel:?} on {}",
                gpu::describe(&adapter.get_info())
            );
        }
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
