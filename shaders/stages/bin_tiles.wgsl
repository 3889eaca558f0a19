// Sets each piece's bit in the strips where it shows: within its reach, outside its hole,
// and not hidden. If there are any, it gets room for its runs. An invocation has a piece.

@group(0) @binding(2) var<storage, read_write> tables: array<atomic<u32>>;
@group(0) @binding(3) var<storage, read_write> pieces: array<Piece>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3<u32>) {
    if id.x >= batch.pieces {
        return;
    }
    let source = pieces[id.x].source;
    let band = band_of(source);
    let curve = curves[record_of(source)];
    let cover = cover_of(curve, band);
    var core = cover.core;
    if has(curve, HAS_INNER) {
        let inner = cover_of(curves[record_of(source) + 1u], band).core;
        core = vec2(max(core.x, inner.x), min(core.y, inner.y));
    }
    let hole = select(core, vec2(0u), has(curve, FILLED));

    let rows = rows_in_band(curve, band);
    var shows = false;
    for (var column = cover.reach.x; column < cover.reach.y; column++) {
        let is_in_hole = column >= hole.x && column < hole.y;
        if !is_in_hole && atomicLoad(&tables[floor_at(column, band)]) <= id.x {
            for (var strip = strip_at(column, rows.x); strip <= strip_at(column, rows.y - 1u); strip++) {
                atomicOr(&tables[strip_bits_at(strip, id.x)], 1u << (id.x % 32u));
            }
            shows = true;
        }
    }

    var piece = Piece(source, 0u, curve.ink, 0u);
    if shows {
        let count = 1u + u32(has(curve, HAS_INNER));
        piece.first_run = atomicAdd(&tables[RUNS_TAKEN], 2u * count * run_fours(rows.y - rows.x));
        piece.shape = new_shape(rows, count, core);
    }
    pieces[id.x] = piece;
}
