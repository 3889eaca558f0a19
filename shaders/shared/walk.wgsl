// The midpoint walk down the right side of any curve, on a square lattice.
//
// Above its tip the side only moves right, and below it only left. So each turn is one
// choice, made by the sign of F: a step sideways towards the curve, or, once it is
// reached, a step down to the next line. Either moves F by additions alone.
//
// A crossing is given in half steps: even if it is on a lattice point, and odd for
// everything strictly between two.

// A long flat stretch is leapt over after this many turns, which bounds the work in a line.
const TURNS = 32;

struct Lattice {
    // A step is 2^shift units.
    shift: u32,
    // How far left of and above the first pixel's centre its first point is, in units.
    offset: i32,
}

// One side of one piece. Positions are in steps.
struct Course {
    // Moved so that the lattice starts at zero, and mirrored for a left side.
    curve: Curve,
    shift: u32,
    // The first line that the curve meets, and the one after its last.
    met: vec2<i32>,
    // The first line past the tip.
    switch_line: i32,
    // The walk waits at these, just off the region, for a curve that has left it.
    limits: vec2<i32>,
}

struct Walk {
    x: i32,
    line: i32,
    // 1 to the right, -1 to the left, and 0 while the terms below are yet to be computed.
    heading: i32,
    // F here, and what it gains in a step sideways and in a step down.
    value: Wide,
    sideways: Wide,
    down: Wide,
    // What either of those gains in a step of the other kind.
    cross: Wide,
    // `sideways` passes this in the middle of the chord.
    middle: Wide,
}

// The crossings of the last eight lines, and of the one before them.
struct Crossings {
    before: i32,
    early: vec4<i32>,
    late: vec4<i32>,
}

// For `lines`, as (first, last).
fn new_course(original: Curve, is_left: bool, lattice: Lattice, lines: vec2<i32>) -> Course {
    let shift = lattice.shift;
    var curve = original;
    curve.centre += lattice.offset;
    var limits = vec2(-4, i32((256u * batch.size.x) >> shift) + 2);
    if is_left {
        curve = mirrored(curve);
        limits = -limits.yx;
    }
    // Far from the curve F may overflow, so a side that keeps off the region is not followed.
    var bounds = side_bounds(curve, lines << vec2(shift)) >> vec2(shift);
    bounds.y += 1;
    if has(curve, BLOCK) {
        bounds = vec2((curve.centre.x + (curve.reach.x >> 1u)) >> shift);
    }
    let top = curve.reach.y >> 1u;
    let met = (vec2(curve.centre.y - top - 1, curve.centre.y + top) >> vec2(shift)) + 1;
    let switch_line = ((curve.centre.y + (curve.tip >> 1u)) >> shift) + 1;
    // Its mirror image may be on the region where a side is not.
    return Course(curve, shift, met, switch_line, select(clamp(bounds, limits.xx, limits.yy), bounds, IS_MIRRORED));
}

fn new_walk(line: i32) -> Walk {
    return Walk(0, line, 0, Wide(), Wide(), Wide(), Wide(), Wide());
}

// Puts the walk just short of the curve, by an estimate, and computes its terms there.
fn start(course: Course, walk: Walk) -> Walk {
    let curve = course.curve;
    let shift = course.shift;
    let heading = select(-1, 1, walk.line < course.switch_line);
    let guess = estimate(curve, max(walk.line, course.met.x) << shift);
    var x = ((guess - heading * slack(curve)) >> shift) + i32(heading > 0);
    if heading == walk.heading && heading * x < heading * walk.x {
        x = walk.x;
    }
    return walk_at(course, clamp(x, course.limits.x, course.limits.y), walk.line, heading);
}

fn walk_at(course: Course, x: i32, line: i32, heading: i32) -> Walk {
    let curve = course.curve;
    let shift = course.shift;
    let sxx = widen(curve.sxx);
    let syy = widen(curve.syy);
    let sxy = widen(curve.sxy);
    let across = (x << shift) - curve.centre.x;
    let below = (line << shift) - curve.centre.y;
    // Half of each of F's derivatives.
    let per_x = subtract(scaled(syy, across), scaled(sxy, below));
    let per_y = subtract(scaled(sxx, below), scaled(sxy, across));
    let determinant = subtract(multiply(sxx, syy), multiply(sxy, sxy));
    let value = subtract(add(scaled(per_x, across), scaled(per_y, below)), determinant);

    let is_back = heading < 0;
    let bend = shift_up(syy, 2u * shift);
    let ahead = select(per_x, subtract(Wide(), per_x), is_back);
    return Walk(
        x,
        line,
        heading,
        value,
        add(shift_up(ahead, shift + 1u), bend),
        add(shift_up(per_y, shift + 1u), shift_up(sxx, 2u * shift)),
        shift_up(select(subtract(Wide(), sxy), sxy, is_back), 2u * shift + 1u),
        add(bend, widen(vec2(u32(is_back), 0u))),
    );
}

// Whether the curve is further right (1), exactly here (0) or further left (-1). The slope
// tells the two sides of a thin ellipse apart when both pass between the same two points.
fn curve_is(walk: Walk) -> i32 {
    let is_left_of_middle = is_negative(subtract(walk.sideways, walk.middle)) == (walk.heading > 0);
    return select(-i32(!is_zero(walk.value)), 1, is_negative(walk.value) | is_left_of_middle);
}

fn stepped(course: Course, walk: Walk, is_sideways: bool) -> Walk {
    let per_sideways = shift_up(widen(course.curve.syy), 2u * course.shift + 1u);
    let per_down = shift_up(widen(course.curve.sxx), 2u * course.shift + 1u);
    var next = walk;
    next.x += select(0, walk.heading, is_sideways);
    next.line += i32(!is_sideways);
    next.value = add(walk.value, select(walk.down, walk.sideways, is_sideways));
    next.sideways = add(walk.sideways, select(walk.cross, per_sideways, is_sideways));
    next.down = add(walk.down, select(per_down, walk.cross, is_sideways));
    return next;
}

// Walks the next `count` lines. One that the curve does not meet has no meaningful crossing.
fn walk_lines(course: Course, state: ptr<function, Walk>, count: i32) -> Crossings {
    var walk = *state;
    var found = Crossings();
    let end = walk.line + count;
    var must_start = walk.heading == 0;
    loop {
        if must_start || walk.line == course.switch_line {
            walk = start(course, walk);
        }
        let pause = select(end, min(end, course.switch_line), walk.heading > 0);
        let limit = select(course.limits.x, course.limits.y, walk.heading > 0);
        var turns = 0;
        loop {
            let side = curve_is(walk);
            let is_met = (walk.line >= course.met.x) & (walk.line < course.met.y);
            let is_short = (side == walk.heading) & is_met & (walk.x != limit);
            found.before = select(found.early.x, found.before, is_short);
            found.early = select(vec4(found.early.yzw, found.late.x), found.early, is_short);
            found.late = select(vec4(found.late.yzw, 2 * walk.x + side), found.late, is_short);
            walk = stepped(course, walk, is_short);
            turns++;
            if (walk.line == pause) | (turns == TURNS) {
                break;
            }
        }
        must_start = true;
        if walk.line == end {
            break;
        }
    }
    *state = walk;
    return found;
}

// Which of four lines the curve meets.
fn meets(course: Course, lines: vec4<i32>) -> vec4<bool> {
    return (lines >= course.met.xxxx) & (lines < course.met.yyyy);
}
