// Gives each claimed pixel the ink of the ellipse that won it, four to an invocation.

@group(0) @binding(1) var<storage, read> winners: array<vec4<u32>>;
// By order; the first is not used.
@group(0) @binding(2) var<storage, read> values: array<u32>;
@group(0) @binding(3) var<storage, read_write> pixels: array<vec4<u32>>;

@compute @workgroup_size(16, 4)
fn main(@builtin(global_invocation_id) id: vec3<u32>) {
    let orders = winners[winner_index(vec2(4u * id.x, id.y)) / 4u];
    let is_claimed = orders != vec4(0u);
    if any(is_claimed) {
        let index = id.y * (region.stride / 4u) + id.x;
        let inks = vec4(values[orders.x], values[orders.y], values[orders.z], values[orders.w]);
        pixels[index] = select(pixels[index], inks, is_claimed);
    }
}
