// The part of one ellipse that lies in one band. A band's pieces are together, in input order.

// Whether coverage is counted in samples, 16 by 16 to a pixel.
override IS_SAMPLED: bool = false;
// Whether, on those samples, every left side is the mirror image of its right, which alone is
// walked. In `runs` it then has the chords' lengths, and a piece's first word is their axis.
override IS_MIRRORED: bool = false;

struct Piece {
    // Its record and band, from `order_pieces`. `bin_tiles` gives the rest.
    source: u32,
    // Where its part of `runs` starts, in fours of words.
    first_run: u32,
    ink: u32,
    shape: u32,
}

// Loading a piece as a vector is one load, where a struct would be several.
fn to_piece(words: vec4<u32>) -> Piece {
    return Piece(words.x, words.y, words.z, words.w);
}

fn new_source(record: u32, band: u32) -> u32 {
    return record | (band << 24u);
}

fn record_of(source: u32) -> u32 {
    return source & 0xffffffu;
}

fn band_of(source: u32) -> u32 {
    return source >> 24u;
}

// `rows` are in the region; there are none if the piece is hidden.
fn new_shape(rows: vec2<u32>, curve_count: u32, core: vec2<u32>) -> u32 {
    return (rows.x % TILE) | ((rows.y - rows.x) << 5u) | (curve_count << 11u) | (core.x << 16u) | (core.y << 24u);
}

// Counted from the band's first row.
fn first_row(piece: Piece) -> u32 {
    return piece.shape & 31u;
}

fn row_count(piece: Piece) -> u32 {
    return (piece.shape >> 5u) & 63u;
}

// Two if it has an inner curve.
fn curve_count(piece: Piece) -> u32 {
    return (piece.shape >> 11u) & 3u;
}

// The tiles that lie between all its left sides and all its right ones, as (first, end).
fn core_of(piece: Piece) -> vec2<u32> {
    return vec2((piece.shape >> 16u) & 255u, piece.shape >> 24u);
}

// Whether it lights the whole of a tile where it shows, which is never in a hole.
fn is_solid(piece: Piece, column: u32) -> bool {
    let core = core_of(piece);
    return column >= core.x && column < core.y;
}

// A side of a curve has a word in `runs` for each row of pixels, and is walked four rows at a
// time. With samples it has eight words for each row. This is in fours of words.
fn run_fours(rows: u32) -> u32 {
    return select((rows + 3u) / 4u, 2u * rows, IS_SAMPLED);
}

// Where a row starts in `runs`, in words. The outer curve's left and right side come first,
// and then the inner curve's.
fn row_start(piece: Piece, row: u32) -> u32 {
    return 4u * piece.first_run + row * curve_count(piece) * select(2u, 16u, IS_SAMPLED);
}

// Where a mirrored curve's sixteen chords in a row are, in fours of words.
fn chords_at(piece: Piece, row: u32, curve: u32) -> u32 {
    return piece.first_run + 1u + 2u * (row * curve_count(piece) + curve);
}
