// Any curve, and estimates of where it runs.

// About its centre the curve is F(x, y) = syy x² - 2 sxy x y + sxx y² - (sxx syy - sxy²) = 0.
struct Curve {
    centre: vec2<Units>,
    // Half the bounding box.
    reach: vec2<HalfUnits>,
    // Square units in 64 bits, low word first.
    sxx: vec2<u32>,
    syy: vec2<u32>,
    sxy: vec2<u32>,
    // The region switch: how far below the centre the right side turns back. The left side turns
    // as far above it.
    tip: HalfUnits,
    // For estimates: the chord at y is shear y ± aspect sqrt(syy - y²).
    shear: f32,
    aspect: f32,
    flags: u32,
}

// Curve 0 of a `Curve` record, or its inner curve 1.
fn load_curve(record: u32, number: u32) -> Curve {
    let at = record + 4u * number;
    let first = records[at];
    let xx = records[at + 1u];
    let yy = records[at + 2u];
    let xy = records[at + 3u];
    let slopes = bitcast<vec2<f32>>(xy.zw);
    return Curve(
        bitcast<vec2<Units>>(xx.zw), bitcast<vec2<HalfUnits>>(yy.zw), xx.xy, yy.xy, xy.xy,
        bitcast<HalfUnits>(first.z), slopes.x, slopes.y, first.y,
    );
}

// A curve of any record, whose first cell is `cell`. Only smooth frames need the curves of an
// `Outline`, which run half a pixel outside and inside it.
fn curve_of(record: u32, cell: vec4<u32>, number: u32) -> Curve {
    if mark_of(cell) == CURVE {
        return load_curve(record, number);
    }
    let outline = to_outline(cell);
    let radii = vec2<u32>(256 * outline.radii + 128 - 256 * i32(number));
    return Curve(
        256 * outline.centre, 2 * vec2<i32>(radii), full_product(radii.x, radii.x),
        full_product(radii.y, radii.y), vec2(0u), 0, 0.0, f32(radii.x) / f32(radii.y), cell.y,
    );
}

fn has(curve: Curve, flag: u32) -> bool {
    return (curve.flags & flag) != 0u;
}

// The curve with x negated, whose right side is this one's left.
fn mirrored(curve: Curve) -> Curve {
    var image = curve;
    image.centre.x = -curve.centre.x;
    image.sxy = vec2(0u - curve.sxy.x, ~curve.sxy.y + u32(curve.sxy.x == 0u));
    image.tip = -curve.tip;
    image.shear = -curve.shear;
    return image;
}

// The greatest whole distance from the centre that it reaches along y.
fn half_height(curve: Curve) -> Units {
    return curve.reach.y >> 1u;
}

// syy - half_height². With it, syy - y² is a sum of terms that are not negative, and nothing
// cancels. It is never quite zero, for which WGSL does not define the accuracy of `sqrt`.
fn rest_at_top(curve: Curve) -> f32 {
    let top = u32(half_height(curve));
    return max(f32(curve.syy.x - top * top), 0x1p-100f);
}

// The most that `estimate` is off by. Its operations lose less than 2^-19 of the reach.
fn slack(curve: Curve) -> Units {
    return 2 + (curve.reach.x >> 19u);
}

// About where the right side is at height `y`, or at the nearest height that it has.
fn estimate(curve: Curve, y: Units) -> Units {
    let top = half_height(curve);
    let height = clamp(y - curve.centre.y, -top, top);
    let rest = f32(top - height) * f32(top + height) + rest_at_top(curve);
    return curve.centre.x + i32(curve.shear * f32(height) + curve.aspect * sqrt(rest));
}

// Bounds, as (least, most), on the right side between two heights.
fn side_bounds(curve: Curve, heights: vec2<Units>) -> vec2<Units> {
    let top = estimate(curve, heights.x);
    let bottom = estimate(curve, heights.y);
    let tip = curve.centre.y + (curve.tip >> 1u);
    // Away from its tip, a side is furthest out at one end.
    let holds_tip = (heights.x <= tip + 1 && tip <= heights.y) || has(curve, RECTANGLE);
    let most = select(max(top, bottom), curve.centre.x + (curve.reach.x >> 1u), holds_tip);
    return vec2(min(top, bottom) - slack(curve), most + slack(curve));
}

// Where a curve is between two heights. Each span is (left, right), and errs on the safe side.
struct Extent {
    // Nothing outside is within the curve.
    reach: vec2<Units>,
    // All between is within it, at every one of those heights. Its ends may cross.
    core: vec2<Units>,
}

fn extent_of(curve: Curve, heights: vec2<Units>) -> Extent {
    let right = side_bounds(curve, heights);
    let left = -side_bounds(mirrored(curve), heights).yx;
    let is_spanned = all(abs(heights - curve.centre.y) <= vec2(half_height(curve)));
    return Extent(vec2(left.x, right.y), vec2(left.y, select(left.x, right.x, is_spanned)));
}
