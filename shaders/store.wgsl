// Writes the finished region to the storage texture, four pixels to an invocation.
// One of `target_*.wgsl` is prepended, and `fetch.wgsl` or `resolve.wgsl`.

fn store(at: vec2<u32>, pixel: u32) {
    if at.x < region.width && at.y < region.height {
        textureStore(output, at + vec2(region.left, region.top), to_texel(pixel));
    }
}

@compute @workgroup_size(16, 4)
fn main(@builtin(global_invocation_id) id: vec3<u32>) {
    let four = four_pixels(id.xy);
    store(vec2(4u * id.x, id.y), four.x);
    store(vec2(4u * id.x + 1u, id.y), four.y);
    store(vec2(4u * id.x + 2u, id.y), four.z);
    store(vec2(4u * id.x + 3u, id.y), four.w);
}
