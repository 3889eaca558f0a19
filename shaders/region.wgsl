// The part of the canvas being drawn. Prepended to every stage.

struct Region {
    // Its first pixel in the target texture.
    left: u32,
    top: u32,
    // Pixels.
    width: u32,
    height: u32,
    // Pixels from one row of the `pixels` and `winners` buffers to the next.
    stride: u32,
    // The value of a pixel that nothing lights.
    blank: u32,
    // GL rounds a uniform block up to 16 bytes.
    padding: vec2<u32>,
}

@group(0) @binding(0) var<uniform> region: Region;

// Where a pixel is in `winners`. Blocks of 4 by 4 fill a cache line each, so that a
// steep curve does not need a new one for every pixel.
fn winner_index(pixel: vec2<u32>) -> u32 {
    return (pixel.y & ~3u) * region.stride + (pixel.x & ~3u) * 4u + (pixel.y & 3u) * 4u + (pixel.x & 3u);
}

fn signed_halves(word: u32) -> vec2<i32> {
    return vec2(bitcast<i32>(word << 16u), bitcast<i32>(word)) >> vec2(16u);
}
