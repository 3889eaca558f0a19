// The upload: a record for each ellipse, in input order, in cells of four words.
//
//                x            y           z           w
//     Outline    centre       flags       radii       ink
//
//     Curve      rows         flags       tip         ink
//                sxx, low     sxx, high   centre.x    centre.y
//                syy, low     syy, high   reach.x     reach.y
//                sxy, low     sxy, high   shear       aspect
//
// An arc or a sector has more cells after its outline, or its one or two curves:
//
//     CLASSIC_ARC   its progress            first.x  first.y  last.x  last.y
//     IN_WEDGE      for each of 2 rays      offset   run      rise    the origin's column, then its line
//     ON_ARC        for each of 4 passes    rows     upper    lower   the x of the lowest point
//
// A record is known by the number of its first cell, so a later ellipse has a greater number.
// The top two bits of `y` mark a first cell. In any other cell they are a sign, and so equal.

@group(0) @binding(1) var<storage, read> records: array<vec4<u32>>;

// The marks.
const OUTLINE = 0x40000000u;
const CURVE = 0x80000000u;

// It lights all between its sides.
const FILLED = 1u;
// Only pixel centres between its crossings count, as for `Paint::Interior`.
const INTERIOR = 2u;
// A second curve bounds its hole. That follows a `Curve`, and has no mark.
const HAS_INNER = 4u;
// It is degenerate, and lights its bounding box.
const RECTANGLE = 8u;
// It is a large opaque fill.
const HIDES = 16u;
// The decision variable of its walk needs 128 bits.
const WIDE = 32u;
// It is an opaque hairline, which claims its pixels in `winners`.
const CLAIMS = 64u;
// It shares its masks with the other outlines of its size.
const STAMPED = 128u;
// An `Outline` that lights only the pixels within a range of progress.
const CLASSIC_ARC = 0x4000000u;
// Only a `Curve` has the rest. It lights its interior, or what is between its sides, only in a
// wedge, which may be the outside of its rays.
const IN_WEDGE = 256u;
const INVERTED = 512u;
// It lights those pixels of its outline that its passes select.
const ON_ARC = 1024u;

fn mark_of(cell: vec4<u32>) -> u32 {
    return cell.y & (OUTLINE | CURVE);
}

fn curve_count_of(cell: vec4<u32>) -> u32 {
    return 1u + u32((cell.y & HAS_INNER) != 0u);
}

// A classic outline: one pixel wide and upright, with a whole centre and whole radii.
struct Outline {
    centre: vec2<Pixels>,
    // At most 511, which keeps the walk's decision variable within 32 bits.
    radii: vec2<Pixels>,
    // The last step of region 1, which steps x, and of region 2, which steps y.
    switches: vec2<Pixels>,
}

// The centre and the radii are pairs of 16 bits, and the switches 9 bits each above the flags.
fn to_outline(cell: vec4<u32>) -> Outline {
    let switches = (vec2(cell.y) >> vec2(8u, 17u)) & vec2(511u);
    return Outline(signed_halves(cell.x), signed_halves(cell.z), vec2<i32>(switches));
}

// The rows of the crop that a record may light, as (first, end).
fn rows_of(cell: vec4<u32>) -> vec2<u32> {
    let outline = to_outline(cell);
    let rows = outline.centre.y + vec2(-outline.radii.y, outline.radii.y + 1);
    let within = vec2<u32>(clamp(rows, vec2(0), vec2(i32(batch.size.y))));
    return select(halves(cell.x), within, mark_of(cell) == OUTLINE);
}

fn rows_in_band(cell: vec4<u32>, band: u32) -> vec2<u32> {
    return clamp(rows_of(cell), vec2(band * TILE), vec2((band + 1u) * TILE));
}
