// The greatest count in the picture, so that the colour map needs no readback.

@group(0) @binding(0) var picture: texture_2d<u32>;
@group(0) @binding(1) var<storage, read_write> peak: atomic<u32>;

// An invocation scans sixteen rows of one column.
@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3<u32>) {
    let last = textureDimensions(picture) - 1u;
    var greatest = 0u;
    for (var row = 0u; row < 16u; row++) {
        greatest = max(greatest, textureLoad(picture, min(vec2(id.x, id.y * 16u + row), last), 0).r);
    }
    atomicMax(&peak, greatest);
}
