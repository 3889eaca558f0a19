// What every stage knows: the region being drawn, and the size of the batch.

struct Batch {
    // The region's first pixel in the target texture, and its size in pixels.
    corner: vec2<u32>,
    size: vec2<u32>,
    // Pixels from one row of the `pixels` and `winners` buffers to the next.
    stride: u32,
    // The value of a pixel that nothing lights.
    blank: u32,
    // Not zero if `pixels` holds nothing yet, and stands for `blank` throughout.
    is_blank: u32,
    records: u32,
    pieces: u32,
    // How many workgroups share a tile in `sum_tiles`.
    slices: u32,
    // Where each bitmap of a batch of curves starts in `tables`, and the words in one of its rows.
    band_bits: u32,
    band_words: u32,
    strip_bits: u32,
    strip_words: u32,
    // Invocations in a row of the dispatch of `claim_runs`.
    claim_width: u32,
    // The size of a record, whose last word is its ink.
    record_words: u32,
}

@group(0) @binding(0) var<uniform> batch: Batch;

// The side of a tile, in pixels. A band is a row of tiles.
const TILE = 32u;

fn halves(word: u32) -> vec2<u32> {
    return vec2(word & 0xffffu, word >> 16u);
}

// Where four pixels, from a column that is a multiple of four, are in `pixels`.
fn four_index(first: vec2<u32>) -> u32 {
    return (first.y * batch.stride + first.x) / 4u;
}
