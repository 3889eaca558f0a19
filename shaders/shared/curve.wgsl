// The record of any other curve, and estimates of where it runs.
//
// Lengths are in units of 1/256 pixel. A distance in half units is odd when it stands for
// everything strictly between two units.

// About its centre the curve is F(x, y) = syy x² - 2 sxy x y + sxx y² - (sxx syy - sxy²) = 0.
struct Curve {
    centre: vec2<i32>,
    // Half the bounding box, in half units.
    reach: vec2<i32>,
    // 64 bits each, low word first.
    sxx: vec2<u32>,
    syy: vec2<u32>,
    sxy: vec2<u32>,
    // The region switch: how far below the centre the right side turns back, in half units.
    // The left side turns as far above it.
    tip: i32,
    // For estimates: the chord at y is shear y ± stretch sqrt(syy - y²).
    shear: f32,
    stretch: f32,
    // Halves: the first row of the region that it may light, and the one after the last.
    // An inner curve has none, and is drawn with the record before it.
    rows: u32,
    flags: u32,
    ink: u32,
}

// It lights all between its sides.
const FILLED = 1u;
// Only pixel centres between its crossings count, as for `Paint::Interior`.
const INTERIOR = 2u;
// The next record is the curve that bounds its hole.
const HAS_INNER = 4u;
// It is degenerate, and lights its bounding box.
const BLOCK = 8u;
// It is a large opaque fill.
const HIDES = 16u;
// Its decision variable needs 128 bits.
const WIDE = 32u;

@group(0) @binding(1) var<storage, read> curves: array<Curve>;

fn has(curve: Curve, flag: u32) -> bool {
    return (curve.flags & flag) != 0u;
}

// Its rows in one band, as (first, end).
fn rows_in_band(curve: Curve, band: u32) -> vec2<u32> {
    return clamp(halves(curve.rows), vec2(band * TILE), vec2((band + 1u) * TILE));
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

// The most that `estimate` is off by. WGSL's operations lose some 2^-20 of the reach.
fn slack(curve: Curve) -> i32 {
    return 2 + (curve.reach.x >> 19u);
}

// About where the right side is at height `y`, or at the nearest height that it has.
fn estimate(curve: Curve, y: i32) -> i32 {
    let top = curve.reach.y >> 1u;
    let height = clamp(y - curve.centre.y, -top, top);
    // syy - y² as a sum of positive terms, so that nothing cancels.
    let rest = f32(top - height) * f32(top + height) + f32(curve.syy.x - u32(top) * u32(top));
    return curve.centre.x + i32(curve.shear * f32(height) + curve.stretch * sqrt(rest));
}

// Bounds, as (least, most), on the right side between two heights.
fn side_bounds(curve: Curve, heights: vec2<i32>) -> vec2<i32> {
    let top = estimate(curve, heights.x);
    let bottom = estimate(curve, heights.y);
    let tip = curve.centre.y + (curve.tip >> 1u);
    // Away from its tip, a side is furthest out at one end.
    let holds_tip = (heights.x <= tip + 1 && tip <= heights.y) || has(curve, BLOCK);
    let most = select(max(top, bottom), curve.centre.x + (curve.reach.x >> 1u), holds_tip);
    return vec2(min(top, bottom) - slack(curve), most + slack(curve));
}
