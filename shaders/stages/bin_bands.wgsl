// Sets each record's bit in the bands that it touches. An invocation has a record.

@group(0) @binding(2) var<storage, read_write> tables: array<atomic<u32>>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3<u32>) {
    if id.x >= batch.records {
        return;
    }
    let rows = halves(curves[id.x].rows);
    for (var band = rows.x / TILE; band * TILE < rows.y; band++) {
        atomicOr(&tables[band_bits_at(band, id.x)], 1u << (id.x % 32u));
    }
}
