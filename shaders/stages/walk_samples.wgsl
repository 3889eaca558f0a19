// Walks one side of a piece from sample to sample, and writes where each row of samples
// enters or leaves the curve: a boundary between samples, two to a word.

@group(0) @binding(4) var<storage, read_write> runs: array<vec4<u32>>;

// Samples are 1/16 pixel apart, and the first is 15/32 pixel from its pixel's centre.
const LATTICE = Lattice(4u, 120);

// Eight lines' numbers, from 0 to `most`. A line that the curve misses has zero.
fn packed(course: Course, early: vec4<i32>, late: vec4<i32>, first_line: i32, most: i32) -> vec4<u32> {
    let lines = first_line + vec4(0, 1, 2, 3);
    let low = select(vec4(0), clamp(early, vec4(0), vec4(most)), meets(course, lines));
    let high = select(vec4(0), clamp(late, vec4(0), vec4(most)), meets(course, lines + 4));
    return vec4<u32>(low) | (vec4<u32>(high) << vec4(16u));
}

// A wide curve's estimate is too rough for strides.
fn eight_lines(course: Course, walk: ptr<function, Walk>) -> Crossings {
    if IS_WIDE {
        return walk_lines(course, walk, 8);
    }
    return Crossings(0, stride_four_lines(course, walk), stride_four_lines(course, walk));
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3<u32>) {
    let side = side_of(id);
    if !side.is_walked {
        return;
    }
    let groups = run_fours(row_count(side.piece));
    let lines = 16 * side.top_row + vec2(0, 8 * i32(groups) - 1);
    var curve = side.curve;
    if IS_MIRRORED {
        // It is zero anyway, but now the compiler can drop its terms.
        curve.sxy = vec2(0u);
    }
    let course = new_course(curve, side.is_left, LATTICE, lines);
    var walk = new_walk(lines.x);
    if !IS_WIDE {
        walk = start_strides(course, lines.x);
    }
    // The sum of any left boundary and its mirror image.
    let axis = (course.curve.centre.x >> 3u) + 1;
    if IS_MIRRORED && id.y == 0u {
        runs[side.piece.first_run].x = bitcast<u32>(axis);
    }
    var group = 0u;
    loop {
        let line = walk.line;
        let found = eight_lines(course, &walk);
        // The last samples within the curve.
        let early = found.early >> vec4(1u);
        let late = found.late >> vec4(1u);
        if IS_MIRRORED {
            let at = chords_at(side.piece, group / 2u, id.y) + group % 2u;
            runs[at] = packed(course, 2 * early + 2 - axis, 2 * late + 2 - axis, line, 0xffff);
        } else {
            let at = row_start(side.piece, group / 2u) / 4u + 2u * side.number + group % 2u;
            let width = 16 * i32(batch.size.x);
            runs[at] = packed(course, select(early + 1, -early, side.is_left), select(late + 1, -late, side.is_left), line, width);
        }
        group++;
        if group == groups {
            break;
        }
    }
}
