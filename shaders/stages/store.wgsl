// Writes the finished region to the storage texture, four pixels to an invocation.

fn store(at: vec2<u32>, pixel: u32) {
    if all(at < batch.size) {
        textureStore(output, batch.corner + at, to_texel(pixel));
    }
}

@compute @workgroup_size(16, 4)
fn main(@builtin(global_invocation_id) id: vec3<u32>) {
    let first = vec2(4u * id.x, id.y);
    var four: vec4<u32>;
    if batch_is(UNRESOLVED) {
        four = resolved(first);
    } else {
        four = pixels[four_index(first)];
    }
    store(first, four.x);
    store(first + vec2(1u, 0u), four.y);
    store(first + vec2(2u, 0u), four.z);
    store(first + vec2(3u, 0u), four.w);
}
