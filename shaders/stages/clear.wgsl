// Clears the crop in the texture where a render pass cannot, four pixels to an invocation.

@compute @workgroup_size(16, 4)
fn main(@builtin(global_invocation_id) id: vec3<u32>) {
    store_four(vec2(4u * id.x, id.y), vec4(batch.blank));
}
