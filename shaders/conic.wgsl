// The decision variable of any conic, moved by additions alone. One of `wide*.wgsl` is prepended.

// F about a point, negative inside, as a polynomial in steps of the walk:
// F(i, j) = value + x i + y j + xx i² + xy i j + yy j².
struct Terms {
    value: Wide,
    x: Wide,
    y: Wide,
    xx: Wide,
    xy: Wide,
    yy: Wide,
}

fn step_right(f: Terms) -> Terms {
    let slope = add(f.x, f.xx);
    return Terms(add(f.value, slope), add(slope, f.xx), add(f.y, f.xy), f.xx, f.xy, f.yy);
}

fn step_left(f: Terms) -> Terms {
    let slope = subtract(f.x, f.xx);
    return Terms(subtract(f.value, slope), subtract(slope, f.xx), subtract(f.y, f.xy), f.xx, f.xy, f.yy);
}

fn step_down(f: Terms) -> Terms {
    let slope = add(f.y, f.yy);
    return Terms(add(f.value, slope), add(f.x, f.xy), add(slope, f.yy), f.xx, f.xy, f.yy);
}

// Whether the curve's right side is further right (1), exactly here (0) or further left
// (-1). The slope tells the two sides of a thin ellipse apart when both pass between
// the same two points.
fn side_is(f: Terms) -> i32 {
    return select(-i32(!is_zero(f.value)), 1, is_negative(f.value) || is_negative(f.x));
}
