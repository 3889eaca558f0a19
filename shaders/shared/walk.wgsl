// The midpoint walk down the right side of any curve, on the lattice of half pixels.
//
// Above its tip the side only moves right, and below it only left. So each turn is one
// choice, made by the sign of F: a step sideways towards the curve, or, once it is
// reached, a step down to the next line. Either moves F by additions alone.

// A step of the walk is half a pixel, which is 2^SHIFT units. Lines are counted in steps too.
alias Steps = i32;
const SHIFT = 7u;
const STEP: Units = 1 << SHIFT;
// A crossing is given in quarters of a pixel: even if it is on a lattice point, and odd for
// everything strictly between two.
alias Quarters = i32;

// A long flat part is leapt over after this many turns, which bounds the work in a line.
const TURNS = 32;

// One side of one piece.
struct Course {
    // Mirrored for a left side.
    curve: Curve,
    // The first line that the curve meets, and the one after its last.
    met: vec2<Steps>,
    // The first line past the tip.
    switch_line: Steps,
    // The walk waits at these, just off the crop, for a curve that has left it.
    limits: vec2<Steps>,
}

struct Walk {
    x: Steps,
    line: Steps,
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
    before: Quarters,
    early: vec4<Quarters>,
    late: vec4<Quarters>,
}

// For `lines`, as (first, last).
fn new_course(original: Curve, is_left: bool, lines: vec2<Steps>) -> Course {
    var curve = original;
    var limits = vec2(-4, 2 * i32(batch.size.x) + 2);
    if is_left {
        curve = mirrored(curve);
        limits = -limits.yx;
    }
    // Far from the curve F may overflow, so a side that keeps off the crop is not followed.
    var bounds = side_bounds(curve, STEP * lines) >> vec2(SHIFT);
    bounds.y += 1;
    if has(curve, RECTANGLE) {
        bounds = vec2((curve.centre.x + (curve.reach.x >> 1u)) >> SHIFT);
    }
    let top = half_height(curve);
    let met = (vec2(curve.centre.y - top - 1, curve.centre.y + top) >> vec2(SHIFT)) + 1;
    let switch_line = ((curve.centre.y + (curve.tip >> 1u)) >> SHIFT) + 1;
    return Course(curve, met, switch_line, clamp(bounds, limits.xx, limits.yy));
}

fn new_walk(line: Steps) -> Walk {
    return Walk(0, line, 0, Wide(), Wide(), Wide(), Wide(), Wide());
}

// Puts the walk just short of the curve, by an estimate, and computes its terms there.
fn start(course: Course, walk: Walk) -> Walk {
    let curve = course.curve;
    let heading = select(-1, 1, walk.line < course.switch_line);
    let guess = estimate(curve, STEP * max(walk.line, course.met.x));
    var x = ((guess - heading * slack(curve)) >> SHIFT) + i32(heading > 0);
    if heading == walk.heading && heading * x < heading * walk.x {
        x = walk.x;
    }
    return walk_at(course, clamp(x, course.limits.x, course.limits.y), walk.line, heading);
}

fn walk_at(course: Course, x: Steps, line: Steps, heading: i32) -> Walk {
    let curve = course.curve;
    let sxx = widen(curve.sxx);
    let syy = widen(curve.syy);
    let sxy = widen(curve.sxy);
    let at = terms_at(curve, STEP * vec2(x, line) - curve.centre);
    let is_back = heading < 0;
    let bend = shift_up(syy, 2u * SHIFT);
    let ahead = select(at.per_x, subtract(Wide(), at.per_x), is_back);
    return Walk(
        x,
        line,
        heading,
        at.value,
        add(shift_up(ahead, SHIFT + 1u), bend),
        add(shift_up(at.per_y, SHIFT + 1u), shift_up(sxx, 2u * SHIFT)),
        shift_up(select(subtract(Wide(), sxy), sxy, is_back), 2u * SHIFT + 1u),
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
    let per_sideways = shift_up(widen(course.curve.syy), 2u * SHIFT + 1u);
    let per_down = shift_up(widen(course.curve.sxx), 2u * SHIFT + 1u);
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
fn meets(course: Course, lines: vec4<Steps>) -> vec4<bool> {
    return (lines >= course.met.xxxx) & (lines < course.met.yyyy);
}
