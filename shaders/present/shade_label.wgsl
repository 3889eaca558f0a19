// A bright colour for each label, and clear for none.

@group(0) @binding(1) var picture: texture_2d<u32>;

fn shade(texel: vec2<u32>) -> vec4<f32> {
    let label = textureLoad(picture, texel, 0).r;
    // Steps by irrational parts of a turn keep close labels far apart.
    let turns = vec3<f32>((vec3(label) * vec3(0x9e3779b9u, 0xc13fa9a9u, 0x91e10da5u)) >> vec3(16u)) / 65536.0;
    let hue = saturate(abs(fract(turns.x + vec3(0.0, 2.0, 1.0) / 3.0) * 6.0 - 3.0) - 1.0);
    let color = mix(vec3(1.0), hue, 0.5 + 0.45 * turns.y) * (0.65 + 0.35 * turns.z);
    return select(vec4(color, 1.0), vec4(0.0), label == 0u);
}
