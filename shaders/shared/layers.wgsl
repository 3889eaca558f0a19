// Going through the pieces that show in a tile. An invocation has one row of a tile, and a
// workgroup two tiles side by side. One of `apply_*.wgsl` says what a piece does to a row.

@group(0) @binding(2) var<storage, read> tables: array<u32>;
@group(0) @binding(3) var<storage, read> pieces: array<vec4<u32>>;

// A number for each pixel. The fours have names because FXC keeps an array out of registers.
struct Sixteen {
    a: vec4<u32>,
    b: vec4<u32>,
    c: vec4<u32>,
    d: vec4<u32>,
}

struct Row {
    left: Sixteen,
    right: Sixteen,
}

fn sixteen_of(value: u32) -> Sixteen {
    return Sixteen(vec4(value), vec4(value), vec4(value), vec4(value));
}

// The first pixel of an invocation's row, in workgroups of 32 by 2.
fn first_pixel(group: vec3<u32>, lane: vec3<u32>) -> vec2<u32> {
    return TILE * vec2(2u * group.x + lane.y, group.y) + vec2(0u, lane.x);
}

// One word of a strip's bitmap.
struct Layers {
    // The piece of the lowest bit.
    base: u32,
    bits: u32,
}

// A bit for each of the 32 numbers from `base` that is within `span`.
fn bits_within(span: vec2<u32>, base: u32) -> u32 {
    let counts = max(span, vec2(base)) - base;
    let before = select((vec2(1u) << counts) - 1u, vec2(0xffffffffu), counts >= vec2(32u));
    return before.y & ~before.x;
}

// The pieces that can show in a tile, as (first, end).
fn pieces_of(tile: vec2<u32>) -> vec2<u32> {
    return vec2(max(tables[band_start_at(tile.y)], tables[floor_at(tile.x, tile.y)]), tables[band_end_at(tile.y)]);
}

// The first word with some of `span` that show in this strip. If there is none, it has no bits.
fn first_layers(strip: u32, span: vec2<u32>) -> Layers {
    var layers = Layers(span.x & ~31u, 0u);
    if span.x < span.y {
        loop {
            layers.bits = tables[strip_bits_at(strip, layers.base)] & bits_within(span, layers.base);
            if (layers.bits != 0u) | (layers.base + 32u >= span.y) {
                break;
            }
            layers.base += 32u;
        }
    }
    return layers;
}

// The earliest piece of `layers`, which must have one.
fn first_piece(layers: Layers) -> Piece {
    return to_piece(pieces[layers.base + firstTrailingBit(layers.bits)]);
}

// `layers` without that piece, or else the next word before piece `end`.
fn next_layers(layers: Layers, strip: u32, end: u32) -> Layers {
    var next = Layers(layers.base, layers.bits & (layers.bits - 1u));
    if next.bits == 0u {
        next = first_layers(strip, vec2(layers.base + 32u, end));
    }
    return next;
}

// A row of the region, counted from the piece's first. One above that wraps around to a huge one.
fn row_in(piece: Piece, y: u32) -> u32 {
    return y % TILE - first_row(piece);
}

// Multiplies each byte of four pixels by that pixel's `factor` / 255, two bytes at a time.
// With t = byte * factor + 128, the rounded quotient is the high byte of t + t / 256.
fn scale(four: vec4<u32>, factor: vec4<u32>) -> vec4<u32> {
    let low_bytes = vec4(0x00ff00ffu);
    let byte = vec4(8u);
    let even = (four & low_bytes) * factor + 0x00800080u;
    let odd = ((four >> byte) & low_bytes) * factor + 0x00800080u;
    return (((even + ((even >> byte) & low_bytes)) >> byte) & low_bytes)
        | ((odd + ((odd >> byte) & low_bytes)) & ~low_bytes);
}
