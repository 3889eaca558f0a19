// Where things are in the `tables` buffer of a batch of curves. It starts as zeros.

// How many pieces, and how many fours of words of `runs`, have been handed out.
const PIECES_TAKEN = 0u;
const RUNS_TAKEN = 1u;
const FIRST_BAND = 2u;
const FIRST_FLOOR = 258u;

// A band's first piece, and the one after its last.
fn band_start_at(band: u32) -> u32 {
    return FIRST_BAND + 2u * band;
}

fn band_end_at(band: u32) -> u32 {
    return band_start_at(band) + 1u;
}

// The last piece that hides all of a tile. No earlier one shows there.
fn floor_at(column: u32, band: u32) -> u32 {
    return FIRST_FLOOR + band * (batch.stride / TILE) + column;
}

// A bit for each record: it touches this band.
fn band_bits_at(band: u32, record: u32) -> u32 {
    return batch.band_bits + band * batch.band_words + record / 32u;
}

// A tile's rows are in four strips, so that a small ellipse occupies few invocations.
const STRIP_ROWS = 8u;

// Strips are numbered down each column of tiles, and anew in every band.
fn strip_at(column: u32, row: u32) -> u32 {
    return (column * TILE + row % TILE) / STRIP_ROWS;
}

// A bit for each piece: it shows in this strip of its own band.
fn strip_bits_at(strip: u32, piece: u32) -> u32 {
    return batch.strip_bits + strip * batch.strip_words + piece / 32u;
}
