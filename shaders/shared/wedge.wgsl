// The wedge of a sector. On each line of pixels, or of samples, it holds the columns between the
// boundaries of its two rays, or if it is INVERTED all the others.

// Whether any record of the batch is an arc or a sector. If none is, the code for that is left out.
override HAS_PARTS: bool;

struct Wedge {
    // On line n, a ray's boundary is ceil((x + n y) / |z|). It meets the lines from 0 down if z is
    // positive, and else those above.
    start: vec3<i32>,
    end: vec3<i32>,
    // The column and the line from which those count.
    origin: vec2<i32>,
    flags: u32,
}

// Further from its centre, in samples, than any curve reaches.
const BEYOND: i32 = 0x800000;

fn is_in_wedge(flags: u32) -> bool {
    return HAS_PARTS && (flags & IN_WEDGE) != 0u;
}

// The wedge of a record whose first cell is `cell`, if it has one.
fn wedge_of(record: u32, cell: vec4<u32>) -> Wedge {
    var wedge = Wedge();
    if is_in_wedge(cell.y) {
        let start = bitcast<vec4<i32>>(records[record + 4u * curve_count_of(cell)]);
        let end = bitcast<vec4<i32>>(records[record + 4u * curve_count_of(cell) + 1u]);
        wedge = Wedge(start.xyz, end.xyz, vec2(start.w, end.w), cell.y);
    }
    return wedge;
}

// A float comes within a few columns. The remainder there is small, though its terms wrap around,
// so it is summed unsigned. A guess at BEYOND has no small remainder, and is not corrected.
fn ray_boundaries(ray: vec3<i32>, lines: vec4<i32>) -> vec4<i32> {
    let rise = abs(ray.z);
    let inverse = 1.0 / f32(rise);
    let estimates = (f32(ray.x) + vec4<f32>(lines) * f32(ray.y)) * inverse;
    let guesses = vec4<i32>(clamp(estimates, vec4(-f32(BEYOND)), vec4(f32(BEYOND))));
    let terms = bitcast<vec2<u32>>(ray.xy);
    let sums = terms.x + bitcast<vec4<u32>>(lines) * terms.y - bitcast<vec4<u32>>(guesses) * u32(rise);
    let remainders = select(bitcast<vec4<i32>>(sums), vec4(0), abs(guesses) == vec4(BEYOND));
    let steps = vec4<i32>(round(vec4<f32>(remainders) * inverse));
    let exact = guesses + steps + vec4<i32>(remainders > steps * rise);
    let is_met = (lines >= vec4(0)) == vec4(ray.z > 0);
    return select(vec4(-BEYOND), exact, is_met);
}

struct Intervals {
    first: vec4<i32>,
    end: vec4<i32>,
}

fn intervals_on(wedge: Wedge, lines: vec4<i32>) -> Intervals {
    let start = ray_boundaries(wedge.start, lines - wedge.origin.y);
    let end = ray_boundaries(wedge.end, lines - wedge.origin.y);
    return Intervals(min(start, end) + wedge.origin.x, max(start, end) + wedge.origin.x);
}
