// The walk of `walk.wgsl` in strides, for a curve of 64 bits, whose estimate is good to half a step.
//
// On the lattice of samples, one line can take hundreds of sideways steps and the next none,
// so invocations would wait for each other. A stride takes a line's steps at once, to the
// point nearest the estimate. There the sign of F decides, as ever.

fn nearest_point(course: Course, line: i32) -> i32 {
    let nearest = (estimate(course.curve, line << course.shift) + (1 << (course.shift - 1u))) >> course.shift;
    return select(nearest, course.limits.x, has(course.curve, BLOCK));
}

// It heads right throughout, and a stride to the left is a negative one.
fn start_strides(course: Course, line: i32) -> Walk {
    return walk_at(course, nearest_point(course, line), line, 1);
}

// A stride is under 2^14 steps, so its product with half a word fits an `i32`.
fn times(value: Wide, steps: i32) -> Wide {
    let low = vec2<i32>(halves(value.x)) * steps;
    var product = value * bitcast<u32>(steps);
    product.y += bitcast<u32>((low.y + (low.x >> 16u)) >> 16u);
    return product;
}

// The sum of that many sideways steps.
fn strode(walk: Walk, steps: i32) -> Walk {
    let bend = walk.middle;
    let gain = times(bend, steps);
    var next = walk;
    next.x += steps;
    next.value = add(walk.value, times(subtract(add(walk.sideways, gain), bend), steps));
    next.sideways = add(walk.sideways, add(gain, gain));
    next.down = add(walk.down, times(walk.cross, steps));
    return next;
}

// This line's crossing. The walk moves on to the next line.
fn stride_line(course: Course, walk: ptr<function, Walk>) -> i32 {
    let here = strode(*walk, nearest_point(course, (*walk).line) - (*walk).x);
    *walk = stepped(course, here, false);
    return 2 * here.x + curve_is(here);
}

fn stride_four_lines(course: Course, walk: ptr<function, Walk>) -> vec4<i32> {
    return vec4(stride_line(course, walk), stride_line(course, walk), stride_line(course, walk), stride_line(course, walk));
}
