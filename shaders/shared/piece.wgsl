// The part of one ellipse that lies in one band. A band's pieces are together, in input order.
//
// They share a buffer with their runs, since a stage may bind only four:
//
//     batch.pieces times          source   first_run   ink   shape
//     for each row of a piece     left     right
//         and for a ring          left     right       of its inner curve
//         and for an arc          left     left        right   right
//
// Each side's word has two boundaries between columns: its outer end, and above that its inner
// end. A sector has the ends of its body there, and above them those of its wedge. An arc's words
// have the run of each pass, and an arc without a wedge has no others. Smooth frames have no runs,
// and use only `source`.

struct Piece {
    // Its record and band, from `order_pieces`. `bin_strips` gives the rest.
    source: u32,
    // Where its runs start in the buffer, in fours of words.
    first_run: u32,
    ink: u32,
    shape: u32,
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

// `rows` are in the crop. A piece that is hidden has the shape 0, and so no rows.
fn new_shape(rows: vec2<u32>, curve_count: u32, claims: bool, core: vec2<u32>) -> u32 {
    return (rows.x % TILE) | ((rows.y - rows.x) << 5u) | (curve_count << 11u) | (u32(claims) << 13u)
        | (core.x << 16u) | (core.y << 24u);
}

// An arc or a sector has these bits too. Its core is empty, and has room for the last.
const HAS_WEDGE = 0x4000u;
const HAS_ARC = 0x8000u;
const IS_INVERTED = 0x10000u;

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

// Whether the piece claims its pixels, and so is not combined.
fn claims(piece: Piece) -> bool {
    return (piece.shape & (1u << 13u)) != 0u;
}

// Whether it lights the whole of a tile where it shows, which is never in a hole.
fn is_solid(piece: Piece, column: u32) -> bool {
    return column >= ((piece.shape >> 16u) & 255u) && column < (piece.shape >> 24u);
}

// A side is walked four rows at a time, and has room for whole fours.
fn fours_of(rows: u32) -> u32 {
    return (rows + 3u) / 4u;
}

// How many pairs of words a row has before those of its arc.
fn body_pairs(piece: Piece) -> u32 {
    return select(curve_count(piece), 0u, (piece.shape & (HAS_WEDGE | HAS_ARC)) == HAS_ARC);
}

fn pairs_in_row(piece: Piece) -> u32 {
    return body_pairs(piece) + select(0u, 2u, (piece.shape & HAS_ARC) != 0u);
}

// Where one of a piece's own rows starts in the buffer, in words.
fn row_start(piece: Piece, row: u32) -> u32 {
    return 4u * piece.first_run + 2u * row * pairs_in_row(piece);
}
