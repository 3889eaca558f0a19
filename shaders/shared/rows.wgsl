// What the pieces of a plain frame do to a tile. An invocation has one row of a tile, and a
// workgroup two tiles side by side.

struct Row {
    left: Sixteen,
    right: Sixteen,
}

// The first pixel of an invocation's row, in workgroups of 32 by 2.
fn first_pixel(group: vec3<u32>, lane: vec3<u32>) -> vec2<u32> {
    return TILE * vec2(2u * group.x + lane.y, group.y) + vec2(0u, lane.x);
}

// The pieces that can show in a tile, as (first, end).
fn pieces_of(tile: vec2<u32>) -> vec2<u32> {
    return vec2(max(tables[band_start_at(tile.y)], tables[floor_at(tile)]), tables[band_end_at(tile.y)]);
}

// A bit for each pixel from `first` that is lit.
fn lit_pixels(piece: Piece, first: vec2<u32>) -> u32 {
    var lit = select(0u, 0xffffffffu, is_solid(piece, first.x / TILE));
    // A row above the piece's first wraps around to a huge one.
    let row = first.y % TILE - first_row(piece);
    if lit == 0u && row < row_count(piece) {
        let sides = load_sides(piece, row, 0u);
        let between = bits_within(sides >> vec2(16u), first.x);
        var hole = 0xffffffffu;
        let has_inner = curve_count(piece) == 2u;
        if has_inner {
            hole = bits_within(load_sides(piece, row, 1u) & vec2(0xffffu), first.x);
        }
        lit = bits_within(sides & vec2(0xffffu), first.x);
        if (piece.shape & (HAS_WEDGE | HAS_ARC)) != 0u {
            let wedge = select(between, ~between, (piece.shape & IS_INVERTED) != 0u);
            lit &= select(0u, wedge, (piece.shape & HAS_WEDGE) != 0u) & ~select(0u, hole, has_inner);
            if (piece.shape & HAS_ARC) != 0u {
                let runs = load_arc(piece, row);
                lit |= bits_within(halves(runs.x), first.x) | bits_within(halves(runs.y), first.x)
                    | bits_within(halves(runs.z), first.x) | bits_within(halves(runs.w), first.x);
            }
        } else {
            lit &= ~(between & hole);
        }
    }
    return lit;
}

// `new_pixels` where the low sixteen bits of `lit` are set, and `old` elsewhere.
fn where_lit(lit: u32, new_pixels: Sixteen, old: Sixteen) -> Sixteen {
    let bits = vec4(1u, 2u, 4u, 8u);
    return Sixteen(
        select(new_pixels.a, old.a, (vec4(lit) & bits) == vec4(0u)),
        select(new_pixels.b, old.b, (vec4(lit) & (bits * 0x10u)) == vec4(0u)),
        select(new_pixels.c, old.c, (vec4(lit) & (bits * 0x100u)) == vec4(0u)),
        select(new_pixels.d, old.d, (vec4(lit) & (bits * 0x1000u)) == vec4(0u)),
    );
}
