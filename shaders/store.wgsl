// Writes the finished region to the storage texture. One of `target_*.wgsl` is prepended.

@group(0) @binding(1) var<storage, read> pixels: array<u32>;

@compute @workgroup_size(16, 4)
fn main(@builtin(global_invocation_id) id: vec3<u32>) {
    if id.x < region.width && id.y < region.height {
        let pixel = pixels[id.y * region.stride + id.x];
        textureStore(output, id.xy + vec2(region.left, region.top), to_texel(pixel));
    }
}
