// The part of the canvas being drawn. Prepended to every stage that needs its size.

struct Region {
    // Its first pixel in the target texture.
    left: u32,
    top: u32,
    // Pixels.
    width: u32,
    height: u32,
    // Pixels from one row of the `pixels` and `winners` buffers to the next.
    stride: u32,
    // The value of a pixel that nothing lights.
    blank: u32,
    // GL rounds a uniform block up to 16 bytes.
    padding: vec2<u32>,
}

@group(0) @binding(0) var<uniform> region: Region;
