// The target of label, count and coverage mode.

@group(1) @binding(0) var output: texture_storage_2d<r32uint, write>;

fn to_texel(pixel: u32) -> vec4<u32> {
    return vec4(pixel, 0u, 0u, 0u);
}
