// Where things are in `tables`, a buffer of words. All but the last two sections start as zeros.
//
//     from word           for each                it has
//     0                                           the counters below
//     FIRST_BAND          band                    its first piece, and the one after its last
//     FIRST_TILE          tile                    its floor, first layer, and the one after its last
//     batch.buckets       bucket of legs          a counter
//     batch.stamps        stamp                   whether an outline has ordered it
//     batch.band_bits     band                    a bit for each cell of `records`
//     batch.strip_bits    strip of a band         a bit for each piece
//     batch.block_bits    32 layers               a word for each block of a tile
//     batch.orders        order for masks         its slot in `masks`
//
// A section that the batch does not need is empty. The bitmaps keep input order without a sort.

// How many have been handed out. Runs are counted in fours of words.
const PIECES_TAKEN = 0u;
const RUNS_TAKEN = 1u;
const LAYERS_TAKEN = 2u;
const MASKS_TAKEN = 3u;
const LEGS_TAKEN = 4u;
// How many blocks a ray cuts.
const CUTS_TAKEN = 5u;
// Only for a profile: how many blocks the layers light, and how many fours of pixels have a claim.
const BLOCKS_LIT = 6u;
const FOURS_WON = 7u;
// How many orders for masks are listed.
const ORDERS_TAKEN = 8u;
const FIRST_BAND = 9u;
const FIRST_TILE = 265u;

fn band_start_at(band: u32) -> u32 {
    return FIRST_BAND + 2u * band;
}

fn band_end_at(band: u32) -> u32 {
    return band_start_at(band) + 1u;
}

// A tile's floor is the last piece that hides all of it. No earlier one shows there.
fn floor_at(tile: vec2<u32>) -> u32 {
    return FIRST_TILE + 3u * (tile.y * (batch.stride / TILE) + tile.x);
}

fn tile_start_at(tile: vec2<u32>) -> u32 {
    return floor_at(tile) + 1u;
}

fn tile_end_at(tile: vec2<u32>) -> u32 {
    return floor_at(tile) + 2u;
}

// A bitmap has its bit n in the word `first + step * (n / 32)`.
struct Bitmap {
    first: u32,
    step: u32,
}

fn word_at(bitmap: Bitmap, number: u32) -> u32 {
    return bitmap.first + bitmap.step * (number / 32u);
}

fn bit_of(number: u32) -> u32 {
    return 1u << (number % 32u);
}

// The records that touch a band.
fn band_bitmap(band: u32) -> Bitmap {
    return Bitmap(batch.band_bits + band * batch.band_words, 1u);
}

// The pieces that show in one strip of their own band. In plain frames a tile has four strips of
// eight rows, so that a small ellipse occupies few invocations. In smooth frames it is one strip.
fn strip_bitmap(strip: u32) -> Bitmap {
    return Bitmap(batch.strip_bits + strip * batch.strip_words, 1u);
}

// The strip of a plain frame that has a row of the crop, in a column of tiles.
fn strip_at(column: u32, row: u32) -> u32 {
    return (column * TILE + row % TILE) / 8u;
}

// The layers that light one of the 64 blocks of their own tile.
fn block_bitmap(block: u32) -> Bitmap {
    return Bitmap(batch.block_bits + block, 64u);
}
