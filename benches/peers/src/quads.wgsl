// The usual way: a quad around each ellipse, and a distance test in each of its pixels.

override WIDTH: f32;
override HEIGHT: f32;
// How far past its curve an ellipse lights, in pixels.
override MARGIN: f32;

struct Corner {
    @builtin(position) position: vec4<f32>,
    // In radii along the ellipse's own axes.
    @location(0) unit: vec2<f32>,
    @location(1) @interpolate(flat) inverse_radii: vec2<f32>,
    @location(2) @interpolate(flat) color: vec4<f32>,
}

@vertex
fn corner(
    @builtin(vertex_index) index: u32,
    @location(0) centre: vec2<f32>,
    @location(1) radii: vec2<f32>,
    @location(2) angle: f32,
    @location(3) color: vec4<f32>,
) -> Corner {
    // Turned with the ellipse and no larger than its outline, to shade few pixels.
    let local = (vec2<f32>(vec2(index & 1u, index >> 1u)) * 2.0 - 1.0) * (radii + MARGIN);
    let axis = vec2(cos(angle), sin(angle));
    let pixel = centre + 0.5 + local.x * axis + local.y * vec2(-axis.y, axis.x);
    let clip = pixel / vec2(WIDTH, -HEIGHT) * 2.0 + vec2(-1.0, 1.0);
    return Corner(vec4(clip, 0.0, 1.0), local / radii, 1.0 / radii, color);
}

// Within half a pixel of the curve, to first order.
@fragment
fn outline(at: Corner) -> @location(0) vec4<f32> {
    let level = dot(at.unit, at.unit) - 1.0;
    let slope = at.unit * at.inverse_radii;
    if level * level > dot(slope, slope) {
        discard;
    }
    return at.color;
}

@fragment
fn fill(at: Corner) -> @location(0) vec4<f32> {
    if dot(at.unit, at.unit) > 1.0 {
        discard;
    }
    return at.color;
}

// An estimate of the distance to the curve, in pixels and negative inside.
fn distance_of(at: Corner) -> f32 {
    let slope = at.unit * at.inverse_radii;
    return 0.5 * (dot(at.unit, at.unit) - 1.0) * inverseSqrt(max(dot(slope, slope), 1e-12));
}

@fragment
fn smooth_outline(at: Corner) -> @location(0) vec4<f32> {
    return at.color * saturate(1.0 - abs(distance_of(at)));
}

@fragment
fn smooth_fill(at: Corner) -> @location(0) vec4<f32> {
    return at.color * saturate(1.0 - distance_of(at));
}
