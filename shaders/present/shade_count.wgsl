// Counts or coverage on a perceptual colour map, up to the greatest in view, and clear for none.

@group(0) @binding(1) var picture: texture_2d<u32>;
// From `find_peak.wgsl`, in x.
@group(0) @binding(3) var<uniform> peak: vec4<u32>;
@group(0) @binding(4) var<uniform> palette: array<vec4<f32>, 256>;

fn shade(texel: vec2<u32>) -> vec4<f32> {
    let count = textureLoad(picture, texel, 0).r;
    // Huge counts lose their lowest bits, so that the products fit 32 bits.
    let greatest = max(peak.x, 1u);
    let shift = max(firstLeadingBit(greatest), 21u) - 21u;
    let step = (510u * (count >> shift) + (greatest >> shift)) / (2u * (greatest >> shift));
    return select(palette[min(step, 255u)], vec4(0.0), count == 0u);
}
