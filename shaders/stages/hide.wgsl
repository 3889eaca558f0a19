// Finds, for each tile, the last opaque fill that covers all of it. An invocation has a piece.

@group(0) @binding(2) var<storage, read_write> tables: array<atomic<u32>>;
@group(0) @binding(3) var<storage, read> pieces: array<Piece>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3<u32>) {
    if id.x >= batch.pieces {
        return;
    }
    let source = pieces[id.x].source;
    let curve = curves[record_of(source)];
    if has(curve, HIDES) {
        let core = cover_of(curve, band_of(source)).core;
        for (var column = core.x; column < core.y; column++) {
            atomicMax(&tables[floor_at(column, band_of(source))], id.x);
        }
    }
}
