// Gives each claimed pixel the ink of the ellipse that won it. `keep.wgsl` or
// `store.wgsl` is appended, and does something with the result.

@group(0) @binding(1) var<storage, read_write> pixels: array<vec4<u32>>;
@group(0) @binding(2) var<storage, read> winners: array<vec4<u32>>;
// By order; the first is not used.
@group(0) @binding(3) var<storage, read> values: array<u32>;

// The four pixels from (4 x, y).
fn four_pixels(at: vec2<u32>) -> vec4<u32> {
    let orders = winners[winner_index(vec2(4u * at.x, at.y)) / 4u];
    let inks = vec4(values[orders.x], values[orders.y], values[orders.z], values[orders.w]);
    return select(inks, pixels[at.y * (region.stride / 4u) + at.x], orders == vec4(0u));
}
