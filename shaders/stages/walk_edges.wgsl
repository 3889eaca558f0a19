// Walks one side of a piece by half pixels, and writes the run that it lights in each row.
//
// Half pixels visit the midpoints of both regions: those between columns decide where the
// curve is steep, and those between rows where it is flat. Line 2y runs through the centres
// of row y, and crossings come in quarters of a pixel, which round as in `plan::quarter`.
//
// A run is two boundaries between columns: its outer end, and above that its inner end.

@group(0) @binding(4) var<storage, read_write> runs: array<u32>;

const LATTICE = Lattice(7u, 0);
// Further out than any column.
const FAR = 0x4000;

// Each lane is one of four rows.
struct Runs {
    first: vec4<i32>,
    last: vec4<i32>,
}

fn quarter_of(half_units: i32) -> i32 {
    return 2 * (half_units >> 8u) + i32((half_units & 255) != 0);
}

// The pixels nearest to crossings. A tie goes towards the centre, and both ways at the centre.
fn nearest(quarters: vec4<i32>, centre: i32) -> Runs {
    return Runs(
        (quarters + 1 + vec4<i32>(quarters < vec4(centre))) >> vec4(2u),
        (quarters + 2 - vec4<i32>(quarters > vec4(centre))) >> vec4(2u),
    );
}

// The columns passed on the way to a crossing of a row's top or bottom line. A column
// exactly there is left out where `is_open`.
fn passed(quarters: vec4<i32>, is_open: vec4<bool>) -> Runs {
    let open = vec4<i32>(is_open);
    return Runs((quarters + open + 3) >> vec4(2u), (quarters - open) >> vec4(2u));
}

fn joined(run: Runs, more: Runs, counts: vec4<bool>) -> Runs {
    return Runs(
        select(run.first, min(run.first, more.first), counts),
        select(run.last, max(run.last, more.last), counts),
    );
}

// What the side lights through its crossings of the line above, through and below each row.
fn lit(course: Course, rows: vec4<i32>, above: i32, found: Crossings) -> Runs {
    let curve = course.curve;
    let middles = vec4(found.early.xz, found.late.xz);
    let bottoms = vec4(found.early.yw, found.late.yw);
    var run = Runs(vec4(FAR), vec4(-FAR));
    if has(curve, INTERIOR) {
        return joined(run, Runs(run.first, middles >> vec4(2u)), meets(course, 2 * rows));
    }
    let centre = vec2(quarter_of(2 * curve.centre.x), quarter_of(2 * curve.centre.y));
    run = joined(run, nearest(middles, centre.x), meets(course, 2 * rows));
    // A crossing exactly between two rows belongs to the one nearer the centre.
    let tops = vec4(above, bottoms.xyz);
    run = joined(run, passed(tops, 4 * rows - 2 > centre.yyyy), meets(course, 2 * rows - 1));
    run = joined(run, passed(bottoms, 4 * rows + 2 < centre.yyyy), meets(course, 2 * rows + 1));

    // At its tip it can pass a column without crossing a line.
    let tip_column = vec4((2 * curve.centre.x + curve.reach.x) >> 9u);
    let tip_rows = nearest(vec4(quarter_of(2 * curve.centre.y + curve.tip)), centre.y);
    return joined(run, Runs(run.first, tip_column), (rows >= tip_rows.first) & (rows <= tip_rows.last));
}

// The rows in which the two sides light separate runs: all but the first and the last.
fn is_hollow(curve: Curve, rows: vec4<i32>) -> vec4<bool> {
    let centre = quarter_of(2 * curve.centre.y);
    let top = nearest(vec4(quarter_of(2 * curve.centre.y - curve.reach.y)), centre).first;
    let bottom = nearest(vec4(quarter_of(2 * curve.centre.y + curve.reach.y)), centre).last;
    return (rows > top) & (rows < bottom) & vec4(!has(curve, FILLED | BLOCK));
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3<u32>) {
    let side = side_of(id);
    if !side.is_walked {
        return;
    }
    let groups = run_fours(row_count(side.piece));
    let lines = 2 * side.top_row - 1 + vec2(0, 8 * i32(groups));
    let course = new_course(side.curve, side.is_left, LATTICE, lines);
    var walk = new_walk(lines.x);
    var above = 0;
    var group = 0u;
    loop {
        let rows = side.top_row + 4 * i32(group) + vec4(0, 1, 2, 3);
        // The first rows need the line above them too. A second call would be inlined anew.
        let found = walk_lines(course, &walk, select(8, 9, group == 0u));
        var run = lit(course, rows, select(above, found.before, group == 0u), found);
        if has(course.curve, BLOCK) {
            let is_within = 2 * abs(256 * rows - course.curve.centre.y) <= course.curve.reach.yyyy;
            run.last = select(vec4(-FAR), course.limits.xxxx >> vec4(1u), is_within);
        }
        var outer = run.last + 1;
        var inner = select(vec4(-FAR), run.first, is_hollow(course.curve, rows));
        if side.is_left {
            outer = 1 - outer;
            inner = 1 - inner;
        }
        let width = vec4(i32(batch.size.x));
        let ends = clamp(outer, vec4(0), width) | (clamp(inner, vec4(0), width) << vec4(16u));
        runs[row_start(side.piece, 4u * group) + side.number] = u32(ends.x);
        runs[row_start(side.piece, 4u * group + 1u) + side.number] = u32(ends.y);
        runs[row_start(side.piece, 4u * group + 2u) + side.number] = u32(ends.z);
        runs[row_start(side.piece, 4u * group + 3u) + side.number] = u32(ends.w);
        above = found.late.w;
        group++;
        if group == groups {
            break;
        }
    }
}
