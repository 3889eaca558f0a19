// Writing finished pixels to the storage texture, which one of `texel_*.wgsl` declares.

fn store_one(at: vec2<u32>, pixel: u32) {
    if all(at < batch.size) {
        textureStore(output, batch.corner + at, to_texel(pixel));
    }
}

// `first` is the leftmost of four pixels in a row of the crop.
fn store_four(first: vec2<u32>, four: vec4<u32>) {
    store_one(first, four.x);
    store_one(first + vec2(1u, 0u), four.y);
    store_one(first + vec2(2u, 0u), four.z);
    store_one(first + vec2(3u, 0u), four.w);
}
