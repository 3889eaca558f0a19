//! Checks of the shaders that draw nothing.

pub mod checks;

use std::collections::HashSet;
use std::io::Write;
use std::mem::offset_of;

use self::checks::{assert_translates, host_layout, layout, validated};
use super::kernels::{Kernel, WORKGROUP};
use super::load::{ITEM_BYTES, Load, Traits};
use super::planner::Batch;
use super::profile::Counters;
use super::records::{Curve, flags};
use super::resources::Resources;
use super::route::Clearing;
use super::schedule::{self, Schedule, Uniforms};
use crate::gpu::layout::{self, BLOCK, LEG_STEPS, STAMP_RADII, TILE};
use crate::gpu::{self, faults};
use crate::scene::{Canvas, Mode};

const LEGS: Kernel = Kernel::CutOutlines { is_counting: false };
const BLOCKS: Kernel = Kernel::BinBlocks { has_parts: true };

/// A device on every adapter, unless the GPU tests are turned off.
pub fn devices() -> Vec<(wgpu::Device, wgpu::Queue)> {
    if std::env::var_os("ELLIPSOGRAPH_SKIP_GPU").is_some_and(|value| value == "1") {
        // Past the harness's capture.
        writeln!(std::io::stderr(), "a GPU test was SKIPPED, as ELLIPSOGRAPH_SKIP_GPU=1").unwrap();
        return Vec::new();
    }
    let descriptor = wgpu::InstanceDescriptor::new_without_display_handle_from_env();
    let adapters = gpu::adapters(&wgpu::Instance::new(descriptor), None).unwrap();
    adapters.iter().map(|adapter| gpu::open_device(adapter).unwrap()).collect()
}

/// A crop for each way through the shaders.
fn crops(side: u32) -> [Canvas; 5] {
    let plain = Canvas::new(side, side).unwrap();
    let [labels, counts, areas] =
        [Mode::Label, Mode::Count, Mode::Coverage].map(|mode| plain.with_mode(mode));
    [plain, labels, counts, areas, plain.with_antialiasing(true)]
}

fn schedule(load: Load, crop: &Canvas, is_last: bool) -> Schedule {
    let batch = Batch { load, parts: Vec::new(), is_first: true, is_last };
    Schedule::new(&batch, crop, [0, 0], Clearing::Shader)
}

/// Every variant that any batch is scheduled with.
fn all_kernels() -> Vec<Kernel> {
    let mut kernels = HashSet::new();
    for crop in crops(64) {
        let full = Load::limit(&crop, 1 << 20);
        let curves = Load { legs: 0, ..full };
        let sparse = Load { claimed_fours: 0, ..full };
        let loads = Traits::every()
            .flat_map(|traits| [full, curves, sparse].map(|it| Load { traits, ..it }));
        for load in loads.chain([Load::default()]) {
            for is_last in [false, true] {
                kernels.extend(schedule(load, &crop, is_last).dispatches.iter().map(|it| it.0));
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
    assert_eq!(files, all_kernels().iter().map(|it| format!("{}.wgsl", it.stage().name)).collect());
}

/// Each variant must run in some case, and each flag of a batch must be on in one and off in another.
#[cfg(feature = "conformance")]
#[test]
fn the_conformance_suite_dispatches_every_variant() {
    let buffer_bytes = wgpu::Limits::downlevel_defaults().max_storage_buffer_binding_size;
    let (side, mut planner) =
        (layout::side_within(buffer_bytes), super::planner::Planner::default());
    let (mut missing, mut on, mut off) = (all_kernels(), 0, 0);
    for case in crate::conformance::suite() {
        let source = crate::scene::Source::new(case.ellipses()).unwrap();
        for (corner, crop) in case.canvas().crops(side, side) {
            let note = |batch: &Batch<'_>| {
                let Schedule { dispatches, uniforms, .. } =
                    Schedule::new(batch, &crop, corner, Clearing::Shader);
                missing.retain(|kernel| dispatches.iter().all(|(used, _)| used != kernel));
                (on, off) = (on | uniforms.flags, off | !uniforms.flags);
                Ok(())
            };
            planner.plan(source.select(&crop), &crop, buffer_bytes, note).unwrap();
        }
    }
    assert_eq!(missing, []);
    assert_eq!(on & off, schedule::flags::PROFILED - 1);
}

#[test]
fn every_shader_translates_to_every_language() {
    for (number, kernel) in all_kernels().into_iter().enumerate() {
        let stage = kernel.stage();
        assert_translates(&format!("{}-{number}", stage.name), &stage.source, &stage.constants);
    }
}

#[test]
fn every_kernel_compiles_on_every_adapter() {
    for (device, _queue) in devices() {
        let mut resources = Resources::new(&device, 0);
        for kernel in all_kernels() {
            let compiled = faults::guarded(&device, || Ok(resources.pipeline(kernel)));
            let adapter = gpu::describe(&device.adapter_info());
            assert_eq!(compiled.err(), None, "{kernel:?} on {adapter}");
        }
    }
}

#[test]
fn workgroups_have_the_size_that_dispatches_assume() {
    for kernel in all_kernels() {
        let size = validated(&kernel.stage().source).0.entry_points[0].workgroup_size;
        let expected = match kernel {
            Kernel::CombineTiles { .. } | Kernel::SumTiles => [TILE, 2, 1],
            Kernel::Resolve | Kernel::Store { .. } | Kernel::Clear { .. } => [16, 4, 1],
            Kernel::SignReceipt => [1, 1, 1],
            _ => [WORKGROUP, 1, 1],
        };
        assert_eq!(size, expected, "{kernel:?}");
        assert!(size.iter().product::<u32>() <= WORKGROUP, "{kernel:?}");
    }
}

#[test]
fn host_structs_match_the_shaders() {
    let source = Kernel::Hide.stage().source;
    assert_eq!(
        layout(&source, "Batch"),
        host_layout!(Uniforms: corner, size, stride, blank, flags, cells, pieces, slices,
            claim_width, mask_slots, stamp_slots, buckets, stamps, band_bits, strip_bits,
            block_bits, orders, band_words, strip_words, serial)
    );
    assert_eq!(layout(&source, "Piece").0 as u64, ITEM_BYTES);
    assert_eq!(layout(&LEGS.stage().source, "Leg").0 as u64, ITEM_BYTES);
}

/// The top bits of a cell's second word mark a record, so in a curve's other cells they must be
/// those of a small signed number.
#[test]
fn a_curve_s_later_cells_hold_a_high_word_where_the_mark_is() {
    assert_eq!(offset_of!(Curve, flags), 4);
    assert_eq!(
        [offset_of!(Curve, sxx), offset_of!(Curve, syy), offset_of!(Curve, sxy)],
        [16, 32, 48]
    );
}

#[test]
fn host_constants_match_the_shaders() {
    let word = |offset: usize| offset as u32 / 4;
    for (kernel, name, value) in [
        (BLOCKS, "OUTLINE", flags::OUTLINE),
        (BLOCKS, "CURVE", flags::CURVE),
        (BLOCKS, "FILLED", flags::FILLED),
        (BLOCKS, "INTERIOR", flags::INTERIOR),
        (BLOCKS, "HAS_INNER", flags::HAS_INNER),
        (BLOCKS, "RECTANGLE", flags::RECTANGLE),
        (BLOCKS, "HIDES", flags::HIDES),
        (BLOCKS, "WIDE", flags::WIDE),
        (BLOCKS, "CLAIMS", flags::CLAIMS),
        (BLOCKS, "STAMPED", flags::STAMPED),
        (BLOCKS, "CLASSIC_ARC", flags::CLASSIC_ARC),
        (BLOCKS, "IN_WEDGE", flags::IN_WEDGE),
        (BLOCKS, "INVERTED", flags::INVERTED),
        (BLOCKS, "ON_ARC", flags::ON_ARC),
        (BLOCKS, "BEYOND", crate::plan::Wedge::FAR as u32),
        (BLOCKS, "BLANK", schedule::flags::BLANK),
        (BLOCKS, "IN_COLOR", schedule::flags::IN_COLOR),
        (BLOCKS, "SAMPLED", schedule::flags::SAMPLED),
        (BLOCKS, "CLAIMED", schedule::flags::CLAIMED),
        (BLOCKS, "ONLY_CLAIMS", schedule::flags::ONLY_CLAIMS),
        (BLOCKS, "LAST", schedule::flags::LAST),
        (BLOCKS, "PROFILED", schedule::flags::PROFILED),
        (BLOCKS, "TILE", TILE),
        (BLOCKS, "BLOCK", BLOCK),
        (BLOCKS, "STAMP_RADII", STAMP_RADII),
        (BLOCKS, "LANES", schedule::LANES),
        (BLOCKS, "PIECES_TAKEN", word(offset_of!(Counters, pieces))),
        (BLOCKS, "FOURS_WON", word(offset_of!(Counters, fours_won))),
        (BLOCKS, "ORDERS_TAKEN", word(offset_of!(Counters, orders))),
        (BLOCKS, "RUNS_TAKEN", word(offset_of!(Counters, runs))),
        (BLOCKS, "LAYERS_TAKEN", word(offset_of!(Counters, layers))),
        (BLOCKS, "MASKS_TAKEN", word(offset_of!(Counters, masks))),
        (BLOCKS, "CUTS_TAKEN", word(offset_of!(Counters, cuts))),
        (BLOCKS, "LEGS_TAKEN", word(offset_of!(Counters, legs))),
        (BLOCKS, "BLOCKS_LIT", word(offset_of!(Counters, blocks_lit))),
        (BLOCKS, "FIRST_TILE", schedule::FIRST_TILE),
        (LEGS, "LEG_STEPS", LEG_STEPS),
        (LEGS, "QUARTER_TURN", crate::plan::QUARTER_TURN as u32),
    ] {
        let (module, _) = validated(&kernel.stage().source);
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
        for crop in crops(layout::side_within(buffer_bytes)) {
            let stamped = Traits::STAMPED.when(layout::has_room_for_stamps(buffer_bytes));
            let traits = Traits::NARROW | Traits::RING | Traits::CLAIMS | Traits::OPAQUE | stamped;
            let full = Load { traits, ..Load::limit(&crop, buffer_bytes) };
            let load = if crop.is_sampled() { full } else { Load { layers: 0, ..full } };
            let Schedule { sizes, dispatches, .. } = schedule(load, &crop, true);
            assert!(sizes.iter().all(|&size| size <= buffer_bytes), "{buffer_bytes}: {sizes:?}");
            assert!(dispatches.iter().flat_map(|(_, groups)| groups).all(|&count| count <= 65_535));
        }
    }
}
