// Colours as they are.

@group(0) @binding(1) var picture: texture_2d<f32>;

fn shade(texel: vec2<u32>) -> vec4<f32> {
    return round(255.0 * textureLoad(picture, texel, 0));
}
