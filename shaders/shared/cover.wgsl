// What an ellipse does to the tiles of one band. Each span is (first, end), and errs on the safe
// side.

struct Cover {
    // It lights no tile outside.
    reach: vec2<u32>,
    // The tiles that are inside the ellipse and off its outline.
    core: vec2<u32>,
}

fn cover_of(curve: Curve, band: u32) -> Cover {
    let rows = vec2<Pixels>(vec2(band * TILE, min((band + 1u) * TILE, batch.size.y)));
    let extent = extent_of(curve, 256 * rows - 128);
    let width = Pixels(batch.size.x);
    let tile = Pixels(TILE);
    let lit = clamp((extent.reach + vec2(127, 384)) >> vec2(8u), vec2(0), vec2(width));
    let inside = clamp((extent.core + vec2(384, 127)) >> vec2(8u), vec2(0), vec2(width));
    // The last tile ends where the crop does.
    let inside_end = select(inside.y, width + tile - 1, inside.y == width);
    return Cover(
        vec2<u32>(vec2(lit.x, lit.y + tile - 1)) / TILE,
        vec2<u32>(vec2(inside.x + tile - 1, inside_end)) / TILE,
    );
}

// For a whole record, whose first cell is `cell`. Unless that is filled, its core is its hole.
fn cover_of_record(record: u32, cell: vec4<u32>, band: u32) -> Cover {
    var cover = cover_of(curve_of(record, cell, 0u), band);
    if (cell.y & HAS_INNER) != 0u {
        let inner = cover_of(curve_of(record, cell, 1u), band).core;
        cover.core = vec2(max(cover.core.x, inner.x), min(cover.core.y, inner.y));
    }
    return cover;
}

// Whether a piece shows in a tile within its reach: outside its hole, and not hidden.
fn shows_in(tile: vec2<u32>, piece: u32, cell: vec4<u32>, cover: Cover) -> bool {
    let is_in_hole = (cell.y & FILLED) == 0u && tile.x >= cover.core.x && tile.x < cover.core.y;
    return !is_in_hole && atomicLoad(&tables[floor_at(tile)]) <= piece;
}
