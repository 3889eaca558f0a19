// Where a pixel is in `winners`, which holds 1 + the latest record that has claimed it.
// Blocks of 4 by 4 fill a cache line each, so that a steep curve does not need a new one for
// every pixel.
fn winner_index(pixel: vec2<u32>) -> u32 {
    return (pixel.y & ~3u) * batch.stride + (pixel.x & ~3u) * 4u + (pixel.y & 3u) * 4u + (pixel.x & 3u);
}
