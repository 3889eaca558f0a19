// Applies colours or labels to each tile in input order. An invocation keeps its pixels in
// registers, so there is nothing to race for, and a pixel is read and written once.
//
// `resolve` has already drawn any claims. A piece keeps off the pixels that a later one
// has won.

// Which kinds of ink the batch has. The code for a kind that it lacks is left out.
override HAS_OPAQUE: bool;
override HAS_TRANSLUCENT: bool;

@group(0) @binding(6) var<storage, read> winners: array<vec4<u32>>;

fn load_winners(first: vec2<u32>) -> Sixteen {
    let index = winner_index(first) / 4u;
    return Sixteen(winners[index], winners[index + 4u], winners[index + 8u], winners[index + 12u]);
}

// `inked` where no record after this one has won, and `old` elsewhere.
fn unless_won(won: Sixteen, record: u32, inked: Sixteen, old: Sixteen) -> Sixteen {
    let own = vec4(select(0xffffffffu, record, HAS_OPAQUE));
    return Sixteen(
        select(inked.a, old.a, won.a > own), select(inked.b, old.b, won.b > own),
        select(inked.c, old.c, won.c > own), select(inked.d, old.d, won.d > own),
    );
}

// A piece's ink is a label, or a premultiplied colour.
fn applied(old: Sixteen, piece: Piece, lit: u32, won: Sixteen) -> Sixteen {
    let ink = piece.ink;
    var inked = sixteen_of(ink);
    if HAS_TRANSLUCENT && (!HAS_OPAQUE || ink < 0xff000000u) {
        let keep = vec4(255u - (ink >> 24u));
        inked = Sixteen(
            ink + scale(old.a, keep), ink + scale(old.b, keep),
            ink + scale(old.c, keep), ink + scale(old.d, keep),
        );
    }
    return where_lit(lit, unless_won(won, record_of(piece.source), inked, old), old);
}

@compute @workgroup_size(32, 2)
fn main(@builtin(workgroup_id) group: vec3<u32>, @builtin(local_invocation_id) lane: vec3<u32>) {
    let first = first_pixel(group, lane);
    let bitmap = strip_bitmap(strip_at(first.x / TILE, first.y));
    let span = pieces_of(first / TILE);
    var cursor = first_bit(bitmap, span);

    let index = four_index(first);
    var own = Row(sixteen_of(batch.blank), sixteen_of(batch.blank));
    if batch_is(CLAIMED) || !batch_is(BLANK) {
        if cursor.bits == 0u {
            return;
        }
        own = Row(load_sixteen(index, 1u), load_sixteen(index + 4u, 1u));
    }
    var won = Row();
    if HAS_OPAQUE && batch_is(CLAIMED) {
        won = Row(load_winners(first), load_winners(first + vec2(16u, 0u)));
    }
    while cursor.bits != 0u {
        let piece = load_piece(number_at(cursor));
        let lit = lit_pixels(piece, first);
        own = Row(applied(own.left, piece, lit, won.left), applied(own.right, piece, lit >> 16u, won.right));
        cursor = next_bit(bitmap, cursor, span.y);
    }
    store_sixteen(index, 1u, own.left);
    store_sixteen(index + 4u, 1u, own.right);
}
