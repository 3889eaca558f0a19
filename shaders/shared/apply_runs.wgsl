// What a piece does to a row of a tile, from the runs of `walk_edges`.

// What some piece of the batch has. The code for the rest is left out.
override HAS_RINGS: bool;
override HAS_OPAQUE: bool = true;
override HAS_TRANSLUCENT: bool = true;

// The left and the right side of one curve in one row.
@group(0) @binding(4) var<storage, read> runs: array<vec2<u32>>;

// A bit for each pixel from `first` that is lit.
fn lit_pixels(piece: Piece, first: vec2<u32>) -> u32 {
    var lit = select(0u, 0xffffffffu, is_solid(piece, first.x / TILE));
    let row = row_in(piece, first.y);
    if lit == 0u && row < row_count(piece) {
        let index = row_start(piece, row) / 2u;
        let sides = runs[index];
        var hole = bits_within(sides >> vec2(16u), first.x);
        if HAS_RINGS && curve_count(piece) == 2u {
            hole &= bits_within(runs[index + 1u] & vec2(0xffffu), first.x);
        }
        lit = bits_within(sides & vec2(0xffffu), first.x) & ~hole;
    }
    return lit;
}

// `new_pixels` where they are lit, and `old` elsewhere.
fn where_lit(lit: u32, new_pixels: Sixteen, old: Sixteen) -> Sixteen {
    let bits = vec4(1u, 2u, 4u, 8u);
    return Sixteen(
        select(new_pixels.a, old.a, (vec4(lit) & bits) == vec4(0u)),
        select(new_pixels.b, old.b, (vec4(lit) & (bits * 0x10u)) == vec4(0u)),
        select(new_pixels.c, old.c, (vec4(lit) & (bits * 0x100u)) == vec4(0u)),
        select(new_pixels.d, old.d, (vec4(lit) & (bits * 0x1000u)) == vec4(0u)),
    );
}

fn coverage(piece: Piece, first: vec2<u32>) -> Row {
    let lit = lit_pixels(piece, first);
    return Row(where_lit(lit, sixteen_of(1u), Sixteen()), where_lit(lit >> 16u, sixteen_of(1u), Sixteen()));
}

// `ink` is a label, or a premultiplied colour.
fn over(old: Sixteen, ink: u32) -> Sixteen {
    var sixteen = sixteen_of(ink);
    if HAS_TRANSLUCENT && (!HAS_OPAQUE || ink < 0xff000000u) {
        let keep = vec4(255u - (ink >> 24u));
        sixteen = Sixteen(
            ink + scale(old.a, keep), ink + scale(old.b, keep),
            ink + scale(old.c, keep), ink + scale(old.d, keep),
        );
    }
    return sixteen;
}

fn inked(old: Row, piece: Piece, first: vec2<u32>) -> Row {
    let lit = lit_pixels(piece, first);
    return Row(
        where_lit(lit, over(old.left, piece.ink), old.left),
        where_lit(lit >> 16u, over(old.right, piece.ink), old.right),
    );
}
