// A leg: some steps of one region of a classic outline.
// Region 2 is region 1 with x and y exchanged.
//
// A small outline has a leg for each region, mirrored four ways. A large one has legs in its upper
// half and in its lower, each mirrored left and right.

// The most steps in a leg. An outline is small if its radii are less.
const LEG_STEPS = 32i;

struct Leg {
    // Pixels, in halves of a word. The radius along the stepped axis comes first.
    centre: u32,
    radii: u32,
    course: u32,
    record: u32,
}

fn new_course(first_x: Pixels, last_x: Pixels, is_steep: bool, is_upper: bool) -> u32 {
    return u32(first_x) | (u32(last_x) << 9u) | (u32(is_steep) << 18u) | (u32(is_upper) << 19u);
}

fn first_step(leg: Leg) -> Pixels {
    return i32(leg.course & 511u);
}

fn last_step(leg: Leg) -> Pixels {
    return i32((leg.course >> 9u) & 511u);
}

// Whether it is in region 2.
fn is_steep(leg: Leg) -> bool {
    return (leg.course & (1u << 18u)) != 0u;
}

fn is_upper(leg: Leg) -> bool {
    return (leg.course & (1u << 19u)) != 0u;
}

fn is_small(leg: Leg) -> bool {
    return all(signed_halves(leg.radii) < vec2(LEG_STEPS));
}

// 4 F(x, y - 1/2), in two's complement. Its terms may wrap around, but their sum is small. Some
// compilers assume that signed numbers never wrap, so such sums are unsigned.
fn decision_at(radii: vec2<Pixels>, x: Pixels, y: Pixels) -> u32 {
    let squares = vec2<u32>(radii * radii);
    let midpoint = bitcast<u32>(2 * y - 1);
    return 4u * squares.y * (u32(x * x) - squares.x) + squares.x * midpoint * midpoint;
}

fn is_inside(decision: u32) -> bool {
    return decision >= 0x80000000u;
}

// The row nearest to the curve in column `x`. A float finds the two candidates, and the
// sign of F at their midpoint picks one.
fn nearest_row(radii: vec2<Pixels>, x: Pixels) -> Pixels {
    let rest = radii.x * radii.x - x * x;
    // WGSL does not define the accuracy of `sqrt` at zero.
    let lower = i32(f32(radii.y) * sqrt(max(f32(rest), 0x1p-100f)) / f32(max(radii.x, 1)));
    return select(lower + i32(is_inside(decision_at(radii, x, lower + 1))), radii.y, x == 0);
}

// Legs are sorted into buckets: by band, so that those walked together share their cache; then
// by their share of the batch, latest first; then by length, so that they finish together.
const SHARES = 8u;
const LENGTHS = 16u;

// Where a bucket's counter is in `tables`.
fn bucket_at(band: u32, share: u32, length: u32) -> u32 {
    return batch.buckets + (band * SHARES + share) * LENGTHS + length;
}
