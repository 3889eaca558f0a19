// Writes resolved pixels back, for the next batch to draw on.

@compute @workgroup_size(16, 4)
fn main(@builtin(global_invocation_id) id: vec3<u32>) {
    pixels[id.y * (region.stride / 4u) + id.x] = four_pixels(id.xy);
}
