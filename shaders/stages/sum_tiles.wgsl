// Adds up counts or coverage. A sum needs no order, so a deep tile is shared out among
// several workgroups, each with a slice of its pieces.

@group(0) @binding(5) var<storage, read_write> pixels: array<atomic<u32>>;

fn add_to(index: u32, amount: u32) {
    if amount != 0u {
        let old = atomicAdd(&pixels[index], amount);
        // Coverage stops at the greatest value. Whoever adds to that wraps, and restores it.
        if IS_SAMPLED && old + amount < old {
            atomicMax(&pixels[index], 0xffffffffu);
        }
    }
}

fn add_to_four(index: u32, amounts: vec4<u32>) {
    add_to(index, amounts.x);
    add_to(index + 1u, amounts.y);
    add_to(index + 2u, amounts.z);
    add_to(index + 3u, amounts.w);
}

fn add_to_sixteen(index: u32, amounts: Sixteen) {
    add_to_four(index, amounts.a);
    add_to_four(index + 4u, amounts.b);
    add_to_four(index + 8u, amounts.c);
    add_to_four(index + 12u, amounts.d);
}

fn sum_of(one: Sixteen, other: Sixteen) -> Sixteen {
    return Sixteen(one.a + other.a, one.b + other.b, one.c + other.c, one.d + other.d);
}

@compute @workgroup_size(32, 2)
fn main(@builtin(workgroup_id) group: vec3<u32>, @builtin(local_invocation_id) lane: vec3<u32>) {
    let first = first_pixel(group, lane);
    let tile = first / TILE;
    let strip = strip_at(tile.x, first.y);
    let span = pieces_of(tile);
    let share = (span.y - span.x + batch.slices - 1u) / batch.slices;
    let slice = min(span.x + vec2(group.z, group.z + 1u) * share, span.yy);

    var sum = Row();
    for (var layers = first_layers(strip, slice); layers.bits != 0u; layers = next_layers(layers, strip, slice.y)) {
        let covered = coverage(first_piece(layers), first);
        sum = Row(sum_of(sum.left, covered.left), sum_of(sum.right, covered.right));
    }
    add_to_sixteen(4u * four_index(first), sum.left);
    add_to_sixteen(4u * four_index(first) + 16u, sum.right);
}
