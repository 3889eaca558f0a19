// The target of colour mode. A byte survives the trip through a float unchanged.

@group(1) @binding(0) var output: texture_storage_2d<rgba8unorm, write>;

fn to_texel(pixel: u32) -> vec4<f32> {
    return unpack4x8unorm(pixel);
}
