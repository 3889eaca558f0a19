// The classic midpoint walk, for opaque hairlines with whole centres and radii.
//
// An invocation steps a piece of one region of one quadrant, and mirrors it four ways.
// Each pixel goes to the latest ellipse that claims it, whatever order they run in.

struct Piece {
    // Pixels from the region's first, as two signed halves: x, y.
    centre: u32,
    // The radius along the stepped axis, then the one across it. At most 511, which
    // keeps the decision variable within 32 bits.
    radii: u32,
    // From the lowest bit: the start's x (9 bits) and y (9), the last x (9), which is
    // the region switch in a region's last piece, and whether this is region 2 (1).
    course: u32,
    // The ellipse's position in the batch, from 1.
    order: u32,
}

@group(0) @binding(1) var<storage, read> pieces: array<Piece>;
@group(0) @binding(2) var<storage, read_write> winners: array<atomic<u32>>;

fn claim(pixel: vec2<i32>, order: u32) {
    // A negative coordinate becomes a huge one.
    let at = bitcast<vec2<u32>>(pixel);
    if at.x < region.width && at.y < region.height {
        let index = at.y * region.stride + at.x;
        // Pieces come latest first, so a plain look spares most of the contended writes.
        if atomicLoad(&winners[index]) < order {
            atomicMax(&winners[index], order);
        }
    }
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3<u32>) {
    if id.x >= arrayLength(&pieces) {
        return;
    }
    let piece = pieces[id.x];
    let centre = vec2(bitcast<i32>(piece.centre << 16u), bitcast<i32>(piece.centre)) >> vec2(16u);
    let a = i32(piece.radii & 0xffffu);
    let b = i32(piece.radii >> 16u);
    var x = i32(piece.course & 511u);
    var y = i32((piece.course >> 9u) & 511u);
    let last_x = i32((piece.course >> 18u) & 511u);
    let is_steep = (piece.course >> 27u) != 0u;

    // 4 F(x + 1, y - 1/2). Its terms may wrap around, but their sum is small.
    let aa = a * a;
    let bb = b * b;
    var decision = 4 * bb * ((x + 1) * (x + 1) - aa) + aa * (2 * y - 1) * (2 * y - 1);
    var east = 4 * bb * (2 * x + 3);
    var south = 8 * aa * (1 - y);

    loop {
        let offset = select(vec2(x, y), vec2(y, x), is_steep);
        claim(centre + offset, piece.order);
        claim(centre - offset, piece.order);
        claim(centre + vec2(offset.x, -offset.y), piece.order);
        claim(centre - vec2(offset.x, -offset.y), piece.order);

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
