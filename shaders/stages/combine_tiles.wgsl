// Applies colours or labels to each tile in input order. An invocation keeps its pixels in
// registers, so there is nothing to race for, and a pixel is read and written once.

@group(0) @binding(5) var<storage, read_write> pixels: array<vec4<u32>>;

fn load(index: u32) -> Sixteen {
    return Sixteen(pixels[index], pixels[index + 1u], pixels[index + 2u], pixels[index + 3u]);
}

fn store(index: u32, sixteen: Sixteen) {
    pixels[index] = sixteen.a;
    pixels[index + 1u] = sixteen.b;
    pixels[index + 2u] = sixteen.c;
    pixels[index + 3u] = sixteen.d;
}

@compute @workgroup_size(32, 2)
fn main(@builtin(workgroup_id) group: vec3<u32>, @builtin(local_invocation_id) lane: vec3<u32>) {
    let first = first_pixel(group, lane);
    let tile = first / TILE;
    let strip = strip_at(tile.x, first.y);
    let span = pieces_of(tile);
    var layers = first_layers(strip, span);

    let index = four_index(first);
    var own = Row(sixteen_of(batch.blank), sixteen_of(batch.blank));
    if batch.is_blank == 0u {
        if layers.bits == 0u {
            return;
        }
        own = Row(load(index), load(index + 4u));
    }
    while layers.bits != 0u {
        own = inked(own, first_piece(layers), first);
        layers = next_layers(layers, strip, span.y);
    }
    store(index, own.left);
    store(index + 4u, own.right);
}
