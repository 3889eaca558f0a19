// What a curve does to the tiles of one band. Each span is (first, end), and errs on the safe side.

struct Cover {
    // It lights no tile outside.
    reach: vec2<u32>,
    // These tiles are inside it and off its outline.
    core: vec2<u32>,
}

fn cover_of(curve: Curve, band: u32) -> Cover {
    let rows = vec2<i32>(vec2(band * TILE, min((band + 1u) * TILE, batch.size.y)));
    let heights = 256 * rows - 128;
    let right = side_bounds(curve, heights);
    let left = -side_bounds(mirrored(curve), heights).yx;

    let width = i32(batch.size.x);
    let tile = i32(TILE);
    let lit = clamp(vec2(left.x + 127, right.y + 384) >> vec2(8u), vec2(0), vec2(width));
    let inside = clamp(vec2(left.y + 384, right.x + 127) >> vec2(8u), vec2(0), vec2(width));
    // The last tile ends where the region does.
    let inside_end = select(inside.y, width + tile - 1, inside.y == width);
    let is_spanned = all(abs(heights - curve.centre.y) <= vec2(curve.reach.y >> 1u));
    return Cover(
        vec2<u32>(vec2(lit.x, lit.y + tile - 1)) / TILE,
        vec2<u32>(vec2(inside.x + tile - 1, select(0, inside_end, is_spanned))) / TILE,
    );
}
