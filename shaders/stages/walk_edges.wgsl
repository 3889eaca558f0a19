// Walks one side of a piece by half pixels, and writes the run that it lights in each row.

@group(0) @binding(3) var<storage, read_write> pieces: array<u32>;

// Writes one word in each of four rows, from two boundaries between columns.
fn write_rows(piece: Piece, first: u32, word: u32, low: vec4<Pixels>, high: vec4<Pixels>) {
    let width = vec4(i32(batch.size.x));
    let words = vec4<u32>(clamp(low, vec4(0), width) | (clamp(high, vec4(0), width) << vec4(16u)));
    pieces[row_start(piece, first) + word] = words.x;
    pieces[row_start(piece, first + 1u) + word] = words.y;
    pieces[row_start(piece, first + 2u) + word] = words.z;
    pieces[row_start(piece, first + 3u) + word] = words.w;
}

// A left side is walked as the right one of a mirror image.
fn unmirrored(run: FourRuns, is_left: bool) -> FourRuns {
    return FourRuns(select(run.first, -run.last, is_left), select(run.last, -run.first, is_left));
}

// `run` and what a quadrant lights within some `columns`, where the rows are those of its pass.
fn with_quadrant(run: FourRuns, quadrant: FourRuns, columns: u32, is_passed: vec4<bool>) -> FourRuns {
    let within = signed_halves(columns);
    let own = FourRuns(max(quadrant.first, within.xxxx), min(quadrant.last, within.yyyy - 1));
    return joined(run, own, is_passed & (own.first <= own.last));
}

fn write_pass(piece: Piece, first: u32, word: u32, selection: vec4<u32>, rows: vec4<Pixels>, upper: FourRuns, lower: FourRuns) {
    let own_rows = signed_halves(selection.x);
    let is_passed = (rows >= own_rows.xxxx) & (rows < own_rows.yyyy);
    let above = with_quadrant(FourRuns(vec4(FAR), vec4(-FAR)), upper, selection.y, is_passed);
    let run = with_quadrant(above, lower, selection.z, is_passed);
    write_rows(piece, first, word, run.first, run.last + 1);
}

fn is_passed_in(selection: vec4<u32>, rows: vec2<Pixels>) -> bool {
    let own_rows = signed_halves(selection.x);
    return max(own_rows.x, rows.x) < min(own_rows.y, rows.y);
}

// Two invocations along x have a piece's left and right side. Those with a y of 1 have its inner curve.
@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3<u32>) {
    let at = 4u * min(id.x / 2u, batch.pieces - 1u);
    let piece = Piece(pieces[at], pieces[at + 1u], 0u, pieces[at + 3u]);
    if id.x / 2u >= batch.pieces || id.y >= curve_count(piece) {
        return;
    }
    let record = record_of(piece.source);
    let curve = load_curve(record, id.y);
    if has(curve, WIDE) != IS_WIDE {
        return;
    }
    let is_left = id.x % 2u == 0u;
    let top_row = Pixels(band_of(piece.source) * TILE + first_row(piece));
    let groups = fours_of(row_count(piece));
    let lines = 2 * top_row - 1 + vec2(0, 8 * i32(groups));
    let course = new_course(curve, is_left, lines);

    let has_arc = HAS_PARTS && has(curve, ON_ARC);
    let has_body = !has_arc || has(curve, IN_WEDGE);
    // The wedge and the passes are loaded where they are used. Kept during the walk, they spill.
    let passes = record + 4u * curve_count(piece) + 2u * u32(has_body) + 2u * (id.x % 2u);
    // A side that the arc leaves out is not walked.
    let own_rows = top_row + vec2(0, i32(row_count(piece)));
    let is_walked = has_body || is_passed_in(records[passes], own_rows) || is_passed_in(records[passes + 1u], own_rows);

    var walk = new_walk(lines.x);
    var above = 0;
    var group = 0u;
    loop {
        let rows = top_row + 4 * i32(group) + vec4(0, 1, 2, 3);
        var found = Crossings();
        if is_walked {
            // The first rows need the line above them too. A second call would be inlined anew.
            found = walk_lines(course, &walk, select(8, 9, group == 0u));
        }
        above = select(above, found.before, group == 0u);
        if has_body {
            var run = lit(course, rows, above, found);
            if has(curve, RECTANGLE) {
                let is_within = 2 * abs(256 * rows - curve.centre.y) <= curve.reach.yyyy;
                run.last = select(vec4(-FAR), course.limits.xxxx >> vec4(1u), is_within);
            }
            let inner_ends = select(vec4(-FAR), run.first, is_hollow(course.curve, rows));
            var low = select(run.last + 1, -run.last, is_left);
            var high = select(inner_ends, 1 - inner_ends, is_left);
            if is_in_wedge(curve.flags) {
                let intervals = intervals_on(wedge_of(record, vec4(curve.flags)), rows);
                low = select(high, low, has(curve, INTERIOR));
                high = select(intervals.end, intervals.first, is_left);
            }
            write_rows(piece, 4u * group, 2u * id.y + id.x % 2u, low, high);
        }
        if has_arc {
            let first_pass = records[passes];
            var upper = FourRuns(vec4(-FAR), vec4(FAR));
            var lower = upper;
            if !has(curve, RECTANGLE) {
                let crest = select(1, -1, is_left) * bitcast<HalfUnits>(first_pass.w);
                upper = unmirrored(lit_by_quadrant(course, false, crest, rows, above, found), is_left);
                lower = unmirrored(lit_by_quadrant(course, true, crest, rows, above, found), is_left);
            }
            let word = 2u * (body_pairs(piece) + id.x % 2u);
            write_pass(piece, 4u * group, word, first_pass, rows, upper, lower);
            write_pass(piece, 4u * group, word + 1u, records[passes + 1u], rows, upper, lower);
        }
        above = found.late.w;
        group++;
        if group == groups {
            break;
        }
    }
}
