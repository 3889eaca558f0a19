// Writes the finished crop to the storage texture, four pixels to an invocation.

@compute @workgroup_size(16, 4)
fn main(@builtin(global_invocation_id) id: vec3<u32>) {
    let first = vec2(4u * id.x, id.y);
    var four: vec4<u32>;
    if batch_is(ONLY_CLAIMS) {
        four = resolved(first);
    } else {
        four = pixels[four_index(first)];
    }
    store_four(first, four);
}
