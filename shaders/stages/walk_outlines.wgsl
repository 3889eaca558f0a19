// The classic midpoint walk. An invocation steps one leg, and plots its mirror images.
// One of `plot_*.wgsl` says whether that claims a pixel or stores it.

// Whether any outline of the batch is an arc. If none is, the code for that is left out.
override HAS_ARCS: bool;

@group(0) @binding(2) var<storage, read> tables: array<u32>;
@group(0) @binding(4) var<storage, read> legs: array<vec4<u32>>;

// Plots the pixel of a `quadrant` that is at these distances from the `centre`.
fn plot_image(centre: vec2<Pixels>, distances: vec2<Pixels>, quadrant: i32, arc: Progress, record: u32, ink: u32) {
    let is_before_centre = vec2(((quadrant + 1) & 2) != 0, quadrant >= 2);
    // A negative coordinate becomes a huge one.
    let at = bitcast<vec2<u32>>(centre + select(distances, -distances, is_before_centre));
    if all(at < batch.size) & (!HAS_ARCS || meets(arc, quadrant, distances, distances)) {
        plot(at, record, ink);
    }
}

fn walk(leg: Leg) {
    let centre = signed_halves(leg.centre);
    let radii = signed_halves(leg.radii);
    let aa = u32(radii.x * radii.x);
    let bb = u32(radii.y * radii.y);
    let ink = records[leg.record].w;
    var arc = Progress();
    if HAS_ARCS {
        arc = progress_of(leg.record);
    }
    let first_quadrant = select(0, 2, is_upper(leg));
    var x = first_step(leg);
    var y = nearest_row(radii, x);
    // The decision variable, and what it gains by a step east and by a step south.
    var decision = decision_at(radii, x + 1, y);
    var east = 4u * bb * u32(2 * x + 3);
    var south = 8u * aa * bitcast<u32>(1 - y);

    loop {
        let distances = select(vec2(x, y), vec2(y, x), is_steep(leg));
        plot_image(centre, distances, first_quadrant, arc, leg.record, ink);
        plot_image(centre, distances, first_quadrant + 1, arc, leg.record, ink);
        if is_small(leg) {
            plot_image(centre, distances, 2, arc, leg.record, ink);
            plot_image(centre, distances, 3, arc, leg.record, ink);
        }

        // F >= 0: the midpoint is outside, so the lower pixel is the nearer.
        if !is_inside(decision) && y > 0 {
            decision += south;
            south += 8u * aa;
            y -= 1;
        }
        // A second drop only happens past 45 degrees, on a pixel that the other region lights.
        if x == last_step(leg) || (!is_inside(decision) && y > 0) {
            break;
        }
        decision += east;
        east += 8u * bb;
        x += 1;
    }
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3<u32>) {
    if id.x < tables[LEGS_TAKEN] {
        let words = legs[id.x];
        walk(Leg(words.x, words.y, words.z, words.w));
    }
}
