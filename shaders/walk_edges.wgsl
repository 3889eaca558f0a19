// The midpoint walk for any ellipse: rotated, fractional, thick or filled.
//
// An invocation follows the right side of one conic down one band of rows; a left side
// is the right side of the mirrored conic. It moves by half pixels, so it visits the
// midpoints of both regions: those between columns decide where the curve is steep,
// and those between rows where it is flat. For each row it writes the run it lights.
//
// Lines count half pixels from the top of the edge's first row: odd ones run through
// pixel centres. A quarter is a position in quarter pixels, and is odd when it stands
// for everything strictly between two half pixels. One of `wide*.wgsl` is prepended.

struct Edge {
    // Where the first row's run goes in `runs`.
    first_run: u32,
    // Signed halves: the start, in half pixels, and the column of the switch point,
    // where the side turns back.
    start_and_tip: u32,
    // Signed halves: the quarters of the conic's centre, x and y.
    centre: u32,
    // Bytes: the row count, the first line that the curve meets, the line after its
    // last, and the flags below.
    course: u32,
    // A bit per row: it holds the switch point.
    tip_rows: u32,
    // A bit per row: this side's run ends before the other side's starts.
    hollow_rows: u32,
}

const MIRRORED = 1u;
// Only pixel centres count, as for `Paint::Interior`.
const INTERIOR = 2u;
// The shape has an inner contour too, so a row has four words in `runs`, not two.
const RING = 4u;

// The decision variable F about a point, as a polynomial in steps of half a pixel:
// F(i, j) = value + x i + y j + xx i² + xy i j + yy j².
struct Terms {
    value: Wide,
    x: Wide,
    y: Wide,
    xx: Wide,
    xy: Wide,
    yy: Wide,
}

@group(0) @binding(1) var<storage, read> edges: array<Edge>;
@group(0) @binding(2) var<storage, read> start_values: array<Terms>;
// Two boundaries between columns: the run's outer end in the low half, its inner end above.
@group(0) @binding(3) var<storage, read_write> runs: array<u32>;

// Further out than any column.
const FAR = 0x4000;

fn signed_halves(word: u32) -> vec2<i32> {
    return vec2(bitcast<i32>(word << 16u), bitcast<i32>(word)) >> vec2(16u);
}

// Whether a point is right of the curve's right side. The slope tells the two sides of
// a thin ellipse apart when both pass between the same two points.
fn is_beyond(value: Wide, slope: Wide) -> bool {
    return !is_negative(value) && !is_zero(value) && !is_negative(slope);
}

// Widens a run, as (first, last) column, to the columns passed on the way to a crossing
// of the row's top or bottom line. A column exactly there is left out if `is_open`.
fn reach(run: vec2<i32>, quarter: i32, is_open: bool) -> vec2<i32> {
    let open = i32(is_open);
    return vec2(min(run.x, (quarter + open + 3) >> 2u), max(run.y, (quarter - open) >> 2u));
}

// Widens a run to the pixel nearest a crossing. A tie goes towards the centre.
fn reach_nearest(run: vec2<i32>, quarter: i32, centre: i32) -> vec2<i32> {
    let first = (quarter + 1 + i32(quarter < centre)) >> 2u;
    let last = (quarter + 2 - i32(quarter > centre)) >> 2u;
    return vec2(min(run.x, first), max(run.y, last));
}

fn store_run(edge: Edge, row: u32, run: vec2<i32>) {
    let flags = edge.course >> 24u;
    let holds_tip = ((edge.tip_rows >> row) & 1u) != 0u;
    let is_hollow = ((edge.hollow_rows >> row) & 1u) != 0u;
    let last = select(run.y, max(run.y, signed_halves(edge.start_and_tip).y), holds_tip);
    let width = vec2(i32(region.width));
    var ends = clamp(vec2(last + 1, select(0, run.x, is_hollow)), vec2(0), width);
    ends = select(ends, width - ends, (flags & MIRRORED) != 0u);
    let words_per_row = select(2u, 4u, (flags & RING) != 0u);
    runs[edge.first_run + row * words_per_row] = u32(ends.x) | (u32(ends.y) << 16u);
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3<u32>) {
    if id.x >= arrayLength(&edges) {
        return;
    }
    let edge = edges[id.x];
    let last_line = 2 * i32(edge.course & 255u);
    let met_lines = vec2(i32((edge.course >> 8u) & 255u), i32((edge.course >> 16u) & 255u));
    let is_interior = ((edge.course >> 24u) & INTERIOR) != 0u;
    let centre = signed_halves(edge.centre);
    // The walk waits just off the region for a curve that has left it.
    let x_limits = vec2(-4, 2 * i32(region.width) + 2);

    var f = start_values[id.x];
    let twice_xx = add(f.xx, f.xx);
    let twice_yy = add(f.yy, f.yy);
    var x = signed_halves(edge.start_and_tip).x;
    var line = 0;
    var run = vec2(FAR, -FAR);

    // One loop, one move a turn: at most 65 lines, and the region's width there and back.
    while line <= last_line {
        let is_met = line >= met_lines.x && line < met_lines.y;
        let value_right = add(add(f.value, f.xx), f.x);
        let slope_right = add(f.x, twice_xx);
        if is_met && x < x_limits.y && !is_beyond(value_right, slope_right) {
            // F(1, 0) <= 0: the crossing is further right.
            f.value = value_right;
            f.x = slope_right;
            f.y = add(f.y, f.xy);
            x += 1;
        } else if is_met && x > x_limits.x && is_beyond(f.value, f.x) {
            // F(0, 0) > 0: it is further left.
            f.value = add(add(f.value, f.xx), negate(f.x));
            f.x = add(f.x, negate(twice_xx));
            f.y = add(f.y, negate(f.xy));
            x -= 1;
        } else {
            // F(0, 0) <= 0 < F(1, 0): it is here.
            let quarter = 2 * x + i32(!is_zero(f.value) || is_negative(f.x));
            if (line & 1) == 0 {
                // A crossing exactly between two rows belongs to the one nearer the centre.
                let counts = is_met && !is_interior;
                if line > 0 {
                    run = select(run, reach(run, quarter, 2 * line < centre.y), counts);
                    store_run(edge, u32(line - 1) >> 1u, run);
                }
                run = vec2(FAR, -FAR);
                run = select(run, reach(run, quarter, 2 * line > centre.y), counts);
            } else if is_met {
                run = select(reach_nearest(run, quarter, centre.x), vec2(quarter >> 2u), is_interior);
            }
            if is_met {
                f.value = add(add(f.value, f.yy), f.y);
                f.y = add(f.y, twice_yy);
                f.x = add(f.x, f.xy);
            }
            line += 1;
        }
    }
}
