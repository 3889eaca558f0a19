// Counts or coverage on a perceptual colour map, up to the greatest in view, and clear for none.

@group(0) @binding(1) var picture: texture_2d<u32>;
// From `find_peak.wgsl`, in x.
@group(0) @binding(2) var<uniform> peak: vec4<u32>;
@group(0) @binding(3) var<uniform> palette: array<vec4<f32>, 256>;

fn shade(texel: vec2<u32>) -> vec4<f32> {
    let count = textureLoad(picture, texel, 0).r;
    let share = f32(count) / f32(max(peak.x, 1u));
    return select(palette[u32(share * 255.0 + 0.5)], vec4(0.0), count == 0u);
}
