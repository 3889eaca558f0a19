// What every stage knows: the crop being drawn, the size of the batch, and the units of length.

// Positions count from the centre of the crop's first pixel.
alias Pixels = i32;
// 1/256 pixel, to which ellipses are snapped.
alias Units = i32;
// Twice a distance in units. An odd one stands for everything strictly between two units.
alias HalfUnits = i32;

struct Batch {
    // The crop's first pixel in the target texture, and its size in pixels.
    corner: vec2<u32>,
    size: vec2<u32>,
    // Pixels from one row of the `pixels` and `winners` buffers to the next.
    stride: u32,
    // The value of a pixel that nothing lights.
    blank: u32,
    // The bits that `batch_is` tests.
    flags: u32,
    // How many cells `records` has, and how many pieces they make.
    cells: u32,
    pieces: u32,
    // How many workgroups share a tile in `sum_tiles`.
    slices: u32,
    // Invocations in a row of the dispatch of `plot_runs`.
    claim_width: u32,
    // How many slots `masks` has, and how many of them the stamps take.
    mask_slots: u32,
    stamp_slots: u32,
    // The words where the sections of `tables` start, as `tables.wgsl` draws them.
    buckets: u32,
    stamps: u32,
    band_bits: u32,
    strip_bits: u32,
    block_bits: u32,
    orders: u32,
    // The words in one band's bitmap, and in one strip's.
    band_words: u32,
    strip_words: u32,
    // Tells the batch from those before it, for its receipt.
    serial: u32,
}

@group(0) @binding(0) var<uniform> batch: Batch;

// `pixels` holds nothing yet, and stands for `blank` throughout.
const BLANK = 1u;
// Pixels are colours. Otherwise they are labels or sums.
const IN_COLOR = 2u;
// The frame is smooth.
const SAMPLED = 4u;
// Opaque hairlines or small opaque fills have claimed pixels in `winners`.
const CLAIMED = 8u;
// The claims are all that the batch draws.
const ONLY_CLAIMS = 16u;
// The batch is the last of its crop, and so writes the texture.
const LAST = 32u;
// A profile will read the counters.
const PROFILED = 64u;

fn batch_is(flag: u32) -> bool {
    return (batch.flags & flag) != 0u;
}

// The side of a tile, in pixels. A band is a row of tiles.
const TILE = 32u;

fn halves(word: u32) -> vec2<u32> {
    return vec2(word & 0xffffu, word >> 16u);
}

fn signed_halves(word: u32) -> vec2<i32> {
    return vec2(bitcast<i32>(word << 16u), bitcast<i32>(word)) >> vec2(16u);
}

// Where four pixels, from a column that is a multiple of four, are in `pixels`.
fn four_index(first: vec2<u32>) -> u32 {
    return (first.y * batch.stride + first.x) / 4u;
}

// A bit for each of the 32 numbers from `base` that is within `span`, which is (first, end).
fn bits_within(span: vec2<u32>, base: u32) -> u32 {
    let counts = max(span, vec2(base)) - base;
    let before = select((vec2(1u) << counts) - 1u, vec2(0xffffffffu), counts >= vec2(32u));
    return before.y & ~before.x;
}
