// Applies the runs from `walk_edges` to tiles of 32 by 32 pixels, in input order.
//
// A workgroup owns a tile. Each invocation keeps one row of it in registers, so
// there is nothing to race for, and a pixel is read and written once.

struct Tile {
    // Halves: its column and row, in tiles.
    position: u32,
    // Its part of `layers`.
    first_layer: u32,
    end_layer: u32,
}

// One shape in one tile.
struct Layer {
    // Where the tile's first row would be in `runs`; it may wrap around.
    first_run: u32,
    // A bit per row that the shape has runs for.
    rows: u32,
    // The ink: new = value + old * keep / 255, byte by byte.
    value: u32,
    // `keep` in the low byte, and `RING`.
    style: u32,
}

// Each row has a second element in `runs`, for the inner contour.
const RING = 256u;

@group(0) @binding(1) var<storage, read> tiles: array<Tile>;
@group(0) @binding(2) var<storage, read> layers: array<Layer>;
// The left and the right side of a contour in one row.
@group(0) @binding(3) var<storage, read> runs: array<vec2<u32>>;
@group(0) @binding(4) var<storage, read_write> pixels: array<vec4<u32>>;

// A bit for each of the 32 pixels from `left` that lies between two boundaries.
fn between(boundaries: vec2<u32>, left: u32) -> u32 {
    let counts = max(boundaries, vec2(left)) - left;
    let before = select((vec2(1u) << counts) - 1u, vec2(0xffffffffu), counts >= vec2(32u));
    return before.y & ~before.x;
}

fn lit_pixels(layer: Layer, row: u32, left: u32) -> u32 {
    if ((layer.rows >> row) & 1u) == 0u {
        return 0u;
    }
    let is_ring = (layer.style & RING) != 0u;
    let index = layer.first_run + (row << u32(is_ring));
    let sides = runs[index];
    var hole = between(sides >> vec2(16u), left);
    if is_ring {
        hole &= between(runs[index + 1u] & vec2(0xffffu), left);
    }
    return between(sides & vec2(0xffffu), left) & ~hole;
}

// Inks those of four pixels whose bit is set in `lit`.
fn ink(old: vec4<u32>, lit: u32, value: u32, keep: u32) -> vec4<u32> {
    // Two bytes at a time. With t = byte * keep + 128, the rounded quotient by 255 is
    // the high byte of t + t / 256.
    let low_bytes = vec4(0x00ff00ffu);
    let byte = vec4(8u);
    var even = (old & low_bytes) * keep + 0x00800080u;
    var odd = ((old >> byte) & low_bytes) * keep + 0x00800080u;
    even = ((even + ((even >> byte) & low_bytes)) >> byte) & low_bytes;
    odd = (odd + ((odd >> byte) & low_bytes)) & ~low_bytes;
    return select(old, (even | odd) + value, (vec4(lit) & vec4(1u, 2u, 4u, 8u)) != vec4(0u));
}

@compute @workgroup_size(32)
fn main(@builtin(workgroup_id) group: vec3<u32>, @builtin(local_invocation_index) row: u32) {
    let tile = tiles[group.x];
    let left = (tile.position & 0xffffu) * 32u;
    let index = (((tile.position >> 16u) * 32u + row) * region.stride + left) / 4u;

    // Constant indices throughout, or the row would not stay in registers.
    var own = array(
        pixels[index], pixels[index + 1u], pixels[index + 2u], pixels[index + 3u],
        pixels[index + 4u], pixels[index + 5u], pixels[index + 6u], pixels[index + 7u],
    );
    for (var at = tile.first_layer; at < tile.end_layer; at++) {
        let layer = layers[at];
        let lit = lit_pixels(layer, row, left);
        let keep = layer.style & 255u;
        own[0] = ink(own[0], lit, layer.value, keep);
        own[1] = ink(own[1], lit >> 4u, layer.value, keep);
        own[2] = ink(own[2], lit >> 8u, layer.value, keep);
        own[3] = ink(own[3], lit >> 12u, layer.value, keep);
        own[4] = ink(own[4], lit >> 16u, layer.value, keep);
        own[5] = ink(own[5], lit >> 20u, layer.value, keep);
        own[6] = ink(own[6], lit >> 24u, layer.value, keep);
        own[7] = ink(own[7], lit >> 28u, layer.value, keep);
    }
    pixels[index] = own[0];
    pixels[index + 1u] = own[1];
    pixels[index + 2u] = own[2];
    pixels[index + 3u] = own[3];
    pixels[index + 4u] = own[4];
    pixels[index + 5u] = own[5];
    pixels[index + 6u] = own[6];
    pixels[index + 7u] = own[7];
}
