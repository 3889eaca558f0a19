//! Checks of the shaders that need no GPU.

mod checks;

use self::checks::{assert_translates, host_layout, layout, validated};
use super::kernels::{Kernel, WORKGROUP};
use super::{edges, quadrants, region, tiles};

#[test]
fn every_shader_translates_to_every_language() {
    Kernel::ALL.map(Kernel::source).into_iter().for_each(assert_translates);
}

#[test]
fn workgroups_have_the_size_that_dispatches_assume() {
    for kernel in Kernel::ALL {
        let size = validated(kernel.source()).0.entry_points[0].workgroup_size;
        assert_eq!(size.iter().product::<u32>(), WORKGROUP, "{kernel:?}");
    }
}

#[test]
fn host_structs_match_the_shaders() {
    assert_eq!(
        layout(Kernel::Clear.source(), "Region"),
        host_layout!(region::Uniforms: left, top, width, height, stride, blank, padding)
    );
    assert_eq!(
        layout(Kernel::WalkQuadrants.source(), "Piece"),
        host_layout!(quadrants::Piece: centre, radii, course, order)
    );
    assert_eq!(
        layout(Kernel::CombineTiles.source(), "Tile"),
        host_layout!(tiles::Tile: position, first_layer, end_layer)
    );
    assert_eq!(
        layout(Kernel::CombineTiles.source(), "Layer"),
        host_layout!(tiles::Layer: first_run, rows, value, style)
    );
    for (kernel, bytes) in edges::KERNELS.into_iter().zip([4, 8, 16]) {
        assert_eq!(
            layout(kernel.source(), "Edge"),
            host_layout!(edges::Edge: first_run, start_and_tip, centre, course, tip_rows, hollow_rows)
        );
        let terms = ["value", "x", "y", "xx", "xy", "yy"].map(str::to_owned);
        let packed = terms.into_iter().zip((0..).step_by(bytes)).collect();
        assert_eq!(layout(kernel.source(), "Terms"), (edges::TERMS * bytes, packed));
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
        let (module, _) = validated(kernel.source());
        let (_, constant) =
            module.constants.iter().find(|(_, it)| it.name.as_deref() == Some(name)).unwrap();
        let expected = naga::Expression::Literal(naga::Literal::U32(value));
        assert_eq!(module.global_expressions[constant.init], expected, "{name}");
    }
}
