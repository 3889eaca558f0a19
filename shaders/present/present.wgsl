// Shows a storage texture in the viewport of a render pass. One of `shade_*.wgsl` is appended, whose
// `shade` gives a texel's premultiplied colour.
//
// Colours are whole numbers from 0 to 255 until the very end, so that every GPU gives the bytes of
// `src/window/composition.rs`.

struct Placement {
    // The texture coordinates, in texels, of the viewport's top left corner.
    first: vec2<f32>,
    // How many texels the viewport spans.
    extent: vec2<f32>,
    // The pixel of the target that has the overlay's first texel.
    overlay_corner: vec2<i32>,
    // The share of a texel that a line of the grid covers, or 0 for no grid.
    grid: f32,
    padding: f32,
}

@group(0) @binding(0) var<uniform> placement: Placement;
@group(0) @binding(2) var overlay: texture_2d<f32>;

// Whether the target holds linear light, as sRGB and floating-point formats do.
override IS_LINEAR: bool;
// Whether the picture replaces the target, as if over black, and is not blended.
override IS_OPAQUE: bool;
override HAS_OVERLAY: bool;

// The lines between magnified pixels: grey at an alpha of 0.4.
const GRID = vec4(51.0, 51.0, 51.0, 102.0);

struct Point {
    @builtin(position) position: vec4<f32>,
    @location(0) texel: vec2<f32>,
}

// One triangle that covers the viewport.
@vertex
fn corner(@builtin(vertex_index) index: u32) -> Point {
    let share = 2.0 * vec2<f32>(vec2(index & 1u, index >> 1u));
    return Point(vec4(2.0 * share.x - 1.0, 1.0 - 2.0 * share.y, 0.0, 1.0), placement.first + share * placement.extent);
}

// Source over. A whole number over 255 is never near a tie, so no GPU's error can change the rounding.
fn over(top: vec4<f32>, below: vec4<f32>) -> vec4<f32> {
    return top + round(below * ((255.0 - top.a) * (1.0 / 255.0)));
}

@fragment
fn pixel(point: Point) -> @location(0) vec4<f32> {
    let is_inside = all(point.texel >= vec2(0.0)) && all(point.texel < vec2<f32>(textureDimensions(picture)));
    var bytes = select(vec4(0.0), shade(vec2<u32>(point.texel)), is_inside);
    if IS_OPAQUE {
        bytes.a = 255.0;
    }
    bytes = select(bytes, over(GRID, bytes), any(fract(point.texel) < vec2(placement.grid)));
    if HAS_OVERLAY {
        // Left of the overlay or above it, the conversion makes a number that is too large.
        let texel = vec2<u32>(vec2<i32>(point.position.xy) - placement.overlay_corner);
        let top = round(255.0 * textureLoad(overlay, texel, 0));
        bytes = select(bytes, over(top, bytes), all(texel < textureDimensions(overlay)));
    }
    var color = bytes * (1.0 / 255.0);
    if IS_LINEAR {
        // The transfer function is for straight colours. On premultiplied ones it darkens edges.
        let straight = color.rgb / max(color.a, 1e-6);
        let linear = select(pow((straight + 0.055) / 1.055, vec3(2.4)), straight / 12.92, straight <= vec3(0.04045));
        color = vec4(linear * color.a, color.a);
    }
    return color;
}
