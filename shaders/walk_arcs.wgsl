// The two-region midpoint walk for any other opaque hairline: rotated or fractional.
//
// An invocation steps a piece of one of the four arcs between the switch points. The
// planner turns each arc into the steep right one, so the walk goes down a row at a
// time and lights the pixel nearest to the curve.

struct Arc {
    // Signed halves: the first row, and a guess at its column.
    start: u32,
    // The row count in the low byte and the flags below; in the high half, signed, the
    // quarter pixel of the conic's centre, which is odd unless that is exact.
    course: u32,
    order: u32,
    padding: u32,
    // In steps of a pixel, about the midpoint left of the start.
    terms: Terms,
}

// How to turn the walk's pixels back into the region's.
const MIRRORED = 256u;
const TRANSPOSED = 512u;

@group(0) @binding(1) var<storage, read> arcs: array<Arc>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3<u32>) {
    if id.x >= arrayLength(&arcs) {
        return;
    }
    let arc = arcs[id.x];
    let centre = signed_halves(arc.course).y;
    var y = signed_halves(arc.start).x;
    var x = signed_halves(arc.start).y;
    let end = y + i32(arc.course & 255u);
    var f = arc.terms;

    // The planner cuts pieces so that this takes at most some 160 turns.
    while y < end {
        // A curve exactly through a midpoint counts as being on the centre's side of it.
        let right = step_right(f);
        let of_left = 2 * side_is(f) + sign(centre - (4 * x - 2));
        let of_right = 2 * side_is(right) + sign(centre - (4 * x + 2));
        if of_right > 0 {
            // F(x + 1/2, y) < 0: the curve is right of this pixel.
            f = right;
            x += 1;
        } else if of_left < 0 {
            // F(x - 1/2, y) > 0: it is left of it.
            f = step_left(f);
            x -= 1;
        } else {
            // A midpoint that is on the curve and level with the centre lights both its pixels.
            for (var column = x - i32(of_left == 0); column <= x + i32(of_right == 0); column++) {
                let pixel = vec2(select(column, -column, (arc.course & MIRRORED) != 0u), y);
                claim(select(pixel, pixel.yx, (arc.course & TRANSPOSED) != 0u), arc.order);
            }
            f = step_down(f);
            y += 1;
        }
    }
}
