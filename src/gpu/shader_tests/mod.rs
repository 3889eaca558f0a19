//! Checks of the shaders that need no GPU.

mod checks;

use self::checks::{assert_translates, host_layout, layout, validated};
use super::kernels::{Kernel, WORKGROUP, Width};
use super::{arcs, edges, quadrants, region, tiles};

fn all_kernels() -> Vec<Kernel> {
    let mut kernels = vec![Kernel::Clear, Kernel::Resolve, Kernel::CombineTiles];
    kernels.extend(Width::ALL.map(Kernel::WalkEdges));
    for flag in [false, true] {
        kernels.extend(
            [false, true].map(|both_halves| Kernel::WalkQuadrants { both_halves, is_crowd: flag }),
        );
        kernels.extend(Width::ALL.map(|width| Kernel::WalkArcs { width, is_crowd: flag }));
        kernels.extend([false, true].map(|is_color| Kernel::Store { is_color, resolves: flag }));
    }
    kernels
}

#[test]
fn every_shader_translates_to_every_language() {
    for kernel in all_kernels() {
        assert_translates(&kernel.source());
    }
}

#[test]
fn workgroups_have_the_size_that_dispatches_assume() {
    for kernel in all_kernels() {
        let size = validated(&kernel.source()).0.entry_points[0].workgroup_size;
        let expected = match kernel {
            Kernel::WalkQuadrants { .. } | Kernel::WalkArcs { .. } | Kernel::WalkEdges(_) => {
                [WORKGROUP as u32, 1, 1]
            }
            Kernel::CombineTiles => [tiles::TILE as u32, 1, 1],
            _ => [16, 4, 1],
        };
        assert_eq!(size, expected, "{kernel:?}");
    }
}

#[test]
fn host_structs_match_the_shaders() {
    assert_eq!(
        layout(&Kernel::Clear.source(), "Region"),
        host_layout!(region::Uniforms: left, top, width, height, stride, blank, padding)
    );
    assert_eq!(
        layout(&quadrants::kernel(true, false).0.source(), "Piece"),
        host_layout!(quadrants::Piece: centre, radii, course, order)
    );
    assert_eq!(
        layout(&Kernel::CombineTiles.source(), "Tile"),
        host_layout!(tiles::Tile: position, first_layer, end_layer)
    );
    assert_eq!(
        layout(&Kernel::CombineTiles.source(), "Layer"),
        host_layout!(tiles::Layer: first_run, rows, value, style)
    );
}

#[test]
fn walks_are_their_host_struct_followed_by_packed_terms() {
    for width in Width::ALL {
        let arc = host_layout!(arcs::Arc: start, course, order, padding);
        let edge = host_layout!(edges::Edge: first_run, start, tip, centre_x, centre_y, course, tip_rows, hollow_rows);
        for (name, (kernel, words), (head_bytes, mut fields)) in
            [("Arc", arcs::kernel(width, false), arc), ("Edge", edges::kernel(width), edge)]
        {
            fields.push(("terms".to_owned(), head_bytes));
            assert_eq!(layout(&kernel.source(), name), (4 * words, fields));

            let names = ["value", "x", "y", "xx", "xy", "yy"].map(str::to_owned);
            let packed = names.into_iter().zip((0..).step_by(4 * width.words())).collect();
            assert_eq!(layout(&kernel.source(), "Terms"), (4 * words - head_bytes, packed));
        }
    }
}

#[test]
fn host_flags_match_the_shaders() {
    let (pieces, arcs) = (quadrants::kernel(true, false).0, arcs::kernel(Width::Bits32, false).0);
    let edges = Kernel::WalkEdges(Width::Bits32);
    for (kernel, name, value) in [
        (pieces, "STEEP", quadrants::STEEP),
        (pieces, "UPPER", quadrants::UPPER),
        (arcs, "MIRRORED", arcs::MIRRORED),
        (arcs, "TRANSPOSED", arcs::TRANSPOSED),
        (edges, "MIRRORED", edges::MIRRORED),
        (edges, "INTERIOR", edges::INTERIOR),
        (edges, "RING", edges::RING),
        (Kernel::CombineTiles, "RING", tiles::RING),
    ] {
        let (module, _) = validated(&kernel.source());
        let (_, constant) =
            module.constants.iter().find(|(_, it)| it.name.as_deref() == Some(name)).unwrap();
        let expected = naga::Expression::Literal(naga::Literal::U32(value));
        assert_eq!(module.global_expressions[constant.init], expected, "{name}");
    }
}
