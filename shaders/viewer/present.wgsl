// Shows the storage texture, magnified by a whole factor. One of `shade_*.wgsl` is appended.

struct Lens {
    // Window pixels of the first texel that lie left of and above the window.
    hidden: vec2<u32>,
    // Window pixels to a texel.
    magnification: u32,
    has_grid: u32,
}

@group(0) @binding(0) var<uniform> lens: Lens;

// Below this a grid would hide more than it shows.
const GRID_MAGNIFICATION = 8u;

// One triangle that covers the window.
@vertex
fn corner(@builtin(vertex_index) index: u32) -> @builtin(position) vec4<f32> {
    return vec4(vec2<f32>(vec2(index & 1u, index >> 1u)) * 4.0 - 1.0, 0.0, 1.0);
}

@fragment
fn plain(@builtin(position) position: vec4<f32>) -> @location(0) vec4<f32> {
    return vec4(shade(vec2<u32>(position.xy)), 1.0);
}

@fragment
fn magnified(@builtin(position) position: vec4<f32>) -> @location(0) vec4<f32> {
    // The magnification is a power of two.
    let at = vec2<u32>(position.xy) + lens.hidden;
    let color = shade(at >> vec2(firstTrailingBit(lens.magnification)));
    let is_first = (at & vec2(lens.magnification - 1u)) == vec2(0u);
    let is_grid = lens.has_grid != 0u && lens.magnification >= GRID_MAGNIFICATION && any(is_first);
    return vec4(select(color, mix(color, vec3(0.5), 0.4), is_grid), 1.0);
}
