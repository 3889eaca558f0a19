// Reading the pieces and the runs that `walk_edges` has written.

// A pair of words is half a piece, or the left and the right side of one curve in one row.
@group(0) @binding(3) var<storage, read> pieces: array<vec2<u32>>;

fn load_piece(number: u32) -> Piece {
    let first = pieces[2u * number];
    let second = pieces[2u * number + 1u];
    return Piece(first.x, first.y, second.x, second.y);
}

fn load_sides(piece: Piece, row: u32, curve: u32) -> vec2<u32> {
    return pieces[row_start(piece, row) / 2u + curve];
}

// The run of each pass, with its end above its start.
fn load_arc(piece: Piece, row: u32) -> vec4<u32> {
    return vec4(load_sides(piece, row, body_pairs(piece)), load_sides(piece, row, body_pairs(piece) + 1u));
}
