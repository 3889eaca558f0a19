// The classic midpoint walk, for opaque hairlines with whole centres and radii.
//
// An invocation steps a piece of one region of one quadrant, and mirrors it left and
// right. The host prepends `BOTH_HALVES`, which mirrors it up and down too: small
// outlines do that, and large ones send each half to the band that it is in.

struct Piece {
    // In pixels, as two signed halves: x, y.
    centre: u32,
    // The radius along the stepped axis, then the one across it. At most 511, which
    // keeps the decision variable within 32 bits.
    radii: u32,
    // Nine bits each, from the lowest: the start's x and y, and the last x, which in a
    // region's last piece is the region switch. Then the flags below.
    course: u32,
    order: u32,
}

// Region 2, which is region 1 with x and y exchanged.
const STEEP = 0x08000000u;
// Light the upper half of the ellipse, not the lower.
const UPPER = 0x10000000u;

@group(0) @binding(1) var<storage, read> pieces: array<Piece>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3<u32>) {
    if id.x >= arrayLength(&pieces) {
        return;
    }
    let piece = pieces[id.x];
    let centre = signed_halves(piece.centre);
    let a = i32(piece.radii & 0xffffu);
    let b = i32(piece.radii >> 16u);
    var x = i32(piece.course & 511u);
    var y = i32((piece.course >> 9u) & 511u);
    let last_x = i32((piece.course >> 18u) & 511u);
    let is_steep = (piece.course & STEEP) != 0u;
    let down = select(1, -1, (piece.course & UPPER) != 0u);

    // 4 F(x + 1, y - 1/2). Its terms may wrap around, but their sum is small.
    let aa = a * a;
    let bb = b * b;
    var decision = 4 * bb * ((x + 1) * (x + 1) - aa) + aa * (2 * y - 1) * (2 * y - 1);
    var east = 4 * bb * (2 * x + 3);
    var south = 8 * aa * (1 - y);

    loop {
        let right = select(vec2(x, down * y), vec2(y, down * x), is_steep);
        let left = vec2(-right.x, right.y);
        claim(centre + right, piece.order);
        claim(centre + left, piece.order);
        if BOTH_HALVES {
            claim(centre - right, piece.order);
            claim(centre - left, piece.order);
        }

        // The midpoint is outside: the lower pixel is the nearer.
        if decision >= 0 && y > 0 {
            decision += south;
            south += 8 * aa;
            y -= 1;
        }
        // A second drop only happens past 45 degrees, on a pixel that the other region lights.
        if x == last_x || (decision >= 0 && y > 0) {
            break;
        }
        decision += east;
        east += 8 * bb;
        x += 1;
    }
}
