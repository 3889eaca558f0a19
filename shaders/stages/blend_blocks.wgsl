// Blends the layers that light each block, in input order. A workgroup has a tile, and each
// invocation keeps one block's pixels in registers. The last batch writes them straight to the texture.

@group(0) @binding(7) var<storage, read> layers: array<vec4<u32>>;
@group(0) @binding(8) var<storage, read> masks: array<vec4<u32>>;

// A row of four pixels, and its word of a mask.
fn blended(old: vec4<u32>, color: u32, mask: u32) -> vec4<u32> {
    let alpha = (vec4(mask) >> vec4(0u, 8u, 16u, 24u)) & vec4(255u);
    return scale(vec4(color), alpha) + scale(old, 255u - alpha);
}

// A layer's ink is a colour with straight alpha, which a block without a mask gets in full.
fn applied(old: Sixteen, layer: vec4<u32>, block: u32) -> Sixteen {
    var mask = vec4(0x01010101u * (layer.x >> 24u));
    if any((layer.zw & only_bit(block)) != vec2(0u)) {
        mask = masks[layer.y + count_of(layer.zw & bits_before(block))];
    }
    let color = layer.x | 0xff000000u;
    return Sixteen(
        blended(old.a, color, mask.x), blended(old.b, color, mask.y),
        blended(old.c, color, mask.z), blended(old.d, color, mask.w),
    );
}

@compute @workgroup_size(64)
fn main(@builtin(workgroup_id) tile: vec3<u32>, @builtin(local_invocation_index) block: u32) {
    let bitmap = block_bitmap(block);
    let span = vec2(tables[tile_start_at(tile.xy)], tables[tile_end_at(tile.xy)]);
    var cursor = first_bit(bitmap, span);

    let corner = block_corner(tile.xy, block);
    let index = four_index(corner);
    var own = sixteen_of(batch.blank);
    if !batch_is(BLANK) {
        if cursor.bits == 0u && !batch_is(LAST) {
            return;
        }
        own = load_sixteen(index, batch.stride / 4u);
    }
    if cursor.bits != 0u {
        loop {
            own = applied(own, layers[number_at(cursor)], block);
            cursor = next_bit(bitmap, cursor, span.y);
            if cursor.bits == 0u {
                break;
            }
        }
    }
    if batch_is(LAST) {
        store_four(corner, own.a);
        store_four(corner + vec2(0u, 1u), own.b);
        store_four(corner + vec2(0u, 2u), own.c);
        store_four(corner + vec2(0u, 3u), own.d);
    } else {
        store_sixteen(index, batch.stride / 4u, own);
    }
}
