// Sets each record's bit in the bands that it touches. An invocation has a cell.

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3<u32>) {
    if id.x >= batch.cells {
        return;
    }
    let cell = records[id.x];
    // In a plain frame, classic outlines have stages of their own.
    if mark_of(cell) == CURVE || (batch_is(SAMPLED) && mark_of(cell) == OUTLINE) {
        let rows = rows_of(cell);
        for (var band = rows.x / TILE; band * TILE < rows.y; band++) {
            set_bit(band_bitmap(band), id.x);
        }
    }
}
