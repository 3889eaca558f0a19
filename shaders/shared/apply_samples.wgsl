// What a piece does to a row of a tile, from the boundaries of `walk_samples`.
//
// All samples before an outer right side count, less all before its left side, and an inner
// curve is subtracted likewise. So no sample is ever tested.

// Whether any piece of the batch may cover a whole tile.
override HAS_SOLID_TILES: bool = true;

// Eight boundaries of one side.
@group(0) @binding(4) var<storage, read> runs: array<vec4<u32>>;

// Sums for the pixels of a row, a byte each.
struct Bytes {
    left: vec4<u32>,
    right: vec4<u32>,
}

// For a row's pixels, the samples of up to eight lines that lie before their boundaries. The
// words of four pixels that are wholly before a boundary are only counted, four bits to a word.
struct Tally {
    parts: Bytes,
    whole_words: u32,
}

// Adds a line. `first` is the row's first sample.
fn tallied(tally: Tally, boundary: u32, first: u32) -> Tally {
    let count = max(boundary, first) - first;
    // In the word that it is in: whole pixels, and then the rest.
    let shift = 8u * (count / 16u % 4u);
    let part = vec4((0x10101010u & ((1u << shift) - 1u)) | ((count % 16u) << shift));
    let word = count / 64u;
    let left = select(tally.parts.left, tally.parts.left + part, vec4(word) == vec4(0u, 1u, 2u, 3u));
    let right = select(tally.parts.right, tally.parts.right + part, vec4(word) == vec4(4u, 5u, 6u, 7u));
    let before = select((1u << (4u * word)) - 1u, 0xffffffffu, word >= 8u);
    return Tally(Bytes(left, right), tally.whole_words + (0x11111111u & before));
}

fn tallied_pair(tally: Tally, pair: u32, first: u32) -> Tally {
    return tallied(tallied(tally, pair & 0xffffu, first), pair >> 16u, first);
}

// Adds the samples before eight boundaries, times a `weight` of 1 or -1.
fn with_side(sums: Bytes, pairs: vec4<u32>, first: u32, weight: u32) -> Bytes {
    let half = tallied_pair(tallied_pair(Tally(), pairs.x, first), pairs.y, first);
    let tally = tallied_pair(tallied_pair(half, pairs.z, first), pairs.w, first);
    let whole = vec4(tally.whole_words) >> vec4(0u, 4u, 8u, 12u);
    return Bytes(
        sums.left + weight * (tally.parts.left + (whole & vec4(15u)) * 0x10101010u),
        sums.right + weight * (tally.parts.right + ((whole >> vec4(16u)) & vec4(15u)) * 0x10101010u),
    );
}

// The covered samples in the upper and the lower eight lines of one of the piece's own rows.
// Apart, they fit a byte.
struct Halves {
    upper: Bytes,
    lower: Bytes,
}

fn halves_of(byte: u32) -> Halves {
    let words = vec4(0x01010101u * byte);
    return Halves(Bytes(words, words), Bytes(words, words));
}

fn covered_in_row(piece: Piece, row: u32, x: u32) -> Halves {
    // Sides beyond the core are not read. Left ones add nothing, and right ones all or nothing.
    let core = core_of(piece);
    let has_core = core.x < core.y;
    let is_left_of_core = has_core && x / TILE < core.x;
    var covered = halves_of(select(0u, 128u, is_left_of_core && curve_count(piece) == 1u));
    var side = u32(has_core && !is_left_of_core);
    loop {
        let at = row_start(piece, row) / 4u + 2u * side;
        let weight = select(0xffffffffu, 1u, (side == 1u) | (side == 2u));
        covered.upper = with_side(covered.upper, runs[at], 16u * x, weight);
        covered.lower = with_side(covered.lower, runs[at + 1u], 16u * x, weight);
        side += 1u + u32(has_core);
        if side >= 2u * curve_count(piece) {
            break;
        }
    }
    return covered;
}

// The boundaries at one end of eight chords, within a row that starts at zero.
fn ends_of(lengths: vec4<u32>, axis: i32, direction: i32) -> vec4<u32> {
    let low = (axis + direction * vec4<i32>(lengths & vec4(0xffffu))) >> vec4(1u);
    let high = (axis + direction * vec4<i32>(lengths >> vec4(16u))) >> vec4(1u);
    let end = vec4(16 * i32(TILE));
    return vec4<u32>(clamp(low, vec4(0), end)) | (vec4<u32>(clamp(high, vec4(0), end)) << vec4(16u));
}

fn with_chords(sums: Bytes, lengths: vec4<u32>, axis: i32, weight: u32) -> Bytes {
    let right = with_side(sums, ends_of(lengths, axis, 1), 0u, weight);
    return with_side(right, ends_of(lengths, axis, -1), 0u, 0u - weight);
}

fn covered_in_mirrored_row(piece: Piece, row: u32, x: u32) -> Halves {
    let axis = bitcast<i32>(runs[piece.first_run].x) - 32 * i32(x);
    var covered = Halves();
    var curve = 0u;
    loop {
        let at = chords_at(piece, row, curve);
        let weight = 1u - 2u * curve;
        covered = Halves(with_chords(covered.upper, runs[at], axis, weight), with_chords(covered.lower, runs[at + 1u], axis, weight));
        curve++;
        if curve == curve_count(piece) {
            break;
        }
    }
    return covered;
}

fn four_of(upper: u32, lower: u32) -> vec4<u32> {
    let bytes = vec4(0u, 8u, 16u, 24u);
    return ((vec4(upper) >> bytes) & vec4(255u)) + ((vec4(lower) >> bytes) & vec4(255u));
}

fn sixteen_from(upper: vec4<u32>, lower: vec4<u32>) -> Sixteen {
    return Sixteen(four_of(upper.x, lower.x), four_of(upper.y, lower.y), four_of(upper.z, lower.z), four_of(upper.w, lower.w));
}

// From 0 to 256 for each pixel from `first`. A tile that is wholly inside reads no boundary.
fn coverage(piece: Piece, first: vec2<u32>) -> Row {
    let row = row_in(piece, first.y);
    let is_inside = is_solid(piece, first.x / TILE);
    var covered = halves_of(select(0u, 128u, is_inside));
    if !is_inside && row < row_count(piece) {
        if IS_MIRRORED {
            covered = covered_in_mirrored_row(piece, row, first.x);
        } else {
            covered = covered_in_row(piece, row, first.x);
        }
    }
    return Row(sixteen_from(covered.upper.left, covered.lower.left), sixteen_from(covered.upper.right, covered.lower.right));
}

// `ink` has straight alpha, and each pixel gets its own share of it.
fn washed_four(old: vec4<u32>, samples: vec4<u32>, ink: u32) -> vec4<u32> {
    let alpha = ((ink >> 24u) * samples + 128u) >> vec4(8u);
    return scale(vec4(ink | 0xff000000u), alpha) + scale(old, 255u - alpha);
}

fn washed(old: Sixteen, samples: Sixteen, ink: u32) -> Sixteen {
    return Sixteen(
        washed_four(old.a, samples.a, ink), washed_four(old.b, samples.b, ink),
        washed_four(old.c, samples.c, ink), washed_four(old.d, samples.d, ink),
    );
}

fn inked(old: Row, piece: Piece, first: vec2<u32>) -> Row {
    var row = old;
    if HAS_SOLID_TILES && is_solid(piece, first.x / TILE) {
        // One alpha for all, so this folds to the plain blend.
        row = Row(washed(old.left, sixteen_of(256u), piece.ink), washed(old.right, sixteen_of(256u), piece.ink));
    } else {
        let covered = coverage(piece, first);
        row = Row(washed(old.left, covered.left, piece.ink), washed(old.right, covered.right, piece.ink));
    }
    return row;
}
