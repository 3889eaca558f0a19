// A bright colour for each label, and clear for none. It is worked out in fixed point, so that no
// GPU rounds it differently.

@group(0) @binding(1) var picture: texture_2d<u32>;

// The high words of the 64-bit products.
fn high_words(left: vec3<u32>, right: u32) -> vec3<u32> {
    let low = left & vec3(0xffffu);
    let high = left >> vec3(16u);
    let middle = high * (right & 0xffffu) + ((low * (right & 0xffffu)) >> vec3(16u));
    let other = low * (right >> 16u) + (middle & vec3(0xffffu));
    return high * (right >> 16u) + (middle >> vec3(16u)) + (other >> vec3(16u));
}

fn shade(texel: vec2<u32>) -> vec4<f32> {
    let label = textureLoad(picture, texel, 0).r;
    // Three shares, of 2^16 each. Steps by irrational parts of a turn keep close labels far apart.
    let shares = (vec3(label) * vec3(0x9e3779b9u, 0xc13fa9a9u, 0x91e10da5u)) >> vec3(16u);
    // Of 2^32: the saturation runs from 0.5 to 0.95, and the value from 0.65 to 1.
    let saturation = 0x80000000u + shares.y * 29491u + shares.y / 5u;
    let value = 2791728742u + shares.z * 22937u + shares.z * 3u / 5u;
    // Of 2^16: how much each channel lacks in the pure hue, which has six sectors.
    let sectors = (vec3(6u * shares.x) + vec3(0u, 0x40000u, 0x20000u)) % vec3(0x60000u);
    let from_opposite = vec3<u32>(abs(vec3<i32>(sectors) - vec3(0x30000)));
    let lack = vec3(0x20000u) - clamp(from_opposite, vec3(0x10000u), vec3(0x20000u));
    // Of 2^31.
    let channels = high_words(vec3(0x80000000u) - high_words(lack << vec3(15u), saturation), value);
    let bytes = ((channels >> vec3(8u)) * 255u + vec3(1u << 22u)) >> vec3(23u);
    return select(vec4(vec3<f32>(bytes), 255.0), vec4(0.0), label == 0u);
}
