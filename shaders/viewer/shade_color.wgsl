// Colours as they are. Being premultiplied, they show as if over black.

@group(0) @binding(1) var picture: texture_2d<f32>;

fn shade(texel: vec2<u32>) -> vec3<f32> {
    return textureLoad(picture, texel, 0).rgb;
}
