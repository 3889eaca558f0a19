// Resets the region's pixels, four to an invocation.

@group(0) @binding(1) var<storage, read_write> pixels: array<vec4<u32>>;

@compute @workgroup_size(16, 4)
fn main(@builtin(global_invocation_id) id: vec3<u32>) {
    pixels[id.y * (region.stride / 4u) + id.x] = vec4(region.blank);
}
