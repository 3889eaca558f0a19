// Which side of which piece an invocation of a walk has.

@group(0) @binding(3) var<storage, read> pieces: array<vec4<u32>>;

struct Side {
    piece: Piece,
    curve: Curve,
    // Its place among the sides of a row in `runs`.
    number: u32,
    is_left: bool,
    // In the region.
    top_row: i32,
    // Not if the piece is hidden or has no such curve, or the other integer width walks it.
    is_walked: bool,
}

fn side_of(id: vec3<u32>) -> Side {
    let index = select(id.x / 2u, id.x, IS_MIRRORED);
    let is_left = !IS_MIRRORED && id.x % 2u == 0u;
    let piece = to_piece(pieces[min(index, batch.pieces - 1u)]);
    let is_present = index < batch.pieces && id.y < curve_count(piece);
    let curve = curves[record_of(piece.source) + select(0u, id.y, is_present)];
    let top_row = i32(band_of(piece.source) * TILE + first_row(piece));
    let is_walked = is_present && has(curve, WIDE) == IS_WIDE;
    return Side(piece, curve, 2u * id.y + u32(!is_left), is_left, top_row, is_walked);
}
