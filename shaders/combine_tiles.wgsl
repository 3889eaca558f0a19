// Applies the runs from `walk_edges` to tiles of 32 by 32 pixels, in input order.
//
// A workgroup owns a tile. Each invocation keeps half a row of it in registers, so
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

// A bit for each of the sixteen pixels from `left` that lies between two boundaries.
fn between(boundaries: vec2<u32>, left: u32) -> u32 {
    let before = (vec2(1u) << (clamp(boundaries, vec2(left), vec2(left + 16u)) - left)) - 1u;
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

@compute @workgroup_size(2, 32)
fn main(@builtin(workgroup_id) group: vec3<u32>, @builtin(local_invocation_id) local: vec3<u32>) {
    let tile = tiles[group.x];
    let left = (tile.position & 0xffffu) * 32u + local.x * 16u;
    let index = (((tile.position >> 16u) * 32u + local.y) * region.stride + left) / 4u;

    var first = pixels[index];
    var second = pixels[index + 1u];
    var third = pixels[index + 2u];
    var fourth = pixels[index + 3u];
    for (var at = tile.first_layer; at < tile.end_layer; at++) {
        let layer = layers[at];
        let lit = lit_pixels(layer, local.y, left);
        let keep = layer.style & 255u;
        first = ink(first, lit, layer.value, keep);
        second = ink(second, lit >> 4u, layer.value, keep);
        third = ink(third, lit >> 8u, layer.value, keep);
        fourth = ink(fourth, lit >> 12u, layer.value, keep);
    }
    pixels[index] = first;
    pixels[index + 1u] = second;
    pixels[index + 2u] = third;
    pixels[index + 3u] = fourth;
}
