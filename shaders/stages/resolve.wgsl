// Turns claims into pixels, for the next batch to draw on. An invocation has four.

@compute @workgroup_size(16, 4)
fn main(@builtin(global_invocation_id) id: vec3<u32>) {
    let first = vec2(4u * id.x, id.y);
    pixels[four_index(first)] = resolved(first);
}
