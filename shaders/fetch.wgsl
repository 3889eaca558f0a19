// What `store.wgsl` stores when there are no claims to resolve.

@group(0) @binding(1) var<storage, read> pixels: array<vec4<u32>>;

// The four pixels from (4 x, y).
fn four_pixels(at: vec2<u32>) -> vec4<u32> {
    return pixels[at.y * (region.stride / 4u) + at.x];
}
