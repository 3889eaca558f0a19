//! Checks of the shaders that need no GPU.

use std::mem::offset_of;

use naga::back::{glsl, hlsl, msl, spv};
use naga::valid::{Capabilities, ModuleInfo, ValidationFlags, Validator};
use naga::{Module, TypeInner};

use super::kernels::{Kernel, WORKGROUP};
use super::{edges, quadrants, region, tiles};

/// With no capabilities, so that a shader that needs an optional feature fails.
fn validated(kernel: Kernel) -> (Module, ModuleInfo) {
    let source = kernel.source();
    let module = naga::front::wgsl::parse_str(source)
        .unwrap_or_else(|error| panic!("{kernel:?}: {}", error.emit_to_string(source)));
    let info = Validator::new(ValidationFlags::all(), Capabilities::empty())
        .validate(&module)
        .unwrap_or_else(|error| panic!("{kernel:?}: {}", error.emit_to_string(source)));
    (module, info)
}

#[test]
fn every_shader_translates_to_every_language() {
    for kernel in Kernel::ALL {
        let (module, info) = validated(kernel);
        let words = spv::write_vec(&module, &info, &spv::Options::default(), None).unwrap();
        assert_eq!(words[0], 0x0723_0203, "SPIR-V's magic number");

        let options = msl::Options { lang_version: (2, 0), ..Default::default() };
        let (metal, _) = msl::write_string(&module, &info, &options, &Default::default()).unwrap();
        assert!(metal.contains("kernel void"), "{kernel:?}");

        let mut direct3d = String::new();
        hlsl::Writer::new(&mut direct3d, &Default::default(), &Default::default())
            .write(&module, &info, None)
            .unwrap();
        assert!(direct3d.contains("numthreads"), "{kernel:?}");

        let mut gl = String::new();
        let options = glsl::Options { version: glsl::Version::new_gles(310), ..Default::default() };
        let stage = glsl::PipelineOptions {
            shader_stage: naga::ShaderStage::Compute,
            entry_point: "main".to_owned(),
            multiview: None,
        };
        glsl::Writer::new(&mut gl, &module, &info, &options, &stage, Default::default())
            .and_then(|mut writer| writer.write())
            .unwrap();
        assert!(gl.contains("local_size_x"), "{kernel:?}");
    }
}

#[test]
fn workgroups_have_the_size_that_dispatches_assume() {
    for kernel in Kernel::ALL {
        let size = validated(kernel).0.entry_points[0].workgroup_size;
        assert_eq!(size.iter().product::<u32>(), WORKGROUP, "{kernel:?}");
    }
}

/// A shader struct's size, and its fields' names and offsets.
fn layout(kernel: Kernel, name: &str) -> (usize, Vec<(String, usize)>) {
    let (module, _) = validated(kernel);
    let (_, found) = module.types.iter().find(|(_, ty)| ty.name.as_deref() == Some(name)).unwrap();
    let TypeInner::Struct { members, span } = &found.inner else { panic!("{name} is no struct") };
    let fields = members.iter().map(|field| (field.name.clone().unwrap(), field.offset as usize));
    (*span as usize, fields.collect())
}

macro_rules! host_layout {
    ($host:ty: $($field:ident),+) => {
        (size_of::<$host>(), vec![$((stringify!($field).to_owned(), offset_of!($host, $field))),+])
    };
}

#[test]
fn host_structs_match_the_shaders() {
    assert_eq!(
        layout(Kernel::Clear, "Region"),
        host_layout!(region::Uniforms: left, top, width, height, stride, blank, padding)
    );
    assert_eq!(
        layout(Kernel::WalkQuadrants, "Piece"),
        host_layout!(quadrants::Piece: centre, radii, course, order)
    );
    assert_eq!(
        layout(Kernel::CombineTiles, "Tile"),
        host_layout!(tiles::Tile: position, first_layer, end_layer)
    );
    assert_eq!(
        layout(Kernel::CombineTiles, "Layer"),
        host_layout!(tiles::Layer: first_run, rows, value, style)
    );
    for (kernel, bytes) in edges::KERNELS.into_iter().zip([4, 8, 16]) {
        assert_eq!(
            layout(kernel, "Edge"),
            host_layout!(edges::Edge: first_run, start_and_tip, centre, course, tip_rows, hollow_rows)
        );
        let terms = ["value", "x", "y", "xx", "xy", "yy"].map(str::to_owned);
        let packed = terms.into_iter().zip((0..).step_by(bytes)).collect();
        assert_eq!(layout(kernel, "Terms"), (edges::TERMS * bytes, packed));
    }
}

#[test]
fn host_flags_match_the_shaders() {
    for (kernel, name, value) in [
        (Kernel::WalkEdges32, "MIRRORED", edges::MIRRORED),
        (Kernel::WalkEdges32, "INTERIOR", edges::INTERIOR),
        (Kernel::WalkEdges32, "RING", edges::RING),
        (Kernel::CombineTiles, "RING", tiles::RING),
    ] {
        let (module, _) = validated(kernel);
        let (_, constant) =
            module.constants.iter().find(|(_, it)| it.name.as_deref() == Some(name)).unwrap();
        let expected = naga::Expression::Literal(naga::Literal::U32(value));
        assert_eq!(module.global_expressions[constant.init], expected, "{name}");
    }
}
