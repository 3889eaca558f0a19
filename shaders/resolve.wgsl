// Gives each pixel that `walk_quadrants` claimed the ink of the ellipse that won it.

@group(0) @binding(1) var<storage, read> winners: array<u32>;
@group(0) @binding(2) var<storage, read> values: array<u32>;
@group(0) @binding(3) var<storage, read_write> pixels: array<u32>;

@compute @workgroup_size(16, 4)
fn main(@builtin(global_invocation_id) id: vec3<u32>) {
    let index = id.y * region.stride + id.x;
    let order = winners[index];
    if order != 0u {
        pixels[index] = values[order - 1u];
    }
}
