// The midpoint walk for ellipses that need runs: filled, thick, translucent or counted.
//
// An invocation follows the right side of one conic down one band of rows; a left side
// is the right side of the mirrored conic. It moves by half pixels, so it visits the
// midpoints of both regions: those between columns decide where the curve is steep,
// and those between rows where it is flat. For each row it writes the run it lights.
//
// Lines count half pixels from the top of the edge's first row: odd ones run through
// pixel centres. A quarter is a position in quarter pixels, and is odd when it stands
// for everything strictly between two half pixels.

struct Edge {
    // Where the first row's run goes in `runs`.
    first_run: u32,
    // A guess at the first crossing, in half pixels.
    start: i32,
    // The column of the switch point, where the side turns back.
    tip: i32,
    // The quarters of the conic's centre.
    centre_x: i32,
    centre_y: i32,
    // Bytes: the row count, the first line that the curve meets, the line after its
    // last, and the flags below.
    course: u32,
    // A bit per row: it holds the switch point.
    tip_rows: u32,
    // A bit per row: this side's run ends before the other side's starts.
    hollow_rows: u32,
    // In steps of half a pixel, about the start.
    terms: Terms,
}

const MIRRORED = 1u;
// Only pixel centres count, as for `Paint::Interior`.
const INTERIOR = 2u;
// The shape has an inner contour too, so a row has four words in `runs`, not two.
const RING = 4u;

@group(0) @binding(1) var<storage, read> edges: array<Edge>;
// Two boundaries between columns: the run's outer end in the low half, its inner end above.
@group(0) @binding(2) var<storage, read_write> runs: array<u32>;

// Further out than any column.
const FAR = 0x4000;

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
    let last = select(run.y, max(run.y, edge.tip), holds_tip);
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
    // The walk waits just off the region for a curve that has left it.
    let x_limits = vec2(-4, 2 * i32(region.width) + 2);

    var f = edge.terms;
    var x = edge.start;
    var line = 0;
    var run = vec2(FAR, -FAR);

    // One loop, one move a turn: at most 65 lines, and the region's width there and back.
    while line <= last_line {
        let is_met = line >= met_lines.x && line < met_lines.y;
        let right = step_right(f);
        let side = side_is(f);
        if is_met && x < x_limits.y && side_is(right) >= 0 {
            // F(1, 0) <= 0: the crossing is further right.
            f = right;
            x += 1;
        } else if is_met && x > x_limits.x && side < 0 {
            // F(0, 0) > 0: it is further left.
            f = step_left(f);
            x -= 1;
        } else {
            // F(0, 0) <= 0 < F(1, 0): it is here.
            let quarter = 2 * x + i32(side != 0);
            if (line & 1) == 0 {
                // A crossing exactly between two rows belongs to the one nearer the centre.
                let counts = is_met && !is_interior;
                if line > 0 {
                    run = select(run, reach(run, quarter, 2 * line < edge.centre_y), counts);
                    store_run(edge, u32(line - 1) >> 1u, run);
                }
                run = vec2(FAR, -FAR);
                run = select(run, reach(run, quarter, 2 * line > edge.centre_y), counts);
            } else if is_met {
                run = select(reach_nearest(run, quarter, edge.centre_x), vec2(quarter >> 2u), is_interior);
            }
            if is_met {
                f = step_down(f);
            }
            line += 1;
        }
    }
}
